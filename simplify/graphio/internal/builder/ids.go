package builder

import (
	"encoding/binary"
	"hash/maphash"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// An IDTable numbers ids in order of first appearance. Looking up an id is most
// of the work of reading an edge list, so it does that with fewer cache misses
// and less memory than a map: small numerals index an array, and other ids go
// through an open-addressed table whose slots hold the short ones whole.
type IDTable struct {
	IDs      []string
	numerals []int32 // by value: the id's number plus 1
	slots    []slot
	hashed   int
	arena    strings.Builder // backs many ids with one allocation
}

type slot struct {
	key    slotKey
	number int32 // plus 1
}

// A slotKey is an id and, in the last byte, its length. For a longer id it is a hash and longID.
type slotKey [12]byte

const longID = len(slotKey{})

func (key *slotKey) set(id []byte, hash uint64) {
	if key[longID-1] = byte(min(len(id), longID)); len(id) < longID {
		copy(key[:], id)
	} else {
		binary.LittleEndian.PutUint64(key[:], hash)
	}
}

func (key *slotKey) hash() uint64 {
	if length := int(key[longID-1]); length < longID {
		return maphash.Bytes(idSeed, key[:length])
	}
	return binary.LittleEndian.Uint64(key[:])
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
	var key slotKey
	hash, mask := maphash.Bytes(idSeed, id), uint64(len(t.slots)-1)
	key.set(id, hash)
	for i := hash & mask; t.slots[i].number != 0; i = (i + 1) & mask {
		if s := &t.slots[i]; s.key == key && (len(id) < longID || t.IDs[s.number-1] == string(id)) {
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
				t.place(old[i], old[i].key.hash())
			}
		}
	}
	next, hash := slot{number: int32(len(t.IDs))}, maphash.Bytes(idSeed, id)
	next.key.set(id, hash)
	t.place(next, hash)
	return next.number - 1
}

func (t *IDTable) place(s slot, hash uint64) {
	mask := uint64(len(t.slots) - 1)
	i := hash & mask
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
