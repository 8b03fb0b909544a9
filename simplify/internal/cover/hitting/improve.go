package hitting

import "context"

// Improve looks for fewer gates that still meet every demand, and keeps the best
// that it finds. It drops no fixed gate, and stops after visiting about the given
// number of array entries, or a third of them without improvement. Every demand
// must hold a gate at the start.
//
// It holds one gate fewer than the best so far, and swaps the cheapest gate for
// the best member of a random open demand. Demands gain weight while they stay
// open, which drives it out of local optima. This is row weighting local search
// without its configuration check.
func (s *Solver) Improve(ctx context.Context, fixed []bool, work int64, progress func(fraction float64)) error {
	s.setFixed(fixed)
	defer s.setFixed(nil)
	sinceBest := newJournal(len(s.Gate))
	start, improved, chosen := s.work, s.work, int32(-1)
	for step := 0; ; step++ {
		if len(s.open) == 0 {
			s.Prune()
			sinceBest.reset()
			v := s.cheapest(-1)
			if v < 0 {
				return nil
			}
			s.drop(v)
			sinceBest.flip(v)
			improved, chosen = s.work, -1
		}
		done := s.work - start
		if done >= work || s.work-improved > work/3 || ctx.Err() != nil {
			break
		}
		if step%4096 == 0 {
			progress(float64(done) / float64(work))
		}
		dropped := s.cheapest(chosen)
		if dropped < 0 {
			if dropped = chosen; dropped < 0 {
				break // the fixed gates alone are too few
			}
		}
		s.drop(dropped)
		chosen = s.bestMember(s.open[s.random.IntN(len(s.open))], dropped)
		s.choose(chosen)
		sinceBest.flip(dropped)
		sinceBest.flip(chosen)
		for _, d := range s.open {
			s.states[d].weight++
			s.credit(d, 1)
		}
	}
	for _, v := range sinceBest.touched {
		switch {
		case !sinceBest.differs(v):
		case s.Gate[v]:
			s.drop(v)
		default:
			s.choose(v)
		}
	}
	return ctx.Err()
}

func (s *Solver) setFixed(fixed []bool) {
	s.fixed = fixed
	for v, gate := range s.Gate {
		if gate {
			s.losses.touch(int32(v))
		}
	}
}

// bestMember returns the member of an open demand that gains most, the oldest of
// equals. It returns barred only if there is no other.
func (s *Solver) bestMember(d, barred int32) int32 {
	best := barred
	for _, v := range s.demands.At(d) {
		if v != barred && (best == barred || s.score[v] > s.score[best] ||
			s.score[v] == s.score[best] && s.flipped[v] < s.flipped[best]) {
			best = v
		}
	}
	return best
}

// A journal remembers an earlier choice of gates by how it differs from now.
type journal struct {
	touched []int32
	flips   []uint8 // 0 if untouched; then 1 and 2 by turns
}

func newJournal(n int) journal { return journal{flips: make([]uint8, n)} }

func (j *journal) flip(v int32) {
	if j.flips[v] == 0 {
		j.touched = append(j.touched, v)
	}
	j.flips[v] = j.flips[v]%2 + 1
}

func (j *journal) differs(v int32) bool { return j.flips[v] == 1 }

func (j *journal) reset() {
	for _, v := range j.touched {
		j.flips[v] = 0
	}
	j.touched = j.touched[:0]
}
