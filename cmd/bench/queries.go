package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

func measureQueries(b *bench) error {
	b.say("The mean CPU time of `Distance` at the default options, and its gain over a plain bidirectional search, which also checks every answer. " +
		"Pairs are seeded; near pairs are the ends of random walks of 1 to 2ε steps. Set-up is `NewRouter`. " +
		"`Route` always goes through the gates, and also lists the path. " +
		"Targets: never more than 1.5 times slower (a gain of 0.67), and a gain of 100 on random pairs of New York's roads.")
	b.table("Graph", "Vertices", "Set-up", "Random pair", "Gain", "Near pair", "Gain", "`Route`, random pair")
	targets, err := b.tsv("map-targets.tsv")
	if err != nil {
		return err
	}
	var inputs []input
	for _, target := range targets {
		inputs = append(inputs, shared(target["file"]))
	}
	byLength := shared("graphs/road-california.weighted.txt")
	byLength.name, byLength.length = "road-california by length", "3"
	for _, in := range append(inputs, byLength, shared("graphs/road-minnesota.txt"), shared("graphs/4elt.txt")) {
		if !b.wants(in.name) {
			continue
		}
		if err := b.queryRow(in); err != nil {
			return fmt.Errorf("%s: %w", in.name, err)
		}
	}
	return nil
}

func (b *bench) queryRow(in input) error {
	g, err := in.load(b)
	if err != nil {
		return err
	}
	r, err := simplify.Simplify(b.ctx, g, simplify.DefaultOptions())
	if err != nil {
		return err
	}
	var router *simplify.Router
	setUp, err := timed(func() (err error) {
		router, err = simplify.NewRouter(b.ctx, g, r)
		return err
	})
	if err != nil {
		return err
	}
	plain := bidirectionalBFS(g)
	if g.HasLengths() {
		plain = bidirectionalDijkstra(g)
	}
	randomPairs, nearPairs := drawPairs(g, r.Epsilon, plain)
	random, err := race(randomPairs, plain, router.Distance)
	if err != nil {
		return err
	}
	near, err := race(nearPairs, plain, router.Distance)
	if err != nil {
		return err
	}
	route, err := race(randomPairs[:200], func(from, to int32) (int64, bool) {
		found, ok := router.Route(from, to)
		return found.Distance, ok
	})
	if err != nil {
		return err
	}
	gain := func(times []time.Duration, least float64) string {
		ratio := float64(times[0]) / float64(times[1])
		return b.target(fmt.Sprintf("%.3g×", ratio), ratio >= least)
	}
	least := 1 / 1.5
	if in.name == "NY" {
		least = 100
	}
	b.row(in.name, words.Number(g.NumVertices()), seconds(setUp.CPU),
		seconds(random[1]), gain(random, least), seconds(near[1]), gain(near, 1/1.5), seconds(route[0]))
	return nil
}

type distanceFunc func(from, to int32) (int64, bool)

type pair struct {
	from, to int32
	distance int64
}

// drawPairs returns connected pairs with their distances.
func drawPairs(g *graph.Graph, epsilon int, distance distanceFunc) (uniform, near []pair) {
	random, n := rand.New(rand.NewPCG(1, 2)), int32(g.NumVertices())
	for len(uniform) < min(10_000, 100_000_000/int(n)) {
		from, to := random.Int32N(n), random.Int32N(n)
		if d, ok := distance(from, to); ok {
			uniform = append(uniform, pair{from, to, d})
		}
	}
	for len(near) < 20_000 {
		from := random.Int32N(n)
		if g.Degree(from) == 0 {
			continue
		}
		to := from
		for range 1 + random.IntN(2*epsilon) {
			to = g.Neighbors(to)[random.IntN(g.Degree(to))]
		}
		d, _ := distance(from, to)
		near = append(near, pair{from, to, d})
	}
	return uniform, near
}

// race returns each method's mean time on the pairs, as the median of three
// turns, and fails on a wrong answer. The methods alternate, so that none finds
// its data left in the cache.
func race(pairs []pair, methods ...distanceFunc) (means []time.Duration, err error) {
	turns := make([][]time.Duration, len(methods))
	for range 3 {
		for i, method := range methods {
			start := cpuTime()
			for _, p := range pairs {
				if d, ok := method(p.from, p.to); !ok || d != p.distance {
					return nil, fmt.Errorf("the distance from vertex %d to %d is %d, not %d", p.from, p.to, p.distance, d)
				}
			}
			turns[i] = append(turns[i], (cpuTime()-start)/time.Duration(len(pairs)))
		}
	}
	for _, times := range turns {
		means = append(means, slices.Sorted(slices.Values(times))[1])
	}
	return means, nil
}
