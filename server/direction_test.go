package server

import (
	"archive/zip"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/testkit/graphtest"
)

func TestDirectedDistancesMatchTheOracle(t *testing.T) {
	t.Parallel()
	site, g := working.visit(t), graphtest.Orient(graphtest.Generate("grid", 49, 1), 1, 0.3, 0.35)
	var text strings.Builder
	for _, arc := range g.Arcs() {
		fmt.Fprintln(&text, arc[0], arc[1])
	}
	info, oracle := site.add(fields{"text": text.String(), "directed": "true"}), graphtest.AllPairs(g)
	if !info.Directed {
		t.Fatalf("the upload's answer is %+v", info)
	}
	for _, gates := range []string{"epsilon=3", "level=0"} {
		site.await(info.api("/gates?"+gates)).want(http.StatusOK, `"directed": true`)
		for from := 0; from < 49; from += 4 {
			var answer pipeline.Answer
			site.await(info.api(fmt.Sprintf("/distance?%s&from=%d&to=%d", gates, from, 48-from))).want(http.StatusOK).decode(&answer)
			if want := oracle.Distance[from][48-from]; (answer.Distance == nil) != (want < 0) || want >= 0 && *answer.Distance != float64(want) {
				t.Errorf("%s: %+v, want %d", gates, answer, want)
			}
		}
	}
	site.await(info.page("/data/verify?epsilon=3&stretch=2")).want(http.StatusOK, `"ok":true`)
}

func TestStreetsOpenDirected(t *testing.T) {
	t.Parallel()
	const street = `<osm version="0.6">
<node id="1" lat="50" lon="8"/><node id="2" lat="50.001" lon="8"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/><tag k="oneway" v="yes"/></way>
</osm>`
	const osmnx = `<graphml><key id="w" for="graph" attr.name="created_with"/><key id="c" for="graph" attr.name="crs"/>
<key id="x" for="node" attr.name="x"/><key id="y" for="node" attr.name="y"/>
<key id="l" for="edge" attr.name="length"/><key id="o" for="edge" attr.name="osmid"/>
<graph edgedefault="directed"><data key="w">OSMnx 1.1.2</data><data key="c">epsg:4326</data>
<node id="1"><data key="x">8</data><data key="y">50</data></node><node id="2"><data key="x">8</data><data key="y">50.001</data></node>
<edge source="1" target="2"><data key="l">111</data><data key="o">7</data></edge></graph></graphml>`
	site := working.visit(t)
	for i, c := range []struct {
		form     fields
		directed bool
	}{
		{fields{"text": street}, true},
		{fields{"text": street, "network": "bike"}, true},
		{fields{"text": osmnx}, true},
		{fields{"text": street, "network": "walk"}, false},
		{fields{"text": street, "directed": "false"}, false},
		{fields{"text": "digraph {a -> b}"}, false},
	} {
		info := site.add(c.form)
		if warned := strings.Contains(strings.Join(info.Notices, " "), "Turn restrictions"); info.Directed != c.directed || warned != c.directed {
			t.Errorf("upload %d: the answer is %+v", i, info)
		}
	}
}

func TestTimetablesOpenDirected(t *testing.T) {
	t.Parallel()
	var feed strings.Builder
	archive := zip.NewWriter(&feed)
	for name, text := range map[string]string{
		"stops.txt":      "stop_id\nquay\nmill\n",
		"trips.txt":      "route_id,trip_id\nr,1\n",
		"stop_times.txt": "trip_id,arrival_time,stop_id,stop_sequence\n1,8:00:00,quay,1\n1,8:05:00,mill,2\n",
	} {
		member, _ := archive.Create(name)
		io.WriteString(member, text)
	}
	archive.Close()
	site := working.visit(t)
	if info := site.add(fields{"file@feed.zip": feed.String()}); !info.Directed {
		t.Errorf("the answer is %+v", info)
	}
	if info := site.add(fields{"file@feed.zip": feed.String(), "directed": "false"}); info.Directed {
		t.Errorf("with directed=false, the answer is %+v", info)
	}
}
