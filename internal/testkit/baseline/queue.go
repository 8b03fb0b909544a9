package baseline

// Queue is a textbook binary heap that yields the least key first. The baselines
// keep their own, so that a change to the engine's cannot move what it is measured against.
type Queue[V any] []entry[V]

type entry[V any] struct {
	key   int64
	value V
}

// Push adds a value.
func (q *Queue[V]) Push(key int64, value V) {
	h := append(*q, entry[V]{key, value})
	for i := len(h) - 1; i > 0 && h[i].key < h[(i-1)/2].key; i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
	*q = h
}

// Pop removes and returns the least key and its value.
func (q *Queue[V]) Pop() (int64, V) {
	h, n := *q, len(*q)-1
	top := h[0]
	h[0], *q = h[n], h[:n]
	for i, child := 0, 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && h[child+1].key < h[child].key {
			child++
		}
		if h[i].key <= h[child].key {
			break
		}
		h[i], h[child] = h[child], h[i]
	}
	return top.key, top.value
}
