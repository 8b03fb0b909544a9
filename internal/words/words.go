// Package words writes numbers into messages.
package words

import (
	"fmt"
	"math"

	"github.com/dustin/go-humanize"
)

// Number writes n with thousands separators.
func Number[N ~int | ~int32 | ~int64](n N) string { return humanize.Comma(int64(n)) }

// Count writes "1 vertex" or "5,242 vertices".
func Count[N ~int | ~int32 | ~int64](n N, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return Number(n) + " " + many
}

// Estimate writes "0.94 ± 0.01" to a number of decimals, or the value alone if its
// margin is 0. The margin is rounded up, so an estimate never reads as exact.
func Estimate(value, margin float64, decimals int) string {
	if margin == 0 {
		return fmt.Sprintf("%.*f", decimals, value)
	}
	scale := math.Pow10(decimals)
	return fmt.Sprintf("%.*f ± %.*f", decimals, value, decimals, math.Ceil(margin*scale)/scale)
}

// Bytes writes a size such as "2.0 GiB".
func Bytes(n int64) string { return humanize.IBytes(uint64(n)) }
