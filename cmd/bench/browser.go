package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
)

// longestPause is how long, in milliseconds, the viewer may hold its main thread.
const longestPause = 100

func measureBrowser(b *bench) error {
	b.say("The longest task of the page's main thread during each action, from a trace of headless Chromium drawing in "+
		"software at 1280 × 800. A task is script together with the layout and drawing that it causes. The target is "+
		"%d ms of processor time; time on the clock also holds waits for a core, which the workers and the server "+
		"compete for. It drives `bin/gatemap`, so run `npm run build` first.", longestPause)
	b.table("Graph and action", "Processor", "Clock")
	for _, in := range []input{shared("paper/p2p-Gnutella31.txt"), generated("road", 100_000, 0)} {
		if !b.wants(in.name) {
			continue
		}
		path, err := in.path(b)
		if err != nil {
			return err
		}
		script := exec.CommandContext(b.ctx, "node", "web/e2e/responsiveness.mjs", path)
		script.Stderr = os.Stderr
		lines, err := script.Output()
		if err != nil {
			return fmt.Errorf("%s: %w", in.name, err)
		}
		for line := range bytes.Lines(lines) {
			var pause struct {
				Act             string
				Processor, Wall float64
			}
			if err := json.Unmarshal(line, &pause); err != nil {
				return err
			}
			processor := b.target(fmt.Sprintf("%.0f ms", pause.Processor), pause.Processor <= longestPause)
			b.row(in.name+": "+pause.Act, processor, fmt.Sprintf("%.0f ms", pause.Wall))
		}
	}
	return nil
}
