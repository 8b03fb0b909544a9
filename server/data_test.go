package server

import (
	"net/http"
	"strings"
	"testing"
)

func TestDataRoutes(t *testing.T) {
	t.Parallel()
	site := working.visit(t)
	info := site.add(townsFile())
	for path, want := range map[string][]string{
		"vertices":           {`"ids":["a","b","c","d","e","f"]`, `"labels":["Alta","Bodø",`},
		"vertex?v=1":         {`"id":"b"`, `"degree":2`, `"neighbors":[0,2]`, `{"name":"people","value":50}`},
		"vertex?v=5":         {`"neighbors":[]`},
		"column?name=people": {`"kind":"integer"`, `[20,50,null,85,20,1]`},

		"measure?name=degree":                      {`[1,2,2,2,1,0]`},
		"measure?name=component":                   {`[1,1,1,1,1,2]`},
		"measure?name=distance&vertex=b&length=km": {`"kind":"real"`, `[1.5,0,2,2.25,6.25,null]`},

		"route?epsilon=2&from=a&to=e&length=km": {
			`"distance":7.75`, `"trueDistance":7.75`, `"toFirstGate":1.5`, `"throughGates":2.25`, `"fromLastGate":4`,
			`"gates":[1,2,3]`, `"path":[0,1,2,3,4]`,
		},
		"route?epsilon=2&from=a&to=b": {`"distance":1`, `"gates":[]`},
		"route?epsilon=2&from=a&to=f": {`"distance":null`, `"trueDistance":null`, `"path":[]`},

		"verify?epsilon=2":        {`"ok":true`},
		"curve":                   {`{"epsilon":2,"gates":3,"links":2`},
		"communities":             {`"modularity"`},
		"distributions?epsilon=2": {`"original"`, `"diameter":4`},
	} {
		site.await(info.page("/data/"+path)).want(http.StatusOK, want...)
	}
	for _, path := range []string{"vertex?v=6", "vertex?v=-1", "vertex", "column?name=x", "measure?name=x", "measure?name=distance&vertex=x", "territory?gate=99"} {
		site.get(info.page("/data/"+path)).want(http.StatusBadRequest, `{"error":`)
	}
	site.get(site.add(pathFile(3)).page("/data/vertices")).want(http.StatusOK, `"labels":null`)
}

func TestSavedViews(t *testing.T) {
	t.Parallel()
	site := idle.visit(t)
	info, other := site.add(pathFile(9)), site.add(pathFile(9))
	save := func(query string) testResponse {
		return site.do(http.MethodPost, info.page("/data/saved"), `{"query":"`+query+`"}`)
	}
	var saved struct{ Code string }
	save("view=original&epsilon=3&select=7").want(http.StatusOK).decode(&saved)
	save("select=7&epsilon=3&view=original").want(http.StatusOK, saved.Code)

	site.get(info.page("?saved="+saved.Code)).want(http.StatusOK, `"query":"epsilon=3\u0026select=7\u0026view=original"`)
	site.get(info.page("?epsilon=5&saved="+saved.Code)).want(http.StatusOK, `"query":"epsilon=5\u0026select=7\u0026view=original"`)
	site.get(other.page("?saved="+saved.Code)).want(http.StatusNotFound, "no saved view")
	save("select=7&epsilon=3&view=original&ballast=xyz").want(http.StatusOK, saved.Code) // unknown parameters are dropped
	save("epsilon=1").want(http.StatusBadRequest)
	save("select=" + strings.Repeat("7", 256<<10)).want(http.StatusRequestEntityTooLarge)
}
