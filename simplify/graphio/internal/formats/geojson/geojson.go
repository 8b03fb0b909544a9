// Package geojson reads the lines of a GeoJSON file (RFC 7946), or of one with a feature on each line.
package geojson

import (
	"encoding/json"
	"errors"
	"regexp"
	"strconv"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/lines"
	"github.com/gatemap/gatemap/simplify/graphio/internal/scan"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

var Format = format.Format{
	Name: "geojson", Extensions: []string{".geojson", ".geojsonl"}, MediaType: "application/geo+json",
	Signature: isGeoJSON, Refines: true, Read: read,
}

var (
	types       = cell.WordSet("FeatureCollection Feature GeometryCollection LineString MultiLineString Polygon MultiPolygon Point MultiPoint Topology")
	graphKeys   = cell.WordSet("nodes links edges elements source target")
	hasGeometry = regexp.MustCompile(`^\[\s*\{(?s:.*?)"(geometry|type"\s*:\s*"Feature)"`)
)

// isGeoJSON looks only at the top object's members, since a graph's own attributes
// may well be called "type" or "features".
func isGeoJSON(h source.Head) bool {
	s := &scan.JSON{Input: source.TextInput(h.Text)}
	if s.SkipComments() != '{' {
		return false
	}
	for key := range s.Members() {
		switch {
		case key == "type":
			name, _ := s.AppendValue(nil)
			return types[string(name)]
		case key == "features" && hasGeometry.Match(s.Ahead(8<<10)):
			return true
		case graphKeys[key]:
			return false
		}
		s.SkipValue()
	}
	return false
}

type reader struct {
	*builder.Builder
	scan  scan.JSON
	lines *lines.Set
	crs   string // the name in the "crs" member of the 2008 specification
}

// An object is a feature or a geometry. Its members may come in any order.
type object struct {
	kind       string
	courses    [][]lines.Point
	properties []lines.Property
}

func read(b *builder.Builder) {
	r := &reader{Builder: b, scan: scan.JSON{Input: b.Input}, lines: lines.NewSet(b)}
	for r.feature(); b.SkipComments() == '{' && b.OK(); {
		r.feature()
	}
	if b.SkipComments() != source.EndOfText {
		b.Unexpected("the end of the file")
	}
	r.lines.Build(r.space())
}

// feature reads a feature, a collection of them, or a bare geometry.
func (r *reader) feature() {
	switch o := r.object(); o.kind {
	case "Topology":
		r.FailFile(errors.New("this is TopoJSON; convert it to GeoJSON"))
	case "FeatureCollection":
	default:
		r.lines.Add(o.courses, o.properties)
	}
}

func (r *reader) object() (o object) {
	if r.scan.SkipComments() == 'n' { // null
		r.scan.SkipValue()
		return o
	}
	var own [][]lines.Point
	for key := range r.scan.Members() {
		switch key {
		case "type":
			name, _ := r.scan.AppendValue(nil)
			o.kind = string(name)
		case "features":
			for range r.scan.Elements() {
				r.feature()
			}
		case "geometry":
			o.courses = append(o.courses, r.object().courses...)
		case "geometries":
			for range r.scan.Elements() {
				o.courses = append(o.courses, r.object().courses...)
			}
		case "coordinates":
			if o.kind == "" || isLine(o.kind) {
				r.coordinates(&own)
			} else {
				r.scan.SkipValue()
			}
		case "properties":
			o.properties = r.properties()
		case "crs":
			text, _ := r.scan.AppendValue(nil)
			var crs struct{ Properties struct{ Name string } }
			if json.Unmarshal(text, &crs) == nil {
				r.crs = crs.Properties.Name
			}
		default:
			r.scan.SkipValue()
		}
	}
	if isLine(o.kind) {
		o.courses = append(o.courses, own...)
	}
	return o
}

func isLine(kind string) bool { return kind == "LineString" || kind == "MultiLineString" }

// coordinates reads nested arrays. It returns a position, or else appends each
// array of positions to courses.
func (r *reader) coordinates(courses *[][]lines.Point) (p lines.Point, isPosition bool) {
	var course []lines.Point
	var numbers []float64
	var buffer [32]byte
	for range r.scan.Elements() {
		if r.scan.SkipComments() == '[' {
			if p, ok := r.coordinates(courses); ok {
				course = r.lines.Append(course, p)
			}
			continue
		}
		text, kind := r.scan.AppendValue(buffer[:0])
		if len(numbers) < 2 { // a height is ignored
			x, err := strconv.ParseFloat(string(text), 64)
			if numbers = append(numbers, x); err != nil || kind != scan.Literal || !(lines.Point{X: x}).Sane() {
				r.Failf("%s is not a coordinate", cell.Quote(text))
			}
		}
	}
	switch {
	case len(numbers) == 1, numbers != nil && course != nil:
		r.Failf("a position needs two numbers")
	case numbers != nil:
		return lines.Point{X: numbers[0], Y: numbers[1]}, true
	case course != nil:
		*courses = append(*courses, course)
	}
	return p, false
}

func (r *reader) properties() (properties []lines.Property) {
	if r.scan.SkipComments() != '{' {
		r.scan.SkipValue()
		return nil
	}
	for key := range r.scan.Members() {
		if value, kind := r.scan.AppendValue(nil); len(value) > 0 {
			properties = append(properties, lines.Property{Name: cell.Shorten(key, source.MaxNameBytes), Value: value, IsText: kind != scan.Literal})
		}
		if len(properties) > source.MaxFields {
			r.Failf("a feature has more than %d properties", source.MaxFields)
		}
	}
	return properties
}

var (
	// EPSG numbers most geographic systems from 4000 to 4999.
	degreesCRS = regexp.MustCompile(`(?i)CRS:?(84|83|27)$|EPSG\D+(?:[\d.]+[:/])?(4\d{3}|6318|6668|7844)$`)
	// Web Mercator, the UTM zones of WGS 84, ETRS89 and NAD83, and some national grids.
	metresCRS = regexp.MustCompile(`(?i)EPSG\D+(?:[\d.]+[:/])?(3857|900913|32[67]\d\d|258[23]\d|269[012]\d|27700|28992|2154|2056|3035|3067|5070)$`)
)

// space believes a named system. Without one, GeoJSON is in degrees if it can be.
func (r *reader) space() lines.Space {
	switch {
	case r.crs == "":
		return r.lines.Guess()
	case metresCRS.MatchString(r.crs):
		return lines.Space{Unit: "m"}
	}
	return lines.Space{Degrees: degreesCRS.MatchString(r.crs)}
}
