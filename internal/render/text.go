package render

import (
	"image/color"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// A text is one line of words.
type text struct {
	class string
	ink   color.RGBA
	at    point // the left end of the baseline
	size  float64
	bold  bool
	halo  bool // an outline of the background colour keeps it legible over lines
	words string
}

const haloWidth = 1.6

var regularFont, boldFont = lazyFont(goregular.TTF), lazyFont(gomedium.TTF)

func lazyFont(file []byte) func() *sfnt.Font {
	return sync.OnceValue(func() *sfnt.Font {
		f, err := sfnt.Parse(file)
		if err != nil {
			panic(err) // the fonts are compiled in
		}
		return f
	})
}

func (t text) font() *sfnt.Font {
	if t.bold {
		return boldFont()
	}
	return regularFont()
}

// width measures t in the PNG's font, with slack for whichever font shows an SVG.
func (t text) width() float64 {
	const slack, em = 1.06, 1000
	f := t.font()
	var buffer sfnt.Buffer
	var total fixed.Int26_6
	for _, r := range t.words {
		advance := fixed.I(em) // the widest that a missing glyph can be
		if glyph, err := f.GlyphIndex(&buffer, r); err == nil && glyph != 0 {
			advance, _ = f.GlyphAdvance(&buffer, glyph, fixed.I(em), font.HintingNone)
		}
		total += advance
	}
	return float64(total.Round()) / em * t.size * slack
}

// inFont reports whether the PNG's font has every letter.
func (t text) inFont() bool {
	var buffer sfnt.Buffer
	return !strings.ContainsFunc(t.words, func(r rune) bool {
		glyph, err := t.font().GlyphIndex(&buffer, r)
		return err != nil || glyph == 0
	})
}

func (t text) box() rect {
	return rect{t.at.minus(point{0, 0.85 * t.size}), t.at.plus(point{t.width(), 0.25 * t.size})}
}

// fitted returns t with the words on one line, cut if they are too wide. A single
// word is cut in the middle, since paths and ids often differ only at the end.
func (t text) fitted(words string, width float64) text {
	const mostKept = 200
	runes := []rune(strings.Join(strings.FieldsFunc(words, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " "))
	for kept := min(len(runes), mostKept); ; kept-- {
		t.words = string(runes)
		if kept < len(runes) && strings.Contains(t.words, " ") {
			t.words = strings.TrimRight(string(runes[:kept]), " ") + "…"
		} else if kept < len(runes) {
			t.words = string(runes[:kept/3]) + "…" + string(runes[len(runes)-(kept-kept/3):])
		}
		if kept == 0 || t.width() <= width {
			return t
		}
	}
}
