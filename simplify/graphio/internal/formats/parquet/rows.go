package parquet

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// rows reads a file's rows, either one by one or as CSV text.
type rows struct {
	columns []column
	shapes  *geometry
	limits  source.Limits

	groups  []parquet.RowGroup // not yet begun
	reader  parquet.Rows
	left    int64 // rows that the group at hand has yet to give
	batch   [64]parquet.Row
	cells   [][]byte
	pending bytes.Buffer
	err     error
}

func newRows(file *parquet.File, shapes *geometry, limits source.Limits) *rows {
	r := &rows{columns: columnsOf(file.Schema(), shapes), shapes: shapes, limits: limits, groups: file.RowGroups()}
	r.cells = make([][]byte, len(r.columns))
	for i, c := range r.columns {
		r.cells[i] = []byte(c.name)
	}
	r.write(shapes.header())
	return r
}

func (r *rows) close() {
	if r.reader != nil {
		r.reader.Close()
		r.reader = nil
	}
}

// next visits some more rows. It returns io.EOF once there are none.
func (r *rows) next(visit func(parquet.Row) error) (err error) {
	defer explain(&err)
	if r.left <= 0 {
		if r.close(); len(r.groups) == 0 {
			return io.EOF
		}
		r.reader, r.left, r.groups = r.groups[0].Rows(), r.groups[0].NumRows(), r.groups[1:]
		return nil
	}
	n, err := r.reader.ReadRows(r.batch[:min(int64(len(r.batch)), r.left)])
	if r.left -= int64(n); err != nil && err != io.EOF {
		return err
	}
	if n == 0 {
		return errors.New("it has fewer rows than it declares")
	}
	for _, row := range r.batch[:n] {
		if err := visit(row); err != nil {
			return err
		}
	}
	return nil
}

// format fills cells. The items of a list are joined by bars.
func (r *rows) format(row parquet.Row) error {
	for i := range r.cells {
		r.cells[i] = r.cells[i][:0]
	}
	size := 0
	for _, value := range row {
		i := value.Column()
		if value.IsNull() || r.columns[i].hidden {
			continue
		}
		before := len(r.cells[i])
		if before > 0 {
			r.cells[i] = append(r.cells[i], '|')
		}
		r.cells[i] = r.columns[i].append(r.cells[i], value)
		if size += len(r.cells[i]) - before; size > r.limits.LineBytes {
			return r.limits.LineError("a row")
		}
	}
	return nil
}

func (r *rows) Read(p []byte) (int, error) {
	for r.pending.Len() == 0 && r.err == nil {
		r.err = r.next(func(row parquet.Row) error {
			err := r.format(row)
			r.write(r.shapes.point(row))
			return err
		})
	}
	if r.pending.Len() > 0 {
		return r.pending.Read(p)
	}
	return 0, r.err
}

// write adds a line of the cells and some more. Each row takes one line, so the
// line in an error is the row's number plus one.
func (r *rows) write(more string) {
	line := r.pending.AvailableBuffer()
	for i, text := range r.cells {
		if r.columns[i].hidden {
			continue
		}
		if bytes.ContainsAny(text, ",\"\n\r\x00\x1a") || bytes.HasPrefix(text, []byte("{")) {
			text = []byte(`"` + quoter.Replace(string(text)) + `"`)
		}
		line = append(append(line, text...), ',')
	}
	r.pending.Write(append(bytes.TrimSuffix(append(line, more...), []byte(",")), '\n'))
}

var quoter = strings.NewReplacer(`"`, `""`, "\n", " ", "\r", " ", "\x00", " ", "\x1a", " ")
