package main

import (
	"os"
	"slices"
	"strings"
)

const marker = "\n<!-- section: "

func sectionIndex(name string) int {
	return slices.IndexFunc(sections, func(s section) bool { return s.name == name })
}

// replaceSection rewrites one section of the page, or inserts it in the order of
// the list. The preface and the other sections are kept byte for byte.
func replaceSection(page, name, text string) error {
	old, err := os.ReadFile(page)
	if err != nil {
		return err
	}
	parts, head := strings.Split(string(old), marker), name+" -->\n"
	parts = slices.DeleteFunc(parts, func(part string) bool { return strings.HasPrefix(part, head) })
	at := 1
	for ; at < len(parts); at++ {
		if other, _, _ := strings.Cut(parts[at], " -->"); sectionIndex(other) > sectionIndex(name) {
			break
		}
	}
	return os.WriteFile(page, []byte(strings.Join(slices.Insert(parts, at, head+text), marker)), 0o644)
}
