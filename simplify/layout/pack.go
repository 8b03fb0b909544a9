package layout

import "slices"

const (
	// aspect is the shape of the window that packing aims to fill.
	aspect = 1.4
	// A component with fewer than minorShare of the largest one's vertices goes in a
	// strip at the side.
	minorShare = 0.1
	// leastStrip is the strip's least size, as a share of the main part's width or
	// height.
	leastStrip = 0.15
)

// A tile is the rectangle that one component occupies.
type tile struct {
	vertices int
	turn     point
	box      box // of the turned component
	scale    float32
	centre   point // where packing put it
}

func newTile(c *component) tile {
	points := c.at
	t := tile{vertices: len(points), turn: point{1, 0}, scale: 1}
	if !c.oriented {
		t.turn = levelling(points)
	}
	first := points[0].turned(t.turn)
	t.box = box{first, first}
	for _, p := range points {
		t.box = t.box.with(p.turned(t.turn))
	}
	return t
}

func (t *tile) place(p point) point {
	return p.turned(t.turn).minus(t.box.centre()).times(t.scale).plus(t.centre)
}

// room is the tile's size with a margin of an edge or more.
func (t *tile) room() point {
	size := t.box.size()
	margin := max(1, size.norm()/25)
	return size.plus(point{margin, margin}).times(t.scale)
}

// pack arranges tiles, given largest first, around the origin.
func pack(tiles []tile) {
	if len(tiles) == 0 {
		return
	}
	major := len(tiles)
	for float32(tiles[major-1].vertices) < minorShare*float32(tiles[0].vertices) {
		major--
	}
	rows := byHeight(tiles[:major])
	size := shelve(rows, bestWidth(rows))
	shift(tiles[:major], size.times(-0.5))
	packBeside(box{size.times(-0.5), size.times(0.5)}, tiles[major:])
}

// bestWidth returns the shelf width at which the tiles fill the window best.
func bestWidth(tiles []*tile) (best float32) {
	var area, widest float32
	for _, t := range tiles {
		room := t.room()
		area, widest = area+room.x*room.y, max(widest, room.x)
	}
	var least float32
	for step := range 12 {
		width := max(widest, sqrt(area*aspect)*(0.8+0.07*float32(step)))
		if window := windowFor(shelve(tiles, width)).x; step == 0 || window < least {
			best, least = width, window
		}
	}
	return best
}

// windowFor returns the smallest window that holds something of the given size.
func windowFor(size point) point {
	width := max(size.x, size.y*aspect)
	return point{width, width / aspect}
}

// packBeside puts tiles in the part of the window that main leaves free, to its
// right or below it, and shrinks them all alike until they fit.
func packBeside(main box, tiles []tile) {
	if len(tiles) == 0 {
		return
	}
	size := main.size()
	spare := windowFor(size).minus(size)
	right, below := point{max(spare.x, leastStrip*size.x), size.y}, point{size.x, max(spare.y, leastStrip*size.y)}
	free, isRight := below, spare.x > 0
	if isRight {
		free = right
	}
	rows := byHeight(tiles)
	var area, widest float32
	for _, t := range rows {
		room := t.room()
		area, widest = area+room.x*room.y, max(widest, room.x)
	}
	for scale := min(1, free.x/widest, sqrt(free.x*free.y/area)); ; scale *= 0.96 {
		for _, t := range rows {
			t.scale = scale
		}
		width := free.x
		if isRight { // a few tiles make a narrow column, not one long row
			width = min(width, max(widest*scale, 1.5*area*scale*scale/free.y))
		}
		used := shelve(rows, width)
		switch {
		case used.y > free.y:
			continue
		case isRight:
			shift(tiles, point{main.high.x, main.centre().y - used.y/2})
		default:
			shift(tiles, point{main.centre().x - used.x/2, main.high.y})
		}
		return
	}
}

// byHeight lists tiles tallest first. Heights within a quarter of an edge count
// as equal, so that components of one shape stay together.
func byHeight(tiles []tile) []*tile {
	sorted := make([]*tile, len(tiles))
	for i := range tiles {
		sorted[i] = &tiles[i]
	}
	class := func(t *tile) int { return int(4*t.box.size().y + 0.5) }
	slices.SortStableFunc(sorted, func(a, b *tile) int { return class(b) - class(a) })
	return sorted
}

// shelve sets tiles in rows of at most the given width, from the origin, and
// returns the size of the whole.
func shelve(tiles []*tile, width float32) (size point) {
	for len(tiles) > 0 {
		var row point
		count := 0
		for ; count < len(tiles); count++ {
			room := tiles[count].room()
			if count > 0 && row.x+room.x > width {
				break
			}
			tiles[count].centre.x = row.x + room.x/2
			row = point{row.x + room.x, max(row.y, room.y)}
		}
		for _, t := range tiles[:count] {
			t.centre.y = size.y + row.y/2
		}
		size, tiles = point{max(size.x, row.x), size.y + row.y}, tiles[count:]
	}
	return size
}

func shift(tiles []tile, by point) {
	for i := range tiles {
		tiles[i].centre = tiles[i].centre.plus(by)
	}
}
