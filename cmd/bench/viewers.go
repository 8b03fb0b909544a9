package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/gatemap/gatemap/internal/testkit/servertest"
	"github.com/gatemap/gatemap/internal/words"
)

// A crowd is viewers who open one link.
type crowd struct {
	viewers  int
	over     time.Duration // the time over which they arrive, at even steps
	withPage bool          // each first loads the page
	stalled  int           // viewers beside them who never read
}

// A link is a stored view on a running server.
type link struct {
	server         servertest.Client
	graphID, query string
	picture        uint32 // the checksum that every viewer must arrive at
}

// A visit is what became of a crowd.
type visit struct {
	waits    []time.Duration // from each viewer's arrival to its picture, in rising order
	failures int
	took     time.Duration // until the last had its picture
	resident int64         // the server's memory with all of them connected
}

func (v visit) percentile(percent int) time.Duration {
	if len(v.waits) == 0 {
		return 0
	}
	return v.waits[(len(v.waits)*percent+99)/100-1]
}

func measureViewers(b *bench) error {
	ctx, cancel := context.WithTimeout(b.ctx, 10*time.Minute)
	defer cancel()
	g, err := generated("road", 10_000, 0).load(b)
	if err != nil {
		return err
	}
	l := &link{query: "epsilon=6"}
	if l.server, err = b.serve(ctx); err != nil {
		return err
	}
	upload, err := l.server.Upload(ctx, g)
	if err != nil {
		return err
	}
	l.graphID = upload.ID
	if _, l.picture, err = l.open(ctx, true); err != nil {
		return err
	}
	b.say("One `gatemap serve` on SQLite holds a generated road graph of %s vertices, with the view `%s` stored. "+
		"Each viewer opens a socket over loopback, asks for the view and stays connected. "+
		"Its wait runs from dialling to the end of the picture. It is an error unless the picture has the right checksum and the socket "+
		"still answers once all have arrived. The viewers share the server's cores, and come from one address, so the limits per client are off.",
		words.Number(upload.Nodes), l.query)
	if err := l.compareWithOne(ctx, b); err != nil {
		return err
	}
	return l.fill(ctx, b)
}

func (l *link) compareWithOne(ctx context.Context, b *bench) error {
	b.table("Viewers", "Errors", "Median wait", "95th percentile", "Against one viewer's")
	alone, err := l.repeat(ctx, crowd{viewers: 1}, 200, 10*time.Millisecond)
	if err != nil {
		return err
	}
	report := func(name string, v visit) {
		ratio := float64(v.percentile(95)) / float64(alone.percentile(95))
		b.row(name, b.target(strconv.Itoa(v.failures), v.failures == 0), seconds(v.percentile(50)), seconds(v.percentile(95)),
			b.target(fmt.Sprintf("%.1f×", ratio), ratio < 30))
	}
	report("One at a time, 200 times", alone)
	for _, row := range []struct {
		name string
		crowd
		rounds int
	}{
		{"500 over 5 s, beside 20 who never read", crowd{viewers: 500, over: 5 * time.Second, stalled: 20}, 1},
		{"500 at the same instant, 5 times", crowd{viewers: 500}, 5},
	} {
		v, err := l.repeat(ctx, row.crowd, row.rounds, 500*time.Millisecond)
		if err != nil {
			return err
		}
		report(row.name, v)
	}
	return nil
}

func (l *link) fill(ctx context.Context, b *bench) error {
	b.say("The targets are under 30 times one viewer's wait above and, below, 5,000 viewers within 10 s in 1 GiB. " +
		"Each crowd comes three times, and the table has its worst round. Memory is the server's resident size with all connected.")
	b.table("Viewers", "Errors", "95th percentile", "Last picture after", "Memory")
	for _, row := range []struct {
		name string
		crowd
	}{
		{"5,000 at the same instant", crowd{viewers: 5000}},
		{"5,000 over 5 s, loading the page first", crowd{viewers: 5000, over: 5 * time.Second, withPage: true}},
	} {
		v, err := l.repeat(ctx, row.crowd, 3, time.Second)
		if err != nil {
			return err
		}
		b.row(row.name, b.target(strconv.Itoa(v.failures), v.failures == 0), seconds(v.percentile(95)),
			b.target(seconds(v.took), v.took <= 10*time.Second), b.target(words.Bytes(v.resident), v.resident <= 1<<30))
	}
	return nil
}

// repeat brings a crowd several times. It pools the waits and keeps the worst of the other figures.
func (l *link) repeat(ctx context.Context, c crowd, rounds int, pause time.Duration) (all visit, err error) {
	for range rounds {
		v, err := l.bring(ctx, c)
		if err != nil {
			return all, err
		}
		all = visit{append(all.waits, v.waits...), all.failures + v.failures, max(all.took, v.took), max(all.resident, v.resident)}
		time.Sleep(pause)
	}
	slices.Sort(all.waits)
	return all, nil
}

func (l *link) bring(ctx context.Context, c crowd) (v visit, err error) {
	ctx, leave := context.WithCancel(ctx)
	defer leave()
	if err := l.stall(ctx, c.stalled); err != nil {
		return v, err
	}
	viewers, waits := make([]*servertest.Viewer, c.viewers), make([]time.Duration, c.viewers)
	var arrivals sync.WaitGroup
	start := time.Now()
	for i := range viewers {
		arrivals.Go(func() {
			time.Sleep(c.over * time.Duration(i) / time.Duration(c.viewers))
			arrived := time.Now()
			if viewer, picture, err := l.open(ctx, c.withPage); err == nil && picture == l.picture {
				viewers[i], waits[i] = viewer, time.Since(arrived)
			}
		})
	}
	arrivals.Wait()
	v.took = time.Since(start)
	if c.viewers > 1 {
		resident, err := l.server.Metric(ctx, "process_resident_memory_bytes")
		if err != nil {
			return v, err
		}
		v.resident = int64(resident)
	}
	for i, viewer := range viewers {
		if viewer == nil {
			v.failures++
		} else if picture, err := l.show(viewer); err != nil || picture != l.picture {
			v.failures++
		} else {
			v.waits = append(v.waits, waits[i])
		}
	}
	return v, nil
}

// open shows the view to a new viewer, who stays until ctx ends.
func (l *link) open(ctx context.Context, withPage bool) (viewer *servertest.Viewer, picture uint32, err error) {
	if withPage {
		if err := l.server.Navigate(ctx, "/g/"+l.graphID+"?"+l.query); err != nil {
			return nil, 0, err
		}
	}
	if viewer, err = l.server.View(ctx, l.graphID); err == nil {
		picture, err = l.show(viewer)
	}
	return viewer, picture, err
}

func (l *link) show(viewer *servertest.Viewer) (picture uint32, err error) {
	if err := viewer.Ask(l.query); err != nil {
		return 0, err
	}
	return viewer.Finish(nil)
}

// stall adds n viewers who ask and never read, and returns once the server can send them no more.
func (l *link) stall(ctx context.Context, n int) error {
	var viewers []*servertest.Viewer
	for range n {
		viewer, err := l.server.View(ctx, l.graphID)
		if err != nil {
			return err
		}
		viewers = append(viewers, viewer)
	}
	for before := -1.0; n > 0; time.Sleep(100 * time.Millisecond) {
		sent, err := l.server.Metric(ctx, "gatemap_socket_sent_bytes_total")
		if err != nil || sent == before {
			return err
		}
		before = sent
		for _, viewer := range viewers {
			if err := viewer.Ask(l.query); err != nil {
				return err
			}
		}
	}
	return nil
}
