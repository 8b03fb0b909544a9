package server

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify/graphio"
)

// A specNode is a place in the API's description, which follows references.
type specNode struct{ root, value any }

func loadSpec(t *testing.T) specNode {
	var root any
	idle.visit(t).get("/api/v1/openapi.json").want(http.StatusOK).decode(&root)
	return specNode{root, root}
}

func (n specNode) at(keys ...string) specNode {
	for _, key := range keys {
		n = specNode{n.root, n.fields()[key]}.resolved()
	}
	return n
}

func (n specNode) resolved() specNode {
	if ref, ok := n.fields()["$ref"].(string); ok {
		return specNode{n.root, n.root}.at(strings.Split(ref, "/")[1:]...)
	}
	return n
}

func (n specNode) fields() map[string]any {
	fields, _ := n.value.(map[string]any)
	return fields
}

func (n specNode) items() (items []specNode) {
	list, _ := n.value.([]any)
	for _, item := range list {
		items = append(items, specNode{n.root, item}.resolved())
	}
	return items
}

// check holds a value to a schema's types and fields. A field that is not described is a fault too.
func (n specNode) check(t *testing.T, place string, value any) {
	t.Helper()
	kind := "null"
	switch value := value.(type) {
	case bool:
		kind = "boolean"
	case string:
		kind = "string"
	case float64:
		if kind = "number"; value == float64(int64(value)) && strings.Contains(fmt.Sprint(n.at("type").value), "integer") {
			kind = "integer"
		}
	case []any:
		kind = "array"
		for _, item := range value {
			n.at("items").check(t, place+"[]", item)
		}
	case map[string]any:
		kind = "object"
		for _, name := range n.at("required").items() {
			if _, ok := value[name.value.(string)]; !ok {
				t.Errorf("%s lacks %s", place, name.value)
			}
		}
		for name, field := range value {
			if described := n.at("properties", name); described.value != nil || n.at("additionalProperties").value != true {
				described.check(t, place+"."+name, field)
			}
		}
	}
	if described := fmt.Sprint(n.at("type").value); !strings.Contains(described, kind) {
		t.Errorf("%s is of the type %s, but described as %s", place, kind, described)
	}
}

func TestOpenAPIListsTheRoutes(t *testing.T) {
	var described, routed []string
	for path, operations := range loadSpec(t).at("paths").fields() {
		for method := range operations.(map[string]any) {
			if method != "parameters" {
				described = append(described, strings.ToUpper(method)+" "+strings.ReplaceAll(path, "{id}", ":id"))
			}
		}
	}
	for _, route := range (&server{service: &service{}, metrics: newMetrics("")}).routes().Routes() {
		if route.Method != http.MethodHead && (strings.HasPrefix(route.Path, "/api/") || route.Path == healthRoute || route.Path == "/metrics") {
			routed = append(routed, route.Method+" "+route.Path)
		}
	}
	slices.Sort(described)
	slices.Sort(routed)
	if !slices.Equal(described, routed) {
		t.Errorf("described: %q\nrouted:    %q", described, routed)
	}
}

func TestOpenAPIListsTheOptions(t *testing.T) {
	paths := loadSpec(t).at("paths")
	parameters := map[string]specNode{}
	for _, p := range paths.at(graphsPath+"/{id}/export", "get", "parameters").items() {
		parameters[p.at("name").value.(string)] = p
	}
	everything := view.Options{MaxGates: 1, Effort: -1, Length: "km", From: "a", To: "b", Camera: &view.Camera{}}
	everything.Color, everything.Size, everything.Label, everything.Scale, everything.OnlyRoute = "degree", "degree", "id", "numbers", true
	everything.Level, everything.Filters = "0", []view.Filter{{By: "degree", Near: "a", Is: "b", Min: new(1.0), Max: new(2.0)}}
	for name := range maps.Keys(everything.DrawnQuery()) {
		if parameters[name].value == nil {
			t.Errorf("export's parameter %s is not described", name)
		}
	}

	upload := paths.at(graphsPath, "post", "requestBody", "content", "multipart/form-data", "schema", "properties")
	for want, got := range map[string]specNode{
		fmt.Sprint(graphio.ReadFormats()):                                   upload.at("from", "enum"),
		fmt.Sprint(append(graphio.WriteFormats(), "geojson", "svg", "png")): parameters["format"].at("schema", "enum"),
	} {
		if fmt.Sprint(got.value) != want {
			t.Errorf("the formats are %s, but described as %v", want, got.value)
		}
	}
}

func TestOpenAPIDescribesTheAnswers(t *testing.T) {
	t.Parallel()
	site, waiting, spec := working.visit(t), idle.visit(t), loadSpec(t)
	info := site.add(townsFile())
	for _, answer := range []struct {
		route string
		testResponse
	}{
		{graphsPath, site.send(graphsPath, townsFile())},
		{graphsPath, site.send(graphsPath, fields{})},
		{graphsPath + "/{id}", site.get(info.api(""))},
		{graphsPath + "/{id}", site.do(http.MethodPatch, info.api(""), `{"expires":"2999-01-01T00:00:00Z"}`, "Authorization", "Bearer "+info.OwnerToken)},
		{graphsPath + "/{id}/gates", site.await(info.api("/gates?epsilon=2&length=km"))},
		{graphsPath + "/{id}/gates", waiting.get(waiting.add(townsFile()).api("/gates"))},
		{graphsPath + "/{id}/distance", site.await(info.api("/distance?epsilon=2&from=a&to=e"))},
		{graphsPath + "/{id}/distance", site.await(info.api("/distance?epsilon=2&from=a&to=f"))},
		{graphsPath + "/{id}/levels", site.await(info.api("/levels"))},
		{graphsPath + "/{id}/gates", site.await(info.api("/gates?level=0"))},
		{healthRoute, site.get(healthRoute)},
	} {
		responses := spec.at("paths", answer.route, strings.ToLower(answer.Request.Method), "responses")
		status := strconv.Itoa(answer.StatusCode)
		if answer.StatusCode >= http.StatusBadRequest {
			status = "default"
		}
		var value any
		answer.decode(&value)
		responses.at(status, "content", "application/json", "schema").check(t, answer.route+" "+status, value)
	}
	site.get("/api/v1/openapi.json").want(http.StatusOK, `"openapi": "3.1.0"`, `"url": "`+site.url+`"`)
}
