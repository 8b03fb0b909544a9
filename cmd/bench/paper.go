package main

import (
	"fmt"
	"time"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify"
)

func init() {
	register(section{name: "paper", title: "Beside the paper", order: 20, run: measurePaper})
	register(section{name: "synthetic", title: "The paper's synthetic families", order: 30, run: measureSynthetic})
}

func measurePaper(b *bench) error {
	b.say("Gates on the seven graphs of _Distance Preserving Graph Simplification_, with its figures in brackets. Every result is verified. " +
		"`cover` should find no more gates than the paper's set cover. `sample` is the paper's own sampling method, " +
		"so it differs only by how ties are broken and has no target. `skip` should find no more than `sample`. Times are the library's.")
	b.table("Graph", "ε", "`cover`", "`sample`", "Time", "`skip`", "Time")
	return b.eachTarget(func(in input, epsilon int, target map[string]string) error {
		if target["paper_sc"] == "" {
			return nil
		}
		cover, err := b.simplifyCommand(in, epsilon)
		if err != nil {
			return err
		}
		g, err := in.load(b)
		if err != nil {
			return err
		}
		o := options(epsilon)
		o.Method = simplify.Sample
		sample, sampleTime, err := b.simplified(g, o)
		if err != nil {
			return err
		}
		o.Method = simplify.Skip
		skip, skipTime, err := b.simplified(g, o)
		if err != nil {
			return err
		}
		b.row(in.name, words.Number(epsilon), b.atMost(cover.gates, target["paper_sc"]), beside(len(sample.Gates), number(target["paper_fs"])), seconds(sampleTime),
			b.target(words.Number(len(skip.Gates)), len(skip.Gates) <= len(sample.Gates)), seconds(skipTime))
		return nil
	})
}

// families holds the paper's gate counts for ε = 3 to 7.
var families = []struct {
	kind          string
	density       int
	cover, sample [5]int
}{
	{"scale-free", 2, [5]int{5499, 4273, 3523, 3015, 2547}, [5]int{5781, 4648, 4057, 3754, 3495}},
	{"scale-free", 3, [5]int{6203, 5208, 4437, 3457, 1264}, [5]int{6627, 5673, 5239, 4920, 4655}},
	{"scale-free", 4, [5]int{6661, 5797, 4763, 1593, 800}, [5]int{7190, 6406, 5992, 5737, 5211}},
	{"scale-free", 5, [5]int{7012, 6229, 4220, 802, 0}, [5]int{7647, 6968, 6641, 6315, 5876}},
	{"scale-free", 6, [5]int{7278, 6539, 2266, 789, 0}, [5]int{7912, 7315, 7035, 6686, 5969}},
	{"random", 2, [5]int{5442, 4400, 3793, 3430, 3053}, [5]int{6243, 5158, 4709, 4386, 4165}},
	{"random", 3, [5]int{6340, 5449, 4873, 4071, 1933}, [5]int{7131, 6351, 5925, 5688, 5489}},
	{"random", 4, [5]int{6910, 6134, 5378, 2122, 830}, [5]int{7727, 7108, 6801, 6608, 6348}},
	{"random", 5, [5]int{7294, 6572, 4654, 847, 9}, [5]int{8157, 7629, 7367, 7170, 6618}},
	{"random", 6, [5]int{7560, 6958, 2190, 802, 0}, [5]int{8452, 8005, 7797, 7607, 6533}},
}

func measureSynthetic(b *bench) error {
	b.say("Gates on graphs of 10,000 vertices from `gatemap generate`, seed 1, with every result verified. Density is edges a vertex. " +
		"The paper's figures are in brackets; it drew other graphs of the same families, so they are a guide and not a target. " +
		"The time is the library's for all five values of ε.")
	b.table("Family", "Density", "Method", "ε = 3", "ε = 4", "ε = 5", "ε = 6", "ε = 7", "Time")
	for _, f := range families {
		name := fmt.Sprint(f.kind, " ", f.density)
		if !b.wants(name) {
			continue
		}
		in := generated(f.kind, 10_000, f.density)
		for i, method := range []simplify.Method{simplify.Cover, simplify.Sample} {
			cells, err := b.familyCells(in, method, [][5]int{f.cover, f.sample}[i])
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			b.row(append([]string{f.kind, words.Number(f.density), "`" + string(method) + "`"}, cells...)...)
		}
	}
	return nil
}

func (b *bench) familyCells(in input, method simplify.Method, paper [5]int) (cells []string, err error) {
	g, err := in.load(b)
	if err != nil {
		return nil, err
	}
	var total time.Duration
	for i, theirs := range paper {
		o := options(3 + i)
		o.Method = method
		r, took, err := b.simplified(g, o)
		if err != nil {
			return nil, err
		}
		cells, total = append(cells, beside(len(r.Gates), theirs)), total+took
	}
	return append(cells, seconds(total)), nil
}
