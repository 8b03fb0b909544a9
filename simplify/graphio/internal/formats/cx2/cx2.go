// Package cx2 reads CX2, the exchange format of Cytoscape and NDEx.
package cx2

import (
	"slices"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/scan"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

var Format = format.Format{
	Name: "cx2", Extensions: []string{".cx2"}, MediaType: "application/json",
	Signature: format.Matches(`^\[\s*\{[^{}]*"CXVersion"`), Refines: true,
	Read: read,
}

// A reader reads an array of aspects, each an object with one list.
type reader struct {
	*builder.Builder
	scan scan.JSON
	// aliases holds the short names under which nodes and edges may store an attribute.
	aliases map[*builder.AttributeSet]map[string]*builder.Attribute
}

func read(b *builder.Builder) {
	r := &reader{b, scan.JSON{Input: b.Input}, map[*builder.AttributeSet]map[string]*builder.Attribute{&b.VertexData: {}, &b.EdgeData: {}, &b.GraphData: {}}}
	b.ExpectDeclarations()
	aspects := map[string]func(){
		"attributeDeclarations": r.declarations, "nodes": r.node, "edges": r.edge,
		"networkAttributes": func() { r.store(&b.GraphData, 0, r.values(nil)) },
	}
	for range r.scan.Elements() {
		for name := range r.scan.Members() {
			if aspects[name] == nil {
				r.scan.SkipValue()
				continue
			}
			for range r.scan.Elements() {
				aspects[name]()
			}
		}
	}
	if b.SkipComments() != source.EndOfText {
		b.Unexpected("the end of the file, after the aspects")
	}
	b.VertexData.Rename("name", "label") // the ids are serial numbers
}

// declarations reads each attribute's type "d", alias "a" and default "v".
func (r *reader) declarations() {
	for aspect := range r.scan.Members() {
		set := map[string]*builder.AttributeSet{"nodes": &r.VertexData, "edges": &r.EdgeData, "networkAttributes": &r.GraphData}[aspect]
		if set == nil {
			r.scan.SkipValue()
			continue
		}
		for name := range r.scan.Members() {
			a := set.Named(name)
			for _, f := range r.values(nil) {
				switch r.Keep(len(f.Text) + 64); f.Name {
				case "d":
					a.DeclareKind(string(f.Text))
				case "a":
					r.aliases[set][string(f.Text)] = a
				case "v":
					a.Fallback = f.Text
				}
			}
		}
	}
}

// values reads an object's members. Those of a member "v" go to nested, unless that is nil.
func (r *reader) values(nested *[]scan.Field) (fields []scan.Field) {
	size := 0
	for name := range r.scan.Members() {
		if name == "v" && nested != nil && r.Peek() == '{' {
			*nested = r.values(nil)
			continue
		}
		text, kind := r.scan.AppendValue(nil)
		fields, size = append(fields, scan.Field{Name: name, Text: text, Kind: kind}), size+len(name)+len(text)+16
		r.CheckSize(size)
	}
	return fields
}

func find(fields []scan.Field, name string) []byte {
	if i := slices.IndexFunc(fields, func(f scan.Field) bool { return f.Name == name }); i >= 0 {
		return fields[i].Text
	}
	return nil
}

func (r *reader) store(set *builder.AttributeSet, row int32, fields []scan.Field) {
	for _, f := range fields {
		a := r.aliases[set][f.Name]
		if a == nil {
			a = set.Named(f.Name)
		}
		f.Store(a, row)
	}
}

func (r *reader) node() {
	var attributes []scan.Field
	own := r.values(&attributes)
	v := r.Declare(find(own, "id"))
	r.store(&r.VertexData, v, attributes)
	r.VertexData.Named("x").Set(v, find(own, "x"))
	r.VertexData.Named("y").Set(v, cell.Negate(find(own, "y")))
}

func (r *reader) edge() {
	var attributes []scan.Field
	own := r.values(&attributes)
	r.store(&r.EdgeData, r.Edge(r.Vertex(find(own, "s")), r.Vertex(find(own, "t")), builder.Unstated), attributes)
}
