package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"time"

	"github.com/gatemap/gatemap/internal/words"
)

const (
	longestPause  = 100       // milliseconds for which the viewer may hold its main thread
	mostStepBytes = 1_000_000 // per picture
)

// inBrowser runs web/e2e/measure.mjs on an input and decodes its lines.
func inBrowser[Line any](b *bench, mode string, in input, more ...string) ([]Line, error) {
	path, err := in.path(b)
	if err != nil {
		return nil, err
	}
	script := exec.CommandContext(b.ctx, "node", append([]string{"web/e2e/measure.mjs", mode, path}, more...)...)
	script.Stderr = os.Stderr
	output, err := script.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.name, err)
	}
	var lines []Line
	for text := range bytes.Lines(output) {
		var line Line
		if err := json.Unmarshal(text, &line); err != nil {
			return nil, err
		}
		lines = append(lines, line)
	}
	return lines, nil
}

func measureBrowser(b *bench) error {
	b.say("Headless Chromium, drawing in software at 1280 × 800, explores a map that the server has already computed. "+
		"The pause is the processor time of the longest task of the page's main thread, with the layout and drawing that it causes; its target is %d ms. "+
		"The transfer is that of the action's largest step, scripts aside; its target is 1 MB. "+
		"Run `npm run build` first.", longestPause)
	b.table("Graph and action", "Longest pause", "Transfer")
	var tours [][]string
	for _, in := range []input{shared("labelled/facebook_edges.csv"), shared("roads/NY.gr.xz"), shared("roads/NE.gr.xz")} {
		if !b.wants(in.name) {
			continue
		}
		lines, err := inBrowser[struct {
			Action       string
			Processor    float64
			Bytes, Steps int
			Peaks        [2]int64
		}](b, "use", in)
		if err != nil {
			return err
		}
		for _, l := range lines {
			if l.Action == "" {
				level := b.target(words.Bytes(l.Peaks[1]), float64(l.Peaks[1]) <= 1.1*float64(l.Peaks[0]))
				tours = append(tours, []string{in.name, words.Number(l.Steps), words.Bytes(l.Peaks[0]), level})
				continue
			}
			b.row(in.name+": "+l.Action, b.target(fmt.Sprintf("%.0f ms", l.Processor), l.Processor <= longestPause),
				b.target(fmt.Sprintf("%.0f kB", float64(l.Bytes)/1000), l.Bytes <= mostStepBytes))
		}
	}
	b.say("Then it pans and zooms through one new window after another. Memory is the page's heap and arrays after a collection. " +
		"It has levelled off if its peak in the second half is within a tenth of that in the first.")
	b.table("Graph", "Windows", "Peak in the first half", "Peak in the second half")
	for _, row := range tours {
		b.row(row...)
	}
	return nil
}

func measureOpening(b *bench) error {
	b.say("The time from choosing a file on the home page to the first, rough picture in headless Chromium, and to the final one. " +
		"The server and the browser share the cores. The first picture should take no longer than the release's. " +
		"Times are the median of five runs, or one run from a million vertices up. Run `npm run build` first.")
	b.table("Graph", "First picture", "Against the release", "Final picture")
	inputs := []input{shared("paper/CA-GrQc.txt"), shared("labelled/facebook_edges.csv")}
	for _, vertices := range []int{100_000, 1_000_000, 5_000_000} {
		in := generated("road", vertices, 0)
		in.name = words.Number(vertices) + " road vertices (generated)"
		inputs = append(inputs, in)
	}
	type times struct{ First, Final float64 }
	duration := func(milliseconds float64) string {
		return seconds(time.Duration(milliseconds * float64(time.Millisecond)))
	}
	for _, in := range inputs {
		if !b.wants(in.name) {
			continue
		}
		runs := 5
		if in.recipe.Vertices >= 1_000_000 {
			runs = 1
		}
		var finals []float64
		first, ratio, err := b.besideRelease(runs, func(binary string) (float64, error) {
			mode, more := "first", []string{binary}
			if binary == "" {
				mode, more = "open", nil
			}
			lines, err := inBrowser[times](b, mode, in, more...)
			if err != nil {
				return 0, err
			}
			if binary == "" {
				finals = append(finals, lines[0].Final)
			}
			return lines[0].First, nil
		})
		if err != nil {
			return err
		}
		b.row(in.name, duration(first), ratio, duration(median(finals)))
	}
	return nil
}
