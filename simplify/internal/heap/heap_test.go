package heap

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestPopsAgreeWithASortedList(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var h Min[int64]
		var sorted []int64
		for _, key := range rapid.SliceOf(rapid.Int64Range(-10, 20)).Draw(t, "steps") {
			if key >= 0 || len(sorted) == 0 {
				h.Push(key, -key)
				sorted = append(sorted, key)
				slices.Sort(sorted)
			} else if got, value := h.Pop(); got != sorted[0] || value != -got {
				t.Fatalf("popped %d with %d from %v", got, value, sorted)
			} else {
				sorted = sorted[1:]
			}
		}
	})
}
