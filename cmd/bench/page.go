package main

import (
	"errors"
	"io/fs"
	"os"
	"strings"
)

const preface = `# Performance

A program writes this page, so edit ` + "`cmd/bench`" + ` instead. From the repository's root, on a quiet machine:

` + "```" + `
go run ./cmd/bench                       # everything
go run ./cmd/bench targets queries       # these sections only
go run ./cmd/bench -rows GrQc targets    # print some rows; leave the page alone
` + "```" + `

The public graphs and the tables of targets are read from ` + "`../shared`, or from `-shared DIR`" + `. A figure that misses its target is in bold and says so.

Times are also given in **sweeps**, which carry over between machines. One sweep is a plain breadth-first search to depth ε from every vertex, on one core, timed in the same run. With edge lengths it is Dijkstra's method, run until no queued vertex is within ε hops. A sweep is the cost of merely listing the pairs that need a gate. One marked ~ was estimated from a seeded random sample of sources.
`

const marker = "\n<!-- section: "

// replaceSection rewrites one section of the page and keeps the others.
func replaceSection(page, name, text string) error {
	old, err := os.ReadFile(page)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	texts := map[string]string{}
	for _, part := range strings.Split(string(old), marker)[1:] {
		name, text, _ := strings.Cut(part, " -->\n")
		texts[name] = text
	}
	texts[name] = text
	whole := preface
	for _, s := range sections {
		if text, ok := texts[s.name]; ok {
			whole += marker + s.name + " -->\n" + text
		}
	}
	return os.WriteFile(page, []byte(whole), 0o644)
}
