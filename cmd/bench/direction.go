package main

import (
	"fmt"
	"path/filepath"
	"strconv"

	"github.com/gatemap/gatemap/internal/words"
)

func measureDirection(b *bench) error {
	b.say("The whole `gatemap simplify --directed` command at the default options, with each result and its bound verified. " +
		"The last columns are its cost as a multiple of the undirected command's, at Auto and at the directed run's ε. Target: at most 2.5.")
	b.table("Graph", "ε", "Gates", "Lower bound", "Links", "CPU time", "Time, Auto", "Memory, Auto", "Time, same ε", "Memory, same ε")
	for _, c := range []struct{ file, length string }{
		{"labelled/wikispeedia-links.tsv", ""}, {"labelled/cora.cites", ""}, {"paper/Wiki-Vote.txt", ""},
		{"directed/bremen_dist.gr.gz", ""}, {"directed/bremen_dist.gr.gz", "3"},
		{"osmnx/manhattan.graphml.gz", ""}, {"osmnx/manhattan.graphml.gz", "length"},
	} {
		in := shared(c.file)
		if in.length = c.length; in.length != "" {
			in.name += " by length"
		}
		if !b.wants(in.name) {
			continue
		}
		if err := b.directionRow(in); err != nil {
			return fmt.Errorf("%s: %w", in.name, err)
		}
	}
	return nil
}

func (b *bench) directionRow(in input) error {
	path, err := in.path(b)
	if err != nil {
		return err
	}
	length, proof := "--length="+in.length, filepath.Join(b.scratch, "proof.json")
	if _, err := b.simplifyFile(path, length, "--directed", "--certificate", proof); err != nil {
		return err
	}
	if _, err := b.gatemap("verify", path, b.resultPath(), "--certificate", proof); err != nil {
		return err
	}
	directed, err := b.quickest(path, length, "--directed")
	if err != nil {
		return err
	}
	cells := []string{
		in.name, words.Number(directed.epsilon), words.Number(directed.gates), words.Number(directed.lowerBound), words.Number(directed.links), seconds(directed.CPU),
	}
	for _, epsilon := range []string{"auto", strconv.Itoa(directed.epsilon)} {
		plain, err := b.quickest(path, length, "--epsilon", epsilon)
		if err != nil {
			return err
		}
		cells = append(cells, b.ratio(directed.CPU.Seconds()/plain.CPU.Seconds(), 2.5), b.ratio(float64(directed.Peak)/float64(plain.Peak), 2.5))
	}
	b.row(cells...)
	return nil
}

// quickest returns the quickest of three runs of simplifyFile.
func (b *bench) quickest(path string, flags ...string) (best outcome, err error) {
	for run := range 3 {
		o, err := b.simplifyFile(path, flags...)
		if err != nil {
			return o, err
		}
		if run == 0 || o.CPU < best.CPU {
			best = o
		}
	}
	return best, nil
}
