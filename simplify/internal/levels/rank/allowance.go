package rank

import "github.com/gatemap/gatemap/simplify/internal/csr"

// The seeds of the samples. Gates are chosen and judged by different ones.
const (
	pilotSeed = iota + 1
	routesSeed
	targetsSeed
	figuresSeed
)

// An allowance sets the number of searches by their work. That is counted in arcs
// scanned by hops, never in seconds, so that results repeat.
type allowance struct {
	work        float64
	least, most int
}

const (
	// A vertex costs about vertexWork arcs, and what follows a search startWork.
	// Lengths make it lengthsWork times slower.
	vertexWork, startWork, lengthsWork = 4, 2000, 4
	// Searches that cost smallWork in all are made anyway, up to manySearches.
	smallWork, manySearches = 3e7, 8192
)

// searches returns how many searches to make, judging their work by a few trials.
func (a allowance) searches(p *Pairs, directed bool, trial func(from source) (work float64)) int {
	trials := 3
	if directed {
		trials = 12 // what a vertex reaches varies far more
	}
	each := float64(startWork)
	for _, from := range p.sources(trials, pilotSeed) {
		each += trial(from) / float64(trials)
	}
	return max(a.least, min(int(a.work/each), a.most), min(int(smallWork/each), manySearches))
}

// workOf returns the work of scanning the vertices' arcs.
func workOf(a *csr.Adjacency, vertices []int32) float64 {
	work := vertexWork * len(vertices)
	for _, v := range vertices {
		work += a.Degree(v)
	}
	if a.Lengths != nil {
		work *= lengthsWork
	}
	return float64(work)
}
