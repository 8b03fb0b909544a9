// Package httpio reads small requests and writes responses, for the API, the pages and the socket alike.
package httpio

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"net/http"
	"strconv"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
	"github.com/labstack/echo/v4"
)

// Media types.
const (
	JSON = "application/json"
	PNG  = "image/png"
	SVG  = "image/svg+xml"
)

// Revalidate lets a browser cache a response but makes it check before each use, so a deleted graph is gone at once.
const Revalidate = "private, no-cache"

// FilePolicy is the content security policy of pictures and downloads, which hold users' text and need no script.
const FilePolicy = "default-src 'none'; style-src 'unsafe-inline'; sandbox; frame-ancestors 'none'"

// A Body is a response that is encoded and compressed once, then sent to any number of clients.
type Body struct {
	mediaType string
	Plain     []byte
	Digest    string
	gzipped   func() []byte // nil if compression would not pay
}

// NewBody compresses on first use.
func NewBody(mediaType string, plain []byte) *Body {
	sum := sha256.Sum256(plain)
	b := &Body{mediaType: mediaType, Plain: plain, Digest: hex.EncodeToString(sum[:12])}
	if len(plain) >= 1<<10 && mediaType != PNG {
		b.gzipped = sync.OnceValue(func() []byte {
			var packed bytes.Buffer
			w := gzip.NewWriter(&packed)
			w.Write(plain) // writing to memory cannot fail
			w.Close()
			return packed.Bytes()
		})
	}
	return b
}

// Send answers with b, or with 304 if the client holds it.
func (b *Body) Send(c echo.Context, cacheControl string) error {
	r, h := c.Request(), c.Response().Header()
	h.Set("Cache-Control", cacheControl)
	h.Set("ETag", `W/"`+b.Digest+`"`) // weak, because both encodings share it
	if strings.Contains(r.Header.Get("If-None-Match"), `"`+b.Digest+`"`) {
		return c.NoContent(http.StatusNotModified)
	}
	data := b.Plain
	if b.gzipped != nil && acceptsGzip(r) {
		h.Set("Content-Encoding", "gzip")
		data = b.gzipped()
	}
	h.Set("Content-Length", strconv.Itoa(len(data)))
	return c.Blob(http.StatusOK, b.mediaType, data)
}

// SendFile sends something that holds users' text and that a browser might open as a document.
func (b *Body) SendFile(c echo.Context) error {
	c.Response().Header().Set("Content-Security-Policy", FilePolicy)
	return b.Send(c, Revalidate)
}

// StreamFile is [Body.SendFile] for a file too large to hold in memory.
func StreamFile(c echo.Context, mediaType string, write func(io.Writer) error) error {
	c.Response().Header().Set("Content-Security-Policy", FilePolicy)
	c.Response().Header().Set("Content-Type", mediaType)
	err := write(c.Response())
	if err != nil && c.Response().Committed {
		panic(http.ErrAbortHandler) // so that the client does not mistake a truncated file for a whole one
	}
	return err
}

func acceptsGzip(r *http.Request) bool {
	for coding := range strings.SplitSeq(r.Header.Get("Accept-Encoding"), ",") {
		if name, quality, _ := strings.Cut(strings.ReplaceAll(coding, " ", ""), ";q="); name == "gzip" {
			return quality == "" || strings.Trim(quality, "0.") != ""
		}
	}
	return false
}

// OrEmpty keeps a list from becoming null in JSON.
func OrEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
