package simplify

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/cover"
	"github.com/gatemap/gatemap/simplify/internal/cover/hitting"
	"github.com/gatemap/gatemap/simplify/internal/verify"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

// A Certificate proves a lower bound on the size of every gate set. It gives
// shares to pairs that are ε hops apart, such that for each vertex, the shares
// of the pairs that it lies between add up to at most Whole. Each pair needs a
// gate, so a gate set has at least (sum of the shares) ÷ Whole gates.
type Certificate struct {
	// Whole is from 1 to 2³¹−1.
	Whole int32
	Pairs []PairShare
}

// A PairShare is one pair of a [Certificate].
type PairShare struct {
	From, To int32
	// Share is from 0 to the certificate's Whole.
	Share int32
}

func newCertificate(proof []cover.Share) *Certificate {
	c := &Certificate{Whole: hitting.Whole, Pairs: make([]PairShare, len(proof))}
	for i, p := range proof {
		c.Pairs[i] = PairShare{p.Pair[0], p.Pair[1], p.Share}
	}
	slices.SortFunc(c.Pairs, func(a, b PairShare) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	return c
}

// verifyBound checks the lower bound of a result whose gates are valid.
func verifyBound(ctx context.Context, g *graph.Graph, r *Result, progress func(string, float64)) error {
	fail := func(format string, args ...any) error { return &VerifyError{Reason: fmt.Sprintf(format, args...)} }
	if r.LowerBound > len(r.Gates) {
		return fail("the lower bound of %s is false: this gate set has only %s", words.Number(r.LowerBound), words.Count(len(r.Gates), "gate", "gates"))
	}
	c := r.Certificate
	if c == nil {
		return nil
	}
	if c.Whole < 1 {
		return fail("the certificate's whole share must be at least 1, not %d", c.Whole)
	}
	var total int64
	shares := make([]verify.Share, len(c.Pairs))
	for i, p := range c.Pairs {
		if min(p.From, p.To) < 0 || int(max(p.From, p.To)) >= g.NumVertices() {
			return fail("the certificate's pair numbered %d and %d is not in the graph", p.From, p.To)
		}
		if p.Share < 0 || p.Share > c.Whole {
			return fail("the certificate's share %s is %d, and must be from 0 to %d", between(g, p.From, p.To), p.Share, c.Whole)
		}
		shares[i], total = verify.Share(p), total+int64(p.Share)
	}
	if proven := int((total + int64(c.Whole) - 1) / int64(c.Whole)); r.LowerBound > proven {
		return fail("the lower bound is given as %s, and the certificate's shares add up to only %s", words.Number(r.LowerBound), words.Number(proven))
	}
	loads, stray, err := verify.Loads(ctx, g, r.Epsilon, shares, stage(progress, "Checking the lower bound", len(shares)))
	if err != nil {
		return err
	}
	if stray != nil {
		reason := fmt.Sprintf("the certificate is false: no best path %s has exactly %d hops", between(g, stray.From, stray.To), r.Epsilon)
		return &VerifyError{From: g.ID(stray.From), To: g.ID(stray.To), Reason: reason}
	}
	if v := slices.IndexFunc(loads, func(load int64) bool { return load > int64(c.Whole) }); v >= 0 {
		return fail("the certificate is false: the shares of the pairs that %q lies between add up to %d, which is more than %d", g.ID(int32(v)), loads[v], c.Whole)
	}
	return nil
}
