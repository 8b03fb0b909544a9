// Package gtfs reads a public transport timetable in the General Transit Feed
// Specification as a graph of its stations.
package gtfs

import (
	"bytes"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/graphio/internal/table"
)

var Format = format.Format{
	Name: "gtfs", Extensions: []string{".gtfs"},
	Members: func(names []string) bool {
		return find(names, "stop_times.txt") >= 0 || find(names, "stops.txt") >= 0 && find(names, "routes.txt") >= 0
	},
	ReadArchive: read,
}

func find(names []string, file string) int {
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(path.Base(name), file) })
}

// A feed is the archive being read.
type feed struct {
	*builder.Builder
	archive *source.Archive
}

func read(b *builder.Builder, archive *source.Archive) {
	f := feed{b, archive}
	for _, needed := range []string{"stops.txt", "trips.txt", "stop_times.txt"} {
		if find(archive.Names, needed) < 0 {
			b.FailFile(fmt.Errorf("this looks like a GTFS timetable, but it has no %s", needed))
		}
	}
	stations := f.stations()
	routes := f.routes()
	n := &network{feed: f, stations: stations, routes: routes}
	n.addRides(f.rides(stations, f.trips(routes)))
	n.addTransfers()
	n.finish()
}

// rows visits the rows of a file, if the feed has it, with their cells in the order
// of columns. The first needed of those must be there.
func (f feed) rows(file string, needed int, columns []string, visit func(cells [][]byte)) {
	i := find(f.archive.Names, file)
	if i < 0 || !f.OK() {
		return
	}
	parse := func() {
		if string(f.Ahead(3)) == "```" {
			f.PeekHead() // erases the code fence
		}
		split, places := f.header(needed, columns)
		cells := make([][]byte, len(columns))
		for line, ok := f.NextLine(); ok; line, ok = f.NextLine() {
			row := table.WithoutEmptyTail(split.Split(line))
			for i, place := range places {
				if cells[i] = nil; place >= 0 && place < len(row) {
					cells[i] = row[place]
				}
			}
			if len(row) > 0 {
				visit(cells)
			}
		}
	}
	f.OpenMember(f.archive, i, source.Visitor{
		Start:   func([]byte) {},
		Text:    parse,
		Archive: func(*source.Archive) { f.FailFile(fmt.Errorf("%s is not text", file)) },
	})
}

// header reads through the first line that names one of the columns, and returns where each is,
// or -1. A feed that was edited in a spreadsheet may have a title, another separator or "Stop ID".
func (f feed) header(needed int, columns []string) (split *table.Splitter, places []int) {
	var titles source.Tally
	firstLine, firstText := 0, ""
	for _, ok := f.NextContent(""); ok; _, ok = f.NextContent("") {
		line := f.Current
		split = table.NewSplitter(f.Input, table.Dialect{Separator: table.SeparatorOf(line)})
		names := table.ToStrings(split.Split(line))
		places = places[:0]
		for _, column := range columns {
			places = append(places, slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(strings.ReplaceAll(name, " ", "_"), column) }))
		}
		if slices.Max(places) < 0 {
			if titles.Add(line, f.Line); titles.Count == 1 {
				firstLine, firstText = f.Line, f.Excerpt()
			}
			continue
		}
		if i := slices.Index(places[:needed], -1); i >= 0 {
			f.Failf("the header has no column %s", columns[i])
		}
		if titles.Count > 0 {
			f.Noticef("Skipped %s above the header of %s.", titles.Describe("line", "lines"), cell.Printable(path.Base(f.Name)))
		}
		return split, places
	}
	if titles.Count > 0 {
		f.FailAt(firstLine, firstText, fmt.Errorf("the header has no column %s", columns[0]))
	}
	return nil, nil
}

// natural parses a count, also as a data frame writes it: "12.0".
func natural(text []byte) (int, bool) {
	if whole, fraction, dotted := bytes.Cut(text, []byte(".")); dotted && string(fraction) == "0" {
		text = whole
	}
	return cell.Natural(text)
}

// degrees parses a coordinate, which may have a decimal comma.
func degrees(text []byte) (float64, error) {
	return strconv.ParseFloat(strings.Replace(string(text), ",", ".", 1), 64)
}
