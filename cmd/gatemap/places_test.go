package main

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/pipeline"
)

// islands lie in a row across the antimeridian, south of the equator.
var islands = map[string]string{
	"ferries.csv": "source,target,km,geometry\n" + `a,b,100,"LINESTRING (178 -17, 178.5 -17.4, 179 -17)"` + "\nb,c,200,\nc,d,100,\nd,e,100,\n",
	"islands.csv": "id,lon,lat\na,178,-17\nb,179,-17\nc,-179,-18\nd,182,-18\ne,-177,-18\nf,-176,-18\n",
}

const ferries = "ferries.csv --nodes islands.csv --length km --epsilon 2"

type featureCollection struct {
	Type     string
	CRS      any
	Features []struct {
		Properties map[string]any
		Geometry   *struct {
			Type        string
			Coordinates any
		}
	}
}

func TestDistanceTakesPlaces(t *testing.T) {
	inFolder(t, islands)
	got := succeed(t, "distance "+ferries+" -17.01,178 -18,-177.1 --format json")
	if answer := decode[pipeline.Answer](t, got.stdout); answer.From != "a" || answer.To != "e" || *answer.Distance != 500 || !strings.Contains(got.stderr, "is a, 1.1 km away") {
		t.Errorf("got %+v", got)
	}
	if got := gatemap(t, "-17,178 -18,182\n-17,179\tc\n", "distance "+ferries+" --pairs -"); !strings.Contains(got.stdout, "a to d: 400") || !strings.Contains(got.stdout, "b to c: 200") {
		t.Errorf("got %+v", got)
	}
	for line, says := range map[string]string{ferries + " 48.8,2.3 a": "from the nearest vertex", "road.txt 48.8,2.3 0": "no latitudes", ferries + " 178,-17 a": "178,-17"} {
		if got := gatemap(t, "", "distance "+line); got.code != 1 || !strings.Contains(got.stderr, says) {
			t.Errorf("%s: %+v", line, got)
		}
	}
}

func TestARouteInGeoJSONFollowsShapesAndIsCutAtTheAntimeridian(t *testing.T) {
	inFolder(t, islands)
	routes := decode[featureCollection](t, gatemap(t, "a d\na f\n", "distance "+ferries+" --pairs - --format geojson").stdout)
	if len(routes.Features) != 2 || routes.CRS != nil || routes.Features[1].Geometry != nil || routes.Features[1].Properties["distance"] != nil {
		t.Fatalf("got %+v", routes)
	}
	want := decode[any](t, "[[[178,-17],[178.5,-17.4],[179,-17],[180,-17.5]],[[-180,-17.5],[-179,-18],[-178,-18]]]")
	if route := routes.Features[0]; !reflect.DeepEqual(route.Geometry.Coordinates, want) || route.Properties["distance"] != 400.0 {
		t.Errorf("got %+v along %v", route.Properties, route.Geometry)
	}
	if got := gatemap(t, "", "simplify road.txt -o r.geojson"); got.code != 1 || !strings.Contains(got.stderr, "needs coordinates") {
		t.Errorf("a graph with no places gave %+v", got)
	}
}

func TestEachLinkInGeoJSONIsAsLongAsItsWeight(t *testing.T) {
	inFolder(t, nil)
	succeed(t, "generate mesh --nodes 900 -o mesh.json")
	for _, choice := range []string{"--level 0", "--epsilon 4 --stretch 2", "--epsilon 4 --view original"} {
		line := "simplify mesh.json --length @straight " + choice
		plain, places := decode[nodeLink](t, succeed(t, line).stdout), decode[featureCollection](t, succeed(t, line+" --format geojson").stdout)
		if len(places.Features) != len(plain.Nodes)+len(plain.Links) || len(plain.Links) == 0 || !strings.Contains(fmt.Sprint(places.CRS), "LOCAL_CS") {
			t.Fatalf("%s: %d features in %v", choice, len(places.Features), places.CRS)
		}
		for _, link := range places.Features[len(plain.Nodes):] {
			points, length := link.Geometry.Coordinates.([]any), 0.0
			for i := 1; i < len(points); i++ {
				p, q := points[i-1].([]any), points[i].([]any)
				length += math.Hypot(p[0].(float64)-q[0].(float64), p[1].(float64)-q[1].(float64))
			}
			if weight := link.Properties["weight"].(float64); math.Abs(length-weight) > 1e-4*weight {
				t.Fatalf("%s: %v is drawn %v long", choice, link.Properties, length)
			}
		}
	}
}

func TestAMapFileIsMeasuredInItsOwnLength(t *testing.T) {
	inFolder(t, map[string]string{"lane.osm": `<osm version="0.6">
<node id="1" lat="0" lon="0"/><node id="2" lat="0.02" lon="0"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way>
</osm>`})
	for flags, want := range map[string]string{"": "1 to 2: 2.2 km (2223.9 m)", "--length hops": "1 to 2: 1,"} {
		if got := succeed(t, "distance lane.osm 1 2 "+flags); !strings.HasPrefix(got.stdout, want) {
			t.Errorf("%q gave %+v", flags, got)
		}
	}
}
