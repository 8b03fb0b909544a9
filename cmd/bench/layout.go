package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/layout"
)

const stressSources = 200

func measureLayout(b *bench) error {
	rows, err := b.tsv("layout-targets.tsv")
	if err != nil {
		return err
	}
	b.say("`--layout distances` beside Graphviz `sfdp -Goverlap=true` in the same run. sfdp uses one core, and gatemap all of them. "+
		"[Stress](layout.md#distances) is taken from %d seeded sources. "+
		"Targets: at most 0.90 of sfdp's stress in 0.50 of its time, 1.10 of the recorded stress of descent over all pairs, and a first frame by 0.10 of the time.", stressSources)
	b.table("Graph", "Vertices", "Stress", "÷ sfdp", "÷ all pairs", "Time", "÷ sfdp", "First frame")
	for _, row := range rows {
		if b.wants(row["file"]) {
			if err := b.sfdpRow(shared(row["file"]), number(row["all_pairs_sgd"])); err != nil {
				return fmt.Errorf("%s: %w", row["file"], err)
			}
		}
	}
	return b.layoutGrowth()
}

func (b *bench) sfdpRow(in input, allPairsStress float64) error {
	g, err := in.load(b)
	if err != nil {
		return err
	}
	ours, err := b.layOut(g, layout.Distances)
	if err != nil {
		return err
	}
	theirs, err := b.sfdp(g)
	if err != nil {
		return err
	}
	stress, allPairs := layout.Stress(g, ours.positions, stressSources), ""
	if allPairsStress > 0 {
		allPairs = b.ratio(stress/allPairsStress, 1.1)
	}
	b.row(in.name, words.Number(g.NumVertices()), fmt.Sprintf("%.4f", stress), b.ratio(stress/layout.Stress(g, theirs.positions, stressSources), 0.9),
		allPairs, seconds(ours.Wall), b.ratio(ours.Wall.Seconds()/theirs.Wall.Seconds(), 0.5), b.ratio(ours.firstFrame, 0.1))
	return nil
}

type layoutRun struct {
	cost
	positions  layout.Positions
	firstFrame float64 // as a share of the whole time
}

func (b *bench) layOut(g *graph.Graph, method func(context.Context, *graph.Graph, layout.Options) (layout.Positions, error)) (run layoutRun, err error) {
	var first time.Duration
	run.cost, err = timed(func() error {
		start := time.Now()
		run.positions, err = method(b.ctx, g, layout.Options{Frame: func(layout.Positions) { first = cmp.Or(first, time.Since(start)) }})
		return err
	})
	run.firstFrame = first.Seconds() / run.Wall.Seconds()
	return run, err
}

func (b *bench) sfdp(g *graph.Graph) (run layoutRun, err error) {
	dot := []byte("graph { node [shape=point];\n")
	for v := range g.NumVertices() {
		dot = fmt.Appendln(dot, v)
	}
	dot = append(dot, bytes.ReplaceAll(edgeList(g), []byte(" "), []byte(" -- "))...)
	file := filepath.Join(b.scratch, "graph.dot")
	if err := os.WriteFile(file, append(dot, '}'), 0o600); err != nil {
		return run, err
	}
	if run.cost, err = b.command("sfdp", "-Tplain", "-Goverlap=true", "-O", file); err != nil {
		return run, err
	}
	plain, err := os.ReadFile(file + ".plain")
	for line := range strings.Lines(string(plain)) {
		var v int
		var x, y float32
		if _, err := fmt.Sscanf(line, "node %d %g %g", &v, &x, &y); err == nil && 2*v == len(run.positions) {
			run.positions = append(run.positions, x, y)
		}
	}
	if err == nil && len(run.positions) != 2*g.NumVertices() {
		err = fmt.Errorf("sfdp placed %d of %d vertices", len(run.positions)/2, g.NumVertices())
	}
	return run, err
}

func (b *bench) layoutGrowth() error {
	b.say("Growth on generated graphs. Memory is all that the layout allocates, so it bounds the peak. " +
		"The time per vertex should be at most twice that at 10,000 vertices.")
	b.table("Graph", "Vertices", "Time", "Per vertex", "Memory", "First frame")
	for _, kind := range []struct{ name, recipe, lengths string }{
		{"road", "road", ""}, {"road with lengths", "road", graph.StraightLine}, {"scale-free", "scale-free", ""},
	} {
		var base time.Duration
		for n := 10_000; n <= 1_000_000 && b.wants("generated "+kind.name); n *= 10 {
			g, err := graph.Generate(graph.Recipe{Kind: kind.recipe, Vertices: n, Seed: 1})
			if err != nil {
				return err
			}
			if g, err = g.WithLengths(kind.lengths); err != nil {
				return err
			}
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			run, err := b.layOut(g, layout.Distances)
			if err != nil {
				return err
			}
			runtime.ReadMemStats(&after)
			each := run.Wall / time.Duration(n)
			base = cmp.Or(base, each)
			b.rowIf(n > 10_000, kind.name, words.Number(n), seconds(run.Wall), b.target(seconds(each), each <= 2*base),
				words.Bytes(int64(after.TotalAlloc-before.TotalAlloc)), b.ratio(run.firstFrame, 0.1))
		}
	}
	return nil
}
