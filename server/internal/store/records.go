package store

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"database/sql"
	"encoding/hex"
	"encoding/json"
	"errors"
	"time"
)

// A Record describes a stored graph.
type Record struct {
	ID, Name, Credit            string
	Notices                     []string
	Vertices, Edges, Components int
	HasSources                  bool
	// OpensAsMap says that the graph's bare address opens on its levels. It is false
	// for a graph stored before there were levels, whose links must not change.
	OpensAsMap bool
	// Bytes is the room that the graph takes with its files, results and saved views.
	Bytes int64
	// Details is whatever else the server keeps about the graph.
	Details json.RawMessage
	Created time.Time
	Expires time.Time // zero for never

	ownerHash   string
	sourceNames []string
}

// OwnedBy reports whether token is the graph's owner token.
func (r Record) OwnedBy(token string) bool {
	return subtle.ConstantTimeCompare([]byte(r.ownerHash), []byte(hashToken(token))) == 1
}

// A token is random, so a fast hash is as safe as a slow one.
func hashToken(token string) string {
	sum := sha256.Sum256([]byte(token))
	return hex.EncodeToString(sum[:])
}

// unexpired is the condition that hides a graph between its expiry and the next purge.
const unexpired = `(expires_at IS NULL OR expires_at > now_ms())`

// Record returns a graph's record. Call it before reading what belongs to the
// graph, which stays readable from its expiry until the next purge. The
// record's slices are shared and must not be changed.
func (s *Store) Record(ctx context.Context, id string) (Record, error) {
	return s.lookups.do(ctx, id, func(ctx context.Context) (Record, error) {
		return scanRecord(s.reader.QueryRowContext(ctx, selectRecords+`id = $1 AND `+unexpired, id))
	})
}

// Owned returns the newest 200 of the graphs that have the given owner token, newest first.
func (s *Store) Owned(ctx context.Context, ownerToken string) ([]Record, error) {
	return s.records(ctx, `owner_hash = $1 AND `+unexpired+` ORDER BY created_at DESC, id LIMIT 200`, hashToken(ownerToken))
}

// Records returns every graph, oldest first.
func (s *Store) Records(ctx context.Context) ([]Record, error) {
	return s.records(ctx, unexpired+` ORDER BY created_at, id`)
}

func (s *Store) records(ctx context.Context, condition string, args ...any) (records []Record, err error) {
	err = eachRow(ctx, s.reader, selectRecords+condition, args, func(rows *sql.Rows) error {
		record, err := scanRecord(rows)
		records = append(records, record)
		return err
	})
	return records, err
}

const selectRecords = `
	SELECT id, name, credit, notices, details, source_names, vertices, edges, components, owner_hash, created_at, expires_at,
		opens_as_map, bytes
	FROM graphs WHERE `

func scanRecord(row interface{ Scan(...any) error }) (Record, error) {
	var r Record
	var notices, details, sourceNames []byte
	var created int64
	var expires sql.NullInt64
	err := row.Scan(&r.ID, &r.Name, &r.Credit, &notices, &details, &sourceNames,
		&r.Vertices, &r.Edges, &r.Components, &r.ownerHash, &created, &expires, &r.OpensAsMap, &r.Bytes)
	if err != nil {
		return Record{}, translate(err)
	}
	if err := errors.Join(json.Unmarshal(notices, &r.Notices), json.Unmarshal(sourceNames, &r.sourceNames)); err != nil {
		return Record{}, err
	}
	r.HasSources = len(r.sourceNames) > 0
	r.Created = time.UnixMilli(created).UTC()
	if expires.Valid {
		r.Expires = time.UnixMilli(expires.Int64).UTC()
	}
	if len(details) > 0 {
		r.Details = details
	}
	return r, nil
}

func insertRecord(ctx context.Context, tx *sql.Tx, r Record, onConflict string) error {
	_, err := tx.ExecContext(ctx, `
		INSERT INTO graphs (id, name, credit, notices, details, source_names,
			vertices, edges, components, owner_hash, created_at, expires_at, opens_as_map, bytes)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, 0)
		ON CONFLICT (id) `+onConflict,
		r.ID, storable(r.Name), storable(r.Credit), jsonList(r.Notices), storable(string(r.Details)), jsonList(r.sourceNames),
		r.Vertices, r.Edges, r.Components, r.ownerHash, r.Created.UnixMilli(), nullTime(r.Expires), r.OpensAsMap)
	return err
}

func jsonList(texts []string) string {
	encoded, _ := json.Marshal(append([]string{}, texts...)) // strings always encode
	return string(encoded)
}

func nullTime(t time.Time) sql.NullInt64 {
	return sql.NullInt64{Int64: t.UnixMilli(), Valid: !t.IsZero()}
}
