package server

import (
	"net/http"
	"strings"
	"testing"
)

const drawnFile = `graph [ node [ id 1 label "Ada" graphics [ fill "#cc3311" w 9 ] ] node [ id 2 label "Bo" graphics [ fill "#117733" w 3 ] ]
	node [ id 3 label "Cy" graphics [ fill "#117733" w 3 ] ] edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]`

func TestAddressIsFilledInOnlyWhereItChoosesNoGates(t *testing.T) {
	t.Parallel()
	site := idle.visit(t)
	info := site.add(fields{"file@drawn.gml": drawnFile})
	for address, want := range map[string]string{
		"":                              "color=attribute%3Acolor&layout=auto&level=auto&size=attribute%3Asize",
		"/embed?color=&layout=force":    "color=&layout=force&level=auto&size=attribute%3Asize",
		"?level=0":                      "layout=auto&level=0",
		"?epsilon=auto":                 "epsilon=auto",
		"?epsilon=":                     "epsilon=",
		"?max_gates=2":                  "max_gates=2",
		"?method=skip":                  "method=skip",
		"?level=auto&epsilon=3":         "epsilon=3",
		"?level=1&epsilon=&layout=file": "epsilon=&layout=file&level=1",
	} {
		if got := strings.ReplaceAll(site.get(info.page(address)).find(`"query":"([^"]*)"`), `\u0026`, "&"); got != want {
			t.Errorf("%q opens as %s, want %s", address, got, want)
		}
	}
}

func TestPageStatesItsMapWithoutAScript(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	info := site.add(fields{"file@drawn.gml": drawnFile})
	site.drawn(info.page("")).want(http.StatusOK, `data-state="ready"`, `data-level="0"`, "#117733", `<option value="attribute:color" selected>`)
	site.await(info.page("/picture.svg")).want(http.StatusOK, "#117733")
	site.await(info.page("/picture.svg?epsilon=2")).want(http.StatusOK).without("#117733")
}

func TestLookUps(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	info := site.add(fields{"file@drawn.gml": drawnFile})
	data := func(path string) testResponse { return site.await(info.page("/data/" + path)) }
	data("search?q=ad&epsilon=2").want(http.StatusOK, `[{"id":"1","label":"Ada","gate":{"id":"2","label":"Bo"}`)
	data("search?q=ad&label=id").want(http.StatusOK, "[]")
	data("card?id=2&epsilon=2&size=betweenness&filter=degree&max=1").want(http.StatusOK, `"territory":3`, `"hidden":true`, `["betweenness","1"]`)
	data("table?sort=-label&filter=degree&max=1&gates=off").want(http.StatusOK, `"total":2`, `"rows":[{"id":"3"`)
	data("table?sort=label&filter=degree&max=1&gates=off").want(http.StatusOK, `"rows":[{"id":"1"`)
	data("choices?variable=attribute:color").want(http.StatusOK, `{"value":"#117733","count":2}`)
	data("route?from=1&to=3&epsilon=2").want(http.StatusOK, `{"id":"1","label":"Ada","gate":false},{"id":"2","label":"Bo","gate":true}`)

	for _, path := range []string{"card?id=9", "table?first=-1", "choices?variable=height", "choices?variable=attribute:height", "choices?variable=distance", "choices"} {
		data(path).want(http.StatusBadRequest)
	}
}

func TestSearchNeedsNoJob(t *testing.T) {
	t.Parallel()
	site := idle.visit(t)
	site.get(site.add(fields{"file@drawn.gml": drawnFile}).page("/data/search?q=cy&gates=off")).want(http.StatusOK, `"label":"Cy","gate":null`)
}

func TestVertexTableMakesACopy(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	first := site.add(pathFile(3))
	site.get(first.page("/attributes")).want(http.StatusOK, "<bdi>0</bdi>")
	site.send(first.page("/attributes"), fields{"file@t.csv": "id,name\n7,Nobody\n"}).want(http.StatusBadRequest, "t.csv", "Add the table")
	copied := site.send(first.page("/attributes?epsilon=2"), fields{"file@t.csv": "id,name\n0,Ada\n1,Bo\n2,Cy\n7,Nobody\n"})
	copied.want(http.StatusOK, `"vertices":3`, `"labelColumn":"name"`, `"query":"epsilon=2"`, `"owner":true`).without(first.ID)
	site.get(first.page("")).want(http.StatusOK, `"columns":[]`)
}

func TestDirectionSwitchesBetweenTwoGraphs(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	first := site.send("/", fields{"file@g.dot": "digraph { a -> b -> c }"}).want(http.StatusOK, `"directed":false`, "Keep direction").path()
	site.stranger().get(first).without("Keep direction")
	if stranger := site.stranger().submit(first+"/direction", "directed=yes"); strings.Contains(stranger.text, `"directed":true`) {
		t.Error("a stranger had the file read again")
	}

	twin := site.submit(first+"/direction?level=3", "directed=yes").want(http.StatusOK, `"directed":true`, `"owner":true`, "level=auto").path()
	site.await(twin+"/data/route?from=c&to=a&epsilon=2").want(http.StatusOK, `"distance":null`, `"otherWay":"2 hops"`)
	site.await(first+"/data/route?from=c&to=a&epsilon=2").want(http.StatusOK, `"distance":2`, `"otherWay":""`)
	back, again := site.submit(twin+"/direction", "directed=no").path(), site.submit(first+"/direction", "directed=yes").path()
	if twin == first || back != first || again != twin {
		t.Errorf("the switch went from %s to %s, %s and %s", first, twin, back, again)
	}
}
