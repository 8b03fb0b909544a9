package ingest

import (
	"bytes"
	"crypto/rand"
	"io"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"

	"github.com/gatemap/gatemap/server/internal/problem"
)

const (
	// A file up to inMemoryBytes never touches the disk.
	inMemoryBytes = 4 << 20
	// fieldBytes and maxParts bound a form, apart from its files.
	fieldBytes = 14 << 20
	maxParts   = 1000
)

// A form holds the files of a multipart request. It replaces
// [http.Request.ParseMultipartForm], whose temporary files outlive a killed process.
type form struct {
	graphs, tables Upload // from the fields "file" and "nodes"
	spooled        []*os.File
}

// read takes in r's body, and adds the fields that are not files to r.Form and r.PostForm.
func (f *form) read(r *http.Request) error {
	r.ParseForm() // keeps every pair that parses
	parts, err := r.MultipartReader()
	if err != nil {
		return err
	}
	room := int64(fieldBytes)
	for range maxParts {
		part, err := parts.NextPart()
		if err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		if part.FileName() != "" {
			if err := f.addFile(part); err != nil {
				return err
			}
			continue
		}
		text, err := io.ReadAll(io.LimitReader(part, room+1))
		if err != nil {
			return err
		}
		if room -= int64(len(text)); room < 0 {
			break
		}
		value := string(text)
		r.Form.Add(part.FormName(), value)
		r.PostForm.Add(part.FormName(), value)
	}
	return multipart.ErrMessageTooLarge
}

func (f *form) addFile(part *multipart.Part) error {
	list := map[string]*Upload{"file": &f.graphs, "nodes": &f.tables}[part.FormName()]
	switch {
	case list == nil:
		return nil
	case len(f.graphs)+len(f.tables) == 2, list == &f.tables && len(f.tables) == 1:
		return problem.New(http.StatusBadRequest, "send one graph at a time, with at most one vertex table")
	}
	start, err := io.ReadAll(io.LimitReader(part, inMemoryBytes+1))
	if err != nil {
		return err
	}
	file := uploadedFile{CleanName(part.FileName()), bytes.NewReader(start), int64(len(start))}
	if len(start) > inMemoryBytes {
		spool, err := createNameless()
		if err != nil {
			return err
		}
		f.spooled, file.data = append(f.spooled, spool), spool
		if file.size, err = io.Copy(spool, io.MultiReader(bytes.NewReader(start), part)); err != nil {
			return err
		}
	}
	*list = append(*list, file)
	return nil
}

// createNameless returns a temporary file that the system frees when it is closed, however the process ends.
func createNameless() (*os.File, error) {
	const windowsDeleteOnClose = 0x04000000
	path, flags := filepath.Join(os.TempDir(), "gatemap-upload-"+rand.Text()), os.O_RDWR|os.O_CREATE|os.O_EXCL
	if runtime.GOOS == "windows" {
		return os.OpenFile(path, flags|windowsDeleteOnClose, 0o600)
	}
	defer os.Remove(path)
	return os.OpenFile(path, flags, 0o600)
}

func (f *form) close() {
	for _, spool := range f.spooled {
		spool.Close()
	}
}

var vertexTableName = regexp.MustCompile(`(?i)node|vert(ex|ices)`)

// chosenFiles returns the form's files with any vertex table last. Two files
// that were dropped together are told apart by name.
func (f *form) chosenFiles() (Upload, error) {
	if len(f.graphs) < 2 {
		return slices.Concat(f.graphs, f.tables), nil
	}
	first, second := f.graphs[0], f.graphs[1]
	switch firstIsTable := vertexTableName.MatchString(first.Name); {
	case firstIsTable == vertexTableName.MatchString(second.Name):
		return nil, problem.New(http.StatusBadRequest, `of two files, one must be a vertex table: put "nodes" in its name, or choose it on its own as the vertex table`)
	case firstIsTable:
		return Upload{second, first}, nil
	}
	return f.graphs, nil
}
