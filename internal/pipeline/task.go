// Package pipeline is the one path from a graph and a view to results, under
// both the CLI and the server. It cuts long work into tasks whose outputs can
// be stored and shared.
package pipeline

import (
	"net/url"
	"strconv"

	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify"
)

// A Kind is a type of task. Its text is part of stored keys.
type Kind string

// The kinds, each with the type that its output decodes to.
const (
	OriginalLayout Kind = "original-layout" // layout.Positions
	Regions        Kind = "regions"         // *regions.Set
	Levels         Kind = "levels"          // *simplify.Hierarchy
	Gates          Kind = "gates"           // GateGraph
	GateLayout     Kind = "gate-layout"     // layout.Positions

	// These decode to json.RawMessage. The first two say what "auto" stands for.
	Epsilon       Kind = "epsilon"
	LayoutChoice  Kind = "layout-choice"
	Verification  Kind = "verification"
	Curve         Kind = "curve"
	Distributions Kind = "distributions"
	Communities   Kind = "communities"
	PageRank      Kind = "pagerank"
	Betweenness   Kind = "betweenness"
)

// A Task is one piece of long work on a graph. Only the fields that affect its
// output are set, so equal work gives equal tasks.
type Task struct {
	Kind     Kind            `json:"kind"`
	Length   string          `json:"length,omitempty"`
	Layout   string          `json:"layout,omitempty"`
	Level    view.Level      `json:"level,omitempty"` // never view.ByZoom
	Epsilon  int             `json:"epsilon,omitempty"`
	MaxGates int             `json:"max_gates,omitempty"`
	Method   simplify.Method `json:"method,omitempty"`
	Effort   int             `json:"effort,omitempty"`
	Stretch  float64         `json:"stretch,omitempty"`
}

// NewTask returns the work of the given kind for a view.
func NewTask(kind Kind, o view.Options) Task {
	t := Task{Length: o.Length, Layout: o.Layout, Level: o.Level, Epsilon: o.Epsilon, MaxGates: o.MaxGates, Method: o.Method, Effort: o.Effort, Stretch: o.Stretch}
	if t.Layout == view.Force {
		t.Layout = view.Distances
	}
	if t.Level == view.ByZoom {
		t.Level, t.Stretch = "0", 1
	}
	return t.as(kind)
}

// as changes the kind and clears what no longer matters.
func (t Task) as(kind Kind) Task {
	t.Kind = kind
	switch kind {
	case Communities, PageRank, Betweenness:
		return Task{Kind: kind}
	case Epsilon, LayoutChoice:
		return Task{Kind: kind, Length: t.Length}
	case OriginalLayout, Regions:
		return Task{Kind: kind, Length: t.Length, Layout: t.Layout}
	case Curve, Levels:
		return Task{Kind: kind, Length: t.Length, Method: t.Method, Effort: t.Effort}
	case GateLayout:
		t.Stretch = 1 // so that gates stay put while the detail control moves
	default:
		t.Layout = ""
	}
	return t
}

// exactGates returns the task that chooses t's gates, before any links are thinned.
func (t Task) exactGates() Task {
	t.Stretch = 1
	return t.as(Gates)
}

// autoEpsilon reports whether t leaves epsilon to the engine's rule. Only tasks that use gates have a stretch.
func (t Task) autoEpsilon() bool {
	return t.Stretch != 0 && t.Epsilon == simplify.Auto && t.MaxGates == 0 && t.Level == ""
}

// trivial reports whether t only picks from the outputs of its needs, so that a job would cost more than it.
func (t Task) trivial() bool {
	return t.Level != "" && t.Stretch == 1 && (t.Kind == Gates || t.Kind == GateLayout)
}

// Needs returns the tasks whose outputs [Run] takes as inputs, in order.
func (t Task) Needs() []Task {
	switch {
	case t.Kind == Regions:
		return []Task{t.as(OriginalLayout)}
	case t.Kind == GateLayout:
		return []Task{t.as(Gates), t.as(OriginalLayout)}
	case t.Kind == Verification, t.Kind == Distributions:
		return []Task{t.as(Gates)}
	case t.Kind == Gates && t.Stretch > 1:
		return []Task{t.exactGates()}
	case t.Kind == Gates && t.Level != "":
		return []Task{t.as(Levels)}
	}
	return nil
}

// Key names the task's output in a store. It must never change for a task.
func (t Task) Key() string {
	fields := url.Values{}
	for name, text := range map[string]string{"length": t.Length, "layout": t.Layout, "level": string(t.Level), "method": string(t.Method)} {
		if text != "" {
			fields.Set(name, text)
		}
	}
	for name, x := range map[string]float64{"epsilon": float64(t.Epsilon), "max_gates": float64(t.MaxGates), "effort": float64(t.Effort), "stretch": t.Stretch} {
		if x != 0 {
			fields.Set(name, strconv.FormatFloat(x, 'f', -1, 64))
		}
	}
	return string(t.Kind) + "?" + fields.Encode()
}

func (t Task) options() view.Options {
	return view.Options{Epsilon: t.Epsilon, MaxGates: t.MaxGates, Method: t.Method, Effort: t.Effort, Stretch: max(t.Stretch, 1)}
}
