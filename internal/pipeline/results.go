package pipeline

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/layout"
)

// Results is a graph with the outputs of some tasks, ready to draw, export or
// describe. Its parts are shared and must not be changed.
type Results struct {
	// Graph has the view's lengths.
	Graph *graph.Graph
	GateGraph
	Original, GatePositions layout.Positions
	// Report is the output of a task that answers in JSON.
	Report json.RawMessage
}

// put stores a task's output in the field for its kind.
func (r *Results) put(kind Kind, output any) {
	switch kind {
	case Gates:
		r.GateGraph = output.(GateGraph)
	case OriginalLayout:
		r.Original = output.(layout.Positions)
	case GateLayout:
		r.GatePositions = output.(layout.Positions)
	default:
		r.Report = output.(json.RawMessage)
	}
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
	r := &Results{Graph: g}
	for _, kind := range kinds {
		task, err := Resolve(ctx, from, NewTask(kind, o))
		if err != nil {
			return nil, err
		}
		output, err := from.Output(ctx, task)
		if err != nil {
			return nil, err
		}
		r.put(kind, output)
		if kind == Gates && task.Epsilon != o.Epsilon {
			r.noteAuto()
		}
	}
	return r, nil
}

// Resolve replaces an automatic epsilon in t by the number that it stands for,
// so that both share their outputs. Gates that an earlier release stored under
// the automatic epsilon stay in use, which keeps the picture of a link to them.
func Resolve(ctx context.Context, from Source, t Task) (Task, error) {
	if !t.automatic() {
		return t, nil
	}
	if stored, err := from.Has(ctx, t.exactGates()); stored || err != nil {
		return t, err
	}
	output, err := from.Output(ctx, t.as(Epsilon))
	if err != nil {
		return t, err
	}
	err = json.Unmarshal(output.(json.RawMessage), &t.Epsilon)
	return t, err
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
