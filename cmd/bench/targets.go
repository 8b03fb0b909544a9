package main

import (
	"fmt"
	"strconv"
	"time"

	"github.com/gatemap/gatemap/internal/words"
)

func init() {
	register(section{name: "targets", title: "Size and speed", order: 10, run: measureTargets})
	register(section{name: "lengths", title: "Roads with lengths", order: 60, run: measureLengths})
}

// startUp is the time that a command may take on top of its sweeps.
const startUp = 300 * time.Millisecond

// eachTarget calls row for each wanted line of targets.tsv.
func (b *bench) eachTarget(row func(in input, epsilon int, target map[string]string) error) error {
	targets, err := b.tsv("targets.tsv")
	if err != nil {
		return err
	}
	for _, target := range targets {
		in := shared(target["file"])
		name := in.name + " " + target["epsilon"]
		if !b.wants(name) {
			continue
		}
		epsilon, err := strconv.Atoi(target["epsilon"])
		if err == nil {
			err = row(in, epsilon, target)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

func measureTargets(b *bench) error {
	b.say("The whole `gatemap simplify` command at default effort, from reading the file to writing JSON. `gatemap verify` accepted every result. " +
		"Targets are in brackets: the gates of a plain greedy program with pruning, plus 0.5%%, and the bound of a plain packing. " +
		"The time should be at most 8 sweeps + 0.3 s; where a sweep takes a few milliseconds, most of it is the local search, which has a floor on its work.")
	b.table("Graph", "ε", "Gates", "Lower bound", "Links", "Time", "Sweep", "Sweeps", "Peak memory")
	return b.eachTarget(func(in input, epsilon int, target map[string]string) error {
		o, err := b.simplifyCommand(in, epsilon)
		if err != nil {
			return err
		}
		b.row(in.name, words.Number(epsilon), b.atMost(o.gates, target["gates"]), b.atLeast(o.lowerBound, target["lower_bound"]),
			words.Number(o.links), seconds(o.Wall), o.sweep.String(), b.sweeps(o, startUp), words.Bytes(o.Peak))
		return nil
	})
}

func measureLengths(b *bench) error {
	b.say("The whole command with `--length 3`, each result verified. The time should be at most 8 sweeps + 0.3 s.")
	b.table("Graph", "ε", "Gates", "Lower bound", "Links", "Time", "Sweep", "Sweeps", "Peak memory")
	ceilings := map[string]string{"road-oldenburg 8": "850"}
	for _, place := range []string{"oldenburg", "rome99", "california"} {
		in := shared("graphs/road-" + place + ".weighted.txt")
		in.length = "3"
		for _, epsilon := range []int{4, 8, 16} {
			name := fmt.Sprint(in.name, " ", epsilon)
			if !b.wants(name) {
				continue
			}
			o, err := b.simplifyCommand(in, epsilon)
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			b.row(in.name, words.Number(epsilon), b.atMost(o.gates, ceilings[name]), words.Number(o.lowerBound),
				words.Number(o.links), seconds(o.Wall), o.sweep.String(), b.sweeps(o, startUp), words.Bytes(o.Peak))
		}
	}
	return nil
}
