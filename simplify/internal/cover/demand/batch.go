package demand

import (
	"math/bits"
	"math/rand/v2"

	"github.com/gatemap/gatemap/simplify/internal/cover/hitting"
)

// A batch is what up to 64 sources have listed.
type batch struct {
	demands    hitting.List
	unfinished []int32
	found      int64 // demands, listed or not
	work       int64
	members    []int32 // scratch
}

func (b *batch) reset() {
	b.demands.Reset()
	b.unfinished, b.found = b.unfinished[:0], 0
}

// sample traces random targets until the batch has its quota of members, and
// returns the lanes that have targets left.
func (b *batch) sample(s searcher, sources []int32, targets []target, quota float64, random *rand.PCG) (left uint64) {
	var found int64
	for _, t := range targets {
		found += int64(bits.OnesCount64(t.lanes))
	}
	b.found += found
	for ; found > 0 && (b.demands.Len() == 0 || float64(b.demands.Members()) < quota); found-- {
		// While all that is left seems to fit, going in order causes fewer cache misses.
		t, turn := &targets[len(targets)-1], 0
		if listed := b.demands.Len(); listed < 8 || float64(b.demands.Members())*float64(int64(listed)+found) > quota*float64(listed) {
			draw := random.Uint64()
			t, turn = &targets[(draw>>32)*uint64(len(targets))>>32], int(draw%lanes)
		}
		lane := (bits.TrailingZeros64(bits.RotateLeft64(t.lanes, -turn)) + turn) % lanes
		b.members = s.trace(b.members[:0], t.vertex, lane)
		b.demands.AppendPair(b.members, [2]int32{sources[lane], t.vertex})
		if t.lanes &^= 1 << lane; t.lanes == 0 {
			*t, targets = targets[len(targets)-1], targets[:len(targets)-1]
		}
	}
	return lanesOf(targets)
}

func (b *batch) leaveUnfinished(sources []int32, lanes uint64) {
	for ; lanes != 0; lanes &= lanes - 1 {
		b.unfinished = append(b.unfinished, sources[bits.TrailingZeros64(lanes)])
	}
}

func lanesOf(targets []target) (lanes uint64) {
	for _, t := range targets {
		lanes |= t.lanes
	}
	return lanes
}
