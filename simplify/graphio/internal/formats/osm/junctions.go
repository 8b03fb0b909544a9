package osm

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
)

// byImportance orders the classes whose names come first at a junction.
var byImportance = strings.Fields("motorway trunk primary secondary tertiary")

func finish(_ *builder.Builder, g *graph.Graph) *graph.Graph { return nameJunctions(g) }

// nameJunctions labels each vertex with its two most important streets, as in
// "Broadway & Canal Street", unless g has labels. Where no street has a name, it
// takes the one fewest hops away, as in "near Broadway". It takes O(n + m) time.
func nameJunctions(g *graph.Graph) *graph.Graph {
	names, classes := g.EdgeColumn("name"), g.EdgeColumn("highway")
	if names == nil || classes == nil || g.VertexColumn("label") != nil {
		return g
	}
	type named struct {
		name string
		rank int
	}
	label := &graph.Column{Name: "label"}
	var streets []named
	var queue []int32
	nearest := make([]string, g.NumVertices())
	for v := range int32(g.NumVertices()) {
		streets = streets[:0]
		for _, w := range g.Neighbors(v) {
			row, _ := g.Edge(v, w)
			rank := slices.Index(byImportance, firstOf(classes.Text(row)))
			if rank < 0 {
				rank = len(byImportance)
			}
			if name := firstOf(names.Text(row)); name != "" {
				streets = append(streets, named{name, rank})
			}
		}
		if len(streets) == 0 {
			continue
		}
		slices.SortFunc(streets, func(a, b named) int { return cmp.Or(a.rank-b.rank, strings.Compare(a.name, b.name)) })
		text := streets[0].name
		if i := slices.IndexFunc(streets, func(s named) bool { return s.name != text }); i >= 0 {
			text += " & " + streets[i].name
		}
		label.SetText(int(v), text)
		nearest[v], queue = streets[0].name, append(queue, v)
	}
	for head := 0; head < len(queue); head++ {
		for _, w := range g.Neighbors(queue[head]) {
			if nearest[w] == "" {
				nearest[w], queue = nearest[queue[head]], append(queue, w)
				label.SetText(int(w), "near "+nearest[w])
			}
		}
	}
	if label.Count() == 0 {
		return g
	}
	return g.WithVertexColumns(label)
}

var pythonList = regexp.MustCompile(`^\[(?:'([^']*)'|"([^"]*)")[,\]]`)

// firstOf returns a value, or the first of the list that OSMnx writes for merged ways.
func firstOf(value string) string {
	if strings.HasPrefix(value, "[") {
		if m := pythonList.FindStringSubmatch(value); m != nil {
			return m[1] + m[2]
		}
	}
	return value
}

var (
	degreesCRS = regexp.MustCompile(`(?i)epsg:+4326\b|\+proj=longlat`)
	metresCRS  = regexp.MustCompile(`(?i)epsg:+32[67]\d\d\b|\+units=m\b`) // OSMnx projects to UTM
)

// DetectOSMnx marks a graph as streets if it has the attributes that OSMnx writes.
func DetectOSMnx(b *builder.Builder) {
	if b.GraphData.Has("crs") && b.EdgeData.Has("osmid") && b.EdgeData.Has("length") {
		b.Travel = builder.Streets
	}
}

// FinishOSMnx gives a graph that [DetectOSMnx] marked what OSMnx's conventions say
// about it: coordinates, units, names and credit.
func FinishOSMnx(b *builder.Builder, g *graph.Graph) *graph.Graph {
	if b.Travel != builder.Streets {
		return g
	}
	crs, _ := b.Attributes["crs"].(string)
	facts := streetFacts()
	if g.EdgeColumn("travel_time") != nil {
		facts.Units["travel_time"] = "s"
	}
	switch c := g.Coordinates(); {
	case c == nil || c.Geographic:
	case degreesCRS.MatchString(crs):
		g = g.WithVertexColumns(degrees("longitude", c.X), degrees("latitude", c.Y))
	case metresCRS.MatchString(crs):
		facts.CoordinateUnit = "m"
	}
	return nameJunctions(g).WithFacts(facts)
}

func degrees(name string, values []float64) *graph.Column {
	c := &graph.Column{Name: name, Kind: graph.Real}
	for v, x := range values {
		if !math.IsNaN(x) {
			c.SetReal(v, x)
		}
	}
	return c
}
