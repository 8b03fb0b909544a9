package atlas

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/simplify"
)

// The browser's d3-force parts overlapping discs in graphs up to this size, so it needs
// them whole. Shared links depend on where it puts them, and so on the radii below.
const (
	mostWholeVertices = 20_000
	mostWholeEdges    = 600_000
	largestRadius     = 22
)

// Its classic layout takes graphs up to this size.
const mostClassicVertices, mostClassicEdges = 200_000, 2_000_000

// fixedGates is a gate graph at a fixed epsilon, with sizes for the reference window.
type fixedGates struct {
	*level
	// territory counts each gate's vertices, and runs beside Gates.
	territory     []int
	meanTerritory float64
	// ungated counts the vertices and the components that need no gates.
	ungated func() (vertices, components int)
	// The radii of a typical vertex and gate, and the pixels between neighbouring gates.
	vertexRadius, gateRadius, gateSpacing float64
}

func newFixedGates(m *Map) *fixedGates {
	r := cmp.Or(m.Result, &simplify.Result{})
	f := &fixedGates{level: newLevel(m, -1, r), territory: make([]int, len(r.Gates))}
	f.strong, f.ungated = sync.OnceValue(f.backbone), sync.OnceValues(func() (int, int) { return r.Ungated(m.Graph) })
	sizes := make([]int32, len(r.Territory))
	for _, gate := range r.Territory {
		if gate >= 0 {
			sizes[gate]++
			f.meanTerritory++
		}
	}
	f.meanTerritory /= float64(max(1, len(r.Gates)))
	var own []float32
	for i, gate := range r.Gates {
		f.territory[i], own = int(sizes[gate]), append(own, m.Positions[2*gate:2*gate+2]...)
	}
	if m.GatePositions == nil {
		m.GatePositions = own
	}
	scale, gates := m.bounds.ReferenceScale(), math.Sqrt(float64(len(r.Gates)))
	f.gateSpacing = spacing(m.GatePositions, scale)
	if !slices.Equal(m.GatePositions, own) {
		// Gates that are free to move can have some of the room that the folded rim leaves.
		f.gateSpacing = max(f.gateSpacing, min(1.8*f.gateSpacing, 440/gates))
	}
	// Discs shrink as their number grows, so that all pictures hold about as much ink.
	f.vertexRadius = clamp(min(100/math.Sqrt(float64(m.Graph.NumVertices())), 0.3*spacing(m.Positions, scale)), 0.55, 6)
	f.gateRadius = clamp(min(110/gates, 0.25*f.gateSpacing), 1, 11)
	return f
}

// spacing estimates the pixels between neighbouring points where the median point lies.
func spacing(points []float32, scale float64) float64 {
	const evenCrowd = 6 // the points per cell if all were spread evenly
	count := len(points) / 2
	if count < 10*evenCrowd {
		return math.Inf(1)
	}
	b := picture.BoundsOf(points)
	side := math.Sqrt(b.Width * b.Height * evenCrowd / float64(count))
	columns, rows := math.Floor(b.Width/side)+2, math.Floor(b.Height/side)+2
	crowds := make([]int32, int(columns*rows))
	for p := range slices.Chunk(points, 2) {
		crowds[int((float64(p[1])-b.Y)/side+rows/2)*int(columns)+int((float64(p[0])-b.X)/side+columns/2)]++
	}
	slices.Sort(crowds)
	median := 0
	for passed := int(crowds[0]); 2*passed < count; passed += int(crowds[median]) {
		median++
	}
	return significant(side/math.Sqrt(float64(crowds[median]))*scale, 2)
}

// order puts the gates first, by territory, and then goes by degree. It scrambles ties,
// because vertices with close numbers often lie close together.
func (f *fixedGates) order() []int32 {
	const scramble, mostDegree = 0x9e3779b1, 1<<31 - 1
	g := f.m.Graph
	territory := make([]int32, g.NumVertices())
	for i, gate := range f.Gates {
		territory[gate] = int32(max(1, f.territory[i]))
	}
	// Sorting packed words is several times quicker than sorting with a comparison.
	keys := make([]uint64, g.NumVertices())
	for v := range int32(len(keys)) {
		keys[v] = uint64(mostDegree-g.Degree(v))<<32 | uint64(uint32(v)*scramble)
	}
	slices.Sort(keys)
	const unscramble = 0x0e8b2f51 // scramble's inverse, modulo 2³²
	var gates, others []int32
	for _, key := range keys {
		if v := int32(uint32(key) * unscramble); territory[v] > 0 {
			gates = append(gates, v)
		} else {
			others = append(others, v)
		}
	}
	slices.SortStableFunc(gates, func(a, b int32) int { return int(territory[b] - territory[a]) })
	return append(gates, others...)
}

// fitsOnePicture reports whether the browser gets the whole graph at once.
func (f *fixedGates) fitsOnePicture(classic bool) bool {
	vertices, edges := f.m.Graph.NumVertices(), f.m.Graph.NumEdges()
	if classic {
		return vertices <= mostClassicVertices && edges <= mostClassicEdges
	}
	return vertices <= mostWholeVertices && edges <= mostWholeEdges
}

// place returns a gate's place in Gates.
func (f *fixedGates) place(gate int32) int32 {
	i, _ := slices.BinarySearch(f.Gates, gate)
	return int32(i)
}

// sizer returns what gives a vertex its radii. A gate's area follows its territory, unless
// shares say otherwise.
func (f *fixedGates) sizer(shares []float32) func(v int32) [2]float32 {
	if shares != nil {
		vertex, gate := byShare(f.vertexRadius, shares, f.m.order), byShare(f.gateRadius, shares, f.Gates)
		return func(v int32) [2]float32 {
			if f.isGate(v) {
				return [2]float32{float32(vertex(v)), float32(gate(v))}
			}
			return [2]float32{float32(vertex(v)), float32(vertex(v))}
		}
	}
	marked := max(min(0.6*f.gateRadius, 3), 1.5*f.vertexRadius)
	return func(v int32) [2]float32 {
		if !f.isGate(v) {
			return [2]float32{float32(f.vertexRadius), float32(f.vertexRadius)}
		}
		return [2]float32{float32(marked), f.byTerritory(v)}
	}
}

func (f *fixedGates) byTerritory(gate int32) float32 {
	radius := f.gateRadius * math.Sqrt(float64(f.territory[f.place(gate)])/f.meanTerritory)
	return float32(clamp(radius, max(0.55*f.gateRadius, 1), largestRadius))
}

// room returns the radii that d3-force keeps clear, on the sides that it gets whole.
func (f *fixedGates) room(v int32, entire bool) (radii [2]float32) {
	if entire {
		radii[picture.Original] = float32(1.2 * f.vertexRadius)
	}
	if f.isGate(v) && (entire || len(f.Gates) <= mostWholeVertices) {
		radii[picture.Gates] = float32(float64(f.byTerritory(v)) + 0.7*f.gateRadius)
	}
	return radii
}

// byShare returns radii whose area follows the shares, and is a little above the usual at
// the mean share of some vertices.
func byShare(usual float64, shares []float32, vertices []int32) func(v int32) float64 {
	var total float64
	for _, v := range vertices {
		total += float64(shares[v])
	}
	mean := 1.0
	if total > 0 {
		mean = total / float64(len(vertices))
	}
	least := 0.55 * usual
	most := min(least+0.9*usual/math.Sqrt(mean), largestRadius)
	return func(v int32) float64 { return least + (most-least)*math.Sqrt(float64(shares[v])) }
}

// backbone thins the stored backbone to what the picture has room for: in a small-world graph
// even a sparse set of links is mostly long lines through the middle. It keeps a spanning
// forest, by Kruskal's algorithm on drawn length, and then the shortest others within a budget.
func (f *fixedGates) backbone() []bool {
	const lengthPerGate = 5 // as a multiple of the space between gates
	var links []int32
	ends, lengths := make([][2]int32, len(f.Links)), make([]float64, len(f.Links))
	for i, link := range f.Links {
		if f.m.Backbone == nil || f.m.Backbone[i] {
			links, ends[i] = append(links, int32(i)), [2]int32{f.place(link.From), f.place(link.To)}
			lengths[i] = picture.PointOf(f.m.GatePositions, ends[i][0]).Distance(picture.PointOf(f.m.GatePositions, ends[i][1]))
		}
	}
	slices.SortStableFunc(links, func(a, b int32) int { return cmp.Compare(lengths[a], lengths[b]) })
	parent := slices.Repeat([]int32{-1}, len(f.Gates))
	root := func(x int32) int32 {
		for ; parent[x] >= 0; x = parent[x] {
			if above := parent[parent[x]]; above >= 0 {
				parent[x] = above
			}
		}
		return x
	}
	strong := make([]bool, len(f.Links))
	budget := lengthPerGate * float64(len(f.Gates)) * f.gateSpacing / f.m.bounds.ReferenceScale()
	for _, i := range links {
		if a, b := root(ends[i][0]), root(ends[i][1]); a != b {
			parent[a], strong[i], budget = b, true, budget-lengths[i]
		}
	}
	for _, i := range links {
		if !strong[i] && lengths[i] <= budget {
			strong[i], budget = true, budget-lengths[i]
		}
	}
	return strong
}
