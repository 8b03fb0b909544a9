package live

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/jobs"
	"github.com/gatemap/gatemap/server/internal/memo"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/server/internal/wire"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

// A Reply starts every text message.
type Reply struct {
	Type    string `json:"type"`
	Request uint32 `json:"request"`
}

// GatesFacts is the rest of the "gates" message.
type GatesFacts struct {
	Epsilon           int             `json:"epsilon"`
	Method            simplify.Method `json:"method"`
	Stretch           float64         `json:"stretch"`
	LowerBound        int             `json:"lowerBound"`
	Gates             int             `json:"gates"`
	Links             int             `json:"links"`
	ExactLinks        int             `json:"exactLinks"`
	UngatedVertices   int             `json:"ungatedVertices"`
	UngatedComponents int             `json:"ungatedComponents"`
	Notices           []string        `json:"notices"`
	Measure           measureFacts    `json:"measure"`
}

type measureFacts struct {
	Source   string `json:"source"`
	Unit     string `json:"unit"`
	Decimals int    `json:"decimals"`
	Rounded  int    `json:"rounded"`
}

// show answers one request on a socket, unless ctx ends first.
func (h *Hub) show(ctx context.Context, viewer *viewerSocket, client, graphID string, request Request) {
	err := problem.Safely(func() error {
		if err := h.rate.Check(client); err != nil {
			return err
		}
		record, err := h.results.Store.Record(ctx, graphID)
		if err != nil {
			return err
		}
		v, err := h.results.Open(ctx, record, request.Query)
		if err != nil {
			return err
		}
		if request.Width > 0 {
			return (&showing{h, viewer, v, request.Request, results.Pane(request.Width), results.Pane(request.Height)}).run(ctx)
		}
		return (&stream{Hub: h, viewer: viewer, view: v, request: request}).run(ctx)
	})
	switch {
	case ctx.Err() != nil, errors.Is(err, errViewerGone):
	case err != nil:
		_, message := problem.Explain(h.log, err)
		viewer.sendJSON(struct {
			Reply
			Message string `json:"message"`
		}{Reply{"error", request.Request}, message})
	default:
		viewer.sendJSON(Reply{"done", request.Request})
	}
}

// A stream sends one view to one viewer. Each binary message is encoded once and shared by all.
type stream struct {
	*Hub
	viewer    *viewerSocket
	view      results.View
	request   Request
	gatesSent atomic.Bool
}

func (st *stream) run(ctx context.Context) error {
	g, err := st.results.Graph(ctx, st.view)
	if err != nil {
		return err
	}
	both, bothCtx := errgroup.WithContext(ctx)
	both.Go(func() error { return problem.Safely(func() error { return st.sendOriginal(bothCtx, g) }) })
	both.Go(func() error { return problem.Safely(func() error { return st.sendGates(bothCtx) }) })
	if err := both.Wait(); err != nil {
		return err
	}
	return st.sendLayout(ctx, pipeline.GateLayout, wire.KindGateFrame)
}

func (st *stream) wants(part string) bool {
	return !st.results.Large(st.view.Record) && !slices.Contains(st.request.Have, part)
}

func (st *stream) sendOriginal(ctx context.Context, g *graph.Graph) error {
	if st.wants("edges") {
		err := st.sendShared(ctx, "edges "+st.view.Record.ID, func() (wire.Message, error) { return wire.Edges(g), nil })
		if err != nil {
			return err
		}
	}
	if st.wants("original") {
		return st.sendLayout(ctx, pipeline.OriginalLayout, wire.KindOriginalFrame)
	}
	_, err := st.watch(ctx, pipeline.OriginalLayout, nil) // the gates' layout starts from it
	return err
}

func (st *stream) sendLayout(ctx context.Context, kind pipeline.Kind, as wire.Kind) error {
	r, err := st.watch(ctx, kind, func(frame []float32) error {
		if !st.viewer.ready() {
			return nil
		}
		return st.viewer.sendRough(st.encodeRough(ctx, as, frame), st.request.Request)
	})
	if err != nil {
		return err
	}
	return st.sendShared(ctx, st.view.Key("frame", kind), func() (wire.Message, error) {
		if kind == pipeline.GateLayout {
			return wire.Frame(as, r.GatePositions), nil
		}
		return wire.Frame(as, r.Original), nil
	})
}

// encodeRough encodes a frame once for all viewers of its job, which share one slice.
func (h *Hub) encodeRough(ctx context.Context, kind wire.Kind, frame []float32) wire.Message {
	type encoded struct {
		wire.Message
		frame []float32 // held so that no other frame can take its address, which is the key
	}
	e, _ := memo.Get(ctx, h.rough, fmt.Sprintf("%d %p", kind, frame), func(context.Context) (encoded, int, error) {
		return encoded{wire.Frame(kind, frame), frame}, 8 * len(frame), nil
	})
	return e.Message
}

func (st *stream) sendShared(ctx context.Context, key string, encode func() (wire.Message, error)) error {
	m, err := memo.Get(ctx, st.results.Cache, key, func(context.Context) (wire.Message, int, error) {
		m, err := encode()
		return m, len(m.Payload), err
	})
	if err != nil {
		return err
	}
	return st.viewer.sendBinary(m, st.request.Request)
}

type encodedGates struct {
	messages []wire.Message
	facts    GatesFacts
}

func (st *stream) sendGates(ctx context.Context) error {
	r, err := st.watch(ctx, pipeline.Gates, nil)
	if err != nil {
		return err
	}
	encoded, err := memo.Get(ctx, st.results.Cache, st.view.Key("messages", pipeline.Gates), func(ctx context.Context) (encodedGates, int, error) {
		size := 8*r.Graph.NumVertices() + 13*len(r.Links)
		return encodedGates{wire.GateGraph(r.Graph, r.Result, r.Backbone), describeGates(r)}, size, nil
	})
	if err != nil {
		return err
	}
	for _, m := range encoded.messages {
		if err := st.viewer.sendBinary(m, st.request.Request); err != nil {
			return err
		}
	}
	st.gatesSent.Store(true)
	return st.viewer.sendJSON(struct {
		Reply
		GatesFacts
	}{Reply{"gates", st.request.Request}, encoded.facts})
}

func describeGates(r *pipeline.Results) GatesFacts {
	facts := GatesFacts{
		Epsilon: r.Epsilon, Method: r.Method, Stretch: r.Stretch, LowerBound: r.LowerBound,
		Gates: len(r.Gates), Links: len(r.Links), ExactLinks: r.ExactLinks,
		Notices: httpio.OrEmpty(slices.Concat(r.Notices, pipeline.LengthNotices(r.Graph))),
		Measure: measureFacts(r.Graph.Measure()),
	}
	facts.UngatedVertices, facts.UngatedComponents = r.Ungated(r.Graph)
	return facts
}

// watch waits for a task's output, passing on its progress and, if onFrame is set, its rough frames.
func (st *stream) watch(ctx context.Context, kind pipeline.Kind, onFrame func([]float32) error) (*pipeline.Results, error) {
	v := st.view
	v.Watch = func(status jobs.Status) error {
		if onFrame != nil && status.Frame != nil && status.Task.Kind == kind {
			if err := onFrame(status.Frame); err != nil {
				return err
			}
		}
		// The gates and the original's layout are computed at once, and one bar cannot show both.
		if status.Stage == "" || kind != pipeline.Gates && !st.gatesSent.Load() {
			return nil
		}
		return st.viewer.sendJSON(struct {
			Reply
			problem.Pending
		}{Reply{"progress", st.request.Request}, problem.Pending{Stage: status.Stage, Fraction: status.Fraction}})
	}
	return st.results.Gather(ctx, v, kind)
}
