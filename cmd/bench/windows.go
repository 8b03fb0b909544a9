package main

import (
	"context"
	"errors"
	"fmt"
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
	b.say("What one viewer of the map costs the server, with no browser. A graph is opened on `%s` in a pane of 1280 × 800. "+
		"The viewer then zooms toward three gates of level 0, doubling the zoom at each step until it is well past the last level. "+
		"No picture may take more than %s bytes. The processor time covers choosing, drawing and compressing a window, which a second "+
		"viewer of the same window does not repeat. The memory is the server's after the tour; jobs run in processes of their own.",
		windowsQuery, words.Number(windowBytes))
	b.table("Graph", "Opening picture", "Steps", "Largest picture", "Processor per step", "Resident memory")
	for _, in := range []input{
		shared("labelled/facebook_edges.csv"), shared("graphs/as-22july06.txt"), shared("roads/NY.gr.xz"), shared("roads/NE.gr.xz"),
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
	server, err := b.serve(ctx)
	if err != nil {
		return err
	}
	g, err := in.load(b)
	if err != nil {
		return err
	}
	upload, err := server.Upload(ctx, g)
	if err != nil {
		return err
	}
	viewer, err := server.View(ctx, upload.ID)
	if err != nil {
		return err
	}
	viewer.KeepPayloads = true
	opening, err := finalPicture(viewer, windowsQuery)
	if err != nil {
		return err
	}

	before, beforeErr := server.Metric(ctx, "process_cpu_seconds_total")
	steps, largest, zoomErr := zoomAround(viewer, opening)
	after, afterErr := server.Metric(ctx, "process_cpu_seconds_total")
	resident, residentErr := server.Metric(ctx, "process_resident_memory_bytes")
	if err := errors.Join(beforeErr, zoomErr, afterErr, residentErr); err != nil {
		return err
	}
	kilobytes := func(n int) string { return b.target(words.Number(n/1000)+" kB", n <= windowBytes) }
	perStep := time.Duration((after - before) / float64(steps) * float64(time.Second))
	b.row(in.name, kilobytes(len(opening)), fmt.Sprint(steps), kilobytes(largest), seconds(perStep), words.Bytes(int64(resident)))
	return nil
}

// zoomAround returns the number of steps taken, and the size of the largest picture.
func zoomAround(viewer *servertest.Viewer, opening []byte) (steps, largest int, err error) {
	p, err := servertest.DecodePicture(opening)
	if err != nil {
		return 0, 0, err
	}
	for _, place := range []int{0, len(p.Marks) / 3, len(p.Marks) / 2} {
		at := p.Marks[place].At[picture.Gates]
		for zoom := 2.0; zoom < 8*p.Zooms[len(p.Zooms)-1]; zoom *= 2 {
			step, err := finalPicture(viewer, fmt.Sprintf("%s&camera=%f,%f,%v", windowsQuery, at[0], at[1], zoom))
			if err != nil {
				return 0, 0, err
			}
			steps, largest = steps+1, max(largest, len(step))
		}
	}
	return steps, largest, nil
}

func finalPicture(viewer *servertest.Viewer, query string) (payload []byte, err error) {
	if err := viewer.Ask(query); err != nil {
		return nil, err
	}
	_, err = viewer.Finish(func(e servertest.Event) {
		if e.Final {
			payload = e.Payload
		}
	})
	return payload, err
}
