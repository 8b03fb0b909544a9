package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify"
)

// A levelRow is one level as `gatemap levels --format json` reports it.
type levelRow struct {
	Gates         int     `json:"gates"`
	Epsilon       int     `json:"epsilon"`
	RoutesCarried float64 `json:"routes_carried"`
	MeanStretch   float64 `json:"mean_stretch"`
}

func measureLevels(b *bench) error {
	b.say("The whole `gatemap levels` command, by hops. Each level is given by its gates, with ε in brackets if it is exact. " +
		"Level 0 should carry within 0.02 of what a plain greedy program's 200 gates carry, which is in brackets. " +
		"The CPU time should be at most three times that of `gatemap simplify` on Auto plus a second, and Cost is its share of that. " +
		"On roads and meshes every level of over 1,000 gates should be exact. NE should fit in 2 GiB.")
	b.table("Graph", "Levels", "Carried", "Stretch", "CPU", "Cost", "Peak memory")
	targets, err := b.tsv("map-targets.tsv")
	if err != nil {
		return err
	}
	for _, target := range targets {
		flat := strings.Contains(target["file"], "road")
		if err := b.measureLevelsOf(shared(target["file"]), number(target["carried"]), flat); err != nil {
			return err
		}
	}
	for _, in := range []input{shared("roads/NE.gr.xz"), generated("road", 200_000, 2), generated("mesh", 250_000, 2), generated("grid", 250_000, 2)} {
		if err := b.measureLevelsOf(in, 0, true); err != nil {
			return err
		}
	}
	if err := b.measureLevelsOf(generated("random", 100_000, 2), 0, false); err != nil {
		return err
	}
	if b.rows != "" { // it takes minutes, so it runs only if -rows names it
		if err := b.measureLevelsOf(generated("road", 5_000_000, 2), 0, true); err != nil {
			return err
		}
	}
	return b.measureStacking()
}

func (b *bench) measureLevelsOf(in input, greedy float64, flat bool) error {
	if in.file == "" {
		in.name = fmt.Sprintf("%s, %s", in.name, words.Number(in.recipe.Vertices))
	}
	if !b.wants(in.name) {
		return nil
	}
	levels, took, baseline, err := b.levelsCommand(in)
	if err != nil {
		return fmt.Errorf("%s: %w", in.name, err)
	}
	var sizes []string
	for _, l := range levels {
		size := words.Number(l.Gates)
		if l.Epsilon > 0 {
			size += fmt.Sprintf(" (%d)", l.Epsilon)
		}
		sizes = append(sizes, size)
	}
	ladder, carried, peak := strings.Join(sizes, " · "), fmt.Sprintf("%.3f", levels[0].RoutesCarried), words.Bytes(took.Peak)
	if flat {
		ladder = b.target(ladder, !slices.ContainsFunc(levels, func(l levelRow) bool { return l.Gates > 1000 && l.Epsilon == 0 }))
	}
	if greedy > 0 {
		carried = b.target(fmt.Sprintf("%s (%.3f)", carried, greedy), levels[0].RoutesCarried >= greedy-0.02)
	}
	if in.name == "NE" {
		peak = b.target(peak, took.Peak <= 2<<30)
	}
	b.row(in.name, ladder, carried, fmt.Sprintf("%.3f", levels[0].MeanStretch), seconds(took.CPU),
		b.ratio(float64(took.CPU)/float64(3*baseline.CPU+time.Second), 1), peak)
	return nil
}

// levelsCommand runs `gatemap levels`, and `gatemap simplify` as its baseline.
func (b *bench) levelsCommand(in input) (levels []levelRow, took, baseline cost, err error) {
	path, err := in.path(b)
	if err != nil {
		return nil, took, baseline, err
	}
	output := filepath.Join(b.scratch, "levels.json")
	if baseline, err = b.gatemap("simplify", path, "-o", output); err != nil {
		return nil, took, baseline, err
	}
	if took, err = b.gatemap("levels", path, "--format", "json", "-o", output); err != nil {
		return nil, took, baseline, err
	}
	text, err := os.ReadFile(output)
	if err == nil {
		err = json.Unmarshal(text, &levels)
	}
	return levels, took, baseline, err
}

// measureStacking compares stacked levels with direct runs, where those take under a minute.
func (b *bench) measureStacking() error {
	if !b.wants("stacked") {
		return nil
	}
	b.say("Stacked exact levels of over 1,000 gates should have at most twice the gates of `gatemap simplify` at the same ε. `Verify` accepted each.")
	b.table("Graph", "ε", "Gates", "Direct", "Ratio")
	for _, in := range []input{shared("roads/NY.gr.xz"), generated("road", 100_000, 2), generated("mesh", 60_000, 2)} {
		g, err := in.load(b)
		if err != nil {
			return err
		}
		h, err := simplify.Levels(b.ctx, g, simplify.DefaultOptions())
		if err != nil {
			return err
		}
		for _, l := range h.Levels[:len(h.Levels)-1] {
			if l.IsRanked() || len(l.Gates) <= 1000 {
				continue
			}
			if err := simplify.Verify(b.ctx, g, l.Result, nil); err != nil {
				return fmt.Errorf("%s: %w", in.name, err)
			}
			direct, err := simplify.Simplify(b.ctx, g, simplify.Options{Epsilon: l.Epsilon, Effort: simplify.DefaultEffort})
			if err != nil {
				return err
			}
			b.row(in.name, strconv.Itoa(l.Epsilon), words.Number(len(l.Gates)), words.Number(len(direct.Gates)),
				b.ratio(float64(len(l.Gates))/float64(len(direct.Gates)), 2))
		}
	}
	return nil
}
