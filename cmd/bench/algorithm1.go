package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/gatemap/gatemap/internal/testkit/baseline"
	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

func init() {
	register(section{name: "algorithm1", title: "The paper's Algorithm 1", order: 40, run: measureAlgorithm1})
}

func measureAlgorithm1(b *bench) error {
	memory := int64(512 << 20)
	if *thorough {
		memory = 4 << 30
	}
	b.say("The paper's set cover as it is written, with each vertex's set of pairs stored (`internal/baseline`), beside the whole `gatemap simplify` command. "+
		"It is run on the paper's graphs at rising ε for as long as those sets fit in %s. Its gates are verified too.", words.Bytes(memory))
	b.table("Graph", "ε", "Algorithm 1", "Time", "gatemap", "Time", "Gain")
	tooLarge := map[string]bool{}
	return b.eachTarget(func(in input, epsilon int, target map[string]string) error {
		if target["paper_sc"] == "" || tooLarge[in.name] {
			return nil
		}
		g, err := in.load(b)
		if err != nil {
			return err
		}
		start := time.Now()
		gates, err := baseline.Gates(b.ctx, g, epsilon, memory)
		took := time.Since(start)
		if errors.Is(err, baseline.ErrTooLarge) {
			tooLarge[in.name] = true
			b.row(in.name, words.Number(epsilon), "does not fit", "", "", "", "")
			return nil
		}
		if err != nil {
			return err
		}
		if err := b.verifyGates(g, gates, epsilon); err != nil {
			return err
		}
		ours, err := b.simplifyCommand(in, epsilon)
		if err != nil {
			return err
		}
		b.row(in.name, words.Number(epsilon), words.Number(len(gates)), seconds(took),
			words.Number(ours.gates), seconds(ours.Wall), fmt.Sprintf("%.1f×", float64(took)/float64(ours.Wall)))
		return nil
	})
}

// verifyGates checks gates that come without links. The verifier reports a fault
// in the gates first, so a complaint about a local pair means that they passed.
func (b *bench) verifyGates(g *graph.Graph, gates []int32, epsilon int) error {
	err := simplify.Verify(b.ctx, g, &simplify.Result{Epsilon: epsilon, Gates: gates}, nil)
	if failure, ok := errors.AsType[*simplify.VerifyError](err); ok {
		from, errFrom := g.Vertex(failure.From)
		to, errTo := g.Vertex(failure.To)
		if errFrom == nil && errTo == nil && g.Distances(from)[to] < int64(epsilon) {
			return nil
		}
	}
	return err
}
