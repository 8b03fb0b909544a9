package main

import (
	"fmt"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify"
)

func init() { register(section{name: "effort", title: "Effort", order: 15, run: measureEffort}) }

func measureEffort(b *bench) error {
	b.say("Gates against `--effort`, with every result verified. Times are the library's. "+
		"The target, in brackets, is what a plain program reached with 3 s of local search, where that was run. "+
		"More effort never gives more gates, so each row climbs from the default, %d, until the target is met. "+
		"The top effort is costly, and is run on each graph's first row; `-thorough` runs it on all.", simplify.DefaultEffort)
	b.table("Graph", "ε", "Effort 0", "Time", "Climbed to effort", "Gates", fmt.Sprint("Effort ", simplify.MaxEffort), "Time")
	seen := map[string]bool{}
	return b.eachTarget(func(in input, epsilon int, target map[string]string) error {
		g, err := in.load(b)
		if err != nil {
			return err
		}
		byDefault, err := b.simplifyCommand(in, epsilon)
		if err != nil {
			return err
		}
		var gates [simplify.MaxEffort + 1]int
		var times [simplify.MaxEffort + 1]string
		try := func(effort int) {
			if err != nil || times[effort] != "" {
				return
			}
			r, took, failure := b.simplified(g, simplify.Options{Epsilon: epsilon, Effort: effort})
			if err = failure; err == nil {
				gates[effort], times[effort] = len(r.Gates), seconds(took)
			}
		}
		try(0)
		effort := simplify.DefaultEffort
		gates[effort] = byDefault.gates
		for target["searched"] != "" && gates[effort] > number(target["searched"]) && effort < simplify.MaxEffort {
			effort++
			try(effort)
		}
		var top string
		if *thorough || !seen[in.name] || effort == simplify.MaxEffort {
			try(simplify.MaxEffort)
			top, seen[in.name] = b.target(words.Number(gates[simplify.MaxEffort]), gates[simplify.MaxEffort] <= gates[effort]), true
		}
		if err == nil {
			b.row(in.name, words.Number(epsilon), words.Number(gates[0]), times[0],
				words.Number(effort), b.atMost(gates[effort], target["searched"]), top, times[simplify.MaxEffort])
		}
		return err
	})
}
