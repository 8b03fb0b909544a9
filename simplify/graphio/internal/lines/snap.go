package lines

import (
	"cmp"
	"math"
	"slices"
)

// An end is the first or the last point of a line.
type end struct {
	line  int32
	point int32
	last  bool
}

// snap joins lines that miss each other by at most reach, and returns the number
// of joins. No point moves: a line is lengthened to meet the other, so distances
// count the gap. Ends go to other ends first, and then loose ends to the side of a line.
func (s *Set) snap(space Space, reach float64) (joins int) {
	uses := make([]int32, len(s.points))
	var ends []end
	for i, l := range s.lines {
		for _, p := range l.points {
			uses[p]++
		}
		ends = append(ends, end{int32(i), l.points[0], false}, end{int32(i), l.points[len(l.points)-1], true})
	}
	targets := slices.Repeat([]int32{-1}, len(ends))
	s.snapToEnds(space, reach, ends, targets, uses)
	s.snapToSides(space, reach, ends, targets, uses)
	for i, e := range ends {
		l := &s.lines[e.line]
		switch {
		case targets[i] < 0:
			continue
		case targets[i] == e.point:
		case e.last:
			l.points = append(slices.Clip(l.points), targets[i])
		default:
			l.points = append([]int32{targets[i]}, l.points...)
		}
		joins++
	}
	return joins
}

// snapToEnds leads each end to the nearest earlier one that stayed where it was, so
// all the ends of a crossing meet at one point.
func (s *Set) snapToEnds(space Space, reach float64, ends []end, targets, uses []int32) {
	// Lines that already meet at their ends need no second way between them.
	joined := map[[2]int32]bool{}
	for i := 0; i < len(ends); i += 2 {
		joined[[2]int32{ends[i].point, ends[i+1].point}], joined[[2]int32{ends[i+1].point, ends[i].point}] = true, true
	}
	anchors, seen := NewGrid(space, reach), make([]bool, len(s.points))
	for i, e := range ends {
		if seen[e.point] || s.b.Context.Err() != nil {
			continue
		}
		seen[e.point] = true
		at, least := s.points[e.point], reach
		for anchor := range anchors.Near(at) {
			if d := space.Distance(at, s.points[anchor]); d <= least && !joined[[2]int32{anchor, e.point}] {
				targets[i], least = anchor, d
			}
		}
		if targets[i] < 0 {
			anchors.Add(e.point, at)
		} else {
			uses[targets[i]]++
			uses[e.point]++
		}
	}
}

// A spot is a place on a line: a share of the way from one of its points to the next.
type spot struct {
	line, from int32
	share      float64
	point      int32 // the one to put there
}

// snapToSides leads each end that meets nothing to the nearest spot on another line.
func (s *Set) snapToSides(space Space, reach float64, ends []end, targets, uses []int32) {
	segments, grid := s.indexSegments(space, reach)
	var added []spot
	for i, e := range ends {
		if uses[e.point] > 1 || s.b.Context.Err() != nil {
			continue
		}
		at, least, best := s.points[e.point], reach, spot{line: -1}
		start := ends[i^1].point
		for number := range grid.Near(at) {
			c := segments[number]
			from, to := s.segment(c)
			if c.line == e.line || from == start || to == start { // a short stub is not joined twice
				continue
			}
			c.share = space.nearest(s.points[from], s.points[to], at)
			if d := space.Distance(at, space.along(s.points[from], s.points[to], c.share)); d <= least {
				best, least = c, d
			}
		}
		if best.line < 0 {
			continue
		}
		switch from, to := s.segment(best); {
		case best.share == 0:
			targets[i] = from
		case best.share == 1:
			targets[i] = to
		default:
			if best.point = e.point; least > 0 {
				best.point, s.points = int32(len(s.points)), append(s.points, space.along(s.points[from], s.points[to], best.share))
			}
			targets[i], added = best.point, append(added, best)
		}
	}
	s.insert(added)
}

func (s *Set) segment(at spot) (from, to int32) {
	points := s.lines[at.line].points
	return points[at.from], points[at.from+1]
}

// indexSegments files each segment at points at most a cell apart. Cells are no
// smaller than the mean segment, which keeps their number linear.
func (s *Set) indexSegments(space Space, reach float64) (segments []spot, grid *Grid) {
	var total float64
	for i, l := range s.lines {
		for j, p := range l.points[1:] {
			segments, total = append(segments, spot{line: int32(i), from: int32(j)}), total+space.Distance(s.points[l.points[j]], s.points[p])
		}
	}
	grid = NewGrid(space, max(2*reach, total/float64(len(segments))))
	for number, segment := range segments {
		from, to := s.segment(segment)
		steps := max(1, math.Ceil(space.Distance(s.points[from], s.points[to])/grid.size))
		for step := range int(steps) + 1 {
			grid.Add(int32(number), space.along(s.points[from], s.points[to], float64(step)/steps))
		}
	}
	return segments, grid
}

// insert puts the spots' points into their lines.
func (s *Set) insert(spots []spot) {
	slices.SortStableFunc(spots, func(a, b spot) int {
		return cmp.Or(cmp.Compare(a.line, b.line), cmp.Compare(a.from, b.from), cmp.Compare(a.share, b.share))
	})
	for len(spots) > 0 {
		number, points := spots[0].line, []int32(nil)
		for i, p := range s.lines[number].points {
			for points = append(points, p); len(spots) > 0 && spots[0].line == number && int(spots[0].from) == i; spots = spots[1:] {
				points = append(points, spots[0].point)
			}
		}
		s.lines[number].points = points
	}
}
