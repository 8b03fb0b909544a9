package view

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the browser's copy of the parameters")

const typeScriptPath = "../../web/app/client/params.gen.ts"

func TestTypeScriptIsCurrent(t *testing.T) {
	want := typeScript()
	if *update {
		if err := os.WriteFile(typeScriptPath, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(typeScriptPath)
	if strings.ReplaceAll(string(got), "\r\n", "\n") != want {
		t.Errorf("%s is out of date (%v); run go generate ./internal/view", typeScriptPath, err)
	}
}

func typeScript() string {
	var b strings.Builder
	b.WriteString("// Code generated from internal/view/params.go by go generate. DO NOT EDIT.\n\n")
	b.WriteString("import * as codecs from \"./codecs\";\n\n")
	fmt.Fprintf(&b, "export const mostFilters = %d;\n\nexport const params = {\n", MostFilters)
	for _, p := range allParams() {
		if strings.ContainsAny(p.name, "23456789") {
			continue // options.ts numbers the further filters
		}
		fmt.Fprintf(&b, "  %s: { name: %q, codec: codecs.%s(%s)", fieldName(p), p.name, p.kind, codecArguments(p))
		if p.flags&computed != 0 {
			b.WriteString(", computed: true")
		}
		if p.flags&stated != 0 {
			b.WriteString(", stated: true")
		}
		b.WriteString(" },\n")
	}
	return b.String() + "};\n"
}

// fieldName is the parameter's name in camel case, or for a list of records, their kind.
func fieldName(p param) string {
	if p.kind == p.name+"s" {
		return p.kind
	}
	return regexp.MustCompile("_.").ReplaceAllStringFunc(p.name, func(s string) string { return strings.ToUpper(s[1:]) })
}

func codecArguments(p param) string {
	choices, _ := json.Marshal(p.choices)
	switch p.kind {
	case "choice":
		return fmt.Sprintf("%q, %s", p.write()[0], choices)
	case "toggle":
		return fmt.Sprintf("%q", p.write()[0])
	case "word":
		return fmt.Sprintf("%q", p.choices[0])
	case "variable":
		return string(choices)
	}
	return ""
}
