package source

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

var isZip = StartsWith("PK\x03\x04", "PK\x05\x06")

func isTar(head []byte) bool {
	return len(head) > 262 && string(head[257:262]) == "ustar" && head[99] == 0
}

// sideFile matches an archive's documentation and metadata.
var sideFile = regexp.MustCompile(`(?i)^__macosx/|(^|/)(\.[^/]*|(readme|license|licence|citation|meta\.|ent\.|rel\.)[^/]*|thumbs\.db)$|\.(html?|md|pdf|png|jpe?g|bib|docx?)$`)

// An Archive is an open zip or tar file.
type Archive struct {
	// Names lists the members that may hold data.
	Names []string

	kind string
	open []func() (io.ReadCloser, error) // indexed like Names
}

func (a *Archive) add(name string, open func() (io.ReadCloser, error)) {
	if !sideFile.MatchString(name) {
		a.Names, a.open = append(a.Names, name), append(a.open, open)
	}
}

var errEncrypted = errors.New("the archive needs a password; unpack it first")

func (in *Input) openZip(packed *io.SectionReader, v Visitor) {
	zipped, err := zip.NewReader(packed, packed.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written to those paths
		in.FailFile(damaged("zip", err))
		return
	}
	// Package zip rejects a member that exceeds its declared size.
	a, left := &Archive{kind: "zip"}, uint64(in.Limits.UnpackedBytes)
	for _, f := range zipped.File {
		const encrypted = 1
		if f.UncompressedSize64 > left {
			in.FailFile(in.Limits.UnpackedError("the file unpacks to"))
			return
		}
		if left -= f.UncompressedSize64; f.Flags&encrypted != 0 {
			a.add(f.Name, func() (io.ReadCloser, error) { return nil, errEncrypted })
		} else if !f.FileInfo().IsDir() {
			a.add(f.Name, f.Open)
		}
	}
	v.Archive(a)
}

func (in *Input) openTar(packed *io.SectionReader, v Visitor) {
	a, members := &Archive{kind: "tar"}, tar.NewReader(packed)
	for {
		member, err := members.Next()
		if err == io.EOF {
			v.Archive(a)
			return
		} else if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			in.FailFile(damaged("tar", err))
			return
		}
		if start, _ := packed.Seek(0, io.SeekCurrent); member.Typeflag == tar.TypeReg { // a SectionReader always knows its offset
			a.add(strings.TrimPrefix(member.Name, "./"), func() (io.ReadCloser, error) {
				return io.NopCloser(io.NewSectionReader(packed, start, member.Size)), nil
			})
		}
	}
}

// OpenMember unpacks the member a.Names[i], under a name that shows the archive's too.
func (in *Input) OpenMember(a *Archive, i int, v Visitor) {
	outer := in.Name
	in.withMember(a, i, func(content io.Reader) {
		in.Open(strings.TrimPrefix(outer+"/"+cell.Printable(a.Names[i]), "/"), content, v)
	})
	in.Name = outer
}

// OpenPart makes the named member the text, for a format that is itself an archive. It
// reports whether there is such a member.
func (in *Input) OpenPart(a *Archive, name string, parse func()) bool {
	i := slices.IndexFunc(a.Names, func(other string) bool { return strings.EqualFold(other, name) })
	if i >= 0 {
		in.withMember(a, i, func(content io.Reader) { in.readText(bufio.NewReader(in.guard(content)), parse) })
	}
	return i >= 0
}

// ReadMember gives read the bytes of a.Names[i], for a binary part of a format. An
// error that it returns fails the input, under the member's name.
func (in *Input) ReadMember(a *Archive, i int, read func(content io.Reader) error) {
	outer := in.Name
	in.Name = strings.TrimPrefix(outer+"/"+cell.Printable(a.Names[i]), "/")
	in.withMember(a, i, func(content io.Reader) {
		switch err := read(in.guard(content)); {
		case err == io.EOF, err == io.ErrUnexpectedEOF:
			in.FailFile(errors.New("the file seems cut short"))
		case err != nil:
			in.FailFile(err)
		}
	})
	in.Name = outer
}

func (in *Input) withMember(a *Archive, i int, use func(content io.Reader)) {
	switch content, err := a.open[i](); {
	case err == errEncrypted:
		in.FailFile(err)
	case err != nil:
		in.FailFile(damaged(a.kind, err))
	default:
		defer content.Close()
		use(damageReader{content, a.kind})
	}
}

// Scratch returns an input with the same limits and no text, for looking into a member
// without affecting this one.
func (in *Input) Scratch() *Input {
	return &Input{Context: in.Context, Limits: in.Limits, layers: in.layers}
}
