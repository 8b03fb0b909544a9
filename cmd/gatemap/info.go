package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio"
	"github.com/spf13/cobra"
)

type graphInfo struct {
	Format           graphio.Format `json:"format"`
	Nodes            int            `json:"nodes"`
	Edges            int            `json:"edges"`
	Components       int            `json:"components"`
	LargestComponent int            `json:"largest_component"`
	*directedInfo
	NodeAttributes []attribute `json:"node_attributes"`
	EdgeAttributes []attribute `json:"edge_attributes"`
	Notices        []string    `json:"notices"`
}

// directedInfo is present only for a directed graph.
type directedInfo struct {
	Directed               bool `json:"directed"`
	Arcs                   int  `json:"arcs"`
	StrongComponents       int  `json:"strong_components"`
	LargestStrongComponent int  `json:"largest_strong_component"`
}

type attribute struct {
	Name string `json:"name"`
	Kind string `json:"kind"`
}

func infoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "info FILE",
		Short: "Say what a file holds, and what was assumed in reading it",
		Example: `  gatemap info network.graphml
  gatemap info calls.xlsx --source caller --target callee --format json`,
		Args: arguments("FILE"),
	}
	in, out := inputFlags(cmd), outputFlags(cmd, text, jsonFormat)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		imported, err := in.readGraph(cmd, args[0])
		if err != nil {
			return err
		}
		g := imported.Graph
		_, sizes := g.Components()
		info := graphInfo{
			Format: imported.Format, Nodes: g.NumVertices(), Edges: g.NumEdges(),
			Components: len(sizes), LargestComponent: slices.Max(append(sizes, 0)),
			NodeAttributes: attributes(g.VertexColumns()), EdgeAttributes: attributes(g.EdgeColumns()),
			Notices: append(append([]string{}, imported.Notices...), lengthNotices(imported)...),
		}
		if g.Directed() {
			_, strong := g.StrongComponents()
			info.directedInfo = &directedInfo{true, g.NumArcs(), len(strong), slices.Max(strong)}
		}
		if out.format == jsonFormat {
			return out.write(cmd, func(w io.Writer) error { return writeJSONLine(w, info) })
		}
		notify(cmd, info.Notices...)
		return out.write(cmd, info.writeText)
	}
	return cmd
}

func lengthNotices(imported *graphio.Import) []string {
	if own := ownLength(imported, false); own != "" {
		return []string{ownLengthNotice(own)}
	}
	return pipeline.LengthNotices(imported.Graph)
}

func attributes(columns []*graph.Column) []attribute {
	list := make([]attribute, len(columns))
	for i, c := range columns {
		list[i] = attribute{c.Name, c.Kind.String()}
	}
	return list
}

func (info graphInfo) writeText(w io.Writer) error {
	describe := func(list []attribute) string {
		var names []string
		for _, a := range list {
			names = append(names, fmt.Sprintf("%q (%s)", a.Name, a.Kind))
		}
		return cmp.Or(strings.Join(names, ", "), "none")
	}
	var direction string
	if d := info.directedInfo; d != nil {
		direction = fmt.Sprintf("Arcs               %s\nStrong components  %s, the largest with %s\n",
			words.Number(d.Arcs), words.Number(d.StrongComponents), words.Count(d.LargestStrongComponent, "vertex", "vertices"))
	}
	_, err := fmt.Fprintf(w, `Format             %s
Vertices           %s
Edges              %s
Components         %s, the largest with %s
%sVertex attributes  %s
Edge attributes    %s
`, info.Format, words.Number(info.Nodes), words.Number(info.Edges), words.Number(info.Components),
		words.Count(info.LargestComponent, "vertex", "vertices"), direction, describe(info.NodeAttributes), describe(info.EdgeAttributes))
	return err
}
