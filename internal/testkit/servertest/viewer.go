package servertest

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"hash/crc32"
	"io"
	"sync"

	"github.com/gorilla/websocket"
)

// A Viewer is a socket that speaks docs/protocol.md. Closing it hangs up.
type Viewer struct {
	*websocket.Conn
	// KeepPayloads has each picture kept in its event. A crowd of viewers leaves it off.
	KeepPayloads bool
	request      uint32
}

// View opens the socket of a graph, until ctx ends.
func (c Client) View(ctx context.Context, graphID string) (*Viewer, error) {
	conn, _, err := new(websocket.Dialer).DialContext(ctx, "ws://"+c.Addr+"/g/"+graphID+"/ws", nil)
	if err != nil {
		return nil, err
	}
	context.AfterFunc(ctx, func() { conn.Close() })
	return &Viewer{Conn: conn}, nil
}

// Ask requests a view, in a laptop's window.
func (v *Viewer) Ask(query string) error {
	v.request++
	return v.WriteJSON(map[string]any{"type": "show", "request": v.request, "query": query, "width": 1280, "height": 800})
}

// An Event is a message from the server.
type Event struct {
	// Type is that of a text message, or "frame" for a picture.
	Type    string
	Request uint32
	Message string
	Final   bool
	// Checksum covers a picture's bytes.
	Checksum uint32
	Payload  []byte
}

// Next returns the next message that answers the last request. An error
// message is returned as an error.
func (v *Viewer) Next() (Event, error) {
	for {
		e, err := v.read()
		switch {
		case err != nil:
			return e, err
		case e.Request != v.request:
		case e.Type == "error":
			return e, errors.New(e.Message)
		default:
			return e, nil
		}
	}
}

// buffers keeps a crowd of viewers from taking the cores for garbage collection.
var buffers = sync.Pool{New: func() any { return new([32 << 10]byte) }}

func (v *Viewer) read() (e Event, err error) {
	messageType, message, err := v.NextReader()
	if err != nil {
		return e, err
	}
	if messageType == websocket.TextMessage {
		err = json.NewDecoder(message).Decode(&e)
		return e, err
	}
	var header struct{ Kind, Request, Count, Final uint32 }
	if err := binary.Read(message, binary.LittleEndian, &header); err != nil {
		return e, err
	}
	sum := crc32.NewIEEE()
	var payload bytes.Buffer
	if v.KeepPayloads {
		message = io.TeeReader(message, &payload)
	}
	buffer := buffers.Get().(*[32 << 10]byte)
	defer buffers.Put(buffer)
	_, err = io.CopyBuffer(sum, message, buffer[:])
	return Event{Type: "frame", Request: header.Request, Final: header.Final != 0, Checksum: sum.Sum32(), Payload: payload.Bytes()}, err
}

// Finish reads until the view is done, calling each (unless it is nil) on every
// message. It returns a checksum of the final picture.
func (v *Viewer) Finish(each func(Event)) (picture uint32, err error) {
	for {
		e, err := v.Next()
		if err != nil || e.Type == "done" {
			return picture, err
		}
		if e.Final {
			picture = e.Checksum
		}
		if each != nil {
			each(e)
		}
	}
}
