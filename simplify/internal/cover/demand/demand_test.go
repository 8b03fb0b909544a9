package demand

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/cover/hitting"
)

// A demand is a pair and its interior, numbered as in the graph.
type demand struct {
	u, v    int32
	members []int32
}

func openDemands(net *Graph, o graphtest.Oracle, epsilon int, gate []bool) (open []demand) {
	for v, oldV := range net.Original {
		for u, oldU := range net.Original {
			if o.Hops[oldU][oldV] != epsilon || u > v && !net.Directed {
				continue
			}
			d := demand{u: int32(u), v: int32(v)}
			for x, oldX := range net.Original {
				if o.Between(oldU, oldX, oldV) {
					d.members = append(d.members, int32(x))
				}
			}
			if !slices.ContainsFunc(d.members, func(x int32) bool { return gate[x] }) {
				open = append(open, d)
			}
		}
	}
	return open
}

func (d demand) contains(set []int32) bool {
	return !slices.ContainsFunc(set, func(x int32) bool { return !slices.Contains(d.members, x) })
}

// list returns the listed demands, each sorted, and the unfinished sources.
func list(t *testing.T, net *Graph, rule Rule, r Request) (listed [][]int32, unfinished []int32) {
	t.Helper()
	lister, err := NewLister(net, rule, 1<<30)
	if err != nil {
		t.Fatal(err)
	}
	r.Group, r.Progress = 2, func(float64) {}
	r.Take = func(demands *hitting.List) error {
		for d := range int32(demands.Len()) {
			listed = append(listed, slices.Sorted(slices.Values(demands.At(d))))
		}
		return nil
	}
	if unfinished, err = lister.List(t.Context(), r); err != nil {
		t.Fatal(err)
	}
	return listed, unfinished
}

func randomCase(seed uint64) (g *graph.Graph, net *Graph, epsilon int, gate []bool) {
	g = graphtest.Random(seed, 140)
	if seed%4 >= 2 {
		g = graphtest.RandomDirected(seed, 140)
	}
	if seed%2 == 1 {
		g = graphtest.WithLengths(g, seed, 0, 2)
	}
	net = NewGraph(g, true)
	r := rand.New(rand.NewPCG(seed, 0))
	gate = make([]bool, net.Len())
	for range r.IntN(1 + net.Len()/4) {
		gate[r.IntN(net.Len())] = true
	}
	return g, net, 2 + r.IntN(7), gate
}

func TestListKeepsItsContract(t *testing.T) {
	for seed := range uint64(60) {
		g, net, epsilon, gate := randomCase(seed)
		open := openDemands(net, graphtest.AllPairs(g), epsilon, gate)
		leftOut := func(v int32) bool { return seed%3 == 0 && v%4 == 1 }
		sources := slices.DeleteFunc(net.Ends(Pairs(epsilon)), leftOut)
		for _, quota := range []float64{0, 1, 1e9} {
			listed, unfinished := list(t, net, Pairs(epsilon), Request{Sources: sources, Gate: gate, Quota: quota})
			if quota == 1e9 && len(unfinished) > 0 {
				t.Errorf("seed %d: %v are unfinished with quota to spare", seed, unfinished)
			}
			for _, set := range listed {
				if !slices.ContainsFunc(open, func(d demand) bool { return slices.Equal(d.members, set) }) {
					t.Fatalf("seed %d, quota %v: %v is no open demand", seed, quota, set)
				}
			}
			for _, d := range open {
				if slices.Contains(unfinished, d.u) || !net.Directed && slices.Contains(unfinished, d.v) {
					listed = append(listed, d.members)
				}
			}
			for _, d := range open {
				asked := !leftOut(d.u) || !net.Directed && !leftOut(d.v)
				if asked && !slices.ContainsFunc(listed, d.contains) {
					t.Fatalf("seed %d, quota %v: nothing stands for %v", seed, quota, d)
				}
			}
		}
	}
}

func TestDijkstraAgreesWithBitParallelSearch(t *testing.T) {
	for seed := uint64(0); seed < 80; seed += 2 {
		_, net, epsilon, gate := randomCase(seed)
		request := Request{Sources: net.Ends(Pairs(epsilon)), Gate: gate, Quota: 1e9}
		byHops, _ := list(t, net, Pairs(epsilon), request)
		net.Forward.Lengths = slices.Repeat([]int64{1}, len(net.Forward.Targets))
		net.Backward.Lengths = net.Forward.Lengths
		byLengths, _ := list(t, net, Pairs(epsilon), request)
		slices.SortFunc(byHops, slices.Compare)
		slices.SortFunc(byLengths, slices.Compare)
		if !slices.EqualFunc(byHops, byLengths, slices.Equal) {
			t.Errorf("seed %d: by hops %v, by lengths of 1 %v", seed, byHops, byLengths)
		}
	}
}

func TestEndsNearFindsAnEndOfEachDemand(t *testing.T) {
	for seed := range uint64(40) {
		g, net, epsilon, gate := randomCase(seed)
		for _, d := range openDemands(net, graphtest.AllPairs(g), epsilon, gate) {
			member := d.members[int(d.u+d.v)%len(d.members)]
			if near := net.EndsNear([]int32{member}, Pairs(epsilon), gate); !near[d.u] && (net.Directed || !near[d.v]) {
				t.Fatalf("seed %d: no end of %v is near %d", seed, d, member)
			}
		}
	}
}

func TestEstimateIsClose(t *testing.T) {
	net := NewGraph(graphtest.Generate("mesh", 3000, 1), true)
	request := Request{Sources: net.Ends(Pairs(5)), Gate: make([]bool, net.Len()), Quota: 1e9}
	listed, _ := list(t, net, Pairs(5), request)
	members := float64(len(slices.Concat(listed...)))
	lister, _ := NewLister(net, Pairs(5), 0)
	if got, err := lister.Estimate(t.Context(), request.Gate); err != nil || got.Members < members*0.7 || got.Members > members*1.3 {
		t.Errorf("got %+v, %v; there are %v members", got, err, members)
	}
}

func TestRefusesLengthsThatLeaveNoRoomForHops(t *testing.T) {
	var edges [][2]int32
	for v := range int32(20_000) {
		edges = append(edges, [2]int32{v, v + 1})
	}
	net := NewGraph(graphtest.WithLengths(graphtest.FromEdges(len(edges)+1, edges...), 1, 4e10, 5e10), true)
	if _, err := NewLister(net, Pairs(4000), 0); err != nil {
		t.Errorf("4,000 hops: %v", err)
	}
	if _, err := NewLister(net, Pairs(17_000), 0); err == nil || !strings.Contains(err.Error(), "lower epsilon") {
		t.Errorf("17,000 hops: got %v, want a refusal", err)
	}
}
