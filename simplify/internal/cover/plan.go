package cover

import (
	"math"

	"github.com/gatemap/gatemap/simplify/internal/cover/demand"
	"github.com/gatemap/gatemap/simplify/internal/cover/hitting"
)

// A tuning holds the least work that any graph gets, however cheap it is to search.
// Tests lower them to put small graphs through the rounds of large ones.
type tuning struct {
	listAll   float64 // members that are always worth listing in full
	quota     float64 // members to list in a round
	work      float64 // for local search in a round
	costly    float64 // arcs scanned by all searches, above which shortcuts are tried
	hubDegree int     // the least degree of a hub
}

var defaultTuning = tuning{listAll: 2e6, quota: 3e5, work: 3e6, costly: 4e7, hubDegree: 128}

// A step is the plan for one round.
type step struct {
	fixed float64 // the share of the gates to fix
	quota float64 // members to list
	work  float64 // for local search
	// mayEnd skips the later steps if this one lists nearly all that is open. Local
	// search then sees what each move costs, so what it saves is real.
	mayEnd bool
}

// plan returns the rounds of one level of effort, for a solver with room for
// that many more members. Each amount is a share of the cost of searching
// from every vertex, so that no part of a round dominates its time.
func (p *problem) plan(level int, e demand.Estimate, room float64, t tuning) []step {
	scale := effortScale(level)
	// Sampling more than 40 demands per vertex barely changes the cover.
	plenty := 40 * float64(p.rule.Least()*p.net.Len())
	work := scale * (t.work + min(e.Work/4, 4*plenty))
	quota := min(float64(level)*min(t.quota+e.Work/16, plenty), room/8)

	var steps []step
	// Listing everything takes one search from each vertex, and sampling about four.
	if affordable := scale * (t.listAll + e.Work/10); e.Members < min(affordable, room/4) {
		// The quota is large because sources share it evenly, and a few have most of the demands.
		steps = []step{{quota: min(64*affordable, room/2), work: 2 * work, mayEnd: true}}
	} else if level == 1 {
		steps = []step{{quota: quota / 4}}
	} else {
		steps = []step{{0.4, quota, work, false}, {0.5, quota, work, false}}
	}
	return append(steps,
		step{0.6, quota, work, false}, step{0.7, quota, work, true}, step{0.8, quota, work, true}, step{0.9, quota, work, true})
}

func effortScale(level int) float64 { return math.Pow(4, float64(level-1)) }

// room returns how many more members the solver may hold within a budget in bytes.
func (p *problem) room(budget int64, held *hitting.List) float64 {
	free := budget - budget/searchShare - p.net.Bytes() - hitting.Bytes(p.net.Len(), held.Len(), held.Members())
	least := p.rule.Least()
	return min(float64(free)*float64(least)/float64(hitting.Bytes(0, 1, least)), float64(hitting.MaxMembers-held.Members()))
}
