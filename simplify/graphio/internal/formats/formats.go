// Package formats lists the file formats, and takes a file to the right one.
package formats

import (
	"regexp"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/cx2"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/dimacs"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/dot"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/gdf"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/geojson"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/gexf"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/gml"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/graphml"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/gtfs"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/lgl"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/metis"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/mtx"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/nodelink"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/osm"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/pajek"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/parquet"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/shapefile"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/tables"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/tgf"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/ucinet"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/xlsx"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/graphio/internal/table"
)

// All lists every format. Help text and detection follow this order.
var All = []format.Format{
	nodelink.Format, graphml.Format, gexf.Format, dot.Format, tables.CSV, tables.NodesCSV, nodelink.Cytoscape, tables.EdgeList,
	xlsx.Format, tables.Matrix, tables.AdjacencyList, gml.Format, pajek.Format, mtx.Format, metis.Format, dimacs.Format,
	tables.SIF, gdf.Format, tgf.Format, tables.EdgeIndex, ucinet.Format, lgl.Format, cx2.Format,
	osm.PBF, osm.XML,
	nodelink.NetworkX,
	geojson.Format, shapefile.Format, gtfs.Format, parquet.Format,
}

// first returns the first format that matches, or the zero Format.
func first(matches func(format.Format) bool) format.Format {
	if i := slices.IndexFunc(All, matches); i >= 0 {
		return All[i]
	}
	return format.Format{}
}

// Named returns the format with that name, or the zero Format.
func Named(name string) format.Format {
	return first(func(f format.Format) bool { return f.Name == name })
}

// Names lists the formats that can be read, or only those that can be written too.
func Names[T ~string](written bool) (names []T) {
	for _, f := range All {
		if !written || f.Write != nil {
			names = append(names, T(f.Name))
		}
	}
	return names
}

// ForPath returns the name of the format with the longest extension that ends path, or "".
func ForPath(path string) (name string) {
	path, longest := strings.ToLower(path), 0
	for _, f := range All {
		for _, extension := range f.Extensions {
			if strings.HasSuffix(path, extension) && len(extension) > longest {
				name, longest = f.Name, len(extension)
			}
		}
	}
	return name
}

var packedSuffix = regexp.MustCompile(`(?i)\.(gz|bz2|xz|zst|zip)$`)

// hint is ForPath for a file that may be compressed.
func hint(path string) string { return ForPath(packedSuffix.ReplaceAllString(path, "")) }

// bySignature returns the format that the head declares, or the zero Format.
func bySignature(h source.Head) format.Format {
	if table.IsWritten(h.Text) {
		return format.Format{} // whatever its cells look like
	}
	if f := first(func(f format.Format) bool { return f.Refines && f.Signature(h) }); f.Name != "" {
		return f
	}
	if f := first(func(f format.Format) bool { return f.Signature != nil && f.Signature(h) }); f.Name != "" {
		return f
	}
	return first(func(f format.Format) bool { return f.Damaged != nil && f.Damaged(h) })
}

// detect returns the format of the text, or the zero Format for some kind of table.
func detect(b *builder.Builder, h source.Head) format.Format {
	if table.IsWritten(h.Text) || refuse(b.Input, func(f foreign) bool { return f.text != nil && f.text(h) }) {
		return format.Format{}
	}
	f := bySignature(h)
	if o := b.Options; f.Name == "" && o.Source+o.Target+o.Separator == "" && o.Header != builder.No {
		f = first(func(f format.Format) bool { return f.Resembles != nil && f.Resembles(b, h) })
	}
	return f
}
