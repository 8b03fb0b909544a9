package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestReplacingASectionKeepsTheOthers(t *testing.T) {
	defer func(real []section) { sections = real }(sections)
	sections = nil
	register(section{name: "late", order: 2})
	register(section{name: "early", order: 1})
	page := filepath.Join(t.TempDir(), "page.md")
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
	b := &bench{out: new(bytes.Buffer)}
	b.say("%s and %s", b.target("1", true), b.target("2", false))
	text := b.text(section{name: "example"})
	for _, want := range []string{"1 and **2 (miss)**", "Targets met: 1 of 2."} {
		if !strings.Contains(text, want) {
			t.Errorf("%q lacks %q", text, want)
		}
	}
}
