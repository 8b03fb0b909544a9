package results

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/gatemap/gatemap/internal/atlas"
	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/style"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/server/internal/memo"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/simplify"
)

// A Map is the results that a view is drawn from, with their spatial index. All
// levels of one layout share it.
type Map struct {
	*pipeline.Results
	Atlas *atlas.Map
	// ungated holds two counts per result.
	ungated sync.Map
}

// Ungated is [simplify.Result.Ungated] for the map's gates or one of its levels, counted once.
func (m *Map) Ungated(r *simplify.Result) (vertices, components int) {
	counts, ok := m.ungated.Load(r)
	if !ok {
		vertices, components = r.Ungated(m.Graph)
		counts, _ = m.ungated.LoadOrStore(r, [2]int{vertices, components})
	}
	return counts.([2]int)[0], counts.([2]int)[1]
}

// MostPane is the longest side of a viewer's pane that a picture is made for, in pixels.
const MostPane = 4096

// Pane rounds a side of a pane up, so that viewers with similar windows share pictures.
func Pane(side int) int {
	const step = 64
	return (min(max(side, 1), MostPane) + step - 1) / step * step
}

func mapKey(v View) string {
	key := "map " + v.Record.ID
	for _, kind := range pipeline.DrawnKinds(v.Options) {
		key += " " + v.Task(kind).Key()
	}
	return key
}

// HasMap reports whether [Service.Map] would answer at once.
func (s *Service) HasMap(v View) bool {
	_, ok := s.Heavy.Find(mapKey(v))
	return ok
}

// Map returns a view's map. Its errors are those of [Service.Gather].
func (s *Service) Map(ctx context.Context, v View) (*Map, error) {
	if m, ok := s.Heavy.Find(mapKey(v)); ok {
		return m.(*Map), nil
	}
	kinds := pipeline.DrawnKinds(v.Options)
	if err := s.prepare(ctx, v, kinds); err != nil {
		return nil, err
	}
	r, err := s.Gather(ctx, v, kinds...)
	if err != nil {
		return nil, err
	}
	return memo.Get(ctx, s.Heavy, mapKey(v), func(ctx context.Context) (*Map, int, error) {
		m := &Map{Results: r}
		err := s.Turns.Do(ctx, func() (err error) {
			m.Atlas, err = r.Map(ctx)
			return err
		})
		return m, r.Bytes() + 24*r.Graph.NumVertices(), err
	})
}

// prepare waits for several outputs at once, so that their jobs run side by side.
func (s *Service) prepare(ctx context.Context, v View, kinds []pipeline.Kind) error {
	all, ctx := errgroup.WithContext(ctx)
	errs := make([]error, len(kinds))
	for i, kind := range kinds {
		all.Go(func() error {
			errs[i] = problem.Safely(func() error {
				_, err := s.Gather(ctx, v, kind)
				return err
			})
			if problem.Is[*problem.Pending](errs[i]) {
				return nil // the others must still get to keep their jobs alive
			}
			return errs[i]
		})
	}
	if err := all.Wait(); err != nil {
		return err
	}
	if i := slices.IndexFunc(errs, problem.Is[*problem.Pending]); i >= 0 {
		return errs[i]
	}
	return nil
}

// StyleInputs returns the values that a view can be styled by. Asking for one may start a job.
func (s *Service) StyleInputs(ctx context.Context, v View) (style.Inputs, error) {
	g, err := s.Graph(ctx, v)
	return pipeline.StyleInputs(source{s, v}, g, v.Options), err
}

// Style returns a view's labels, colours, sizes and filters, ignoring those that [pipeline.Prune] removes.
func (s *Service) Style(ctx context.Context, v View) (*style.Style, error) {
	in, err := s.StyleInputs(ctx, v)
	if err != nil {
		return nil, err
	}
	o, _ := pipeline.Prune(in.Graph, v.Options)
	kinds := pipeline.StyleKinds(o)
	key := fmt.Sprintln("style", v.Record.ID, o.StyleQuery().Encode(), o.Length)
	for _, kind := range kinds {
		key += " " + v.Task(kind).Key()
	}
	if found, ok := s.Heavy.Find(key); ok {
		return found.(*style.Style), nil
	}
	if err := s.prepare(ctx, v, kinds); err != nil {
		return nil, err
	}
	return memo.Get(ctx, s.Heavy, key, func(ctx context.Context) (look *style.Style, size int, err error) {
		err = s.Turns.Do(ctx, func() (err error) {
			if look, err = style.New(ctx, in, o); err == nil {
				size = look.Bytes()
			}
			return err
		})
		return look, size, err
	})
}

// A Sight is all that is needed to describe any window of a view. Getting it may
// wait for jobs, and using it never does.
type Sight struct {
	*Map
	Style *style.Style
	// Problems says what the view names that the graph lacks.
	Problems []string

	options view.Options
	route   *simplify.Route
}

// Sight returns a view's sight. Its errors are those of [Service.Gather].
func (s *Service) Sight(ctx context.Context, v View) (*Sight, error) {
	m, err := s.Map(ctx, v)
	if err != nil {
		return nil, err
	}
	if err := m.CheckLevel(v.Options.Level); err != nil {
		return nil, problem.BadRequest(err)
	}
	sight := &Sight{Map: m}
	v.Options, sight.Problems = pipeline.Prune(m.Graph, v.Options)
	sight.options = v.Options
	if sight.Style, err = s.Style(ctx, v); err != nil {
		return nil, err
	}
	if v.Options.From != "" && v.Options.To != "" {
		found, err := s.Route(ctx, v)
		if err != nil {
			return nil, err
		}
		sight.route = found.Route
	}
	return sight, nil
}

// Window returns the view's window, in a pane of the given size.
func (s *Sight) Window(width, height int) atlas.Window {
	w := pipeline.Window(s.Graph, s.options, width, height)
	w.Route = s.route
	return w
}

// BrowserWindow is [Sight.Window] for a viewer that runs d3-force.
func (s *Sight) BrowserWindow(width, height int) atlas.Window {
	w := s.Window(Pane(width), Pane(height))
	w.Classic = s.options.Layout == view.Force
	return w
}

// Picture describes a window. Call it in one of the service's turns.
func (s *Sight) Picture(w atlas.Window) *picture.Picture { return s.Atlas.Picture(w, s.Style) }
