package hitting

import "slices"

// An index is a hash set that keeps repeats out of a list of demands.
type index struct {
	slots []slot
	mark  []int32
	stamp int32
}

type slot struct {
	hash uint32
	end  int32 // the demand's number plus one; zero in an empty slot
}

// add appends set to demands unless it is there already, in any order, and
// reports whether it did.
func (x *index) add(demands *List, set []int32) bool {
	if 2*demands.Len() >= len(x.slots) {
		x.grow()
	}
	var sum uint64
	for _, v := range set {
		h := uint64(v+1) * 0x9e3779b97f4a7c15
		sum += (h ^ h>>32) * h
	}
	hash, mask := uint32(sum>>32), uint32(len(x.slots)-1)
	i := hash & mask
	for ; x.slots[i].end != 0; i = (i + 1) & mask {
		if x.slots[i].hash == hash && x.same(set, demands.At(x.slots[i].end-1)) {
			return false
		}
	}
	demands.Append(set)
	x.slots[i] = slot{hash, int32(demands.Len())}
	return true
}

func (x *index) same(set, other []int32) bool {
	x.stamp++
	for _, v := range set {
		x.mark[v] = x.stamp
	}
	return len(set) == len(other) && !slices.ContainsFunc(other, func(v int32) bool { return x.mark[v] != x.stamp })
}

func (x *index) grow() {
	old := x.slots
	x.slots = make([]slot, max(256, 2*len(old)))
	mask := uint32(len(x.slots) - 1)
	for _, s := range old {
		if s.end != 0 {
			i := s.hash & mask
			for x.slots[i].end != 0 {
				i = (i + 1) & mask
			}
			x.slots[i] = s
		}
	}
}
