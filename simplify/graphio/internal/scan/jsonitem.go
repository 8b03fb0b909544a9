package scan

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// A Item is one node or link, flattened.
type Item struct {
	Fields []Field
	text   []byte // backs the fields
}

type Field struct {
	Group string // the member of the item that holds it, or "" for the item itself
	Name  string
	Text  []byte
	Kind  Kind
	Used  bool // as an id or an end
}

// jsonGroups are the members in which the dialects nest attributes.
var jsonGroups = []string{"data", "attributes", "position", "metadata", "properties"}

// Read reads an object. An array's fields are named "0", "1" and so on, and a
// lone value is "0".
func (item *Item) Read(s *JSON) {
	item.Fields, item.text = item.Fields[:0], item.text[:0]
	switch s.SkipComments() {
	case '{':
		item.ReadMembers(s, "")
	case '[':
		for i := range s.Elements() {
			switch {
			case i >= 1 && s.Peek() == '{':
				item.ReadMembers(s, "attributes")
			case i < 2:
				item.readField(s, "", strconv.Itoa(i))
			case i == 2:
				item.readField(s, "", "weight")
			default:
				s.Failf("a link that is an array holds a source, a target and perhaps a weight; save a matrix as CSV")
			}
		}
	default:
		item.readField(s, "", "0")
	}
}

func (item *Item) ReadMembers(s *JSON, group string) {
	for key := range s.Members() {
		switch object := s.Peek() == '{'; {
		case object && group == "" && slices.Contains(jsonGroups, key):
			item.ReadMembers(s, key)
		case object && group == "" && (key == "source" || key == "target" || (key == "start" || key == "end") && item.isRelationship()):
			// A d3 simulation replaces each end by the node itself, and so does Neo4j's APOC.
			var node Item
			node.ReadMembers(s, key)
			if id := node.Find("id", "key", "name", "index"); id != nil {
				item.text = s.CheckLength(append(item.text, id.Text...))
				item.add(s, Field{Name: key, Text: item.text[len(item.text)-len(id.Text):], Kind: id.Kind})
			}
		default:
			item.readField(s, group, key)
		}
	}
}

func (item *Item) readField(s *JSON, group, name string) {
	start, f := len(item.text), Field{Group: group, Name: name}
	item.text, f.Kind = s.AppendValue(item.text)
	f.Text = s.CheckLength(item.text)[start:]
	item.add(s, f)
}

func (item *Item) add(s *JSON, f Field) {
	f.Name = cell.Shorten(f.Name, source.MaxNameBytes)
	if item.Fields = append(item.Fields, f); len(item.Fields) > source.MaxFields {
		s.Failf("a node or link has more than %d members", source.MaxFields)
	}
}

// Find returns the field with the first of the names that the item has. The
// item's own members come before nested ones, and exact names before those in
// another letter case. Graphology's "attributes" never hold an id or an end.
func (item *Item) Find(names ...string) *Field {
	var best *Field
	bestRank := 0
	for i := range item.Fields {
		f := &item.Fields[i]
		for place, name := range names {
			if len(f.Name) != len(name) || !strings.EqualFold(f.Name, name) || f.Group == "attributes" {
				continue
			}
			rank := 2 * place
			if f.Name != name {
				rank++
			}
			if f.Group != "" {
				rank += 2 * len(names)
			}
			if best == nil || rank < bestRank {
				best, bestRank = f, rank
			}
		}
	}
	return best
}

func (item *Item) Has(group string) bool {
	return slices.ContainsFunc(item.Fields, func(f Field) bool { return f.Group == group })
}

func (item *Item) Ends() (source, target *Field) {
	source, target = item.Find("source", "from", "src", "0"), item.Find("target", "to", "dst", "1")
	if source == nil && target == nil {
		source, target = item.Find("source_id", "sourceId", "from_id", "startNode"), item.Find("target_id", "targetId", "to_id", "endNode")
	}
	if item.isRelationship() && item.Find("start") != nil {
		return item.Find("start"), item.Find("end")
	}
	return source, target
}

// IsOfType reports whether the item's own "type" has that value, as in APOC's export.
func (item *Item) IsOfType(name string) bool {
	f := item.Find("type")
	return f != nil && f.Group == "" && string(f.Text) == name
}

func (item *Item) isRelationship() bool { return item.IsOfType("relationship") }

func (f Field) Store(a *builder.Attribute, row int32) {
	if f.Kind == String || f.Kind == Nested {
		a.SetText(row, f.Text)
	} else {
		a.Set(row, f.Text)
	}
}
