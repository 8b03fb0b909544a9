package pipeline

import (
	"fmt"

	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
	"golang.org/x/text/unicode/norm"
)

// An Answer is one distance query's result, as the CLI and the API give it.
type Answer struct {
	From string `json:"from"`
	To   string `json:"to"`
	// Distance is nil if there is no path.
	Distance *float64 `json:"distance"`
	Unit     string   `json:"unit,omitempty"`
	Gates    []string `json:"gates"`
	Path     []string `json:"path"`
	// Note says why a far pair's route passes no gates.
	Note string `json:"note,omitempty"`
}

// Vertex looks up an id. Accents are composed first, as they were in the ids on import.
func Vertex(g *graph.Graph, id string) (int32, error) { return g.Vertex(norm.NFC.String(id)) }

// Found is the outcome of a search for a route.
type Found struct {
	From, To int32
	// Route is nil if there is no path.
	Route *simplify.Route
	Note  string
}

// Find searches with a router that was made for r's gates.
func (r *Results) Find(router *simplify.Router, from, to int32) Found {
	if route, connected := router.Route(from, to); connected {
		return Found{from, to, &route, r.RouteNote()}
	}
	return Found{From: from, To: to}
}

// RouteNote explains the routes of a ranked level, and is empty for any other result.
func (r *Results) RouteNote() string {
	if !r.IsRanked() {
		return ""
	}
	return fmt.Sprintf("Level %d is ranked and keeps no distances, so the route was found in the original.", r.Level)
}

// Answer names the vertices by their ids in g, and gives the distance in g's unit.
func (f Found) Answer(g *graph.Graph) Answer {
	answer := Answer{From: g.ID(f.From), To: g.ID(f.To), Unit: g.Measure().Unit, Gates: []string{}, Path: []string{}, Note: f.Note}
	if r := f.Route; r != nil {
		answer.Distance, answer.Gates, answer.Path = new(g.Measure().Value(r.Distance)), ids(g, r.Gates), ids(g, r.Path)
	}
	return answer
}

func ids(g *graph.Graph, vertices []int32) []string {
	out := make([]string, len(vertices))
	for i, v := range vertices {
		out[i] = g.ID(v)
	}
	return out
}
