package osm

import (
	"iter"
	"math"

	"google.golang.org/protobuf/encoding/protowire"
)

// A field is one field of a protocol buffer: a number or some bytes.
type field struct {
	number protowire.Number
	value  uint64
	bytes  []byte
}

// fields yields a message's fields while *err is nil, and sets it if the message is malformed.
func fields(message []byte, err *error) iter.Seq[field] {
	return func(yield func(field) bool) {
		for len(message) > 0 && *err == nil {
			number, kind, n := protowire.ConsumeTag(message)
			f, size := field{number: number}, -1
			switch {
			case n < 0:
			case kind == protowire.VarintType:
				f.value, size = protowire.ConsumeVarint(message[n:])
			case kind == protowire.BytesType:
				f.bytes, size = protowire.ConsumeBytes(message[n:])
			case kind != protowire.StartGroupType:
				size = protowire.ConsumeFieldValue(number, kind, message[n:])
			}
			if size < 0 {
				*err = errDamaged
			} else if message = message[n+size:]; !yield(f) {
				return
			}
		}
	}
}

// A packed is a list of varints, read from the front.
type packed struct {
	bytes []byte
	sum   int64
}

// next returns the next number, and sets *err if there is none.
func (p *packed) next(err *error) uint64 {
	value, n := protowire.ConsumeVarint(p.bytes)
	if n < 0 {
		*err = errDamaged
		return 0
	}
	p.bytes = p.bytes[n:]
	return value
}

// nextSum is next for a list of signed differences.
func (p *packed) nextSum(err *error) int64 {
	p.sum += protowire.DecodeZigZag(p.next(err))
	return p.sum
}

// A primitiveBlock is the content of a data block, with its elements still encoded.
// The field numbers are those of OpenStreetMap's osmformat.proto.
type primitiveBlock struct {
	stringTable        []byte
	nodes, dense, ways [][]byte // the groups that hold each
	// A coordinate is offset + granularity × value, in 10⁻⁹ degrees.
	granularity, latitudeOffset, longitudeOffset float64
}

func parseBlock(content []byte) (p primitiveBlock, err error) {
	p.granularity = 100
	for f := range fields(content, &err) {
		switch f.number {
		case 1:
			p.stringTable = f.bytes
		case 2:
			for first := range fields(f.bytes, &err) { // a group holds one kind of element
				if kinds := []*[][]byte{&p.nodes, &p.dense, &p.ways}; int(first.number) <= len(kinds) {
					*kinds[first.number-1] = append(*kinds[first.number-1], f.bytes)
				}
				break
			}
			if len(p.nodes)+len(p.dense)+len(p.ways) > mostParts {
				err = errDamaged
			}
		case 17:
			p.granularity = float64(int64(f.value))
		case 19:
			p.latitudeOffset = float64(int64(f.value))
		case 20:
			p.longitudeOffset = float64(int64(f.value))
		}
	}
	return p, err
}

func (p *primitiveBlock) addNode(e *extract, id, longitude, latitude int64) {
	e.addNode(id, (p.longitudeOffset+p.granularity*float64(longitude))/1e9, (p.latitudeOffset+p.granularity*float64(latitude))/1e9)
}

func (p *primitiveBlock) readWays(e *extract) (err error) {
	if len(p.ways) == 0 {
		return nil
	}
	var table []string
	for f := range fields(p.stringTable, &err) {
		if table = append(table, string(f.bytes)); len(table) > mostParts {
			return errDamaged
		}
	}
	var t tags
	var refs []int64
	for element := range elements(p.ways, &err) {
		id, lists := parseElement(element, &err)
		keys, values, nodes, latitudes, longitudes := &lists[2], &lists[3], &lists[8], &lists[9], &lists[10]
		for t = t[:0]; len(keys.bytes) > 0 && err == nil; {
			key, value := keys.next(&err), values.next(&err)
			if max(key, value) >= uint64(len(table)) || len(t) > mostParts {
				return errDamaged
			}
			t = append(t, [2]string{table[key], table[value]})
		}
		if t.get("highway") == "" {
			continue
		}
		for refs = refs[:0]; len(nodes.bytes) > 0 && err == nil; {
			if refs = append(refs, nodes.nextSum(&err)); len(refs) > mostParts {
				return errDamaged
			}
		}
		e.addWay(int64(id), t, refs)
		for i := 0; i < len(refs) && len(latitudes.bytes) > 0 && err == nil; i++ { // the feature LocationsOnWays
			if longitude, latitude := longitudes.nextSum(&err), latitudes.nextSum(&err); latitude != math.MaxInt32 { // osmium's mark for unknown
				p.addNode(e, refs[i], longitude, latitude)
			}
		}
	}
	return err
}

func (p *primitiveBlock) readNodes(e *extract) (err error) {
	for element := range elements(p.dense, &err) {
		_, lists := parseElement(element, &err)
		ids, latitudes, longitudes := &lists[1], &lists[8], &lists[9]
		for len(ids.bytes) > 0 && e.OK() {
			id, longitude, latitude := ids.nextSum(&err), longitudes.nextSum(&err), latitudes.nextSum(&err)
			if err != nil {
				return err
			}
			p.addNode(e, id, longitude, latitude)
		}
	}
	for element := range elements(p.nodes, &err) {
		var values [10]int64
		for f := range fields(element, &err) {
			if int(f.number) < len(values) {
				values[f.number] = protowire.DecodeZigZag(f.value)
			}
		}
		p.addNode(e, values[1], values[9], values[8])
	}
	return err
}

// elements yields the encoded elements of some groups.
func elements(groups [][]byte, err *error) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for _, group := range groups {
			for f := range fields(group, err) {
				if !yield(f.bytes) {
					return
				}
			}
		}
	}
}

// parseElement returns the number in an element's first field, and its lists by field number.
func parseElement(element []byte, err *error) (id uint64, lists [11]packed) {
	for f := range fields(element, err) {
		if f.number == 1 {
			id = f.value
		}
		if int(f.number) < len(lists) {
			lists[f.number].bytes = f.bytes
		}
	}
	return id, lists
}
