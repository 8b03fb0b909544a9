package style

import (
	"regexp"

	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify/graph"
)

// isCategorical reports whether a view's colours stand for classes and not for amounts.
func isCategorical(g *graph.Graph, values *Values, o view.Options) bool {
	switch _, isAttribute := AttributeName(o.Color); {
	case !values.Numeric() || values.Numbered:
		return true
	case !isAttribute:
		return false
	case o.Scale != "":
		return o.Scale == "categories"
	}
	return HoldsClasses(g, values.Column)
}

var (
	classHeading  = regexp.MustCompile(`(?i)class|cluster|communit|group|module|partition|categor|component|type|membership|department|label|(^|[^a-z])(id|code|zone|block)$`)
	amountHeading = regexp.MustCompile(`(?i)degree|size|count($|[^ry])|weight|score|rank|centrality|eccentricity|triangles|coefficient|(^|[^a-z])(age|num|number)($|[^a-z])`)
)

// HoldsClasses guesses whether a numeric column's values are codes for classes.
// They must be whole numbers. It takes O(n + m) time.
func HoldsClasses(g *graph.Graph, c *graph.Column) bool {
	const mostClasses = 5000
	distinct := map[float64]bool{}
	for v := range g.NumVertices() {
		if x, ok := c.Number(v); ok {
			if distinct[x] = true; x != float64(int64(x)) || len(distinct) > mostClasses {
				return false
			}
		}
	}
	if amountHeading.MatchString(c.Name) {
		return false
	}
	if classHeading.MatchString(c.Name) || len(distinct) <= safeCategories {
		return true
	}
	// Edges mostly stay inside a class, and have no liking for the next code. An amount changes in small steps.
	var equal, next int
	for _, ends := range g.Edges() {
		x, hasX := c.Number(int(ends[0]))
		y, hasY := c.Number(int(ends[1]))
		if hasX && hasY && x == y {
			equal++
		} else if hasX && hasY && (x == y+1 || y == x+1) {
			next++
		}
	}
	return 5*equal > g.NumEdges() && equal > 4*next
}
