package pipeline

import (
	"fmt"

	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify"
)

// A LevelRow describes one level, as the CLI and the API give it. Each error is
// the half-width of a 95% confidence interval.
type LevelRow struct {
	Level int `json:"level"`
	Gates int `json:"gates"`
	Links int `json:"links"`
	// Epsilon is nil on a ranked level.
	Epsilon            *int    `json:"epsilon"`
	RoutesCarried      float64 `json:"routes_carried"`
	RoutesCarriedError float64 `json:"routes_carried_error"`
	MeanStretch        float64 `json:"mean_stretch"`
	MeanStretchError   float64 `json:"mean_stretch_error"`
}

// LevelRows describes the levels, from level 0. It is empty if r holds none.
func (r *Results) LevelRows() []LevelRow {
	rows := []LevelRow{}
	if r.Hierarchy == nil {
		return rows
	}
	for i, l := range r.Hierarchy.Levels {
		rows = append(rows, LevelRow{
			i, len(l.Gates), len(l.Links), StatedEpsilon(l.Result),
			l.RoutesCarried.Value, l.RoutesCarried.Error, l.MeanStretch.Value, l.MeanStretch.Error,
		})
	}
	return rows
}

// StatedEpsilon returns the epsilon that a result guarantees, or nil if it is ranked.
func StatedEpsilon(r *simplify.Result) *int {
	if r.IsRanked() {
		return nil
	}
	return new(r.Epsilon)
}

// A NoLevelError reports a view that names a level below the last.
type NoLevelError struct{ Level, Last int }

func (e *NoLevelError) Error() string {
	if e.Last == 0 {
		return fmt.Sprintf("there is no level %d: this graph has only level 0", e.Level)
	}
	return fmt.Sprintf("there is no level %d: this graph has levels 0 to %d", e.Level, e.Last)
}

// CheckLevel returns a [*NoLevelError] if r's hierarchy lacks the level.
func (r *Results) CheckLevel(level view.Level) error {
	if level != "" && level.Number() >= len(r.Hierarchy.Levels) {
		return &NoLevelError{level.Number(), len(r.Hierarchy.Levels) - 1}
	}
	return nil
}
