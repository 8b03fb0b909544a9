package levels

import (
	"context"
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/ball"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
	"github.com/gatemap/gatemap/simplify/internal/levels/rank"
	"github.com/gatemap/gatemap/simplify/internal/levels/stack"
)

const (
	// exactGrowth is aimed for between exact levels. Their size is only predicted,
	// so it leaves a margin to MostGrowth.
	exactGrowth = 5
	// meshGrowth is aimed for where such steps are dear. A step's cost rises with
	// about the square of its growth, so more and smaller steps cost less in all.
	meshGrowth = 3.4
	// leastGrowth is the least that makes another level worth having.
	leastGrowth = 1.5

	// Gates fall as a power of epsilon, the slope: 1 on a path, and about 1.5 on real
	// roads. It is guessed for the first step, and tends to rise with each.
	firstSlope, slopeRise = 1.3, 0.15
	// meshSlope is the most that is expected where steps are dear.
	meshSlope = 1.05

	// A step may scan freeLinks. Beyond that, it is dear from dearLinks per vertex
	// of the original, and is not taken from hopelessLinks.
	freeLinks, dearLinks, hopelessLinks = 2e7, 200, 800
	// denseLinks per gate are too many to search or to draw.
	denseLinks = 40
)

// stackOn returns the exact levels, top first and the base last.
func (b *builder) stackOn(ctx context.Context, base *Level) (levels []*Level, err error) {
	levels = []*Level{base}
	if len(base.Gates) <= b.top || !growsSlowly(b.g, base.Epsilon) {
		return levels, nil
	}
	// The work of a step is about in proportion to the gates below it.
	done := b.stage("Stacking levels", 2*len(base.Gates))
	if base.overlay, err = stack.New(ctx, b.g, base.Gates, base.Epsilon, b.workers); err != nil {
		return nil, err
	}
	done(len(base.Gates))
	for below, slope := base.overlay, firstSlope; len(below.Gates) > b.top; {
		above, err := b.raise(ctx, below, slope)
		if above == nil {
			return levels, err
		}
		links := above.Links()
		if len(links) > denseLinks*len(above.Gates) || len(above.Gates) <= b.top && len(links) > rank.MostLinks*b.top {
			break
		}
		levels = slices.Insert(levels, 0, &Level{
			Epsilon: above.Epsilon, Gates: above.Gates, Links: links, Territory: gategraph.Territories(b.g, above.Gates),
			degree: degrees(above.Gates, links), overlay: above,
		})
		done(len(below.Gates) - len(above.Gates))
		if above.Loose {
			break
		}
		below, slope = above, slopeOf(below, above.Epsilon, len(above.Gates))+slopeRise
	}
	return levels, nil
}

// raise returns the exact level above another, or nil if there is no cheap one of
// a fitting size. It predicts epsilon, and corrects it once if that is far off.
func (b *builder) raise(ctx context.Context, below *stack.Overlay, slope float64) (*stack.Overlay, error) {
	size := len(below.Gates)
	want, fewest, most := b.nextSize(size, exactGrowth), fewestAbove(size), int(float64(size)/leastGrowth)
	if want == b.top {
		want, most = b.top*9/10, b.top
	}
	// Dear steps go only as far as they must, which is where ranked levels may start.
	enough := MostGrowth * mostRanked * b.top
	dear := b.exceeds(below.Cost(predict(below, want, slope)), dearLinks)
	if dear {
		if size <= enough {
			return nil, nil
		}
		want, slope = stepToward(size, enough*9/10, meshGrowth), min(slope, meshSlope)
	}
	for tries, tried := 0, 0; tries < 2; tries++ {
		epsilon := predict(below, want, slope)
		if epsilon == tried || epsilon >= b.g.NumVertices() || b.exceeds(below.Cost(epsilon), hopelessLinks) {
			break
		}
		kept, err := below.Choose(ctx, epsilon)
		if err != nil {
			return nil, err
		}
		// A level that is a little too small is filled up, as is one that no lower epsilon would mend.
		fillable := 5*len(kept) >= 4*fewest || epsilon == below.LeastEpsilon() && 2*len(kept) >= fewest
		if fillable && len(kept) <= most {
			kept = below.Pad(kept, fewest)
			// Tight tails take a search twice as far from each kept gate.
			tails := below.Cost(2*epsilon) * float64(len(kept)) / float64(size)
			last := dear && len(kept) <= enough || b.exceeds(tails, 2*hopelessLinks)
			return below.Keep(ctx, kept, epsilon, !last)
		}
		tried, slope = epsilon, slopeOf(below, epsilon, len(kept))
	}
	return nil, nil
}

// exceeds reports whether scanning so many links passes an allowance per vertex.
func (b *builder) exceeds(links, perVertex float64) bool {
	return links > freeLinks+perVertex*float64(b.g.NumVertices())
}

// predict returns the epsilon that should leave so many of a level's gates.
func predict(below *stack.Overlay, gates int, slope float64) int {
	fall := float64(len(below.Gates)) / float64(gates)
	return max(roundEpsilon(float64(below.Epsilon)*math.Pow(fall, 1/slope)), below.LeastEpsilon())
}

// slopeOf returns the power of epsilon by which the gates fell in a step.
func slopeOf(below *stack.Overlay, epsilon, gates int) float64 {
	fall, rise := float64(len(below.Gates))/float64(max(gates, 1)), float64(epsilon)/float64(below.Epsilon)
	return max(math.Log(fall)/math.Log(rise), 0.75)
}

// roundEpsilon keeps two digits, since people read the number.
func roundEpsilon(epsilon float64) int {
	step := 1.0
	for epsilon >= 100*step {
		step *= 10
	}
	return int(math.Round(epsilon/step) * step)
}

// growsSlowly reports whether g is like a road map or a mesh: doubling epsilon
// multiplies the local pairs by no more than in three dimensions or so, and leaves
// room to grow again. In a small world the next exact level would be dear to find,
// full of links, and silent about most pairs.
func growsSlowly(g *graph.Graph, epsilon int) bool {
	const samples, mostGrowth, roomToGrow = 32, 12, 1.5
	search := ball.New(g)
	// local counts the pairs within so many hops of the sampled vertices, up to enough.
	local := func(hops int, enough float64) (pairs float64) {
		for i := 0; i < samples && pairs <= enough; i++ {
			pairs += float64(len(search.Open(int32((2*i+1)*g.NumVertices()/(2*samples)), hops, nil)))
		}
		return pairs
	}
	most := mostGrowth * local(epsilon, math.Inf(1))
	doubled := local(2*epsilon, most)
	return doubled <= most && local(4*epsilon, roomToGrow*doubled) > roomToGrow*doubled
}
