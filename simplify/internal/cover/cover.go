// Package cover chooses the gates of a graph.
//
// Each pair of vertices that are epsilon hops apart demands a gate inside one of
// its best paths, which makes this a set cover problem (Ruan, Jin and Huang,
// ICDM 2011). The paper stores every pair under every vertex that covers it.
// Here package demand lists only the demands that matter, and package hitting
// covers them. docs/discovery.md describes how the two alternate.
package cover

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/cover/demand"
	"github.com/gatemap/gatemap/simplify/internal/cover/hitting"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

// A Method is a way to choose gates. Each works on hops and on lengths.
type Method int

const (
	// Greedy finds a small gate set. From effort 1 on, no gate can be dropped.
	Greedy Method = iota
	// Sample is the paper's sampling method. It ignores effort.
	Sample
	// Skip finds a small k-skip cover, with k = epsilon-1: every best path of k
	// vertices holds a gate. It is never larger than Sample's.
	Skip
)

// Effort runs from 0, the quickest valid answer, to MaxEffort. From 1 on, each
// level continues from the one before with about four times the work, and never
// gives more gates.
const (
	DefaultEffort = 1
	MaxEffort     = 4
)

// plannedMemory is the budget that samples are sized for, whatever the real one is.
const plannedMemory = 2 << 30

// Options configure [Find].
type Options struct {
	Epsilon int
	Method  Method
	Effort  int
	// MemoryBudget bounds the working memory, in bytes. Zero sets no bound. The
	// scratch space of one search is used whatever the budget. The gates depend
	// on the budget only if the result has a notice.
	MemoryBudget int64
	// Certify asks for the proof of the lower bound.
	Certify bool
	// Progress, if not nil, is called from one goroutine at a time.
	Progress func(stage string, fraction float64)
}

// A Result is a gate set.
type Result struct {
	Gates []int32 // rising
	// LowerBound is proven: no gate set for this epsilon is smaller.
	LowerBound int
	// Proof is a packing whose total, rounded up, is LowerBound, if it was asked for.
	Proof   []Share
	Notices []string
}

// A Share is a pair's part in a packing, in units of 1/[hitting.Whole].
type Share struct {
	Pair  [2]int32
	Share int32
}

// Find returns a gate set of g. It depends on the options, but not on the number
// of cores. Cancelling ctx stops the work and returns its error.
//
// At the default effort it costs up to about four searches of Epsilon hops from
// every vertex, and local search in proportion.
func Find(ctx context.Context, g *graph.Graph, o Options) (Result, error) {
	return find(ctx, g, o, defaultTuning)
}

func find(ctx context.Context, g *graph.Graph, o Options, t tuning) (Result, error) {
	switch {
	case o.Epsilon < 2:
		return Result{}, fmt.Errorf("epsilon must be at least 2, not %d", o.Epsilon)
	case o.Effort < 0 || o.Effort > MaxEffort:
		return Result{}, fmt.Errorf("effort must be from 0 to %d, not %d", MaxEffort, o.Effort)
	case o.Method < Greedy || o.Method > Skip:
		return Result{}, fmt.Errorf("there is no method %d", o.Method)
	case ctx.Err() != nil:
		return Result{}, ctx.Err()
	case o.Epsilon-1 > g.NumVertices():
		return Result{}, nil // no path is long enough to matter to any method
	}
	if o.MemoryBudget <= 0 {
		o.MemoryBudget = math.MaxInt64
	}
	method := findGates
	if o.Method != Greedy {
		method = findSkipCover
	}
	whole := span{to: 1, progress: steady(o.Progress)}
	result, err := method(ctx, g, o, t, whole)
	if err != nil {
		return Result{}, err
	}
	whole.report(1)
	return result, nil
}

func findGates(ctx context.Context, g *graph.Graph, o Options, t tuning, progress span) (Result, error) {
	p, err := newProblem(demand.NewGraph(g, true), demand.Pairs(o.Epsilon), o.MemoryBudget)
	if err != nil {
		return Result{}, err
	}
	p.certify = o.Certify
	return p.solve(ctx, o.Effort, t, progress)
}

// A problem is a rule to satisfy on a graph.
type problem struct {
	net     *demand.Graph
	rule    demand.Rule
	lister  *demand.Lister
	budget  int64
	certify bool
}

// Searches may use a quarter of the memory budget.
const searchShare = 4

func newProblem(net *demand.Graph, rule demand.Rule, budget int64) (*problem, error) {
	lister, err := demand.NewLister(net, rule, budget/searchShare)
	return &problem{net: net, rule: rule, lister: lister, budget: budget}, err
}

// solve works in rounds if the effort and the memory budget allow. Only if the
// usual rounds do not fit does the budget change the gates: first by smaller
// samples, and then by storing no demands.
func (p *problem) solve(ctx context.Context, effort int, t tuning, progress span) (Result, error) {
	if effort == 0 {
		return p.stream(ctx, progress)
	}
	// A huge graph would fill the planned memory by itself.
	planned := max(plannedMemory, 2*(p.net.Bytes()+hitting.Bytes(p.net.Len(), 0, 0)))
	result, err := p.inRounds(ctx, effort, planned, t, progress)
	if !errors.Is(err, errNoRoom) {
		return result, err
	}
	how := "from smaller samples of them"
	if p.budget < planned {
		result, err = p.inRounds(ctx, effort, p.budget, t, progress)
	}
	if errors.Is(err, errNoRoom) {
		how = "without storing them"
		result, err = p.stream(ctx, progress)
	}
	result.Notices = append(result.Notices, fmt.Sprintf(
		"The pairs to cover do not fit in the memory budget of %s (--max-memory), so the gates were chosen %s. "+
			"Distances are still exact; a larger budget would usually give fewer gates.", words.Bytes(p.budget), how))
	return result, err
}

// original returns the gates as vertices of the graph, in rising order.
func (p *problem) original(gate []bool) []int32 {
	gates := marked(gate)
	for i, v := range gates {
		gates[i] = p.net.Original[v]
	}
	slices.Sort(gates)
	return gates
}

// share returns the share of one of the demands, with its pair as vertices of the graph.
func (p *problem) share(demands *hitting.List, d, share int32) Share {
	pair := demands.Pair(d)
	return Share{[2]int32{p.net.Original[pair[0]], p.net.Original[pair[1]]}, share}
}

func marked(marks []bool) (vertices []int32) {
	for v, mark := range marks {
		if mark {
			vertices = append(vertices, int32(v))
		}
	}
	return vertices
}
