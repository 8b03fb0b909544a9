package regions

// Hues is the number of colours for regions. They are taken to lie around a circle.
const Hues = 10

// outermost returns the region at depth 0 that holds r.
func (s *Set) outermost(r int32) int32 {
	for r != None && s.Regions[r].Parent != None {
		r = s.Regions[r].Parent
	}
	return r
}

// chooseHues gives each outermost region a hue far from those that it borders, and seldom used.
func (s *Set) chooseHues() {
	borders := map[[2]int32]bool{}
	for cell, r := range s.innermost {
		if r == None {
			continue
		}
		for _, next := range s.grid.around(int32(cell)) {
			if s.innermost[next] != r {
				borders[[2]int32{s.outermost(r), s.outermost(s.innermost[next])}] = true
			}
		}
	}
	for i := range s.Regions {
		r := &s.Regions[i]
		if r.Parent != None {
			r.Hue = s.Regions[r.Parent].Hue
			continue
		}
		var costs [Hues]int
		for j, other := range s.Regions[:i] {
			costs[other.Hue] += 3
			if borders[[2]int32{int32(i), int32(j)}] {
				costs[other.Hue] += 100
				costs[(other.Hue+1)%Hues] += 5
				costs[(other.Hue+Hues-1)%Hues] += 5
			}
		}
		// Stepping by 3 spreads the first few regions around the circle.
		for step := range Hues {
			if hue := 3 * step % Hues; costs[hue] < costs[r.Hue] {
				r.Hue = hue
			}
		}
	}
}
