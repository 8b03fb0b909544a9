package lines

import "github.com/gatemap/gatemap/simplify/internal/gategraph"

// Parts tracks the connected parts of a network while it is read.
type Parts struct{ gategraph.Forest }

// NewParts returns n points with nothing between them.
func NewParts(n int) Parts { return Parts{gategraph.NewForest(n)} }

// Apart counts the parts of more than one point, and reports whether over a
// fiftieth of their points lie outside the largest.
func (p Parts) Apart() (count int, apart bool) {
	sizes := make([]int, len(p.Forest))
	for x := range int32(len(sizes)) {
		sizes[p.Root(x)]++
	}
	var largest, all int
	for _, size := range sizes {
		if size > 1 {
			count, largest, all = count+1, max(largest, size), all+size
		}
	}
	return count, 50*(all-largest) > all
}
