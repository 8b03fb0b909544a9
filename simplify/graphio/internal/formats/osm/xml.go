package osm

import (
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/scan"
)

// readXML makes one pass, so it holds 16 bytes for every node until the ways are known.
func readXML(b *builder.Builder, s *scan.XML) {
	e := newExtract(b)
	var t tags
	var refs []int64
	for element := range s.Children() {
		switch {
		case element.Get("action") == "delete" || element.Get("visible") == "false": // as editors mark them
		case element.Name == "node" && element.Get("lat") != "":
			e.addXMLNode(element, "id")
		case element.Name == "way":
			t, refs = t[:0], refs[:0]
			id := e.xmlID(element, "id")
			for child := range s.Children() {
				if child.Name == "tag" {
					t = append(t, [2]string{child.Get("k"), child.Get("v")})
				} else if child.Name == "nd" {
					refs = append(refs, e.xmlID(child, "ref"))
				}
				if child.Name == "nd" && child.Get("lat") != "" { // Overpass's "out geom"
					e.addXMLNode(child, "ref")
				}
				if len(t)+len(refs) > mostParts {
					b.Failf("the way %d has too many nodes and tags", id)
				}
			}
			e.addWay(id, t, refs)
		case element.Name == "remark": // how Overpass reports a query that it gave up on
			if remark := strings.TrimSpace(string(s.Text())); strings.Contains(remark, "error") {
				b.Failf("the extract is incomplete; its server says %s", cell.Quote(remark))
			}
		}
	}
	e.index()
	e.build()
}

// mostParts bounds the nodes and tags of one way. OpenStreetMap allows 2,000 nodes.
const mostParts = 1 << 20

func (e *extract) xmlID(element scan.Element, key string) int64 {
	id, err := strconv.ParseInt(element.Get(key), 10, 64)
	if err != nil {
		e.Failf("the %s of a <%s> must be a whole number, not %s", key, element.Name, cell.Quote(element.Get(key)))
	}
	return id
}

func (e *extract) addXMLNode(element scan.Element, idKey string) {
	id := e.xmlID(element, idKey)
	longitude, errLongitude := strconv.ParseFloat(element.Get("lon"), 64)
	latitude, errLatitude := strconv.ParseFloat(element.Get("lat"), 64)
	if errLongitude != nil || errLatitude != nil {
		e.Failf("the lon and lat of the node %d must be numbers", id)
	}
	e.addNode(id, longitude, latitude)
}
