package gategraph

// A Forest tracks which gates a growing set of links joins. It is union-find with
// path halving, so an operation takes O(log gates) amortised time.
type Forest []int32

// NewForest returns a forest of gates that no link joins yet.
func NewForest(gates int) Forest {
	f := make(Forest, gates)
	for x := range f {
		f[x] = int32(x)
	}
	return f
}

// Root returns the same gate for all that are joined to x.
func (f Forest) Root(x int32) int32 {
	for f[x] != x {
		f[x] = f[f[x]]
		x = f[x]
	}
	return x
}

// Join adds a link, and reports whether its ends were apart.
func (f Forest) Join(x, y int32) bool {
	x, y = f.Root(x), f.Root(y)
	f[x] = y
	return x != y
}
