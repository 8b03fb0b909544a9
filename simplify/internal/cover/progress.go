package cover

// A span is the part of the progress bar that one piece of work fills.
type span struct {
	from, to float64
	progress func(stage string, fraction float64) // may be nil
}

// report says how much of the piece is done.
func (s span) report(fraction float64) {
	if s.progress != nil {
		s.progress("Choosing gates", s.at(fraction))
	}
}

// part returns the span between two fractions of s.
func (s span) part(from, to float64) span { return span{s.at(from), s.at(to), s.progress} }

func (s span) at(fraction float64) float64 { return min(s.from+fraction*(s.to-s.from), s.to) }

// cut takes a fraction off the front of s. Work of unknown length cuts a part
// for each step.
func (s *span) cut(fraction float64) span {
	front := s.part(0, fraction)
	s.from = front.to
	return front
}

// steady returns a callback that ignores any step back, as when a method falls
// back to another.
func steady(progress func(string, float64)) func(string, float64) {
	if progress == nil {
		return nil
	}
	most := -1.0
	return func(stage string, fraction float64) {
		if fraction > most {
			most = fraction
			progress(stage, fraction)
		}
	}
}
