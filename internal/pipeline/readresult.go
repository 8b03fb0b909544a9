package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strconv"

	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio"
)

// ReadResult is the inverse of [Results.Export], as far as a verifier needs: it
// turns an exported gate graph of g back into gates and links. The epsilon,
// method, stretch and length that are set in override replace the export's own.
func ReadResult(g *graph.Graph, exported *graphio.Import, override view.Options) (*Results, error) {
	stated := url.Values{}
	for _, name := range []string{"view", "epsilon", "method", "stretch", "length"} {
		if value := exported.Attributes[name]; value != nil {
			stated.Set(name, fmt.Sprint(value))
		}
	}
	ranked := stated.Get("method") == string(simplify.Ranked)
	if ranked {
		stated.Del("method") // an address cannot ask for it
	}
	o, err := view.Parse(stated)
	if err != nil {
		return nil, err
	}
	if ranked && override.Epsilon == simplify.Auto {
		o.Method = simplify.Ranked
	}
	o.Length = cmp.Or(override.Length, o.Length)
	result := &simplify.Result{
		Epsilon: cmp.Or(override.Epsilon, o.Epsilon), Method: cmp.Or(override.Method, o.Method), Stretch: cmp.Or(override.Stretch, o.Stretch),
		Directed: exported.Graph.Directed(),
	}
	// A bound for another epsilon says nothing about the one being checked.
	if bound := exported.Attributes["lower_bound"]; bound != nil && result.Epsilon == o.Epsilon && o.Length == stated.Get("length") {
		value, err := strconv.ParseFloat(fmt.Sprint(bound), 64)
		if result.LowerBound = int(value); err != nil || value < 0 || float64(result.LowerBound) != value {
			return nil, fmt.Errorf("its lower_bound is %q, which is not a number of gates", fmt.Sprint(bound))
		}
	}
	switch {
	case o.View == view.Original:
		return nil, errors.New("this is an export of the original, which has no links to check; export the gates view")
	case result.IsRanked() && result.Epsilon != simplify.Auto:
		return nil, fmt.Errorf("a ranked level has no epsilon, so it cannot claim %d", result.Epsilon)
	case !result.IsRanked() && result.Epsilon == simplify.Auto:
		return nil, errors.New("it does not state its epsilon; give one with --epsilon, or --method ranked for a ranked level")
	case len(exported.Undeclared) > 0:
		return nil, fmt.Errorf("a link ends at %q, which is not among the gates", exported.Undeclared[0])
	}

	if g, err = g.WithLengths(o.Length); err != nil {
		return nil, err
	}
	r := &Results{Graph: g, GateGraph: GateGraph{Result: result}}
	return r, r.readGateGraph(exported.Graph)
}

func (r *Results) readGateGraph(gates *graph.Graph) error {
	for i := range int32(gates.NumVertices()) {
		v, err := r.Graph.Vertex(gates.ID(i))
		if err != nil {
			return err
		}
		r.Gates = append(r.Gates, v)
	}
	weights, measure := cmp.Or(gates.EdgeColumn("weight"), &graph.Column{}), r.Graph.Measure()
	for e, ends := range gates.Arcs() {
		weight, ok := weights.Number(e)
		if !ok || measure.Value(measure.Scaled(weight)) != weight {
			return fmt.Errorf("the link between %q and %q has the weight %q, which no path in the graph can have",
				gates.ID(ends[0]), gates.ID(ends[1]), weights.Text(e))
		}
		u, v := r.Gates[ends[0]], r.Gates[ends[1]]
		if u > v && !r.Directed {
			u, v = v, u
		}
		r.Links = append(r.Links, simplify.Link{From: u, To: v, Weight: measure.Scaled(weight)})
	}
	slices.Sort(r.Gates)
	slices.SortFunc(r.Links, func(a, b simplify.Link) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	return nil
}
