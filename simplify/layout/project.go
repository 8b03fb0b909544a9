package layout

import (
	"math"

	"github.com/gatemap/gatemap/simplify/graph"
)

// A planar takes a graph's own coordinates to a plane, y upward, and leaves NaN alone.
type planar func(x, y float64) (float64, float64)

// mostMercatorLatitude makes the Mercator world a square, as web tiles have it.
const mostMercatorLatitude = 85.05112878

// planeFor chooses a projection. A region gets Lambert's azimuthal projection about its
// own middle, which has no seam at the antimeridian or the poles. Places all over the
// world get Hammer's projection about Greenwich. Mercator's is centred likewise.
func planeFor(given *graph.Coordinates, mercator bool) planar {
	if !given.Geographic {
		return func(x, y float64) (float64, float64) { return x, y }
	}
	centreLongitude, centreLatitude, regional := middle(given.X, given.Y)
	if !regional {
		centreLongitude = 0
	}
	return func(longitude, latitude float64) (x, y float64) {
		switch {
		case mercator:
			latitude = max(-mostMercatorLatitude, min(latitude, mostMercatorLatitude))
			return math.Remainder(longitude*radians-centreLongitude, 2*math.Pi), math.Asinh(math.Tan(latitude * radians))
		case regional:
			return azimuthal(longitude*radians-centreLongitude, latitude*radians, centreLatitude)
		}
		x, y = azimuthal(math.Remainder(longitude*radians, 2*math.Pi)/2, latitude*radians, 0)
		return 2 * x, y
	}
}

// middle returns the mean direction of the places, in radians, and whether they
// gather around it: nearly all within 75° and none beyond 140°.
func middle(longitudes, latitudes []float64) (longitude, latitude float64, regional bool) {
	var x, y, z, count float64
	for v := range longitudes {
		if !math.IsNaN(longitudes[v]) {
			sin, cos := math.Sincos(longitudes[v] * radians)
			up, out := math.Sincos(latitudes[v] * radians)
			x, y, z, count = x+out*cos, y+out*sin, z+up, count+1
		}
	}
	longitude, latitude = math.Atan2(y, x), math.Atan2(z, math.Hypot(x, y))
	var far float64
	for v := range longitudes {
		switch cos := cosineApart(longitudes[v]*radians-longitude, latitudes[v]*radians, latitude); {
		case cos < math.Cos(140*radians):
			return longitude, latitude, false
		case cos < math.Cos(75*radians):
			far++
		}
	}
	return longitude, latitude, far <= count/20
}

// cosineApart is the cosine of the angle between a place and a centre at longitude 0.
func cosineApart(longitude, latitude, centreLatitude float64) float64 {
	return math.Sin(centreLatitude)*math.Sin(latitude) + math.Cos(centreLatitude)*math.Cos(latitude)*math.Cos(longitude)
}

// azimuthal is Lambert's equal-area projection about a centre at longitude 0.
func azimuthal(longitude, latitude, centreLatitude float64) (x, y float64) {
	k := math.Sqrt(2 / (1 + cosineApart(longitude, latitude, centreLatitude)))
	x = k * math.Cos(latitude) * math.Sin(longitude)
	y = k * (math.Cos(centreLatitude)*math.Sin(latitude) - math.Sin(centreLatitude)*math.Cos(latitude)*math.Cos(longitude))
	return x, y
}
