package layout

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

// landmarks are a sample of a component's vertices, with their distances to all
// of it. They fix the overall shape.
type landmarks struct {
	vertices []int32
	// table holds the distances to each landmark, grouped by runs of vertices so that
	// descent reads memory in order. A pair to ignore, such as a landmark and itself, is
	// unreached.
	table [][runSize]float32
	size  int // of the component
	// stiffness is the median over vertices of the sum of 1/distance² to the landmarks.
	// At a step size of 1/stiffness, one pass takes a vertex most of the way to its
	// optimum.
	stiffness float32
}

// runSize is how many vertices share a cache line of distances.
const runSize = 16

// runAt returns the distances of the run that holds v, by landmark.
func (l *landmarks) runAt(v int) [][runSize]float32 {
	return l.table[v/runSize*len(l.vertices):][:len(l.vertices)]
}

// ranking returns the vertices in random order. The first count are a stratified
// sample: one from each equal slice of the breadth-first order.
func (c *component) ranking(count int, r *rand.Rand) []int32 {
	n := len(c.at)
	order := make([]int32, n)
	for v := range order {
		order[v] = int32(v)
	}
	for i := range count {
		from, to := i*n/count, (i+1)*n/count
		j := from + r.IntN(to-from)
		order[i], order[j] = order[j], order[i]
	}
	shuffle(order[:count], r)
	shuffle(order[count:], r)
	return order
}

func shuffle[T any](items []T, r *rand.Rand) {
	for i := len(items) - 1; i > 0; i-- {
		j := r.IntN(i + 1)
		items[i], items[j] = items[j], items[i]
	}
}

// measureFrom searches from each of the vertices, in parallel.
func (c *component) measureFrom(ctx context.Context, vertices []int32) (*landmarks, error) {
	n := len(c.at)
	runs := (n + runSize - 1) / runSize
	l := &landmarks{vertices: vertices, table: make([][runSize]float32, runs*len(vertices)), size: n}
	searches := slices.Repeat([]prunedSearch{{component: c}}, workersFor(n))
	rows := make([][]float32, len(searches))
	err := parallel.For(ctx, len(searches), len(vertices), 1, func(worker, i, _ int) {
		if rows[worker] == nil {
			rows[worker] = slices.Repeat([]float32{unreached}, runs*runSize)
		}
		row := rows[worker]
		searches[worker].run(vertices[i], row)
		row[vertices[i]] = unreached
		for v := 0; v < n; v += runSize {
			copy(l.runAt(v)[i][:], row[v:])
		}
		for v := range row {
			row[v] = unreached
		}
	})
	if err != nil {
		return nil, err
	}
	l.stiffness = l.medianStiffness()
	return l, nil
}

// sample yields up to about the given number of vertices, evenly spaced, each
// with its distance to every landmark.
func (l *landmarks) sample(count int) iter.Seq2[int, []float32] {
	return func(yield func(int, []float32) bool) {
		distances := make([]float32, len(l.vertices))
		for v := 0; v < l.size; v += 1 + l.size/count {
			if !yield(v, l.from(v, distances)) {
				return
			}
		}
	}
}

// from fills distances with those from v to each landmark.
func (l *landmarks) from(v int, distances []float32) []float32 {
	run := l.runAt(v)
	for i := range distances {
		distances[i] = run[i][v%runSize]
	}
	return distances
}

func (l *landmarks) medianStiffness() float32 {
	var sums []float32
	for _, distances := range l.sample(32) {
		var sum float32
		for _, d := range distances {
			sum += 1 / max(1, d*d) // a few tiny distances must not freeze the rest
		}
		sums = append(sums, sum)
	}
	slices.Sort(sums)
	return sums[len(sums)/2]
}

// fit compares a drawing with the landmarks' distances.
func (l *landmarks) fit(at []point) *stressSums {
	var sums stressSums
	places := l.placesIn(at)
	for v, distances := range l.sample(2000) {
		for i, d := range distances {
			if d < unreached {
				sums.add(float64(at[v].minus(places[i]).norm() / d))
			}
		}
	}
	return &sums
}

// placesIn picks the landmarks' places out of all the vertices'.
func (l *landmarks) placesIn(at []point) []point {
	places := make([]point, len(l.vertices))
	for i, v := range l.vertices {
		places[i] = at[v]
	}
	return places
}

type pair struct {
	a, b     uint16
	distance float32
}

// arrange lays out the landmarks alone, over all their pairs. Descent can end in a
// twisted local minimum, so it keeps the best of several tries.
func (l *landmarks) arrange(tries int, r *rand.Rand) []point {
	pairs := make([]pair, 0, len(l.vertices)*len(l.vertices)/2)
	shortest, longest := float32(unreached), float32(0)
	distances := make([]float32, len(l.vertices))
	for a, v := range l.vertices {
		for b, d := range l.from(int(v), distances[:a]) {
			pairs = append(pairs, pair{uint16(a), uint16(b), d})
			shortest, longest = min(shortest, d), max(longest, d)
		}
	}
	// The step size anneals from a full correction of the farthest pair to a small
	// one of the closest. The passes grow with the logarithm of that range.
	first, last := longest*longest, max(shortest*shortest, longest*longest/1e10)/20
	passes := max(20, int(1.6*math.Log(float64(first/last))))
	var best []point
	var least float64
	for range tries {
		shuffle(pairs, r)
		at := make([]point, len(l.vertices))
		for i := range at {
			at[i] = point{r.Float32(), r.Float32()}.times(longest)
		}
		for pass := range passes {
			rate := cooling(first, last, pass, passes)
			start := r.IntN(len(pairs))
			descend(at, pairs[start:], rate)
			descend(at, pairs[:start], rate)
		}
		if stress := pairStress(at, pairs); best == nil || stress < least {
			best, least = at, stress
		}
	}
	return best
}

// cooling falls geometrically from first to last over the passes.
func cooling(first, last float32, pass, passes int) float32 {
	return first * float32(math.Pow(float64(last/first), float64(pass)/float64(max(1, passes-1))))
}

// correction returns the multiple of gap by which to move a vertex toward the given
// distance from its anchor: rate/distance² of the error, and at most all of it.
func correction(gap point, distance, rate float32) float32 {
	drawn := gap.norm() + 1e-9
	square := distance * distance
	if square < rate {
		square = rate
	}
	return rate * (distance - drawn) / (square * drawn)
}

func descend(at []point, pairs []pair, rate float32) {
	for _, p := range pairs {
		a, b := &at[p.a], &at[p.b]
		gap := a.minus(*b)
		move := gap.times(correction(gap, p.distance, rate) / 2)
		*a, *b = a.plus(move), b.minus(move)
	}
}

func pairStress(at []point, pairs []pair) (total float64) {
	for _, p := range pairs {
		miss := at[p.a].minus(at[p.b]).norm()/p.distance - 1
		total += float64(miss * miss)
	}
	return total
}
