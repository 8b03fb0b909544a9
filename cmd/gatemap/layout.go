package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/render"
	"github.com/gatemap/gatemap/internal/style"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/spf13/cobra"
)

func layoutCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "layout FILE",
		Short: "Place the vertices or the gates, as data or as a picture",
		Example: `  gatemap layout grid.txt --epsilon 5 -o gates.svg
  gatemap layout social.csv --level 0 --layout auto -o map.png
  gatemap layout grid.txt --view both --width 2400 -o both.png
  gatemap layout airports.gexf --view original --layout file --format json`,
		Args: arguments("FILE"),
	}
	e, out := simplifyFlags(cmd), outputFlags(cmd, graphFormats(jsonFormat, svg, png, pipeline.GeoJSON)...)
	choiceFlag(cmd, &e.view.View, "view", "what to place (both only in a picture)", view.Gates, view.Original, view.Both)
	choiceFlag(cmd, &e.view.Layout, "layout", "what positions show, where auto takes the one that suits the graph", view.Distances, view.Clusters, view.File, view.Mercator, view.Automatic)
	width, height := 1600, 1000
	countFlag(cmd, &width, "width", 200, "a picture's width in pixels")
	countFlag(cmd, &height, "height", 200, "a picture's height in pixels")

	for _, flag := range [][3]string{
		{"color", "", "colour a picture by a `variable`: " + strings.Join(view.Measures, ", ") + " or attribute:NAME"},
		{"size", "", "size a picture's marks by a `variable`"},
		{"label", "", "label a picture by id or attribute:NAME, in place of the `column` that most looks like names"},
		{"labels", "on", "whether a picture has labels: `on|off`"},
		{"regions", "on", "whether a picture of a level has regions: `on|off`"},
		{"camera", "", "a picture's centre and zoom, as `x,y,zoom` in a viewer's address"},
	} {
		cmd.Flags().Var(viewValue(&e.view, flag[0], flag[1]), flag[0], flag[2])
	}

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		drawn := out.format == svg || out.format == png
		if e.view.View == view.Both && !drawn {
			return usagef("--view both needs --format svg or png")
		}
		if max(width, height) > render.MaxSide {
			return usagef("a picture's sides are at most %d pixels", render.MaxSide)
		}
		g, err := e.read(cmd, args[0])
		if err == nil {
			err = out.check(g)
		}
		if err != nil {
			return err
		}
		if _, problems := pipeline.Prune(g, e.view); problems != nil {
			return errors.New(problems[0])
		}
		kinds := []pipeline.Kind{pipeline.OriginalLayout}
		switch {
		case drawn && pipeline.OnMap(e.view):
			kinds = pipeline.DrawnKinds(e.view)
		case out.format == pipeline.GeoJSON:
			kinds = nil // it has the input's coordinates
		case e.view.View != view.Original:
			kinds = append(kinds, pipeline.GateLayout)
		}
		if drawn {
			kinds = append(kinds, pipeline.StyleKinds(e.view)...)
		}
		results, err := e.compute(cmd, g, kinds...)
		if err != nil {
			return err
		}
		if e.view.Layout == view.Automatic && results.Layout != "" {
			notify(cmd, fmt.Sprintf("The layout is %q.", results.Layout))
		}
		if !drawn {
			return out.writeResults(cmd, results, e.view.View)
		}
		image := render.Options{View: e.view.View, Width: width, Height: height, Title: filepath.Base(displayName(args[0]))}
		p, err := e.picture(cmd.Context(), results, image)
		if err != nil {
			return err
		}
		draw := render.SVG
		if out.format == png {
			draw = render.PNG
		}
		return out.write(cmd, func(w io.Writer) error { return draw(w, p, image) })
	}
	return cmd
}

func (e *engine) picture(ctx context.Context, results *pipeline.Results, image render.Options) (*picture.Picture, error) {
	look, err := style.New(ctx, pipeline.StyleInputs(e.source, results.Graph, e.view), e.view)
	if err != nil {
		return nil, err
	}
	m, err := results.Map(ctx)
	if err != nil {
		return nil, err
	}
	width, height := image.Pane()
	return m.Picture(pipeline.Window(results.Graph, e.view, width, height), look), nil
}
