// Package architecture holds the code to the table of folders in docs/architecture.md.
package architecture

import (
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
)

const module = "github.com/gatemap/gatemap/"

var folderInCell = regexp.MustCompile("`([\\w/]+)/`")

// floors lists the folders of the manual's table from the top down. A folder may
// import only those after it, which also rules out a circle of folders.
func floors(manual string) (folders []string) {
	_, table, _ := strings.Cut(manual, "| Folder |")
	table, _, _ = strings.Cut(table, "\n\n")
	for row := range strings.Lines(table) {
		cell, _, _ := strings.Cut(strings.TrimPrefix(row, "|"), "|")
		for _, match := range folderInCell.FindAllStringSubmatch(cell, -1) {
			folders = append(folders, match[1])
		}
	}
	return folders
}

// floorOf returns the place of the innermost folder that holds dir, or -1.
func floorOf(folders []string, dir string) int {
	for ; dir != "."; dir = path.Dir(dir) {
		if i := slices.Index(folders, dir); i >= 0 {
			return i
		}
	}
	return -1
}

func faults(root fs.FS, folders []string) (found []string, err error) {
	err = fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && slices.Contains([]string{".git", "node_modules", "testdata"}, entry.Name()) {
			return fs.SkipDir
		}
		if !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return nil
		}
		from := floorOf(folders, path.Dir(name))
		if from < 0 {
			found = append(found, name+" is in no folder of the table")
			return nil
		}
		text, err := fs.ReadFile(root, name)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if dir, ours := strings.CutPrefix(imported, module); ours && floorOf(folders, dir) < from {
				found = append(found, fmt.Sprintf("%s imports %s, which is above it", name, dir))
			}
		}
		return nil
	})
	return found, err
}

func TestImportsPointDown(t *testing.T) {
	root := os.DirFS("../../..")
	manual, err := fs.ReadFile(root, "docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	found, err := faults(root, floors(string(manual)))
	if err != nil {
		t.Fatal(err)
	}
	for _, fault := range found {
		t.Error(fault)
	}
}

func TestFaultsAreFound(t *testing.T) {
	importing := func(dir string) *fstest.MapFile {
		return &fstest.MapFile{Data: fmt.Appendf(nil, "package p\nimport %q", module+dir)}
	}
	// No two packages import each other here, but the folders form a circle.
	root := fstest.MapFS{"top/a/a.go": importing("low"), "low/b/b.go": importing("top"), "stray/c.go": importing("low")}
	found, err := faults(root, floors("| Folder | Job |\n|---|---|\n| `top/`, `low/` | Not `stray/` |\n"))
	want := []string{"low/b/b.go imports top, which is above it", "stray/c.go is in no folder of the table"}
	if err != nil || !slices.Equal(found, want) {
		t.Errorf("got %q, %v; want %q", found, err, want)
	}
}
