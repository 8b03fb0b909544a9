package live

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"github.com/gatemap/gatemap/server/internal/wire"
)

func TestSlowViewerSkipsRoughFrames(t *testing.T) {
	t.Parallel()
	viewers := make(chan *viewerSocket, 1)
	peer := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if conn, err := upgrader.Upgrade(w, r, nil); err == nil {
			viewer := newViewerSocket(conn, newMetrics(nil))
			viewers <- viewer
			viewer.receive(100) // for the pongs
		}
	}))
	defer peer.Close()
	socket, _, err := websocket.DefaultDialer.Dial("ws"+strings.TrimPrefix(peer.URL, "http"), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer socket.Close()
	viewer := <-viewers
	frame := func(x byte) {
		if viewer.ready() {
			viewer.sendRough(wire.Message{Payload: []byte{x}}, 1)
		}
	}
	wantFrame := func(x byte) {
		t.Helper()
		_, data, err := socket.ReadMessage()
		if err != nil {
			t.Fatal(err)
		}
		if got := data[16]; got != x {
			t.Fatalf("got frame %v, want %v", got, x)
		}
	}

	frame(1)
	frame(2)
	frame(3)
	viewer.sendBinary(wire.Message{Payload: []byte{4}}, 1)
	wantFrame(1)
	wantFrame(4) // a final frame is never skipped
	for deadline := time.Now().Add(time.Minute); viewer.behind.Load(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the viewer never caught up")
		}
	}
	frame(5)
	wantFrame(5)
}
