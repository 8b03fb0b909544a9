package route

import (
	"cmp"
	"context"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/dijkstra"
)

// labels gives each gate its distance to a few hubs, such that any two connected
// gates share a hub that is on a shortest way between them. It is the pruned
// labelling of Akiba, Iwata and Yoshida (2013).
type labels struct {
	hubs  [][]hub
	climb [][]climb // beside hubs, and read only to spell a route out
}

type hub struct {
	distance int64
	place    int32
}

// A climb is the first step toward a hub: to the gate at place, where
// the hub is at the given index. At the hub itself, place is -1.
type climb struct{ place, index int32 }

// labelBudget is about a tenth of a second. A network that needs more is so
// large that landmarks do well enough, or a small world, where nothing does.
const labelBudget = 1 << 24

// buildLabels returns nil if the labels would cost more than budget steps.
func buildLabels(ctx context.Context, network *csr.Adjacency, budget int) (*labels, error) {
	const typicalSteps = 2048 // per gate, on all but the thinnest networks
	n := network.Len()
	if n > budget/typicalSteps {
		return nil, nil
	}
	b := &labeller{
		labels: labels{make([][]hub, n), make([][]climb, n)}, network: network,
		search: dijkstra.New(n), done: make([]bool, n), nodes: make([]node, n), fromRoot: slices.Repeat([]int64{far}, n),
	}
	byDegree := make([]int32, n)
	for x := range byDegree {
		byDegree[x] = int32(x)
	}
	slices.SortStableFunc(byDegree, func(x, y int32) int { return cmp.Compare(network.Degree(y), network.Degree(x)) })
	for _, root := range byDegree {
		for ; !b.done[root]; root = b.nextRoot() {
			if b.work > budget || ctx.Err() != nil {
				return nil, ctx.Err()
			}
			b.spread(root)
		}
	}
	return &b.labels, nil
}

type labeller struct {
	labels
	network  *csr.Adjacency
	work     int
	done     []bool  // gates that have been a root
	fromRoot []int64 // the root's distance to each of its hubs
	nodes    []node
	tree     []int32 // the gates that took the root as a hub, nearest first
	search   *dijkstra.Search
}

type node struct {
	climb       climb
	size, heavy int32 // of its subtree; its largest child, or -1
}

// spread makes root a hub of every gate whose distance to it no earlier hub gives.
func (b *labeller) spread(root int32) {
	for _, h := range b.hubs[root] {
		b.fromRoot[h.place] = h.distance
	}
	b.done[root], b.nodes[root] = true, node{climb: climb{place: -1}}
	b.tree = b.tree[:0]
	for b.search.Start(root); b.search.Radius() < far; {
		x, fresh := b.search.Pop()
		distance := b.search.Distance[x]
		if !fresh || x != root && b.covered(x, distance) {
			continue
		}
		index := int32(len(b.hubs[x]))
		b.hubs[x], b.climb[x] = append(b.hubs[x], hub{distance, root}), append(b.climb[x], b.nodes[x].climb)
		b.tree = append(b.tree, x)
		targets, weights := b.network.Arcs(x)
		b.work += len(targets)
		for i, y := range targets {
			if !b.done[y] && b.search.Offer(y, distance+weights[i]) {
				b.nodes[y].climb = climb{x, index}
			}
		}
	}
	for _, h := range b.hubs[root] {
		b.fromRoot[h.place] = far
	}
}

func (b *labeller) covered(x int32, distance int64) bool {
	b.work += len(b.hubs[x])
	for _, h := range b.hubs[x] {
		if b.fromRoot[h.place]+h.distance <= distance {
			return true
		}
	}
	return false
}

// nextRoot follows the heaviest branch of the last tree, and picks the gate on
// it where the most paths part, weighted by its degree. Such gates separate the
// network, which keeps labels short. A tree of one gives back its root.
func (b *labeller) nextRoot() int32 {
	for _, x := range b.tree {
		b.nodes[x].size, b.nodes[x].heavy = 1, -1
	}
	for _, x := range slices.Backward(b.tree[1:]) {
		parent := &b.nodes[b.nodes[x].climb.place]
		parent.size += b.nodes[x].size
		if parent.heavy < 0 || b.nodes[x].size > b.nodes[parent.heavy].size {
			parent.heavy = x
		}
	}
	best, most := b.tree[0], 0
	for x := b.nodes[best].heavy; x >= 0; x = b.nodes[x].heavy {
		parting := b.nodes[x].size
		if heavy := b.nodes[x].heavy; heavy >= 0 {
			parting -= b.nodes[heavy].size
		}
		if score := int(parting) * b.network.Degree(x); score > most {
			best, most = x, score
		}
	}
	return best
}

// A labelCrossing is a [crossing] by labels.
type labelCrossing struct {
	*labels
	toHub []int64 // from the start; far between queries
	// The last shortest way.
	entries []access
	exit    access
	hub     int32
	toTop   int64
}

func (l *labels) newCrossing() crossing {
	return &labelCrossing{labels: l, toHub: slices.Repeat([]int64{far}, len(l.hubs))}
}

func (c *labelCrossing) shortest(entries, exits []access) int64 {
	toHub, best := c.toHub, int64(far)
	for _, entry := range entries {
		for _, h := range c.hubs[entry.place] {
			toHub[h.place] = min(toHub[h.place], entry.distance+h.distance)
		}
	}
	for _, exit := range exits {
		for _, h := range c.hubs[exit.place] {
			if through := toHub[h.place] + h.distance + exit.distance; through < best {
				best, c.exit, c.hub, c.toTop = through, exit, h.place, toHub[h.place]
			}
		}
	}
	for _, entry := range entries {
		for _, h := range c.hubs[entry.place] {
			toHub[h.place] = far
		}
	}
	c.entries = entries
	return best
}

func (c *labelCrossing) way() (w way) {
	for _, w.entry = range c.entries {
		if i := slices.Index(c.hubs[w.entry.place], hub{c.toTop - w.entry.distance, c.hub}); i >= 0 {
			for step := c.climb[w.entry.place][i]; step.place >= 0; step = c.climb[step.place][step.index] {
				w.hops = append(w.hops, step.place)
			}
			break
		}
	}
	w.exit = c.exit
	top, x := len(w.hops), c.exit.place
	i := slices.IndexFunc(c.hubs[x], func(h hub) bool { return h.place == c.hub })
	for step := c.climb[x][i]; step.place >= 0; x, step = step.place, c.climb[step.place][step.index] {
		w.hops = append(w.hops, x)
	}
	slices.Reverse(w.hops[top:])
	return w
}
