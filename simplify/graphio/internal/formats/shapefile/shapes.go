package shapefile

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/gatemap/gatemap/simplify/graphio/internal/lines"
)

const (
	fileCode   = 9994
	headerSize = 100
	// A line's record starts with its type, its box, and its numbers of parts and points.
	lineHeaderSize = 44
)

// isLine knows PolyLine, PolyLineZ and PolyLineM, which all start alike.
func isLine(kind uint32) bool { return kind == 3 || kind == 13 || kind == 23 }

// readHeader returns the type of the shapes, and the bytes that their records take.
func readHeader(r io.Reader) (kind uint32, size int64, err error) {
	var header [headerSize]byte
	if _, err := io.ReadFull(r, header[:]); err != nil {
		return 0, 0, err
	}
	if binary.BigEndian.Uint32(header[:]) != fileCode {
		return 0, 0, errors.New("this is not a shapefile, or its start is damaged")
	}
	return binary.LittleEndian.Uint32(header[32:]), 2*int64(binary.BigEndian.Uint32(header[24:])) - headerSize, nil
}

// readShapes adds a feature for each record, and returns their number.
func readShapes(r *bufio.Reader, set *lines.Set, ok func() bool) (records int, err error) {
	_, left, err := readHeader(r)
	for ; left > 0 && err == nil && ok(); records++ {
		var header [8]byte
		if _, err := io.ReadFull(r, header[:]); err != nil {
			return 0, err
		}
		record := &io.LimitedReader{R: r, N: 2 * int64(binary.BigEndian.Uint32(header[4:]))}
		left -= int64(len(header)) + record.N
		var courses [][]lines.Point
		if courses, err = readRecord(record, set, ok); errors.Is(err, errDamaged) || left < 0 {
			return 0, fmt.Errorf("record %d is damaged", records+1)
		}
		if set.Add(courses, nil); err == nil {
			_, err = r.Discard(int(record.N)) // heights and measures
		}
	}
	if err == nil && ok() {
		_, err = io.Copy(io.Discard, r) // the archive checks its sum at the end
	}
	return records, err
}

var errDamaged = errors.New("damaged")

// readRecord trusts no count: it allocates only for what it has read.
func readRecord(r *io.LimitedReader, set *lines.Set, ok func() bool) (courses [][]lines.Point, err error) {
	var buffer [lineHeaderSize]byte
	next := func(size int) []byte {
		if err == nil && r.N < int64(size) {
			err = errDamaged
		} else if err == nil {
			_, err = io.ReadFull(r, buffer[:size])
		}
		return buffer[:size]
	}
	order := binary.LittleEndian
	if kind := order.Uint32(next(4)); kind == 0 || err != nil { // a null shape
		return nil, err
	} else if !isLine(kind) {
		return nil, errDamaged
	}
	counts := next(lineHeaderSize - 4)[32:]
	parts, points := order.Uint32(counts), order.Uint32(counts[4:])
	var starts []uint32
	for i := uint32(0); i < parts && err == nil; i++ {
		if starts = append(starts, order.Uint32(next(4))); err == nil && (starts[i] > points || i > 0 && starts[i] < starts[i-1] || parts > points+1) {
			err = errDamaged
		}
	}
	for i := uint32(0); i < points && err == nil && ok(); i++ {
		for len(starts) > 0 && starts[0] <= i {
			starts, courses = starts[1:], append(courses, nil)
		}
		xy := next(16)
		p := lines.Point{X: math.Float64frombits(order.Uint64(xy)), Y: math.Float64frombits(order.Uint64(xy[8:]))}
		if err == nil && (courses == nil || !p.Sane()) {
			err = errDamaged
		} else if err == nil {
			courses[len(courses)-1] = set.Append(courses[len(courses)-1], p)
		}
	}
	return courses, err
}
