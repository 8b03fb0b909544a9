package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio"
	"github.com/spf13/cobra"
)

func generateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "generate KIND --nodes N",
		Short: "Make a graph to try things on",
		Long:  "Make a graph to try things on. KIND is one of " + strings.Join(graph.RecipeKinds(), ", ") + ".",
		Example: `  gatemap generate road --nodes 10000 | gatemap simplify - -o gates.json
  gatemap generate scale-free --nodes 10000 --density 4 --seed 7 -o social.txt
  gatemap generate mesh --nodes 900 -o mesh.gexf`,
		Args:      arguments("KIND"),
		ValidArgs: graph.RecipeKinds(),
	}
	recipe, most := graph.Recipe{Density: 2}, graphio.DefaultLimits()
	countFlag(cmd, &recipe.Vertices, "nodes", 1, "the number of vertices")
	countFlag(cmd, &recipe.Density, "density", 1, "edges per vertex, for the random, scale-free, small-world and communities kinds")
	cmd.Flags().Uint64Var(&recipe.Seed, "seed", 1, "the same `seed` gives the same graph")
	countFlag(cmd, &most.Vertices, "max-vertices", 1, "limit on vertices")
	countFlag(cmd, &most.Edges, "max-edges", 1, "limit on edges")
	out := outputFlags(cmd, graphFormats(edgeList)...)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case recipe.Vertices == 0:
			return usagef("generate needs --nodes")
		case recipe.Vertices > most.Vertices:
			return usagef("%d vertices are past the limit of %d; raise it with --max-vertices", recipe.Vertices, most.Vertices)
		case recipe.Density > most.Edges/recipe.Vertices:
			return usagef("that many edges are past the limit of %d; raise it with --max-edges", most.Edges)
		}
		recipe.Kind = args[0]
		g, err := graph.Generate(recipe)
		if err != nil {
			return usageError{err}
		}
		return out.write(cmd, func(w io.Writer) error {
			if out.format == edgeList {
				return writeEdgeList(w, g, recipe)
			}
			return graphio.Write(w, g, out.format, nil)
		})
	}
	return cmd
}

const edgeList graphio.Format = "edgelist"

// writeEdgeList writes SNAP's form. That has no place for a vertex without
// edges, so such a vertex is given as a loop, which readers drop.
func writeEdgeList(w io.Writer, g *graph.Graph, recipe graph.Recipe) error {
	_, err := fmt.Fprintf(w, "# A generated %s graph, seed %d\n# Nodes: %d Edges: %d\n", recipe.Kind, recipe.Seed, g.NumVertices(), g.NumEdges())
	for u := int32(0); int(u) < g.NumVertices() && err == nil; u++ {
		if g.Degree(u) == 0 {
			_, err = fmt.Fprintf(w, "%d\t%d\n", u, u)
		}
		for _, v := range g.Neighbors(u) {
			if v > u {
				_, err = fmt.Fprintf(w, "%d\t%d\n", u, v)
			}
		}
	}
	return err
}
