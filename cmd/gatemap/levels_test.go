package main

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/pipeline"
)

// withWeb adds web.txt to the scratch folder, and returns its levels. The first is ranked.
func withWeb(t *testing.T) []pipeline.LevelRow {
	inFolder(t, nil)
	succeed(t, "generate random --nodes 900 -o web.txt")
	rows := decode[[]pipeline.LevelRow](t, succeed(t, "levels web.txt --format json").stdout)
	if len(rows) < 2 || rows[0].Epsilon != nil || rows[0].Gates > 200 || rows[len(rows)-1].Epsilon == nil {
		t.Fatalf("the levels are %+v", rows)
	}
	return rows
}

func TestEveryLevelIsAsListedAndVerifies(t *testing.T) {
	rows := withWeb(t)
	want := decode[pipeline.Answer](t, succeed(t, "distance web.txt 3 700 --format json").stdout)
	for _, row := range rows {
		level := fmt.Sprint(" --level ", row.Level)
		written := succeed(t, "simplify web.txt"+level).stdout
		got := decode[nodeLink](t, written)
		epsilon, stated := got.Graph["epsilon"]
		if len(got.Nodes) != row.Gates || len(got.Links) != row.Links || got.Graph["level"] != float64(row.Level) ||
			!stated || (epsilon == nil) != (row.Epsilon == nil) || got.Graph["routes_carried"] != row.RoutesCarried {
			t.Errorf("%+v was written as %v, with %d gates", row, got.Graph, len(got.Nodes))
		}
		if verdict := gatemap(t, written, "verify web.txt -"); verdict.code != 0 || strings.Contains(verdict.stdout, "exact") != (row.Epsilon != nil) {
			t.Errorf("level %d: %+v", row.Level, verdict)
		}
		answer := decode[pipeline.Answer](t, succeed(t, "distance web.txt 3 700 --format json"+level).stdout)
		if *answer.Distance != *want.Distance || (answer.Note != "") != (row.Epsilon == nil) {
			t.Errorf("level %d answers %+v, want the distance %v", row.Level, answer, *want.Distance)
		}
	}
	if table := succeed(t, "levels web.txt").stdout; strings.Count(table, "\n") != len(rows)+1 || !strings.Contains(table, "ranked") || strings.Contains(table, "± 0.0000") {
		t.Errorf("the table is\n%s", table)
	}
}

func TestARankedLevelVerifiesInEveryFormat(t *testing.T) {
	withWeb(t)
	for _, result := range []string{"r.graphml", "r.gexf", "r.dot", "r.cyjs", "r.csv --method ranked"} {
		succeed(t, "simplify web.txt --level 0 -o "+strings.Fields(result)[0])
		succeed(t, "verify web.txt "+result)
	}
}

func TestARankedLevelCannotClaimMore(t *testing.T) {
	withWeb(t)
	honest := succeed(t, "simplify web.txt --level 0").stdout
	for name, tamper := range map[string]func(*nodeLink){
		"a longer link": func(r *nodeLink) { r.Links[0]["weight"] = 99 },
		"an epsilon":    func(r *nodeLink) { r.Graph["epsilon"] = 3 },
		"being exact":   func(r *nodeLink) { r.Graph["epsilon"], r.Graph["method"] = 3, "cover" },
	} {
		result := decode[nodeLink](t, honest)
		tamper(&result)
		text, _ := json.Marshal(result)
		if got := gatemap(t, string(text), "verify web.txt -"); got.code != 1 {
			t.Errorf("%s: %+v", name, got)
		}
	}
	for line, want := range map[string]outcome{
		"--level 0 --epsilon 3":    {code: 2, stderr: "--epsilon"},
		"--level 0 --max-gates 30": {code: 2, stderr: "--max-gates"},
		"--level -1":               {code: 2, stderr: "from 0"},
		"--level 40":               {code: 1, stderr: "levels 0 to"},
		"--level 0 --stretch 2":    {code: 1, stderr: "ranked"},
	} {
		if got := gatemap(t, "", "simplify web.txt "+line); got.code != want.code || !strings.Contains(got.stderr, want.stderr) {
			t.Errorf("%s: %+v", line, got)
		}
	}
}
