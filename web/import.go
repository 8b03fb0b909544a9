package web

import (
	"strconv"

	"github.com/gatemap/gatemap/simplify/graphio"
)

// A Reading is a user's choice of how to read a file. An empty field leaves it to the reader.
type Reading struct {
	Format string `json:"from,omitempty"`
	Source string `json:"source,omitempty"`
	Target string `json:"target,omitempty"`
	Header string `json:"header,omitempty"` // "yes" or "no"
}

// Applicable drops the column choices if the format is not a table.
func (r Reading) Applicable() Reading {
	if f := graphio.Format(r.Format); f == graphio.AdjacencyList || f == graphio.Matrix {
		r.Source, r.Target = "", ""
	}
	return r
}

// An ImportPage shows how a table is read, and lets the user change that.
type ImportPage struct {
	Site     Site
	Action   string // the page's own route
	FileName string
	Reading  Reading
	// Table is nil if the reading saw none. Import is nil if it failed, and Problem says why.
	Table   *graphio.Table
	Import  *graphio.Import
	Problem string
	// Stored says that the file has a link already, and Fresh that it was uploaded just now.
	Stored, Fresh bool
}

// A choice is one entry of a menu.
type choice struct{ value, text string }

var tableFormats = []choice{
	{"", "Edges"},
	{string(graphio.AdjacencyList), "Vertices and their neighbours"},
	{string(graphio.Matrix), "An adjacency matrix"},
}

// formatChoices lists the formats. The first entry names the detected one.
func (p ImportPage) formatChoices() []choice {
	if p.Reading.Format == "" && (p.Table == nil || p.Table.Source != 0) {
		return tableFormats
	}
	return append([]choice{{"", "Work it out"}, {string(graphio.EdgeList), "Edges"}}, tableFormats[1:]...)
}

func (p ImportPage) columnChoices() []choice {
	choices := []choice{{"", "Work it out"}}
	if p.Table != nil {
		for i, name := range p.Table.Columns {
			choices = append(choices, choice{strconv.Itoa(i + 1), name})
		}
	}
	return choices
}

// ends returns the numbers of the columns in use, as the menus' values.
func (p ImportPage) ends() (source, target string) {
	if p.Table == nil || p.Table.Source == 0 {
		return p.Reading.Source, p.Reading.Target
	}
	return strconv.Itoa(p.Table.Source), strconv.Itoa(p.Table.Target)
}

func (p ImportPage) header() string {
	switch {
	case p.Table == nil:
		return p.Reading.Header
	case p.Table.Header:
		return "yes"
	}
	return "no"
}

var headerChoices = []choice{{"yes", "Is a header"}, {"no", "Is data"}}

// role names what the column at an index is used for, or is "".
func (p ImportPage) role(index int) string {
	switch index + 1 {
	case p.Table.Source:
		return "source"
	case p.Table.Target:
		return "target"
	}
	return ""
}

// cell returns "" past the end of a short row.
func cell(row []string, index int) string {
	if index < len(row) {
		return row[index]
	}
	return ""
}
