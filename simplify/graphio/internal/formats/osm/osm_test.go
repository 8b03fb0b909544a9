package osm_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio"
)

var village = town{
	{"highway=primary,name=High Street,maxspeed=36", []int64{11, 12, 13}},
	{"highway=primary,name=High Street,maxspeed=72,bridge=yes", []int64{15, 14, 13}},
	{"highway=residential,name=Bell Lane", []int64{12, 22, 32, 1000, 52, 53}},
	{"highway=footway", []int64{14, 24}},
	{"building=yes", []int64{71, 72, 82, 71}},
}

func TestVerticesAreJunctionsAndDeadEnds(t *testing.T) {
	for format, file := range map[graphio.Format][]byte{"osm": village.xml(), "pbf": village.pbf(true)} {
		in := mustRead(t, file, graphio.Options{})
		g := in.Graph
		var vertices []string
		for v := range int32(g.NumVertices()) {
			vertices = append(vertices, g.ID(v)+" "+g.Label(v))
		}
		slices.Sort(vertices)
		want := []string{"11 High Street", "12 High Street & Bell Lane", "15 High Street", "32 Bell Lane", "52 Bell Lane", "53 Bell Lane"}
		if in.Format != format || !slices.Equal(vertices, want) {
			t.Errorf("%s read as %s has the vertices %q", format, in.Format, vertices)
		}
		if got, want := between(t, g, "time", 11, 15), metres(11, 13)/10+metres(13, 15)/20; math.Abs(got-want) > 0.02 {
			t.Errorf("%s: the drive takes %v s, want %v", format, got, want)
		}
		u, _ := g.Vertex("12")
		v, _ := g.Vertex("32")
		row, _ := g.Edge(u, v)
		if shape := g.EdgeColumn(graph.ShapeColumn).Text(row); shape != "LINESTRING (-6.997 45.001, -6.997 45.002, -6.997 45.003)" {
			t.Errorf("%s: the shape is %s", format, shape)
		}
		if f := g.Facts(); f.Length != "length" || f.Units["time"] != "s" || !strings.Contains(f.Credit, "OpenStreetMap") || !g.Coordinates().Geographic {
			t.Errorf("%s: the facts are %+v", format, f)
		}
		if notices := strings.Join(in.Notices, " "); !strings.Contains(notices, "Cut 1 way") || !strings.Contains(notices, "3 of the 4 ways") {
			t.Errorf("%s: the notices are %q", format, notices)
		}
	}
}

func TestAnUnnamedJunctionIsNearAStreet(t *testing.T) {
	g := mustRead(t, village.xml(), graphio.Options{Network: "walk"}).Graph
	if v, err := g.Vertex("24"); err != nil || g.Label(v) != "near High Street" {
		t.Errorf("the end of the footway is %q (%v)", g.Label(v), err)
	}
}

func TestNetworksAndDirections(t *testing.T) {
	// For drive, walk, bike and all: > along the way only, < against it only, = both, - left out.
	for tags, want := range map[string]string{
		"highway=residential":                               "====",
		"highway=residential,oneway=yes":                    ">=>>",
		"highway=residential,oneway=-1":                     "<=<<",
		"highway=residential,oneway=1,oneway:bicycle=no":    ">==>",
		"highway=residential,oneway=true,cycleway=opposite": ">==>",
		"highway=tertiary,junction=roundabout":              ">=>>",
		"highway=motorway":                                  ">-->",
		"highway=motorway,oneway=no":                        "=--=",
		"highway=service":                                   "-===",
		"highway=steps":                                     "-=-=",
		"highway=cycleway":                                  "--==",
		"highway=cycleway,foot=designated":                  "-===",
		"highway=footway,bicycle=yes":                       "-===",
		"highway=residential,access=private":                "---=",
		"highway=residential,access=no,foot=yes":            "-=-=",
		"highway=residential,motor_vehicle=no":              "-===",
		"highway=pedestrian,area=yes":                       "-=-=",
		"highway=construction":                              "---=",
	} {
		file, got := town{{tags, []int64{1, 2, 3}}, {"highway=residential", []int64{8, 9}}}.xml(), ""
		for _, network := range []string{"drive", "walk", "bike", "all"} {
			g := mustRead(t, file, graphio.Options{Network: network, Directed: true}).Graph
			got += map[[2]bool]string{{true, true}: "=", {true, false}: ">", {false, true}: "<", {false, false}: "-"}[[2]bool{
				between(t, g, "length", 1, 3) > 0, between(t, g, "length", 3, 1) > 0,
			}]
		}
		if got != want {
			t.Errorf("%s gives %s, want %s", tags, got, want)
		}
	}
}

func TestDrivingAndCyclingOpenDirected(t *testing.T) {
	for network, want := range map[string]bool{"": true, "bike": true, "walk": false, "all": false} {
		in := mustRead(t, town{{"highway=primary,oneway=yes", []int64{1, 2}}}.xml(), graphio.Options{Network: network, AsTravelled: true})
		if in.Graph.Directed() != want || strings.Contains(strings.ToLower(strings.Join(in.Notices, " ")), "turn restrictions") != want {
			t.Errorf("%q: directed is %v, with the notices %q", network, in.Graph.Directed(), in.Notices)
		}
	}
}

func TestSpeedLimits(t *testing.T) {
	for limit, want := range map[string]float64{"50": 50, "30 mph": 48.28, "60;80": 60, "FR:urban": 50, "none": 70, "0": 70, "NaN": 70} {
		g := mustRead(t, town{{"highway=primary,maxspeed=" + limit, []int64{1, 91}}}.xml(), graphio.Options{}).Graph
		if got := 3.6 * metres(1, 91) / between(t, g, "time", 1, 91); math.Abs(got-want) > 0.05 {
			t.Errorf("maxspeed=%s gives %.2f km/h, want %v", limit, got, want)
		}
	}
}

func TestLoopsAndParallelStreetsStayOnTheMap(t *testing.T) {
	streets := town{
		{"highway=residential", []int64{11, 21, 22, 12}}, {"highway=residential", []int64{10, 11, 12, 13}},
		{"highway=residential", []int64{13, 23, 24, 14, 13}}, {"highway=residential,oneway=yes", []int64{55, 56, 66, 65, 55}},
	}
	var want, got float64
	for _, w := range streets {
		for i, to := range w.nodes[1:] {
			want += metres(w.nodes[i], to)
		}
	}
	g := mustRead(t, streets.xml(), graphio.Options{}).Graph
	for row := range g.Edges() {
		length, _ := g.EdgeColumn("length").Number(row)
		got += length
	}
	if math.Abs(got-want) > 0.2 {
		t.Errorf("the edges add up to %v m, and the streets to %v", got, want)
	}
}

func TestDistancesAreThoseOfTheNodes(t *testing.T) {
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 1))
		var streets town
		var shortest [townNodes + 1][townNodes + 1]float64
		for i := range shortest {
			copy(shortest[i][:], slices.Repeat([]float64{math.Inf(1)}, townNodes+1))
			shortest[i][i] = 0
		}
		for range 25 {
			oneWay := []string{"no", "no", "yes", "-1"}[r.IntN(4)]
			w := way{"highway=residential,oneway=" + oneWay, []int64{1 + r.Int64N(50)}}
			for i := range 1 + r.IntN(4) {
				from, to := w.nodes[i], 1+r.Int64N(50)
				w.nodes = append(w.nodes, to)
				if oneWay != "-1" {
					shortest[from][to] = metres(from, to)
				}
				if oneWay != "yes" {
					shortest[to][from] = metres(from, to)
				}
			}
			streets = append(streets, w)
		}
		for k := range 51 {
			for i := range 51 {
				for j := range 51 {
					shortest[i][j] = min(shortest[i][j], shortest[i][k]+shortest[k][j])
				}
			}
		}
		g, err := mustRead(t, streets.pbf(false), graphio.Options{Directed: true}).Graph.WithLengths("length")
		if err != nil {
			t.Fatal(err)
		}
		for u := range int32(g.NumVertices()) {
			from, _ := strconv.Atoi(g.ID(u))
			for v, d := range g.Distances(u) {
				to, _ := strconv.Atoi(g.ID(int32(v)))
				if got, want := g.Measure().Value(d), shortest[from][to]; (d == graph.Unreachable) != math.IsInf(want, 1) || d >= 0 && math.Abs(got-want) > 0.2 {
					t.Fatalf("seed %d: from %d to %d is %v, want %v", seed, from, to, got, want)
				}
			}
		}
	}
}

func TestEditorsAndOverpassXML(t *testing.T) {
	const road = `<tag k="highway" v="primary"/>`
	g := mustRead(t, []byte(`<osm><way id="1"><nd ref="-1" lon="179.999" lat="0"/><nd ref="-2" lon="-179.999" lat="0"/>`+road+`</way>
		<way id="1"><nd ref="-1"/><nd ref="-2"/>`+road+`</way>
		<way id="2" action="delete"><nd ref="-1"/><nd ref="3"/>`+road+`</way><node id="3" lon="0" lat="0"/></osm>`), graphio.Options{}).Graph
	if got := between(t, g, "length", -1, -2); g.NumVertices() != 2 || got != 222.39 {
		t.Errorf("there are %d vertices, and the street is %v m long", g.NumVertices(), got)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	xml, pbf := string(village.xml()), village.pbf(true)
	flipped := slices.Clone(pbf)
	flipped[len(flipped)-20] ^= 0xff
	badIndex := message{}.bytes(2, message{}.bytes(3, message{}.bytes(2, []byte{7}).bytes(3, []byte{7})))
	for want, file := range map[string]string{
		"cut short: it ends inside the block": string(pbf[:len(pbf)-5]),
		"compressed data is damaged":          string(flipped),
		"content is not valid":                string(appendBlock(pbfHeader("DenseNodes"), "OSMData", badIndex, true)),
		"HistoricalInformation":               string(pbfHeader("HistoricalInformation")),
		"no way with a highway tag":           string(pbfHeader("DenseNodes")),
		"choose another with --network":       string(village[3:].xml()),
		"streets but not their nodes":         string(town{{"highway=primary", []int64{200, 201}}}.xml()),
		"cut short: it ends inside <osm>":     strings.TrimSuffix(xml, "</osm>\n"),
		"not on the Earth":                    strings.Replace(xml, `lat="45.0`, `lat="95.0`, 1),
		"must be a whole number":              strings.Replace(xml, `ref="11"`, `ref="x"`, 1),
		"incomplete":                          strings.Replace(xml, "</osm>", "<remark>runtime error: timed out</remark></osm>", 1),
	} {
		if _, err := read(t, []byte(file), graphio.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	for size := range len(pbf) {
		if in, err := read(t, pbf[:size], graphio.Options{Format: "pbf"}); err == nil {
			t.Errorf("the first %d of %d bytes gave %d vertices", size, len(pbf), in.Graph.NumVertices())
		}
	}
}

func TestLimits(t *testing.T) {
	bomb := appendBlock(pbfHeader("DenseNodes"), "OSMData", message{}.bytes(9, make([]byte, 1<<20)), true)
	for flag, test := range map[string]struct {
		file   []byte
		limits graphio.Limits
	}{
		"max-vertices": {village.pbf(true), graphio.Limits{Vertices: 3}},
		"max-edges":    {village.xml(), graphio.Limits{Edges: 2}},
		"max-unpacked": {bomb, graphio.Limits{UnpackedBytes: 1 << 19}},
	} {
		_, err := read(t, test.file, graphio.Options{Limits: test.limits})
		if limit, ok := errors.AsType[*graphio.LimitError](err); !ok || limit.Limit != flag {
			t.Errorf("got %v, want the limit %s", err, flag)
		}
	}
}

func TestOSMnx(t *testing.T) {
	file := func(crs string) []byte {
		return fmt.Appendf(nil, `<graphml><key id="crs" for="graph"/><key id="x" for="node" attr.type="string"/><key id="y" for="node" attr.type="string"/>
		<key id="osmid" for="edge"/><key id="length" for="edge" attr.type="string"/><key id="name" for="edge"/><key id="highway" for="edge"/>
		<graph edgedefault="directed"><data key="crs">%s</data>
		<node id="1"><data key="x">7.5</data><data key="y">43.5</data></node><node id="2"/><node id="3"/>
		<edge source="1" target="2"><data key="osmid">5</data><data key="length">9.5</data><data key="name">["King's Road", 'A3']</data></edge>
		<edge source="3" target="1"><data key="length">2</data><data key="name">Mall</data><data key="highway">['primary', 'trunk']</data></edge>
		</graph></graphml>`, crs)
	}
	g := mustRead(t, file("epsg:4326"), graphio.Options{AsTravelled: true}).Graph
	if f := g.Facts(); !g.Directed() || !g.Coordinates().Geographic || g.Label(0) != "Mall & King's Road" || f.Units["length"] != "m" || f.Credit == "" {
		t.Errorf("the label is %q, and the facts %+v", g.Label(0), f)
	}
	if g := mustRead(t, file("epsg:32632"), graphio.Options{}).Graph; g.Coordinates().Geographic || g.Facts().CoordinateUnit != "m" {
		t.Errorf("UTM coordinates have the facts %+v, or were taken for degrees", g.Facts())
	}
	if g := mustRead(t, bytes.ReplaceAll(file("epsg:4326"), []byte("osmid"), []byte("id")), graphio.Options{}).Graph; g.Facts().Credit != "" {
		t.Error("a graph that is not from OpenStreetMap has its credit")
	}
}

func FuzzPBF(f *testing.F) { fuzzExtract(f, "pbf", village.pbf(false), village.pbf(true)) }
func FuzzXML(f *testing.F) { fuzzExtract(f, "osm", village.xml()) }

func fuzzExtract(f *testing.F, format graphio.Format, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		in, err := read(t, file, graphio.Options{Format: format})
		if err != nil {
			return
		}
		if _, err := in.Graph.WithLengths("time"); err != nil {
			t.Errorf("the graph was read, but has no times: %v", err)
		}
	})
}
