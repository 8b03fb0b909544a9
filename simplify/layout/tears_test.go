package layout

import (
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
)

func TestAPeninsulaWithoutLandmarksGetsSome(t *testing.T) {
	// A grid with a strip, two vertices wide, hanging from the middle of one side.
	const side, mainland, length = 30, 30 * 30, 40
	g := graphtest.Where(mainland+2*length, func(u, v int32) bool {
		if v < mainland {
			return v == u+side || v == u+1 && v%side != 0
		}
		return u >= mainland && (v == u+2 || v == u+1 && u%2 == 0) || v == mainland && u == mainland-side/2
	})
	c := &newDrawing(g).components[0]
	c.landmarks = 12
	for _, torn := range []bool{false, true} {
		order := c.ranking(c.landmarks, c.random())
		l := must(c.measureFrom(t.Context(), order[:c.landmarks]))
		for local, v := range c.vertices {
			c.at[local] = point{float32(v % side), float32(v / side)}
			if v >= mainland {
				out := point{float32(v % 2), float32(1 + (v-mainland)/2)}
				if torn && v%7 == 0 && out.y > length/2 {
					out = out.turned(direction(1))
				}
				c.at[local] = point{side / 2, side - 1}.plus(out)
			}
		}
		added := c.landmarksForTears(l, order)
		if torn != (added > 0) {
			t.Errorf("torn is %v, and %d landmarks were added", torn, added)
		}
		for _, v := range order[c.landmarks:][:added] {
			if c.vertices[v] < mainland {
				t.Errorf("the new landmark %d is on the mainland", c.vertices[v])
			}
		}
	}
}
