package style

import (
	"context"
	"math"
	"strings"

	"github.com/gatemap/gatemap/internal/view"
)

// ownSize is the attribute that holds a file's own sizes.
const ownSize = "size"

func (s *Style) size(ctx context.Context, in Inputs, o view.Options) error {
	values, err := in.Values(ctx, o.Size, Near(o))
	if values == nil {
		return err
	}
	amount, text := values.Amount, "Size follows "+values.Title()
	if o.Size == "community" {
		groups := GroupsOf(in.Graph, values.Column)
		amount = func(v int) (float64, bool) { return float64(groups.Sizes[groups.Of[v]]), true }
		text = "Size follows the size of its community"
	}
	s.Share = sharesOf(in.Graph.NumVertices(), amount)
	if strings.EqualFold(values.Name, ownSize) {
		// A drawing's size is a radius, and a share is an area.
		for v, share := range s.Share {
			s.Share[v] = share * share
		}
		text = "The file's own sizes"
	}
	s.explain("sizes", text)
	return nil
}

// sharesOf scales amounts to run from 0 to 1. A vertex with none gets 0.
func sharesOf(n int, amount func(v int) (float64, bool)) []float32 {
	low, high := math.Inf(1), math.Inf(-1)
	for v := range n {
		if x, ok := amount(v); ok {
			low, high = min(low, x), max(high, x)
		}
	}
	shares := make([]float32, n)
	for v := range shares {
		if x, ok := amount(v); ok && high > low {
			// Halving keeps the differences of huge amounts finite.
			shares[v] = float32((x/2 - low/2) / (high/2 - low/2))
		}
	}
	return shares
}
