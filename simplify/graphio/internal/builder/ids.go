package builder

import (
	"hash/maphash"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// An IDTable numbers ids in order of first appearance. Looking up an id is most
// of the work of reading an edge list, so it does that with fewer cache misses
// and less memory than a map: small numerals index an array, and other ids go
// through an open-addressed table.
type IDTable struct {
	IDs      []string
	numerals []int32  // by value: the id's number plus 1
	slots    []uint64 // 32 bits of hash, then the id's number plus 1
	hashed   int
	arena    strings.Builder // backs many ids with one allocation
}

const maxNumeral = 1 << 23

var idSeed = maphash.MakeSeed()

// find returns the id's number, or -1.
func (t *IDTable) find(id []byte) int32 {
	if value := smallNumeral(id); value >= 0 {
		if value >= len(t.numerals) {
			return -1
		}
		return t.numerals[value] - 1
	}
	if t.hashed == 0 {
		return -1
	}
	hash, mask := maphash.Bytes(idSeed, id)>>32, uint64(len(t.slots)-1)
	for i := hash & mask; t.slots[i] != 0; i = (i + 1) & mask {
		if v := int32(t.slots[i]) - 1; t.slots[i]>>32 == hash && t.IDs[v] == string(id) {
			return v
		}
	}
	return -1
}

// add numbers an id that find does not know.
func (t *IDTable) add(id []byte) int32 {
	if t.arena.Cap()-t.arena.Len() < len(id) {
		t.arena = strings.Builder{}
		t.arena.Grow(max(len(id), min(64<<10, 64+8*len(t.IDs))))
	}
	t.arena.Write(id)
	t.IDs = append(t.IDs, t.arena.String()[t.arena.Len()-len(id):])

	if value := smallNumeral(id); value >= 0 {
		if value >= len(t.numerals) {
			t.numerals = append(t.numerals, make([]int32, value+1-len(t.numerals))...)
		}
		t.numerals[value] = int32(len(t.IDs))
		return int32(len(t.IDs) - 1)
	}
	if t.hashed++; 3*t.hashed > 2*len(t.slots) {
		old := t.slots
		t.slots = make([]uint64, max(64, 2*len(old)))
		for _, slot := range old {
			if slot != 0 {
				t.place(slot)
			}
		}
	}
	t.place(maphash.Bytes(idSeed, id)>>32<<32 | uint64(len(t.IDs)))
	return int32(len(t.IDs) - 1)
}

func (t *IDTable) place(slot uint64) {
	mask := uint64(len(t.slots) - 1)
	i := slot >> 32 & mask
	for t.slots[i] != 0 {
		i = (i + 1) & mask
	}
	t.slots[i] = slot
}

// smallNumeral returns the value of a numeral below maxNumeral, or -1. "07" gives -1, since it
// is a different id from "7".
func smallNumeral(id []byte) int {
	if len(id) > 1 && id[0] == '0' {
		return -1
	}
	if value, ok := cell.Natural(id); ok && value < maxNumeral {
		return value
	}
	return -1
}
