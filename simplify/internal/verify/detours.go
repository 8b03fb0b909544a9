package verify

import (
	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/dijkstra"
)

// detours searches the claimed links for paths that replace the missing ones.
type detours struct {
	claimed     *csr.Graph
	stretch     float64
	there, back *dijkstra.Search
}

func newDetours(claimed *csr.Graph, stretch float64) *detours {
	return &detours{claimed, stretch, dijkstra.New(claimed.Len()), dijkstra.New(claimed.Len())}
}

// check returns a fault if one of the missing links of x has no detour within
// the stretch. It searches from both ends, and all the links share the search from x.
func (d *detours) check(x int32, missing []arc) *Fault {
	d.there.Start(x)
	for _, link := range missing {
		fits := func(length int64) bool {
			return length <= link.weight || length < dijkstra.Far && float64(length)/float64(link.weight) <= d.stretch
		}
		best := d.there.Distance[link.to]
		for d.back.Start(link.to); !fits(best); {
			if !fits(d.there.Radius() + d.back.Radius()) {
				return &Fault{Kind: Overstretched, To: link.to, Distance: link.weight}
			}
			side, other, arcs := d.back, d.there, &d.claimed.Backward
			if len(d.there.Reached) < len(missing)*len(d.back.Reached) {
				side, other, arcs = other, side, &d.claimed.Forward
			}
			if v, fresh := side.Pop(); fresh {
				targets, weights := arcs.Arcs(v)
				best = min(best, side.Scan(v, targets, weights, other))
			}
		}
	}
	return nil
}
