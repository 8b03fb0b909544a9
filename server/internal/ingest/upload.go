package ingest

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"mime/multipart"
	"net/http"
	"strings"
	"unicode"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/server/internal/guard"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/store"
)

// An uploadedFile can be read any number of times.
type uploadedFile struct {
	Name string
	data io.ReaderAt
	size int64
}

func (f uploadedFile) reader() io.Reader { return io.NewSectionReader(f.data, 0, f.size) }

// An Upload is a graph's file, and then its vertex table if there is one.
type Upload []uploadedFile

func (u Upload) size() (total int64) {
	for _, f := range u {
		total += f.size
	}
	return total
}

func (in *Intake) parsers(u Upload) *guard.Turns {
	if u.size() > inMemoryBytes {
		return in.LargeParsers
	}
	return in.SmallParsers
}

// keptBytes is the largest upload that is kept so that it can be read another way.
const keptBytes = 64 << 20

// Sources copies the files into memory. It returns nil if they are too large to keep.
func (u Upload) Sources() ([]store.Source, error) {
	if u.size() > keptBytes {
		return nil, nil
	}
	var sources []store.Source
	for _, f := range u {
		data := make([]byte, f.size)
		if _, err := io.ReadFull(f.reader(), data); err != nil {
			return nil, err
		}
		sources = append(sources, store.Source{Name: f.Name, Data: data})
	}
	return sources, nil
}

// UploadOf is the inverse of [Upload.Sources].
func UploadOf(sources []store.Source) (u Upload) {
	for _, source := range sources {
		u = append(u, uploadedFile{source.Name, bytes.NewReader(source.Data), int64(len(source.Data))})
	}
	return u
}

// Receive takes in a multipart form and passes its files to use. Its other
// fields join the request's form values.
func (in *Intake) Receive(c echo.Context, use func(Upload) error) error {
	if err := in.Access.CheckUploader(c); err != nil {
		return err
	}
	r := c.Request()
	return in.Transfers.Do(r.Context(), func() error {
		var f form
		defer f.close()
		if err := in.readForm(c, &f); err != nil {
			return err
		}
		u, err := f.chosenFiles()
		if err != nil {
			return err
		}
		if text := r.PostForm.Get("text"); len(f.graphs) == 0 {
			if strings.TrimSpace(text) == "" {
				return problem.New(http.StatusBadRequest, `no graph was given: choose a file (the form field "file") or paste its text`)
			}
			u = append(Upload{{"Pasted text", strings.NewReader(text), int64(len(text))}}, u...)
		}
		if u.size() > in.Limits.UploadBytes {
			return in.uploadTooLarge()
		}
		return use(u)
	})
}

func (in *Intake) uploadTooLarge() error {
	return problem.New(http.StatusRequestEntityTooLarge, "the upload is larger than %s, the limit set by --max-upload", words.Bytes(in.Limits.UploadBytes))
}

func (in *Intake) readForm(c echo.Context, f *form) error {
	const framing = 16 << 10 // for the boundaries and the small fields
	r, most := c.Request(), in.Limits.UploadBytes+framing
	if r.ContentLength > most {
		return in.uploadTooLarge()
	}
	r.Body = http.MaxBytesReader(c.Response(), r.Body, most)
	switch err := f.read(r); {
	case err == nil:
		return nil
	case problem.Is[*http.MaxBytesError](err):
		return in.uploadTooLarge()
	case errors.Is(err, multipart.ErrMessageTooLarge):
		return problem.New(http.StatusRequestEntityTooLarge, "that is too much text for a form field; send it as a file")
	case errors.Is(err, http.ErrNotMultipart):
		return problem.New(http.StatusBadRequest, `send the graph as multipart/form-data in the field "file", as curl -F file=@graph.txt does`)
	case store.IsDiskFull(err):
		return store.ErrDiskFull
	case problem.Is[*fs.PathError](err), problem.Is[*problem.Refusal](err):
		return err
	default:
		return problem.New(http.StatusBadRequest, "the upload is cut short or damaged: %v", err)
	}
}

const longestName = 200

// CleanName shortens a user's text to one line without control characters.
func CleanName(name string) string {
	name = strings.Join(strings.FieldsFunc(strings.ToValidUTF8(name, "\uFFFD"), func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r)
	}), " ")
	if runes := []rune(name); len(runes) > longestName {
		return string(runes[:longestName-1]) + "…"
	}
	return name
}
