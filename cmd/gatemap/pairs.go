package main

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/spf13/cobra"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// readPairs reads two ids or places per line. Blank lines are skipped, and so are comments
// and a header, unless they name two vertices.
func readPairs(cmd *cobra.Command, path string, g *graph.Graph) ([][2]int32, error) {
	file, err := open(cmd, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var pairs [][2]int32
	locator := pipeline.Locator{Graph: g}
	lines := bufio.NewScanner(transform.NewReader(file, unicode.BOMOverride(transform.Nop)))
	for number := 1; lines.Scan(); number++ {
		line := strings.TrimSpace(lines.Text())
		ids, err := splitPair(line)
		var from, to int32
		if err == nil {
			from, to, err = locator.Ends(ids[0], ids[1])
		}
		switch {
		case err == nil:
			pairs = append(pairs, [2]int32{from, to})
		case line == "" || line[0] == '#' || line[0] == '%':
		case len(pairs) == 0 && slices.Contains([]string{"from to", "source target", "u v"}, strings.ToLower(strings.Join(ids, " "))):
		default:
			return nil, fmt.Errorf("%s, line %d: %w: %q", displayName(path), number, err, line)
		}
	}
	if err := lines.Err(); err != nil {
		return nil, fileError("read", displayName(path), err)
	}
	if len(pairs) == 0 {
		return nil, fmt.Errorf("%s holds no pairs", displayName(path))
	}
	return pairs, nil
}

// splitPair takes the first separator that gives two cells, so ids may hold the later ones.
func splitPair(line string) ([]string, error) {
	for _, separator := range "\t;, " {
		reader := csv.NewReader(strings.NewReader(line))
		reader.Comma, reader.TrimLeadingSpace = separator, true
		if cells, err := reader.Read(); err == nil && len(cells) == 2 {
			return []string{strings.TrimSpace(cells[0]), strings.TrimSpace(cells[1])}, nil
		}
	}
	return nil, fmt.Errorf("expected two ids, separated by a tab, a comma or spaces")
}
