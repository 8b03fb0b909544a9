package samples

import (
	"context"
	"strings"

	"github.com/gatemap/gatemap/simplify/graph"
)

// kingdoms holds a name for each group of communities, then one for each of its communities.
var kingdoms = []string{
	"Birds Heron Finch Owl Wren Plover Falcon Swift Thrush Gull Crane Lark Petrel Robin Kite",
	"Fish Trout Perch Eel Carp Ray Pike Herring Cod Minnow Shark Wrasse Goby Bream Sole",
	"Trees Oak Pine Willow Birch Maple Cedar Elm Beech Alder Fir Larch Poplar Yew Spruce",
	"Insects Moth Beetle Bee Ant Cricket Wasp Mayfly Weevil Aphid Cicada Mantis Midge Locust Earwig",
	"Mammals Fox Otter Hare Vole Deer Badger Bat Shrew Marten Seal Lynx Mole Bear Squirrel",
	"Flowers Orchid Poppy Thistle Clover Aster Lupin Gentian Campion Vetch Mallow Crocus Tulip Yarrow Foxglove",
	"Fungi Morel Bolete Puffball Truffle Inkcap Waxcap Bracket Russula Milkcap Earthstar Bonnet Webcap Polypore Parasol",
	"Reptiles Gecko Adder Skink Turtle Viper Iguana Python Tortoise Cobra Anole Boa Monitor Terrapin Caiman",
	"Shellfish Crab Mussel Oyster Limpet Whelk Clam Shrimp Scallop Cockle Lobster Prawn Barnacle Conch Abalone",
	"Grasses Sedge Reed Fescue Rush Brome Millet Barley Rye Bamboo Oat Sorghum Foxtail Bent Marram",
}

var (
	looks  = strings.Fields("Amber Silver Crested Spotted Dusky Golden Banded Scarlet Pale Sooty Azure Copper Striped Ivory Horned Olive Tawny Violet Ashen Ringed")
	ranges = strings.Fields("Northern Southern Eastern Western Lesser Greater Alpine Coastal Desert Marsh Island Forest River Arctic Highland Prairie Common Dwarf Giant Meadow")
)

// species is a graph with planted communities, named so that they can be told
// apart: "Heron" is the first hub of its community, and "Lesser Amber Heron" lies near it.
func species(context.Context) (*graph.Graph, error) {
	g, err := graph.Generate(graph.Recipe{Kind: "communities", Vertices: 6000, Density: 3, Seed: 1})
	if err != nil {
		return nil, err
	}
	label, community, group := &graph.Column{Name: "label"}, &graph.Column{Name: "community"}, &graph.Column{Name: "group"}
	changes := func(column string, v int) bool {
		return v == 0 || g.VertexColumn(column).Text(v) != g.VertexColumn(column).Text(v-1)
	}
	kingdom, family, member := -1, 0, 0
	for v := range g.NumVertices() {
		if changes("group", v) {
			kingdom, family = kingdom+1, 0
		}
		if member++; changes("community", v) {
			family, member = family+1, 0
		}
		names := strings.Fields(kingdoms[kingdom])
		label.SetText(v, speciesName(names[family], member))
		community.SetText(v, names[family])
		group.SetText(v, names[0])
	}
	return g.WithVertexColumns(label, community, group), nil
}

// speciesName gives the shortest names to a community's first members, which are its hubs.
func speciesName(family string, member int) string {
	if member == 0 {
		return family
	}
	// Starting from the family's own place in the list varies the hubs' names.
	name := looks[(member+int(family[0])+len(family))%len(looks)] + " " + family
	if round := (member - 1) / len(looks); round > 0 {
		return ranges[(round+member)%len(ranges)] + " " + name
	}
	return name
}
