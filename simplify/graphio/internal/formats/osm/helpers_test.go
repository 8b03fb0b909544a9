package osm_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio"
)

// A way has tags such as "highway=primary,name=High Street".
type way struct {
	tags  string
	nodes []int64
}

// A town has the nodes 1 to 99, on a grid: 23 is in row 2 and column 3. Ways may name others.
type town []way

const townNodes = 99

// placeOf returns a node's longitude and latitude in 10⁻⁷ degrees. Rows are about 111 m apart.
func placeOf(id int64) (int64, int64) { return -70_000_000 + id%10*15_000, 450_000_000 + id/10*10_000 }

// metres is a flat approximation, which is good to 1 in 100,000 over a town.
func metres(a, b int64) float64 {
	ax, ay := placeOf(a)
	bx, by := placeOf(b)
	return 0.011119508 * math.Hypot(float64(ax-bx)*math.Cos(float64(ay+by)/2e7*math.Pi/180), float64(ay-by))
}

func (t town) xml() []byte {
	text := []byte("<?xml version=\"1.0\"?>\n<osm version=\"0.6\">\n")
	for id := int64(1); id <= townNodes; id++ {
		x, y := placeOf(id)
		text = fmt.Appendf(text, "<node id=\"%d\" lon=\"%.7f\" lat=\"%.7f\"/>\n", id, float64(x)/1e7, float64(y)/1e7)
	}
	for i, w := range t {
		text = fmt.Appendf(text, `<way id="%d">`, i+1)
		for _, id := range w.nodes {
			text = fmt.Appendf(text, `<nd ref="%d"/>`, id)
		}
		for tag := range strings.SplitSeq(w.tags, ",") {
			key, value, _ := strings.Cut(tag, "=")
			text = fmt.Appendf(text, `<tag k=%q v=%q/>`, key, value)
		}
		text = append(text, "</way>\n"...)
	}
	return append(text, "</osm>\n"...)
}

type message []byte

func (m message) bytes(number protowire.Number, value []byte) message {
	return protowire.AppendBytes(protowire.AppendTag(m, number, protowire.BytesType), value)
}

func (m message) number(number protowire.Number, value int) message {
	return protowire.AppendVarint(protowire.AppendTag(m, number, protowire.VarintType), uint64(value))
}

func (m message) deltas(number protowire.Number, values []int64) message {
	var list []byte
	var last int64
	for _, value := range values {
		list, last = binary.AppendVarint(list, value-last), value
	}
	return m.bytes(number, list)
}

func appendBlock(file []byte, kind string, content []byte, compress bool) []byte {
	blob := message{}.bytes(1, content)
	if compress {
		var packed bytes.Buffer
		w := zlib.NewWriter(&packed)
		w.Write(content)
		w.Close()
		blob = message{}.number(2, len(content)).bytes(3, packed.Bytes())
	}
	header := message{}.bytes(1, []byte(kind)).number(3, len(blob))
	return append(append(binary.BigEndian.AppendUint32(file, uint32(len(header))), header...), blob...)
}

func pbfHeader(feature string) []byte {
	return appendBlock(nil, "OSMHeader", message{}.bytes(4, []byte(feature)), false)
}

func (t town) pbf(compress bool) []byte {
	var ids, xs, ys []int64
	for id := int64(1); id <= townNodes; id++ {
		x, y := placeOf(id)
		ids, xs, ys = append(ids, id), append(xs, x), append(ys, y)
	}
	dense := message{}.deltas(1, ids).deltas(8, ys).deltas(9, xs)
	file := appendBlock(pbfHeader("DenseNodes"), "OSMData", message{}.bytes(2, message{}.bytes(2, dense)), compress)
	table, count := message{}.bytes(1, nil), uint64(1)
	var group message
	for i, w := range t {
		var keys, values []byte
		for tag := range strings.SplitSeq(w.tags, ",") {
			key, value, _ := strings.Cut(tag, "=")
			table = table.bytes(1, []byte(key)).bytes(1, []byte(value))
			keys, values, count = binary.AppendUvarint(keys, count), binary.AppendUvarint(values, count+1), count+2
		}
		group = group.bytes(3, message{}.number(1, i+1).bytes(2, keys).bytes(3, values).deltas(8, w.nodes))
	}
	return appendBlock(file, "OSMData", message{}.bytes(1, table).bytes(2, group), compress)
}

func read(t testing.TB, file []byte, o graphio.Options) (*graphio.Import, error) {
	return graphio.Read(t.Context(), graphio.Source{Name: "town", Reader: bytes.NewReader(file)}, o)
}

func mustRead(t testing.TB, file []byte, o graphio.Options) *graphio.Import {
	t.Helper()
	in, err := read(t, file, o)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// between returns the distance between two ids by an edge attribute, or -1.
func between(t testing.TB, g *graph.Graph, column string, from, to int64) float64 {
	t.Helper()
	g, err := g.WithLengths(column)
	if err != nil {
		t.Fatal(err)
	}
	u, errFrom := g.Vertex(fmt.Sprint(from))
	v, errTo := g.Vertex(fmt.Sprint(to))
	if errFrom != nil || errTo != nil || g.Distances(u)[v] == graph.Unreachable {
		return -1
	}
	return g.Measure().Value(g.Distances(u)[v])
}
