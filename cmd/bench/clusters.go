package main

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/layout"
)

var tsneCache = flag.String("tsne", "", "a `folder` in which to keep openTSNE's layouts between runs, since they take minutes")

const neighbourhoodSamples = 2000

func measureClusters(b *bench) error {
	rows, err := b.tsv("map-targets.tsv")
	if err != nil {
		return err
	}
	b.say("`--layout clusters` beside openTSNE on the same adjacency matrix (`tools/tsne.py` in the shared folder, run by `python3`). "+
		"Both are scored by the same code: the [neighbourhood score](layout.md#clusters) over %s seeded vertices, and stress from %d seeded sources. "+
		"Times are CPU time, summed over cores. Targets: at least 0.90 of openTSNE's score and at most its stress, in 0.20 of its time.",
		words.Number(neighbourhoodSamples), stressSources)
	if *tsneCache != "" {
		b.say("openTSNE's layouts and times were kept from an earlier run on the same machine (`-tsne DIR`).")
	}
	b.table("Graph", "Vertices", "Score", "÷ openTSNE", "Stress", "÷ openTSNE", "CPU", "÷ openTSNE")
	for _, row := range rows {
		if row["near_tsne"] != "" && b.wants(row["file"]) {
			if err := b.tsneRow(shared(row["file"])); err != nil {
				return fmt.Errorf("%s: %w", row["file"], err)
			}
		}
	}
	return b.clustersGrowth()
}

func (b *bench) tsneRow(in input) error {
	g, err := in.load(b)
	if err != nil {
		return err
	}
	ours, err := b.layOut(g, layout.Clusters)
	if err != nil {
		return err
	}
	theirs, err := b.tsne(g, filepath.Join(cmp.Or(*tsneCache, b.scratch), filepath.Base(in.file)+".json"))
	if err != nil {
		return err
	}
	score, stress := layout.Neighbourhood(g, ours.positions, neighbourhoodSamples), layout.Stress(g, ours.positions, stressSources)
	gain := score / layout.Neighbourhood(g, theirs.positions, neighbourhoodSamples)
	b.row(in.name, words.Number(g.NumVertices()), fmt.Sprintf("%.3f", score), b.target(fmt.Sprintf("%.2f", gain), gain >= 0.9),
		fmt.Sprintf("%.3f", stress), b.ratio(stress/layout.Stress(g, theirs.positions, stressSources), 1),
		seconds(ours.CPU), b.ratio(ours.CPU.Seconds()/theirs.CPU.Seconds(), 0.2))
	return nil
}

// tsne returns openTSNE's layout of g, and computes it unless the file holds it.
func (b *bench) tsne(g *graph.Graph, file string) (run layoutRun, err error) {
	text, err := os.ReadFile(file)
	if err != nil {
		var edges []byte
		for _, ends := range g.Edges() {
			edges = fmt.Appendln(edges, g.ID(ends[0]), g.ID(ends[1]))
		}
		list := filepath.Join(b.scratch, "edges.txt")
		if err := os.WriteFile(list, edges, 0o600); err != nil {
			return run, err
		}
		peer := exec.CommandContext(b.ctx, "python3", filepath.Join(b.shared, "tools", "tsne.py"), list)
		peer.Stderr = os.Stderr
		if text, err = peer.Output(); err != nil {
			return run, fmt.Errorf("this section needs a python3 with openTSNE: %w", err)
		}
		if err := os.WriteFile(file, text, 0o600); err != nil {
			return run, err
		}
	}
	var result struct {
		Seconds float64
		Nodes   []struct {
			ID   string
			X, Y float32
		}
	}
	if err := json.Unmarshal(text, &result); err != nil {
		return run, err
	}
	run.CPU, run.positions = time.Duration(result.Seconds*float64(time.Second)), make(layout.Positions, 2*g.NumVertices())
	for _, node := range result.Nodes {
		v, err := g.Vertex(node.ID)
		if err != nil {
			return run, err
		}
		run.positions[2*v], run.positions[2*v+1] = node.X, node.Y
	}
	return run, nil
}

func (b *bench) clustersGrowth() error {
	b.say("The whole `gatemap layout --layout auto --view original` command, which picks `clusters` for the graphs of `gatemap generate communities --density 3` " +
		"and `distances` for the roads. Targets: ten times the vertices in at most 13 times the CPU time, and 2 GiB.")
	b.table("Graph", "CPU", "÷ the row above", "Peak memory")
	var inputs []input
	for n := 10_000; n <= 1_000_000; n *= 10 {
		in := generated("communities", n, 3)
		in.name = words.Number(n) + " vertices in communities"
		inputs = append(inputs, in)
	}
	var last time.Duration
	for _, in := range append(inputs, shared("roads/NY.gr.xz"), shared("roads/NE.gr.xz")) {
		if !b.wants(in.name) {
			continue
		}
		file, err := in.path(b)
		if err != nil {
			return err
		}
		c, err := b.gatemap("layout", file, "--layout", "auto", "--view", "original", "--format", "json")
		if err != nil {
			return err
		}
		var growth string
		if last > 0 && in.file == "" {
			growth = b.ratio(c.CPU.Seconds()/last.Seconds(), 13)
		}
		b.row(in.name, seconds(c.CPU), growth, b.target(words.Bytes(c.Peak), c.Peak <= 2<<30))
		last = c.CPU
	}
	return nil
}
