package graphio

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// collection writes GeoJSON in metres. Each line is its properties, a bar and its coordinates.
func collection(features ...string) string {
	for i, f := range features {
		properties, coordinates, _ := strings.Cut(f, "|")
		features[i] = fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":"LineString","coordinates":[%s]}}`, properties, coordinates)
	}
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",\n") + `],"crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::32633"}}}`
}

var geoJSONCases = []readCase{
	{name: "lines cross at a shared point", format: GeoJSON,
		text: collection(`"name":"A","length":7|[0,0],[3,4],[6,0],[9,0]`, `"name":"B","lanes":"2"|[6,0,99],[6,2,99]`),
		want: `1{x=0,y=0,label=A} 2{x=6,y=0,label=A & B} 3{x=9,y=0,label=A} 4{x=6,y=2,label=B} ` +
			`1-2{length=10,name=A,length_in_file=7,geometry=LINESTRING (0 0, 3 4, 6 0)} 2-3{length=3,name=A,length_in_file=7} 2-4{length=2,name=B,lanes="2"}`},
	{name: "a line drawn each way is one edge", text: collection(`|[0,0],[3,4],[6,0]`, `|[6,0],[3,4],[0,0]`), notices: notices("1 repeated edge"),
		want: `1{x=0,y=0} 2{x=6,y=0} 1-2{length=10,geometry=LINESTRING (0 0, 3 4, 6 0)}`},
	{name: "a second way keeps its shape", text: collection(`|[0,0],[3,4],[6,0]`, `|[0,0],[6,0]`),
		want: `1{x=0,y=0} 2{x=3,y=4} 3{x=6,y=0} 1-2{length=5} 1-3{length=6} 2-3{length=5}`},
	{name: "a ring", text: collection(`|[0,0],[3,0],[3,4],[0,0]`), want: `1{x=0,y=0} 2{x=3,y=0} 3{x=3,y=4} 1-2{length=3} 1-3{length=5} 2-3{length=4}`},
	{name: "the antimeridian", text: `{"coordinates":[[[179,0],[180,0]],[[-180,0],[-178.85,0]],[[181.15,0],[182,0]]],"type":"MultiLineString"}`, format: GeoJSON,
		want: `1{longitude=179,latitude=0} 2{longitude=-180,latitude=0} 3{longitude=-178.85,latitude=0} 4{longitude=-178,latitude=0} ` +
			`1-2{length=111195.08} 2-3{length=127874.342} 3-4{length=94515.818}`},
	{name: "a feature on each line, in an unknown plane", notices: notices("Skipped 2 features", "not degrees"),
		text: `{"type":"Feature","geometry":null}` + "\n" + `{"type":"Feature","geometry":{"coordinates":[[[0,0],[1,1],[0,0]]],"type":"Polygon"}}` + "\n" +
			`{"type":"Feature","properties":null,"geometry":{"type":"GeometryCollection","geometries":[{"type":"LineString","coordinates":[[0,100],[0,105]]}]}}`,
		want: `1{x=0,y=100} 2{x=0,y=105} 1-2{length=5}`},
	{name: "near misses", text: collection(`|[0,0],[10,0]`, `|[11,0],[20,0]`), notices: notices("--snap"),
		want: `1{x=0,y=0} 2{x=10,y=0} 3{x=11,y=0} 4{x=20,y=0} 1-2{length=10} 3-4{length=9}`},
	{name: "snapping to an end and to a side", text: collection(`|[0,0],[10,0]`, `|[11,0],[20,0]`, `|[5,9],[5,1]`), options: Options{Snap: 1.5}, notices: notices("joined 2 ends"),
		want: `1{x=0,y=0} 2{x=5,y=0} 3{x=10,y=0} 4{x=20,y=0} 5{x=5,y=9} 1-2{length=5} 2-3{length=5} ` +
			`2-5{length=9,geometry=LINESTRING (5 9, 5 1, 5 0)} 3-4{length=10,geometry=LINESTRING (10 0, 11 0, 20 0)}`},
	{name: "a graph with GeoJSON's words", text: `{"nodes":[{"id":"a","type":"Feature","features":[{"geometry":1}]}],"links":[]}`, format: JSON, want: `a{type=Feature,features=[{"geometry":1}]}`},

	{name: "only points", text: `{"type":"Point","coordinates":[1,2]}`, err: "holds no lines"},
	{name: "TopoJSON", text: `{"type":"Topology","arcs":[]}`, err: "TopoJSON"},
	{name: "cut", text: collection(`|[0,0],[3,4]`)[:110], err: "cut short", line: 1},
	{name: "a coordinate that is text", text: collection(`|[0,0],[1,1]`, `|[0,0],["3",4]`), err: `"3" is not a coordinate`, line: 2},
	{name: "half a position", text: collection(`|[0,0],[3]`), err: "two numbers", line: 1},
	{name: "false degrees", text: strings.Replace(collection(`|[0,0],[3,400]`), "32633", "4326", 1), err: "says that its coordinates are degrees"},
	{name: "too many vertices", text: collection(`|[0,0],[1,1]`, `|[1,1],[2,1]`), options: Options{Limits: Limits{Vertices: 2}}, err: "--max-vertices"},
}

func TestGeoJSON(t *testing.T) { runCases(t, geoJSONCases) }

func TestLinesKeepOneWay(t *testing.T) {
	g := mustRead(t, collection(`"oneway":"yes"|[0,0],[1,0]`, `"oneway":-1|[1,0],[2,0]`, `"oneway":"no"|[2,0],[3,0]`), Options{Directed: true}).Graph
	var arcs []string
	for _, ends := range g.Arcs() {
		arcs = append(arcs, g.ID(ends[0])+">"+g.ID(ends[1]))
	}
	if slices.Sort(arcs); strings.Join(arcs, " ") != "1>2 3>2 3>4 4>3" {
		t.Errorf("the arcs are %v", arcs)
	}
}

// A lattice of streets whose every end is moved by up to a metre must come back whole.
func TestSnappingMendsALattice(t *testing.T) {
	const side, step, metre = 6, 0.001, 1 / 111195.0
	random := rand.New(rand.NewPCG(1, 1))
	at := func(x, y int) string {
		return fmt.Sprintf("[%v,%v]", 179.998+float64(x)*step+random.Float64()*metre, float64(y)*step+random.Float64()*metre)
	}
	var streets []string
	for i := range side * (side - 1) {
		streets = append(streets, "["+at(i/side, i%side)+","+at(i/side+1, i%side)+"]", "["+at(i%side, i/side)+","+at(i%side, i/side+1)+"]")
	}
	g := mustRead(t, `{"type":"MultiLineString","coordinates":[`+strings.Join(streets, ",")+`]}`, Options{Snap: 2}).Graph
	if _, sizes := g.Components(); g.NumVertices() != side*side || g.NumEdges() != len(streets) || len(sizes) != 1 {
		t.Errorf("there are %d vertices and %d edges in %d parts", g.NumVertices(), g.NumEdges(), len(sizes))
	}
}

// storedZip packs pairs of a name and a content, without compression.
func storedZip(files ...string) string {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for file := range slices.Chunk(files, 2) {
		member, _ := w.CreateHeader(&zip.FileHeader{Name: file[0]}) // a buffer takes every write
		member.Write([]byte(file[1]))
	}
	w.Close()
	return packed.String()
}

// shp writes a shapefile with a record of one part for each list of coordinates.
func shp(kind uint32, records ...[]float64) string {
	big, little := binary.BigEndian, binary.LittleEndian
	file := make([]byte, 100)
	for i, xy := range records {
		record := append(little.AppendUint32(nil, kind), make([]byte, 32)...)
		record = little.AppendUint32(little.AppendUint32(little.AppendUint32(record, 1), uint32(len(xy)/2)), 0)
		for _, x := range xy {
			record = little.AppendUint64(record, math.Float64bits(x))
		}
		if kind == 13 {
			record = append(record, make([]byte, 16+4*len(xy))...)
		}
		file = append(big.AppendUint32(big.AppendUint32(file, uint32(i+1)), uint32(len(record)/2)), record...)
	}
	big.PutUint32(file, 9994)
	big.PutUint32(file[24:], uint32(len(file)/2))
	little.PutUint32(file[32:], kind)
	return string(file)
}

// dbf writes a table with a text NAME of 6 bytes and a number LANES of 2. Each row starts with its mark.
func dbf(rows ...string) string {
	file := make([]byte, 96)
	file[0], file[4], file[8], file[10] = 3, byte(len(rows)), 97, 9
	copy(file[32:], "NAME\x00\x00\x00\x00\x00\x00\x00C\x00\x00\x00\x00\x06")
	copy(file[64:], "LANES\x00\x00\x00\x00\x00\x00N\x00\x00\x00\x00\x02")
	return string(file) + "\r" + strings.Join(rows, "")
}

const feetPRJ = `PROJCS["p",GEOGCS["g",UNIT["Degree",0.01745]],PROJECTION["Transverse_Mercator"],UNIT["Foot_US",0.3048006096]]`

var (
	twoStreets = shp(13, []float64{0, 0, 3, 4}, []float64{3, 4, 3, 6})
	streetRows = dbf(" \xcc\xe8\xf0    2", " 007   **")
)

func TestShapefile(t *testing.T) {
	layers := storedZip("a/rail.shp", shp(3, []float64{0, 0, 0, 1}), "a/road.shp", twoStreets, "a/town.shp", shp(5))
	runCases(t, []readCase{
		{name: "projected, in a code page", format: Shapefile, text: storedZip("s.SHP", twoStreets, "s.dbf", streetRows, "s.prj", feetPRJ, "s.cpg", "1251"),
			want: `1{x=0,y=0,label=Мир} 2{x=3,y=4,label=Мир & 007} 3{x=3,y=6,label="007"} 1-2{length=5,NAME=Мир,LANES=2} 2-3{length=2,NAME="007"}`},
		{name: "a deleted row", text: storedZip("s.shp", twoStreets, "s.dbf", dbf("*a      1", "        2"), "s.prj", feetPRJ), want: `1{x=3,y=4} 2{x=3,y=6} 1-2{length=2,LANES=2}`},
		{name: "a chosen layer", text: layers, options: Options{Sheet: "rail"}, notices: notices("no .dbf", "no .prj"),
			want: `1{longitude=0,latitude=0} 2{longitude=0,latitude=1} 1-2{length=111195.08}`},
		{name: "several layers", text: layers, err: "several layers of lines"},
		{name: "polygons", text: storedZip("s.shp", shp(5)), err: "holds no lines"},
		{name: "not zipped", text: twoStreets, err: "zip it together"},
		{name: "cut shapes", text: storedZip("s.shp", twoStreets[:len(twoStreets)-9]), err: "s.shp: the file seems cut short"},
		{name: "a cut table", text: storedZip("s.shp", twoStreets, "s.dbf", streetRows[:len(streetRows)-2]), err: "s.dbf: the file seems cut short"},
		{name: "another layer's table", text: storedZip("s.shp", twoStreets, "s.dbf", dbf()), err: "0 rows for 2 shapes"},
		{name: "a false count", text: storedZip("s.shp", twoStreets[:148]+"\xff\xff\xff\x7f"+twoStreets[152:]), err: "record 1 is damaged"},
	})
	facts := mustRead(t, storedZip("s.shp", twoStreets, "s.prj", feetPRJ), Options{}).Graph.Facts()
	if facts.Length != "length" || facts.Units["length"] != "ft" || facts.CoordinateUnit != "ft" {
		t.Errorf("the facts are %+v", facts)
	}
}

func FuzzGeoJSON(f *testing.F) {
	for _, c := range geoJSONCases {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		checkRead(t, Source{Reader: strings.NewReader(text)}, Options{Format: GeoJSON, Snap: float64(len(text) % 3)})
	})
}

func FuzzShapefile(f *testing.F) {
	f.Add(twoStreets, streetRows, feetPRJ)
	f.Fuzz(func(t *testing.T, shapes, table, prj string) {
		checkRead(t, Source{Reader: strings.NewReader(storedZip("s.shp", shapes, "s.dbf", table, "s.prj", prj))}, Options{})
	})
}
