package view

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify"
)

// A codec converts one field to and from its values in an address.
type codec struct {
	// kind and choices name its twin in the browser's codecs.ts.
	kind    string
	choices []string
	// wants describes a valid value, for errors.
	wants string
	// read sets the field if the values are valid, and reports whether they were.
	read  func(texts []string) bool
	write func() []string
}

// single returns the codec of a field that takes one value.
func single[T any](field *T, kind, wants string, parse func(string) (T, bool), format func(T) string) codec {
	return codec{
		kind: kind, wants: wants,
		read: func(texts []string) bool {
			value, ok := parse(texts[0])
			if ok {
				*field = value
			}
			return ok
		},
		write: func() []string { return []string{format(*field)} },
	}
}

// list returns the codec of a parameter that is repeated, once per item.
func list[T any](field *[]T, item func(*T) codec) codec {
	c := item(nil)
	c.kind += "s"
	c.read = func(texts []string) bool {
		items := make([]T, len(texts))
		for i := range items {
			if !item(&items[i]).read(texts[i:]) {
				return false
			}
		}
		*field = items
		return true
	}
	c.write = func() (texts []string) {
		for _, value := range *field {
			texts = append(texts, item(&value).write()...)
		}
		return texts
	}
	return c
}

func toString[T ~string](value T) string { return string(value) }

func text(field *string) codec {
	return single(field, "text", "text", func(text string) (string, bool) { return text, true }, toString)
}

func choice[T ~string](field *T, choices ...T) codec {
	c := single(field, "choice", "", func(text string) (T, bool) { return T(text), slices.Contains(choices, T(text)) }, toString)
	for _, name := range choices {
		c.choices = append(c.choices, string(name))
	}
	c.wants = "one of " + strings.Join(c.choices, ", ")
	return c
}

func toggle(field *bool) codec {
	parse := func(text string) (bool, bool) { return text == "on", text == "on" || text == "off" }
	return single(field, "toggle", "on or off", parse, func(on bool) string {
		if on {
			return "on"
		}
		return "off"
	})
}

// word is for a parameter with one value, which turns the field on.
func word(field *bool, on string) codec {
	c := single(field, "word", on, func(text string) (bool, bool) { return true, text == on }, func(set bool) string {
		if set {
			return on
		}
		return ""
	})
	c.choices = []string{on}
	return c
}

// variable takes one of the names, or an attribute.
func variable(field *Variable, names ...string) codec {
	c := single(field, "variable", "one of "+strings.Join(names, ", ")+", attribute:NAME", func(text string) (Variable, bool) {
		return Variable(text), slices.Contains(names, text) || strings.HasPrefix(text, "attribute:")
	}, toString)
	c.choices = names
	return c
}

func level(field *Level) codec {
	return single(field, "level", "a whole number from 0, or auto", func(text string) (Level, bool) {
		if n, err := strconv.Atoi(text); err == nil {
			return Level(strconv.Itoa(n)), n >= 0
		}
		return ByZoom, Level(text) == ByZoom
	}, toString)
}

func whole(field *int, least int) codec {
	return single(field, "number", fmt.Sprint("a whole number of at least ", least), func(text string) (int, bool) {
		n, err := strconv.Atoi(text)
		return n, err == nil && n >= least
	}, strconv.Itoa)
}

func epsilon(field *int) codec {
	return single(field, "epsilon", "a whole number of at least 2, or auto", func(text string) (int, bool) {
		if text == "auto" {
			return simplify.Auto, true
		}
		n, err := strconv.Atoi(text)
		return n, err == nil && n >= 2
	}, FormatEpsilon)
}

// FormatEpsilon writes an epsilon as an address has it.
func FormatEpsilon(epsilon int) string {
	if epsilon == simplify.Auto {
		return "auto"
	}
	return strconv.Itoa(epsilon)
}

func factor(field *float64) codec {
	return single(field, "factor", "a number of at least 1", func(text string) (float64, bool) {
		x, ok := parseNumber(text)
		return x, ok && x >= 1
	}, formatNumber)
}

func bound(field **float64) codec {
	return single(field, "number", "a number", func(text string) (*float64, bool) {
		x, ok := parseNumber(text)
		return &x, ok
	}, func(x *float64) string {
		if x == nil {
			return ""
		}
		return formatNumber(*x)
	})
}

func camera(field **Camera) codec {
	return single(field, "camera", "x,y,zoom with a zoom above 0", func(text string) (*Camera, bool) {
		x, y, rest, ok := cutPoint(text)
		zoom, isNumber := parseNumber(rest)
		return &Camera{x, y, zoom}, ok && isNumber && zoom > 0
	}, func(c *Camera) string {
		if c == nil {
			return ""
		}
		return formatPoint(c.X, c.Y) + formatNumber(c.Zoom)
	})
}

func pin(field *Pin) codec {
	return single(field, "pin", "x,y,id", func(text string) (Pin, bool) {
		x, y, id, ok := cutPoint(text)
		return Pin{x, y, id}, ok && id != ""
	}, func(p Pin) string { return formatPoint(p.X, p.Y) + p.ID })
}

// cutPoint reads the "x,y," that text starts with.
func cutPoint(text string) (x, y float64, rest string, ok bool) {
	first, rest, _ := strings.Cut(text, ",")
	second, rest, _ := strings.Cut(rest, ",")
	x, xOK := parseNumber(first)
	y, yOK := parseNumber(second)
	return x, y, rest, xOK && yOK
}

func formatPoint(x, y float64) string { return formatNumber(x) + "," + formatNumber(y) + "," }

func parseNumber(text string) (float64, bool) {
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

func formatNumber(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
