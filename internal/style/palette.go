package style

import "github.com/gatemap/gatemap/internal/picture"

// MostColors bounds a style's colours, so that a picture's whole palette fits in a byte.
const MostColors = 200

// missing is for vertices with no value.
var missing = picture.Color{"#c3c6cb", "#5d646f"}

// The first safeCategories are from Paul Tol's "muted" and "light" schemes, and
// stay apart under the common kinds of colour blindness. The rest need not.
const safeCategories = 8

var categories = []picture.Color{
	{"#332288", "#77aadd"}, {"#cc6677", "#ee8866"}, {"#44aa99", "#44bb99"}, {"#999933", "#eedd88"},
	{"#aa4499", "#ffaabb"}, {"#88ccee", "#99ddff"}, {"#117733", "#bbcc33"}, {"#ddcc77", "#dddddd"},
	{"#882255", "#b48cf2"}, {"#ee8833", "#e5536b"}, {"#3377cc", "#3f9b46"}, {"#7a5230", "#b58a52"},
	{"#f0a3c8", "#d966c9"}, {"#8fd16a", "#5c73e6"}, {"#a493e6", "#f5b023"}, {"#23424a", "#2a8f9e"},
}

// ramp runs from low to high through parts of viridis, away from the page's own lightness.
var ramp = []picture.Color{
	{"#a5db36", "#414487"}, {"#54c568", "#31688e"}, {"#22a884", "#24878e"}, {"#24878e", "#22a884"},
	{"#33638d", "#54c568"}, {"#433e85", "#a5db36"}, {"#440154", "#fde725"},
}
