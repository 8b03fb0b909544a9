package main

import (
	"io"
	"path/filepath"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/render"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/spf13/cobra"
)

func layoutCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "layout FILE",
		Short: "Place the vertices or the gates, as data or as a picture",
		Example: `  gatemap layout grid.txt --epsilon 5 -o gates.svg
  gatemap layout grid.txt --view both --width 2400 -o both.png
  gatemap layout airports.gexf --view original --layout file --format json`,
		Args: arguments("FILE"),
	}
	e, out := simplifyFlags(cmd), outputFlags(cmd, graphFormats(jsonFormat, svg, png)...)
	choiceFlag(cmd, &e.view.View, "view", "what to place (both only in a picture)", view.Gates, view.Original, view.Both)
	choiceFlag(cmd, &e.view.Layout, "layout", "by distances, or by the file's coordinates", view.Distances, view.File)
	width, height := 1600, 1000
	countFlag(cmd, &width, "width", 200, "a picture's width in pixels")
	countFlag(cmd, &height, "height", 200, "a picture's height in pixels")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		drawn := out.format == svg || out.format == png
		if e.view.View == view.Both && !drawn {
			return usagef("--view both needs --format svg or png")
		}
		if max(width, height) > render.MaxSide {
			return usagef("a picture's sides are at most %d pixels", render.MaxSide)
		}
		g, err := e.read(cmd, args[0])
		if err != nil {
			return err
		}
		layouts := []pipeline.Kind{pipeline.OriginalLayout}
		if e.view.View != view.Original {
			layouts = append(layouts, pipeline.GateLayout)
		}
		results, err := e.compute(cmd, g, layouts...)
		if err != nil {
			return err
		}
		if !drawn {
			return out.write(cmd, func(w io.Writer) error { return results.Export(w, out.format, e.view.View) })
		}
		image := render.Options{View: e.view.View, Width: width, Height: height, Title: filepath.Base(displayName(args[0]))}
		picture, err := results.Picture(cmd.Context(), e.view, image)
		if err != nil {
			return err
		}
		draw := render.SVG
		if out.format == png {
			draw = render.PNG
		}
		return out.write(cmd, func(w io.Writer) error { return draw(w, picture, image) })
	}
	return cmd
}
