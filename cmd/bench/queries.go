package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

func measureQueries(b *bench) error {
	b.say("The mean time of a query on one core, against bidirectional breadth-first search, which also checks every answer. " +
		"Long routes are the farther half of 1,000 to 10,000 seeded random pairs, each asked once. " +
		"`Distance` gives the number, and should be 5 times faster on long road and mesh routes; `Route` also spells out the path, which the plain search does not. " +
		"Near pairs are the ends of random walks of ε steps. Set-up is `NewRouter`.")
	b.table("Graph", "Vertices", "ε", "Set-up", "Plain, long", "`Distance`", "Gain", "`Route`", "Gain", "Gain, near")
	for _, c := range []struct {
		input
		epsilon int
		spatial bool
	}{
		{shared("graphs/road-minnesota.txt"), 8, true},
		{shared("graphs/road-california.weighted.txt"), 16, true},
		{generated("road", 200_000, 2), 16, true},
		{shared("graphs/airfoil1.txt"), 8, true},
		{shared("graphs/4elt.txt"), 8, true},
		{generated("mesh", 100_000, 2), 8, true},
		{shared("graphs/power-grid.txt"), 5, false},
		{shared("paper/CA-GrQc.txt"), 3, false},
		{shared("paper/p2p-Gnutella08.txt"), 3, false},
	} {
		if !b.wants(c.name) {
			continue
		}
		if err := b.queryRow(c.input, c.epsilon, c.spatial); err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
	}
	b.say("Plain search wins wherever a gain is below 1. That is to be expected for near pairs, and in small worlds, " +
		"where two short searches meet at once and the gate graph is dense. It also wins for a handful of queries on any graph, " +
		"since it needs no gate graph.")
	return nil
}

func (b *bench) queryRow(in input, epsilon int, spatial bool) error {
	g, err := in.load(b)
	if err != nil {
		return err
	}
	r, _, err := b.simplified(g, options(epsilon))
	if err != nil {
		return err
	}
	start := time.Now()
	router, err := simplify.NewRouter(b.ctx, g, r)
	if err != nil {
		return err
	}
	setUp := time.Since(start)
	plain := bidirectionalBFS(g)
	route := func(from, to int32) (int64, bool) {
		found, ok := router.Route(from, to)
		return found.Distance, ok
	}
	longPairs, nearPairs := drawPairs(g, epsilon, plain)
	long, err := race(longPairs, plain, router.Distance, route)
	if err != nil {
		return err
	}
	near, err := race(nearPairs, plain, router.Distance)
	if err != nil {
		return err
	}
	gain := func(times []time.Duration, i int) string {
		ratio := float64(times[0]) / float64(times[i])
		if ratio < 1 {
			return fmt.Sprintf("%.2f×", ratio)
		}
		return fmt.Sprintf("%.1f×", ratio)
	}
	longGain := gain(long, 1)
	if spatial {
		longGain = b.target(longGain, long[0] >= 5*long[1])
	}
	b.row(in.name, words.Number(g.NumVertices()), words.Number(epsilon), seconds(setUp),
		seconds(long[0]), seconds(long[1]), longGain, seconds(long[2]), gain(long, 2), gain(near, 1))
	return nil
}

type distanceFunc func(from, to int32) (int64, bool)

type pair struct {
	from, to int32
	distance int64
}

func drawPairs(g *graph.Graph, steps int, distance distanceFunc) (long, near []pair) {
	count := min(10_000, 200_000_000/g.NumVertices())
	random, n := rand.New(rand.NewPCG(1, 2)), int32(g.NumVertices())
	for len(long) < count {
		from, to := random.Int32N(n), random.Int32N(n)
		d, ok := distance(from, to)
		if !ok || from == to {
			continue
		}
		long, to = append(long, pair{from, to, d}), from
		for range steps {
			to = g.Neighbors(to)[random.IntN(g.Degree(to))]
		}
		d, _ = distance(from, to)
		near = append(near, pair{from, to, d})
	}
	slices.SortStableFunc(long, func(a, b pair) int { return int(b.distance - a.distance) })
	return long[:count/2], near
}

// race returns each method's mean time on the pairs, and fails on a wrong answer.
func race(pairs []pair, methods ...distanceFunc) (means []time.Duration, err error) {
	for _, method := range methods {
		start := time.Now()
		for _, p := range pairs {
			if d, ok := method(p.from, p.to); !ok || d != p.distance {
				return nil, fmt.Errorf("the distance from vertex %d to %d is %d, not %d", p.from, p.to, p.distance, d)
			}
		}
		means = append(means, time.Since(start)/time.Duration(len(pairs)))
	}
	return means, nil
}

// bidirectionalBFS expands the smaller frontier one level at a time, and stops when
// the two meet. Visits are stamped per query, so nothing needs clearing.
func bidirectionalBFS(g *graph.Graph) distanceFunc {
	stamps := make([]uint32, g.NumVertices())
	var frontiers [2][]int32
	var next []int32
	var base uint32
	return func(from, to int32) (int64, bool) {
		if from == to {
			return 0, true
		}
		base += 2
		stamps[from], stamps[to] = base, base+1
		frontiers[0], frontiers[1] = append(frontiers[0][:0], from), append(frontiers[1][:0], to)
		for distance := int64(1); len(frontiers[0]) > 0 && len(frontiers[1]) > 0; distance++ {
			var side uint32
			if len(frontiers[1]) < len(frontiers[0]) {
				side = 1
			}
			next = next[:0]
			for _, v := range frontiers[side] {
				for _, w := range g.Neighbors(v) {
					if stamps[w] < base {
						stamps[w], next = base+side, append(next, w)
					} else if stamps[w] != base+side {
						return distance, true
					}
				}
			}
			frontiers[side], next = next, frontiers[side]
		}
		return math.MaxInt64, false
	}
}
