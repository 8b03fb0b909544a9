// Package wire encodes the socket's pictures, as docs/protocol.md describes them.
package wire

import "encoding/binary"

// A Message is the part of an encoded picture that all viewers share. Only its header is made for each.
type Message struct {
	// Size is that of the payload once inflated.
	Size    int
	Payload []byte
}

// pictureKind starts the header. Earlier versions used the numbers below it.
const pictureKind = 7

var order = binary.LittleEndian

// Header returns the bytes that go before the payload.
func (m Message) Header(request uint32, final bool) []byte {
	header := make([]byte, 16)
	order.PutUint32(header, pictureKind)
	order.PutUint32(header[4:], request)
	order.PutUint32(header[8:], uint32(m.Size))
	if final {
		header[12] = 1
	}
	return header
}
