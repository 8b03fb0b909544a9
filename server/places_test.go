package server

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/simplify/graph"
)

// coast is a road through five towns, as a reader of map files gives it.
func coast(t *testing.T) Preload {
	longitude, latitude := &graph.Column{Name: "longitude", Kind: graph.Real}, &graph.Column{Name: "latitude", Kind: graph.Real}
	length, name, shape := &graph.Column{Name: "length", Kind: graph.Real}, &graph.Column{Name: "name"}, &graph.Column{Name: graph.ShapeColumn}
	parts := graph.Parts{IDs: strings.Fields("a b c d e"), VertexColumns: []*graph.Column{longitude, latitude}, EdgeColumns: []*graph.Column{length, name, shape}}
	for v := range 5 {
		longitude.SetReal(v, 7+float64(v)/10)
		latitude.SetReal(v, 43)
	}
	for e := range 4 {
		parts.Edges = append(parts.Edges, [2]int32{int32(e), int32(e + 1)})
		length.SetReal(e, 9000)
		name.SetText(e, []string{"Corniche", "Corniche", "Corniche", "Quai Émile"}[e])
		shape.SetText(e, fmt.Sprintf("LINESTRING (7.%d 43, 7.%d5 43.02, 7.%d 43)", e, e, e+1))
	}
	g, _, err := graph.Build(parts)
	if err != nil {
		t.Fatal(err)
	}
	return Preload{Name: "coast", Graph: g.WithFacts(graph.Facts{Credit: "© Surveyors", Length: "length", Units: map[string]string{"length": "m"}})}
}

func startCoast(t *testing.T, adjust ...func(*Config)) (*testSite, graphInfo) {
	site := startSite(t, append(adjust, func(c *Config) { c.Preload = []Preload{coast(t)} })...)
	_, id, _ := strings.Cut(site.links[0], "/g/")
	return site, graphInfo{ID: id}
}

func TestAPlace(t *testing.T) {
	t.Parallel()
	site, info := startCoast(t)
	page := site.get(info.page("")).want(http.StatusOK, `layout=auto\u0026length=length\u0026level=auto`, `"tileUrl":""`)
	if policy := page.Header.Get("Content-Security-Policy"); strings.Contains(policy, "http") {
		t.Errorf("with no tiles, the policy names a host: %s", policy)
	}
	site.get(info.page("?level=auto")).want(http.StatusOK).without("length=length") // hops, as the viewer writes them

	const across = "epsilon=2&length=length&from=43.001,7&to=43,7.39"
	site.await(info.api("/distance?"+across)).want(http.StatusOK, `"from":"a"`, `"to":"e"`, `"distance":36000`)
	site.get(info.api("/distance?from=7,43&to=a")).want(http.StatusBadRequest, "latitude first")
	if got := site.watch(info).see(across); len(got.Route.Path) != 5 || len(got.facts.Problems) > 0 {
		t.Errorf("the picture's route is %+v, with the problems %q", got.Route, got.facts.Problems)
	}
	site.get(info.page("/data/search?gates=off&q=quai+emile")).want(http.StatusOK, `"id":"d"`, `"id":"e"`, "Quai Émile").without(`"id":"c"`)

	site.await(info.api("/export?format=geojson&"+across)).want(http.StatusOK, `"distance":36000`, "[7,43],[7.05,43.02],[7.1,43]", "© Surveyors").
		withHeader("Content-Type", "application/geo+json").without(`"Point"`)
	site.await(info.api("/export?format=geojson&epsilon=2")).want(http.StatusOK, `"Point"`, `"source":"b"`, "[7.1,43],[7.15,43.02],[7.2,43]")
	site.get(site.add(pathFile(3)).api("/export?format=geojson")).want(http.StatusUnprocessableEntity, "coordinates")
}

func TestTilesComeOnlyFromTheOperatorsHost(t *testing.T) {
	t.Parallel()
	const tiles = "http://127.0.0.1:9/street/{z}/{x}/{y}.png?key=k"
	site, info := startCoast(t, func(c *Config) { c.TileURL, c.TileCredit = tiles, "© Tilers" })
	for _, path := range []string{"", "/embed"} {
		page := site.get(info.page(path)).want(http.StatusOK, "layout=mercator", `"tileUrl":"`+tiles, "© Tilers")
		if policy := page.Header.Get("Content-Security-Policy"); !strings.Contains(policy, "data: http://127.0.0.1:9; connect-src 'self';") {
			t.Errorf("the policy is %s", policy)
		}
	}
	if got := site.watch(info).see("level=auto&layout=mercator"); len(got.Tiles) == 0 {
		t.Error("the picture names no tiles")
	}
	site.get(site.add(pathFile(3)).page("")).want(http.StatusOK, "layout=auto").without("layout=mercator")

	for _, bad := range []Config{
		{TileURL: tiles}, {TileCredit: "c"},
		{TileURL: "https://t.example/tile.png", TileCredit: "c"},
		{TileURL: "https://{s}.t.example/{z}/{x}/{y}", TileCredit: "c"},
		{TileURL: "https://me:secret@t.example/{z}/{x}/{y}", TileCredit: "c"},
		{TileURL: "https://t.example; script-src */{z}/{x}/{y}", TileCredit: "c"},
		{TileURL: "file:///{z}/{x}/{y}", TileCredit: "c"},
	} {
		if _, err := bad.tileOrigin(); err == nil || !strings.Contains(err.Error(), "--tile-url") {
			t.Errorf("%q gave %v", bad.TileURL, err)
		}
	}
}
