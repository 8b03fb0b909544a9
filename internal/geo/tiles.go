package geo

import (
	"math"

	"github.com/gatemap/gatemap/internal/picture"
)

const (
	tilePixels = 256
	// deepestTile is the last zoom level that tile servers commonly have.
	deepestTile = 19
	mostTiles   = 400
)

// Tiles returns the web map tiles that cover a box at about their own resolution, for a picture
// of so many pixels per layout unit. There are none unless the layout is Mercator's.
func (p *Place) Tiles(box picture.Box, scale float64) (tiles []picture.Tile) {
	if !p.mercator {
		return nil
	}
	// The world is a square, whose centre is at the equator and Greenwich, and it repeats sideways.
	centreX, centreY := p.projection.At(0, 0)
	_, north := p.projection.At(0, 90)
	world := 2 * (centreY - north)
	zoom := math.Round(math.Log2(world * scale / tilePixels))
	if math.IsNaN(zoom) {
		return nil
	}
	z := int(max(0, min(zoom, deepestTile)))
	count := float64(int(1) << z)
	side, left := world/count, centreX-world/2
	firstRow, lastRow := max(0, math.Floor((box.Top()-north)/side)), min(count-1, math.Floor((box.Top()+box.Height-north)/side))
	first, last := math.Floor((box.Left()-left)/side), math.Floor((box.Left()+box.Width-left)/side)
	if !((last-first+1)*(lastRow-firstRow+1) <= mostTiles && math.Abs(first) < 4*count) {
		return nil
	}
	for row := firstRow; row <= lastRow; row++ {
		for column := first; column <= last; column++ {
			place := picture.Box{X: left + (column+0.5)*side, Y: north + (row+0.5)*side, Width: side, Height: side}
			tiles = append(tiles, picture.Tile{Z: z, X: int(column - count*math.Floor(column/count)), Y: int(row), Box: place})
		}
	}
	return tiles
}
