package format

import (
	"encoding/xml"
	"math"
	"strings"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/scan"
)

// AppendMembers adds a row's attributes to an open object. It leaves out NaN
// and infinities, which JSON cannot hold.
func AppendMembers(line []byte, columns []*graph.Column, row int, reserved []string) []byte {
	for _, c := range columns {
		if !c.Has(row) || c.Numeric() && !IsFinite(c, row) {
			continue
		}
		if line[len(line)-1] != '{' {
			line = append(line, ", "...)
		}
		line = append(scan.AppendString(line, cell.EscapeName(c.Name, reserved)), ": "...)
		if c.Kind == graph.Text {
			line = scan.AppendString(line, CellText(c, row))
		} else {
			line = append(line, CellText(c, row)...)
		}
	}
	return line
}

// XMLTypes has the same names in GraphML and GEXF.
var XMLTypes = map[graph.Kind]string{graph.Text: "string", graph.Integer: "long", graph.Real: "double", graph.Boolean: "boolean"}

// EscapeXML turns control characters, which XML cannot hold, into U+FFFD.
func EscapeXML(text string) string {
	if !strings.ContainsFunc(text, func(c rune) bool { return c < ' ' || c > '~' || strings.ContainsRune(`&<>"'`, c) }) {
		return text
	}
	var escaped strings.Builder
	xml.EscapeText(&escaped, []byte(text)) // a Builder never fails
	return escaped.String()
}

// XMLValue spells infinity as both Java and Python read it.
func XMLValue(c *graph.Column, row int) string {
	if x, _ := c.Number(row); c.Kind == graph.Real && math.IsInf(x, 0) {
		return strings.TrimPrefix(CellText(c, row), "+") + "inity"
	}
	return EscapeXML(CellText(c, row))
}
