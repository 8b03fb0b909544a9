package simplify

import (
	"context"
	"fmt"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/verify"
)

// A VerifyError says why a result is not a gate graph of the original.
type VerifyError struct {
	// From and To are the ids of a pair that shows it. They are empty if the
	// result is malformed.
	From, To string
	// Reason is the whole message.
	Reason string
}

func (e *VerifyError) Error() string { return e.Reason }

// Verify checks r against the definition, with searches apart from those of
// [Simplify]. Gates and Links may be in any order, and Territory is
// not read. It returns nil if all of this holds:
//
//   - every pair Epsilon hops apart has a gate inside one of its best paths;
//   - for [Sample] and [Skip], every best path of Epsilon−1 vertices holds a gate;
//   - every link belongs to the gate graph and weighs the distance between its ends;
//   - no link is missing, or above stretch 1, each that is missing has a detour
//     within Stretch times its weight;
//   - LowerBound is at most the number of gates, and if there is a Certificate,
//     at most what that proves.
//
// A [Ranked] level must instead have at most three links per gate, which join
// territories that touch, weigh their distances and connect each component's gates.
//
// Otherwise it returns ctx's error, or a [*VerifyError] that is the same on any
// number of cores and blames the gates before the links. It costs a bounded
// search from every vertex, 64 at a time when distances count hops. progress
// may be nil.
func Verify(ctx context.Context, g *graph.Graph, r *Result, progress func(stage string, fraction float64)) error {
	r, err := r.canonical(g)
	if err != nil {
		return &VerifyError{Reason: err.Error()}
	}
	var fault *verify.Fault
	if stages := func(name string, total int) func(int) { return stage(progress, name, total) }; r.IsRanked() {
		fault, err = verify.CheckRanked(ctx, g, r.Gates, r.Links, stages)
	} else {
		claim := verify.Claim[Link]{Epsilon: r.Epsilon, Stretch: r.Stretch, SkipCover: r.Method != Cover, Gates: r.Gates, Links: r.Links}
		fault, err = verify.Check(ctx, g, claim, stages)
	}
	if err != nil {
		return err
	}
	if fault == nil {
		return verifyBound(ctx, g, r, progress)
	}
	return &VerifyError{From: g.ID(fault.From), To: g.ID(fault.To), Reason: describe(g, r, fault)}
}

func describe(g *graph.Graph, r *Result, f *verify.Fault) string {
	pair := fmt.Sprintf("%q and %q", g.ID(f.From), g.ID(f.To))
	ends := between(g, f.From, f.To)
	if g.Directed() {
		pair += ", in that order,"
	}
	distance := g.Measure().Format(f.Distance)
	switch f.Kind {
	case verify.Uncovered:
		return fmt.Sprintf("%s are %d hops apart, and no gate lies on a shortest path between them", pair, r.Epsilon)
	case verify.Skipped:
		return fmt.Sprintf("the gates are not a %d-skip cover: a shortest path %s holds none of them", r.Epsilon-1, ends)
	case verify.WrongWeight:
		return fmt.Sprintf("the link %s weighs %s, but their distance is %s", ends, g.Measure().Format(f.Weight), distance)
	case verify.FalseLink:
		return fmt.Sprintf("%s should not be linked: a link joins gates fewer than %d hops apart with no gate between them", pair, r.Epsilon)
	case verify.NoBorder:
		return fmt.Sprintf("%s should not be linked: their territories do not touch", pair)
	case verify.NoPath:
		return fmt.Sprintf("there should be no link %s: no path leads that way", ends)
	case verify.Unjoined:
		return fmt.Sprintf("the territories of %s touch, but no chain of links joins them", pair)
	case verify.MissingLink:
		return fmt.Sprintf("the link %s is missing: they are %s apart with no gate between them", ends, distance)
	}
	return fmt.Sprintf("%s are %s apart, and the links give no route within %v times that", pair, distance, r.Stretch)
}
