// Package wire encodes the socket's binary messages, as docs/protocol.md describes them.
package wire

import (
	"encoding/binary"
	"math"

	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

// A Kind says what a message holds.
type Kind uint32

// The kinds of message.
const (
	KindEdges Kind = iota + 1
	KindOriginalFrame
	KindGates
	KindLinks
	KindTerritories
	KindGateFrame
	KindPicture
)

// A Message is the part of a binary message that all viewers share. Only its header is made for each.
type Message struct {
	Kind    Kind
	Count   int
	Payload []byte
}

var order = binary.LittleEndian

// Header returns the bytes that go before the payload.
func (m Message) Header(request uint32, final bool) []byte {
	header := make([]byte, 16)
	order.PutUint32(header, uint32(m.Kind))
	order.PutUint32(header[4:], request)
	order.PutUint32(header[8:], uint32(m.Count))
	if final {
		header[12] = 1
	}
	return header
}

// Edges encodes the original's edges, in 8 bytes each.
func Edges(g *graph.Graph) Message {
	payload := make([]byte, 0, 8*g.NumEdges())
	for _, ends := range g.Edges() {
		payload = appendInts(payload, ends[0], ends[1])
	}
	return Message{KindEdges, g.NumEdges(), payload}
}

// Frame encodes a layout's x, y pairs, in 8 bytes a vertex.
func Frame(kind Kind, positions []float32) Message {
	payload := make([]byte, 0, 4*len(positions))
	for _, x := range positions {
		payload = order.AppendUint32(payload, math.Float32bits(x))
	}
	return Message{kind, len(positions) / 2, payload}
}

// GateGraph encodes the gates, links and territories of a result for g, in the order they are sent.
func GateGraph(g *graph.Graph, r *simplify.Result, backbone []bool) []Message {
	place := make([]int32, g.NumVertices())
	for i, gate := range r.Gates {
		place[gate] = int32(i)
	}

	links := make([]byte, 0, 13*len(r.Links))
	for _, link := range r.Links {
		links = appendInts(links, place[link.From], place[link.To])
	}
	for _, link := range r.Links {
		links = order.AppendUint32(links, math.Float32bits(float32(g.Measure().Value(link.Weight))))
	}
	links, _ = binary.Append(links, order, backbone)

	territories := make([]byte, 0, 4*len(r.Territory))
	for _, gate := range r.Territory {
		if gate >= 0 {
			gate = place[gate]
		}
		territories = appendInts(territories, gate)
	}

	return []Message{
		{KindGates, len(r.Gates), appendInts(nil, r.Gates...)},
		{KindLinks, len(r.Links), links},
		{KindTerritories, len(r.Territory), territories},
	}
}

func appendInts(b []byte, values ...int32) []byte {
	for _, v := range values {
		b = order.AppendUint32(b, uint32(v))
	}
	return b
}
