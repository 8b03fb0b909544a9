package graphio

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// Header says whether a table's first row is a header.
type Header int

// The values of [Options.Header].
const (
	HeaderAuto Header = iota // decide from the content
	HeaderYes                // the first row names the columns or counts the edges
	HeaderNo                 // the first row is an edge
)

// Options override what [Read] would detect. The zero value detects everything.
type Options struct {
	Format Format
	// Source and Target choose a table's columns for the ends of each edge, by
	// name or by number counted from 1. Target may list several, with commas between.
	Source, Target string
	Header         Header
	// Nodes is a vertex table, which adds attributes and isolated vertices.
	Nodes  *Source
	Limits Limits

	// NodeID chooses the column of the vertex table that holds the ids.
	NodeID string
	// Sheet chooses the sheet of a workbook, or the file in an archive, that holds the graph.
	Sheet string
	// Separator is the text between a table's cells. " " stands for any run of spaces and tabs.
	Separator string
	// Split is the text between the names in a cell that lists several, or "no" if no cell does.
	Split string
	// TwoMode says whether sources and targets, or a matrix's rows and columns, are different
	// vertices even where their ids are the same.
	TwoMode Answer
	// Comments says whether a line that starts with # or %, and no space after it, is a comment.
	Comments Answer
	// SkipBadRows leaves out rows that would be errors, and lists them in [Import.Skipped].
	SkipBadRows bool

	// Network chooses the streets of an OpenStreetMap extract: one of [Networks], or "" for "drive".
	Network string
	// Snap joins lines whose points lie within so many metres, or units of their projection.
	Snap float64

	// Directed keeps each edge's direction. An edge that the file declares undirected runs both
	// ways, and any other from its source to its target.
	Directed bool
	// AsDeclared is Directed for a file that declares a direction, and does nothing for others.
	AsDeclared bool
	// AsTravelled is Directed for a network of streets for driving or cycling, and for a
	// timetable. It does nothing for others. Setting "directed" to "auto" turns it on.
	AsTravelled bool
}

// An Answer settles a question of yes or no.
type Answer int

// The answers.
const (
	Auto Answer = iota // decide from the content
	Yes
	No
)

// Settings lists the names that [Options.Set] takes, which are those of the command's flags.
func Settings() []string {
	return []string{"from", "source", "target", "header", "node-id", "sheet", "separator", "split", "two-mode", "comments", "skip-bad-rows", "directed", "network", "snap"}
}

// Networks lists the values of [Options.Network].
func Networks() []string { return []string{"drive", "walk", "bike", "all"} }

var (
	answers        = map[string]Answer{"": Auto, "auto": Auto, "yes": Yes, "true": Yes, "no": No, "false": No}
	separatorNames = map[string]string{"tab": "\t", `\t`: "\t", "space": " "}
)

// Set sets an option from text, as a flag, a form or a [Choice] gives it.
func (o *Options) Set(name, value string) error {
	texts := map[string]*string{"source": &o.Source, "target": &o.Target, "node-id": &o.NodeID, "sheet": &o.Sheet}
	answer, isAnswer := answers[value]
	switch {
	case !slices.Contains(Settings(), name):
		return fmt.Errorf("there is no setting %q", name)
	case texts[name] != nil:
		*texts[name] = value
	case name == "from":
		o.Format = Format(value)
	case name == "separator":
		o.Separator = cmp.Or(separatorNames[value], value)
	case name == "split":
		o.Split = cmp.Or(separatorNames[value], value)
	case name == "network":
		if value != "" && !slices.Contains(Networks(), value) {
			return fmt.Errorf("network must be one of %s, not %q", cell.List(Networks()), value)
		}
		o.Network = value
	case name == "snap":
		metres, err := strconv.ParseFloat(cmp.Or(value, "0"), 64)
		if err != nil || !(metres >= 0) || math.IsInf(metres, 0) {
			return fmt.Errorf("snap must be a number of metres, 0 or more, not %q", value)
		}
		o.Snap = metres
	case !isAnswer:
		return fmt.Errorf("%s must be one of auto, yes, no, not %q", name, value)
	case name == "header":
		o.Header = Header(answer)
	case name == "two-mode":
		o.TwoMode = answer
	case name == "comments":
		o.Comments = answer
	case name == "skip-bad-rows":
		o.SkipBadRows = answer == Yes
	case name == "directed":
		o.Directed, o.AsTravelled = answer == Yes, answer == Auto
	}
	return nil
}

// newBuilder returns an empty builder with these options.
func (o Options) newBuilder(ctx context.Context) *builder.Builder {
	return builder.New(&source.Input{Context: ctx, Limits: source.Limits(o.Limits).OrDefault(), SkipBadRows: o.SkipBadRows}, builder.Options{
		Format: string(o.Format), Source: o.Source, Target: o.Target, Separator: o.Separator, Split: o.Split, Sheet: o.Sheet, NodeID: o.NodeID,
		Header: builder.Answer(o.Header), TwoMode: builder.Answer(o.TwoMode), Comments: builder.Answer(o.Comments),
		Network: o.Network, Snap: o.Snap, Directed: o.Directed, AsDeclared: o.AsDeclared, AsTravelled: o.AsTravelled, HasNodes: o.Nodes != nil,
	})
}
