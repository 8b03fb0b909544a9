package source

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// maxLayers allows a compressed file in an archive that is itself compressed,
// and stops a file that unpacks to itself.
const maxLayers = 4

// A compression is known by how its files start.
type compression struct {
	name  string
	magic func(head []byte) bool
	open  func(packed *io.SectionReader) (io.ReadCloser, error)
}

var compressions = []compression{
	{"gzip", StartsWith("\x1f\x8b"), func(packed *io.SectionReader) (io.ReadCloser, error) { return gzip.NewReader(packed) }},
	{"bzip2", regexp.MustCompile(`^BZh[1-9](1AY&SY|\x17rE8P)`).Match, func(packed *io.SectionReader) (io.ReadCloser, error) {
		return io.NopCloser(bzip2.NewReader(packed)), nil
	}},
	{"xz", StartsWith("\xfd7zXZ\x00"), openXZ},
	{"zstd", StartsWith("\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"), func(packed *io.SectionReader) (io.ReadCloser, error) {
		// The zstd command has the same default limit on the window.
		d, err := zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(128<<20))
		if err != nil {
			return nil, err
		}
		return d.IOReadCloser(), nil
	}},
}

// openXZ looks for the footer itself, because package xz takes a file that was cut between
// blocks for a whole one.
func openXZ(packed *io.SectionReader) (io.ReadCloser, error) {
	tail := make([]byte, min(packed.Size(), 4096))
	if _, err := packed.ReadAt(tail, packed.Size()-int64(len(tail))); err != nil && err != io.EOF {
		return nil, err
	}
	if !bytes.HasSuffix(bytes.TrimRight(tail, "\x00"), []byte("YZ")) {
		return nil, io.ErrUnexpectedEOF
	}
	content, err := xz.NewReader(bufio.NewReader(packed))
	return io.NopCloser(content), err
}

// StartsWith returns a test for any of the prefixes.
func StartsWith(marks ...string) func([]byte) bool {
	return func(head []byte) bool {
		for _, mark := range marks {
			if bytes.HasPrefix(head, []byte(mark)) {
				return true
			}
		}
		return false
	}
}

// A Visitor receives what a file holds once it is unpacked.
type Visitor struct {
	Start   func(head []byte) // sees the first bytes of each layer, and may fail the input
	Text    func()            // reads the input
	Archive func(*Archive)
	// Binary returns the reader of a binary format that starts so, or nil. It may be nil itself.
	Binary func(head []byte) func(*io.SectionReader)
}

// Open unpacks and decodes a file.
func (in *Input) Open(name string, file io.Reader, v Visitor) {
	in.Name = name
	if in.layers++; in.layers > maxLayers {
		in.FailFile(fmt.Errorf("the file is packed more than %d times over", maxLayers-1))
		return
	}
	defer func() { in.layers-- }()

	whole := wholeFile(file)
	if whole != nil && whole.Size() > in.Limits.UnpackedBytes {
		in.FailFile(in.Limits.UnpackedError("the file holds"))
		return
	}
	raw := bufio.NewReaderSize(in.guard(file), 32<<10)
	head, _ := raw.Peek(512)
	if v.Start(head); !in.OK() {
		return
	}
	for _, c := range compressions {
		if c.magic(head) {
			in.withWhole(whole, raw, func(packed *io.SectionReader) { in.readCompressed(c, packed, v) })
			return
		}
	}
	switch {
	case v.Binary != nil && v.Binary(head) != nil:
		in.withWhole(whole, raw, v.Binary(head))
	case isZip(head):
		in.withWhole(whole, raw, func(packed *io.SectionReader) { in.openZip(packed, v) })
	case isTar(head):
		in.withWhole(whole, raw, func(packed *io.SectionReader) { in.openTar(packed, v) })
	default:
		in.readText(raw, v.Text)
	}
}

func (in *Input) readText(raw *bufio.Reader, parse func()) {
	text, normalizer, err := decode(raw)
	if err != nil {
		in.FailFile(err)
		return
	}
	in.start(text)
	parse()
	if normalizer.sawLegacy && !in.OK() && !IsLimit(in.Err.Err) {
		in.Err.Err = fmt.Errorf("%w (the file is not UTF-8, and saving it as UTF-8 may help)", in.Err.Err)
	} else if normalizer.sawLegacy {
		in.Noticef("Some text is not UTF-8 and was read as Windows-1252. If names look wrong, save the file as UTF-8.")
	}
}

// readCompressed measures the content before it parses any: unpacking is tens
// of times faster than parsing, so a small file that unpacks hugely is refused
// at once.
func (in *Input) readCompressed(c compression, packed *io.SectionReader, v Visitor) {
	unpack := func(use func(content io.Reader)) {
		content, err := c.open(io.NewSectionReader(packed, 0, packed.Size()))
		if err != nil {
			in.FailFile(damaged(c.name, err))
			return
		}
		defer content.Close()
		use(damageReader{content, c.name})
	}
	unpack(func(content io.Reader) {
		// The second pass reports corrupt data, with its line number.
		if _, err := io.Copy(io.Discard, in.guard(content)); IsLimit(err) {
			in.FailFile(in.Limits.UnpackedError("the file unpacks to"))
		}
	})
	if in.OK() {
		unpack(func(content io.Reader) { in.Open(in.Name, content, v) })
	}
}

// A damageReader rewrites a decompressor's errors as messages for the user.
type damageReader struct {
	content io.Reader
	packing string
}

func (d damageReader) Read(p []byte) (int, error) {
	n, err := d.content.Read(p)
	if err != nil && err != io.EOF {
		err = damaged(d.packing, err)
	}
	return n, err
}

func damaged(packing string, err error) error {
	if IsLimit(err) {
		return err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || err == io.EOF {
		return fmt.Errorf("the file seems cut short: its %s data ends too soon", packing)
	}
	return fmt.Errorf("the %s data is damaged or cut short (%w)", packing, err)
}

// A guardedReader stops at the size limit, and when the context ends. Its error
// is sticky, so that it outlives a bufio.Reader's Peek.
type guardedReader struct {
	ctx    context.Context
	source io.Reader
	limits Limits
	read   int64
	err    error
}

func (in *Input) guard(source io.Reader) io.Reader {
	return &guardedReader{ctx: in.Context, source: source, limits: in.Limits}
}

func (g *guardedReader) Read(p []byte) (n int, _ error) {
	if g.err == nil {
		g.err = g.ctx.Err()
	}
	if g.err != nil {
		return 0, g.err
	}
	n, g.err = g.source.Read(p)
	if g.read += int64(n); g.read > g.limits.UnpackedBytes {
		n, g.err = 0, g.limits.UnpackedError("the file holds")
	}
	return n, g.err
}

// wholeFile returns what is left of a source that allows random access, or nil.
func wholeFile(source io.Reader) *io.SectionReader {
	file, ok := source.(interface {
		io.ReaderAt
		io.Seeker
	})
	if !ok {
		return nil
	}
	if f, ok := source.(*os.File); ok {
		if info, err := f.Stat(); err != nil || !info.Mode().IsRegular() {
			return nil
		}
	}
	start, errStart := file.Seek(0, io.SeekCurrent)
	end, errEnd := file.Seek(0, io.SeekEnd)
	if _, err := file.Seek(start, io.SeekStart); errors.Join(errStart, errEnd, err) != nil {
		return nil
	}
	return io.NewSectionReader(file, start, end-start)
}

// withWhole gives use random access to a file. A stream is first copied to
// memory or, if it is large, to a temporary file.
func (in *Input) withWhole(whole *io.SectionReader, stream io.Reader, use func(*io.SectionReader)) {
	if whole != nil {
		use(whole)
		return
	}
	const inMemory = 32 << 20
	start, err := io.ReadAll(io.LimitReader(stream, inMemory))
	if err != nil {
		in.FailFile(err)
		return
	}
	if len(start) < inMemory {
		use(wholeFile(bytes.NewReader(start)))
		return
	}
	spool, err := os.CreateTemp("", "gatemap-*")
	if err != nil {
		in.FailFile(err)
		return
	}
	if os.Remove(spool.Name()) != nil { // unlinked at once where possible, so that a kill leaves nothing
		defer os.Remove(spool.Name())
	}
	defer spool.Close()
	size, err := io.Copy(spool, io.MultiReader(bytes.NewReader(start), stream))
	if err != nil {
		in.FailFile(err)
		return
	}
	use(io.NewSectionReader(spool, 0, size))
}
