package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

// typicalRows are the rows of the targets that go on the page.
var typicalRows = []string{
	"CA-GrQc 3", "CA-GrQc 6", "Wiki-Vote 3", "p2p-Gnutella31 3", "p2p-Gnutella31 6",
	"power-grid 5", "road-california 16", "4elt 8", "road-california by length 16",
}

// eachTarget calls row for each wanted line of targets.tsv, and then for roads with lengths.
func (b *bench) eachTarget(row func(in input, epsilon int, target map[string]string, typical bool) error) error {
	targets, err := b.tsv("targets.tsv")
	if err != nil {
		return err
	}
	ceilings := map[string]string{"oldenburg 8": "850"}
	for _, place := range []string{"oldenburg", "rome99", "california"} {
		for _, epsilon := range []string{"4", "8", "16"} {
			targets = append(targets, map[string]string{
				"file": "graphs/road-" + place + ".weighted.txt", "length": "3", "epsilon": epsilon, "gates": ceilings[place+" "+epsilon],
			})
		}
	}
	for _, target := range targets {
		in := shared(target["file"])
		if in.length = target["length"]; in.length != "" {
			in.name += " by length"
		}
		if name := in.name + " " + target["epsilon"]; b.wants(name) {
			if err := row(in, int(number(target["epsilon"])), target, slices.Contains(typicalRows, name)); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		}
	}
	return nil
}

func measureTargets(b *bench) error {
	b.say("The whole `gatemap simplify` command at default effort, with every result verified. " +
		"Time and memory follow the number of pairs within ε hops, so they rise steeply with ε on a small-world graph. " +
		"Targets: the gates of a plain greedy program with pruning, plus 0.5%%; the bound of a plain packing; 8 sweeps + 0.3 s.")
	b.table("Graph", "ε", "Gates", "The paper's", "Lower bound", "Links", "Time", "Sweeps", "Peak memory")
	return b.eachTarget(func(in input, epsilon int, target map[string]string, typical bool) error {
		o, err := b.simplifyCommand(in, epsilon)
		if err != nil {
			return err
		}
		var paper string
		if target["paper_sc"] != "" {
			paper = words.Number(int(number(target["paper_sc"])))
		}
		bound := words.Number(o.lowerBound)
		if target["lower_bound"] != "" {
			bound = b.target(bound, float64(o.lowerBound) >= number(target["lower_bound"]))
		}
		b.rowIf(typical, in.name, words.Number(epsilon), b.atMost(o.gates, target["gates"]), paper, bound,
			words.Number(o.links), seconds(o.Wall), b.sweeps(o, 300*time.Millisecond), words.Bytes(o.Peak))
		return nil
	})
}

func measureScale(b *bench) error {
	b.say("The same on generated graphs. Targets: 8 sweeps and 2 GiB.")
	b.table("Graph", "Vertices", "ε", "Gates", "Lower bound", "Links", "Time", "Sweeps", "Peak memory")
	var roadTimes []time.Duration
	for _, c := range []struct {
		kind              string
		vertices, epsilon int
	}{{"random", 500_000, 4}, {"road", 200_000, 16}, {"road", 2_000_000, 16}} {
		if !b.wants(fmt.Sprint(c.kind, " ", words.Number(c.vertices))) {
			continue
		}
		o, err := b.simplifyCommand(generated(c.kind, c.vertices, 2), c.epsilon)
		if err != nil {
			return err
		}
		b.row(c.kind, words.Number(c.vertices), words.Number(c.epsilon), words.Number(o.gates), words.Number(o.lowerBound), words.Number(o.links),
			seconds(o.Wall), b.sweeps(o, 0), b.target(words.Bytes(o.Peak), o.Peak <= 2<<30))
		if c.kind == "road" {
			roadTimes = append(roadTimes, o.Wall)
		}
	}
	if len(roadTimes) == 2 {
		b.say("Ten times the road takes %s times as long, against a target of 13.", b.ratio(roadTimes[1].Seconds()/roadTimes[0].Seconds(), 13))
	}
	return nil
}

// An outcome is one run of "gatemap simplify".
type outcome struct {
	cost
	epsilon, gates, links, lowerBound int
	sweep                             time.Duration
}

// simplifyCommand runs the whole command, from reading the file to writing the
// result, verifies that, and times a sweep beside it.
func (b *bench) simplifyCommand(in input, epsilon int, flags ...string) (o outcome, err error) {
	g, err := in.load(b)
	if err != nil {
		return o, err
	}
	file, _ := in.path(b) // load has just found it
	if o, err = b.simplifyFile(file, append(flags, "--epsilon", strconv.Itoa(epsilon), "--length="+in.length)...); err != nil {
		return o, err
	}
	o.sweep = timeSweep(g, epsilon)
	_, err = b.gatemap("verify", file, b.resultPath())
	return o, err
}

func (b *bench) resultPath() string { return filepath.Join(b.scratch, "result.json") }

// simplifyFile runs the command, and leaves its result at resultPath.
func (b *bench) simplifyFile(path string, flags ...string) (o outcome, err error) {
	if o.cost, err = b.gatemap(append([]string{"simplify", path, "-o", b.resultPath()}, flags...)...); err != nil {
		return o, err
	}
	var written struct {
		Nodes, Links []struct{}
		Graph        struct {
			Epsilon    int
			LowerBound int `json:"lower_bound"`
		}
	}
	text, err := os.ReadFile(b.resultPath())
	err = cmp.Or(err, json.Unmarshal(text, &written))
	o.epsilon, o.gates, o.links, o.lowerBound = written.Graph.Epsilon, len(written.Nodes), len(written.Links), written.Graph.LowerBound
	return o, err
}

// sweeps returns the command's time in sweeps. The target is 8 and an allowance for starting up.
func (b *bench) sweeps(o outcome, allowance time.Duration) string {
	return b.target(fmt.Sprintf("%.2f", o.Wall.Seconds()/o.sweep.Seconds()), o.Wall <= 8*o.sweep+allowance)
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
