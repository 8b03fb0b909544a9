package simplify_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

// proves is the definition of a certificate.
func proves(o graphtest.Oracle, r *simplify.Result) bool {
	c, total, loads := r.Certificate, int64(0), make([]int64, len(o.Hops))
	for _, p := range c.Pairs {
		if o.Hops[p.From][p.To] != r.Epsilon {
			return false
		}
		total += int64(p.Share)
		for x := range loads {
			if o.Between(p.From, int32(x), p.To) {
				loads[x] += int64(p.Share)
			}
		}
	}
	return slices.Max(loads) <= int64(c.Whole) && total > int64(r.LowerBound-1)*int64(c.Whole)
}

func TestCertificatesAreJudgedLikeTheOracle(t *testing.T) {
	eachFixture(t, func(t *testing.T, f fixture) {
		n, random := int32(f.g.NumVertices()), rand.New(rand.NewPCG(5, uint64(len(f.exact.Links))))
		o := simplify.Options{Epsilon: f.exact.Epsilon, Certify: true}
		r := mustSimplify(t, f.g, o)
		if !slices.Equal(r.Gates, f.exact.Gates) || r.LowerBound != f.exact.LowerBound {
			t.Fatal("asking for a certificate changed the result")
		}
		if !proves(f.oracle, r) || simplify.Verify(t.Context(), f.g, r, nil) != nil {
			t.Fatalf("%+v does not prove %d", r.Certificate, r.LowerBound)
		}
		// One more pair is sound only if it is far enough apart and its vertices have room.
		honest := r.Certificate.Pairs
		for range 4 {
			extra := simplify.PairShare{From: random.Int32N(n), Share: 1}
			extra.To = int32(max(0, slices.Index(f.oracle.Hops[extra.From], r.Epsilon-random.IntN(4)/3)))
			r.Certificate.Pairs = append(slices.Clip(honest), extra)
			if err := simplify.Verify(t.Context(), f.g, r, nil); (err == nil) != proves(f.oracle, r) {
				t.Fatalf("with %+v added, the verdict is %v", extra, err)
			}
		}
	})
}

func TestEveryMethodProvesItsBound(t *testing.T) {
	mesh := graphtest.Generate("mesh", 150, 1)
	for _, g := range []*graph.Graph{mesh, graphtest.WithLengths(graphtest.Orient(mesh, 1, 0.5, 0.25), 1, 0, 3)} {
		oracle := graphtest.AllPairs(g)
		for _, o := range []simplify.Options{
			{Effort: 1}, {Epsilon: 4, Effort: 2}, {Epsilon: 4, Effort: 1, MemoryBudget: 1}, {MaxGates: 30},
			{Epsilon: 2, Method: simplify.Sample}, {Epsilon: 4, Method: simplify.Skip, Stretch: 2},
		} {
			o.Certify = true
			r := mustSimplify(t, g, o)
			if err := simplify.Verify(t.Context(), g, r, nil); err != nil || r.LowerBound == 0 || !proves(oracle, r) {
				t.Errorf("%+v: the bound of %d is not proven (%v)", o, r.LowerBound, err)
			}
		}
	}
}

func TestFalseBoundsAreRejected(t *testing.T) {
	g := graphtest.Named()["grid"]
	for want, damage := range map[string]func(*simplify.Result){
		"this gate set has only":   func(r *simplify.Result) { r.Certificate, r.LowerBound = nil, len(r.Gates)+1 },
		"shares add up to only":    func(r *simplify.Result) { r.LowerBound++ },
		"lies between add up to":   func(r *simplify.Result) { r.Certificate.Pairs = slices.Repeat(r.Certificate.Pairs, 2) },
		"has exactly 4 hops":       func(r *simplify.Result) { r.Certificate.Pairs[0].To = r.Certificate.Pairs[0].From },
		"is not in the graph":      func(r *simplify.Result) { r.Certificate.Pairs[0].To = 49 },
		"must be from 0 to":        func(r *simplify.Result) { r.Certificate.Pairs[0].Share = -1 },
		"whole share must be at l": func(r *simplify.Result) { r.Certificate.Whole = 0 },
	} {
		r := mustSimplify(t, g, simplify.Options{Epsilon: 4, Certify: true})
		damage(r)
		if err := simplify.Verify(t.Context(), g, r, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
