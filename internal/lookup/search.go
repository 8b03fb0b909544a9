package lookup

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/gatemap/gatemap/internal/style"
	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify/graph"
)

// An Index finds vertices by a part of their id, their label or the name of a street that they are on.
type Index struct {
	// text holds every id and label, folded, each between two separators.
	text string
	// ends holds where each vertex's part of text ends.
	ends []int
}

const separator = '\x00'

// NewIndex takes time and space linear in the length of the names.
func NewIndex(g *graph.Graph, names style.Names) *Index {
	var text strings.Builder
	text.WriteByte(separator)
	ends := make([]int, g.NumVertices())
	for v := range int32(len(ends)) {
		for _, name := range append(slices.Compact([]string{g.ID(v), names.Of(v)}), otherStreets(g, names, v)...) {
			text.WriteString(fold(name))
			text.WriteByte(separator)
		}
		ends[v] = text.Len()
	}
	return &Index{text.String(), ends}
}

// otherStreets returns the names of the streets or lines that meet at v, unless its label has them.
func otherStreets(g *graph.Graph, names style.Names, v int32) (streets []string) {
	column := g.EdgeColumn("name")
	if column == nil || column.Kind != graph.Text || g.EdgeColumn(graph.ShapeColumn) == nil {
		return nil
	}
	for _, w := range g.Neighbors(v) {
		edge, _ := g.Edge(v, w)
		if name := column.Text(edge); !strings.Contains(names.Of(v), name) && !slices.Contains(streets, name) {
			streets = append(streets, name)
		}
	}
	return streets
}

// Bytes is the memory that the index holds.
func (x *Index) Bytes() int { return len(x.text) + 8*len(x.ends) }

// fold drops case and accents, so that "dona ana" finds "Doña Ana".
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if r == separator || r >= 0x300 && r <= 0x36f {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
}

// The grades of a match, from best to worst.
const (
	exactID = iota
	wholeName
	startOfName
	startOfWord
	withinWord
)

type match struct {
	grade  int
	vertex int32
}

// Find returns at most limit vertices of the indexed graph whose id or label holds the
// text: the best matches first, and of equal ones the highest degree. It scans the index once.
func (x *Index) Find(g *graph.Graph, text string, limit int) []int32 {
	text = strings.TrimSpace(text)
	wanted := fold(text)
	if wanted == "" {
		return nil
	}
	var best []match
	better := func(a, b match) int {
		return cmp.Or(a.grade-b.grade, g.Degree(b.vertex)-g.Degree(a.vertex), int(a.vertex-b.vertex))
	}
	v := int32(0)
	for from := 0; ; from = x.ends[v] {
		at := strings.Index(x.text[from:], wanted)
		if at < 0 {
			break
		}
		for at += from; x.ends[v] <= at; {
			v++
		}
		m := match{x.grade(at, x.ends[v], wanted), v}
		if m.grade == wholeName && g.ID(v) == text {
			m.grade = exactID
		}
		if place, _ := slices.BinarySearchFunc(best, m, better); place < limit {
			best = slices.Insert(best[:min(len(best), limit-1)], place, m)
		}
	}
	found := make([]int32, len(best))
	for i, m := range best {
		found[i] = m.vertex
	}
	return found
}

// grade returns the best grade of the matches in text[at:end], which starts with one.
func (x *Index) grade(at, end int, wanted string) int {
	best := withinWord
	for {
		switch before, _ := utf8.DecodeLastRuneInString(x.text[:at]); {
		case before == separator && x.text[at+len(wanted)] == separator:
			return wholeName
		case before == separator:
			best = min(best, startOfName)
		case !unicode.IsLetter(before) && !unicode.IsDigit(before):
			best = min(best, startOfWord)
		}
		next := strings.Index(x.text[at+1:end], wanted)
		if next < 0 {
			return best
		}
		at += 1 + next
	}
}

// A Hit is a vertex that a search found.
type Hit struct {
	Name
	Gate *Name `json:"gate"`
	// Details tell it from its namesakes.
	Details []string `json:"details"`
}

// Hits describes the vertices that a search found.
func (s Subject) Hits(found []int32) []Hit {
	hits := make([]Hit, len(found))
	for i, v := range found {
		hits[i] = Hit{s.Name(v), s.gateName(v), s.details(v, found)}
	}
	return hits
}

// details lists v's id, a few attributes and its degree. It prefers attributes in which a namesake differs.
func (s Subject) details(v int32, found []int32) []string {
	const mostAttributes = 2
	var telling, others []string
	for _, street := range otherStreets(s.Graph, s.Names, v) {
		telling = append(telling, style.Shorten(street))
	}
	for _, c := range s.attributes() {
		text := c.Text(int(v))
		if c.Kind != graph.Text || text == "" || text == s.Names.Of(v) || text == s.Graph.ID(v) || strings.EqualFold(c.Name, "color") {
			continue
		}
		if slices.ContainsFunc(found, func(u int32) bool { return s.Names.Of(u) == s.Names.Of(v) && c.Text(int(u)) != text }) {
			telling = append(telling, style.Shorten(text))
		} else {
			others = append(others, style.Shorten(text))
		}
	}
	details := slices.Concat(telling, others)
	details = append(details[:min(len(details), mostAttributes)], words.Count(s.Graph.Degree(v), "neighbour", "neighbours"))
	if id := s.Graph.ID(v); id != s.Names.Of(v) {
		details = slices.Insert(details, 0, style.Shorten(id))
	}
	return details
}
