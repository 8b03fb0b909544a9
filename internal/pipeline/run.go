package pipeline

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/gatemap/gatemap/internal/analysis"
	"github.com/gatemap/gatemap/internal/regions"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/layout"
)

// Env is what a task gets from whoever runs it. Every field may be zero.
type Env struct {
	MemoryBudget int64
	MaxEpsilon   int
	// Certify asks for the proof of the lower bound. It is not stored.
	Certify  bool
	Progress func(stage string, fraction float64)
	// Frame receives a layout task's positions as they improve.
	Frame func(layout.Positions)
}

// Options returns the engine's options for a view, within env's limits.
func (env Env) Options(o view.Options) simplify.Options {
	options := o.Simplify()
	options.Progress, options.Certify = env.Progress, env.Certify
	if env.MemoryBudget > 0 {
		options.MemoryBudget = env.MemoryBudget
	}
	if env.MaxEpsilon > 0 {
		options.MaxEpsilon = env.MaxEpsilon
	}
	return options
}

// Run does a task as a job: on the graph as imported, from the stored outputs of
// t.Needs(), to an output for storing. A task always gives the same output or
// the same error, so retrying is useless. The error is worded for the user.
func Run(ctx context.Context, g *graph.Graph, t Task, inputs [][]byte, env Env) ([]byte, error) {
	if len(inputs) != len(t.Needs()) {
		return nil, fmt.Errorf("%s takes %d inputs, not %d", t.Kind, len(t.Needs()), len(inputs))
	}
	g, err := g.WithLengths(t.Length)
	if err != nil {
		return nil, err
	}
	output, err := compute(ctx, g, t, env, func(i int, need Task) (any, error) { return Decode(need.Kind, inputs[i]) })
	if err != nil {
		return nil, err
	}
	return encode(ctx, output)
}

// compute does a task on g, which has its lengths. input supplies its ith need.
func compute(ctx context.Context, g *graph.Graph, t Task, env Env, input func(i int, need Task) (any, error)) (any, error) {
	in := &Results{Graph: g}
	for i, need := range t.Needs() {
		output, err := input(i, need)
		if err != nil {
			return nil, err
		}
		in.put(need, output)
	}
	switch t.Kind {
	case Epsilon:
		return report(simplify.AutoEpsilon(ctx, g, env.Options(t.options()).MaxEpsilon))
	case LayoutChoice:
		return report(layout.Choose(ctx, g))
	case Levels:
		return simplify.Levels(ctx, g, env.Options(t.options()))
	case Regions:
		return regions.Find(ctx, g, in.Original)
	case OriginalLayout:
		return originalLayout(ctx, g, t, env)
	case Gates:
		return gates(ctx, in, t, env)
	case GateLayout:
		return gateLayout(ctx, in, t, env)
	case Verification:
		return report(verification(ctx, in, env))
	case Curve:
		return report(curve(ctx, g, t, env))
	case Distributions:
		return report(distributions(ctx, in))
	case Communities:
		return report(analysis.Communities(ctx, g))
	case PageRank:
		return report(analysis.PageRank(ctx, g))
	case Betweenness:
		return report(analysis.Betweenness(ctx, g, env.Progress))
	}
	return nil, fmt.Errorf("this release knows no task of the kind %q", t.Kind)
}

func report(value any, err error) (json.RawMessage, error) {
	if err != nil {
		return nil, err
	}
	return json.Marshal(value)
}

func originalLayout(ctx context.Context, g *graph.Graph, t Task, env Env) (layout.Positions, error) {
	options := layout.Options{Frame: env.Frame, Progress: env.Progress}
	switch t.Layout {
	case view.File:
		return layout.Coordinates(g)
	case view.Mercator:
		return layout.Mercator(g)
	case view.Clusters:
		return layout.Clusters(ctx, g, options)
	}
	return layout.Distances(ctx, g, options)
}

func gates(ctx context.Context, in *Results, t Task, env Env) (gg GateGraph, err error) {
	switch {
	case t.Stretch > 1:
		gg.Result, err = in.Thin(ctx, t.Stretch)
		gg.ExactLinks = in.ExactLinks
		return gg, err
	case t.Level != "":
		if err = in.CheckLevel(t.Level); err == nil {
			gg.Result = in.Hierarchy.Levels[t.Level.Number()].Result
		}
	default:
		gg.Result, err = simplify.Simplify(ctx, in.Graph, env.Options(t.options()))
	}
	if err == nil {
		gg.ExactLinks = len(gg.Links)
	}
	return gg, err
}

// gateLayout improves the gates' places in a layout by distances. Elsewhere, and
// on every level, gates stay where the original has them.
func gateLayout(ctx context.Context, in *Results, t Task, env Env) (layout.Positions, error) {
	start := make(layout.Positions, 0, 2*len(in.Gates))
	for _, gate := range in.Gates {
		start = append(start, in.Original[2*gate], in.Original[2*gate+1])
	}
	if t.Layout != view.Distances || t.Level != "" {
		return start, nil
	}
	return layout.Refine(ctx, in.Result.Graph(in.Graph), start, layout.Options{Frame: env.Frame, Progress: env.Progress})
}

// A Verdict is the output of a [Verification] task.
type Verdict struct {
	OK      bool   `json:"ok"`
	Message string `json:"message"`
}

func verification(ctx context.Context, r *Results, env Env) (Verdict, error) {
	err := simplify.Verify(ctx, r.Graph, r.Result, env.Progress)
	if failure, ok := errors.AsType[*simplify.VerifyError](err); ok {
		return Verdict{Message: failure.Error()}, nil
	}
	return Verdict{OK: true, Message: Verified(r.Result)}, err
}

func distributions(ctx context.Context, r *Results) (any, error) {
	original, err := analysis.Distributions(ctx, r.Graph)
	if err != nil {
		return nil, err
	}
	gates, err := analysis.Distributions(ctx, r.Result.Graph(r.Graph))
	return map[string]analysis.Summary{"original": original, "gates": gates}, err
}
