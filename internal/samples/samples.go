// Package samples holds the graphs that open in one click.
package samples

import (
	"bytes"
	"context"
	"io/fs"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio"
	"github.com/gatemap/gatemap/static"
)

// A Sample is a graph and the view that shows it best.
type Sample struct {
	// Slug is part of the sample's address, so it never changes.
	Slug                       string
	Title, Description, Credit string
	// Query is the view to open it with.
	Query string
	Load  func(context.Context) (*graph.Graph, error)
}

const countyFile = "dist/counties.json"

// All returns the samples in this binary. The counties come with the front-end build.
func All() []Sample {
	all := []Sample{
		{
			Slug: "communities", Title: "Communities", Description: "6,000 made-up species, in families within larger groups.",
			Query: "level=auto&layout=auto", Load: species,
		},
		{
			Slug: "road", Title: "Road-like", Description: "The roads of an island, with detours and dead ends.",
			Query: "level=auto&layout=file", Load: cutOut("road", 110, island),
		},
		{
			Slug: "mesh", Title: "Mesh", Description: "A machine part in triangles, as in a simulation.",
			Query: "level=auto&layout=file", Load: cutOut("mesh", 80, bracket),
		},
		{
			Slug: "small-world", Title: "Small world", Description: "A ring of 2,000 neighbours with a few shortcuts.",
			Query: "level=auto&layout=clusters", Load: generated("small-world", 2000),
		},
		{
			Slug: "scale-free", Title: "Scale-free", Description: "2,000 vertices around a few hubs: a true hairball.",
			Query: "level=auto&layout=auto", Load: generated("scale-free", 2000),
		},
	}
	if _, err := fs.Stat(static.FS, countyFile); err != nil {
		return all
	}
	return slices.Insert(all, 1, Sample{
		Slug: "counties", Title: "US counties", Description: "Which counties share a border, with distances in kilometres.",
		Credit: "Boundaries: US Census Bureau, through us-atlas.",
		Query:  "level=auto&layout=file&length=km", Load: counties,
	})
}

// Find returns the sample with the given slug.
func Find(slug string) (Sample, bool) {
	for _, s := range All() {
		if s.Slug == slug {
			return s, true
		}
	}
	return Sample{}, false
}

func generated(kind string, vertices int) func(context.Context) (*graph.Graph, error) {
	return func(context.Context) (*graph.Graph, error) {
		return graph.Generate(graph.Recipe{Kind: kind, Vertices: vertices, Seed: 1})
	}
}

func counties(ctx context.Context) (*graph.Graph, error) {
	data, err := fs.ReadFile(static.FS, countyFile)
	if err != nil {
		return nil, err
	}
	imported, err := graphio.Read(ctx, graphio.Source{Name: countyFile, Reader: bytes.NewReader(data)}, graphio.Options{})
	if err != nil {
		return nil, err
	}
	return imported.Graph, nil
}
