package source

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"errors"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

var isZip = StartsWith("PK\x03\x04", "PK\x05\x06")

func isTar(head []byte) bool {
	return len(head) > 262 && string(head[257:262]) == "ustar" && head[99] == 0
}

var (
	// sideFile matches an archive's documentation and metadata.
	sideFile = regexp.MustCompile(`(?i)^__macosx/|(^|/)(\.[^/]*|(readme|license|licence|citation|meta\.|ent\.|rel\.)[^/]*|thumbs\.db)$|\.(html?|md|pdf|png|jpe?g|bib|docx?)$`)
	// edgesName and nodesName match the names of files and sheets.
	edgesName = regexp.MustCompile(`(?i)edge|links|relation`)
	nodesName = regexp.MustCompile(`(?i)node|vertex|vertices`)
)

// ChooseParts sorts files or sheets by name into those that may hold the graph,
// and the one that holds its vertex table, or -1.
func ChooseParts(names []string) (graphs []int, nodes int) {
	var edgeParts, nodeParts, others []int
	for i, name := range names {
		switch name = path.Base(name); {
		case edgesName.MatchString(name):
			edgeParts = append(edgeParts, i)
		case nodesName.MatchString(name):
			nodeParts = append(nodeParts, i)
		default:
			others = append(others, i)
		}
	}
	if graphs = edgeParts; graphs == nil {
		graphs = others
	}
	if graphs == nil {
		return nodeParts, -1
	}
	if len(nodeParts) != 1 {
		return graphs, -1
	}
	return graphs, nodeParts[0]
}

// An Archive is an open zip file.
type Archive struct {
	// Names lists the members that may hold data.
	Names []string

	in      *Input
	members []*zip.File // all of them
	data    []*zip.File // indexed like Names
}

func (in *Input) openZip(packed *io.SectionReader, v Visitor) {
	zipped, err := zip.NewReader(packed, packed.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written to those paths
		in.FailFile(damaged("zip", err))
		return
	}
	// Package zip rejects a member that exceeds its declared size.
	a, left := &Archive{in: in, members: zipped.File}, uint64(in.Limits.UnpackedBytes)
	for _, f := range zipped.File {
		if f.UncompressedSize64 > left {
			in.FailFile(in.Limits.UnpackedError("the file unpacks to"))
			return
		}
		left -= f.UncompressedSize64
		if !f.FileInfo().IsDir() && !sideFile.MatchString(f.Name) {
			a.data, a.Names = append(a.data, f), append(a.Names, f.Name)
		}
	}
	v.Archive(a)
}

// Open unpacks the member Names[i].
func (a *Archive) Open(i int, v Visitor) {
	a.in.openMember(a.data[i], func(content io.Reader) { a.in.readInside(a.Names[i], content, v) })
}

// OpenPart makes the named member the input's text, for a format that is itself
// an archive. It reports whether there is such a member.
func (a *Archive) OpenPart(name string, parse func()) bool {
	i := slices.IndexFunc(a.members, func(f *zip.File) bool { return strings.EqualFold(f.Name, name) })
	if i >= 0 {
		a.in.openMember(a.members[i], func(content io.Reader) { a.in.readText(bufio.NewReader(a.in.guard(content)), parse) })
	}
	return i >= 0
}

// NoticeMember says which one of several members was read.
func (in *Input) NoticeMember(name string) {
	in.Noticef("Read %s, and none of the other files in the archive.", cell.Quote(name))
}

func (in *Input) openMember(f *zip.File, use func(content io.Reader)) {
	const encrypted = 1
	if f.Flags&encrypted != 0 {
		in.FailFile(errors.New("the archive needs a password; unpack it first"))
		return
	}
	content, err := f.Open()
	if err != nil {
		in.FailFile(damaged("zip", err))
		return
	}
	defer content.Close()
	use(damageReader{content, "zip"})
}

// readInside reads a file in an archive, under a name that shows both.
func (in *Input) readInside(name string, content io.Reader, v Visitor) {
	outer := in.Name
	in.Open(strings.TrimPrefix(outer+"/"+cell.Printable(name), "/"), content, v)
	in.Name = outer
}

// readTar reads the first data file, which in KONECT's archives is the only one.
func (in *Input) readTar(raw io.Reader, v Visitor) {
	archive, chosen := tar.NewReader(raw), ""
	for in.OK() {
		member, err := archive.Next()
		switch {
		case err == io.EOF && chosen == "":
			in.FailFile(errors.New("the archive holds no data file"))
		case err == io.EOF:
			return
		case err != nil:
			in.FailFile(damaged("tar", err))
		case member.Typeflag != tar.TypeReg || sideFile.MatchString(member.Name):
		case chosen != "":
			in.NoticeMember(chosen)
		default:
			chosen = member.Name
			in.readInside(chosen, damageReader{archive, "tar"}, v)
		}
	}
}
