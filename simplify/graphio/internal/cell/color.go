package cell

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/image/colornames"
)

var (
	hexColor     = regexp.MustCompile(`^#([0-9a-f]{3}|[0-9a-f]{6}|[0-9a-f]{8})$`)
	decimalColor = regexp.MustCompile(`^(?:rgba?\()?\s*(\d{1,3})\s*,\s*(\d{1,3})\s*,\s*(\d{1,3})\s*(?:,[\s\d.]+)?\)?$`)
)

// ParseColor returns a colour as #rrggbb. It knows hexadecimal, "rgb(r,g,b)",
// "r,g,b" and the names of SVG, and drops transparency.
func ParseColor(text string) (string, bool) {
	text = strings.ToLower(text)
	if c, ok := colornames.Map[text]; ok {
		return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B), true
	}
	if hexColor.MatchString(text) {
		if len(text) == 4 {
			return string([]byte{'#', text[1], text[1], text[2], text[2], text[3], text[3]}), true
		}
		return text[:7], true
	}
	match := decimalColor.FindStringSubmatch(text)
	if match == nil {
		return "", false
	}
	color := "#"
	for _, part := range match[1:] {
		level, err := strconv.ParseUint(part, 10, 8)
		if err != nil {
			return "", false
		}
		color += fmt.Sprintf("%02x", level)
	}
	return color, true
}
