package main

import (
	"bufio"
	"cmp"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio"
)

// An input is a public file, or a generated graph.
type input struct {
	name   string
	file   string
	recipe graph.Recipe
	length string // the column of lengths, or "" for hops
}

func shared(file string) input {
	name, _, _ := strings.Cut(path.Base(file), ".")
	return input{name: name, file: file}
}

func generated(kind string, vertices, density int) input {
	return input{name: kind + " (generated)", recipe: graph.Recipe{Kind: kind, Vertices: vertices, Density: density, Seed: 1}}
}

// path returns the input's file. A generated graph is written as an edge list.
func (in input) path(b *bench) (string, error) {
	if in.file != "" {
		return b.data(in.file), nil
	}
	name := filepath.Join(b.scratch, fmt.Sprintf("%s-%d-%d.txt", in.recipe.Kind, in.recipe.Vertices, in.recipe.Density))
	if _, err := os.Stat(name); err == nil {
		return name, nil
	}
	g, err := graph.Generate(in.recipe)
	if err != nil {
		return "", err
	}
	file, err := os.Create(name)
	if err != nil {
		return "", err
	}
	w := bufio.NewWriter(file)
	for _, ends := range g.Edges() {
		fmt.Fprintln(w, ends[0], ends[1])
	}
	return name, cmp.Or(w.Flush(), file.Close())
}

// load reads the input as the command does.
func (in input) load(b *bench) (*graph.Graph, error) {
	name, err := in.path(b)
	if err != nil {
		return nil, err
	}
	g, err := b.read(name)
	if err != nil {
		return nil, err
	}
	return g.WithLengths(in.length)
}

func options(epsilon int) simplify.Options {
	o := simplify.DefaultOptions()
	o.Epsilon = epsilon
	return o
}

// simplified returns the library's result, verified, and the time it took to find.
func (b *bench) simplified(g *graph.Graph, o simplify.Options) (*simplify.Result, time.Duration, error) {
	start := time.Now()
	r, err := simplify.Simplify(b.ctx, g, o)
	took := time.Since(start)
	if err != nil {
		return nil, 0, err
	}
	return r, took, simplify.Verify(b.ctx, g, r, nil)
}

// An outcome is one run of "gatemap simplify", which "gatemap verify" accepted.
type outcome struct {
	cost
	gates, links, lowerBound int
	sweep                    sweep
}

// simplifyCommand runs the whole command, from reading the file to writing the
// result, and times a sweep beside it. Sections share what they have run.
func (b *bench) simplifyCommand(in input, epsilon int, flags ...string) (outcome, error) {
	key := fmt.Sprint(in, epsilon, flags)
	if o, ok := b.outcomes[key]; ok {
		return o, nil
	}
	o, err := b.runSimplify(in, epsilon, flags)
	if err == nil {
		b.outcomes[key] = o
	}
	return o, err
}

func (b *bench) runSimplify(in input, epsilon int, flags []string) (o outcome, err error) {
	g, err := in.load(b)
	if err != nil {
		return o, err
	}
	o.sweep = timeSweep(g, epsilon)
	file, _ := in.path(b) // load has just found it
	result := filepath.Join(b.scratch, "result.json")
	if in.length != "" {
		flags = append(flags, "--length", in.length)
	}
	o.cost, err = b.gatemap(append([]string{"simplify", file, "--epsilon", strconv.Itoa(epsilon), "--format", "json", "-o", result}, flags...)...)
	if err != nil {
		return o, err
	}
	if _, err := b.gatemap("verify", file, result); err != nil {
		return o, err
	}
	written, err := os.Open(result)
	if err != nil {
		return o, err
	}
	defer written.Close()
	read, err := graphio.Read(b.ctx, graphio.Source{Name: result, Reader: written}, graphio.Options{})
	if err != nil {
		return o, err
	}
	o.gates, o.links = read.Graph.NumVertices(), read.Graph.NumEdges()
	bound, err := strconv.ParseFloat(fmt.Sprint(read.Attributes["lower_bound"]), 64)
	o.lowerBound = int(bound)
	return o, err
}

// sweeps returns the command's time in sweeps, held to 8 sweeps and the allowance.
func (b *bench) sweeps(o outcome, allowance time.Duration) string {
	return b.target(fmt.Sprintf("%.2f", float64(o.Wall)/float64(o.sweep.time)), o.Wall <= 8*o.sweep.time+allowance)
}

// atMost returns a count with its ceiling in brackets, or alone if that is "".
func (b *bench) atMost(count int, ceiling string) string {
	if ceiling == "" {
		return words.Number(count)
	}
	return b.target(beside(count, number(ceiling)), count <= number(ceiling))
}

// atLeast is atMost for a floor.
func (b *bench) atLeast(count int, floor string) string {
	if floor == "" {
		return words.Number(count)
	}
	return b.target(beside(count, number(floor)), count >= number(floor))
}

func beside(ours, theirs int) string { return words.Number(ours) + " (" + words.Number(theirs) + ")" }

// number reads a cell of a table of targets.
func number(cell string) int {
	n, err := strconv.Atoi(cell)
	if err != nil {
		panic("a target is not a whole number: " + cell)
	}
	return n
}
