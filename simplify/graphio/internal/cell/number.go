package cell

import (
	"bytes"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graph"
)

// A NumberStyle is a way to write numbers.
type NumberStyle int

const (
	PlainNumbers NumberStyle = iota // 1234.5
	CommaGroups                     // 1,234.5
	CommaDecimal                    // 1.234,5 and 1234,5
)

var styledNumber = [...]*regexp.Regexp{
	CommaGroups:  regexp.MustCompile(`^[-+−]?([1-9]\d{0,2}([,'’ \x{a0}\x{202f}]\d{3})+|0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$`),
	CommaDecimal: regexp.MustCompile(`^[-+−]?([1-9]\d{0,2}([.'’ \x{a0}\x{202f}]\d{3})+|0|[1-9]\d*)(,\d+)?([eE][-+]?\d+)?$`),
}

// Plain rewrites a number of this style as strconv reads it, or returns nil.
func (s NumberStyle) Plain(text []byte) []byte {
	if s == PlainNumbers {
		return text
	}
	if !styledNumber[s].Match(text) {
		return nil
	}
	point := rune(".,"[s-CommaGroups])
	return bytes.Map(func(c rune) rune {
		switch {
		case c == point:
			return '.'
		case c == '−':
			return '-'
		case strings.ContainsRune("0123456789+-eE", c):
			return c
		}
		return -1
	}, text)
}

// NumberKind tells integers and reals from text. Digits that a number would change, such as
// the postcode 01234 or a 20-digit key, are text.
func NumberKind(text []byte) graph.Kind {
	digits := text
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		digits = text[1:]
	}
	points, others := 0, 0
	for _, c := range digits {
		switch {
		case c == '.':
			points++
		case c == '_' || c == 'x' || c == 'X': // strconv would take Go's own notations
			return graph.Text
		case c-'0' > 9:
			others++
		}
	}
	const surelyFits = 18 // digits
	var err error
	switch whole := points+others == 0; {
	case len(digits) == points || whole && len(digits) > 1 && digits[0] == '0':
		return graph.Text
	case whole && len(digits) <= surelyFits:
		return graph.Integer
	case whole:
		if _, err = strconv.ParseInt(string(text), 10, 64); err == nil {
			return graph.Integer
		}
	case points > 1 || others > 0 || len(digits) > surelyFits:
		_, err = strconv.ParseFloat(string(text), 64)
	}
	if err != nil {
		return graph.Text
	}
	return graph.Real
}

// Real parses a number that is known to be one. Up to 15 digits and their power of ten are both
// exact, so one division rounds as strconv does (Clinger, 1990), in half the time.
func Real(text []byte) float64 {
	digits, scale, short := int64(0), int64(0), len(text) <= 15
	for i := 0; i < len(text) && short; i++ {
		if digit := text[i] - '0'; digit <= 9 {
			digits, scale = 10*digits+int64(digit), 10*scale
		} else {
			short, scale = text[i] == '.', 1
		}
	}
	if short {
		return float64(digits) / float64(max(scale, 1))
	}
	x, _ := strconv.ParseFloat(string(text), 64)
	return x
}

// IsNumber reports whether a cell is a number, with a decimal point or comma.
func IsNumber(cell string) bool {
	if cell == "" || !strings.ContainsAny(cell[:1], "+-.0123456789") || strings.ContainsAny(cell, "_xX") {
		return false
	}
	_, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return err == nil
}

func isInteger(cell string) bool {
	_, ok := Natural(strings.TrimPrefix(cell, "-"))
	return ok
}

// IsMissing knows the marks that R, pandas, SQL and spreadsheets leave for no value.
func IsMissing(text []byte) bool {
	if len(text) > 0 && text[0]-'0' <= 9 {
		return false
	}
	switch string(text) {
	case "", "-", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None":
		return true
	}
	return IsNull(text)
}

// IsNull knows the marks for no value that cannot be a name as well: the \N of database
// dumps, and the errors of spreadsheets.
func IsNull(text []byte) bool {
	switch string(text) {
	case `\N`, "#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!", "#NV", "#BEZUG!", "#WERT!":
		return true
	}
	return false
}

// WholeNumber returns "12" for "12" and for "12.0", as a data frame writes the integers in a
// column with a missing value.
func WholeNumber(text string) (string, bool) {
	whole, fraction, dotted := strings.Cut(text, ".")
	return whole, isInteger(whole) && (!dotted || fraction != "" && strings.Trim(fraction, "0") == "")
}

// Integer returns the usual spelling of an integer such as "01" or "+3", and other text as it is.
func Integer(text []byte) []byte {
	if len(text) > 1 && text[0] <= '0' {
		if i, err := strconv.ParseInt(string(text), 10, 64); err == nil {
			return strconv.AppendInt(nil, i, 10)
		}
	}
	return text
}

func IsBoolean(text []byte) bool {
	return bytes.EqualFold(text, []byte("true")) || bytes.EqualFold(text, []byte("false"))
}

// Negate flips a coordinate between formats whose y runs down and up.
func Negate(number []byte) []byte {
	if x, err := strconv.ParseFloat(string(number), 64); err != nil || x == 0 {
		return number
	} else if x < 0 {
		return number[1:]
	}
	return append([]byte("-"), bytes.TrimPrefix(number, []byte("+"))...)
}

// Natural parses up to 18 digits.
func Natural[T string | []byte](text T) (value int, ok bool) {
	if len(text) == 0 || len(text) > 18 {
		return 0, false
	}
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		value = value*10 + int(digit)
	}
	return value, true
}

// IsEntry reports whether a cell is a matrix entry other than a mark, which may also be a name.
func IsEntry(text string) bool {
	_, ok := ParseEntry([]byte(text))
	_, marked := marks[text]
	return ok && !marked
}

// marks are what people put in a matrix for an edge, and for none.
var marks = map[string]float64{
	"x": 1, "X": 1, "×": 1, "✓": 1, "✔": 1, "•": 1, "●": 1, "*": 1, "+": 1, "y": 1, "Y": 1, "yes": 1, "Yes": 1, "YES": 1,
	"n": 0, "N": 0, "no": 0, "No": 0, "NO": 0, ".": 0, "·": 0, "–": 0, "—": 0,
}

// ParseEntry returns a matrix entry's value, which is 0 where there is no edge. It reads "1,200"
// as a fraction: only the whole matrix shows what the comma means.
func ParseEntry(text []byte) (float64, bool) {
	switch {
	case len(text) == 1 && text[0]-'0' <= 9:
		return float64(text[0] - '0'), true
	case IsMissing(text):
		return 0, len(text) == 0 || text[0] != '#' || string(text) == "#N/A" // a formula's error hides a value
	case IsBoolean(text):
		return float64(len("false") - len(text)), true
	}
	x, err := strconv.ParseFloat(string(text), 64)
	for _, style := range []NumberStyle{CommaDecimal, CommaGroups} {
		if err != nil && (text[0] <= '9' || bytes.HasPrefix(text, []byte("−"))) {
			x, err = strconv.ParseFloat(string(style.Plain(text)), 64)
		}
	}
	if err != nil {
		x, marked := marks[string(text)]
		return x, marked
	}
	if math.IsInf(x, 0) || math.IsNaN(x) {
		x = 0
	}
	return x, true
}

func IsBlank(cell string) bool { return IsMissing([]byte(cell)) }

func IsFraction(cell string) bool { return IsNumber(cell) && !isInteger(cell) }

func IsNatural(cell string) bool {
	_, ok := Natural(cell)
	return ok
}
