package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify"
)

func init() { register(section{name: "scale", title: "Scale", order: 50, run: measureScale}) }

func measureScale(b *bench) error {
	b.say("The whole command on generated graphs, each result verified. The random graph is the paper's largest case, " +
		"and should take at most 8 sweeps. Each should fit in 2 GiB.")
	b.table("Graph", "Vertices", "ε", "Gates", "Lower bound", "Links", "Time", "Sweep", "Sweeps", "Peak memory")
	var roadTimes []time.Duration
	for _, c := range []struct {
		input
		epsilon int
	}{
		{generated("random", 500_000, 2), 4},
		{generated("road", 200_000, 2), 16},
		{generated("road", 2_000_000, 2), 16},
	} {
		if !b.wants(fmt.Sprint(c.recipe.Kind, " ", words.Number(c.recipe.Vertices))) {
			continue
		}
		o, err := b.simplifyCommand(c.input, c.epsilon)
		if err != nil {
			return err
		}
		b.row(c.recipe.Kind, words.Number(c.recipe.Vertices), words.Number(c.epsilon), words.Number(o.gates), words.Number(o.lowerBound), words.Number(o.links),
			seconds(o.Wall), o.sweep.String(), b.sweeps(o, 0), b.target(words.Bytes(o.Peak), o.Peak <= 2<<30))
		if c.recipe.Kind == "road" {
			roadTimes = append(roadTimes, o.Wall)
		}
	}
	if len(roadTimes) == 2 {
		ratio := float64(roadTimes[1]) / float64(roadTimes[0])
		b.say("Ten times the road takes %s times as long, against a target of 13.", b.target(fmt.Sprintf("%.1f", ratio), ratio <= 13))
	}
	if b.wants("budget") {
		if err := b.measureBudget(); err != nil {
			return err
		}
	}
	if b.wants("cancel") {
		return b.measureCancelling()
	}
	return nil
}

func (b *bench) measureBudget() error {
	const budget = "2MiB"
	in := shared("paper/p2p-Gnutella09.txt")
	free, err := b.simplifyCommand(in, 5)
	if err != nil {
		return err
	}
	tight, err := b.simplifyCommand(in, 5, "--max-memory", budget)
	if err != nil {
		return err
	}
	if !strings.Contains(tight.said, "without storing") {
		return fmt.Errorf("a budget of %s brought no notice of a fallback", budget)
	}
	b.say("`--max-memory %s` makes %s at ε = 5 fall back to storing no pairs, with a notice. It then gets %s gates in %s, and the whole process peaks at %s, against %s without the limit.",
		budget, in.name, words.Number(tight.gates), seconds(tight.Wall), words.Bytes(tight.Peak), words.Bytes(free.Peak))
	return nil
}

func (b *bench) measureCancelling() error {
	in := shared("paper/p2p-Gnutella31.txt")
	g, err := in.load(b)
	if err != nil {
		return err
	}
	var slowest time.Duration
	for _, after := range []time.Duration{100 * time.Millisecond, 500 * time.Millisecond, time.Second, 2 * time.Second} {
		ctx, cancel := context.WithTimeout(b.ctx, after)
		start := time.Now()
		_, err := simplify.Simplify(ctx, g, simplify.Options{Epsilon: 6, Effort: simplify.MaxEffort})
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) {
			return fmt.Errorf("cancelling after %v gave %v", after, err)
		}
		slowest = max(slowest, time.Since(start)-after)
	}
	b.say("Cancelled 0.1, 0.5, 1 and 2 s into %s at ε = 6, `Simplify` returned within %s.", in.name, seconds(slowest))
	return nil
}
