// Package words writes numbers into the library's notices and errors.
package words

import "github.com/dustin/go-humanize"

// Number writes n with thousands separators.
func Number[N ~int | ~int32 | ~int64](n N) string { return humanize.Comma(int64(n)) }

// Count writes "1 vertex" or "5,242 vertices".
func Count[N ~int | ~int32 | ~int64](n N, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return Number(n) + " " + many
}

// Bytes writes a size such as "2.0 GiB".
func Bytes(n int64) string { return humanize.IBytes(uint64(n)) }
