package main

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"path"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/layout"
)

func init() { register(section{name: "layout", title: "Layout", order: 110, run: measureLayout}) }

const (
	layoutSources = 200
	layoutSfdpCap = 30 * time.Second
)

func measureLayout(b *bench) error {
	if err := layoutAgainstSfdp(b); err != nil {
		return err
	}
	return layoutGrowth(b)
}

func layoutAgainstSfdp(b *bench) error {
	rows, err := b.tsv("layout-targets.tsv")
	if err != nil {
		return err
	}
	version, err := exec.CommandContext(b.ctx, "sfdp", "-V").CombinedOutput()
	if err != nil {
		return fmt.Errorf("this section needs Graphviz's sfdp: %w", err)
	}
	b.say("Stress is the mean squared relative error of drawn against true hop distance, at the best scale, from %d seeded sources. "+
		"The baseline is `sfdp -Tplain -Goverlap=true` with point-shaped nodes (%s), in the same run and on one core, which is all it uses. "+
		"It is stopped after %s; its time is then a bound, and its stress (†) a recorded one from other sources. "+
		"So is that of all-pairs descent, which takes 30 passes over every pair.",
		layoutSources, strings.TrimPrefix(strings.TrimSpace(string(version)), "sfdp - "), seconds(layoutSfdpCap))
	b.say("Targets: stress at most 1.10 of all-pairs descent and 0.90 of sfdp, in at most 0.50 of sfdp's time, with a first frame by 0.10 of the layout's.")
	b.table("Graph", "Vertices", "Stress", "÷ all pairs", "sfdp", "÷ sfdp", "Time", "sfdp", "÷ sfdp", "First frame")
	for _, row := range rows {
		if b.wants(row["file"]) {
			if err := layoutRow(b, row); err != nil {
				return fmt.Errorf("%s: %w", row["file"], err)
			}
		}
	}
	return nil
}

func layoutRow(b *bench, row map[string]string) error {
	g, err := b.read(b.data(row["file"]))
	if err != nil {
		return err
	}
	ours, err := layoutTimed(b.ctx, g)
	if err != nil {
		return err
	}
	theirs, err := layoutBySfdp(b.ctx, g)
	if err != nil {
		return err
	}
	ratio := func(x, most float64) string { return b.target(fmt.Sprintf("%.2f", x), x <= most) }
	stress, allPairs := layout.Stress(g, ours.positions, layoutSources), "–"
	if recorded, err := strconv.ParseFloat(row["all_pairs_sgd"], 64); err == nil {
		allPairs = ratio(stress/recorded, 1.1)
	}
	var baseline float64
	var mark, over, under string
	if theirs.positions != nil {
		baseline = layout.Stress(g, theirs.positions, layoutSources)
	} else {
		mark, over, under = "†", "> ", "< "
		if baseline, err = strconv.ParseFloat(row["sfdp"], 64); err != nil {
			return err
		}
	}
	b.row(strings.TrimSuffix(path.Base(row["file"]), ".txt"), words.Number(g.NumVertices()),
		fmt.Sprintf("%.4f", stress), allPairs, fmt.Sprintf("%.4f%s", baseline, mark), ratio(stress/baseline, 0.9),
		seconds(ours.time), over+seconds(theirs.time), under+ratio(ours.time.Seconds()/theirs.time.Seconds(), 0.5),
		ratio(ours.firstShare(), 0.1))
	return nil
}

type layoutRun struct {
	positions        layout.Positions
	time, firstFrame time.Duration
}

func (r layoutRun) firstShare() float64 { return r.firstFrame.Seconds() / r.time.Seconds() }

func layoutTimed(ctx context.Context, g *graph.Graph) (run layoutRun, err error) {
	runtime.GC()
	start := time.Now()
	run.positions, err = layout.Distances(ctx, g, layout.Options{Frame: func(layout.Positions) {
		if run.firstFrame == 0 {
			run.firstFrame = time.Since(start)
		}
	}})
	run.time = time.Since(start)
	return run, err
}

// layoutBySfdp returns no positions if sfdp runs out of time.
func layoutBySfdp(ctx context.Context, g *graph.Graph) (layoutRun, error) {
	dot := bytes.NewBufferString("graph { node [shape=point];\n")
	for v := range g.NumVertices() {
		fmt.Fprintln(dot, v)
	}
	for _, ends := range g.Edges() {
		fmt.Fprintln(dot, ends[0], "--", ends[1])
	}
	dot.WriteString("}\n")
	capped, cancel := context.WithTimeout(ctx, layoutSfdpCap)
	defer cancel()
	command := exec.CommandContext(capped, "sfdp", "-Tplain", "-Goverlap=true")
	command.Stdin = dot
	start := time.Now()
	plain, err := command.Output()
	if err != nil && capped.Err() != nil {
		return layoutRun{time: layoutSfdpCap}, ctx.Err()
	} else if err != nil {
		return layoutRun{}, fmt.Errorf("sfdp: %w", err)
	}
	run := layoutRun{time: time.Since(start), positions: make(layout.Positions, 0, 2*g.NumVertices())}
	for line := range strings.Lines(string(plain)) {
		var v int
		var x, y float32
		if _, err := fmt.Sscanf(line, "node %d %g %g", &v, &x, &y); err == nil && 2*v == len(run.positions) {
			run.positions = append(run.positions, x, y)
		}
	}
	if len(run.positions) != 2*g.NumVertices() {
		return run, fmt.Errorf("sfdp placed %d of %d vertices", len(run.positions)/2, g.NumVertices())
	}
	return run, nil
}

func layoutGrowth(b *bench) error {
	const sources = 20
	b.say("Growth, on generated graphs, with stress from %d sources. Memory is all that the layout allocates, so it bounds the peak. "+
		"Targets: a vertex costs at most twice what it does at 10,000 vertices, and the first frame comes by 0.10 of the time.", sources)
	b.table("Graph", "Vertices", "Stress", "Time", "A vertex", "Memory", "First frame")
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
			run, err := layoutTimed(b.ctx, g)
			if err != nil {
				return err
			}
			runtime.ReadMemStats(&after)
			each := run.time / time.Duration(n)
			if base == 0 {
				base = each
			}
			b.row(kind.name, words.Number(n), fmt.Sprintf("%.4f", layout.Stress(g, run.positions, sources)), seconds(run.time),
				b.target(seconds(each), each <= 2*base), words.Bytes(int64(after.TotalAlloc-before.TotalAlloc)),
				b.target(fmt.Sprintf("%.2f", run.firstShare()), run.firstShare() <= 0.1))
		}
	}
	return nil
}
