// Package format defines what a file format declares, and has the helpers that
// writers share.
package format

import (
	"bufio"
	"io"
	"regexp"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/scan"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// A Format is everything that gatemap knows about one kind of file. To add one,
// declare it in a package under formats and name it in formats.All.
type Format struct {
	Name       string   // as --from and --format take it
	Extensions []string // the first is the one to write
	MediaType  string   // plain text if empty

	// Detection tries every format's Signature, then every Damaged, then every
	// Resembles. Any of them may be nil.
	Signature func(source.Head) bool
	// Refines puts the Signature first, for a dialect of JSON or another general format.
	Refines bool
	// Damaged matches a file with a broken start, so that the parser can name the fault.
	Damaged func(source.Head) bool
	// Resembles recognises a format that could also be an edge list.
	Resembles func(*builder.Builder, source.Head) bool

	// Read parses the builder's text.
	Read func(*builder.Builder)
	// An XML format has the name of its root element and ReadXML instead of Read.
	Root    string
	ReadXML func(*builder.Builder, *scan.XML)
	// A format that is a zip archive is recognised by the names of its members.
	Members     func(names []string) bool
	ReadArchive func(*builder.Builder, *source.Archive)

	// A binary format is recognised by its first bytes, and read with random access.
	Magic      func(head []byte) bool
	ReadBinary func(*builder.Builder, *io.SectionReader)
	// Finish, if not nil, adds to the graph what is easier to derive once it is built.
	Finish func(*builder.Builder, *graph.Graph) *graph.Graph

	// Write is nil for a format that is only read. Its columns are the graph's
	// own attributes, with one row each.
	Write func(*bufio.Writer, *graph.Graph, []*graph.Column)
}

// Matches returns a signature that applies a regular expression to the text
// after the leading comments.
func Matches(pattern string) func(source.Head) bool {
	compiled := regexp.MustCompile(pattern)
	return func(h source.Head) bool { return compiled.Match(h.Content()) }
}
