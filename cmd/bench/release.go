package main

import (
	"os"
	"slices"
)

// release is the binary of an earlier release to compare with, or "".
var release = os.Getenv("GATEMAP_BASELINE")

// besideRelease measures this version and the release in turn, so many times. It returns the
// median figure of this version, and its ratio to the release's as a cell with a target of 1.
// measure gets "" for this version. Without a release the cell is empty.
func (b *bench) besideRelease(runs int, measure func(binary string) (float64, error)) (own float64, ratio string, err error) {
	figures := map[string][]float64{}
	for range runs {
		for _, binary := range slices.Compact([]string{"", release}) {
			figure, err := measure(binary)
			if err != nil {
				return 0, "", err
			}
			figures[binary] = append(figures[binary], figure)
		}
	}
	if own = median(figures[""]); release != "" {
		ratio = b.ratio(own/median(figures[release]), 1)
	}
	return own, ratio, nil
}

func median(figures []float64) float64 { return slices.Sorted(slices.Values(figures))[len(figures)/2] }
