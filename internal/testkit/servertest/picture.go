package servertest

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"

	"github.com/gatemap/gatemap/internal/picture"
)

// A reference stands for an array that follows a picture's JSON.
type reference struct{ At, Length int }

type lineColumns struct {
	Count                                                       int
	Ends, Weight, Backbone, TwoWay, Width, Color, ViaStart, Via reference
	Opacity                                                     [2]reference
}

// DecodePicture reads a picture as docs/protocol.md describes it. It shares no code
// with the encoder, and panics on an array that is misaligned or out of range.
func DecodePicture(payload []byte) (*picture.Picture, error) {
	inflater, err := zlib.NewReader(bytes.NewReader(payload))
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(inflater)
	if err != nil {
		return nil, err
	}
	end := 4 + int(binary.LittleEndian.Uint32(data))
	var head struct {
		picture.Picture
		Regions []struct {
			picture.Region
			Rings []reference `json:"rings"`
		} `json:"regions"`
		Dust *struct {
			picture.Dust
			Vertices reference `json:"vertices"`
			Edges    reference `json:"edges"`
			Colors   reference `json:"colors"`
		} `json:"dust"`
		Route *struct {
			picture.Route
			Course reference `json:"course"`
		} `json:"route"`
		Marks struct {
			ID, Label                 []string
			Vertex, Role, Gate, Color reference
			At, Radius, Room          [2]reference
		} `json:"marks"`
		Edges lineColumns `json:"edges"`
		Links lineColumns `json:"links"`
	}
	if err := json.Unmarshal(data[4:end], &head); err != nil {
		return nil, err
	}
	p, a, m := &head.Picture, arrays{data, end}, head.Marks
	for _, r := range head.Regions {
		for _, ring := range r.Rings {
			r.Region.Rings = append(r.Region.Rings, a.points(ring, 0, ring.Length/2))
		}
		p.Regions = append(p.Regions, r.Region)
	}
	if r := head.Route; r != nil {
		p.Route = &r.Route
		p.Route.Course = a.points(r.Course, 0, r.Course.Length/2)
	}
	if d := head.Dust; d != nil {
		p.Dust = &d.Dust
		p.Dust.Vertices, p.Dust.Edges, p.Dust.Colors = a.bytes(d.Vertices), a.bytes(d.Edges), a.bytes(d.Colors)
	}
	for i, id := range m.ID {
		p.Marks = append(p.Marks, picture.Mark{
			ID: id, Label: m.Label[i], Vertex: item[int32](a, m.Vertex, i), Role: item[picture.Role](a, m.Role, i),
			Gate: item[int32](a, m.Gate, i), Color: item[uint16](a, m.Color, i), Radius: a.sides(m.Radius, i), Room: a.sides(m.Room, i),
			At: [2]picture.Point{item[picture.Point](a, m.At[0], i), item[picture.Point](a, m.At[1], i)},
		})
	}
	p.Edges, p.Links = a.lines(head.Edges), a.lines(head.Links)
	return p, nil
}

type arrays struct {
	data  []byte
	start int
}

func item[T any](a arrays, ref reference, i int) (value T) {
	at := a.start + ref.At
	if _, err := binary.Decode(a.data[at+i*binary.Size(value):], binary.LittleEndian, &value); err != nil || at%4 != 0 {
		panic(fmt.Sprintf("the array at %d has no aligned item %d", at, i))
	}
	return value
}

func (a arrays) bytes(ref reference) []byte { return a.data[a.start+ref.At:][:ref.Length] }

func (a arrays) sides(refs [2]reference, i int) [2]float32 {
	return [2]float32{item[float32](a, refs[0], i), item[float32](a, refs[1], i)}
}

func (a arrays) points(ref reference, from, to int) (points []picture.Point) {
	for i := from; i < to; i++ {
		points = append(points, item[picture.Point](a, ref, i))
	}
	return points
}

func (a arrays) lines(c lineColumns) (lines []picture.Line) {
	for i := range c.Count {
		lines = append(lines, picture.Line{
			From: item[int32](a, c.Ends, 2*i), To: item[int32](a, c.Ends, 2*i+1), Weight: item[float32](a, c.Weight, i),
			Backbone: item[bool](a, c.Backbone, i), TwoWay: item[bool](a, c.TwoWay, i),
			Width: item[float32](a, c.Width, i), Opacity: a.sides(c.Opacity, i), Color: item[uint16](a, c.Color, i),
			Via: a.points(c.Via, int(item[int32](a, c.ViaStart, i)), int(item[int32](a, c.ViaStart, i+1))),
		})
	}
	return lines
}
