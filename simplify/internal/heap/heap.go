// Package heap is a priority queue with integer keys. Unlike container/heap it
// calls no interface, which matters inside searches.
package heap

// Min yields the value with the least key first. The zero value is empty.
type Min[V any] struct{ items []item[V] }

type item[V any] struct {
	key   int64
	value V
}

// Len returns the number of values held.
func (h *Min[V]) Len() int { return len(h.items) }

// Reset empties the heap and keeps its memory.
func (h *Min[V]) Reset() { h.items = h.items[:0] }

// Peek returns the least key and its value.
func (h *Min[V]) Peek() (int64, V) { return h.items[0].key, h.items[0].value }

// Push adds a value.
func (h *Min[V]) Push(key int64, value V) {
	h.items = append(h.items, item[V]{})
	items, i := h.items, len(h.items)-1
	for i > 0 && key < items[(i-1)/2].key {
		items[i] = items[(i-1)/2]
		i = (i - 1) / 2
	}
	items[i] = item[V]{key, value}
}

// Pop removes and returns the least key and its value.
func (h *Min[V]) Pop() (int64, V) {
	items, n := h.items, len(h.items)-1
	top, last := items[0], items[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && items[child+1].key < items[child].key {
			child++
		}
		if last.key <= items[child].key {
			break
		}
		items[i], i = items[child], child
	}
	items[i] = last
	h.items = items[:n]
	return top.key, top.value
}
