package graphio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
)

// An endless reader repeats its text.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func forever(start, repeated string) io.Reader {
	return io.MultiReader(strings.NewReader(start), &endless{text: strings.Repeat(repeated, 1+4096/len(repeated))})
}

// TestLimits gives each parser input that never ends, or that asks for far more
// than it holds, and checks that the refusal takes little memory.
func TestLimits(t *testing.T) {
	limits := Limits{UnpackedBytes: 3 << 19, LineBytes: 64 << 10, Depth: 20, Vertices: 3000, Edges: 5000}
	text := strings.NewReader
	numbered := func(n int, format string) string {
		return lines(n, func(i int) string { return fmt.Sprintf(format, i) })
	}
	blank, long := strings.Repeat(" \n", 1<<20), strings.Repeat("x", 60_000)
	for limit, sources := range map[string]map[string]io.Reader{
		"max-unpacked": {
			"file":                text(blank),
			"stream":              forever("", "# "+long+"\n"),
			"gzip":                text(gzipped(blank)),
			"gzip in gzip":        text(gzipped(gzipped(blank))),
			"zstd":                text(zstdPacked(blank)),
			"zip":                 text(zipped("g.txt", blank)),
			"xlsx":                text(zipped(sheetParts(blank, "")...)),
			"xlsx shared strings": text(zipped(sheetParts(strings.Repeat(`<row><c t="s"><v>0</v></c></row>`, 2000), "<si><t>"+long+"</t></si>")...)),
			"DOT defaults":        text(`graph { node [a="` + long + `"]` + numbered(2000, "%d") + "}"),
			"DOT unkept values":   text("graph { {" + numbered(70, "%d") + "} -- {" + numbered(70, "%d") + "} [" + `pos="` + long + `"` + "] }"),
			"GraphML defaults":    text(`<graphml><key id="k"><default>` + long + `</default></key><graph>` + numbered(2000, `<node id="%d"/>`) + "</graph></graphml>"),
		},
		"max-line": {
			"edge list":   forever("a b\n", "x"),
			"quoted cell": forever("source,target\na,\"", "xxxxxxx\n"),
			"JSON string": forever(`{"nodes": ["`, `x\n`),
			"JSON value":  forever(`{"nodes": [{"a": [`, "1,"),
			"JSON node":   forever(`{"nodes": [{`, `"a": "`+long+`",`),
			"XML text":    forever("<graphml>", "x"),
			"XML pieces":  forever("<graphml><graph><data>", "xxxxxxxxxxxxxxxx<!---->"),
			"GML string":  forever(`graph [ a "`, "x"),
			"GML node":    forever(`graph [ node [ `, `a "`+long+`" b 1 `),
			"DOT string":  forever(`graph { "`, `\"`),
			"DOT list":    forever(`graph { a [`, `b="`+long+`",`),
			"DOT HTML":    forever(`graph { <`, "<"),
		},
		"max-depth": {
			"JSON":         forever(`{"a": `, "["),
			"JSON graphs":  forever("", `{"graph": `),
			"GraphML":      forever("<graphml>", "<graph><node id='a'>"),
			"GEXF":         forever("<gexf><graph>", "<nodes>"),
			"GML":          forever("graph [", " a ["),
			"DOT":          forever("graph ", "{"),
			"DOT operands": forever("graph { a", " -- { a"),
		},
		"max-vertices": {
			"edge list":     text(numbered(2000, "a%d b%[1]d")),
			"JSON ends":     text("[" + numbered(2000, `["a%d", "b%[1]d"],`) + "]"),
			"Pajek":         text("*Vertices 2000000000\n"),
			"METIS":         text("2000000000 1\n2 3\n1 3 4\n1 2 4\n2 3\n"),
			"DIMACS":        text("p edge 99999999999999999999999 1\n"),
			"Matrix Market": text("%%MatrixMarket matrix coordinate real general\n1 2000000000 1\n"),
			"GEXF":          text(`<gexf><graph><nodes count="2000000000">`),
		},
		"max-edges": {
			"edge list":     forever("", "1 2\n"),
			"matrix":        text(strings.Repeat(strings.Repeat("1 ", 100)+"\n", 100)),
			"DIMACS":        text("p sp 2 2000000000\n"),
			"Matrix Market": text("%%MatrixMarket matrix coordinate real general\n2 2 2000000000\n"),
			"GraphML":       text(`<graphml><graph parse.edges="2000000000">`),
			"DOT sets":      text("graph { subgraph s {" + numbered(2000, "%d") + "} -- subgraph s {} }"),
		},
	} {
		for name, source := range sources {
			t.Run(limit+"/"+name, func(t *testing.T) {
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				_, err := Read(t.Context(), Source{Reader: source}, Options{Limits: limits})
				runtime.ReadMemStats(&after)
				if refusal, ok := errors.AsType[*LimitError](err); !ok || refusal.Limit != limit || !strings.Contains(err.Error(), "--"+limit) {
					t.Fatalf("got %.300v", err)
				}
				if allocated := (after.TotalAlloc - before.TotalAlloc) >> 20; allocated > 600 {
					t.Errorf("allocated %d MiB in all", allocated)
				}
			})
		}
	}
}

func TestInputAtTheLimitsIsRead(t *testing.T) {
	for text, limits := range map[string]Limits{
		"a b\nb c\n":              {UnpackedBytes: 8, LineBytes: 3, Vertices: 3, Edges: 2},
		"graph { a -- {b} -- c }": {Depth: 2, Vertices: 3, Edges: 2},
		`[["a","b"],["b","c"]]`:   {LineBytes: 2, Depth: 2}, // longer lines are usual in JSON
	} {
		if got := describe(mustRead(t, text, Options{Limits: limits}).Graph); got != abc {
			t.Errorf("%q: read %s", text, got)
		}
	}
}

// A cancelling reader ends its context once it has been read from.
type cancelling struct {
	io.Reader
	cancel func()
}

func (c cancelling) Read(p []byte) (int, error) {
	c.cancel()
	return c.Reader.Read(p)
}

func TestReadStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := Read(ctx, Source{Reader: cancelling{forever("", "1 2\n"), cancel}}, Options{}); err != context.Canceled {
		t.Errorf("got %v", err)
	}
}

type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }

func TestReadKeepsTheSourcesError(t *testing.T) {
	dropped := errors.New("connection dropped")
	for _, start := range []string{"", "a b\nb c\n", "a b\nb", "graph {", gzipped("a b\n")[:12], "<graphml><graph>"} {
		if _, err := Read(t.Context(), Source{Reader: io.MultiReader(strings.NewReader(start), failing{dropped})}, Options{}); !errors.Is(err, dropped) {
			t.Errorf("after %q: got %v", start, err)
		}
	}
}
