package dot

import (
	"bytes"
	"maps"
	"strings"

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

// The names that Graphviz would act on, other than the label. Its neato takes "epsilon" as the
// point at which to stop improving a layout.
var (
	dotVertexFields = strings.Fields(sharedFields + ` area distortion fixedsize gradientangle group height image imagepos imagescale labelloc
		margin ordering orientation peripheries pin rects regular root samplepoints shape shapefile sides skew sortv vertices width z`)
	dotEdgeFields = strings.Fields(sharedFields + ` key arrowhead arrowsize arrowtail constraint decorate dir edgehref edgetarget edgetooltip edgeURL
		head_lp headclip headhref headlabel headport headtarget headtooltip headURL labelangle labeldistance labelfloat labelfontcolor labelfontname
		labelfontsize labelhref labeltarget labeltooltip labelURL len lhead lp ltail minlen radius samehead sametail tail_lp tailclip tailhref
		taillabel tailport tailtarget tailtooltip tailURL weight`)
	dotGraphFields = strings.Fields(`epsilon layout size charset bgcolor center concentrate dim dpi imagepath inputscale label landscape margin maxiter
		mode model normalize orientation overlap pack pad page rankdir ratio root rotate scale sep splines start style stylesheet viewport URL href`)
)

const sharedFields = `pos class color colorscheme comment fillcolor fontcolor fontname fontsize href id layer nojustify penwidth showboxes style
	target tooltip URL xlabel xlp`

// addDefaults reads defaults, and adds them to those in force and to the subgraph's own.
func (d *reader) addDefaults(inForce, own *map[string]identifier, set *builder.AttributeSet) {
	added := map[string]identifier{}
	for _, a := range d.attributeLists() {
		set.Named(a.name) // fixes the order of the columns, which a map would not
		d.Keep(64 + len(a.value.text))
		added[a.name] = a.value
	}
	*inForce = d.overlay(*inForce, added)
	if *own == nil {
		*own = added
	}
	maps.Copy(*own, added)
}

// overlay returns a copy of the defaults with others on top. An empty value removes a default.
func (d *reader) overlay(old, added map[string]identifier) map[string]identifier {
	if len(added) == 0 {
		return old
	}
	defaults := maps.Clone(added)
	d.Keep(len(old) + len(added)) // also limits the time spent copying
	for name, value := range old {
		if _, replaced := added[name]; !replaced {
			defaults[name] = value
		}
	}
	maps.DeleteFunc(defaults, func(_ string, value identifier) bool { return len(value.text) == 0 })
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
	case !d.OK() || v == builder.None:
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
