package pipeline

import (
	"context"
	"encoding/json"

	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/binio"
	"github.com/gatemap/gatemap/simplify/layout"
)

// FormatVersion is the version of every output that [Run] writes.
const FormatVersion = 1

const (
	gatesFormat     = "gate graph"
	positionsFormat = "layout"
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
	}
	return DecodeJSON(output)
}

func encodeGates(gg GateGraph) []byte {
	w := binio.NewWriter(gatesFormat, FormatVersion)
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
	w.Count(len(gg.Notices))
	for _, notice := range gg.Notices {
		w.Text(notice)
	}
	return w.Bytes()
}

// DecodeGates reads the output of a [Gates] task.
func DecodeGates(output []byte) (GateGraph, error) {
	r, err := binio.NewReader(output, gatesFormat, FormatVersion)
	if err != nil {
		return GateGraph{}, err
	}
	gg := GateGraph{Result: &simplify.Result{
		Epsilon: int(r.Int()), Method: simplify.Method(r.Text()), Stretch: r.Float(), LowerBound: int(r.Int()),
	}}
	gg.ExactLinks = int(r.Int())
	gg.Gates, gg.Territory = binio.ReadInts[int32](r), binio.ReadInts[int32](r)
	gg.Links = make([]simplify.Link, r.Count())
	gg.Backbone = make([]bool, len(gg.Links))
	for i := range gg.Links {
		gg.Links[i] = simplify.Link{From: int32(r.Int()), To: int32(r.Int()), Weight: r.Int()}
		gg.Backbone[i] = r.Bool()
	}
	for range r.Count() {
		gg.Notices = append(gg.Notices, r.Text())
	}
	return gg, r.Close()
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
