package graphio

import (
	"flag"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var mutations = flag.Int("mutations", 40, "how many damaged copies TestMutations reads of each format")

// TestMutations is a short, seeded run of what the fuzz targets check: it damages the sample files
// at random, and reads them under random options.
func TestMutations(t *testing.T) {
	groups := maps.Clone(formatCases)
	groups[CSV] = slices.Concat(edgeListCases, edgeTableCases, vertexTableCases, cellCases, marginCases, referenceCases, remarkCases)
	groups[Matrix] = slices.Concat(otherTableCases, doubtfulCases, matrixColumnCases, misleadingCases)
	groups[EdgeIndex] = groups[Matrix]
	pieces := strings.Split(`0|1|-1|2.0|99999999999|"|\"|\N|,|;|#|%|:|{|}|[|]|<|>|=|x|Total|`+"\n|\n\n|\t| |\x00", "|")
	settings := [][2]string{
		{"skip-bad-rows", "yes"}, {"directed", "yes"}, {"two-mode", "yes"}, {"two-mode", "no"}, {"header", "yes"}, {"header", "no"},
		{"split", "|"}, {"comments", "no"}, {"source", "1"}, {"target", "2,3"}, {"separator", ", "}, {"node-id", "2"},
	}
	for format, cases := range groups {
		t.Run(string(format), func(t *testing.T) {
			random := rand.New(rand.NewPCG(13, uint64(len(cases))))
			for range *mutations {
				c := cases[random.IntN(len(cases))]
				text, options := c.text, Options{SkipBadRows: random.IntN(2) == 0}
				for range 1 + random.IntN(3) {
					start := random.IntN(len(text) + 1)
					end := start + random.IntN(min(12, len(text)-start)+1)
					text = text[:start] + []string{"", text[start:end] + text[start:end], pieces[random.IntN(len(pieces))]}[random.IntN(3)] + text[end:]
				}
				for range random.IntN(3) {
					setting := settings[random.IntN(len(settings))]
					options.Set(setting[0], setting[1])
				}
				if random.IntN(2) == 0 {
					options.Format = format
				}
				if c.nodes != "" {
					options.Nodes = &Source{Reader: strings.NewReader(c.nodes)}
				}
				func() {
					defer func() {
						if fault := recover(); fault != nil || t.Failed() {
							t.Fatalf("%v\nreading %q with %+v", fault, text, options)
						}
					}()
					checkRead(t, Source{Reader: strings.NewReader(text)}, options)
				}()
			}
		})
	}
}
