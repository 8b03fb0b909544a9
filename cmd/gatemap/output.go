package main

import (
	"bufio"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio"
	"github.com/spf13/cobra"
)

// output holds -o and --format.
type output struct {
	path    string
	format  graphio.Format
	formats []graphio.Format // the first is the default
}

func outputFlags(cmd *cobra.Command, formats ...graphio.Format) *output {
	out := &output{formats: formats}
	cmd.Flags().StringVarP(&out.path, "output", "o", "-", "write to this `file`, whole or not at all")
	choiceFlag(cmd, &out.format, "format", fmt.Sprintf("what to write, by default -o's extension or %s", formats[0]), formats...)
	cmd.PreRunE = func(*cobra.Command, []string) error { return out.settle() }
	return out
}

// graphFormats lists the given formats and then the other graph writers.
func graphFormats(first ...graphio.Format) []graphio.Format {
	return append(first, slices.DeleteFunc(graphio.WriteFormats(), func(f graphio.Format) bool { return slices.Contains(first, f) })...)
}

// settle picks the format and checks the folder, before any long work.
func (out *output) settle() error {
	if _, err := os.Stat(filepath.Dir(out.path)); err != nil {
		return fileError("write", out.path, err)
	}
	if out.format != "" {
		return nil
	}
	named, known := graphio.FormatForPath(out.path)
	if extension := graphio.Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(out.path), "."))); extension == svg || extension == png || extension == pipeline.GeoJSON {
		named, known = extension, true
	}
	switch {
	case slices.Contains(out.formats, named):
		out.format = named
	case !known || out.formats[0] == text:
		out.format = out.formats[0]
	default:
		return usagef("this command cannot write %s, which the name %s suggests; choose a --format", named, out.path)
	}
	return nil
}

// check reports a graph that the format cannot hold, before any long work.
func (out *output) check(g *graph.Graph) error {
	if out.format == pipeline.GeoJSON {
		return pipeline.CheckPlaces(g)
	}
	return nil
}

// writeResults writes the gate graph or the original.
func (out *output) writeResults(cmd *cobra.Command, results *pipeline.Results, which string) error {
	return out.write(cmd, func(w io.Writer) error {
		if out.format == pipeline.GeoJSON {
			return results.ExportGeoJSON(cmd.Context(), w, which)
		}
		return results.Export(w, out.format, which)
	})
}

// write runs body on standard output, or on a temporary file that replaces the
// named one only once it is complete.
func (out *output) write(cmd *cobra.Command, body func(io.Writer) error) error {
	if out.path == "-" {
		return buffered(cmd.OutOrStdout(), body)
	}
	if err := replaceFile(out.path, body); err != nil {
		return fileError("write", out.path, err)
	}
	return nil
}

func replaceFile(path string, body func(io.Writer) error) error {
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		// A device or a pipe, such as /dev/stdout, must be written and not replaced.
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(buffered(file, body), file.Close())
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	mode := os.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	file, err := os.OpenFile(filepath.Join(filepath.Dir(path), ".gatemap-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	if err := errors.Join(buffered(file, body), file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}

func buffered(w io.Writer, body func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(w, 1<<16)
	if err := body(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// The formats of reports and pictures. JSON is also a graph format.
const (
	text       graphio.Format = "text"
	svg        graphio.Format = "svg"
	png        graphio.Format = "png"
	jsonFormat graphio.Format = "json"
)

func writeJSONLine(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
