package pipeline

import (
	"fmt"

	"golang.org/x/text/unicode/norm"

	"github.com/gatemap/gatemap/internal/geo"
	"github.com/gatemap/gatemap/internal/style"
	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify/graph"
)

// A Locator finds the ends of routes, each given as an id or, failing that, as
// "lat,lon" for the nearest vertex or as a label that only one vertex has. It is not safe for concurrent use.
type Locator struct {
	Graph *graph.Graph
	// Notices says which vertex was taken for each place.
	Notices []string
	given   *graph.Coordinates
}

// End looks up one end. A place or a label costs O(n) time.
func (l *Locator) End(text string) (int32, error) {
	v, err := Vertex(l.Graph, text)
	if err == nil {
		return v, nil
	}
	latitude, longitude, isPlace := geo.ParseLatLon(text)
	if !isPlace {
		return l.labelled(text, err)
	}
	if l.given == nil {
		l.given = l.Graph.Coordinates()
	}
	if l.given == nil || !l.given.Geographic {
		return 0, fmt.Errorf("%w, and the graph has no latitudes and longitudes to find a place by", err)
	}
	// A place farther off than the graph is wide is a mistake, and often has its numbers swapped.
	const nearEnough = 10_000 // metres
	v, nearest, farthest := geo.Nearest(l.given, latitude, longitude)
	if nearest > max(nearEnough, farthest-nearest) {
		return 0, fmt.Errorf("%w, and as a place it is %s from the nearest vertex; give the latitude first", err, words.Metres(nearest))
	}
	name := l.Graph.ID(v)
	if label := l.Graph.Label(v); label != name {
		name += " (" + label + ")"
	}
	l.Notices = append(l.Notices, fmt.Sprintf("The vertex nearest to %s is %s, %s away.", text, name, words.Metres(nearest)))
	return v, nil
}

// labelled returns the one vertex with a label. Its errors wrap noID, which says that no id matches.
func (l *Locator) labelled(label string, noID error) (int32, error) {
	const mostListed = 5
	names, _ := style.NewNames(l.Graph, "") // only a named column can be missing
	if names.Column == nil || label == "" {
		return 0, noID
	}
	var found []int32
	label = norm.NFC.String(label)
	for v := range int32(l.Graph.NumVertices()) {
		if norm.NFC.String(names.Column.Text(int(v))) == label {
			found = append(found, v)
		}
	}
	switch len(found) {
	case 0:
		return 0, noID
	case 1:
		return found[0], nil
	}
	listed := fmt.Sprintf("%q", ids(l.Graph, found[:min(len(found), mostListed)]))
	return 0, fmt.Errorf("%w, and %s vertices have that label; give one of their ids, such as %s", noID, words.Number(len(found)), listed[1:len(listed)-1])
}

// Ends looks up the two ends of a route.
func (l *Locator) Ends(fromText, toText string) (from, to int32, err error) {
	if from, err = l.End(fromText); err == nil {
		to, err = l.End(toText)
	}
	return from, to, err
}

// Ends is [Locator.Ends] for a single route.
func Ends(g *graph.Graph, fromText, toText string) (from, to int32, err error) {
	return (&Locator{Graph: g}).Ends(fromText, toText)
}
