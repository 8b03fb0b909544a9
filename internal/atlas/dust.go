package atlas

import (
	"iter"
	"math"

	"github.com/gatemap/gatemap/internal/geo"
	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/layout"
)

const (
	// mostDustCells keeps the dust of any graph to about half a megabyte, compressed.
	mostDustCells = 900_000
	// A sample of the vertices lends its edges, so that they stay within these bounds.
	mostDustEdges  = 400_000
	mostDustLength = 10_000_000 // in cells
	// dustShades is the number of opacities. Few compress well.
	dustShades = 15
)

// A raster adds up how often vertices and edges cover each cell of a box.
type raster struct {
	picture.Dust
	left, top, scale float64 // scale is in cells per layout unit
	vertices, edges  []float32
}

// newRaster returns nil if the layout is out of sight.
func newRaster(covers, bounds picture.Box, scale float64) *raster {
	rim := 8 / scale
	box, ok := covers.Meet(picture.Box{X: bounds.X, Y: bounds.Y, Width: bounds.Width + rim, Height: bounds.Height + rim})
	if !ok {
		return nil
	}
	r := &raster{left: box.Left(), top: box.Top(), scale: min(scale, math.Sqrt(mostDustCells/(box.Width*box.Height)))}
	r.Columns, r.Rows = int(box.Width*r.scale)+1, int(box.Height*r.scale)+1
	width, height := float64(r.Columns)/r.scale, float64(r.Rows)/r.scale
	r.Box = picture.Box{X: r.left + width/2, Y: r.top + height/2, Width: width, Height: height}
	r.vertices, r.edges, r.Colors = make([]float32, r.Columns*r.Rows), make([]float32, r.Columns*r.Rows), make([]uint8, r.Columns*r.Rows)
	return r
}

func (r *raster) locate(p picture.Point) (x, y float64) {
	return (float64(p[0]) - r.left) * r.scale, (float64(p[1]) - r.top) * r.scale
}

// addVertices draws each vertex as a cell, or as a small disc where there is room.
func (r *raster) addVertices(vertices []int32, positions layout.Positions, color func(v int32) uint8) {
	radius := min(0.085*math.Sqrt(float64(len(r.vertices))/float64(max(1, len(vertices)))), 1.7)
	reach := radius + 0.5
	for _, v := range vertices {
		x, y := r.locate(picture.PointOf(positions, v))
		c := color(v)
		if radius < 0.6 {
			cell := min(int(y), r.Rows-1)*r.Columns + min(int(x), r.Columns-1)
			r.vertices[cell], r.Colors[cell] = r.vertices[cell]+1, c
			continue
		}
		for row := max(0, int(y-reach)); row <= min(int(y+reach), r.Rows-1); row++ {
			for column := max(0, int(x-reach)); column <= min(int(x+reach), r.Columns-1); column++ {
				dx, dy := float64(column)+0.5-x, float64(row)+0.5-y
				if cover := min(reach-math.Sqrt(dx*dx+dy*dy), 1); cover > 0.1 {
					cell := row*r.Columns + column
					r.vertices[cell], r.Colors[cell] = r.vertices[cell]+float32(cover*cover), c
				}
			}
		}
	}
}

// addEdges draws the edges of some vertices that a test passes, the longer the fainter.
func (r *raster) addEdges(g *graph.Graph, vertices []int32, positions layout.Positions, place *geo.Place, pass func(u, v int32) bool) {
	// edges yields the straight pieces of each edge once, from every so many vertices.
	edges := func(step int) iter.Seq2[picture.Point, picture.Point] {
		return func(yield func(p, q picture.Point) bool) {
			for i := 0; i < len(vertices); i += step {
				u := vertices[i]
				for _, v := range g.Neighbors(u) {
					p, q := picture.PointOf(positions, u), picture.PointOf(positions, v)
					if u > v && r.Box.Holds(q) || !pass(u, v) {
						continue
					}
					for _, bend := range place.Shape(u, v) {
						// Pieces shorter than a cell are joined up.
						if p.Distance(bend)*r.scale < 1.5 {
							continue
						}
						if !p.IsBreak() && !bend.IsBreak() && !yield(p, bend) {
							return
						}
						p = bend
					}
					if !p.IsBreak() && !yield(p, q) {
						return
					}
				}
			}
		}
	}
	var count, length float64
	probe := 1 + len(vertices)/2000
	for p, q := range edges(probe) {
		count, length = count+float64(probe), length+float64(probe)*min(p.Distance(q)*r.scale, float64(r.Columns))
	}
	if length < count && !place.HasShapes() {
		return // they would hide beneath their own ends
	}
	for p, q := range edges(1 + int(max(count/mostDustEdges, length/mostDustLength))) {
		r.addLine(p, q)
	}
}

// addLine steps along the longer axis, and shares each step between the two nearest cells.
func (r *raster) addLine(p, q picture.Point) {
	const near = 30 // the cells up to which an edge has full strength
	enter, leave, ok := r.Box.Clip(p, q)
	x, y := r.locate(p)
	x2, y2 := r.locate(q)
	dx, dy := x2-x, y2-y
	steps := max(math.Abs(dx), math.Abs(dy))
	if !ok || steps < 1 {
		return
	}
	weight := float32(min(1, math.Pow(near/steps, 0.9)))
	x, y, dx, dy = x+enter*dx, y+enter*dy, dx/steps, dy/steps
	along, across, alongMost, acrossMost := 1, r.Columns, r.Columns, r.Rows
	if math.Abs(dy) > math.Abs(dx) {
		x, y, dx, dy, along, across, alongMost, acrossMost = y, x, dy, dx, across, along, acrossMost, alongMost
	}
	for range int(steps*(leave-enter) + 0.5) {
		if a, b := int(x), int(y+0.5); a >= 0 && a < alongMost && b >= 1 && b < acrossMost {
			share, cell := float32(y+0.5-float64(b)), a*along+b*across
			r.edges[cell-across] += weight * (1 - share)
			r.edges[cell] += weight * share
		}
		x, y = x+dx, y+dy
	}
}

// finish turns the sums into opacities.
func (r *raster) finish(vertexOpacity, edgeOpacity [2]float32) *picture.Dust {
	r.Vertices, r.Edges = tones(r.vertices, 0.3, 0.55), tones(r.edges, 1.3, 2.5)
	r.VertexOpacity, r.EdgeOpacity = vertexOpacity, edgeOpacity
	dust := r.Dust // a copy, so that the sums can be freed
	return &dust
}

// tones maps sums to opacities that level off, so that a crowd darkens without blotting.
// Half opacity is reached at least, or at a multiple of the mean of the covered cells.
func tones(sums []float32, least, multiple float32) []uint8 {
	var total, covered float64
	for _, sum := range sums {
		if sum > 0 {
			total, covered = total+float64(sum), covered+1
		}
	}
	half := max(least, multiple*float32(total/max(1, covered)))
	opacities := make([]uint8, len(sums))
	for i, sum := range sums {
		if sum > 0 {
			// A whole vertex or edge never fades out, however crowded the rest is.
			opacities[i] = max(uint8(dustShades*sum/(sum+half)+0.5), uint8(2*min(sum, 1))) * (255 / dustShades)
		}
	}
	return opacities
}

// addDust draws what of the original has no mark or line.
func (s *sheet) addDust() {
	if s.OnlyRoute || s.p.Fixed() && s.everyVertex || s.tiny() {
		return
	}
	r := newRaster(s.p.Covers, s.bounds, s.frame.Scale)
	if r == nil {
		return
	}
	vertices, _ := upTo(math.MaxInt, s.index.within(s.p.Covers, len(s.order)), s.matches)
	vertexOpacity, edgeOpacity := [2]float32{1, 0.5}, [2]float32{0.8, 0}
	// Dust that covers much of the picture would bury the links.
	vertexOpacity[picture.Gates] *= float32(clamp(math.Pow(20*float64(len(vertices))/float64(len(r.vertices)), -0.35), 0.5, 1))
	if s.everyVertex {
		vertexOpacity[picture.Original], edgeOpacity[picture.Original] = 0, 0.45
	}
	if s.fixed != nil {
		vertexOpacity[picture.Gates] = 0
	} else if s.streetLike {
		edgeOpacity[picture.Gates] = 0.4
	}
	if s.Place.HasShapes() && s.fixed == nil {
		// The streets say more than their junctions.
		vertexOpacity[picture.Gates], edgeOpacity = vertexOpacity[picture.Gates]/2, [2]float32{1, 0.85}
	}
	if s.fixed != nil || s.marks < len(s.order) || !s.everyVertex {
		r.addVertices(vertices, s.Positions, s.dustColor)
	}
	// An edge between marks is a line already, unless there were too many.
	lined := s.everyVertex && len(s.p.Edges) < mostLines && (!s.streetLike || s.fixed != nil)
	r.addEdges(s.Graph, vertices, s.Positions, s.Place, func(_, v int32) bool { return s.matches(v) && !(lined && s.shown[v]&inOriginal != 0) })
	s.p.Dust = r.finish(vertexOpacity, edgeOpacity)
}

// Rough returns a picture of a layout that is still moving. It needs no index, levels or regions.
func Rough(g *graph.Graph, positions layout.Positions, w Window) *picture.Picture {
	bounds := picture.BoundsOf(positions)
	p := &picture.Picture{Bounds: bounds, Fit: [2]picture.Box{bounds, bounds}, Rough: true, Level: -1, Palette: plainPalette}
	p.Camera = picture.Camera{X: bounds.X, Y: bounds.Y, Zoom: 1}
	if w.Camera != nil {
		p.Camera = *w.Camera
	}
	width, height := w.size()
	frame := picture.NewFrame(p.Camera, bounds, width, height)
	p.Covers = frame.Window.Scaled(coverage)
	r := newRaster(p.Covers, bounds, frame.Scale*roughness)
	if r == nil {
		return p
	}
	var vertices []int32
	for v := 0; v < g.NumVertices(); v += 1 + g.NumVertices()/mostDustCells {
		if r.Box.Holds(picture.PointOf(positions, int32(v))) {
			vertices = append(vertices, int32(v))
		}
	}
	r.addVertices(vertices, positions, func(int32) uint8 { return picture.Neutral })
	if g.NumEdges() <= mostRoughEdges {
		r.addEdges(g, vertices, positions, nil, func(_, _ int32) bool { return true })
	}
	p.Dust = r.finish([2]float32{0.8, 0.8}, [2]float32{0.6, 0.6})
	return p
}

// A rough picture is one of a stream, so it is coarser, and has edges only if they are few.
const (
	roughness      = 0.6
	mostRoughEdges = 10_000
)
