package graphio

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
)

// TestPublicFiles reads files that other tools wrote, with their own names and
// under a misleading one.
func TestPublicFiles(t *testing.T) {
	index := graphtest.SharedFile(t, "data/files.tsv")
	text, err := os.ReadFile(index)
	if err != nil {
		t.Fatal(err)
	}
	// Without their extension, nothing in these says that they are SIF.
	needsName := map[string]bool{"degenerate.sif": true, "SIF-Japanese.sif": true}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		vertices, _ := strconv.Atoi(fields[1])
		edges, _ := strconv.Atoi(fields[2])
		t.Run(fields[0], func(t *testing.T) {
			t.Parallel()
			content, err := os.ReadFile(filepath.Join(filepath.Dir(index), fields[0]))
			if err != nil {
				t.Fatal(err)
			}
			names := []string{fields[0]}
			if strings.HasPrefix(fields[0], "formats/") && !needsName[filepath.Base(fields[0])] {
				names = append(names, "graph.csv")
			}
			for _, name := range names {
				in, err := Read(t.Context(), Source{name, strings.NewReader(string(content))}, Options{})
				if err != nil {
					t.Fatal(err)
				}
				t.Logf("%s as %s: %q", name, in.Format, in.Notices)
				if g := in.Graph; g.NumVertices() != vertices || g.NumEdges() != edges {
					t.Errorf("as %s: %d vertices and %d edges, want %d and %d", name, g.NumVertices(), g.NumEdges(), vertices, edges)
				}
			}
		})
	}
}

// TestPublicPlaces compares with counts that were taken by other programs.
func TestPublicPlaces(t *testing.T) {
	for file, want := range map[string]struct{ vertices, components int }{
		"geojson/anaheim.geojson":                    {0, 1},
		"geojson/railroads-north-america.geojson.gz": {0, 24},
		"geojson/rivers.geojson.gz":                  {0, 370},
		"geojson/sea-routes.geojson":                 {0, 1},
		"shp/geodanet-streets.zip":                   {0, 1},
		"shp/rouen-roads.zip":                        {},
		"gtfs/cairns.zip":                            {416, 0},
		"gtfs/nyc-subway.zip":                        {413, 0},
		"gtfs/sao-paulo.zip":                         {654, 0},
		"parquet/foras-citations.parquet":            {11823, 83},
		"parquet/helsinki-paths.parquet":             {12337, 211},
	} {
		t.Run(file, func(t *testing.T) {
			content, err := os.ReadFile(graphtest.SharedFile(t, "data/"+file))
			if err != nil {
				t.Fatal(err)
			}
			in := mustRead(t, string(content), Options{})
			g, err := in.Graph.WithLengths(in.Graph.Facts().Length)
			if err != nil {
				t.Fatal(err)
			}
			_, sizes := g.Components()
			t.Logf("%d vertices, %d edges, %d components, %+v, %q", g.NumVertices(), g.NumEdges(), len(sizes), g.Facts(), in.Notices)
			if want.vertices > 0 && g.NumVertices() != want.vertices || want.components > 0 && len(sizes) != want.components {
				t.Errorf("want %+v", want)
			}
			if !strings.Contains(file, "citations") && (g.Coordinates() == nil || g.Measure().Unit == "") {
				t.Error("the graph has no coordinates, or its lengths no unit")
			}
		})
	}
}
