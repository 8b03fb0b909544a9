package atlas

import (
	"container/heap"
	"slices"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/simplify"
)

const (
	// finestStep is the length, in pixels, below which a piece of a route is drawn straight.
	finestStep = 7
	// traceTolerance is how far, in pixels, a drawn route may stray to save points.
	traceTolerance = 0.6
	// traceBudget bounds the vertices that one picture's searches settle. Past it, routes stay coarser.
	traceBudget = 1_500_000
)

// A tracer finds the routes that links stand for. An exact level holds the true distance
// between any two of its gates, so a link unpacks into a few links of the exact level
// below, and so on down to edges, as far as the zoom can show.
type tracer struct {
	*sheet
	known   map[[3]int32][]int32
	reached map[int32]stop
	queue   stopQueue
	settled int
}

// A stop is a vertex, with its distance along a route. In a search, it is the vertex before.
type stop struct {
	vertex   int32
	distance int64
}

func newTracer(s *sheet) *tracer {
	return &tracer{sheet: s, known: map[[3]int32][]int32{}, reached: map[int32]stop{}}
}

// bends returns the points between a link's ends.
func (t *tracer) bends(l *level, link simplify.Link) []picture.Point {
	points := t.trace([]picture.Point{t.at(link.From)}, l.number+1, link.From, link.To)
	points = picture.Simplified(points, traceTolerance/t.frame.Scale)
	return points[1 : len(points)-1]
}

// mayPass reports whether a route between two points may enter the picture. It seldom strays
// from their middle by more than they are apart.
func (t *tracer) mayPass(p, q picture.Point) bool {
	side := 2*p.Distance(q) + finestStep/t.frame.Scale
	_, near := t.p.Covers.Meet(picture.Box{X: float64(p[0]+q[0]) / 2, Y: float64(p[1]+q[1]) / 2, Width: side, Height: side})
	return near
}

// passing returns the links of a level whose routes cross the picture, although both ends lie outside it.
func (t *tracer) passing(l *level) (found []int32) {
	around := t.p.Covers
	around.Width, around.Height = around.Width+3*l.longest(), around.Height+3*l.longest()
	for v := range t.index.within(around, len(l.Gates)) {
		for _, i := range l.linksOf(v) {
			link := l.Links[i]
			p, q := t.at(link.From), t.at(link.To)
			if link.From != v || t.p.Covers.Holds(p) || t.p.Covers.Holds(q) || !t.mayPass(p, q) {
				continue
			}
			for _, next := range t.trace(nil, l.number+1, link.From, link.To) {
				if _, _, ok := t.p.Covers.Clip(p, next); ok && !p.IsBreak() && !next.IsBreak() {
					found = append(found, i)
					break
				}
				p = next
			}
		}
	}
	return found
}

// trace appends the route from u to v, but for u. Both are gates of the given level.
func (t *tracer) trace(points []picture.Point, below int, u, v int32) []picture.Point {
	levels := len(t.Levels.Levels)
	for below < levels && t.tiers[below].level.IsRanked() {
		below++
	}
	p, q := t.at(u), t.at(v)
	if below > levels {
		return append(append(points, t.Place.Shape(u, v)...), q)
	}
	if !t.mayPass(p, q) || p.Distance(q)*t.frame.Scale < finestStep || t.settled > traceBudget && !t.p.Whole {
		return append(points, q)
	}
	for _, next := range t.route(below, u, v)[1:] {
		points, u = t.trace(points, below+1, u, next), next
	}
	return points
}

// route returns a shortest path from u to v in a level, or in the original below the last.
func (t *tracer) route(below int, u, v int32) []int32 {
	if u > v && !t.p.Directed {
		// Both ways give one route, so that links that share a road are drawn on each other.
		path := slices.Clone(t.route(below, v, u))
		slices.Reverse(path)
		return path
	}
	key := [3]int32{int32(below), u, v}
	if t.known[key] == nil {
		t.known[key] = t.search(below, u, v)
	}
	return t.known[key]
}

// search is Dijkstra's algorithm. It keeps its state in a map, since it seldom goes far.
func (t *tracer) search(below int, from, to int32) []int32 {
	offsets, targets, lengths := t.Graph.Forward()
	clear(t.reached)
	t.reached[from], t.queue = stop{from, 0}, append(t.queue[:0], stop{from, 0})
	for len(t.queue) > 0 && t.queue[0].vertex != to {
		at := heap.Pop(&t.queue).(stop)
		if at.distance > t.reached[at.vertex].distance {
			continue
		}
		t.settled++
		relax := func(w int32, length int64) {
			if old, ok := t.reached[w]; !ok || at.distance+length < old.distance {
				t.reached[w] = stop{at.vertex, at.distance + length}
				heap.Push(&t.queue, stop{w, at.distance + length})
			}
		}
		if below == len(t.Levels.Levels) {
			for arc := offsets[at.vertex]; arc < offsets[at.vertex+1]; arc++ {
				if lengths == nil {
					relax(targets[arc], 1)
				} else {
					relax(targets[arc], lengths[arc])
				}
			}
			continue
		}
		l := t.tiers[below].level
		for _, i := range l.linksOf(at.vertex) {
			if link := l.Links[i]; link.From == at.vertex || !t.p.Directed {
				relax(otherEnd(link, at.vertex), link.Weight)
			}
		}
	}
	if _, ok := t.reached[to]; !ok {
		return []int32{from, to}
	}
	path := []int32{to}
	for v := to; v != from; path = append(path, v) {
		v = t.reached[v].vertex
	}
	slices.Reverse(path)
	return path
}

type stopQueue []stop

func (q stopQueue) Len() int           { return len(q) }
func (q stopQueue) Less(i, j int) bool { return q[i].distance < q[j].distance }
func (q stopQueue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *stopQueue) Push(s any)        { *q = append(*q, s.(stop)) }

func (q *stopQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
