package live

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/gatemap/gatemap/internal/atlas"
	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/server/internal/jobs"
	"github.com/gatemap/gatemap/server/internal/memo"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/server/internal/wire"
	"github.com/gatemap/gatemap/simplify/layout"
)

// A showing sends one window of a view to one viewer. Each picture is encoded once and shared by all.
type showing struct {
	*Hub
	viewer        *viewerSocket
	view          results.View
	request       uint32
	width, height int
}

// A shot is a final picture and the facts that go before it.
type shot struct {
	facts   Facts
	picture wire.Message
}

func (s *showing) run(ctx context.Context) error {
	shot, err := s.shoot(ctx)
	if err != nil {
		return err
	}
	err = s.viewer.sendJSON(struct {
		Reply
		Facts
	}{Reply{"gates", s.request}, shot.facts})
	if err != nil {
		return err
	}
	return s.viewer.sendBinary(shot.picture, s.request)
}

// shoot returns the final picture, and meanwhile sends progress and rough ones.
func (s *showing) shoot(ctx context.Context) (shot, error) {
	query := s.view.Options.DrawnQuery()
	query.Del("view") // a picture has both sides
	key := fmt.Sprintln("shot", s.view.Record.ID, query.Encode(), s.width, s.height)
	if found, ok := s.results.Cache.Find(key); ok {
		return found.(shot), nil
	}
	if !s.results.HasMap(s.view) {
		if err := s.awaitMap(ctx); err != nil {
			return shot{}, err
		}
	}
	sight, err := s.results.Sight(ctx, s.watching(s.sendProgress))
	if err != nil {
		return shot{}, err
	}
	if err := ctx.Err(); err != nil {
		return shot{}, err // the camera has moved on
	}
	return memo.Get(ctx, s.results.Cache, key, func(ctx context.Context) (taken shot, size int, err error) {
		err = s.results.Turns.Do(ctx, func() (err error) {
			p := sight.Picture(sight.BrowserWindow(s.width, s.height))
			taken.facts = factsOf(sight, p, s.view.Options.Level)
			taken.picture, err = wire.Picture(p)
			return err
		})
		return taken, len(taken.picture.Payload) + 2<<10, err
	})
}

// watching returns the view, set to wait for its jobs and pass their status to report.
func (s *showing) watching(report func(jobs.Status) error) results.View {
	v := s.view
	v.Watch = report
	return v
}

func (s *showing) sendProgress(status jobs.Status) error {
	if status.Stage == "" {
		return nil
	}
	return s.viewer.sendJSON(struct {
		Reply
		problem.Pending
	}{Reply{"progress", s.request}, problem.Pending{Stage: status.Stage, Fraction: status.Fraction}})
}

// sendRough draws a frame once for all viewers of its job with the same window. They share one slice.
func (s *showing) sendRough(ctx context.Context, frame layout.Positions) error {
	g, err := s.results.Graph(ctx, s.view)
	if err != nil {
		return err
	}
	type rough struct {
		wire.Message
		frame []float32 // held so that no other frame can take its address, which is in the key
	}
	window := pipeline.Window(g, s.view.Options, s.width, s.height)
	camera, _ := json.Marshal(window.Camera)
	key := fmt.Sprintf("%p %s %d %d", frame, camera, s.width, s.height)
	r, err := memo.Get(ctx, s.rough, key, func(ctx context.Context) (rough, int, error) {
		r := rough{frame: frame}
		err := s.results.Turns.Do(ctx, func() (err error) {
			r.Message, err = wire.Picture(atlas.Rough(g, frame, window))
			return err
		})
		return r, len(r.Payload) + 4*len(frame), err
	})
	if err != nil {
		return err
	}
	return s.viewer.sendRough(r.Message, s.request)
}
