// Package shapefile reads the lines of a zipped Esri shapefile.
package shapefile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/lines"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

var Format = format.Format{
	Name: "shapefile", Extensions: []string{".shp"},
	Members:     func(names []string) bool { return slices.ContainsFunc(names, isShapes) },
	ReadArchive: read,
}

func isShapes(name string) bool { return strings.EqualFold(path.Ext(name), ".shp") }

// A layer is the files of an archive that share a name.
type layer struct {
	*builder.Builder
	archive *source.Archive
	stem    string
}

func read(b *builder.Builder, archive *source.Archive) {
	l, ok := chooseLayer(b, archive)
	if !ok {
		return
	}
	set, records := lines.NewSet(b), 0
	l.open(".shp", func(r *bufio.Reader) (err error) {
		records, err = readShapes(r, set, b.OK)
		return err
	})
	encoding := l.text(".cpg")
	if !l.open(".dbf", func(r *bufio.Reader) error { return readTable(r, set, records, encoding, b.OK) }) {
		b.Noticef("The shapefile has no .dbf file, so its lines have no attributes.")
	}
	space, known := spaceOf(l.text(".prj"))
	if !known {
		if space = set.Guess(); space.Degrees {
			b.Noticef("The shapefile has no .prj file that says what its coordinates are. They were taken for degrees, because they all could be.")
		}
	}
	set.Build(space)
}

// chooseLayer returns the one layer of lines, or the one that the options name.
func chooseLayer(b *builder.Builder, archive *source.Archive) (layer, bool) {
	var found []layer
	var choices []builder.Choice
	for _, name := range archive.Names {
		l := layer{b, archive, strings.TrimSuffix(name, path.Ext(name))}
		if sheet := b.Options.Sheet; !isShapes(name) || sheet != "" && sheet != l.stem && sheet != name && sheet != path.Base(l.stem) {
			continue
		}
		l.open(".shp", func(r *bufio.Reader) error {
			kind, _, err := readHeader(r)
			if isLine(kind) {
				found, choices = append(found, l), append(choices, builder.Choose("the layer "+cell.Quote(l.stem), "sheet", l.stem))
			}
			return err
		})
	}
	switch {
	case !b.OK():
	case len(found) == 1:
		return found[0], true
	case len(found) > 1:
		b.Ask("the archive holds several layers of lines", choices[:min(len(choices), 20)]...)
	case b.Options.Sheet != "":
		b.FailFile(fmt.Errorf("the archive has no layer of lines called %s", cell.Quote(b.Options.Sheet)))
	default:
		b.FailFile(errors.New("the shapefile holds no lines; points and polygons make no graph"))
	}
	return layer{}, false
}

// open reads the layer's file with an extension, and reports whether there is one.
func (l layer) open(extension string, read func(*bufio.Reader) error) bool {
	i := slices.IndexFunc(l.archive.Names, func(name string) bool { return strings.EqualFold(name, l.stem+extension) })
	if i >= 0 && l.OK() {
		l.ReadMember(l.archive, i, func(content io.Reader) error { return read(bufio.NewReader(content)) })
	}
	return i >= 0
}

// text returns the start of a small file, or "".
func (l layer) text(extension string) (text string) {
	l.open(extension, func(r *bufio.Reader) error {
		content, err := io.ReadAll(io.LimitReader(r, 1<<16))
		text = strings.TrimSpace(strings.TrimPrefix(string(content), "\ufeff"))
		return err
	})
	return text
}

var (
	projected  = regexp.MustCompile(`(?i)\b(PROJCS|PROJCRS|PROJECTEDCRS|LOCAL_CS|ENGCRS)\s*[\[(]`)
	geographic = regexp.MustCompile(`(?i)\b(GEOGCS|GEOGCRS|GEODCRS)\s*[\[(]`)
	vertical   = regexp.MustCompile(`(?is)\bVERT_?(CS|CRS)\s*[\[(].*`)
	unit       = regexp.MustCompile(`(?i)UNIT\s*[\[(]\s*"[^"]*"\s*,\s*([\d.e+-]+)`)
)

// spaceOf reads a coordinate system in well-known text. A projection's unit comes last.
func spaceOf(wkt string) (space lines.Space, known bool) {
	if !projected.MatchString(wkt) {
		return lines.Space{Degrees: true}, geographic.MatchString(wkt)
	}
	if units := unit.FindAllStringSubmatch(vertical.ReplaceAllString(wkt, ""), -1); units != nil {
		metres, _ := strconv.ParseFloat(units[len(units)-1][1], 64)
		space.Unit = lines.UnitOf(metres)
	}
	return space, true
}
