package store

import (
	"cmp"
	"context"
	"crypto/rand"
	"database/sql"
	"encoding/json"
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/gatemap/gatemap/simplify/graph"
)

// A Source is an uploaded file, kept so that it can be read another way.
type Source struct {
	Name string
	Data []byte
}

// A NewGraph is what [Store.Add] stores.
type NewGraph struct {
	// ID is chosen at random if it is empty. A graph with a given ID has no
	// owner unless OwnerToken is set, and adding it again changes nothing.
	ID           string
	Name, Credit string
	Notices      []string
	Details      json.RawMessage
	Graph        *graph.Graph
	Sources      []Source
	Expires      time.Time
	// OwnerToken is chosen at random if it and ID are empty.
	OwnerToken string
}

// Add stores a graph, and returns once it would survive a power cut.
func (s *Store) Add(ctx context.Context, n NewGraph) (stored Record, ownerToken string, err error) {
	if n.ID == "" {
		n.ID, n.OwnerToken = strings.ToLower(rand.Text()), cmp.Or(n.OwnerToken, rand.Text())
	} else if record, err := s.Record(ctx, n.ID); !errors.Is(err, ErrNotFound) {
		return record, n.OwnerToken, err
	}
	encoded, err := n.Graph.MarshalBinary()
	if err != nil {
		return Record{}, "", err
	}
	_, components := n.Graph.Components()
	record := Record{
		ID: n.ID, Name: n.Name, Credit: n.Credit, Notices: n.Notices, Details: n.Details,
		Vertices: n.Graph.NumVertices(), Edges: n.Graph.NumEdges(), Components: len(components),
		Created: time.Now(), Expires: n.Expires, OpensAsMap: true,
	}
	if n.OwnerToken != "" {
		record.ownerHash = hashToken(n.OwnerToken)
	}
	blobs := []blob{pack(kindGraph, "", encoded)}
	for i, source := range n.Sources {
		record.sourceNames = append(record.sourceNames, source.Name)
		blobs = append(blobs, pack(kindSource, strconv.Itoa(i), source.Data))
	}

	err = s.writeBlobs(ctx, survivesPowerLoss, blobs, func(tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx, `DELETE FROM graphs WHERE id = $1 AND NOT `+unexpired, n.ID); err != nil {
			return err
		}
		if err := insertRecord(ctx, tx, record, `DO NOTHING`); err != nil {
			return err
		}
		if err := s.putBlobs(ctx, tx, n.ID, blobs...); err != nil {
			return err
		}
		stored, err = scanRecord(tx.QueryRowContext(ctx, selectRecords+`id = $1`, n.ID))
		return err
	})
	if err != nil {
		return Record{}, "", err
	}
	return stored, n.OwnerToken, nil
}

// Graph returns a stored graph, from memory if it was used lately.
func (s *Store) Graph(ctx context.Context, id string) (*graph.Graph, error) {
	return cachedBlob(ctx, s, id, kindGraph, "", func(encoded []byte) (*graph.Graph, int, error) {
		g, err := graph.Unmarshal(encoded)
		if err != nil {
			return nil, 0, err
		}
		// An estimate: its text, arcs, index of ids and attribute rows.
		return g, len(encoded) + 64*g.NumVertices() + 8*g.NumEdges() + 24*CountValues(g), nil
	})
}

// CountValues counts a graph's attribute values, which their memory is proportional to.
func CountValues(g *graph.Graph) (n int) {
	for _, columns := range [][]*graph.Column{g.VertexColumns(), g.EdgeColumns()} {
		for _, c := range columns {
			n += c.Count()
		}
	}
	return n
}

// EncodedGraph returns a stored graph as [graph.Unmarshal] takes it.
func (s *Store) EncodedGraph(ctx context.Context, id string) ([]byte, error) {
	return s.readBlob(ctx, id, kindGraph, "")
}

// Sources returns the files that a graph was read from, in the order given to [Store.Add].
func (s *Store) Sources(ctx context.Context, id string) ([]Source, error) {
	record, err := s.Record(ctx, id)
	if err != nil {
		return nil, err
	}
	var sources []Source
	for i, name := range record.sourceNames {
		data, err := s.readBlob(ctx, id, kindSource, strconv.Itoa(i))
		if err != nil {
			return nil, err
		}
		sources = append(sources, Source{name, data})
	}
	return sources, nil
}

// Rename changes a graph's name.
func (s *Store) Rename(ctx context.Context, id, name string) error {
	return s.changeGraph(ctx, `UPDATE graphs SET name = $2`, id, storable(name))
}

// SetExpiry sets the time after which a graph is gone. Zero is never.
func (s *Store) SetExpiry(ctx context.Context, id string, expires time.Time) error {
	return s.changeGraph(ctx, `UPDATE graphs SET expires_at = $2`, id, nullTime(expires))
}

// NewOwnerToken gives a graph a new owner token, and revokes the old one.
func (s *Store) NewOwnerToken(ctx context.Context, id string) (string, error) {
	token := rand.Text()
	return token, s.changeGraph(ctx, `UPDATE graphs SET owner_hash = $2`, id, hashToken(token))
}

// Delete removes a graph with all that belongs to it, which also stops its jobs.
func (s *Store) Delete(ctx context.Context, id string) error {
	return s.changeGraph(ctx, `DELETE FROM graphs`, id)
}

// changeGraph runs a statement on the graph whose id is the first of args.
func (s *Store) changeGraph(ctx context.Context, statement string, args ...any) error {
	return s.write(ctx, survivesPowerLoss, func(tx *sql.Tx) error {
		return change(ctx, tx, statement+` WHERE id = $1 AND `+unexpired, args...)
	})
}

// Purge removes the graphs that have expired and returns their number. It also
// gives the space of deleted graphs back to the file system.
func (s *Store) Purge(ctx context.Context) (int, error) {
	result, err := s.writer.ExecContext(ctx, `DELETE FROM graphs WHERE expires_at <= now_ms()`)
	if err != nil {
		return 0, translate(err)
	}
	purged, err := result.RowsAffected()
	return int(purged), errors.Join(err, s.shrink(ctx))
}
