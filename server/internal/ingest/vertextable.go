package ingest

import (
	"context"
	"net/http"
	"slices"

	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/simplify/graphio"
)

// AddVertexTable stores a copy of a graph with the attributes in an uploaded table.
// The copy has the same vertices and edges, and so the same gates.
func (in *Intake) AddVertexTable(ctx context.Context, old store.Record, u Upload, ownerToken string) (record store.Record, err error) {
	if len(u) != 1 {
		return record, problem.New(http.StatusBadRequest, "send one vertex table at a time")
	}
	g, err := in.Store.Graph(ctx, old.ID)
	if err != nil {
		return record, err
	}
	err = in.parsers(u).Do(ctx, func() error {
		imported, err := graphio.AddVertexTable(ctx, g, graphio.Source{Name: u[0].Name, Reader: u[0].reader()}, graphio.Options{Limits: in.Limits.Input})
		if err != nil {
			return err
		}
		record, _, err = in.Store.Add(ctx, store.NewGraph{
			Name: old.Name, Credit: old.Credit, Expires: old.Expires, OwnerToken: ownerToken,
			Graph: imported.Graph, Notices: slices.Concat(old.Notices, imported.Notices),
		})
		return err
	})
	return record, err
}
