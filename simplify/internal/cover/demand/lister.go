package demand

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/cover/hitting"
	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

// A Lister lists open demands, on all cores. What it lists does not depend on
// their number. In a directed graph, a demand is said to end only at the vertex
// where its paths start.
type Lister struct {
	net       *Graph
	rule      Rule
	searchers []searcher // one per worker, made on first use
	batches   [MaxGroup]batch
	isSource  []bool
	groups    uint64 // listed so far, which seeds the samples
}

// MaxGroup is the most batches, of 64 sources each, that are listed at once.
const MaxGroup = 64

// NewLister returns a lister whose searches use about the given bytes at most:
// it leaves cores idle if need be, but always uses one.
func NewLister(net *Graph, rule Rule, bytes int64) (*Lister, error) {
	each := int64(hopSearcherBytes + 8*upperPlanes(net, rule))
	if net.Forward.Lengths != nil {
		if err := checkKeys(net, rule); err != nil {
			return nil, err
		}
		each = lengthSearcherBytes
	}
	workers := max(1, min(int64(parallel.Workers()), bytes/(each*int64(net.Len()+1))))
	return &Lister{net: net, rule: rule, searchers: make([]searcher, workers), isSource: make([]bool, net.Len())}, nil
}

func (l *Lister) searcher(worker int) searcher {
	switch {
	case l.searchers[worker] != nil:
	case l.net.Forward.Lengths == nil:
		l.searchers[worker] = newHopSearcher(l.net, l.rule)
	default:
		l.searchers[worker] = newLengthSearcher(l.net, l.rule)
	}
	return l.searchers[worker]
}

// HasOpen reports whether an open demand ends at the source. The answer means
// nothing if ctx is cancelled.
func (l *Lister) HasOpen(ctx context.Context, source int32, gate []bool) bool {
	targets, _ := l.searcher(0).search(ctx, []int32{source}, gate, 1)
	return len(targets) > 0
}

// A Request asks for the open demands that end at some sources.
type Request struct {
	Sources []int32 // rising
	Gate    []bool
	// Quota is the members to list for each source, on average. Where there are
	// more, a random sample is listed, of at least one demand per batch.
	Quota float64
	// Group is the number of batches to list before Take sees them.
	Group int
	// Take receives the demands, a batch at a time. No search runs meanwhile, so it
	// may add gates. It must not keep the list. An error ends the listing.
	Take     func(demands *hitting.List) error
	Progress func(fraction float64)
}

// List serves a request, and returns the sources that may have more to list.
//
// Each open demand that ends at a source contains a listed demand, or one that
// ends at a returned source. A demand may be listed more than once.
func (l *Lister) List(ctx context.Context, r Request) (unfinished []int32, err error) {
	clear(l.isSource)
	for _, v := range r.Sources {
		l.isSource[v] = true
	}
	// A search may stop once it has twice as many targets as the quota allows.
	enough := 1 + int(min(2*lanes*r.Quota/float64(l.rule.Least()), math.MaxInt32-1))
	done := 0
	for sources := range slices.Chunk(r.Sources, r.Group*lanes) {
		batches, err := l.listGroup(ctx, sources, r.Gate, r.Quota, enough)
		if err != nil {
			return nil, err
		}
		for i := range batches {
			unfinished = append(unfinished, batches[i].unfinished...)
			if err := r.Take(&batches[i].demands); err != nil {
				return nil, err
			}
		}
		done += len(sources)
		r.Progress(float64(done) / float64(len(r.Sources)))
	}
	return unfinished, nil
}

// An Estimate tells what it would take to list every open demand.
type Estimate struct {
	Members float64 // listed, with repeats
	Work    float64 // arcs scanned by the searches
}

// Estimate searches from a few batches, spread over the graph, and scales up.
func (l *Lister) Estimate(ctx context.Context, gate []bool) (Estimate, error) {
	const spread = 8
	step := max(1, l.net.Len()/lanes/spread)
	var sources []int32
	for v := range l.net.Len() {
		l.isSource[v] = true
		if v/lanes%step == step/2 {
			sources = append(sources, int32(v))
		}
	}
	batches, err := l.listGroup(ctx, sources, gate, float64(l.rule.Least()), math.MaxInt)
	scale := float64(l.net.Len()) / float64(max(1, len(sources)))
	var members, work int64
	for _, b := range batches {
		members += b.found * int64(b.demands.Members()) / int64(max(1, b.demands.Len()))
		work += b.work
	}
	return Estimate{scale * float64(members), scale * float64(work)}, err
}

func (l *Lister) listGroup(ctx context.Context, sources []int32, gate []bool, quota float64, enough int) ([]batch, error) {
	l.groups++
	err := parallel.For(ctx, len(l.searchers), len(sources), lanes, func(worker, from, to int) {
		// The batch is copied out and back, as its neighbours share its cache line.
		s, b := l.searcher(worker), l.batches[from/lanes]
		b.reset()
		random, searched, before := rand.NewPCG(l.groups, uint64(from)), 0, s.work()
		for some := range slices.Chunk(sources[from:to], s.width()) {
			if ctx.Err() != nil {
				return
			}
			searched += len(some)
			targets, all := s.search(ctx, some, gate, enough)
			var unfinished uint64
			if !all {
				unfinished = 1<<len(some) - 1
			} else if !l.net.Directed {
				targets = l.fromLowerEnd(targets, some)
			}
			if l.rule.everyPath {
				unfinished |= lanesOf(targets) // each is traced once, and may end many paths
			}
			unfinished |= b.sample(s, some, targets, quota*float64(searched), random)
			b.leaveUnfinished(some, unfinished)
		}
		b.work = s.work() - before
		l.batches[from/lanes] = b
	})
	return l.batches[:(len(sources)+lanes-1)/lanes], err
}

// fromLowerEnd lists a demand between two sources only from the lower one.
func (l *Lister) fromLowerEnd(targets []target, sources []int32) []target {
	kept := targets[:0]
	for _, t := range targets {
		if t.vertex < sources[len(sources)-1] && l.isSource[t.vertex] {
			if t.vertex < sources[0] {
				continue
			}
			lower, _ := slices.BinarySearch(sources, t.vertex)
			t.lanes &= 1<<lower - 1
		}
		if t.lanes != 0 {
			kept = append(kept, t)
		}
	}
	return kept
}
