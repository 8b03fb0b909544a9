package main

// A section is one benchmark. It has a file of its own, and rewrites only its
// own part of the page.
type section struct {
	name  string // on the command line
	title string // on the page
	run   func(*bench) error
}

// sections is in the order of the page.
var sections = []section{
	{"load", "Loading an edge list", measureLoading},
	{"osm", "Reading OpenStreetMap", measureOSM},
	{"targets", "Finding gates", measureTargets},
	{"scale", "Finding gates in large graphs", measureScale},
	{"growth", "Growth with hubs", measureGrowth},
	{"direction", "Direction", measureDirection},
	{"effort", "Effort", measureEffort},
	{"levels", "Levels", measureLevels},
	{"queries", "Distance queries", measureQueries},
	{"layout", "Layout", measureLayout},
	{"clusters", "Layout by clusters", measureClusters},
	{"windows", "Windows on the map", measureWindows},
	{"opening", "From upload to picture", measureOpening},
	{"browser", "Exploring a map", measureBrowser},
	{"viewers", "Many viewers", measureViewers},
	{"sharing", "Sharing a server", measureSharing},
	{"kills", "Kills", measureKills},
}
