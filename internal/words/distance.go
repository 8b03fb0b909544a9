package words

import (
	"math"
	"strconv"

	"github.com/dustin/go-humanize"

	"github.com/gatemap/gatemap/simplify/graph"
)

// Distance writes a scaled distance for a reader: "17 hops", "3.2 km" or "14 min".
// Metres and seconds are rounded, and other units are written in full.
func Distance(m graph.Measure, scaled int64) string {
	value := m.Value(scaled)
	switch {
	case m.Source == "":
		return Count(scaled, "hop", "hops")
	case m.Unit == "m":
		return Metres(value)
	case m.Unit == "s":
		return seconds(value)
	case m.Unit == "":
		return humanize.Commaf(value)
	}
	return humanize.Commaf(value) + " " + m.Unit
}

// Metres writes a length such as "850 m", "3.2 km" or "1,204 km".
func Metres(metres float64) string {
	switch {
	case metres < 9.95:
		return tenths(metres) + " m"
	case metres < 999.5:
		return Number(int64(math.Round(metres))) + " m"
	case metres < 99_950:
		return tenths(metres/1000) + " km"
	}
	return Number(int64(math.Round(metres/1000))) + " km"
}

func seconds(seconds float64) string {
	minutes := int64(math.Round(seconds / 60))
	switch {
	case seconds < 89.5:
		return Number(int64(math.Round(seconds))) + " s"
	case minutes < 60:
		return Number(minutes) + " min"
	case minutes%60 == 0:
		return Number(minutes/60) + " h"
	}
	return Number(minutes/60) + " h " + Number(minutes%60) + " min"
}

func tenths(x float64) string { return strconv.FormatFloat(math.Round(10*x)/10, 'f', -1, 64) }
