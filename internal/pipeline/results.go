package pipeline

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/gatemap/gatemap/internal/regions"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/layout"
)

// Results is a graph with the outputs of some tasks, ready to draw, export or
// describe. Its parts are shared and must not be changed.
type Results struct {
	// Graph has the view's lengths.
	Graph *graph.Graph
	GateGraph
	// Hierarchy is set if the view names a level, and Level is then that of GateGraph.
	Hierarchy *simplify.Hierarchy
	Level     int

	Original, GatePositions layout.Positions
	// Layout is the one that Original came from, with auto resolved.
	Layout  string
	Regions *regions.Set
	// Report is the output of a task that answers in JSON.
	Report json.RawMessage
}

// put stores a task's output in the field for its kind.
func (r *Results) put(t Task, output any) {
	switch t.Kind {
	case Levels:
		r.Hierarchy = output.(*simplify.Hierarchy)
	case Regions:
		r.Regions = output.(*regions.Set)
	case Gates:
		r.GateGraph = output.(GateGraph)
	case OriginalLayout:
		r.Original, r.Layout = output.(layout.Positions), t.Layout
	case GateLayout:
		r.GatePositions = output.(layout.Positions)
	default:
		r.Report = output.(json.RawMessage)
	}
}

// Bytes estimates the memory of r's outputs.
func (r *Results) Bytes() int {
	size := 4*len(r.Original) + 4*len(r.GatePositions) + len(r.Report)
	add := func(result *simplify.Result) {
		size += 4*len(result.Gates) + 17*len(result.Links) + 4*len(result.Territory)
	}
	if r.Result != nil {
		add(r.Result)
	}
	if r.Hierarchy != nil {
		size += 4 * len(r.Hierarchy.Order)
		for _, l := range r.Hierarchy.Levels {
			add(l.Result)
		}
	}
	if r.Regions != nil {
		size += 4 << 20 // its grid is bounded
	}
	return size
}

// OutputBytes estimates the memory of a task's decoded output.
func OutputBytes(t Task, output any) int {
	var r Results
	r.put(t, output)
	return r.Bytes()
}

// A Source supplies the outputs of tasks on one graph. The CLI's computes them
// in this process (see [Local]), and the server's gets them from jobs.
type Source interface {
	// Output returns a task's output as [Decode] does, computing it if need be.
	Output(context.Context, Task) (any, error)
	// Has reports whether a task's output is already there.
	Has(context.Context, Task) (bool, error)
}

// Gather returns a view's outputs of the given kinds. g has the view's lengths.
func Gather(ctx context.Context, from Source, g *graph.Graph, o view.Options, kinds ...Kind) (*Results, error) {
	r := &Results{Graph: g, Level: o.Level.Number()}
	for _, kind := range kinds {
		if err := r.gather(ctx, from, NewTask(kind, o)); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func (r *Results) gather(ctx context.Context, from Source, asked Task) error {
	if asked.Level != "" { // check it before any job is started for it
		if err := r.gather(ctx, from, asked.as(Levels)); err != nil {
			return err
		}
		if err := r.CheckLevel(asked.Level); err != nil {
			return err
		}
	}
	t, err := resolve(ctx, from, asked)
	if err != nil {
		return err
	}
	output, err := r.output(ctx, from, t)
	if err != nil {
		return err
	}
	r.put(t, output)
	if t.Kind == Gates && t.Epsilon != asked.Epsilon {
		r.noteAuto()
	}
	return nil
}

func (r *Results) output(ctx context.Context, from Source, t Task) (any, error) {
	if !t.trivial() {
		return from.Output(ctx, t)
	}
	return compute(ctx, r.Graph, t, Env{}, func(_ int, need Task) (any, error) { return r.output(ctx, from, need) })
}

// resolve replaces an automatic epsilon or layout in t by what it stands for, so
// that both share their outputs. Gates that an earlier release stored under the
// automatic epsilon stay in use, which keeps the picture of a link to them.
func resolve(ctx context.Context, from Source, t Task) (Task, error) {
	if t.Layout == view.Automatic {
		if err := readReport(ctx, from, t.as(LayoutChoice), &t.Layout); err != nil {
			return t, err
		}
	}
	if !t.autoEpsilon() {
		return t, nil
	}
	stored, err := from.Has(ctx, t.exactGates())
	if err == nil && !stored {
		err = readReport(ctx, from, t.as(Epsilon), &t.Epsilon)
	}
	return t, err
}

// readReport decodes the output of a task that answers in JSON.
func readReport(ctx context.Context, from Source, t Task, into any) error {
	output, err := from.Output(ctx, t)
	if err != nil {
		return err
	}
	return json.Unmarshal(output.(json.RawMessage), into)
}

// noteAuto adds the notice that the engine gives when it chooses epsilon itself.
func (r *Results) noteAuto() {
	if notice := r.AutoNotice(); notice != "" {
		r.Result = new(*r.Result)
		r.Notices = slices.Concat([]string{notice}, r.Notices)
	}
}

// Local returns a source that computes each task once, on the goroutine that
// asks for it. g has the tasks' lengths.
func Local(g *graph.Graph, env Env) Source { return &local{g, env, map[Task]any{}} }

type local struct {
	graph   *graph.Graph
	env     Env
	outputs map[Task]any
}

func (l *local) Has(_ context.Context, t Task) (bool, error) { return l.outputs[t] != nil, nil }

func (l *local) Output(ctx context.Context, t Task) (any, error) {
	if output := l.outputs[t]; output != nil {
		return output, nil
	}
	output, err := compute(ctx, l.graph, t, l.env, func(_ int, need Task) (any, error) { return l.Output(ctx, need) })
	if err == nil {
		l.outputs[t] = output
	}
	return output, err
}
