package parallel

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func TestEachIndexIsVisitedOnce(t *testing.T) {
	for _, n := range []int{0, 1, 7, 1000} {
		visits := make([]int, n)
		err := For(t.Context(), 4, n, 7, func(_, from, to int) {
			for i := from; i < to; i++ {
				visits[i]++
			}
		})
		if err != nil || !slices.Equal(visits, slices.Repeat([]int{1}, n)) {
			t.Errorf("n = %d: %v, %v", n, visits, err)
		}
	}
}

func TestCancellingStopsTheLoop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	chunks := 0
	if err := For(ctx, 1, 100, 1, func(_, _, _ int) { chunks++; cancel() }); !errors.Is(err, context.Canceled) || chunks != 1 {
		t.Errorf("ran %d chunks and returned %v", chunks, err)
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if got := recover(); got != "boom" {
			t.Errorf("recovered %v", got)
		}
	}()
	_ = For(t.Context(), 4, 100, 1, func(_, _, _ int) { panic("boom") })
}
