package heap

// An Entry is a queued vertex. Entries are ordered by Key, then by Tie.
type Entry struct {
	Key    int64
	Tie    int32
	Vertex int32
}

// Before reports whether e leaves a queue before other.
func (e Entry) Before(other Entry) bool {
	return e.Key < other.Key || e.Key == other.Key && e.Tie < other.Tie
}

// Tied is a binary heap with its least entry at index 0. It has two keys
// because a 15-digit length and a count of hops do not fit in one word.
type Tied []Entry

// Push adds an entry.
func (q *Tied) Push(e Entry) {
	*q = append(*q, e)
	entries, i := *q, len(*q)-1
	for ; i > 0 && e.Before(entries[(i-1)/2]); i = (i - 1) / 2 {
		entries[i] = entries[(i-1)/2]
	}
	entries[i] = e
}

// Pop removes and returns the least entry.
func (q *Tied) Pop() Entry {
	entries, n := *q, len(*q)-1
	least, last := entries[0], entries[n]
	i := 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && entries[child+1].Before(entries[child]) {
			child++
		}
		if !entries[child].Before(last) {
			break
		}
		entries[i] = entries[child]
	}
	entries[i] = last
	*q = entries[:n]
	return least
}
