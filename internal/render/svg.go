package render

import (
	"bufio"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/internal/picture"
)

// svgBudget keeps a file under about 2 MB, whatever the size of the graph.
var svgBudget = budget{lines: 50_000, dots: 30_000}

// SVG writes p with no script, style or id, so that it can be put in any page.
//
// Each group and text has a class for what it shows and takes its colour from
// the color attribute, which a style sheet can override. Those of the class
// "halo" are also stroked in the background colour.
func SVG(w io.Writer, p *picture.Picture, o Options) error {
	s, err := compose(p, o, svgBudget)
	if err != nil {
		return err
	}
	out := svgWriter{bufio.NewWriter(w), s}
	size := s.size()
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %s %s" role="img" aria-label="%s"`,
		s.width, s.height, decimal(size.x), decimal(size.y), escape(s.description))
	out.WriteString(` fill="none" stroke-linecap="round" stroke-linejoin="round" font-family="Inter, Helvetica, Arial, sans-serif">` + "\n")
	if !s.transparent {
		fmt.Fprintf(out, `<rect class="background" color="%s" fill="currentColor" width="100%%" height="100%%"/>`+"\n", hex(s.theme.background))
	}
	for _, l := range s.layers {
		out.area(l)
		out.image(l)
		out.strokes(l)
		out.discs(l)
	}
	for _, t := range s.texts {
		out.text(t)
	}
	out.WriteString("</svg>\n")
	return out.Flush()
}

// An svgWriter leaves errors to Flush.
type svgWriter struct {
	*bufio.Writer
	drawing *drawing
}

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func (w svgWriter) area(l layer) {
	if len(l.rings) == 0 {
		return
	}
	fmt.Fprintf(w, `<path class="%s" color="%s" fill="currentColor" fill-opacity="%.3f" d="`, l.class, hex(l.ink), l.opacity)
	for _, ring := range l.rings {
		w.step('M', snapped(ring[0]))
		for i, p := range ring[1:] {
			w.step('l', snapped(p).minus(snapped(ring[i])))
		}
		w.WriteByte('z')
	}
	w.WriteString(`"/>` + "\n")
}

// image embeds pixels, so that the file stays one piece.
func (w svgWriter) image(l layer) {
	if l.image == nil {
		return
	}
	at, size := l.imageArea.low, l.imageArea.size()
	fmt.Fprintf(w, `<image class="%s" x="%s" y="%s" width="%s" height="%s" preserveAspectRatio="none" href="data:image/png;base64,`,
		l.class, decimal(at.x), decimal(at.y), decimal(size.x), decimal(size.y))
	text := base64.NewEncoder(base64.StdEncoding, w)
	_ = png.Encode(text, l.image) // only the writer can fail
	_ = text.Close()
	w.WriteString(`"/>` + "\n")
}

// linesPerPath is small because the lines of one path do not darken each other
// where they cross, and that darkening is what shows density.
const linesPerPath = 24

// strokes writes lines and dots. A dot is a line of no length with round ends,
// which is a third the size of a circle element.
func (w svgWriter) strokes(l layer) {
	lines := slices.Clip(l.lines)
	for _, dot := range l.dots {
		lines = append(lines, line{dot, dot})
	}
	if len(lines) == 0 {
		return
	}
	fmt.Fprintf(w, `<g class="%s" color="%s" stroke="currentColor" stroke-width="%.2f" stroke-opacity="%.3f">`, l.class, hex(l.ink), l.width, l.opacity)
	for chunk := range slices.Chunk(lines, linesPerPath) {
		w.WriteString(`<path d="`)
		var pen point
		for i, l := range chunk {
			from, to := snapped(l.from), snapped(l.to)
			if from != pen || i == 0 {
				w.step('m', from.minus(pen))
			}
			if from == to {
				w.WriteString("h0")
			} else {
				w.step('l', to.minus(from))
			}
			pen = to
		}
		w.WriteString(`"/>`)
	}
	w.WriteString("</g>\n")
}

// snapped rounds to what decimal writes, so that relative steps do not drift.
func snapped(p point) point { return point{math.Round(10*p.x) / 10, math.Round(10*p.y) / 10} }

func (w svgWriter) step(command byte, by point) {
	w.WriteByte(command)
	w.WriteString(decimal(by.x))
	y := decimal(by.y)
	if y[0] != '-' {
		w.WriteByte(' ')
	}
	w.WriteString(y)
}

func (w svgWriter) discs(l layer) {
	if len(l.discs) == 0 {
		return
	}
	fmt.Fprintf(w, `<g class="%s halo" color="%s" fill="currentColor" fill-opacity="%.2f" %s>`, l.class, hex(l.ink), l.opacity, w.halo(rim))
	for _, d := range l.discs {
		fmt.Fprintf(w, `<circle cx="%s" cy="%s" r="%s"/>`, decimal(d.centre.x), decimal(d.centre.y), decimal(d.radius))
	}
	w.WriteString("</g>\n")
}

func (w svgWriter) halo(width float64) string {
	return fmt.Sprintf(`stroke="%s" stroke-width="%s" paint-order="stroke"`, hex(w.drawing.theme.background), decimal(2*width))
}

func (w svgWriter) text(t text) {
	class, more := t.class, ""
	if t.bold {
		more += ` font-weight="600"`
	}
	if t.halo {
		class, more = class+" halo", more+" "+w.halo(haloWidth)
	}
	fmt.Fprintf(w, `<text class="%s" color="%s" fill="currentColor" x="%s" y="%s" font-size="%s"%s>%s</text>`+"\n",
		class, hex(t.ink), decimal(t.at.x), decimal(t.at.y), decimal(t.size), more, escape(t.words))
}

// decimal writes x to a tenth of a pixel.
func decimal(x float64) string {
	return strconv.FormatFloat(float64(int64(math.Round(10*x)))/10, 'f', -1, 64)
}

// escape makes text safe in an element or an attribute, of XML and HTML alike.
func escape(s string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(s)) // a Builder cannot fail
	return b.String()
}
