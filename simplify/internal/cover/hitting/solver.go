package hitting

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A Solver holds demands and a choice of gates. Its methods are deterministic.
type Solver struct {
	// Gate says which vertices are gates. Callers only read it.
	Gate []bool
	// KeepPairs, if set before the first Add, keeps the pair of each demand.
	KeepPairs bool

	demands List
	states  []state
	holding [][]int32 // the demands that hold each vertex
	arrays  [][]int32 // the storage of holding
	open    []int32   // the demands that hold no gate
	index   index

	gates int
	fixed []bool // the gates that may not be dropped, or nil
	// score is the weight that a flip would change: of the open demands that hold
	// a vertex, or of the demands whose only gate it is.
	score   []int64
	flipped []uint32 // when, by clock
	clock   uint32
	losses  tournament
	random  *rand.Rand
	work    int64 // array entries visited
}

type state struct {
	gates  int32 // how many it holds
	mixed  int32 // their exclusive or, which names a lone gate; with none, the place in open
	weight int32
}

// MaxMembers is the most that a solver's demands may have in all.
const MaxMembers = math.MaxInt32

// Bytes returns about how much memory a solver and [LowerBound] take, with the
// slack of their growing arrays.
func Bytes(vertices, demands, members int) int64 {
	return 80*int64(vertices) + 64*int64(demands) + 10*int64(members)
}

// NewSolver returns a solver for n vertices, with no demands and no gates.
func NewSolver(n int) *Solver {
	return &Solver{
		Gate: make([]bool, n), holding: make([][]int32, n), score: make([]int64, n), flipped: make([]uint32, n),
		index: index{mark: make([]int32, n)}, losses: newTournament(n), random: rand.New(rand.NewPCG(1, 1)),
	}
}

// Gates returns the number of gates.
func (s *Solver) Gates() int { return s.gates }

// Demands returns the demands held. Callers only read them.
func (s *Solver) Demands() *List { return &s.demands }

// Reserve makes room for that many more members, to save copying.
func (s *Solver) Reserve(members int) { s.demands.members = slices.Grow(s.demands.members, members) }

// Add takes in the demands that it does not hold yet. They count from the next
// call of [Solver.Cover].
func (s *Solver) Add(demands *List) {
	for i := range int32(demands.Len()) {
		if s.index.add(&s.demands, demands.At(i)) && s.KeepPairs {
			s.demands.pairs = append(roomFor(s.demands.pairs, 1), demands.Pair(i))
		}
	}
}

// admit takes account of the demands added since the last call.
func (s *Solver) admit() {
	first, all := int32(len(s.states)), int32(s.demands.Len())
	s.states = roomFor(s.states, int(all-first))
	for d := first; d < all; d++ {
		st := state{weight: 1}
		for _, v := range s.demands.At(d) {
			if s.Gate[v] {
				st.gates++
				st.mixed ^= v
			}
		}
		switch st.gates {
		case 0:
			st.mixed, s.open = int32(len(s.open)), append(s.open, d)
			s.credit(d, 1)
		case 1:
			s.score[st.mixed]++
			s.losses.touch(st.mixed)
		}
		s.states = append(s.states, st)
	}
	if all-first > first/16 {
		s.carveHolding()
		first = 0
	}
	for d := first; d < all; d++ {
		for _, v := range s.demands.At(d) {
			s.holding[v] = append(s.holding[v], d)
		}
	}
}

// carveHolding gives each vertex an empty list of the size that it needs, cut from
// a few large arrays, which is much cheaper than growing most of the lists. The
// arrays are used again each time, so that they leave no garbage.
func (s *Solver) carveHolding() {
	sizes := make([]int32, len(s.holding))
	for _, v := range s.demands.members {
		sizes[v]++
	}
	var free []int32
	next, needed := 0, s.demands.Members()
	for v, size := range sizes {
		for ; len(free) < int(size); next++ {
			if next == len(s.arrays) {
				s.arrays = append(s.arrays, make([]int32, needed))
			}
			free = s.arrays[next]
		}
		s.holding[v], free, needed = free[:0:size], free[size:], needed-int(size)
	}
}

// choose makes v a gate.
func (s *Solver) choose(v int32) {
	for _, d := range s.holding[v] {
		st := &s.states[d]
		switch st.gates++; st.gates {
		case 1:
			last := s.open[len(s.open)-1]
			s.open[st.mixed], s.states[last].mixed = last, st.mixed
			s.open, st.mixed = s.open[:len(s.open)-1], 0
			s.credit(d, -st.weight)
			s.score[v] += int64(st.weight)
		case 2:
			s.score[st.mixed] -= int64(st.weight)
			s.losses.touch(st.mixed)
		}
		st.mixed ^= v
	}
	s.gates++
	s.record(v)
}

// drop undoes choose.
func (s *Solver) drop(v int32) {
	for _, d := range s.holding[v] {
		st := &s.states[d]
		st.mixed ^= v
		switch st.gates--; st.gates {
		case 0:
			st.mixed, s.open = int32(len(s.open)), append(s.open, d)
			s.credit(d, st.weight)
			s.score[v] -= int64(st.weight)
		case 1:
			s.score[st.mixed] += int64(st.weight)
			s.losses.touch(st.mixed)
		}
	}
	s.gates--
	s.record(v)
}

// credit adds to the score of each member of a demand.
func (s *Solver) credit(d, weight int32) {
	members := s.demands.At(d)
	for _, v := range members {
		s.score[v] += int64(weight)
	}
	s.work += int64(len(members))
}

func (s *Solver) record(v int32) {
	const flipWork = 32
	s.clock++
	s.Gate[v], s.flipped[v] = !s.Gate[v], s.clock
	s.losses.touch(v)
	s.work += flipWork + 2*int64(len(s.holding[v]))
}

// Alone returns, for each vertex, the number of demands whose only gate it is.
func (s *Solver) Alone() []int32 {
	alone := make([]int32, len(s.Gate))
	for _, st := range s.states {
		if st.gates == 1 {
			alone[st.mixed]++
		}
	}
	return alone
}
