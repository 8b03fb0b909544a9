package api

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"mime"
	"net/http"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/server/internal/guard"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/simplify/graphio"
)

// Exports sends views as files.
type Exports struct {
	Results *results.Service
	// Transfers bounds the large downloads under way.
	Transfers *guard.Turns
}

// Gates sends the gate graph as node-link JSON.
func (e Exports) Gates(c echo.Context, v results.View) error {
	v.Options.View = view.Gates
	return e.sendGraph(c, v, graphio.JSON, pipeline.Gates)
}

// Export sends the gate graph, the original with its gates marked, or a picture of the view, as a download.
func (e Exports) Export(c echo.Context, v results.View) error {
	format := graphio.Format(cmp.Or(v.Query.Get("format"), string(graphio.JSON)))
	if err := problem.CheckOneOf("format", format, append(graphio.WriteFormats(), pipeline.GeoJSON, results.SVG, results.PNG)); err != nil {
		return err
	}
	// A browser would leave the viewer to show a "pending" page, so wait longer for the file.
	if httpio.AcceptsHTML(c.Request()) {
		v.Patience = 45 * time.Second
	}

	export, extension := e.exportGraph, format.Extension()
	if format == results.SVG || format == results.PNG {
		export, extension = e.exportPicture, "."+string(format)
	}
	if format == pipeline.GeoJSON {
		export, extension = e.exportPlaces, ".geojson"
	}
	disposition := mime.FormatMediaType("attachment", map[string]string{"filename": downloadName(v) + extension})
	c.Response().Header().Set("Content-Disposition", disposition)
	return export(c, v, format)
}

func (e Exports) exportGraph(c echo.Context, v results.View, format graphio.Format) error {
	positions, err := strconv.ParseBool(cmp.Or(v.Query.Get("positions"), "true"))
	switch {
	case err != nil:
		return problem.New(http.StatusBadRequest, "positions must be true or false, not %q", v.Query.Get("positions"))
	case !positions:
		return e.sendGraph(c, v, format, pipeline.Gates)
	case v.Options.View == view.Original:
		return e.sendGraph(c, v, format, pipeline.Gates, pipeline.OriginalLayout)
	}
	return e.sendGraph(c, v, format, pipeline.Gates, pipeline.GateLayout)
}

const geoJSONType = "application/geo+json"

// exportPlaces sends the view's route as GeoJSON if it has one, and otherwise its graph.
func (e Exports) exportPlaces(c echo.Context, v results.View, format graphio.Format) error {
	ctx := c.Request().Context()
	g, err := e.Results.Graph(ctx, v)
	if err != nil {
		return err
	}
	if err := pipeline.CheckPlaces(g); err != nil {
		return problem.New(http.StatusUnprocessableEntity, "%v", err)
	}
	if v.Options.From == "" || v.Options.To == "" {
		return e.sendGraph(c, v, format, pipeline.Gates)
	}
	found, err := e.Results.Route(ctx, v)
	if err != nil {
		return err
	}
	return httpio.StreamFile(c, geoJSONType, func(w io.Writer) error { return pipeline.WriteRoutes(w, g, found) })
}

// sendGraph sends the view's graph with the outputs of the given kinds. A small
// file is shared with later requests; a large one is never held in memory.
func (e Exports) sendGraph(c echo.Context, v results.View, format graphio.Format, kinds ...pipeline.Kind) error {
	ctx := c.Request().Context()
	r, err := e.Results.Gather(ctx, v, kinds...)
	if err != nil {
		return err
	}
	mediaType := format.MediaType()
	if format == pipeline.GeoJSON {
		mediaType = geoJSONType
	}
	write := func(ctx context.Context, w io.Writer) error {
		if format == pipeline.GeoJSON {
			return r.ExportGeoJSON(ctx, w, v.Options.View)
		}
		if err := r.Export(w, format, v.Options.View); err != nil {
			return problem.New(http.StatusUnprocessableEntity, "%v", err) // the format cannot hold this graph
		}
		return nil
	}

	rows := len(r.Gates) + len(r.Links)
	if v.Options.View == view.Original {
		rows = v.Record.Vertices + v.Record.Edges
	}
	if rows > e.Results.Limits.DrawnVertices {
		return e.Transfers.Do(ctx, func() error {
			return httpio.StreamFile(c, mediaType, func(w io.Writer) error { return write(ctx, w) })
		})
	}
	key := v.Key(fmt.Sprintln("file", format, kinds, v.Options.View, v.Options.Layout), pipeline.Gates)
	b, err := e.Results.Body(ctx, key, mediaType, func(ctx context.Context, w io.Writer) error {
		return e.Results.Turns.Do(ctx, func() error { return write(ctx, w) })
	})
	if err != nil {
		return err
	}
	return b.SendFile(c)
}

func (e Exports) exportPicture(c echo.Context, v results.View, format graphio.Format) error {
	size := [2]int{results.DefaultWidth, results.DefaultHeight}
	for i, name := range []string{"width", "height"} {
		const least, most = 64, 4096
		text := cmp.Or(v.Query.Get(name), strconv.Itoa(size[i]))
		if size[i], _ = strconv.Atoi(text); size[i] < least || size[i] > most {
			return problem.New(http.StatusBadRequest, "%s must be a whole number of pixels from %d to %d, not %q", name, least, most, text)
		}
	}
	return e.Results.SendPicture(c, v, results.Drawing{Format: format, Width: size[0], Height: size[1]})
}

// downloadName is a file name, with no extension, that is safe on any system.
func downloadName(v results.View) string {
	name := v.Record.Name
	if compression := path.Ext(name); slices.Contains([]string{".gz", ".bz2", ".zst", ".zip"}, compression) {
		name = strings.TrimSuffix(name, compression)
	}
	if _, known := graphio.FormatForPath(name); known {
		name = strings.TrimSuffix(name, path.Ext(name))
	}
	parts := strings.FieldsFunc(name, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M, unicode.N) && r != '_' })
	stem := []rune(cmp.Or(strings.Join(parts, "-"), "graph"))
	return string(stem[:min(len(stem), 60)]) + "-" + v.Options.View
}
