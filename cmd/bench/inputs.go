package main

import (
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"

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

// shared names a file under the shared folder's data/, such as "roads/NY.gr.xz".
func shared(file string) input {
	name, _, _ := strings.Cut(path.Base(file), ".")
	return input{name: name, file: file}
}

func generated(kind string, vertices, density int) input {
	return input{name: kind + " (generated)", recipe: graph.Recipe{Kind: kind, Vertices: vertices, Density: density, Seed: 1}}
}

// path returns the input's file. An xz file is unpacked and a generated graph is
// written as an edge list, each once per run.
func (in input) path(b *bench) (string, error) {
	source := filepath.Join(b.shared, "data", in.file)
	name, packed := strings.CutSuffix(filepath.Base(source), ".xz")
	if in.file == "" {
		name = fmt.Sprintf("%s-%d-%d.txt", in.recipe.Kind, in.recipe.Vertices, in.recipe.Density)
	} else if !packed {
		return source, nil
	}
	name = filepath.Join(b.scratch, name)
	if _, err := os.Stat(name); err == nil {
		return name, nil
	}
	text, err := in.text(b, source)
	if err != nil {
		return "", fmt.Errorf("%s: %w", in.name, err)
	}
	return name, os.WriteFile(name, text, 0o600)
}

func (in input) text(b *bench, source string) ([]byte, error) {
	if in.file != "" {
		return exec.CommandContext(b.ctx, "xz", "--decompress", "--stdout", source).Output()
	}
	g, err := graph.Generate(in.recipe)
	if err != nil {
		return nil, err
	}
	return edgeList(g), nil
}

// edgeList writes g's edges, two vertex numbers per line.
func edgeList(g *graph.Graph) (text []byte) {
	for _, ends := range g.Edges() {
		text = fmt.Appendln(text, ends[0], ends[1])
	}
	return text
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

// read loads the graph at path.
func (b *bench) read(path string) (*graph.Graph, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	in, err := graphio.Read(b.ctx, graphio.Source{Name: path, Reader: file}, graphio.Options{})
	if err != nil {
		return nil, err
	}
	return in.Graph, nil
}
