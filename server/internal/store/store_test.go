package store_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/server/internal/store/storetest"
	"github.com/gatemap/gatemap/simplify/graph"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t testing.TB, what string, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Fatalf("%s: got %v; want %v", what, got, want)
	}
}

// noise returns bytes that do not compress.
func noise(n int) []byte {
	data := make([]byte, n)
	rand.NewChaCha8([32]byte{byte(n)}).Read(data)
	return data
}

func add(t testing.TB, s *store.Store, n store.NewGraph) store.Record {
	t.Helper()
	if n.Graph == nil {
		n.Graph = graphtest.Path(5)
	}
	record, _, err := s.Add(t.Context(), n)
	must(t, err)
	return record
}

func withSource(bytes int) store.NewGraph {
	return store.NewGraph{Graph: graphtest.Path(5), Sources: []store.Source{{Name: "noise", Data: noise(bytes)}}}
}

func encoded(t testing.TB, g *graph.Graph) []byte {
	t.Helper()
	data, err := g.MarshalBinary()
	must(t, err)
	return data
}

// A keepsake is a graph with one of everything that can belong to it.
type keepsake struct {
	store.NewGraph
	record      store.Record
	token, code string
}

// twoParts is too long for one row, and quick to store.
var twoParts = slices.Concat(noise(1000), make([]byte, 4<<20), noise(999))

const keptQuery = "epsilon=3&from=a\x00\xff"

func keep(t *testing.T, s *store.Store) keepsake {
	t.Helper()
	k := keepsake{NewGraph: store.NewGraph{
		Name: `Zürich'); DROP TABLE graphs; -- <b>`, Credit: "made up", Notices: []string{"one", "two"},
		Details: []byte(`{"format": "csv"}`), Graph: graphtest.FromEdges(5, [2]int32{0, 1}, [2]int32{1, 2}, [2]int32{3, 4}),
		Sources: []store.Source{{Name: "edges.csv", Data: twoParts}, {Name: "empty.csv", Data: []byte{}}},
		Expires: time.Date(2999, 1, 2, 3, 4, 5, 0, time.UTC),
	}}
	var err error
	k.record, k.token, err = s.Add(t.Context(), k.NewGraph)
	must(t, err)
	must(t, s.SaveOutput(t.Context(), store.Work{GraphID: k.record.ID, Key: "gates"}, []byte("output"), store.Recipe{}))
	k.code, err = s.SaveView(t.Context(), k.record.ID, keptQuery, false)
	must(t, err)
	return k
}

func (k keepsake) check(t *testing.T, s *store.Store) {
	t.Helper()
	ctx, id := t.Context(), k.record.ID
	r, err := s.Record(ctx, id)
	must(t, err)
	got := []any{r.Name, r.Credit, r.Notices, r.Details, r.Expires, r.Created, r.Vertices, r.Edges, r.Components, r.HasSources}
	want := []any{k.Name, k.Credit, k.Notices, k.Details, k.Expires, k.record.Created, 5, 3, 2, true}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("the record holds %v; want %v", got, want)
	}
	if !r.OwnedBy(k.token) || r.OwnedBy("") || r.OwnedBy(k.token+"x") {
		t.Error("the graph is not owned by its token alone")
	}
	g, err := s.Graph(ctx, id)
	must(t, err)
	if !bytes.Equal(encoded(t, g), encoded(t, k.Graph)) {
		t.Error("the graph has changed")
	}
	if sources, err := s.Sources(ctx, id); err != nil || !reflect.DeepEqual(sources, k.Sources) {
		t.Errorf("the sources have changed (%v)", err)
	}
	if output, err := s.Output(ctx, id, "gates"); string(output) != "output" {
		t.Errorf("the output is %q, %v", output, err)
	}
	if query, err := s.View(ctx, id, k.code); query != keptQuery {
		t.Errorf("the view is %q, %v", query, err)
	}
}

func TestEverythingOutlastsTheProcess(t *testing.T) {
	storetest.Each(t, func(t *testing.T, place store.Options) {
		first := storetest.Open(t, place)
		k := keep(t, first)
		must(t, first.Close())
		second := storetest.Open(t, place)
		k.check(t, second)
		if secret := second.Secret(); len(secret) != 32 || !bytes.Equal(secret, first.Secret()) {
			t.Errorf("the secret went from %x to %x", first.Secret(), secret)
		}
	})
}

func TestUnknownAndOddNamesAreNotFound(t *testing.T) {
	storetest.Each(t, func(t *testing.T, place store.Options) {
		s, ctx := storetest.Open(t, place), t.Context()
		known := add(t, s, store.NewGraph{Name: "a\x00b\xff"})
		if known.Name != "a\uFFFDb\uFFFD" {
			t.Errorf("an invalid name became %q", known.Name)
		}
		for _, name := range []string{"", "missing", "%", "' OR ''='", "\xff", known.ID + "\x00", strings.ToUpper(known.ID)} {
			_, record := s.Record(ctx, name)
			_, g := s.Graph(ctx, name)
			_, output := s.Output(ctx, known.ID, name)
			_, view := s.View(ctx, known.ID, name)
			_, saveView := s.SaveView(ctx, name, "q", false)
			_, request := s.Request(ctx, store.Request{Work: store.Work{GraphID: name}})
			for i, err := range []error{record, g, output, view, saveView, request,
				s.Rename(ctx, name, "x"), s.SetExpiry(ctx, name, time.Time{}), s.Delete(ctx, name)} {
				wantError(t, fmt.Sprintf("call %d with %q", i, name), err, store.ErrNotFound)
			}
		}
	})
}

func TestFixedIDIsAddedOnceAndHasNoOwner(t *testing.T) {
	storetest.Each(t, func(t *testing.T, place store.Options) {
		s := storetest.Open(t, place)
		var adders sync.WaitGroup
		for i := range 6 {
			adders.Go(func() {
				record, token, err := s.Add(t.Context(), store.NewGraph{ID: "sample", Graph: graphtest.Path(3 + i)})
				if err != nil || token != "" || record.OwnedBy("") {
					t.Errorf("got %+v, %q, %v", record, token, err)
				}
			})
		}
		adders.Wait()
		record := add(t, s, store.NewGraph{ID: "sample", Graph: graphtest.Path(50)})
		g, err := s.Graph(t.Context(), "sample")
		must(t, err)
		if record.Vertices != g.NumVertices() || record.Vertices == 50 {
			t.Errorf("the record has %d vertices and the graph %d", record.Vertices, g.NumVertices())
		}
	})
}

func TestOwnerListsRenamesAndDeletes(t *testing.T) {
	storetest.Each(t, func(t *testing.T, place store.Options) {
		s, ctx := storetest.Open(t, place), t.Context()
		other := keep(t, s)
		before, err := s.Usage(ctx)
		must(t, err)
		old := add(t, s, store.NewGraph{Name: "old", OwnerToken: "mine"})
		time.Sleep(2 * time.Millisecond)
		young := add(t, s, store.NewGraph{Name: "young", OwnerToken: "mine"})
		must(t, s.Rename(ctx, old.ID, "renamed"))
		if owned, err := s.Owned(ctx, "mine"); len(owned) != 2 || owned[0].Name != "young" || owned[1].Name != "renamed" {
			t.Errorf("the owner has %+v, %v", owned, err)
		}

		must(t, s.SaveOutput(ctx, store.Work{GraphID: old.ID, Key: "k"}, nil, store.Recipe{}))
		read := func() []error {
			_, record := s.Record(ctx, old.ID)
			_, g := s.Graph(ctx, old.ID)
			_, output := s.Output(ctx, old.ID, "k")
			return []error{record, g, output}
		}
		must(t, errors.Join(read()...)) // which fills the caches
		must(t, errors.Join(s.Delete(ctx, old.ID), s.Delete(ctx, young.ID)))
		for _, err := range read() {
			wantError(t, "after deletion", err, store.ErrNotFound)
		}
		if after, err := s.Usage(ctx); after != before {
			t.Errorf("usage went from %v to %v (%v)", before, after, err)
		}
		other.check(t, s)
	})
}

func TestExpiredGraphIsGoneAtOnceAndPurgedLater(t *testing.T) {
	storetest.Each(t, func(t *testing.T, place store.Options) {
		s, ctx := storetest.Open(t, place), t.Context()
		soon := time.Now().Add(time.Hour)
		expiring, reprieved := add(t, s, store.NewGraph{Expires: soon}), add(t, s, store.NewGraph{Expires: soon})
		must(t, s.SetExpiry(ctx, reprieved.ID, time.Time{}))
		must(t, s.SetExpiry(ctx, expiring.ID, time.Now().Add(-time.Hour)))
		_, err := s.Record(ctx, expiring.ID)
		wantError(t, "reading", err, store.ErrNotFound)
		wantError(t, "reviving", s.SetExpiry(ctx, expiring.ID, soon), store.ErrNotFound)
		if n, err := s.Purge(ctx); n != 1 || err != nil {
			t.Errorf("purged %d, %v", n, err)
		}
		_, err = s.Graph(ctx, expiring.ID)
		wantError(t, "after the purge", err, store.ErrNotFound)
		if record, err := s.Record(ctx, reprieved.ID); err != nil || !record.Expires.IsZero() {
			t.Errorf("the other graph is %+v, %v", record, err)
		}
	})
}

func TestOutputsAndViewsNeverChange(t *testing.T) {
	storetest.Each(t, func(t *testing.T, place store.Options) {
		s, ctx := storetest.Open(t, place), t.Context()
		k, stranger := keep(t, s), add(t, s, store.NewGraph{})
		before, err := s.Usage(ctx)
		must(t, err)
		must(t, s.SaveOutput(ctx, store.Work{GraphID: k.record.ID, Key: "gates"}, []byte("another"), store.Recipe{}))
		if code, err := s.SaveView(ctx, k.record.ID, keptQuery, false); code != k.code {
			t.Errorf("the same view has the codes %q and %q (%v)", k.code, code, err)
		}
		if after, _ := s.Usage(ctx); after != before {
			t.Errorf("usage went from %v to %v", before, after)
		}
		if code, err := s.SaveView(ctx, k.record.ID, keptQuery+"x", false); code == k.code || err != nil {
			t.Errorf("another view has the code %q (%v)", code, err)
		}
		k.check(t, s)
		_, err = s.View(ctx, stranger.ID, k.code)
		wantError(t, "a view through another graph", err, store.ErrNotFound)
	})
}

func TestStorageLimitRefusesWholeWritesUntilThereIsRoom(t *testing.T) {
	storetest.Each(t, func(t *testing.T, place store.Options) {
		place.MaxBytes = 100_000
		s, ctx := storetest.Open(t, place), t.Context()
		first := add(t, s, withSource(60_000))
		_, _, err := s.Add(ctx, withSource(60_000))
		for _, err := range []error{err, s.SaveOutput(ctx, store.Work{GraphID: first.ID, Key: "k"}, noise(60_000), store.Recipe{})} {
			wantError(t, "past the limit", err, store.ErrStorageLimit)
			if !strings.Contains(err.Error(), "98 KiB (--max-storage)") {
				t.Errorf("%q does not name the limit", err)
			}
		}
		if usage, _ := s.Usage(ctx); usage.Graphs != 1 || usage.Bytes > 61_000 {
			t.Errorf("the refused writes left %+v", usage)
		}
		must(t, s.Delete(ctx, first.ID))
		add(t, s, withSource(60_000))
	})
}

// Clients hang up at any moment, and SQLite has only one connection to write with.
func TestCancelledCallsLeaveTheStoreWhole(t *testing.T) {
	storetest.Each(t, func(t *testing.T, place store.Options) {
		s := storetest.Open(t, place)
		var callers sync.WaitGroup
		for seed := range uint64(4) {
			callers.Go(func() {
				r := rand.New(rand.NewPCG(seed, 0))
				for range 40 {
					ctx, cancel := context.WithTimeout(t.Context(), time.Duration(r.IntN(8000))*time.Microsecond)
					n := withSource(50_000)
					n.OwnerToken = "mine"
					if record, _, err := s.Add(ctx, n); err == nil {
						s.Sources(ctx, record.ID)
						s.Request(ctx, store.Request{Work: store.Work{GraphID: record.ID}})
					}
					s.Sweep(ctx, 0)
					cancel()
				}
			})
		}
		callers.Wait()
		keep(t, s).check(t, s)
		owned, err := s.Owned(t.Context(), "mine")
		must(t, err)
		for _, record := range owned {
			_, err := s.Sources(t.Context(), record.ID)
			must(t, err)
		}
	})
}
