package wire

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"slices"
	"sync"

	"github.com/klauspost/compress/zlib"

	"github.com/gatemap/gatemap/internal/picture"
)

// A head is a picture's JSON. Its own fields replace the picture's bulk with references to arrays.
type head struct {
	*picture.Picture
	Zooms   []float64       `json:"zooms"`
	Legend  []picture.Entry `json:"legend"`
	Regions []region        `json:"regions"`
	Dust    *dust           `json:"dust"`
	Marks   columns         `json:"marks"`
	Edges   columns         `json:"edges"`
	Links   columns         `json:"links"`
	Tiles   []picture.Tile  `json:"tiles"`
	Route   *route          `json:"route"`
}

type route struct {
	picture.Route
	Course reference `json:"course"`
}

type region struct {
	picture.Region
	Rings []reference `json:"rings"`
}

type dust struct {
	*picture.Dust
	Vertices reference `json:"vertices"`
	Edges    reference `json:"edges"`
	Colors   reference `json:"colors"`
}

// columns holds a list of records as one array per field, which compresses well and needs no parsing.
type columns map[string]any

// A reference stands for an array that follows the JSON.
type reference struct {
	Type   string `json:"$"`
	At     int    `json:"at"`
	Length int    `json:"length"`
}

// arrays is what follows the JSON. Each array starts at a multiple of 4 bytes.
type arrays struct{ data []byte }

func add[T float32 | int32 | uint16 | uint8](a *arrays, values []T) reference {
	ref := reference{At: len(a.data), Length: len(values)}
	switch any(values).(type) {
	case []float32:
		ref.Type = "f32"
	case []int32:
		ref.Type = "i32"
	case []uint16:
		ref.Type = "u16"
	case []uint8:
		ref.Type = "u8"
	}
	a.data, _ = binary.Append(a.data, order, values) // cannot fail for these types
	a.data = pad(a.data, 0)
	return ref
}

func pad(data []byte, with byte) []byte {
	return append(data, bytes.Repeat([]byte{with}, -len(data)&3)...)
}

func each[R, T any](records []R, field func(*R) T) []T {
	values := make([]T, len(records))
	for i := range records {
		values[i] = field(&records[i])
	}
	return values
}

func (a *arrays) points(points []picture.Point) reference {
	flat := make([]float32, 0, 2*len(points))
	for _, p := range points {
		flat = append(flat, p[0], p[1])
	}
	return add(a, flat)
}

// bothSides adds an array for each side of the picture.
func bothSides[R any](a *arrays, records []R, field func(*R) [2]float32) (refs [2]reference) {
	for side := range refs {
		refs[side] = add(a, each(records, func(r *R) float32 { return field(r)[side] }))
	}
	return refs
}

func (a *arrays) marks(marks []picture.Mark) columns {
	type mark = picture.Mark
	var at [2]reference
	for side := range at {
		at[side] = a.points(each(marks, func(m *mark) picture.Point { return m.At[side] }))
	}
	return columns{
		"count":  len(marks),
		"id":     each(marks, func(m *mark) string { return m.ID }),
		"label":  each(marks, func(m *mark) string { return m.Label }),
		"vertex": add(a, each(marks, func(m *mark) int32 { return m.Vertex })),
		"role":   add(a, each(marks, func(m *mark) uint8 { return uint8(m.Role) })),
		"gate":   add(a, each(marks, func(m *mark) int32 { return m.Gate })),
		"color":  add(a, each(marks, func(m *mark) uint16 { return m.Color })),
		"at":     at,
		"radius": bothSides(a, marks, func(m *mark) [2]float32 { return m.Radius }),
		"room":   bothSides(a, marks, func(m *mark) [2]float32 { return m.Room }),
	}
}

func (a *arrays) lines(lines []picture.Line) columns {
	type line = picture.Line
	var via []picture.Point
	ends, viaStart := make([]int32, 0, 2*len(lines)), make([]int32, len(lines)+1)
	for i, l := range lines {
		ends, via = append(ends, l.From, l.To), append(via, l.Via...)
		viaStart[i+1] = int32(len(via))
	}
	return columns{
		"count":    len(lines),
		"ends":     add(a, ends),
		"backbone": add(a, each(lines, func(l *line) uint8 { return flag(l.Backbone) })),
		"twoWay":   add(a, each(lines, func(l *line) uint8 { return flag(l.TwoWay) })),
		"viaStart": add(a, viaStart),
		"via":      a.points(via),
		"weight":   add(a, each(lines, func(l *line) float32 { return l.Weight })),
		"width":    add(a, each(lines, func(l *line) float32 { return l.Width })),
		"color":    add(a, each(lines, func(l *line) uint16 { return l.Color })),
		"opacity":  bothSides(a, lines, func(l *line) [2]float32 { return l.Opacity }),
	}
}

func flag(set bool) uint8 {
	if set {
		return 1
	}
	return 0
}

// listed keeps an empty list from becoming null.
func listed[T any](list []T) []T { return append([]T{}, list...) }

var compressors = sync.Pool{New: func() any { return zlib.NewWriter(nil) }}

// windowBytes is the most that a picture of one window should take, with room left for its text messages.
const windowBytes = 950_000

// Picture encodes and compresses p. A window that comes out too large loses detail, the least
// visible first. It fails only if p holds a number that JSON cannot.
func Picture(p *picture.Picture) (Message, error) {
	m, err := encode(p)
	for _, try := range []detail{{5, true, 0}, {3, true, 1.0 / 1500}, {3, false, 1.0 / 750}} {
		if err != nil || len(m.Payload) <= windowBytes || p.Whole {
			break
		}
		m, err = encode(try.of(*p))
	}
	return m, err
}

// A detail is how finely a picture is sent.
type detail struct {
	dustShades int
	dustEdges  bool
	// stray is how far a link may leave its route, as a share of the picture's width.
	stray float64
}

func (d detail) of(p picture.Picture) *picture.Picture {
	if p.Dust != nil {
		p.Dust = new(*p.Dust)
		p.Dust.Vertices, p.Dust.Edges = quantised(p.Dust.Vertices, d.dustShades), quantised(p.Dust.Edges, d.dustShades)
		if !d.dustEdges {
			clear(p.Dust.Edges)
		}
	}
	if d.stray > 0 {
		p.Links = slices.Clone(p.Links)
		for i, l := range p.Links {
			p.Links[i].Via = picture.Simplified(l.Via, d.stray*p.Covers.Width)
		}
	}
	return &p
}

// quantised rounds opacities to a number of shades above zero. None that shows becomes invisible.
func quantised(opacities []uint8, shades int) []uint8 {
	step := 255 / shades
	return each(opacities, func(opacity *uint8) uint8 {
		return uint8(max((int(*opacity)+step/2)/step, min(int(*opacity), 1)) * step)
	})
}

func encode(p *picture.Picture) (Message, error) {
	a := &arrays{}
	h := head{Picture: p, Zooms: listed(p.Zooms), Legend: listed(p.Legend), Tiles: listed(p.Tiles), Marks: a.marks(p.Marks), Edges: a.lines(p.Edges), Links: a.lines(p.Links)}
	for i, entry := range h.Legend {
		h.Legend[i].Colors = listed(entry.Colors)
	}
	h.Regions = each(p.Regions, func(r *picture.Region) region {
		return region{*r, each(r.Rings, func(ring *[]picture.Point) reference { return a.points(*ring) })}
	})
	if d := p.Dust; d != nil {
		h.Dust = &dust{d, add(a, d.Vertices), add(a, d.Edges), add(a, d.Colors)}
	}
	if p.Route != nil {
		h.Route = &route{*p.Route, a.points(p.Route.Course)}
		h.Route.Path, h.Route.Gates = listed(p.Route.Path), listed(p.Route.Gates)
	}
	text, err := json.Marshal(h)
	if err != nil {
		return Message{}, err
	}
	text = pad(text, ' ')

	var packed bytes.Buffer
	w := compressors.Get().(*zlib.Writer)
	defer compressors.Put(w)
	w.Reset(&packed)
	for _, part := range [][]byte{order.AppendUint32(nil, uint32(len(text))), text, a.data} {
		w.Write(part) // writing to memory cannot fail
	}
	w.Close()
	return Message{4 + len(text) + len(a.data), slices.Clone(packed.Bytes())}, nil
}
