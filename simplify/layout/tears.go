package layout

// landmarksForTears looks for a part of the drawing that is torn apart. If there is
// one, it moves a few of its vertices to just after the landmarks in order, and
// returns how many.
//
// A large graph has few landmarks, so a long peninsula may get none. Its vertices
// then know how far out they lie but not in which direction, and scatter along an
// arc that descent cannot close.
func (c *component) landmarksForTears(l *landmarks, order []int32) int {
	const extra = 8
	count := len(l.vertices)
	if c.landmarks == mostLandmarks || count+extra > len(c.at) || l.fit(c.at).stress() >= tangled {
		return 0 // a small world has long edges everywhere
	}
	var torn []int // as indices into order
	slack := bounds(c.at).size().norm() / 10
	for i := count + extra; i < len(order); i++ {
		v := order[i]
		for arc := c.offsets[v]; arc < c.offsets[v+1]; arc++ {
			if c.at[v].minus(c.at[c.targets[arc]]).norm() > c.length(arc)+slack {
				torn = append(torn, i)
				break
			}
		}
	}
	if len(torn) < max(extra, len(c.at)/1000) {
		return 0
	}
	for added, i := range torn[:extra] { // order is random, so these are a fair sample
		order[count+added], order[i] = order[i], order[count+added]
	}
	return extra
}
