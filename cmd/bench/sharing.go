package main

import (
	"context"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/gatemap/gatemap/internal/testkit/servertest"
	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify/graph"
)

// serve starts a real server on an empty SQLite store. It is killed when ctx ends.
func (b *bench) serve(ctx context.Context, flags ...string) (servertest.Client, error) {
	binary, err := b.binary()
	if err != nil {
		return servertest.Client{}, err
	}
	dir, err := os.MkdirTemp(b.scratch, "store")
	if err != nil {
		return servertest.Client{}, err
	}
	process, err := servertest.Start(ctx, binary, nil, append([]string{"serve", "--data", dir}, flags...)...)
	if err != nil {
		return servertest.Client{}, err
	}
	return process.Ready()
}

// A load is heavy work: some graphs, each with some jobs for gates.
type load struct{ graphs, jobsEach int }

const sharingRounds = 3

func measureSharing(b *bench) error {
	in := shared("graphs/as-22july06.txt")
	small, err := in.load(b)
	if err != nil {
		return err
	}
	heavy, err := generated("scale-free", 200_000, 4).load(b)
	if err != nil {
		return err
	}
	b.say("The time from uploading %s (%s vertices) to its finished first view, on a server with default flags. "+
		"The heavy jobs find gates at ε = 4 to 7, or under a budget, in scale-free graphs of %s vertices. "+
		"Each time is the median of %d uploads. Those beside heavy jobs come 1 s apart, the first 1 s after the jobs were asked for. "+
		"The target is 5 times the time alone.", in.name, words.Number(small.NumVertices()), words.Number(heavy.NumVertices()), sharingRounds)
	b.table("Heavy jobs", "Alone", "Beside them", "Slowest", "Slowest ÷ alone")
	for _, l := range []load{{1, 4}, {1, 40}, {10, 4}} {
		name := fmt.Sprintf("%d on %s", l.graphs*l.jobsEach, words.Count(l.graphs, "graph", "graphs"))
		if !b.wants(name) {
			continue
		}
		alone, beside, err := timeSharing(b, small, heavy, l)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		median, slowest := alone[sharingRounds/2], beside[sharingRounds-1]
		b.row(name, seconds(median), seconds(beside[sharingRounds/2]), seconds(slowest), b.ratio(slowest.Seconds()/median.Seconds(), 5))
	}
	return nil
}

func timeSharing(b *bench, small, heavy *graph.Graph, l load) (alone, beside []time.Duration, err error) {
	ctx, cancel := context.WithTimeout(b.ctx, 10*time.Minute)
	defer cancel()
	server, err := b.serve(ctx)
	if err != nil {
		return nil, nil, err
	}
	if alone, err = timeDrawings(ctx, server, small); err != nil {
		return nil, nil, err
	}
	if err := l.start(ctx, server, heavy); err != nil {
		return nil, nil, err
	}
	if beside, err = timeDrawings(ctx, server, small); err != nil {
		return nil, nil, err
	}
	running, err := server.Metric(ctx, "gatemap_jobs_running")
	if err == nil && running < 2 {
		err = fmt.Errorf("only %v heavy jobs outlasted the measurement", running)
	}
	return alone, beside, err
}

// start asks for the load's jobs, and keeps asking until ctx ends.
func (l load) start(ctx context.Context, server servertest.Client, g *graph.Graph) error {
	var paths []string
	for range l.graphs {
		upload, err := server.Upload(ctx, g)
		if err != nil {
			return err
		}
		for job := range l.jobsEach {
			// Past ε = 7 few pairs are left, so more jobs come from other efforts and budgets.
			query := fmt.Sprintf("/gates?epsilon=%d&effort=%d", 4+job%4, 1+job/4%4)
			if job >= 16 {
				query = fmt.Sprintf("/gates?max_gates=%d", 1000+job)
			}
			paths = append(paths, upload.API(query))
		}
	}
	for _, path := range paths {
		go server.Await(ctx, path)
	}
	return nil
}

// timeDrawings returns, in rising order, the times to upload g afresh and get its first view.
func timeDrawings(ctx context.Context, server servertest.Client, g *graph.Graph) (times []time.Duration, err error) {
	for range sharingRounds {
		time.Sleep(time.Second)
		start := time.Now()
		upload, err := server.Upload(ctx, g)
		if err != nil {
			return nil, err
		}
		viewer, err := server.View(ctx, upload.ID)
		if err == nil {
			err = viewer.Ask("")
		}
		if err == nil {
			_, err = viewer.Finish(nil)
		}
		if err != nil {
			return nil, err
		}
		times = append(times, time.Since(start))
		viewer.Close()
	}
	slices.Sort(times)
	return times, nil
}
