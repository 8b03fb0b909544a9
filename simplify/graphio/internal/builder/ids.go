package builder

import (
	"hash/maphash"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// An IDTable numbers ids in order of first appearance. Looking up an id is most
// of the work of reading an edge list, so it does that with fewer cache misses
// and less memory than a map: small numerals index an array, and other ids go
// through an open-addressed table whose slots point straight at their text.
type IDTable struct {
	IDs      []string
	numerals []int32 // by value: the id's number plus 1
	slots    []slot
	hashed   int
	arena    strings.Builder // backs many ids with one allocation
}

type slot struct {
	id     string
	hash   uint32
	number int32 // plus 1
}

func hashOf(id []byte) uint32 { return uint32(maphash.Bytes(idSeed, id)) }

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
	hash, mask := hashOf(id), uint32(len(t.slots)-1)
	for i := hash & mask; t.slots[i].number != 0; i = (i + 1) & mask {
		if s := &t.slots[i]; s.hash == hash && s.id == string(id) {
			return s.number - 1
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
	if len(t.IDs) == cap(t.IDs) { // append grows by a quarter, and the collector scans every copy
		t.IDs = slices.Grow(t.IDs, len(t.IDs))
	}
	t.IDs = append(t.IDs, t.arena.String()[t.arena.Len()-len(id):])

	if value := smallNumeral(id); value >= 0 {
		if n := len(t.numerals); value >= n {
			t.numerals = append(t.numerals, make([]int32, min(max(value+1, 2*n), maxNumeral)-n)...)
		}
		t.numerals[value] = int32(len(t.IDs))
		return int32(len(t.IDs) - 1)
	}
	if t.hashed++; 3*t.hashed > 2*len(t.slots) {
		old := t.slots
		t.slots = make([]slot, max(64, 2*len(old)))
		for i := range old {
			if old[i].number != 0 {
				t.place(old[i])
			}
		}
	}
	t.place(slot{t.IDs[len(t.IDs)-1], hashOf(id), int32(len(t.IDs))})
	return int32(len(t.IDs) - 1)
}

func (t *IDTable) place(s slot) {
	mask := uint32(len(t.slots) - 1)
	i := s.hash & mask
	for t.slots[i].number != 0 {
		i = (i + 1) & mask
	}
	t.slots[i] = s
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
