package api

import (
	"cmp"
	"context"
	"encoding/binary"
	"io"
	"math"
	"net/http"
	"strconv"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/internal/atlas"
	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/server/internal/wire"
)

// wholeParam reads a parameter that holds a whole number.
func wholeParam(v results.View, name string, initial, least, most int) (int, error) {
	text := cmp.Or(v.Query.Get(name), strconv.Itoa(initial))
	n, err := strconv.Atoi(text)
	if err != nil || n < least || n > most {
		return 0, problem.New(http.StatusBadRequest, "%s must be a whole number from %d to %d, not %q", name, least, most, text)
	}
	return n, nil
}

// place says where a vertex is drawn, and from which level and zoom.
func (d Data) place(ctx context.Context, v results.View) (any, error) {
	sight, err := d.Results.Sight(ctx, v)
	if err != nil {
		return nil, err
	}
	vertex, err := placedVertex(sight, v)
	if err != nil {
		return nil, err
	}
	at := picture.PointOf(sight.Original, vertex)
	answer := echo.Map{"vertex": vertex, "id": sight.Graph.ID(vertex), "label": sight.Style.Labels(vertex), "x": at[0], "y": at[1], "level": nil}
	level, zoom := sight.Atlas.FirstShown(vertex)
	if answer["zoom"] = zoom; level >= 0 {
		answer["level"] = level
	}
	return answer, nil
}

// placedVertex returns the vertex with the given id, or else the one nearest to x and y.
func placedVertex(sight *results.Sight, v results.View) (int32, error) {
	if id := v.Query.Get("id"); id != "" {
		return pipeline.Vertex(sight.Graph, id)
	}
	var p picture.Point
	for axis, name := range []string{"x", "y"} {
		value, err := strconv.ParseFloat(v.Query.Get(name), 32)
		if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
			return 0, problem.New(http.StatusBadRequest, "give a vertex's id, or numbers as x and y")
		}
		p[axis] = float32(value)
	}
	return sight.Atlas.Nearest(p), nil
}

// The size of the pictures in a single HTML file, by default and at most.
const usualFileBytes, mostFileBytes = 4 << 20, 32 << 20

// pictures sends whole pictures, for a page that zooms with no server.
func (d Data) pictures(c echo.Context, v results.View) error {
	width, widthErr := wholeParam(v, "width", picture.ReferenceWidth, 1, results.MostPane)
	height, heightErr := wholeParam(v, "height", picture.ReferenceHeight, 1, results.MostPane)
	room, roomErr := wholeParam(v, "bytes", usualFileBytes, 1, mostFileBytes)
	if err := cmp.Or(widthErr, heightErr, roomErr); err != nil {
		return err
	}
	sight, err := d.Results.Sight(c.Request().Context(), v)
	if err != nil {
		return err
	}
	window := sight.BrowserWindow(width, height)
	window.Whole = true
	key := "pictures " + v.Record.ID + " " + v.Query.Encode()
	b, err := d.Results.Body(c.Request().Context(), key, echo.MIMEOctetStream, func(ctx context.Context, w io.Writer) error {
		return d.Results.Turns.Do(ctx, func() error { return writePictures(w, sight, window, room) })
	})
	if err != nil {
		return err
	}
	return b.Send(c, httpio.Revalidate)
}

// writePictures writes the window's picture or, if it follows the zoom, one per
// level and then one of all the vertices, for as long as they fit in room bytes.
func writePictures(w io.Writer, sight *results.Sight, window atlas.Window, room int) error {
	// A mark never takes fewer bytes, so a level that cannot fit is not drawn.
	const leastMarkBytes = 12
	marks := []int{0}
	if levels := sight.Atlas.Levels; levels != nil && window.Level == atlas.ByZoom {
		window.Level = 0
		for _, l := range levels.Levels[1:] {
			marks = append(marks, len(l.Gates))
		}
		marks = append(marks, len(levels.Order))
	}
	for i := 0; i < len(marks) && (i == 0 || marks[i]*leastMarkBytes <= room); i++ {
		m, err := wire.Picture(sight.Picture(window))
		if room -= 4 + len(m.Payload); err != nil || room < 0 && i > 0 {
			return err
		}
		if _, err := w.Write(append(binary.LittleEndian.AppendUint32(nil, uint32(len(m.Payload))), m.Payload...)); err != nil {
			return err
		}
		window.Level++
	}
	return nil
}
