package graphio

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// A readCase is a file and the graph that it holds, or the error that it gives.
type readCase struct {
	name    string
	file    string // its name
	text    string
	options Options
	nodes   string // the text of a vertex table

	format Format
	want   string // as describe writes it
	// notices holds a part of each notice in turn. There must be no others.
	notices []string
	// err is a part of the error's message, and line the line that it names.
	err  string
	line int
}

// describe writes the vertices that are isolated or have attributes, and then
// the edges, as in `a{label=Ann} z a-b{weight=2}`. Text that could pass for
// another type is quoted.
func describe(g *graph.Graph) string {
	var parts []string
	for v := range int32(g.NumVertices()) {
		if attributes := describeRow(g.VertexColumns(), int(v)); attributes != "" || g.Degree(v) == 0 {
			parts = append(parts, g.ID(v)+attributes)
		}
	}
	for e, ends := range g.Edges() {
		parts = append(parts, g.ID(ends[0])+"-"+g.ID(ends[1])+describeRow(g.EdgeColumns(), e))
	}
	return strings.Join(parts, " ")
}

func describeRow(columns []*graph.Column, row int) string {
	var cells []string
	for _, c := range columns {
		if text := c.Text(row); c.Has(row) {
			if c.Kind == graph.Text && (cell.IsNumber(text) || cell.IsBoolean([]byte(text))) {
				text = `"` + text + `"`
			}
			cells = append(cells, c.Name+"="+text)
		}
	}
	if cells == nil {
		return ""
	}
	return "{" + strings.Join(cells, ",") + "}"
}

func notices(parts ...string) []string { return parts }

// runCases reads each file whole and a byte at a time, which must not differ.
func runCases(t *testing.T, cases []readCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			c.check(t, Source{c.file, strings.NewReader(c.text)})
			if !t.Failed() && len(c.text) < 1<<16 {
				c.check(t, Source{c.file, iotest.OneByteReader(strings.NewReader(c.text))})
			}
		})
	}
}

func (c readCase) read(t testing.TB) (*Import, error) {
	return Read(t.Context(), Source{c.file, strings.NewReader(c.text)}, c.options)
}

func (c readCase) check(t *testing.T, source Source) {
	if c.nodes != "" {
		c.options.Nodes = &Source{"nodes", strings.NewReader(c.nodes)}
	}
	in, err := Read(t.Context(), source, c.options)
	if c.err != "" {
		if failure, ok := errors.AsType[*Error](err); err == nil {
			t.Errorf("read %s %q, want an error with %q", describe(in.Graph), in.Notices, c.err)
		} else if !ok || !strings.Contains(err.Error(), c.err) || failure.Line != c.line || (failure.Line > 0) != (failure.Text != "") {
			t.Errorf("error: %v\nwant %q, and the text of line %d", err, c.err, c.line)
		}
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(in.Graph); got != c.want {
		t.Errorf("read %s\nwant %s", got, c.want)
	}
	if c.format != "" && in.Format != c.format {
		t.Errorf("format %s, want %s", in.Format, c.format)
	}
	if !slices.EqualFunc(in.Notices, c.notices, strings.Contains) {
		t.Errorf("notices %q\nwant %q", in.Notices, c.notices)
	}
}

func mustRead(t testing.TB, text string, options Options) *Import {
	t.Helper()
	in, err := Read(t.Context(), Source{Reader: strings.NewReader(text)}, options)
	if err != nil {
		t.Fatalf("%v\nin:\n%s", err, cell.Shorten(text, 2000))
	}
	return in
}

// lines joins n lines, numbered from 0.
func lines(n int, line func(i int) string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(line(i) + "\n")
	}
	return text.String()
}

func TestErrorNamesFileLineAndText(t *testing.T) {
	_, err := Read(t.Context(), Source{"roads.csv", strings.NewReader("from,to\na,b\nc,\n")}, Options{})
	if want := `roads.csv, line 3: the edge has no target: "to" is empty. The line reads "c,"`; fmt.Sprint(err) != want {
		t.Errorf("got  %v\nwant %s", err, want)
	}
	if failure, _ := errors.AsType[*Error](err); failure.Table == nil || len(failure.Table.Rows) != 2 {
		t.Errorf("the error lacks the table: %+v", failure)
	}
}

func TestFormatForPath(t *testing.T) {
	for _, f := range ReadFormats() {
		if got, ok := FormatForPath("out/My Graph" + strings.ToUpper(f.Extension())); !ok || got != f {
			t.Errorf("the extension %s gives %q, want %s", f.Extension(), got, f)
		}
	}
	if f, ok := FormatForPath("graph.png"); ok {
		t.Errorf("a picture has the format %s", f)
	}
}
