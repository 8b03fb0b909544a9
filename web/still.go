package web

import "strings"

// InlineScript is the viewer's only inline script, which the content security policy must allow.
// The page arrives with the state of its [Still]. Where scripts run, that picture is not shown.
const InlineScript = `document.currentScript.parentElement.dataset.state = "loading"`

// A Still is a view as the server draws it, for a browser that will run no script.
type Still struct {
	// State is "loading", "ready" or "error".
	State string
	// Nodes and Links count what is drawn.
	Nodes, Links int
	// Level is the level drawn, out of Levels. There are none at a fixed epsilon.
	Level, Levels int
	// Detail qualifies the result.
	Detail string
	// Message is the result in plain words, the stage of the work, or the error.
	Message string
	// Fraction is how far the stage has come, from 0 to 1.
	Fraction float64
	// Source is the picture's address, and SVG its markup unless it is too large to go in the page.
	// While the picture is loading, asking for Source keeps the work going.
	SVG, Source string
}

// Loading reports whether the picture is still being computed.
func (s Still) Loading() bool { return s.State == "loading" }

// darkened returns the address of a server's picture in the dark theme.
func darkened(source string) string {
	if strings.Contains(source, "?") {
		return source + "&theme=dark"
	}
	return source + "?theme=dark"
}
