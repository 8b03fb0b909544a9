package route

import (
	"cmp"
	"context"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/gategraph"
	"github.com/gatemap/gatemap/simplify/internal/heap"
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

// A climb is the first step toward a hub: over link to the gate at place, where
// the hub is at the given index. At the hub itself, place is -1.
type climb struct{ place, link, index int32 }

// labelBudget is about a tenth of a second. A network that needs more is so
// large that landmarks do well enough, or a small world, where nothing does.
const labelBudget = 1 << 24

// buildLabels returns nil if the labels would cost more than budget steps.
func buildLabels(ctx context.Context, network *gategraph.Network, budget int) (*labels, error) {
	const typicalSteps = 2048 // a gate, on all but the thinnest networks
	n := network.Len()
	if n > budget/typicalSteps {
		return nil, nil
	}
	b := &labeller{
		labels: labels{make([][]hub, n), make([][]climb, n)}, network: network,
		done: make([]bool, n), nodes: make([]node, n), fromRoot: slices.Repeat([]int64{far}, n),
	}
	byDegree := make([]int32, n)
	for x := range byDegree {
		byDegree[x], b.nodes[x].distance = int32(x), far
	}
	slices.SortStableFunc(byDegree, func(x, y int32) int { return cmp.Compare(len(network.Arcs(y)), len(network.Arcs(x))) })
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
	network  *gategraph.Network
	work     int
	done     []bool  // gates that have been a root
	fromRoot []int64 // the root's distance to each of its hubs
	nodes    []node
	reached  []int32
	tree     []int32 // the gates that took the root as a hub, nearest first
	queue    heap.Min[int32]
}

type node struct {
	distance    int64
	climb       climb
	size, heavy int32 // of its subtree; its largest child, or -1
}

// spread makes root a hub of every gate whose distance to it no earlier hub gives.
func (b *labeller) spread(root int32) {
	for _, x := range b.reached {
		b.nodes[x].distance = far
	}
	for _, h := range b.hubs[root] {
		b.fromRoot[h.place] = h.distance
	}
	b.done[root], b.nodes[root] = true, node{climb: climb{place: -1}}
	b.reached, b.tree = append(b.reached[:0], root), b.tree[:0]
	for b.queue.Push(0, root); b.queue.Len() > 0; {
		distance, x := b.queue.Pop()
		if distance > b.nodes[x].distance || x != root && b.covered(x, distance) {
			continue
		}
		index := int32(len(b.hubs[x]))
		b.hubs[x], b.climb[x] = append(b.hubs[x], hub{distance, root}), append(b.climb[x], b.nodes[x].climb)
		b.tree = append(b.tree, x)
		b.work += len(b.network.Arcs(x))
		for _, arc := range b.network.Arcs(x) {
			if to := &b.nodes[arc.To]; distance+arc.Weight < to.distance && !b.done[arc.To] {
				if to.distance == far {
					b.reached = append(b.reached, arc.To)
				}
				*to = node{distance: distance + arc.Weight, climb: climb{x, arc.Link, index}}
				b.queue.Push(to.distance, arc.To)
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
		if score := int(parting) * len(b.network.Arcs(x)); score > most {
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
				w.hops = append(w.hops, hop{step.place, step.link})
			}
			break
		}
	}
	w.exit = c.exit
	top, x := len(w.hops), c.exit.place
	i := slices.IndexFunc(c.hubs[x], func(h hub) bool { return h.place == c.hub })
	for step := c.climb[x][i]; step.place >= 0; x, step = step.place, c.climb[step.place][step.index] {
		w.hops = append(w.hops, hop{x, step.link})
	}
	slices.Reverse(w.hops[top:])
	return w
}
