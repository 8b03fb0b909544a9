package main

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/gatemap/gatemap/internal/words"
)

// A bench is what a section measures with and writes to.
type bench struct {
	ctx     context.Context
	shared  string // the folder of public data and targets
	scratch string // a folder that is removed at the end
	rows    string // the -rows flag
	out     bytes.Buffer

	targets, misses int
}

// wants reports whether the row with this name is to be run.
func (b *bench) wants(row string) bool { return strings.Contains(row, b.rows) }

// tsv loads a table in the shared folder, as a map from heading to cell for each row.
func (b *bench) tsv(name string) ([]map[string]string, error) {
	text, err := os.ReadFile(filepath.Join(b.shared, name))
	if err != nil {
		return nil, err
	}
	var headings []string
	var rows []map[string]string
	for line := range strings.Lines(string(text)) {
		cells := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		switch {
		case cells[0] == "" || strings.HasPrefix(line, "#"):
		case headings == nil:
			headings = cells
		default:
			row := map[string]string{}
			for i, cell := range cells[:min(len(cells), len(headings))] {
				row[headings[i]] = cell
			}
			rows = append(rows, row)
		}
	}
	return rows, nil
}

// say writes a paragraph.
func (b *bench) say(format string, args ...any) { fmt.Fprintf(&b.out, "\n"+format+"\n", args...) }

// table starts a table, with its first column on the left and the rest on the right.
func (b *bench) table(headings ...string) {
	fmt.Fprintf(&b.out, "\n| %s |\n|---|%s\n", strings.Join(headings, " | "), strings.Repeat("--:|", len(headings)-1))
}

// row adds a row to the table.
func (b *bench) row(cells ...string) { b.rowIf(true, cells...) }

// rowIf logs a row, and adds it to the table if it is typical or holds a miss.
// So a section can check many cases and keep its part of the page short.
func (b *bench) rowIf(typical bool, cells ...string) {
	line := "| " + strings.Join(cells, " | ") + " |"
	log.Print(line)
	if typical || b.rows != "" || strings.Contains(line, missed) {
		fmt.Fprintln(&b.out, line)
	}
}

const missed = " (miss)"

// target returns a figure that has a target, marked as a miss unless it is met.
func (b *bench) target(figure string, met bool) string {
	b.targets++
	if met {
		return figure
	}
	b.misses++
	return "**" + figure + missed + "**"
}

// ratio returns x to two decimals, as a figure whose target is at most limit.
func (b *bench) ratio(x, limit float64) string { return b.target(fmt.Sprintf("%.2f", x), x <= limit) }

// atMost returns a count whose target is a cell of a table, which may be empty.
func (b *bench) atMost(count int, ceiling string) string {
	if ceiling == "" {
		return words.Number(count)
	}
	return b.target(words.Number(count), float64(count) <= number(ceiling))
}

// number parses a cell of a table of targets. An empty cell is 0.
func number(cell string) float64 {
	x, err := strconv.ParseFloat(cell, 64)
	if err != nil && cell != "" {
		panic("a target is not a number: " + cell)
	}
	return x
}

// text returns the finished section.
func (b *bench) text(s section) string {
	var score string
	if b.targets > 0 {
		score = fmt.Sprintf(" Targets met: %d of %d.", b.targets-b.misses, b.targets)
	}
	return fmt.Sprintf("## %s\n%s\n_`go run ./cmd/bench %s` on %d cores of %s, %s, %s.%s_\n",
		s.title, &b.out, s.name, runtime.GOMAXPROCS(0), processor(), runtime.Version(), time.Now().Format(time.DateOnly), score)
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // absent outside Linux
	for line := range strings.Lines(string(info)) {
		if name, value, _ := strings.Cut(line, ":"); strings.TrimSpace(name) == "model name" {
			return strings.TrimSpace(value)
		}
	}
	return runtime.GOOS + "/" + runtime.GOARCH
}

// seconds writes a time to about three digits.
func seconds(d time.Duration) string {
	switch {
	case d >= 10*time.Second:
		return fmt.Sprintf("%.1f s", d.Seconds())
	case d >= time.Second:
		return fmt.Sprintf("%.2f s", d.Seconds())
	case d >= 10*time.Millisecond:
		return fmt.Sprintf("%.0f ms", 1e3*d.Seconds())
	case d >= time.Millisecond:
		return fmt.Sprintf("%.1f ms", 1e3*d.Seconds())
	}
	return fmt.Sprintf("%.1f µs", 1e6*d.Seconds())
}
