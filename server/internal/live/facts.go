package live

import (
	"slices"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/simplify"
)

// Facts is the body of the "gates" message, which describes the gates of the picture that follows it.
type Facts struct {
	Epsilon           *int            `json:"epsilon"` // nil on a ranked level
	Method            simplify.Method `json:"method"`
	Stretch           float64         `json:"stretch"`
	LowerBound        int             `json:"lowerBound"`
	Gates             int             `json:"gates"`
	Links             int             `json:"links"`
	ExactLinks        int             `json:"exactLinks"`
	UngatedVertices   int             `json:"ungatedVertices"`
	UngatedComponents int             `json:"ungatedComponents"`
	Notices           []string        `json:"notices"`
	Measure           measureFacts    `json:"measure"`

	Level    *int                `json:"level"` // nil at a fixed epsilon
	Levels   []pipeline.LevelRow `json:"levels"`
	Layout   string              `json:"layout"`
	Matches  *int                `json:"matches"` // nil if there is no filter
	Problems []string            `json:"problems"`
}

type measureFacts struct {
	Source   string `json:"source"`
	Unit     string `json:"unit"`
	Decimals int    `json:"decimals"`
	Rounded  int    `json:"rounded"`
}

func factsOf(sight *results.Sight, p *picture.Picture, asked view.Level) Facts {
	f := Facts{Levels: sight.LevelRows(), Layout: sight.Layout, Problems: httpio.OrEmpty(sight.Problems), Measure: measureFacts(sight.Graph.Measure())}
	r := sight.Result
	f.ExactLinks = sight.ExactLinks
	if levels := sight.Atlas.Levels; levels != nil {
		f.Level = new(min(p.Level, len(levels.Levels)-1)) // among the vertices, the gates are the last level's
		r = levels.Levels[*f.Level].Result
		f.ExactLinks = len(r.Links)
	} else if asked != "" {
		f.Level = new(asked.Number())
	}
	f.Epsilon, f.Method, f.Stretch, f.LowerBound = pipeline.StatedEpsilon(r), r.Method, r.Stretch, r.LowerBound
	f.Gates, f.Links = len(r.Gates), len(r.Links)
	f.Notices = httpio.OrEmpty(slices.Concat(r.Notices, pipeline.LengthNotices(sight.Graph)))
	f.UngatedVertices, f.UngatedComponents = sight.Ungated(r)
	if sight.Style.Hidden != nil {
		f.Matches = new(sight.Style.Matches)
	}
	return f
}
