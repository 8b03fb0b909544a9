package store_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/server/internal/store/storetest"
)

func has(t *testing.T, s *store.Store, id, key string) bool {
	t.Helper()
	_, err := s.Output(t.Context(), id, key)
	if !errors.Is(err, store.ErrNotFound) {
		must(t, err)
	}
	return err == nil
}

func TestFloodOfResultsSparesTheFirstAndTheNewest(t *testing.T) {
	storetest.Each(t, func(t *testing.T, place store.Options) {
		place.ResultBytes = 20_000
		s := storetest.Open(t, place)
		g := add(t, s, store.NewGraph{})
		for i := range 40 {
			must(t, s.SaveOutput(t.Context(), store.NewWork(g.ID, fmt.Sprint(i)), noise(1000), store.Recipe{Derived: i%2 == 1}))
		}
		for key, want := range map[string]bool{"0": true, "16": true, "1": false, "17": false, "29": false, "33": true, "39": true} {
			if has(t, s, g.ID, key) != want {
				t.Errorf("result %s is stored: %v", key, !want)
			}
		}
		if usage, _ := s.Usage(t.Context()); usage.Bytes > g.Bytes+place.ResultBytes {
			t.Errorf("the store holds %d bytes", usage.Bytes)
		}
	})
}

func TestAnotherVersionsResultsStayUnlessDerived(t *testing.T) {
	storetest.Each(t, func(t *testing.T, place store.Options) {
		place.MaxBytes, place.Version = 100_000, "1"
		old := storetest.Open(t, place)
		g := add(t, old, store.NewGraph{})
		must(t, old.SaveOutput(t.Context(), store.NewWork(g.ID, "layout"), noise(20_000), store.Recipe{}))
		must(t, old.SaveOutput(t.Context(), store.NewWork(g.ID, "thinned"), noise(20_000), store.Recipe{Derived: true}))

		place.Version = "2"
		s := storetest.Open(t, place)
		_, _, err := s.Add(t.Context(), withSource(90_000))
		wantError(t, "an upload that needs the layout's room", err, store.ErrStorageLimit)
		if !has(t, s, g.ID, "thinned") {
			t.Error("a refused upload evicted a result")
		}
		add(t, s, withSource(70_000))
		if !has(t, s, g.ID, "layout") || has(t, s, g.ID, "thinned") {
			t.Error("only the derived result should have gone")
		}
		add(t, old, withSource(20_000))
	})
}

// Several processes save chains of results while uploads come and go.
func TestEvictionKeepsInputsAndCountsBytes(t *testing.T) {
	storetest.Each(t, func(t *testing.T, place store.Options) {
		const keys, size = 30, 2000
		place.MaxBytes = 60_000
		s, ctx := storetest.Open(t, place), t.Context()
		graphs := []store.Record{add(t, s, store.NewGraph{}), add(t, s, store.NewGraph{})}
		var writers sync.WaitGroup
		for seed := range uint64(3) {
			writers.Go(func() {
				r := rand.New(rand.NewPCG(seed, 0))
				for range 30 {
					id, first := graphs[r.IntN(2)].ID, r.IntN(keys/3)*3
					var recipe store.Recipe
					for key := first; key < first+3; key++ {
						err := s.SaveOutput(ctx, store.NewWork(id, fmt.Sprint(key)), noise(size), recipe)
						if err != nil && !errors.Is(err, store.ErrInputEvicted) && !errors.Is(err, store.ErrStorageLimit) {
							t.Error(err)
						}
						recipe.Inputs = []string{fmt.Sprint(key)}
					}
					if upload, _, err := s.Add(ctx, withSource(r.IntN(40_000))); err == nil {
						s.Delete(ctx, upload.ID)
					}
				}
			})
		}
		writers.Wait()

		for _, g := range graphs {
			var stored int64
			for key := range keys {
				if has(t, s, g.ID, fmt.Sprint(key)) {
					stored++
					if key%3 > 0 && !has(t, s, g.ID, fmt.Sprint(key-1)) {
						t.Errorf("result %d has outlived its input", key)
					}
				}
			}
			now, err := s.Record(ctx, g.ID)
			must(t, err)
			if bytes := now.Bytes - g.Bytes; stored == keys || bytes < stored*size || bytes > stored*(size+30) {
				t.Errorf("%d results count as %d bytes", stored, bytes)
			}
		}
	})
}

func TestSavedViewsOfAllGraphsAreBounded(t *testing.T) {
	storetest.Each(t, func(t *testing.T, place store.Options) {
		place.MaxBytes = 128 << 10
		s := storetest.Open(t, place)
		var saved int
		for range 12 {
			_, err := s.SaveView(t.Context(), add(t, s, store.NewGraph{}).ID, "epsilon=3", false)
			if err == nil {
				saved++
			} else {
				wantError(t, "a view past the limit", err, store.ErrViewLimit)
			}
		}
		if saved != 7 { // of just over 1 KiB each, in a sixteenth of the store
			t.Errorf("%d views were saved", saved)
		}
	})
}
