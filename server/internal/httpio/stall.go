package httpio

import (
	"io"
	"net/http"
	"time"
)

// StallTime is how long a client may neither send nor receive a byte that is due.
const StallTime = time.Minute

// DropStalled gives each read of the request and each write of the response a
// deadline of its own. A slow transfer may take any time; a stalled one ends.
func DropStalled(w http.ResponseWriter, r *http.Request) (http.ResponseWriter, *http.Request) {
	control := http.NewResponseController(w)
	control.SetWriteDeadline(time.Time{}) // clear the deadline of the connection's previous request
	if r.Body != http.NoBody {
		control.SetReadDeadline(time.Now().Add(StallTime))
		// net/http must keep the original body, or it sends 100 Continue for an upload that was refused.
		r = r.WithContext(r.Context())
		r.Body = steadyBody{r.Body, control}
	}
	return steadyResponse{w, control}, r
}

type steadyBody struct {
	io.ReadCloser
	control *http.ResponseController
}

func (b steadyBody) Read(p []byte) (int, error) {
	b.control.SetReadDeadline(time.Now().Add(StallTime))
	n, err := b.ReadCloser.Read(p)
	if err == io.EOF {
		b.control.SetReadDeadline(time.Time{}) // or it would cancel a long import
	}
	return n, err
}

type steadyResponse struct {
	http.ResponseWriter
	control *http.ResponseController
}

func (r steadyResponse) Write(p []byte) (int, error) {
	return WriteSteadily(r.ResponseWriter, p, r.control.SetWriteDeadline)
}

func (r steadyResponse) Unwrap() http.ResponseWriter { return r.ResponseWriter }

// WriteSteadily writes p in pieces, each with a fresh deadline.
func WriteSteadily(w io.Writer, p []byte, setDeadline func(time.Time) error) (written int, err error) {
	const piece = 256 << 10
	for written < len(p) && err == nil {
		setDeadline(time.Now().Add(StallTime))
		var n int
		n, err = w.Write(p[written:min(written+piece, len(p))])
		written += n
	}
	return written, err
}
