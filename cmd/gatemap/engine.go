package main

import (
	"fmt"
	"os"
	"runtime/debug"

	"github.com/gatemap/gatemap/internal/limits"
	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio"
	"github.com/spf13/cobra"
)

// engine holds the flags of the commands that choose gates.
type engine struct {
	input   *input
	view    view.Options
	limits  limits.Limits
	certify bool
	// source holds what gather has computed.
	source pipeline.Source
}

// methodFlags adds the flags that say how gates are chosen at any epsilon.
func methodFlags(cmd *cobra.Command) *engine {
	e := &engine{input: inputFlags(cmd), view: view.Default(), limits: limits.Default()}
	choiceFlag(cmd, &e.view.Method, "method", "how gates are chosen", simplify.Cover, simplify.Sample, simplify.Skip)
	countFlag(cmd, &e.view.Effort, "effort", 0, fmt.Sprintf("work spent on finding fewer gates, from 0 to %d", simplify.MaxEffort))
	lengthFlag(cmd, &e.view.Length)
	workLimitFlags(cmd, &e.limits)
	return e
}

func (e *engine) stretchFlag(cmd *cobra.Command) {
	cmd.Flags().Var(viewValue(&e.view, "stretch", "1"), "stretch", "keep fewer links, with distances at most `T` times the true ones")
}

func simplifyFlags(cmd *cobra.Command) *engine {
	e := methodFlags(cmd)
	e.stretchFlag(cmd)
	cmd.Flags().Var(viewValue(&e.view, "level", ""), "level", "take the gates of this level in place of an epsilon's; 0 has the fewest (see gatemap levels)")
	cmd.Flags().VarP(viewValue(&e.view, "epsilon", "auto"), "epsilon", "e", "distances of this many hops or more go through gates")
	countFlag(cmd, &e.view.MaxGates, "max-gates", 1, "find an epsilon that gives at most this many gates")
	return e
}

// viewValue is a flag that is read as the address's parameter of that name is.
func viewValue(o *view.Options, name, initial string) *parsed {
	return &parsed{"N", initial, func(text string) error { return o.Set(name, text) }}
}

func lengthFlag(cmd *cobra.Command, length *string) {
	cmd.Flags().StringVar(length, "length", "", fmt.Sprintf(
		"edge lengths: a `column` by name or number, 1/COLUMN for strengths, %s or %s (default hops, or a map file's own)", graph.StraightLine, graph.GreatCircle))
}

// read checks the flags and imports the graph.
func (e *engine) read(cmd *cobra.Command, path string) (*graph.Graph, error) {
	if e.view.Level != "" && (cmd.Flags().Changed("epsilon") || cmd.Flags().Changed("max-gates")) {
		return nil, usagef("--level cannot be used with --epsilon or --max-gates")
	}
	if err := e.view.Validate(); err != nil {
		return nil, usageError{err}
	}
	if err := e.limits.CheckEpsilon(e.view.Epsilon); err != nil {
		return nil, usageError{err}
	}
	imported, err := e.input.readGraph(cmd, path)
	if err != nil {
		return nil, err
	}
	notify(cmd, imported.Notices...)
	switch own := ownLength(imported, e.view.Level != "" || cmd.Name() == "levels"); {
	case e.view.Length == hops && imported.Graph.EdgeColumn(hops) == nil:
		e.view.Length = ""
	case own != "" && !cmd.Flags().Changed("length"):
		e.view.Length = own
		notify(cmd, ownLengthNotice(own))
	}
	return imported.Graph, nil
}

// hops is the --length that turns off a file's own.
const hops = "hops"

// ownLength returns the lengths that a file of real places is measured in by default.
// GraphML has always counted hops, so only its levels use them.
func ownLength(imported *graphio.Import, levels bool) string {
	if imported.Format == graphio.GraphML && !levels {
		return ""
	}
	return imported.Graph.Facts().Length
}

func ownLengthNotice(own string) string {
	return fmt.Sprintf("Distances add up the edges' %q. Give --length %s to count edges.", own, hops)
}

// env returns the limits and progress bar for long work. Call done when that ends.
func (e *engine) env(cmd *cobra.Command) (env pipeline.Env, done func()) {
	if os.Getenv("GOMEMLIMIT") == "" {
		// Without a limit, the collector lets the heap grow to twice the engine's budget.
		debug.SetMemoryLimit(max(e.limits.JobMemory, limits.Default().JobMemory))
	}
	env = pipeline.Env{MemoryBudget: e.limits.JobMemory, MaxEpsilon: e.limits.Epsilon, Certify: e.certify}
	env.Progress, done = progressBar(cmd)
	return env, done
}

// gather computes the view's outputs of the given kinds.
func (e *engine) gather(cmd *cobra.Command, g *graph.Graph, kinds ...pipeline.Kind) (*pipeline.Results, error) {
	g, err := g.WithLengths(e.view.Length)
	if err != nil {
		return nil, err
	}
	env, done := e.env(cmd)
	e.source = pipeline.Local(g, env)
	results, err := pipeline.Gather(cmd.Context(), e.source, g, e.view, kinds...)
	done()
	if err == nil {
		notify(cmd, pipeline.LengthNotices(g)...)
	}
	return results, err
}

// compute finds the gates and any other outputs asked for, and reports them on standard error.
func (e *engine) compute(cmd *cobra.Command, g *graph.Graph, others ...pipeline.Kind) (*pipeline.Results, error) {
	r, err := e.gather(cmd, g, append([]pipeline.Kind{pipeline.Gates}, others...)...)
	if err != nil {
		return nil, err
	}
	notify(cmd, r.Notices...)
	if len(r.Gates) == 0 {
		return r, nil // a notice has said why
	}
	name, remark := fmt.Sprint("Epsilon ", r.Epsilon), pipeline.Certificate(r.Result)
	if rows := r.LevelRows(); len(rows) > 0 {
		name, remark = fmt.Sprintf("Level %d of 0 to %d", r.Level, len(rows)-1), pipeline.Carried(rows[r.Level])
	}
	edges := words.Count(g.NumEdges(), "edge", "edges")
	if g.Directed() {
		edges = words.Count(g.NumArcs(), "arc", "arcs")
	}
	notify(cmd, pipeline.Summary(r.Graph, r.Result),
		fmt.Sprintf("%s: %s for %s. %s", name, words.Count(len(r.Links), "link", "links"), edges, remark))
	return r, nil
}
