package main

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
)

func TestVerifyChecksTheLowerBound(t *testing.T) {
	inFolder(t, map[string]string{"towns.csv": towns})
	for _, c := range [][3]string{
		{"towns.csv", "--epsilon 2 --length km -o r.json", "r.json"},
		{"road.txt", "--epsilon 500 -o r.json", "r.json"},
		{"road.txt", "--epsilon 5 -o r.csv", "r.csv --epsilon 5"},
		{"road.txt", "--stretch 2 -o r.graphml", "r.graphml"},
		{"road.txt", "--epsilon 6 --effort 0 -o r.json", "r.json"},
	} {
		succeed(t, "simplify "+c[0]+" --certificate proof.json "+c[1])
		if got := succeed(t, "verify "+c[0]+" --certificate proof.json "+c[2]); !strings.Contains(got.stdout, "The certificate proves") {
			t.Errorf("%s: %+v", c[1], got)
		}
	}
	honest, _ := os.ReadFile("r.json")
	withBound := func(change func(old float64) any) string {
		result := decode[nodeLink](t, string(honest))
		result.Graph["lower_bound"] = change(result.Graph["lower_bound"].(float64))
		text, _ := json.Marshal(result)
		return string(text)
	}
	raised := withBound(func(old float64) any { return old + 1 })
	for _, c := range []struct {
		stdin, line string
		code        int
		says        string
	}{
		{raised, "verify road.txt - --certificate proof.json", 1, "shares add up to only"},
		{raised, "verify road.txt -", 0, "is not proven here"},
		{withBound(func(float64) any { return 150 }), "verify road.txt -", 1, "lower bound of 150 is false"},
		{withBound(func(float64) any { return "many" }), "verify road.txt -", 1, "not a number of gates"},
		{"", "verify road.txt r.csv --epsilon 5 --certificate proof.json", 1, "is for epsilon 6"},
		{"", "verify road.txt r.json --certificate r.json", 1, "is not a certificate"},
		{`{"certificate": 2}`, "verify road.txt r.json --certificate -", 1, "upgrade gatemap"},
		{`{"certificate": 1, "epsilon": 6, "pairs": [{"from": "nowhere"}]}`, "verify road.txt r.json --certificate -", 1, "pair 1"},
		{"", "simplify road.txt --level 0 --certificate proof.json", 2, "cannot be used with --level"},
		{"", "simplify road.txt --certificate r.json -o r.json", 2, "different files"},
	} {
		if got := gatemap(t, c.stdin, c.line); got.code != c.code || !strings.Contains(got.stderr, c.says) {
			t.Errorf("%s: exit %d and %q, want %d and %q", c.line, got.code, got.stderr, c.code, c.says)
		}
	}
}
