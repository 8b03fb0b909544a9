// Package binio is the frame of every stored binary format: a name, a version,
// the fields, and a CRC-32 of all that.
package binio

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math"
)

// A Writer appends fields.
type Writer struct{ data []byte }

// NewWriter starts a value of the named format.
func NewWriter(format string, version int) *Writer {
	w := &Writer{}
	w.Text(format)
	w.Int(int64(version))
	return w
}

// Int writes a variable-length integer.
func (w *Writer) Int(i int64) { w.data = binary.AppendVarint(w.data, i) }

// Count writes how many items follow. Each must take at least a byte.
func (w *Writer) Count(n int) { w.Int(int64(n)) }

// Bool writes one byte.
func (w *Writer) Bool(b bool) {
	if b {
		w.Int(1)
	} else {
		w.Int(0)
	}
}

// Float writes eight bytes.
func (w *Writer) Float(x float64) {
	w.data = binary.LittleEndian.AppendUint64(w.data, math.Float64bits(x))
}

// Float32 writes four bytes.
func (w *Writer) Float32(x float32) {
	w.data = binary.LittleEndian.AppendUint32(w.data, math.Float32bits(x))
}

// Text writes a length and the bytes.
func (w *Writer) Text(s string) {
	w.Count(len(s))
	w.data = append(w.data, s...)
}

// Bytes ends the value and returns it.
func (w *Writer) Bytes() []byte {
	return binary.LittleEndian.AppendUint32(w.data, crc32.ChecksumIEEE(w.data))
}

// WriteInts writes a count and the integers.
func WriteInts[T int32 | int64](w *Writer, values []T) {
	w.Count(len(values))
	for _, i := range values {
		w.Int(int64(i))
	}
}

// A Reader takes fields in the order they were written. After a fault it
// returns zeros, and Close reports it.
type Reader struct {
	data    []byte
	format  string
	version int
	damaged bool
}

// NewReader checks data's checksum and format, and that its version is at most newest.
func NewReader(data []byte, format string, newest int) (*Reader, error) {
	end := len(data) - crc32.Size
	if end < 0 || crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return nil, damaged(format)
	}
	r := &Reader{data: data[:end], format: format}
	if r.Text() != format {
		return nil, fmt.Errorf("the stored data is not a %s", format)
	}
	if r.version = int(r.Int()); r.version > newest {
		return nil, fmt.Errorf("the stored %s has format version %d, and this release reads up to %d; upgrade gatemap", format, r.version, newest)
	}
	return r, nil
}

// Version returns the version that the data was written with.
func (r *Reader) Version() int { return r.version }

// Int reads what [Writer.Int] wrote.
func (r *Reader) Int() int64 {
	i, size := binary.Varint(r.data)
	if size <= 0 {
		return r.fail()
	}
	r.data = r.data[size:]
	return i
}

// Count reads what [Writer.Count] wrote. It is never more than the bytes left,
// so it is safe to allocate by.
func (r *Reader) Count() int {
	n := r.Int()
	if n < 0 || n > int64(len(r.data)) {
		n = r.fail()
	}
	return int(n)
}

// Bool reads what [Writer.Bool] wrote.
func (r *Reader) Bool() bool { return r.Int() != 0 }

// Float reads what [Writer.Float] wrote.
func (r *Reader) Float() float64 { return math.Float64frombits(binary.LittleEndian.Uint64(r.take(8))) }

// Float32 reads what [Writer.Float32] wrote.
func (r *Reader) Float32() float32 {
	return math.Float32frombits(binary.LittleEndian.Uint32(r.take(4)))
}

// Text reads what [Writer.Text] wrote.
func (r *Reader) Text() string { return string(r.take(r.Count())) }

// ReadInts reads what [WriteInts] wrote.
func ReadInts[T int32 | int64](r *Reader) []T {
	n := r.Count()
	if n == 0 {
		return nil
	}
	values := make([]T, n)
	for i := range values {
		values[i] = T(r.Int())
	}
	return values
}

// Close reports whether the fields read were exactly those written.
func (r *Reader) Close() error {
	if r.damaged || len(r.data) > 0 {
		return damaged(r.format)
	}
	return nil
}

func (r *Reader) take(n int) []byte {
	if n > len(r.data) {
		r.fail()
		return make([]byte, n)
	}
	taken := r.data[:n]
	r.data = r.data[n:]
	return taken
}

func (r *Reader) fail() int64 {
	r.data, r.damaged = nil, true
	return 0
}

func damaged(format string) error { return fmt.Errorf("the stored %s is damaged", format) }
