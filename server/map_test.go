package server

import (
	"encoding/binary"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/internal/testkit/servertest"
)

const onMap = "level=auto&layout=auto"

// A testMap is a road network with several levels, seen as its address opens.
type testMap struct {
	*testSite
	info    graphInfo
	socket  testSocket
	opening testAnswer
}

func TestMap(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	info := site.addGraph(graphtest.Generate("road", 8000, 1))
	opening := site.watch(info).see(onMap)
	if len(opening.facts.Levels) < 2 {
		t.Fatalf("the levels are %+v", opening.facts.Levels)
	}
	for name, test := range map[string]func(testMap){
		"opens on level 0":         testMap.opensOnLevel0,
		"zooms without moving":     testMap.zoomsWithoutMoving,
		"agrees with the API":      testMap.agreesWithTheAPI,
		"reaches the whole graph":  testMap.reachesTheWholeGraph,
		"survives a mistyped name": testMap.survivesAMistypedName,
		"fits a file":              testMap.fitsAFile,
	} {
		t.Run(name, func(t *testing.T) {
			site := site.visit(t)
			test(testMap{site, info, site.watch(info), opening})
		})
	}
}

func (m testMap) opensOnLevel0() {
	p, facts := m.opening.Picture, m.opening.facts
	if gates := len(shown(p, picture.Gates)); p.Level != 0 || *facts.Level != 0 || gates != facts.Levels[0].Gates || facts.Layout != "file" {
		m.t.Errorf("level %d has %d gates, described as %+v", p.Level, gates, facts)
	}
	if len(p.Regions) == 0 || len(m.socket.see(onMap+"&regions=off").Regions) > 0 {
		m.t.Error("regions do not follow the address")
	}
	for _, rough := range m.opening.roughs {
		if !rough.Rough || rough.Dust == nil {
			m.t.Error("a rough picture shows nothing")
		}
	}
}

func (m testMap) zoomsWithoutMoving() {
	centre, before := m.opening.Marks[0].At[picture.Gates], shown(m.opening.Picture, picture.Gates)
	for level, zoom := range m.opening.Zooms[1:] {
		got := m.socket.see(fmt.Sprintf("%s&camera=%v,%v,%v", onMap, centre[0], centre[1], zoom*1.01))
		now := shown(got.Picture, picture.Gates)
		if got.Level != level+1 || *got.facts.Level != min(level+1, len(got.facts.Levels)-1) || len(now) > picture.MostMarks {
			m.t.Fatalf("zoom %v shows level %d with %d marks, want level %d", zoom, got.Level, len(now), level+1)
		}
		for id, mark := range before {
			if at := mark.At[picture.Gates]; got.Covers.Holds(at) && now[id].At[picture.Gates] != at {
				m.t.Fatalf("%s moved or vanished at level %d", id, got.Level)
			}
		}
		before = now
	}
}

func (m testMap) agreesWithTheAPI() {
	var rows []pipeline.LevelRow
	m.await(m.info.api("/levels")).want(http.StatusOK).decode(&rows)
	for _, row := range rows {
		var written struct {
			Graph struct{ Level *int }
			Nodes []struct{ ID string }
		}
		m.await(m.info.api(fmt.Sprint("/gates?level=", row.Level))).want(http.StatusOK).decode(&written)
		drawn := shown(m.socket.see(fmt.Sprint("layout=auto&level=", row.Level)).Picture, picture.Gates)
		if *written.Graph.Level != row.Level || len(written.Nodes) != row.Gates || len(drawn) != row.Gates {
			m.t.Errorf("%+v has %d gates in the API and %d in its picture", row, len(written.Nodes), len(drawn))
		}
		for _, gate := range written.Nodes {
			if drawn[gate.ID].Role != picture.Gate {
				m.t.Fatalf("level %d does not draw the gate %s", row.Level, gate.ID)
			}
		}
	}
	m.await(m.info.api("/export?format=svg&"+onMap)).want(http.StatusOK, "Region")
	m.await(m.info.page("/data/verify?level=0")).want(http.StatusOK, `"ok":true`)
	m.get(m.info.api(fmt.Sprint("/gates?level=", len(rows)))).want(http.StatusBadRequest, "no level")
	m.get(m.info.api("/gates?level=0&epsilon=3")).want(http.StatusBadRequest, "only one")
}

func (m testMap) reachesTheWholeGraph() {
	var answer pipeline.Answer
	m.await(m.info.api("/distance?from=0&to=7999&" + onMap)).want(http.StatusOK).decode(&answer)
	p := m.socket.see(onMap + "&from=0&to=7999")
	var stops []string
	for _, place := range p.Route.Path {
		stops = append(stops, p.Marks[place].ID)
	}
	if !slices.Equal(stops, answer.Path) || len(stops) < 10 {
		m.t.Fatalf("the picture's route is %v, and the API's %v", stops, answer.Path)
	}

	top := shown(m.opening.Picture, picture.Gates)
	for _, id := range []string{m.opening.Marks[0].ID, stops[1], stops[2], stops[3]} {
		var place struct {
			X, Y, Zoom float64
			Level      *int
		}
		m.await(m.info.page("/data/place?" + onMap + "&id=" + id)).want(http.StatusOK).decode(&place)
		m.get(m.info.page(fmt.Sprintf("/data/place?%s&x=%v&y=%v", onMap, place.X, place.Y))).want(http.StatusOK, `"id":"`+id+`"`)
		near := m.socket.see(fmt.Sprintf("%s&camera=%v,%v,%v", onMap, place.X, place.Y, max(1, place.Zoom)))
		_, onTop := top[id]
		if _, drawn := shown(near.Picture, picture.Gates)[id]; !drawn || onTop != (place.Level != nil && *place.Level == 0) {
			m.t.Errorf("%s is not where %+v says", id, place)
		}
	}
	for _, bad := range []string{"id=nowhere", "x=1", "x=NaN&y=0"} {
		m.get(m.info.page("/data/place?" + onMap + "&" + bad)).want(http.StatusBadRequest)
	}
	if got := m.socket.see(onMap + "&filter=distance&near=0&max=0"); *got.facts.Matches != 1 || shown(got.Picture, picture.Gates)["0"].ID == "" {
		m.t.Errorf("a filter that keeps one vertex matches %d", *got.facts.Matches)
	}
}

func (m testMap) survivesAMistypedName() {
	got := m.socket.see(onMap + "&color=attribute:height&select=nowhere&size=pagerank")
	if problems := strings.Join(got.facts.Problems, " "); !strings.Contains(problems, "height") || !strings.Contains(problems, "nowhere") {
		m.t.Errorf("the problems are %q", problems)
	}
	if !strings.Contains(fmt.Sprint(got.Legend), "PageRank") {
		m.t.Errorf("the size was lost too: %v", got.Legend)
	}
}

func (m testMap) fitsAFile() {
	levelsIn := func(query string) (levels []int, size int) {
		data := []byte(m.await(m.info.page("/data/pictures?" + query)).want(http.StatusOK).text)
		for size = len(data); len(data) > 0; {
			end := 4 + binary.LittleEndian.Uint32(data)
			p, err := servertest.DecodePicture(data[4:end])
			if err != nil || !p.Whole {
				m.t.Fatalf("%s: not a whole picture (%v)", query, err)
			}
			levels, data = append(levels, p.Level), data[end:]
		}
		return levels, size
	}
	all, size := levelsIn(onMap)
	if len(all) != len(m.opening.Zooms) || !slices.IsSorted(all) {
		m.t.Errorf("a small graph's file holds the levels %v", all)
	}
	for query, want := range map[string][]int{
		fmt.Sprint(onMap, "&bytes=", size-1): all[:len(all)-1], onMap + "&bytes=1": {0}, "level=1&layout=file": {1}, "epsilon=4&layout=file": {-1},
	} {
		if got, _ := levelsIn(query); !slices.Equal(got, want) {
			m.t.Errorf("%s holds the levels %v, want %v", query, got, want)
		}
	}
}
