package builder

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// Options are the user's choices; graphio.Options documents them.
type Options struct {
	Format, Source, Target, Separator, Split, Sheet, NodeID string
	Header, TwoMode, Comments                               Answer
	Network                                                 string // "" means "drive"
	Snap                                                    float64
	Directed, AsDeclared, AsTravelled                       bool
	HasNodes                                                bool // whether a vertex table follows
}

// An Answer settles a question of yes or no, or leaves it to the reader.
type Answer int

const (
	Auto Answer = iota
	Yes
	No
)

// A Preview mirrors graphio.Table.
type Preview struct {
	Columns         []string
	Rows            [][]string
	Source, Target  int
	Header, Assumed bool
	Targets         []int
	NodeColumns     []string
	NodeID          int
}

// A Question is the cause of an error if a file can be read in several ways.
type Question struct {
	// Doubt says what is unclear.
	Doubt string
	// Choices holds the readings, the likeliest first.
	Choices []Choice
}

// A Choice is one answer to a [Question].
type Choice struct {
	Label string `json:"label"`
	// Settings holds the options that select it, by the names of their flags.
	Settings map[string]string `json:"settings"`
}

// Choose makes a choice from its label and pairs of a flag's name and value.
func Choose(label string, settings ...string) Choice {
	c := Choice{label, map[string]string{}}
	for pair := range slices.Chunk(settings, 2) {
		c.Settings[pair[0]] = pair[1]
	}
	return c
}

var plainArgument = regexp.MustCompile(`^[\w.,/-]+$`)

// Flags writes the settings as a shell takes them.
func (c Choice) Flags() string {
	var flags []string
	for _, name := range slices.Sorted(maps.Keys(c.Settings)) {
		value := cell.Shorten(cell.Printable(c.Settings[name]), 200)
		if !plainArgument.MatchString(value) {
			value = "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
		}
		flags = append(flags, "--"+name+" "+value)
	}
	return strings.Join(flags, " ")
}

func (q *Question) Error() string {
	var choices []string
	for _, c := range q.Choices {
		choices = append(choices, c.Label+" ("+c.Flags()+")")
	}
	return q.Doubt + ". Choose how to read it: " + strings.Join(choices, "; or ")
}

// Ask stops reading with a question.
func (b *Builder) Ask(doubt string, choices ...Choice) { b.FailFile(&Question{doubt, choices}) }
