package pipeline

import (
	"context"
	"encoding/json"

	"github.com/gatemap/gatemap/internal/regions"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/binio"
	"github.com/gatemap/gatemap/simplify/layout"
)

// FormatVersion is the version of the outputs that [Run] writes.
const FormatVersion = 1

// directedGatesVersion marks a gate graph as directed. Its fields are the same.
const directedGatesVersion = 2

const (
	gatesFormat     = "gate graph"
	positionsFormat = "layout"
	levelsFormat    = "levels"
	jsonFormat      = "report"
)

// A GateGraph is the output of a [Gates] task.
type GateGraph struct {
	*simplify.Result
	// Backbone says for each link whether to draw it at full strength. It is nil
	// until the gate graph is stored, since only pictures need it.
	Backbone []bool
	// ExactLinks counts the links at stretch 1.
	ExactLinks int
}

// encode returns an output in its stored form.
func encode(ctx context.Context, output any) (_ []byte, err error) {
	switch output := output.(type) {
	case GateGraph:
		if output.Backbone, err = output.Result.Backbone(ctx); err != nil {
			return nil, err
		}
		return encodeGates(output), nil
	case layout.Positions:
		return encodePositions(output), nil
	case *simplify.Hierarchy:
		return encodeLevels(output), nil
	case *regions.Set:
		return output.MarshalBinary()
	}
	w := binio.NewWriter(jsonFormat, FormatVersion)
	w.Text(string(output.(json.RawMessage)))
	return w.Bytes(), nil
}

// Decode reads the stored output of a task. Each [Kind] states the result's type.
func Decode(kind Kind, output []byte) (any, error) {
	switch kind {
	case Gates:
		return DecodeGates(output)
	case OriginalLayout, GateLayout:
		return DecodePositions(output)
	case Levels:
		return decodeLevels(output)
	case Regions:
		return regions.Decode(output)
	}
	return DecodeJSON(output)
}

func encodeGates(gg GateGraph) []byte {
	version := FormatVersion
	if gg.Directed {
		version = directedGatesVersion
	}
	w := binio.NewWriter(gatesFormat, version)
	w.Int(int64(gg.Epsilon))
	w.Text(string(gg.Method))
	w.Float(gg.Stretch)
	w.Int(int64(gg.LowerBound))
	w.Int(int64(gg.ExactLinks))
	binio.WriteInts(w, gg.Gates)
	binio.WriteInts(w, gg.Territory)
	w.Count(len(gg.Links))
	for i, link := range gg.Links {
		w.Int(int64(link.From))
		w.Int(int64(link.To))
		w.Int(link.Weight)
		w.Bool(gg.Backbone[i])
	}
	writeTexts(w, gg.Notices)
	return w.Bytes()
}

// DecodeGates reads the output of a [Gates] task.
func DecodeGates(output []byte) (GateGraph, error) {
	r, err := binio.NewReader(output, gatesFormat, directedGatesVersion)
	if err != nil {
		return GateGraph{}, err
	}
	gg := GateGraph{Result: &simplify.Result{
		Epsilon: int(r.Int()), Method: simplify.Method(r.Text()), Stretch: r.Float(), LowerBound: int(r.Int()),
		Directed: r.Version() == directedGatesVersion,
	}}
	gg.ExactLinks = int(r.Int())
	gg.Gates, gg.Territory = binio.ReadInts[int32](r), binio.ReadInts[int32](r)
	gg.Links = make([]simplify.Link, r.Count())
	gg.Backbone = make([]bool, len(gg.Links))
	for i := range gg.Links {
		gg.Links[i] = simplify.Link{From: int32(r.Int()), To: int32(r.Int()), Weight: r.Int()}
		gg.Backbone[i] = r.Bool()
	}
	gg.Notices = readTexts(r)
	return gg, r.Close()
}

func encodeLevels(h *simplify.Hierarchy) []byte {
	w := binio.NewWriter(levelsFormat, FormatVersion)
	binio.WriteInts(w, h.Order)
	w.Count(len(h.Levels))
	for _, l := range h.Levels {
		w.Int(int64(l.Epsilon))
		w.Text(string(l.Method))
		w.Int(int64(l.LowerBound))
		for _, e := range []simplify.Estimate{l.RoutesCarried, l.MeanStretch} {
			w.Float(e.Value)
			w.Float(e.Error)
		}
		w.Bool(l.Directed)
		writeSteps(w, l.Gates)
		writeSteps(w, l.Territory)
		w.Count(len(l.Links))
		for _, link := range l.Links {
			w.Int(int64(link.From))
			w.Int(int64(link.To))
			w.Int(link.Weight)
		}
		writeTexts(w, l.Notices)
	}
	return w.Bytes()
}

func decodeLevels(output []byte) (*simplify.Hierarchy, error) {
	r, err := binio.NewReader(output, levelsFormat, FormatVersion)
	if err != nil {
		return nil, err
	}
	h := &simplify.Hierarchy{Order: binio.ReadInts[int32](r)}
	for range r.Count() {
		l := simplify.Level{
			Result:        &simplify.Result{Epsilon: int(r.Int()), Method: simplify.Method(r.Text()), LowerBound: int(r.Int()), Stretch: 1},
			RoutesCarried: simplify.Estimate{Value: r.Float(), Error: r.Float()},
			MeanStretch:   simplify.Estimate{Value: r.Float(), Error: r.Float()},
		}
		l.Directed = r.Bool()
		l.Gates, l.Territory = readSteps(r), readSteps(r)
		l.Links = make([]simplify.Link, r.Count())
		for i := range l.Links {
			l.Links[i] = simplify.Link{From: int32(r.Int()), To: int32(r.Int()), Weight: r.Int()}
		}
		l.Notices = readTexts(r)
		h.Levels = append(h.Levels, l)
	}
	return h, r.Close()
}

// writeSteps writes the differences between successive vertices. Close numbers
// often share a territory, so most take one byte.
func writeSteps(w *binio.Writer, vertices []int32) {
	w.Count(len(vertices))
	var last int32
	for _, v := range vertices {
		w.Int(int64(v - last))
		last = v
	}
}

func readSteps(r *binio.Reader) []int32 {
	vertices := binio.ReadInts[int32](r)
	for i := 1; i < len(vertices); i++ {
		vertices[i] += vertices[i-1]
	}
	return vertices
}

func writeTexts(w *binio.Writer, texts []string) {
	w.Count(len(texts))
	for _, text := range texts {
		w.Text(text)
	}
}

func readTexts(r *binio.Reader) (texts []string) {
	for range r.Count() {
		texts = append(texts, r.Text())
	}
	return texts
}

func encodePositions(positions layout.Positions) []byte {
	w := binio.NewWriter(positionsFormat, FormatVersion)
	w.Count(len(positions))
	for _, x := range positions {
		w.Float32(x)
	}
	return w.Bytes()
}

// DecodePositions reads the output of an [OriginalLayout] or [GateLayout] task.
func DecodePositions(output []byte) (layout.Positions, error) {
	r, err := binio.NewReader(output, positionsFormat, FormatVersion)
	if err != nil {
		return nil, err
	}
	positions := make(layout.Positions, r.Count())
	for i := range positions {
		positions[i] = r.Float32()
	}
	return positions, r.Close()
}

// DecodeJSON reads the output of any other task, in the shape that docs/protocol.md gives.
func DecodeJSON(output []byte) (json.RawMessage, error) {
	r, err := binio.NewReader(output, jsonFormat, FormatVersion)
	if err != nil {
		return nil, err
	}
	text := r.Text()
	return json.RawMessage(text), r.Close()
}
