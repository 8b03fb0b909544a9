package ingest

import (
	"context"
	"errors"
	"net/http"
	"strconv"

	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/store"
)

// Twin returns the graph that old's file gives with direction, or without it. That is
// another graph, since a link never changes its picture. It is stored only the first
// time, so switching back and forth makes no more copies.
func (in *Intake) Twin(ctx context.Context, old store.Record, directed bool, ownerToken string) (store.Record, error) {
	if g, err := in.Store.Graph(ctx, old.ID); err != nil || g.Directed() == directed {
		return old, err
	}
	details, id := DetailsOf(old), in.Access.Derive("twin", []byte(old.ID))
	for _, known := range []string{details.Twin, id} {
		if record, err := in.Store.Record(ctx, known); !errors.Is(err, store.ErrNotFound) {
			return record, err
		}
	}
	if !old.HasSources {
		return old, problem.New(http.StatusNotFound, "this graph's file was not kept; upload it again to change its direction")
	}
	sources, err := in.Store.Sources(ctx, old.ID)
	if err != nil {
		return old, err
	}
	u, reading := UploadOf(sources), details.Reading
	reading.Directed = strconv.FormatBool(directed)
	imported, err := in.Read(ctx, u, reading.Applicable())
	if err != nil {
		return old, err
	}
	n := store.NewGraph{ID: id, Name: old.Name, Expires: old.Expires, OwnerToken: ownerToken}
	record, _, err := in.keep(ctx, u, Details{Reading: reading, Twin: old.ID}, imported, n)
	return record, err
}
