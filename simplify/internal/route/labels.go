package route

import (
	"cmp"
	"context"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/dijkstra"
)

// labels gives each gate its distance to and from a few hubs, such that any two
// connected gates share a hub that is on a shortest path between them. It is the
// pruned labelling of Akiba, Iwata and Yoshida (2013).
type labels struct {
	// Each gate's hubs, by rising rank: those that it reaches, and those that
	// reach it. They are one slice if the network is undirected.
	out, in [][]hub
}

type hub struct {
	distance int64
	rank     int32
	next     int32 // the place of the gate one link nearer the hub, or -1 at the hub
}

// labelBudget is about a tenth of a second's work.
const labelBudget = 1 << 24

// buildLabels returns nil if the labels would cost more than budget steps.
func buildLabels(ctx context.Context, network *csr.Graph, budget int) (*labels, error) {
	const typicalSteps = 2048 // per gate, on all but the thinnest networks
	n := network.Len()
	if n > budget/typicalSteps {
		return nil, nil
	}
	l := &labels{out: make([][]hub, n)}
	if l.in = l.out; network.Directed {
		l.in = make([][]hub, n)
	}
	b := &labeller{
		network: network, search: dijkstra.New(n),
		done: make([]bool, n), nodes: make([]node, n), viaRank: slices.Repeat([]int64{far}, n),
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
			b.done[root] = true
			if network.Directed {
				b.spread(root, &network.Backward, l.in[root], l.out)
			}
			b.spread(root, &network.Forward, l.out[root], l.in)
			b.rank++
		}
	}
	return l, nil
}

type labeller struct {
	network *csr.Graph
	search  *dijkstra.Search
	work    int
	rank    int32   // of the root
	done    []bool  // gates that have been a root
	viaRank []int64 // the distance between the root and each of its hubs
	nodes   []node
	tree    []int32 // the gates that took the root as a hub, nearest first
}

type node struct {
	parent      int32
	size, heavy int32 // of its subtree; its largest child, or -1
}

// spread searches along arcs from root, whose hubs in that direction are own. It
// adds root to the hubs of every gate whose distance no earlier hub gives.
func (b *labeller) spread(root int32, arcs *csr.Adjacency, own []hub, hubs [][]hub) {
	for _, h := range own {
		b.viaRank[h.rank] = h.distance
	}
	b.nodes[root].parent, b.tree = -1, b.tree[:0]
	for b.search.Start(root); b.search.Radius() < far; {
		x, fresh := b.search.Pop()
		distance := b.search.Distance[x]
		if !fresh || x != root && b.covered(hubs[x], distance) {
			continue
		}
		hubs[x], b.tree = append(hubs[x], hub{distance, b.rank, b.nodes[x].parent}), append(b.tree, x)
		targets, weights := arcs.Arcs(x)
		b.work += len(targets)
		for i, y := range targets {
			if !b.done[y] && b.search.Offer(y, distance+weights[i]) {
				b.nodes[y].parent = x
			}
		}
	}
	for _, h := range own {
		b.viaRank[h.rank] = far
	}
}

func (b *labeller) covered(hubs []hub, distance int64) bool {
	b.work += len(hubs)
	viaRank := b.viaRank
	for _, h := range slices.Backward(hubs) { // the latest hubs are the nearest
		if viaRank[h.rank]+h.distance <= distance {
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
		parent := &b.nodes[b.nodes[x].parent]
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
	rank    int32 // of its hub
	toTop   int64

	steps int
}

func (l *labels) newCrossing() crossing {
	return &labelCrossing{labels: l, toHub: slices.Repeat([]int64{far}, len(l.out))}
}

func (c *labelCrossing) shortest(entries, exits []access) int64 {
	toHub, best := c.toHub, int64(far)
	for _, entry := range entries {
		for _, h := range c.out[entry.place] {
			toHub[h.rank] = min(toHub[h.rank], entry.distance+h.distance)
		}
	}
	for _, exit := range exits {
		c.steps += len(c.in[exit.place])
		for _, h := range c.in[exit.place] {
			if through := toHub[h.rank] + h.distance + exit.distance; through < best {
				best, c.exit, c.rank, c.toTop = through, exit, h.rank, toHub[h.rank]
			}
		}
	}
	for _, entry := range entries {
		for _, h := range c.out[entry.place] {
			toHub[h.rank] = far
		}
	}
	c.entries = entries
	return best
}

// work counts only the exits' hubs. The entries' are as many, and a hub costs
// less than half as much as an arc.
func (c *labelCrossing) work() int { return c.steps }

func (c *labelCrossing) way() (w way) {
	for _, w.entry = range c.entries {
		if h, ok := c.find(c.out[w.entry.place]); ok && w.entry.distance+h.distance == c.toTop {
			for ; h.next >= 0; h, _ = c.find(c.out[h.next]) {
				w.hops = append(w.hops, h.next)
			}
			break
		}
	}
	w.exit = c.exit
	top, x := len(w.hops), c.exit.place
	for h, _ := c.find(c.in[x]); h.next >= 0; h, _ = c.find(c.in[x]) {
		w.hops, x = append(w.hops, x), h.next
	}
	slices.Reverse(w.hops[top:])
	return w
}

// find returns the hub of the last shortest way, if it is among hubs.
func (c *labelCrossing) find(hubs []hub) (hub, bool) {
	if i, ok := slices.BinarySearchFunc(hubs, c.rank, func(h hub, rank int32) int { return int(h.rank - rank) }); ok {
		return hubs[i], true
	}
	return hub{}, false
}
