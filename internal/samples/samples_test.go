package samples

import (
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/view"
)

func TestEverySampleIsLargeConnectedAndFitsItsView(t *testing.T) {
	for _, sample := range All() {
		g, err := sample.Load(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if _, sizes := g.Components(); slices.Max(sizes) < 2000 || len(sizes) > 3 {
			t.Errorf("%s has components of %v", sample.Slug, sizes)
		}
		query, _ := url.ParseQuery(sample.Query)
		o, err := view.Parse(query)
		if err == nil {
			_, err = g.WithLengths(o.Length)
		}
		if err != nil || o.Layout == view.File && g.Coordinates() == nil {
			t.Errorf("%s cannot open with %q: %v", sample.Slug, sample.Query, err)
		}
	}
}

func TestEverySpeciesHasItsOwnName(t *testing.T) {
	g, err := species(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]bool{}
	for v := range int32(g.NumVertices()) {
		name := g.Label(v)
		if seen[name] || !strings.HasSuffix(name, g.VertexColumn("community").Text(int(v))) {
			t.Fatalf("%q is taken, or does not name its community", name)
		}
		seen[name] = true
	}
}
