package main

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strconv"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/internal/testkit/servertest"
	"github.com/gatemap/gatemap/internal/words"
)

const (
	viewersAtOnce   = 500
	viewersVertices = 10_000
	viewersQuery    = "epsilon=6"
	viewersStalled  = 20
	// viewersRounds is how often the whole crowd leaves and comes back, to show whether memory levels off.
	viewersRounds = 10
)

// A viewersRun is a real server with one graph whose view is stored.
type viewersRun struct {
	*bench
	server  servertest.Client
	graphID string
	picture uint32        // the checksum that every viewer must arrive at
	alone   time.Duration // a single viewer's 95th percentile
}

func measureViewers(b *bench) error {
	binary, err := b.binary()
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp(b.scratch, "viewers")
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(b.ctx, 3*time.Minute)
	defer cancel()
	process, err := servertest.Start(ctx, binary, nil, "serve", "--data", dir)
	if err != nil {
		return err
	}
	defer process.Kill()
	run := &viewersRun{bench: b}
	if run.server, err = process.Ready(); err != nil {
		return err
	}
	upload, err := run.server.Upload(ctx, graphtest.Generate("road", viewersVertices, 1))
	if err != nil {
		return err
	}
	run.graphID = upload.ID
	if _, run.picture, err = run.visit(ctx); err != nil {
		return err
	}

	b.say("One `gatemap serve` on SQLite holds a generated road graph of %s vertices and %s edges, with the view `%s` stored. "+
		"Each viewer opens a socket over loopback, asks for the view and stays connected; it counts as an error unless it gets the whole picture with the right checksum. "+
		"The time runs from dialling to the end of the first layout frame, which follows the edges. The viewers share the server's cores.",
		words.Number(upload.Nodes), words.Number(upload.Edges), viewersQuery)
	b.table("Viewers", "Errors", "Median", "95th percentile", "Against one viewer's")
	for _, step := range []func(context.Context) error{run.compareCrowds, run.watchMemory, run.timeSmallJobs} {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return nil
}

// visit shows the view to a new viewer, who stays until ctx ends.
func (r *viewersRun) visit(ctx context.Context) (firstFrame time.Duration, picture uint32, err error) {
	start := time.Now()
	viewer, err := r.server.View(ctx, r.graphID)
	if err == nil {
		err = viewer.Ask(viewersQuery)
	}
	if err != nil {
		return 0, 0, err
	}
	picture, err = viewer.Finish(func(e servertest.Event) {
		if e.Type == "frame" && firstFrame == 0 {
			firstFrame = time.Since(start)
		}
	})
	return firstFrame, picture, err
}

// crowd brings in n viewers at even steps over a time, and returns their times to the first frame.
func (r *viewersRun) crowd(ctx context.Context, n int, over time.Duration) (times []time.Duration, failures int) {
	var mu sync.Mutex
	var viewers sync.WaitGroup
	for i := range n {
		viewers.Go(func() {
			time.Sleep(over * time.Duration(i) / time.Duration(n))
			firstFrame, picture, err := r.visit(ctx)
			mu.Lock()
			defer mu.Unlock()
			if err != nil || picture != r.picture {
				failures++
			} else {
				times = append(times, firstFrame)
			}
		})
	}
	viewers.Wait()
	return times, failures
}

func viewersPercentile(times []time.Duration, percent int) time.Duration {
	if len(times) == 0 {
		return 0
	}
	slices.Sort(times)
	return times[(len(times)*percent+99)/100-1]
}

func (r *viewersRun) report(name string, times []time.Duration, failures int) {
	p95 := viewersPercentile(times, 95)
	if r.alone == 0 {
		r.alone = p95
	}
	r.row(name, r.target(strconv.Itoa(failures), failures == 0), seconds(viewersPercentile(times, 50)), seconds(p95),
		fmt.Sprintf("%.1f×", float64(p95)/float64(r.alone)))
}

func (r *viewersRun) compareCrowds(ctx context.Context) error {
	var times []time.Duration
	var failures int
	for range 200 {
		stay, leave := context.WithCancel(ctx)
		t, f := r.crowd(stay, 1, 0)
		times, failures = append(times, t...), failures+f
		leave()
		time.Sleep(10 * time.Millisecond)
	}
	r.report("One at a time, 200 times", times, failures)

	for _, c := range []struct {
		how     string
		over    time.Duration
		stalled int
	}{
		{"arriving over 5 s", 5 * time.Second, 0},
		{fmt.Sprintf("arriving over 5 s, beside %d stalled ones", viewersStalled), 5 * time.Second, viewersStalled},
		{"arriving at the same instant", 0, 0},
	} {
		stay, leave := context.WithCancel(ctx)
		err := r.stall(stay, c.stalled)
		if err == nil {
			times, failures := r.crowd(stay, viewersAtOnce, c.over)
			r.report(fmt.Sprintf("%d, %s", viewersAtOnce, c.how), times, failures)
		}
		leave()
		if err != nil {
			return err
		}
	}
	r.say("A stalled viewer keeps asking for the view and reads nothing, until the server's writes to it block.")
	return nil
}

// stall adds n viewers who never read, and returns once the server can send them no more.
func (r *viewersRun) stall(ctx context.Context, n int) error {
	const sentBytes = "gatemap_socket_sent_bytes_total"
	var viewers []*servertest.Viewer
	for range n {
		viewer, err := r.server.View(ctx, r.graphID)
		if err != nil {
			return err
		}
		viewers = append(viewers, viewer)
	}
	for before := -1.0; ; time.Sleep(100 * time.Millisecond) {
		sent, err := r.server.Metric(ctx, sentBytes)
		if err != nil || sent == before {
			return err
		}
		before = sent
		for _, viewer := range viewers {
			if err := viewer.Ask(viewersQuery); err != nil {
				return err
			}
		}
	}
}

func (r *viewersRun) watchMemory(ctx context.Context) error {
	var resident []int64
	failures := 0
	for range viewersRounds {
		stay, leave := context.WithCancel(ctx)
		_, f := r.crowd(stay, viewersAtOnce, 0)
		bytes, err := r.server.Metric(ctx, "process_resident_memory_bytes")
		leave()
		if err != nil {
			return err
		}
		resident, failures = append(resident, int64(bytes)), failures+f
		time.Sleep(300 * time.Millisecond)
	}
	early, late := slices.Max(resident[:viewersRounds/2]), slices.Max(resident[viewersRounds/2:])
	r.say("Then all %d leave and come back %d times. The server's resident memory is read each time they are all connected, "+
		"and has levelled off if its peak in the second half is within a tenth of that in the first.", viewersAtOnce, viewersRounds)
	r.table("Rounds", "Errors", "Peak in the first half", "Peak in the second half")
	r.row(strconv.Itoa(viewersRounds), r.target(strconv.Itoa(failures), failures == 0),
		words.Bytes(early), r.target(words.Bytes(late), late > 0 && late <= early+early/10))
	return nil
}

// timeSmallJobs measures what the queue adds to moving the epsilon control.
func (r *viewersRun) timeSmallJobs(ctx context.Context) error {
	const vertices, longJobs = 200, 4
	r.say("Last, a viewer of a road graph of %d vertices asks for one new ε after another. "+
		"The time runs from the request to the gates, through the queue, a job and the store. "+
		"The long jobs are layouts of graphs of 100,000 vertices, on the default number of workers.", vertices)
	r.table("Server", "Median", "95th percentile")
	busy, stop := context.WithCancel(ctx)
	defer stop()
	for _, c := range []struct {
		name string
		long int
	}{{"Idle", 0}, {fmt.Sprintf("With %d long jobs asked for", longJobs), longJobs}} {
		if err := r.startLongJobs(busy, c.long); err != nil {
			return err
		}
		times, err := r.slide(busy, vertices)
		if err != nil {
			return err
		}
		r.row(c.name, seconds(viewersPercentile(times, 50)), seconds(viewersPercentile(times, 95)))
	}
	return nil
}

func (r *viewersRun) startLongJobs(ctx context.Context, n int) error {
	viewers := make([]*servertest.Viewer, n)
	var uploads errgroup.Group
	for i := range viewers {
		uploads.Go(func() error {
			upload, err := r.server.Upload(ctx, graphtest.Generate("road", 100_000, uint64(i)))
			if err == nil {
				viewers[i], err = r.server.View(ctx, upload.ID)
			}
			return err
		})
	}
	if err := uploads.Wait(); err != nil {
		return err
	}
	for _, viewer := range viewers {
		if err := viewer.Ask("epsilon=3"); err != nil {
			return err
		}
		go viewer.Finish(nil)
	}
	return nil
}

func (r *viewersRun) slide(ctx context.Context, vertices int) (times []time.Duration, err error) {
	upload, err := r.server.Upload(ctx, graphtest.Generate("road", vertices, 1))
	if err != nil {
		return nil, err
	}
	viewer, err := r.server.View(ctx, upload.ID)
	if err != nil {
		return nil, err
	}
	for epsilon := 2; epsilon < 22; epsilon++ {
		start := time.Now()
		if err := viewer.Ask("epsilon="+strconv.Itoa(epsilon)); err != nil {
			return nil, err
		}
		if _, err := viewer.Finish(func(e servertest.Event) {
			if e.Type == "gates" {
				times = append(times, time.Since(start))
			}
		}); err != nil {
			return nil, err
		}
		time.Sleep(100 * time.Millisecond)
	}
	return times, nil
}
