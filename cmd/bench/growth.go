package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/gatemap/gatemap/internal/words"
)

func measureGrowth(b *bench) error {
	b.say("CPU time of the whole `gatemap simplify` command at the default options, on graphs whose pairs within ε hops grow much faster than their edges. " +
		"In a graph of hubs, each item is joined to 1 to 3 of them. Auto chooses ε = 3, but 2 for 1,500,000 items. Target: ten times the input costs at most 15 times as much.")
	b.table("Graph", "Vertices", "Gates", "Lower bound", "CPU time", "Growth", "Peak memory")
	hubs := func(count int) func(int) (string, error) {
		return func(items int) (string, error) {
			path := filepath.Join(b.scratch, "hubs.txt")
			return path, os.WriteFile(path, itemsOnHubs(items, count), 0o600)
		}
	}
	for _, family := range []struct {
		name  string
		sizes []int
		write func(vertices int) (path string, err error)
	}{
		{"20 hubs", []int{15_000, 150_000, 1_500_000}, hubs(20)},
		{"200 hubs", []int{15_000, 150_000}, hubs(200)},
		{"scale-free, density 4", []int{10_000, 100_000, 1_000_000}, func(n int) (string, error) { return generated("scale-free", n, 4).path(b) }},
	} {
		if !b.wants(family.name) {
			continue
		}
		var last cost
		for _, size := range family.sizes {
			path, err := family.write(size)
			if err != nil {
				return err
			}
			o, err := b.simplifyFile(path)
			if err != nil {
				return fmt.Errorf("%s: %w", family.name, err)
			}
			var growth string
			if last.CPU > 0 {
				growth = b.ratio(o.CPU.Seconds()/last.CPU.Seconds(), 15)
			}
			b.row(family.name, words.Number(size), words.Number(o.gates), words.Number(o.lowerBound), seconds(o.CPU), growth, words.Bytes(o.Peak))
			last = o.cost
		}
	}
	return nil
}

// itemsOnHubs returns an edge list that joins each item to 1 to 3 of the hubs.
func itemsOnHubs(items, hubs int) (text []byte) {
	random := rand.New(rand.NewPCG(1, 1))
	for item := range items {
		for range 1 + random.IntN(3) {
			text = fmt.Appendln(text, hubs+item, random.IntN(hubs))
		}
	}
	return text
}
