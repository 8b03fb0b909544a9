package graphio

import (
	"cmp"

	"github.com/gatemap/gatemap/simplify/graphio/internal/formats"
)

// A Format is a kind of graph file, by the name that --from and --format take.
type Format string

// The formats. [ReadFormats] and [WriteFormats] say which way each goes.
const (
	EdgeList      Format = "edgelist"
	CSV           Format = "csv"       // an edge table with any separator
	NodesCSV      Format = "nodes-csv" // a vertex table
	XLSX          Format = "xlsx"
	Matrix        Format = "matrix"
	AdjacencyList Format = "adjlist"
	GraphML       Format = "graphml"
	GEXF          Format = "gexf"
	GML           Format = "gml"
	DOT           Format = "dot"
	Pajek         Format = "pajek"
	MatrixMarket  Format = "mtx"
	METIS         Format = "metis"
	DIMACS        Format = "dimacs"
	SIF           Format = "sif"
	GDF           Format = "gdf"
	TGF           Format = "tgf"
	JSON          Format = "json" // node-link
	Cytoscape     Format = "cyjs"
	NetworkX      Format = "networkx"   // node-link, with "edges" for "links"
	EdgeIndex     Format = "edge-index" // a row of sources above a row of targets
	UCINET        Format = "dl"
	LGL           Format = "lgl"
	GeoJSON       Format = "geojson"
	Shapefile     Format = "shapefile" // zipped
	GTFS          Format = "gtfs"
	Parquet       Format = "parquet"
	CX2           Format = "cx2"
	OSMPBF        Format = "pbf"
	OSMXML        Format = "osm"
)

// ReadFormats lists the formats that [Read] takes.
func ReadFormats() []Format { return formats.Names[Format](false) }

// WriteFormats lists the formats that [Write] takes.
func WriteFormats() []Format { return formats.Names[Format](true) }

// FormatForPath returns the format that a file's extension stands for, which
// need not be one of [WriteFormats].
func FormatForPath(path string) (Format, bool) {
	name := formats.ForPath(path)
	return Format(name), name != ""
}

// Extension returns the usual file extension, with its dot, or "" for an
// unknown format.
func (f Format) Extension() string {
	if extensions := formats.Named(string(f)).Extensions; extensions != nil {
		return extensions[0]
	}
	return ""
}

// MediaType returns the value for a Content-Type header.
func (f Format) MediaType() string {
	if known := formats.Named(string(f)); known.Name != "" {
		return cmp.Or(known.MediaType, "text/plain; charset=utf-8")
	}
	return "application/octet-stream"
}
