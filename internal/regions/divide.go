package regions

import (
	"maps"
	"math"
	"slices"
)

// A divider shares out the cells, one depth after another.
type divider struct {
	*Set
	sites  []site
	depths [][]int32 // each site's community
}

// An area is a region that is still to be divided, or all the land.
type area struct {
	region int32
	depth  int // of the regions inside it
	cells  []int32
	sites  []int32
}

// land returns the cells among and around the vertices of communities large enough to show.
func (d *divider) land(vertices int) area {
	d.innermost = slices.Repeat([]int32{None}, d.grid.columns*d.grid.rows)
	sizes := make([]int, len(d.sites))
	for i, site := range d.sites {
		sizes[d.depths[0][i]] += int(site.vertices)
	}
	land := area{region: None}
	f := &field{width: d.grid.columns, height: d.grid.rows, stride: d.grid.columns, values: slices.Repeat([]float32{1}, len(d.innermost))}
	for i, site := range d.sites {
		if sizes[d.depths[0][i]] >= max(5, vertices/100) {
			land.sites, f.values[site.cell] = append(land.sites, int32(i)), 0
		}
	}
	// Growing and then shrinking closes the narrow gaps between clusters.
	reach := float32(shore(vertices) * d.grid.extent() / d.grid.side / (1 + 6.4*shore(vertices)))
	f.distanceToZero()
	for i, distance := range f.values {
		f.values[i] = max(0, 3*reach-distance)
	}
	f.distanceToZero()
	for cell, distance := range f.values {
		if distance > 2*reach {
			land.cells = append(land.cells, int32(cell))
		}
	}
	return land
}

// divide adds the regions inside an area, and returns them as areas.
func (d *divider) divide(whole area) (parts []area) {
	if whole.depth == len(d.depths) || len(whole.cells) == 0 {
		return nil
	}
	members := map[int32][]int32{}
	for _, i := range whole.sites {
		community := d.depths[whole.depth][i]
		members[community] = append(members[community], i)
	}
	for _, community := range slices.Sorted(maps.Keys(members)) {
		parts = append(parts, area{depth: whole.depth + 1, sites: members[community]})
	}
	owner := d.vote(whole, parts)
	d.dropScraps(whole.cells, owner, len(parts))
	for _, cell := range whole.cells {
		if part := owner[cell]; part != None {
			parts[part].cells = append(parts[part].cells, cell)
		}
	}
	parts = slices.DeleteFunc(parts, func(part area) bool { return len(part.cells) == 0 })
	for i, part := range parts {
		parts[i].region = int32(len(d.Regions))
		for _, cell := range part.cells {
			d.innermost[cell] = parts[i].region
		}
		d.Regions = append(d.Regions, d.grid.outlined(part.cells, Region{Parent: whole.region, Depth: whole.depth}))
	}
	return parts
}

// vote gives each cell of an area to the part whose vertices are densest around it.
// The result runs over the grid.
func (d *divider) vote(whole area, parts []area) (owner []int32) {
	owner = slices.Repeat([]int32{None}, len(d.innermost))
	f := d.grid.fieldOver(whole.cells, 0)
	best := make([]float32, len(whole.cells))
	// Borders are smoothed in proportion to the parts' size.
	deviation := max(1, math.Sqrt(float64(len(whole.cells))/float64(len(parts)))/16)
	for p, part := range parts {
		clear(f.values)
		for _, i := range part.sites {
			if value := f.at(d.sites[i].cell); value != nil {
				// The root keeps a dense core from claiming its sparse neighbours.
				*value = float32(math.Sqrt(float64(d.sites[i].vertices)))
			}
		}
		f.blur(deviation)
		for i, cell := range whole.cells {
			if density := *f.at(cell); density > best[i] {
				best[i], owner[cell] = density, int32(p)
			}
		}
	}
	return owner
}

// dropScraps gives small exclaves to the parts around them. Those that are islands go to none.
func (d *divider) dropScraps(cells, owner []int32, parts int) {
	const scrap = -2
	var pieces [][]int32
	largest := make([]int, parts)
	seen := make([]bool, len(owner))
	for _, start := range cells {
		if seen[start] {
			continue
		}
		seen[start] = true
		piece := []int32{start}
		for head := 0; head < len(piece); head++ {
			for _, next := range d.grid.around(piece[head]) {
				if !seen[next] && owner[next] == owner[start] {
					seen[next], piece = true, append(piece, next)
				}
			}
		}
		pieces, largest[owner[start]] = append(pieces, piece), max(largest[owner[start]], len(piece))
	}
	var front []int32
	for _, piece := range pieces {
		if len(piece) >= max(largest[owner[piece[0]]]/4, len(cells)/(12*parts)) {
			front = append(front, piece...)
			continue
		}
		for _, cell := range piece {
			owner[cell] = scrap
		}
	}
	for head := 0; head < len(front); head++ {
		for _, next := range d.grid.around(front[head]) {
			if owner[next] == scrap {
				owner[next], front = owner[front[head]], append(front, next)
			}
		}
	}
	for _, cell := range cells {
		owner[cell] = max(owner[cell], None)
	}
}
