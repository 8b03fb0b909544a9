package main

import (
	"fmt"
	"path/filepath"
	"time"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify"
)

func init() {
	register(section{name: "stretch", title: "Stretch", order: 70, run: measureStretch})
	register(section{name: "auto", title: "Automatic ε", order: 75, run: measureAuto})
}

func measureStretch(b *bench) error {
	b.say("Links left by `--stretch`, with every result verified. The times are those of thinning the exact gate graph, and of verifying it, at stretch 3.")
	b.table("Graph", "ε", "Edges", "Gates", "Exact links", "Stretch 1.5", "Stretch 3", "Thinning", "Verifying")
	california := shared("graphs/road-california.weighted.txt")
	california.name, california.length = california.name+", by length", "3"
	for _, c := range []struct {
		input
		epsilon int
		ceiling string
	}{
		{shared("paper/p2p-Gnutella08.txt"), 3, "6200"},
		{shared("paper/CA-GrQc.txt"), 3, ""},
		{shared("paper/Wiki-Vote.txt"), 3, ""},
		{shared("paper/p2p-Gnutella31.txt"), 5, ""},
		{shared("graphs/4elt.txt"), 8, ""},
		{california, 16, ""},
	} {
		if !b.wants(c.name) {
			continue
		}
		if err := b.stretchRow(c.input, c.epsilon, c.ceiling); err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
	}
	return nil
}

func (b *bench) stretchRow(in input, epsilon int, ceiling string) error {
	g, err := in.load(b)
	if err != nil {
		return err
	}
	exact, _, err := b.simplified(g, options(epsilon))
	if err != nil {
		return err
	}
	var links []int
	var thinning, verifying time.Duration
	for _, stretch := range []float64{1.5, 3} {
		start := time.Now()
		r, err := exact.Thin(b.ctx, stretch)
		if err != nil {
			return err
		}
		thinning = time.Since(start)
		if err := simplify.Verify(b.ctx, g, r, nil); err != nil {
			return err
		}
		links, verifying = append(links, len(r.Links)), time.Since(start)-thinning
	}
	b.row(in.name, words.Number(epsilon), words.Number(g.NumEdges()), words.Number(len(exact.Gates)), words.Number(len(exact.Links)),
		words.Number(links[0]), b.atMost(links[1], ceiling), seconds(thinning), seconds(verifying))
	return nil
}

func measureAuto(b *bench) error {
	b.say("What the default, `--epsilon auto`, chooses by [its rule](method.md#choosing-ε). The time is the library's, choice included, and every result is verified.")
	b.table("Graph", "Vertices", "ε", "Gates", "Links", "Time")
	files, err := filepath.Glob(b.data("*/*.txt"))
	if err != nil {
		return err
	}
	var inputs []input
	for _, file := range files {
		inputs = append(inputs, shared(filepath.Base(filepath.Dir(file))+"/"+filepath.Base(file)))
	}
	for _, in := range append(inputs, generated("road", 100, 2), generated("road", 1_000_000, 2), generated("small-world", 10_000, 2)) {
		if !b.wants(in.name) {
			continue
		}
		g, err := in.load(b)
		if err != nil {
			return err
		}
		r, took, err := b.simplified(g, options(simplify.Auto))
		if err != nil {
			return fmt.Errorf("%s: %w", in.name, err)
		}
		b.row(in.name, words.Number(g.NumVertices()), words.Number(r.Epsilon), words.Number(len(r.Gates)), words.Number(len(r.Links)), seconds(took))
	}
	return nil
}
