package memo

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"testing"
)

func TestCallersShareOneBuild(t *testing.T) {
	c := New(1 << 20)
	var builds atomic.Int32
	var callers sync.WaitGroup
	for range 50 {
		callers.Go(func() {
			got, _ := Get(t.Context(), c, "key", func(context.Context) (int32, int, error) { return builds.Add(1), 4, nil })
			if got != 1 {
				t.Errorf("got the value of build %d", got)
			}
		})
	}
	callers.Wait()
}

func TestLeastRecentGoesFirst(t *testing.T) {
	c, built := New(25_000), ""
	for _, key := range []string{"a", "b", "a", "c", "a", "b"} {
		Get(t.Context(), c, key, func(context.Context) (bool, int, error) {
			built += key
			return true, 10_000, nil
		})
	}
	if built != "abcb" {
		t.Errorf("built %s", built)
	}
}

func TestErrorsAreNotKept(t *testing.T) {
	c := New(1 << 20)
	for _, want := range []error{errors.New("not yet"), nil} {
		if _, err := Get(t.Context(), c, "key", func(context.Context) (*int, int, error) { return nil, 0, want }); err != want {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestAnElasticCacheKeepsALargeValueWithItsCompanions(t *testing.T) {
	c := NewElastic(1000)
	put := func(key string, size int) {
		Get(t.Context(), c, key, func(context.Context) (int, int, error) { return 0, size, nil })
	}
	put("graph", 10_000)
	put("index", 9_000)
	put("style", 5_000)
	if _, ok := c.Find("graph"); !ok || c.entries.Len() != 3 {
		t.Fatalf("kept %v", c.entries.Keys())
	}
	for i := range 100 {
		put(string(rune('a'+i)), 200)
	}
	if c.used > 2000 {
		t.Errorf("%d bytes are still held after the large values aged out", c.used)
	}
}
