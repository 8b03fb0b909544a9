package main

import (
	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify"
)

func measureEffort(b *bench) error {
	b.say("Gates and the library's time at the lowest and the highest `--effort`. " +
		"The target for the highest is what a plain program reached with 3 s of local search.")
	b.table("Graph", "ε", "Effort 0", "Time", "Effort 4", "Time")
	err := b.eachTarget(func(in input, epsilon int, target map[string]string, typical bool) error {
		if target["searched"] == "" {
			return nil
		}
		g, err := in.load(b)
		if err != nil {
			return err
		}
		low, lowTime, err := b.simplified(g, simplify.Options{Epsilon: epsilon})
		if err != nil {
			return err
		}
		high, highTime, err := b.simplified(g, simplify.Options{Epsilon: epsilon, Effort: simplify.MaxEffort})
		if err != nil {
			return err
		}
		b.rowIf(typical, in.name, words.Number(epsilon), words.Number(len(low.Gates)), seconds(lowTime),
			b.atMost(len(high.Gates), target["searched"]), seconds(highTime))
		return nil
	})
	if err != nil || !b.wants("stretch") {
		return err
	}
	o, err := b.simplifyCommand(shared("paper/p2p-Gnutella08.txt"), 3, "--stretch", "3")
	b.say("`--stretch 3` leaves p2p-Gnutella08 with %s links at ε = 3, against a target of 6,200.", b.atMost(o.links, "6200"))
	return err
}
