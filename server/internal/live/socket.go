package live

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gorilla/websocket"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/wire"
)

// pingInterval is short enough to keep a proxy from closing a quiet socket.
const pingInterval = 25 * time.Second

// A viewerSocket is one viewer's connection. Any goroutine may send on it.
// Sending blocks only that viewer's goroutines, and a failure closes it.
type viewerSocket struct {
	conn    *websocket.Conn
	metrics *metrics
	sending sync.Mutex
	// behind is set from a rough frame until the pong that confirms its receipt.
	behind atomic.Bool
}

const afterFrame = "frame"

func newViewerSocket(conn *websocket.Conn, m *metrics) *viewerSocket {
	v := &viewerSocket{conn: conn, metrics: m}
	conn.SetPongHandler(func(text string) error {
		if text == afterFrame {
			v.behind.Store(false)
		}
		return nil
	})
	return v
}

// keepOpen pings until the connection is closed or ctx ends. A ping to a peer
// that has vanished fails in time, and so closes the connection.
func (v *viewerSocket) keepOpen(ctx context.Context) {
	ticker := time.NewTicker(pingInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			v.send(websocket.PingMessage)
		case <-ctx.Done():
			return
		}
	}
}

func (v *viewerSocket) close(code int, reason string) {
	v.conn.WriteControl(websocket.CloseMessage, websocket.FormatCloseMessage(code, reason), time.Now().Add(time.Second))
	v.conn.Close()
}

// receive returns the next request. A message that is too long or not a request closes the socket.
func (v *viewerSocket) receive(most int64) (request Request, err error) {
	_, message, err := v.conn.NextReader()
	if err != nil {
		return request, err
	}
	text, err := io.ReadAll(io.LimitReader(message, most+1))
	if err != nil {
		return request, err
	}
	if int64(len(text)) > most {
		v.close(websocket.CloseMessageTooBig, "a message is longer than "+words.Bytes(most)+", the limit set by --max-socket-message")
		return request, errViewerGone
	}
	if json.Unmarshal(text, &request) != nil || request.Type != "show" && request.Type != "idle" {
		v.close(websocket.CloseUnsupportedData, `a message must be JSON with the type "show" or "idle"`)
		return request, errViewerGone
	}
	return request, nil
}

func (v *viewerSocket) sendJSON(message any) error {
	text, err := json.Marshal(message)
	if err != nil {
		return err
	}
	return v.send(websocket.TextMessage, text)
}

func (v *viewerSocket) sendBinary(m wire.Message, request uint32) error {
	return v.send(websocket.BinaryMessage, m.Header(request, true), m.Payload)
}

// ready reports whether the viewer has taken the last rough picture. Skipping
// frames until then keeps a backlog from building up in network buffers.
func (v *viewerSocket) ready() bool {
	behind := v.behind.Load()
	if behind {
		v.metrics.framesSkipped.Inc()
	}
	return !behind
}

// sendRough sends a picture that a better one will replace.
func (v *viewerSocket) sendRough(m wire.Message, request uint32) error {
	v.behind.Store(true)
	if err := v.send(websocket.BinaryMessage, m.Header(request, false), m.Payload); err != nil {
		return err
	}
	return v.send(websocket.PingMessage, []byte(afterFrame))
}

// send writes the parts as one message. The library does not copy a large part.
func (v *viewerSocket) send(messageType int, parts ...[]byte) error {
	v.sending.Lock()
	defer v.sending.Unlock()
	v.conn.SetWriteDeadline(time.Now().Add(httpio.StallTime))
	w, err := v.conn.NextWriter(messageType)
	for _, part := range parts {
		if err == nil {
			_, err = httpio.WriteSteadily(w, part, v.conn.SetWriteDeadline)
			v.metrics.socketBytes.Add(float64(len(part)))
		}
	}
	if err != nil || w.Close() != nil {
		v.conn.Close()
		return errViewerGone
	}
	return nil
}

var errViewerGone = errors.New("the viewer has gone")

type metrics struct {
	sockets                    prometheus.Gauge
	socketBytes, framesSkipped prometheus.Counter
}

func newMetrics(registerer prometheus.Registerer) *metrics {
	add := promauto.With(registerer)
	return &metrics{
		sockets:       add.NewGauge(prometheus.GaugeOpts{Name: "gatemap_sockets", Help: "Viewers connected now."}),
		socketBytes:   add.NewCounter(prometheus.CounterOpts{Name: "gatemap_socket_sent_bytes_total", Help: "Bytes sent to viewers."}),
		framesSkipped: add.NewCounter(prometheus.CounterOpts{Name: "gatemap_socket_skipped_frames_total", Help: "Rough frames that a viewer was too slow for."}),
	}
}
