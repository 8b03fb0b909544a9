// Package picture describes what one window on a graph shows. The atlas decides
// every part of it; the server's renderer and the browser's only paint it, and
// place its labels.
package picture

// The sides of a picture. The toggle blends from one to the other.
const (
	Original = 0
	Gates    = 1
)

// MostMarks is the most gates or vertices that a map draws as marks in one window.
const MostMarks = 3000

// A Picture is painted from the bottom up: regions, dust, edges, links, marks,
// the route, and text. Points are in the layout's unit, with y growing downward.
type Picture struct {
	// Bounds holds the whole layout. A camera's zoom is 1 where it fits the window.
	Bounds Box `json:"bounds"`
	// Camera is the one asked for, or else where an address with no camera looks.
	Camera Camera `json:"camera"`
	// Fit frames what each side shows, for the Fit button.
	Fit [2]Box `json:"fit"`
	// Covers is the part of the layout that is described: the window and a margin.
	Covers Box `json:"covers"`
	// Whole says that any camera gives this picture, so a move needs no new one.
	Whole bool `json:"whole"`
	// Rough says that the layout is still moving. Such a picture is dust alone.
	Rough bool `json:"rough"`

	// Level is the level shown, or -1 at a fixed epsilon.
	Level int `json:"level"`
	// Zooms holds the zoom from which each level is shown; the first is 0. The last
	// entry is for the original's vertices, which follow the last level.
	Zooms []float64 `json:"zooms"`
	// Summary says what the picture keeps, and Detail adds sizes and errors.
	Summary string `json:"summary"`
	Detail  string `json:"detail"`
	// Counts holds what each side draws in the window, or in all at a fixed epsilon.
	Counts [2]Count `json:"counts"`

	// Palette holds the colours that marks, dust and regions refer to.
	Palette []Color  `json:"palette"`
	Regions []Region `json:"regions"`
	Dust    *Dust    `json:"dust"`
	// Marks come most important first: the order of labels, and the reverse of painting.
	Marks []Mark `json:"marks"`
	Edges []Line `json:"edges"`
	Links []Line `json:"links"`
	Route *Route `json:"route"`
	// Labels is the most marks to label in a window of the reference size.
	Labels int     `json:"labels"`
	Legend []Entry `json:"legend"`
	// Directed says that lines run from From to To, unless they are TwoWay.
	Directed bool `json:"directed"`

	// Credit is owed to the graph's source, on every page and image.
	Credit string `json:"credit"`
	// Metres is the length of one layout unit at the window's centre, or 0 where no scale holds.
	Metres float64 `json:"metres"`
	// Tiles are the web map tiles beneath a Mercator layout. A page shows them if its operator names a source.
	Tiles []Tile `json:"tiles"`
}

// Fixed reports whether p serves every zoom, so that its lines gain ink as the camera closes in.
func (p *Picture) Fixed() bool { return p.Whole && p.Level < 0 }

// A Count is a number of marks and of the lines between them.
type Count struct {
	Nodes int `json:"nodes"`
	Links int `json:"links"`
}

// A Tile is a square of a web map, and where it lies.
type Tile struct {
	Z   int `json:"z"`
	X   int `json:"x"`
	Y   int `json:"y"`
	Box Box `json:"box"`
}

// A Color is "#rrggbb" for a light page and for a dark one.
type Color [2]string

// The places in every palette of the colours that need no legend.
const (
	Neutral = iota
	Accent
	Missing
)

// Dimmed is the opacity of an [Ungated] mark among the gates.
const Dimmed = 0.35

// A Role is what a vertex is on the gates' side.
type Role uint8

// The roles.
const (
	Ungated  Role = iota // its component needs no gates, so it stays, dimmed
	Folded               // it lies inside its gate
	Unfolded             // it is out of its gate: opened, selected, matched, on the route, or zoomed to
	Gate
)

// A Mark is a vertex drawn as a disc.
type Mark struct {
	Vertex int32  `json:"vertex"`
	ID     string `json:"id"`
	// Label is empty for a vertex with only a number where others have names.
	Label string `json:"label"`
	Role  Role   `json:"role"`
	// Gate is the place in Marks of its nearest gate, or -1 if that is not there.
	Gate int32 `json:"gate"`
	// At is where it lies on each side. The two differ only for a gate at a fixed epsilon.
	At [2]Point `json:"at"`
	// Radius is for each side, in pixels before [Frame.Radius]. At 0 it is not drawn there.
	Radius [2]float32 `json:"radius"`
	// Room is the radius that d3-force keeps clear around it on each side. At 0 it stays put.
	Room  [2]float32 `json:"room"`
	Color uint16     `json:"color"`
}

// A Line joins two places in Marks.
type Line struct {
	From int32 `json:"from"`
	To   int32 `json:"to"`
	// Weight is the distance between the ends, in the graph's unit.
	Weight float32 `json:"weight"`
	// Backbone marks the links that pull in a force layout.
	Backbone bool `json:"backbone"`
	// Width is in pixels. It and Opacity take few values, so that lines can be batched.
	Width float32 `json:"width"`
	// Opacity is for each side. At 0 the line is not drawn there.
	Opacity [2]float32 `json:"opacity"`
	Color   uint16     `json:"color"`
	// TwoWay marks a line of a directed graph that stands for both directions.
	TwoWay bool `json:"twoWay"`
	// Via holds the bends of an edge with a shape, or of a link that follows its route. It may hold a [Break].
	Via []Point `json:"via,omitempty"`
}

// A Route holds places in Marks.
type Route struct {
	// Path is every stop, and Gates those that the sum goes through.
	Path  []int32 `json:"path"`
	Gates []int32 `json:"gates"`
	// Course follows the edges' shapes from end to end, if they have any. It may hold a [Break].
	Course []Point `json:"course"`
	// Text is its length in words.
	Text string `json:"text"`
}

// A Region is a community's area or, with a negative ID, a country. Outer regions come before those inside them.
type Region struct {
	// ID is the same in every picture of one layout.
	ID    int32 `json:"id"`
	Depth int   `json:"depth"`
	// Rings are closed outlines, filled by the even-odd rule.
	Rings [][]Point `json:"rings"`
	Color uint16    `json:"color"`
	// Fill and Border are the opacities of its colour inside and along the outline.
	Fill   float32 `json:"fill"`
	Border float32 `json:"border"`
	// Name is centred on At, and is empty where the region is not to be named.
	Name string `json:"name"`
	At   Point  `json:"at"`
}

// Dust is the original as a raster, for where its vertices are too many for marks.
// Its planes run row by row over Box, in cells of about a pixel.
type Dust struct {
	Box     Box `json:"box"`
	Columns int `json:"columns"`
	Rows    int `json:"rows"`
	// Vertices and Edges are opacities from 0 to 255. Edges are neutral, and lie beneath.
	Vertices []uint8 `json:"vertices"`
	Edges    []uint8 `json:"edges"`
	// Colors holds the palette place of each cell's vertices.
	Colors []uint8 `json:"colors"`
	// VertexOpacity and EdgeOpacity scale the planes on each side.
	VertexOpacity [2]float32 `json:"vertexOpacity"`
	EdgeOpacity   [2]float32 `json:"edgeOpacity"`
}

// An Entry is a line of the legend.
type Entry struct {
	// Shape is "heading", "disc", "sizes" (a small and a large disc), "line", "area", "dust" or "route".
	Shape  string   `json:"shape"`
	Colors []uint16 `json:"colors"`
	Text   string   `json:"text"`
	// Sides says where it applies.
	Sides [2]bool `json:"sides"`
}
