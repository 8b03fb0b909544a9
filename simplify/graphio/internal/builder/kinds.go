package builder

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// DeclaredKind knows the names of types in GDF, GraphML and GEXF.
func DeclaredKind(name string) (graph.Kind, bool) {
	switch strings.ToLower(name) {
	case "":
		return 0, false
	case "int", "integer", "long", "short", "byte", "tinyint", "smallint", "bigint":
		return graph.Integer, true
	case "float", "double", "real", "bigdecimal":
		return graph.Real, true
	case "boolean", "bool", "bit":
		return graph.Boolean, true
	}
	return graph.Text, true
}

// inferKind returns the declared kind if every value fits it, and otherwise the
// narrowest that they all fit.
func (a *Attribute) inferKind() (graph.Kind, cell.NumberStyle) {
	if a.typed && a.kind == graph.Text {
		return graph.Text, cell.PlainNumbers
	}
	if a.typed {
		misfit := a.firstMisfit()
		if misfit == nil {
			return a.kind, cell.PlainNumbers
		}
		a.builder.Noticef("The attribute %s is declared %s, but holds %s; its type was taken from its values.", cell.Quote(a.name), a.kind, cell.Quote(misfit))
	}
	if kind := a.plainKind(); kind != graph.Text {
		if kind == graph.Real && a.DecimalComma && a.kindIn(cell.CommaDecimal) == graph.Integer {
			a.noticeStyle("points", "decimal points")
		}
		return kind, cell.PlainNumbers
	}
	grouped, decimal := a.kindIn(cell.CommaGroups), a.kindIn(cell.CommaDecimal)
	switch {
	case decimal == graph.Text:
		return grouped, cell.CommaGroups
	case grouped == graph.Text || grouped == decimal:
		return decimal, cell.CommaDecimal
	case a.DecimalComma:
		a.noticeStyle("commas", "decimal commas")
		return decimal, cell.CommaDecimal
	}
	a.noticeStyle("commas", "separators of thousands")
	return grouped, cell.CommaGroups
}

func (a *Attribute) noticeStyle(marks, meaning string) {
	for _, text := range a.Values() {
		if bytes.ContainsAny(text, ".,") {
			a.builder.Noticef("In the column %s, the %s in numbers such as %s were read as %s.", cell.Quote(a.name), marks, text, meaning)
			return
		}
	}
}

func (a *Attribute) firstMisfit() []byte {
	for _, text := range a.Values() {
		var err error
		switch {
		case cell.IsMissing(text):
		case a.kind == graph.Integer:
			_, err = strconv.ParseInt(string(text), 10, 64)
		case a.kind == graph.Real:
			_, err = strconv.ParseFloat(string(text), 64)
		default:
			_, err = strconv.ParseBool(strings.ToLower(string(text)))
		}
		if err != nil {
			return text
		}
	}
	return nil
}

// plainKind is kindIn for plain numbers. It needs no pass over a column that holds nothing else.
func (a *Attribute) plainKind() graph.Kind {
	switch {
	case a.count == 0 || a.plain[graph.Text] > 0 || a.Fallback != nil || a.dropped > 0:
		return a.kindIn(cell.PlainNumbers)
	case a.plain[graph.Real] > 0:
		return graph.Real
	}
	return graph.Integer
}

// kindIn returns the narrowest kind that holds every value written in the style.
func (a *Attribute) kindIn(style cell.NumberStyle) graph.Kind {
	var seen [graph.Boolean + 1]bool
	for _, text := range a.Values() {
		switch {
		case cell.IsMissing(text):
		case text[0] > '9' && cell.IsBoolean(text):
			seen[graph.Boolean] = true
		default:
			kind := cell.NumberKind(style.Plain(text))
			if kind == graph.Text {
				return graph.Text
			}
			seen[kind] = true
		}
	}
	switch numeric := seen[graph.Integer] || seen[graph.Real]; {
	case numeric == seen[graph.Boolean]: // both, or no value at all
		return graph.Text
	case !numeric:
		return graph.Boolean
	case seen[graph.Real]:
		return graph.Real
	}
	return graph.Integer
}

// store converts text that is known to fit the column's kind.
func store(c *graph.Column, row int, style cell.NumberStyle, text []byte) {
	switch c.Kind {
	case graph.Text:
		c.SetText(row, string(text))
	case graph.Integer:
		i, _ := strconv.ParseInt(string(style.Plain(text)), 10, 64)
		c.SetInteger(row, i)
	case graph.Real:
		c.SetReal(row, cell.Real(style.Plain(text)))
	case graph.Boolean:
		b, _ := strconv.ParseBool(strings.ToLower(string(text)))
		c.SetBoolean(row, b)
	}
}

// DeclareKind records a type. NetworkX declares a name once for each type that
// its values have, so a second type widens the first.
func (a *Attribute) DeclareKind(typeName string) *Attribute {
	kind, ok := DeclaredKind(typeName)
	switch {
	case !ok:
	case !a.typed || a.kind == kind:
		a.As(kind)
	case isNumeric(a.kind) && isNumeric(kind):
		a.As(graph.Real)
	default:
		a.As(graph.Text)
	}
	return a
}

func isNumeric(kind graph.Kind) bool { return kind == graph.Integer || kind == graph.Real }
