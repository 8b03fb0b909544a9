package rank

import (
	"cmp"
	"context"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/ball"
	"github.com/gatemap/gatemap/simplify/internal/dijkstra"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

const (
	// MostLinks is the most links that a ranked level has per gate.
	MostLinks = 3
	// A border gets a link if it is among the bestBorders of both its gates.
	bestBorders = 3
	// oneWayWork is the arcs that may be scanned in all, and oneWayLeast for each
	// border, to learn whether a path crosses from one strong component to another.
	oneWayWork, oneWayLeast = 5e7, 200
)

// Links returns the links of a ranked level, ordered by their ends. It costs a sort
// of the edges between territories, and a search from both ends of each link.
//
// In a directed graph a border gets a link each way that a path leads.
func (r *Routes) Links(ctx context.Context, g *graph.Graph, gates, territory []int32, workers int) ([]gategraph.Link, error) {
	borders := r.borders(g, gates, territory)
	p := &picker{g: g, gates: gates, joined: gategraph.NewForest(len(gates)), search: ball.NewBidirectional(g)}
	if g.Directed() {
		p.strong, _ = g.StrongComponents()
		p.patience = max(oneWayLeast, oneWayWork/(2*len(borders)+1))
	}
	links := p.pick(ctx, borders)
	slices.SortFunc(links, gategraph.ByEnds)

	searches := make([]*ball.Bidirectional, workers)
	searches[0] = p.search
	err := parallel.For(ctx, workers, len(links), 8, func(worker, from, to int) {
		if searches[worker] == nil {
			searches[worker] = ball.NewBidirectional(g)
		}
		for i := from; i < to; i++ {
			links[i].Weight, _ = searches[worker].Distance(links[i].From, links[i].To)
		}
	})
	return links, cmp.Or(err, ctx.Err())
}

// A picker turns borders into links, still without weights.
type picker struct {
	g      *graph.Graph
	gates  []int32
	joined gategraph.Forest
	links  []gategraph.Link

	// In a directed graph:
	strong   []int32 // each vertex's strong component
	search   *ball.Bidirectional
	patience int // the arcs to scan for a path between two of those
}

// pick takes a spanning forest, then the borders that both their gates rank high.
// If they are as few as on a map in the plane, it takes all that there is room for.
// The best borders come first.
func (p *picker) pick(ctx context.Context, borders []border) []gategraph.Link {
	apart := func(b *border) bool { return p.joined.Root(b.from) != p.joined.Root(b.to) }
	hasRoom := func() bool { return len(p.links)+2 <= MostLinks*len(p.gates) }
	for _, wanted := range []func(*border) bool{
		func(b *border) bool { return apart(b) && p.twoWay(b) },
		apart,
		func(b *border) bool { return hasRoom() && b.rank < bestBorders },
		func(b *border) bool { return hasRoom() && len(borders) <= MostLinks*len(p.gates) },
	} {
		for i := range borders {
			if b := &borders[i]; !b.tried && wanted(b) && ctx.Err() == nil {
				p.take(b)
			}
		}
	}
	return p.links
}

func (p *picker) twoWay(b *border) bool {
	return p.strong == nil || p.strong[p.gates[b.from]] == p.strong[p.gates[b.to]]
}

func (p *picker) take(b *border) {
	b.tried = true
	there, back := gategraph.Link{From: p.gates[b.from], To: p.gates[b.to]}, gategraph.Link{From: p.gates[b.to], To: p.gates[b.from]}
	switch {
	case !p.g.Directed():
		p.links = append(p.links, there)
	case p.twoWay(b):
		p.links = append(p.links, there, back)
	case p.leads(there):
		p.links = append(p.links, there)
	case p.leads(back):
		p.links = append(p.links, back)
	default:
		return
	}
	p.joined.Join(b.from, b.to)
}

func (p *picker) leads(l gategraph.Link) bool {
	distance, done := p.search.Try(l.From, l.To, p.patience)
	return done && distance < dijkstra.Far
}
