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
