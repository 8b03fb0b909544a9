package parquet

import (
	"encoding/hex"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// A column is a leaf of the schema.
type column struct {
	name   string
	hidden bool
	append func(text []byte, v parquet.Value) []byte
}

// columnsOf names a field of a struct as "outer.inner".
func columnsOf(schema *parquet.Schema, shapes *geometry) (columns []column) {
	for i, path := range schema.Columns() {
		leaf, _ := schema.Lookup(path...)
		c := column{name: strings.Join(path, "."), append: appender(leaf.Node.Type().LogicalType())}
		if at := slices.Index(path, "list"); at > 0 && at+1 < len(path) { // the two levels that make a list
			c.name = strings.Join(slices.Concat(path[:at], path[at+2:]), ".")
		}
		c.hidden = strings.HasPrefix(c.name, "__index_level_") && len(schema.Columns()) > 1 // pandas's row numbers
		if shapes != nil && i == shapes.column {
			c.name, c.hidden, c.append = shapeColumn, shapes.points, shapes.appendLine
		}
		columns = append(columns, c)
	}
	return columns
}

// appender returns the function that writes values of a logical type as text.
func appender(logical *format.LogicalType) func([]byte, parquet.Value) []byte {
	if logical == nil {
		return appendPlain
	}
	switch t := logical.Value.(type) {
	case *format.DateType:
		return func(text []byte, v parquet.Value) []byte {
			return time.Unix(0, 0).UTC().AddDate(0, 0, int(v.Int32())).AppendFormat(text, time.DateOnly)
		}
	case *format.TimestampType:
		instant := map[string]func(int64) time.Time{"MILLIS": time.UnixMilli, "MICROS": time.UnixMicro}[t.Unit.String()]
		if instant == nil {
			instant = func(nanoseconds int64) time.Time { return time.Unix(0, nanoseconds) }
		}
		return func(text []byte, v parquet.Value) []byte { return appendTime(text, instant(v.Int64())) }
	case *format.DecimalType:
		return func(text []byte, v parquet.Value) []byte { return appendDecimal(text, v, int(t.Scale)) }
	case *format.UUIDType:
		return func(text []byte, v parquet.Value) []byte {
			id := v.ByteArray()
			return fmt.Appendf(text, "%x-%x-%x-%x-%x", id[:4], id[4:6], id[6:8], id[8:10], id[10:])
		}
	case *format.IntType:
		if !t.IsSigned {
			return appendUnsigned
		}
	}
	return appendPlain
}

func appendPlain(text []byte, v parquet.Value) []byte {
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.AppendBool(text, v.Boolean())
	case parquet.Int32:
		return strconv.AppendInt(text, int64(v.Int32()), 10)
	case parquet.Int64:
		return strconv.AppendInt(text, v.Int64(), 10)
	case parquet.Int96: // Spark's timestamp: nanoseconds, and a Julian day
		const julian1970 = 2440588
		t := v.Int96()
		return appendTime(text, time.Unix((int64(t[2])-julian1970)*24*60*60, int64(t[1])<<32|int64(t[0])))
	case parquet.Float:
		return strconv.AppendFloat(text, float64(v.Float()), 'f', -1, 32)
	case parquet.Double:
		return strconv.AppendFloat(text, v.Double(), 'f', -1, 64)
	}
	if !utf8.Valid(v.ByteArray()) {
		return hex.AppendEncode(text, v.ByteArray())
	}
	return append(text, v.ByteArray()...)
}

func appendUnsigned(text []byte, v parquet.Value) []byte {
	if v.Kind() == parquet.Int32 {
		return strconv.AppendUint(text, uint64(v.Uint32()), 10)
	}
	return strconv.AppendUint(text, v.Uint64(), 10)
}

func appendTime(text []byte, t time.Time) []byte {
	return t.UTC().AppendFormat(text, "2006-01-02T15:04:05.999999999")
}

// appendDecimal writes a whole number, which may be big-endian bytes, over a power of ten.
func appendDecimal(text []byte, v parquet.Value, scale int) []byte {
	const mostDigits, mostBytes = 76, 32 // as in Arrow's widest decimal
	whole := new(big.Int)
	switch v.Kind() {
	case parquet.Int32:
		whole.SetInt64(int64(v.Int32()))
	case parquet.Int64:
		whole.SetInt64(v.Int64())
	default:
		raw := v.ByteArray()
		if len(raw) > mostBytes {
			return hex.AppendEncode(text, raw)
		}
		if whole.SetBytes(raw); len(raw) > 0 && raw[0] >= 0x80 {
			whole.Sub(whole, new(big.Int).Lsh(big.NewInt(1), uint(8*len(raw))))
		}
	}
	scale = max(0, min(scale, mostDigits))
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return append(text, new(big.Rat).SetFrac(whole, power).FloatString(scale)...)
}
