package graphio

import (
	"bytes"
	"encoding/binary"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
)

func parquetOf[T any](rows []T, options ...parquet.WriterOption) string {
	var file bytes.Buffer
	if err := parquet.Write(&file, rows, options...); err != nil {
		panic(err)
	}
	return file.String()
}

// wkb writes a point, or a line if there are more coordinates.
func wkb(xy ...float64) []byte {
	data := []byte{1, 1, 0, 0, 0}
	if len(xy) > 2 {
		data = []byte{1, 2, 0, 0, 0, byte(len(xy) / 2), 0, 0, 0}
	}
	for _, x := range xy {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
	}
	return data
}

func geoMetadata(kind, crs string) parquet.WriterOption {
	return parquet.KeyValueMetadata("geo", `{"primary_column":"geom","columns":{"geom":{"encoding":"WKB","geometry_types":["`+kind+`"]`+crs+`}}}`)
}

type parquetEdge struct {
	Note   *string   `parquet:"note"`
	Source string    `parquet:"source,dict"`
	Target string    `parquet:"target,snappy"`
	Price  int64     `parquet:"price,decimal(2:10)"`
	Tags   []string  `parquet:"tags,list"`
	Seen   time.Time `parquet:"seen,timestamp(millisecond)"`
	Index  int64     `parquet:"__index_level_0__"`
}

type parquetStreet struct {
	U      int64   `parquet:"u"`
	V      int64   `parquet:"v"`
	Length float64 `parquet:"length"`
	Shape  []byte  `parquet:"geom"`
}

var (
	parquetEdges = parquetOf([]parquetEdge{
		{new("a \"b\",\nc"), "#x", "y", -150, []string{"p", "q"}, time.Unix(86400, 0), 0}, {nil, "y", "007", 25, nil, time.Unix(1, 5e8), 1},
	}, parquet.MaxRowsPerRowGroup(1))
	// The first line runs from v to u.
	parquetStreets = parquetOf([]parquetStreet{{7, 8, 5, wkb(3, 4, 0, 0)}, {8, 9, 2, wkb(3, 4, 3, 6)}},
		geoMetadata("LineString", `,"crs":{"type":"ProjectedCRS","coordinate_system":{"axis":[{"unit":"metre"}]}}`))
)

func TestParquet(t *testing.T) {
	type place struct {
		ID    string `parquet:"id"`
		Shape []byte `parquet:"geom"`
	}
	flipped := []byte(parquetEdges)
	flipped[len(flipped)-6] ^= 0x40
	runCases(t, []readCase{
		{name: "types", text: parquetEdges, format: Parquet,
			want: `#x-y{note=a "b", c,price=-1.5,tags=p|q,seen=1970-01-02T00:00:00} y-007{price=0.25,seen=1970-01-01T00:00:01.5}`},
		{name: "lines place their ends", text: parquetStreets,
			want: `7{x=0,y=0} 8{x=3,y=4} 9{x=3,y=6} 7-8{length=5,geometry=LINESTRING (3 4, 0 0)} 8-9{length=2,geometry=LINESTRING (3 4, 3 6)}`},
		{name: "a vertex table of points", text: "a b", nodes: parquetOf([]place{{"a", wkb(24.5, 60)}, {"b", nil}}, geoMetadata("Point", "")), format: EdgeList,
			want: `a{longitude=24.5,latitude=60} a-b`},
		{name: "a gene's name", text: "PAR1 PAR2\n", want: "PAR1-PAR2"},
		{name: "cut", text: parquetEdges[:len(parquetEdges)-20], err: "cut short"},
		{name: "a damaged footer", text: string(flipped), err: "Parquet data"},
		{name: "a damaged page", text: parquetEdges[:6] + "\xff\xff\xff\xff" + parquetEdges[10:], err: "Parquet data"},
		{name: "a huge footer", text: parquetEdges[:len(parquetEdges)-5] + "\x70PAR1", err: "larger than the file"},
		{name: "a huge page", text: parquetEdges[:7] + "\xfe\xff\xff\x7f" + parquetEdges[8:], err: "Parquet data"},
		{name: "too many rows", text: parquetEdges, options: Options{Limits: Limits{Edges: 1, Vertices: 1}}, err: "--max-edges"},
	})
	if facts := mustRead(t, parquetStreets, Options{}).Graph.Facts(); facts.Length != "length" || facts.Units["length"] != "m" {
		t.Errorf("the facts are %+v", facts)
	}
}

func FuzzParquet(f *testing.F) {
	f.Add(parquetEdges)
	f.Add(parquetStreets)
	f.Fuzz(func(t *testing.T, file string) { checkRead(t, Source{Reader: strings.NewReader(file)}, Options{}) })
}
