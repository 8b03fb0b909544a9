package main

import (
	"fmt"
	"path/filepath"
	"time"

	"github.com/gatemap/gatemap/internal/words"
)

func measureOSM(b *bench) error {
	const runs, copies = 3, 10
	b.say("The whole `gatemap info` command on the `drive` network, beside `osmium cat` to OPL, in CPU time and as the best of %d runs. "+
		"The last row is %d renumbered copies of Monaco in one file. The target is twice osmium's time.", runs, copies)
	b.table("Extract", "CPU", "osmium", "Ratio", "Peak memory")
	for _, name := range []string{"andorra", "helsinki", "liechtenstein", "monaco", "monaco copies"} {
		if !b.wants(name) {
			continue
		}
		file, err := shared("osm/" + name + ".osm.pbf").path(b)
		if name == "monaco copies" {
			file, err = b.copiesOf(shared("osm/monaco.osm.pbf"), copies)
		}
		if err != nil {
			return err
		}
		ours, theirs := cost{CPU: time.Hour}, time.Hour
		for range runs {
			c, err := b.gatemap("info", file)
			if err != nil {
				return err
			}
			peer, err := b.command("osmium", "cat", "--output-format", "opl", file)
			if err != nil {
				return err
			}
			ours.CPU, ours.Peak, theirs = min(ours.CPU, c.CPU), max(ours.Peak, c.Peak), min(theirs, peer.CPU)
		}
		b.row(name, seconds(ours.CPU), seconds(theirs), b.ratio(ours.CPU.Seconds()/theirs.Seconds(), 2), words.Bytes(ours.Peak))
	}
	return nil
}

// copiesOf writes an extract several times over, each with ids of its own.
func (b *bench) copiesOf(in input, copies int) (string, error) {
	file, err := in.path(b)
	whole := filepath.Join(b.scratch, "copies.osm.pbf")
	merge := []string{"merge", "--output", whole}
	for i := 0; i < copies && err == nil; i++ {
		part := filepath.Join(b.scratch, fmt.Sprint("copy", i, ".osm.pbf"))
		_, err = b.command("osmium", "renumber", "--start-id", fmt.Sprint(1+i*10_000_000), "--output", part, file)
		merge = append(merge, part)
	}
	if err == nil {
		_, err = b.command("osmium", merge...)
	}
	return whole, err
}
