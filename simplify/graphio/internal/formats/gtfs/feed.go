// Package gtfs reads a public transport timetable in the General Transit Feed
// Specification as a graph of its stations.
package gtfs

import (
	"fmt"
	"path"
	"slices"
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
		split, cells := table.NewSplitter(f.Input, table.Dialect{Separator: ','}), make([][]byte, len(columns))
		var places []int
		for line, ok := f.NextLine(); ok; line, ok = f.NextLine() {
			if len(cell.Trim(line)) == 0 {
				continue
			}
			row := split.Split(line)
			if places == nil {
				places = f.header(row, needed, columns)
				continue
			}
			for i, place := range places {
				if cells[i] = nil; place >= 0 && place < len(row) {
					cells[i] = row[place]
				}
			}
			if row != nil {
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

// header returns where each column is, or -1.
func (f feed) header(row [][]byte, needed int, columns []string) []int {
	places := make([]int, len(columns))
	for i, name := range columns {
		places[i] = slices.IndexFunc(row, func(c []byte) bool { return string(c) == name })
		if places[i] < 0 && i < needed {
			f.Failf("the header has no column %s", name)
		}
	}
	return places
}
