package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestReplacingASectionKeepsTheOthers(t *testing.T) {
	defer func(real []section) { sections = real }(sections)
	sections = []section{{name: "early"}, {name: "late"}}
	page := filepath.Join(t.TempDir(), "page.md")
	const preface = "# Written by hand\n"
	if err := os.WriteFile(page, []byte(preface), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, step := range [][2]string{{"late", "kept\n"}, {"early", "old\n"}, {"early", "new\n"}} {
		if err := replaceSection(page, step[0], step[1]); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(page)
	if want := preface + marker + "early -->\nnew\n" + marker + "late -->\nkept\n"; err != nil || string(got) != want {
		t.Errorf("the page is %q (%v), want %q", got, err, want)
	}
}

func TestMissesAreMarkedAndCounted(t *testing.T) {
	b := new(bench)
	b.say("%s and %s", b.target("1", true), b.target("2", false))
	text := b.text(section{name: "example"})
	for _, want := range []string{"1 and **2 (miss)**", "Targets met: 1 of 2."} {
		if !strings.Contains(text, want) {
			t.Errorf("%q lacks %q", text, want)
		}
	}
}

func TestARowLeftOffThePageStillShowsAMiss(t *testing.T) {
	b := new(bench)
	b.rowIf(false, "quiet", b.target("1", true))
	b.rowIf(false, "loud", b.target("2", false))
	if text := b.out.String(); strings.Contains(text, "quiet") || !strings.Contains(text, "loud") {
		t.Errorf("the table is %q, want only the row with a miss", text)
	}
}
