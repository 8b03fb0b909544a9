package web

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio"
)

// A Reading is a user's choice of how to read a file. An empty field leaves it to the reader.
type Reading struct {
	Format string `json:"from,omitempty"`
	Source string `json:"source,omitempty"`
	Target string `json:"target,omitempty"`
	Header string `json:"header,omitempty"` // "yes" or "no"

	NodeID      string `json:"node-id,omitempty"`
	Sheet       string `json:"sheet,omitempty"`
	Separator   string `json:"separator,omitempty"`
	Split       string `json:"split,omitempty"`
	TwoMode     string `json:"two-mode,omitempty"`
	Comments    string `json:"comments,omitempty"`
	SkipBadRows string `json:"skip-bad-rows,omitempty"`
	Directed    string `json:"directed,omitempty"`
	Network     string `json:"network,omitempty"`
	Snap        string `json:"snap,omitempty"`
}

// Fields returns the fields by the names in [graphio.Settings].
func (r *Reading) Fields() map[string]*string {
	return map[string]*string{
		"from": &r.Format, "source": &r.Source, "target": &r.Target, "header": &r.Header, "node-id": &r.NodeID, "sheet": &r.Sheet,
		"separator": &r.Separator, "split": &r.Split, "two-mode": &r.TwoMode, "comments": &r.Comments,
		"skip-bad-rows": &r.SkipBadRows, "directed": &r.Directed, "network": &r.Network, "snap": &r.Snap,
	}
}

// With returns the reading after a choice.
func (r Reading) With(c graphio.Choice) Reading {
	for name, value := range c.Settings {
		*r.Fields()[name] = value
	}
	return r
}

// Query writes the reading as the end of an address, with its "?", or as "" if it is empty.
func (r Reading) Query() string {
	query := url.Values{}
	for name, value := range r.Fields() {
		if *value != "" {
			query.Set(name, *value)
		}
	}
	return strings.TrimSuffix("?"+query.Encode(), "?")
}

// Applicable drops the choice of columns where the format has none to choose.
func (r Reading) Applicable() Reading {
	if f := graphio.Format(r.Format); f == graphio.AdjacencyList || f == graphio.Matrix || f == graphio.EdgeIndex || f == graphio.NodesCSV {
		r.Source, r.Target = "", ""
	}
	return r
}

// An ImportPage shows how a file is read, and lets the user change that.
type ImportPage struct {
	Site     Site
	Action   string // the page's own route
	FileName string
	Reading  Reading
	// Table is nil if the reading saw none. Import is nil if it failed, and Problem says why.
	Table   *graphio.Table
	Import  *graphio.Import
	Problem string
	// Doubt is set if the Problem is that the file allows several readings.
	Doubt *Doubt
	// BadRow says that skipping bad rows gets past the Problem.
	BadRow bool
	// Stored says that the file has a link already.
	Stored bool
	// Fresh has no effect, since a stored reading is never replaced.
	Fresh bool
}

// A Doubt holds the readings to choose from.
type Doubt struct{ Offers []Offer }

// An Offer is one answer to a doubt about the file.
type Offer struct {
	Label   string
	Reading Reading
	// Vertices and Edges are what it gives. Vertices is 0 if that is unknown.
	Vertices, Edges int
}

func (p ImportPage) title() string {
	if p.Table == nil {
		return "Check the file"
	}
	return "Check the columns"
}

func isYes(value string) bool { return value == "yes" || value == "true" }

// withChosen adds the value in use to a menu that lacks it, so that the form does not lose it.
func withChosen(choices []choice, value string) []choice {
	if slices.ContainsFunc(choices, func(c choice) bool { return c.value == value }) {
		return choices
	}
	return append(slices.Clone(choices), choice{value, cmp.Or(map[string]string{"true": "Yes", "false": "No"}[value], value)})
}

const automatic = "Work it out"

var (
	separatorChoices = []choice{{"", automatic}, {",", "Commas"}, {";", "Semicolons"}, {"tab", "Tabs"}, {"space", "Spaces"}, {"|", "Bars"}, {"::", "Two colons"}}
	splitChoices     = []choice{{"", automatic}, {"no", "One name"}, {"|", "A list, with bars"}, {";", "A list, with semicolons"}, {",", "A list, with commas"}}
	twoModeChoices   = []choice{{"", automatic}, {"no", "Is one vertex"}, {"yes", "Is two vertices"}}
	commentChoices   = []choice{{"", automatic}, {"yes", "Is a comment"}, {"no", "Is a row"}}
)

var (
	directionChoices = []choice{{"", "Keep it for streets and timetables only"}, {"yes", "Keep it"}, {"no", "Ignore it"}}
	networkChoices   = []choice{{"", "For driving"}, {"walk", "For walking"}, {"bike", "For cycling"}, {"all", "All"}}
	snapChoices      = []choice{{"", "Only where they touch"}, {"0.1", "10 cm"}, {"1", "1 m"}, {"5", "5 m"}, {"20", "20 m"}, {"100", "100 m"}, {"1000", "1 km"}}
)

// readAs reports whether the file was read in a format whose name starts with one of these.
func (p ImportPage) readAs(names ...string) bool {
	return p.Import != nil && slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(string(p.Import.Format), name) })
}

func (p ImportPage) offersNetwork() bool { return p.Reading.Network != "" || p.readAs("osm", "pbf") }
func (p ImportPage) offersSnap() bool {
	return p.Reading.Snap != "" || p.readAs("geojson", "shapefile")
}

// hasRareChoices reports whether one of the folded menus is in use.
func (p ImportPage) hasRareChoices() bool {
	r := p.Reading
	return r.Separator+r.Split+r.TwoMode+r.Comments != ""
}

// skipped returns the bad rows that are listed in full, if there are more than the notices name.
func (p ImportPage) skipped() []graphio.SkippedRow {
	const inNotices, most = 10, 1000
	if rows := p.Import.Skipped; len(rows) > inNotices {
		return rows[:min(len(rows), most)]
	}
	return nil
}

// A choice is one entry of a menu.
type choice struct{ value, text string }

var tableFormats = []choice{
	{"", "Edges"},
	{string(graphio.AdjacencyList), "Vertices and their neighbours"},
	{string(graphio.Matrix), "An adjacency matrix"},
	{string(graphio.EdgeIndex), "Sources above targets"},
}

// formatChoices lists the formats. The first entry names the detected one.
func (p ImportPage) formatChoices() []choice {
	if p.Reading.Format == "" && (p.Table == nil || p.Table.Source != 0) {
		return tableFormats
	}
	return withChosen(append([]choice{{"", automatic}, {string(graphio.EdgeList), "Edges"}}, tableFormats[1:]...), p.Reading.Format)
}

func columnChoices(names []string) []choice {
	choices := []choice{{"", automatic}}
	for i, name := range names {
		choices = append(choices, choice{strconv.Itoa(i + 1), name})
	}
	return choices
}

// keyChoices shows which column of the vertex table the reader takes by itself.
func (p ImportPage) keyChoices() []choice {
	choices := columnChoices(p.Table.NodeColumns)
	if p.Reading.NodeID == "" && p.Table.NodeID > 0 {
		choices[0].text += ": " + cell(p.Table.NodeColumns, p.Table.NodeID-1)
	}
	return withChosen(choices, p.Reading.NodeID)
}

// targetChoices adds the set of target columns, if several are in use.
func (p ImportPage) targetChoices() []choice {
	choices := columnChoices(p.Table.Columns)
	_, target := p.ends()
	if names := []string{}; p.Table.Targets != nil {
		for _, number := range p.Table.Targets {
			names = append(names, cell(p.Table.Columns, number-1))
		}
		choices = append(choices, choice{target, strings.Join(names, " + ")})
	}
	return withChosen(choices, target)
}

// ends returns the numbers of the columns in use, as the menus' values.
func (p ImportPage) ends() (source, target string) {
	if p.Table.Source == 0 {
		return p.Reading.Source, p.Reading.Target
	}
	target = strconv.Itoa(p.Table.Target)
	for i := 1; i < len(p.Table.Targets); i++ {
		target += "," + strconv.Itoa(p.Table.Targets[i])
	}
	return strconv.Itoa(p.Table.Source), target
}

// header leaves the first row open while the table's shape is in doubt.
func (p ImportPage) header() (chosen string, choices []choice) {
	choices = []choice{{"yes", "Is a header"}, {"no", "Is data"}}
	switch {
	case p.Doubt != nil:
		return p.Reading.Header, append([]choice{{"", automatic}}, choices...)
	case p.Table.Header:
		return "yes", choices
	}
	return "no", choices
}

// role names what the column at an index is used for, or is "".
func (p ImportPage) role(index int) string {
	switch number := index + 1; {
	case number == p.Table.Source:
		return "source"
	case number == p.Table.Target || slices.Contains(p.Table.Targets, number):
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
