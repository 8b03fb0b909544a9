package geo

import (
	"math"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graph"
)

// ParseLatLon reads "43.73,7.42", in degrees.
func ParseLatLon(text string) (latitude, longitude float64, ok bool) {
	first, second, _ := strings.Cut(text, ",")
	latitude, firstErr := strconv.ParseFloat(strings.TrimSpace(first), 64)
	longitude, secondErr := strconv.ParseFloat(strings.TrimSpace(second), 64)
	return latitude, longitude, firstErr == nil && secondErr == nil && math.Abs(latitude) <= 90 && math.Abs(longitude) <= 360
}

// Nearest returns the vertex nearest to a place, and the great-circle distances in metres to it
// and to the farthest. The coordinates must be geographic. It takes O(n) time.
func Nearest(given *graph.Coordinates, latitude, longitude float64) (v int32, nearest, farthest float64) {
	const radians = math.Pi / 180
	least, most, cosine := math.Inf(1), 0.0, math.Cos(latitude*radians)
	for u, y := range given.Y {
		north, east := math.Sin((y-latitude)*radians/2), math.Sin((given.X[u]-longitude)*radians/2)
		haversine := north*north + cosine*math.Cos(y*radians)*east*east // NaN if u has no place
		if haversine < least {
			v, least = int32(u), haversine
		}
		if haversine > most {
			most = haversine
		}
	}
	metres := func(haversine float64) float64 {
		return 2 * math.Asin(math.Sqrt(min(haversine, 1))) / radians * metresPerDegree
	}
	return v, metres(least), metres(most)
}
