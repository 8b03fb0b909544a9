package dot

import (
	"bytes"
	"maps"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// scopeDefaults are the attributes that "node [...]" and "edge [...]" have set.
type scopeDefaults struct{ node, edge map[string]identifier }

type attribute struct {
	name  string
	value identifier
}

// The names that Graphviz would act on. Its neato takes "epsilon" as the point
// at which to stop improving a layout.
var (
	dotVertexFields = []string{"pos"}
	dotEdgeFields   = []string{"key", "pos"}
	dotGraphFields  = []string{"epsilon", "layout", "size", "charset"}
)

// withDefaults copies the defaults, which the enclosing graph still uses, and
// adds those that follow.
func (d *reader) withDefaults(old map[string]identifier, set *builder.AttributeSet) map[string]identifier {
	defaults := map[string]identifier{}
	maps.Copy(defaults, old)
	d.Keep(len(old)) // also limits the time spent copying
	for _, a := range d.attributeLists() {
		set.Named(a.name) // fixes the order of the columns, which a map would not
		if defaults[a.name] = a.value; len(a.value.text) == 0 {
			delete(defaults, a.name)
		}
	}
	return defaults
}

func (d *reader) attributeLists() (attributes []attribute) {
	size := 0
	for d.SkipComments() == '[' {
		for d.Next(); d.OK(); {
			if c := d.SkipComments(); c == ',' || c == ';' {
				d.Next()
				continue
			} else if d.Skip("]") {
				break
			}
			a := attribute{string(d.readID(`an attribute or "]"`).plain()), identifier{text: []byte("true")}}
			if d.SkipComments() == '=' {
				d.Next()
				a.value = d.readID("a value")
			}
			size += len(a.name) + len(a.value.text)
			d.CheckSize(size)
			if attributes = append(attributes, a); len(attributes) > source.MaxFields {
				d.Failf("a statement has more than %d attributes", source.MaxFields)
			}
		}
	}
	return attributes
}

func (d *reader) setVertex(v int32, a attribute) {
	switch d.Keep(1 + len(a.value.text)); { // also limits the time spent on discarded values
	case !d.OK():
	case a.name == "label":
		if string(a.value.text) != `\N` {
			d.VertexData.Named("label").SetText(v, a.value.label(d.IDs()[v]))
		}
	case a.name == "pos":
		d.VertexData.SetFields(v, []string{"x", "y"}, bytes.SplitN(bytes.TrimRight(bytes.ReplaceAll(a.value.text, []byte(" "), nil), "!"), []byte(","), 3))
	default:
		d.store(d.VertexData.Named(cell.UnescapeName(a.name, dotVertexFields)), v, a.value, a.value.plain())
	}
}

func (d *reader) setEdge(row int32, a attribute) {
	switch d.Keep(1 + len(a.value.text)); a.name {
	case "pos": // the points of a curve
	case "label":
		d.store(d.EdgeData.Named("label"), row, a.value, a.value.label(""))
	default:
		d.store(d.EdgeData.Named(cell.UnescapeName(a.name, dotEdgeFields)), row, a.value, a.value.plain())
	}
}

func (d *reader) store(a *builder.Attribute, row int32, id identifier, text []byte) {
	if d.typed && id.quoted {
		a.SetText(row, text)
	} else {
		a.Put(row, text)
	}
}
