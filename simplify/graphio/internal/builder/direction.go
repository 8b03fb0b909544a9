package builder

import (
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graph"
)

// A Direction is what a file says about an edge.
type Direction byte

const (
	Unstated Direction = iota // one-way if the user asks for direction
	OneWay
	TwoWay
)

// A Travel is a kind of network that is of little use without its direction.
type Travel byte

const (
	NoTravel Travel = iota
	Streets         // for driving or cycling
	Timetable
)

// Stated returns OneWay or TwoWay.
func Stated(oneWay bool) Direction {
	if oneWay {
		return OneWay
	}
	return TwoWay
}

// DirectionNamed knows the words for a direction in GraphML, GEXF, GDF, JSON and Gephi's tables.
func DirectionNamed(word string) Direction {
	switch strings.ToLower(word) {
	case "directed", "true":
		return OneWay
	case "undirected", "mutual", "false":
		return TwoWay
	}
	return Unstated
}

// direct counts the one-way edges and, if direction is to be kept, sets it in parts.
func (b *Builder) direct(parts *graph.Parts) {
	of := func(e int) Direction {
		if e < len(b.directions) && b.directions[e] != Unstated {
			return b.directions[e]
		}
		return b.Direction
	}
	if b.directions != nil || b.Direction == OneWay {
		for e := range b.edgeTotal {
			if of(e) == OneWay {
				b.OneWay++
			}
		}
	}
	parts.Directed = b.Options.Directed || b.Options.AsDeclared && (b.OneWay > 0 || b.Direction == OneWay) ||
		b.Options.AsTravelled && b.Travel != NoTravel
	if parts.Directed && b.Travel == Streets {
		b.Noticef("Routes follow one-way streets. Turn restrictions are not modelled.")
	}
	if parts.Directed && b.OneWay < b.edgeTotal {
		parts.TwoWay = make([]bool, b.edgeTotal)
		for e := range parts.TwoWay {
			parts.TwoWay[e] = of(e) == TwoWay
		}
		if b.edgeTotal > 0 && !slices.Contains(parts.TwoWay, false) {
			b.Noticef("The file declares its edges undirected, so each runs both ways.")
		}
	}
}
