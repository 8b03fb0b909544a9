package pages

import (
	"context"
	"net/url"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/internal/style"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/server/internal/memo"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/web"
)

// open reads the address of a page or its picture. Unlike the API's, it opens a new graph as a map.
func (p Viewer) open(ctx context.Context, record store.Record, rawQuery string) (results.View, error) {
	query, err := url.ParseQuery(strings.ReplaceAll(rawQuery, ";", "%3B"))
	if err != nil || query.Get("saved") != "" {
		return p.Results.Open(ctx, record, rawQuery)
	}
	has := func(names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return query.Get(name) != "" })
	}
	fill := func(name, value string) {
		if !query.Has(name) && value != "" {
			query.Set(name, value)
		}
	}
	switch {
	case has("max_gates") || has("epsilon") && query.Get("epsilon") != "auto":
		// The form without a script sends its level along with a new epsilon.
		query.Del("level")
	case has("level"):
		fill("layout", view.Automatic)
	// A form's blank epsilon means an automatic one.
	case record.OpensAsMap && !query.Has("epsilon") && !has("method", "effort", "stretch"):
		t, err := p.traits(ctx, record)
		if err != nil {
			return results.View{Record: record}, err
		}
		query.Set("level", string(view.ByZoom))
		if p.TileURL != "" && t.boot.Geographic {
			fill("layout", view.Mercator)
		}
		fill("layout", view.Automatic)
		fill("length", t.ownLength)
		fill("color", string(t.ownColor))
		fill("size", string(t.ownSize))
	}
	return p.Results.Open(ctx, record, query.Encode())
}

// traits is what a page needs from the graph itself. It is cached, so that most pages do not load the graph.
type traits struct {
	boot              web.Boot
	ownColor, ownSize view.Variable
	ownLength         string
}

func (p Viewer) traits(ctx context.Context, record store.Record) (traits, error) {
	return memo.Get(ctx, p.Results.Cache, "traits "+record.ID, func(ctx context.Context) (t traits, size int, err error) {
		g, err := p.Results.Store.Graph(ctx, record.ID)
		if err != nil {
			return t, 0, err
		}
		t.boot = web.Boot{Credit: g.Facts().Credit, Directed: g.Directed(), LengthSources: g.LengthSources()}
		for _, column := range g.VertexColumns() {
			t.boot.Columns = append(t.boot.Columns, web.BootColumn{Name: column.Name, Kind: column.Kind.String()})
		}
		names, err := style.NewNames(g, "")
		if names.Column != nil {
			t.boot.LabelColumn = names.Column.Name
		}
		given := g.Coordinates()
		t.boot.HasCoordinates, t.boot.Geographic, t.ownLength = given != nil, given != nil && given.Geographic, g.Facts().Length
		t.ownColor, t.ownSize = style.Own(g)
		return t, 1<<10 + 64*(len(t.boot.Columns)+len(t.boot.LengthSources)), err
	})
}
