package pipeline

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

// Summary states a result in plain words.
func Summary(g *graph.Graph, r *simplify.Result) string {
	vertices := words.Count(g.NumVertices(), "vertex", "vertices")
	if len(r.Gates) == 0 && !r.IsRanked() {
		return fmt.Sprintf("No gates are needed for %s: no two are %d or more hops apart.", vertices, r.Epsilon)
	}
	return fmt.Sprintf("%s for %s. %s", words.Count(len(r.Gates), "gate stands", "gates stand"), vertices, guarantee(r))
}

func guarantee(r *simplify.Result) string {
	if r.IsRanked() {
		return "Each link weighs the true distance between its ends. The level is ranked, so it promises no other distance."
	}
	if r.Stretch > 1 {
		return fmt.Sprintf("Every distance of %d hops or more is at most %s times the true one.", r.Epsilon, strconv.FormatFloat(r.Stretch, 'f', -1, 64))
	}
	return fmt.Sprintf("Every distance of %d hops or more is exact.", r.Epsilon)
}

// Carried says how much of the graph's routes a level keeps.
func Carried(row LevelRow) string {
	share := words.Estimate(100*row.RoutesCarried, 100*row.RoutesCarriedError, 2) + "%"
	if row.RoutesCarriedError > 0 {
		share = "an estimated " + share
	}
	return fmt.Sprintf("The gates lie on a shortest route between %s of connected pairs.", share)
}

// Certificate says how far from the smallest gate set a result can be, or "" if nothing is known.
func Certificate(r *simplify.Result) string {
	gates := words.Count(len(r.Gates), "gate", "gates")
	switch r.LowerBound {
	case 0:
		return ""
	case len(r.Gates):
		return gates + "; no gate set has fewer."
	}
	return fmt.Sprintf("%s; no gate set has fewer than %s.", gates, words.Number(r.LowerBound))
}

// Verified is the message for a result that passed the full check.
func Verified(r *simplify.Result) string {
	return fmt.Sprintf("Verified %s and %s. %s", words.Count(len(r.Gates), "gate", "gates"), words.Count(len(r.Links), "link", "links"), guarantee(r))
}

// LengthNotices warns if g's lengths were rounded, or if a numeric edge column goes unused.
func LengthNotices(g *graph.Graph) []string {
	if m := g.Measure(); m.Rounded > 0 {
		return []string{fmt.Sprintf("Lengths are compared to the nearest %s; %s rounded to that.", m.Format(1), words.Count(m.Rounded, "length was", "lengths were"))}
	}
	if own := g.Facts().Length; own != "" && !g.HasLengths() {
		return []string{fmt.Sprintf("Distances count hops. Set the length to %q to use the file's own.", own)}
	}
	if i := slices.IndexFunc(g.EdgeColumns(), (*graph.Column).Numeric); i >= 0 && !g.HasLengths() {
		name := g.EdgeColumns()[i].Name
		return []string{fmt.Sprintf("Distances count hops. The edges have a numeric column: set the length to %q to use it, or to %q if it is a strength.", name, "1/"+name)}
	}
	return nil
}
