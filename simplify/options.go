package simplify

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/gatemap/gatemap/simplify/internal/cover"
)

// A Method is a way of choosing gates.
type Method string

const (
	// Cover is greedy set cover, pruned and improved. It finds the fewest gates.
	Cover Method = "cover"
	// Sample is the paper's sampling method, which stores no pairs and finds more
	// gates. They are a k-skip cover for k = ε−1.
	Sample Method = "sample"
	// Skip finds a k-skip cover for k = ε−1 that is no larger than Sample's.
	Skip Method = "skip"
)

var coverMethods = map[Method]cover.Method{Cover: cover.Greedy, Sample: cover.Sample, Skip: cover.Skip}

const (
	// Auto, as an epsilon, chooses one that gives a readable map at a small cost.
	Auto = 0
	// DefaultEffort is enough for a minimal gate set at interactive speed.
	DefaultEffort = cover.DefaultEffort
	// MaxEffort is the most local search that can be asked for.
	MaxEffort = cover.MaxEffort
	// DefaultMemoryBudget is 2 GiB, as in the command.
	DefaultMemoryBudget = 2 << 30
)

// Options says how to simplify a graph. Start from [DefaultOptions]; the zero
// value is the same but for an Effort of 0.
type Options struct {
	// Epsilon is the number of hops from which distances go through gates: at
	// least 2, or [Auto].
	Epsilon int
	// MaxGates, if not zero, raises epsilon until there are at most this
	// many gates. Epsilon must then be Auto.
	MaxGates int
	// MaxEpsilon, if not zero, is the most that Auto and MaxGates may choose.
	MaxEpsilon int
	// Method is [Cover] if empty.
	Method Method
	// Effort trades time for fewer gates, from 0 to [MaxEffort]. It counts work,
	// not seconds, so results repeat exactly.
	Effort int
	// Stretch is the factor by which distances may be too long, in return for
	// fewer links. Zero means 1, which is exact.
	Stretch float64
	// MemoryBudget bounds, in bytes, the pairs stored while gates are chosen,
	// and then the links. It changes the gates only if the pairs do not fit, and
	// the result then has a notice. Too many links, if over a million, are an
	// error. Zero means [DefaultMemoryBudget].
	MemoryBudget int64
	// Certify asks for the result's [Certificate]. It does not change the gates.
	Certify bool
	// Progress, if not nil, is told a stage in words for the user, and how much
	// of that stage is done, from 0 to 1. It is never called concurrently.
	Progress func(stage string, fraction float64)
}

// DefaultOptions returns the options of the gatemap command.
func DefaultOptions() Options { return Options{Effort: DefaultEffort}.filled() }

// Validate returns an error that says what is wrong with o, if anything is.
func (o Options) Validate() error {
	o = o.filled()
	switch {
	case o.Epsilon != Auto && o.Epsilon < 2:
		return epsilonError(o.Epsilon)
	case o.MaxGates < 0:
		return fmt.Errorf("the most gates allowed must be at least 1, not %d", o.MaxGates)
	case o.MaxGates > 0 && o.Epsilon != Auto:
		return errors.New("give either an epsilon or the most gates allowed, not both")
	case o.MaxEpsilon != 0 && o.MaxEpsilon < 2:
		return fmt.Errorf("the largest epsilon allowed must be at least 2, not %d", o.MaxEpsilon)
	case o.Effort < 0 || o.Effort > MaxEffort:
		return fmt.Errorf("effort must be from 0 to %d, not %d", MaxEffort, o.Effort)
	case o.MemoryBudget < 0:
		return fmt.Errorf("the memory budget must be more than 0 bytes, not %d", o.MemoryBudget)
	}
	return cmp.Or(checkMethod(o.Method), checkStretch(o.Stretch))
}

// filled returns o with defaults in place of zeros.
func (o Options) filled() Options {
	o.Method = cmp.Or(o.Method, Cover)
	o.Stretch = cmp.Or(o.Stretch, 1)
	o.MemoryBudget = cmp.Or(o.MemoryBudget, DefaultMemoryBudget)
	return o
}

func epsilonError(epsilon int) error {
	return fmt.Errorf("epsilon must be at least 2, not %d", epsilon)
}

func checkMethod(m Method) error {
	if _, ok := coverMethods[m]; !ok {
		return fmt.Errorf("there is no method called %q; choose from %s, %s and %s", m, Cover, Sample, Skip)
	}
	return nil
}

func checkStretch(stretch float64) error {
	if !(stretch >= 1) || math.IsInf(stretch, 1) {
		return fmt.Errorf("stretch must be a number of at least 1, not %v", stretch)
	}
	return nil
}
