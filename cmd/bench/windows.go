package main

import (
	"context"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/testkit/servertest"
	"github.com/gatemap/gatemap/internal/words"
)

const (
	// windowBytes is the most that one picture of the map may take on the socket.
	windowBytes  = 1_000_000
	windowsQuery = "level=auto&layout=auto"
)

func measureWindows(b *bench) error {
	b.say("What the server does for one viewer of the map, with no browser. A graph is uploaded to a new `gatemap serve` and opened on `%s` "+
		"in a pane of 1280 × 800; the two times run from the end of the upload. The viewer then zooms toward three gates of level 0, "+
		"doubling the zoom at each step until every vertex in the window is drawn. No picture may take more than %s bytes.",
		windowsQuery, words.Number(windowBytes))
	b.table("Graph", "Rough picture", "Level 0", "Its size", "Steps", "Median step", "Slowest step", "Largest picture")
	for _, in := range []input{
		shared("labelled/facebook_edges.csv"), shared("graphs/as-22july06.txt"), shared("roads/NY.gr.xz"), shared("roads/NE.gr.xz"),
		generated("road", 5_000_000, 0),
	} {
		if !b.wants(in.name) {
			continue
		}
		if err := tour(b, in); err != nil {
			return fmt.Errorf("%s: %w", in.name, err)
		}
	}
	return nil
}

func tour(b *bench, in input) error {
	ctx, cancel := context.WithTimeout(b.ctx, 30*time.Minute)
	defer cancel()
	viewer, stop, err := openAlone(ctx, b, in)
	if err != nil {
		return err
	}
	defer stop()
	opening, err := look(viewer, windowsQuery)
	if err != nil {
		return err
	}
	var steps []time.Duration
	largest := opening.bytes
	for _, place := range []int{0, len(opening.Marks) / 3, len(opening.Marks) / 2} {
		at := opening.Marks[place].At[picture.Gates]
		for zoom := 2.0; zoom < 8*opening.Zooms[len(opening.Zooms)-1]; zoom *= 2 {
			step, err := look(viewer, fmt.Sprintf("%s&camera=%f,%f,%v", windowsQuery, at[0], at[1], zoom))
			if err != nil {
				return err
			}
			steps, largest = append(steps, step.final), max(largest, step.bytes)
		}
	}
	slices.Sort(steps)
	kilobytes := func(n int) string { return b.target(words.Number(n/1000)+" kB", n <= windowBytes) }
	b.row(in.name, seconds(opening.first), seconds(opening.final), kilobytes(opening.bytes),
		fmt.Sprint(len(steps)), seconds(steps[len(steps)/2]), seconds(steps[len(steps)-1]), kilobytes(largest))
	return nil
}

// openAlone starts a server that holds one graph, and connects a viewer to it.
func openAlone(ctx context.Context, b *bench, in input) (_ *servertest.Viewer, stop func(), err error) {
	binary, err := b.binary()
	if err != nil {
		return nil, nil, err
	}
	g, err := in.load(b)
	if err != nil {
		return nil, nil, err
	}
	dir, err := os.MkdirTemp(b.scratch, "windows")
	if err != nil {
		return nil, nil, err
	}
	process, err := servertest.Start(ctx, binary, nil, "serve", "--data", dir)
	if err != nil {
		return nil, nil, err
	}
	defer func() {
		if err != nil {
			process.Kill()
		}
	}()
	server, err := process.Ready()
	if err != nil {
		return nil, nil, err
	}
	upload, err := server.Upload(ctx, g)
	if err != nil {
		return nil, nil, err
	}
	viewer, err := server.View(ctx, upload.ID)
	return viewer, process.Kill, err
}

// A sighting is a view's final picture, with its size and the times to it and to the first picture.
type sighting struct {
	*picture.Picture
	bytes        int
	first, final time.Duration
}

func look(viewer *servertest.Viewer, query string) (s sighting, err error) {
	start := time.Now()
	if err := viewer.Ask(query); err != nil {
		return s, err
	}
	var payload []byte
	viewer.KeepPayloads = true
	if _, err = viewer.Finish(func(e servertest.Event) {
		if e.Type == "frame" {
			s.final, payload = time.Since(start), e.Payload
			if s.first == 0 {
				s.first = s.final
			}
		}
	}); err != nil {
		return s, err
	}
	s.bytes = len(payload)
	s.Picture, err = servertest.DecodePicture(payload)
	return s, err
}
