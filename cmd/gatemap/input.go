package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/gatemap/gatemap/simplify/graphio"
	"github.com/spf13/cobra"
)

// input holds the flags that say how to read a graph file.
type input struct {
	options graphio.Options
	nodes   string
}

func inputFlags(cmd *cobra.Command) *input {
	in := &input{options: graphio.Options{Limits: graphio.DefaultLimits()}}
	flags := cmd.Flags()
	choiceFlag(cmd, &in.options.Format, "from", "the input's format, if its content misleads", graphio.ReadFormats()...)
	flags.StringVar(&in.options.Source, "source", "", "a table's source `column`, by name or by number from 1")
	flags.StringVar(&in.options.Target, "target", "", "a table's target `column`, or several with commas between")
	flags.StringVar(&in.nodes, "nodes", "", "a vertex table `file` with ids, labels and attributes")
	flags.StringVar(&in.options.NodeID, "node-id", "", "the `column` of the vertex table that holds the ids")
	flags.StringVar(&in.options.Sheet, "sheet", "", "the `name` of the sheet, or of the file in an archive, that holds the graph")
	setting := func(name, kind, usual, usage string) {
		flags.Var(&parsed{kind, usual, func(text string) error { return in.options.Set(name, text) }}, name, usage)
	}
	setting("separator", "text", "", `what separates a table's cells, such as ";", "::", tab or space`)
	setting("split", "text|no", "", "what separates the names in a cell that lists several")
	for name, usage := range questionFlags {
		setting(name, "yes|no", "auto", usage)
		flags.Lookup(name).NoOptDefVal = "yes"
	}
	flags.BoolVar(&in.options.SkipBadRows, "skip-bad-rows", false, "leave out the rows that cannot be read, and list them")
	flags.BoolVar(&in.options.Directed, "directed", false, "keep the direction of each edge")
	choiceFlag(cmd, &in.options.Network, "network", "the streets to take from OpenStreetMap (default drive)", graphio.Networks()...)
	setting("snap", "metres", "", "join lines in GeoJSON or a shapefile whose points lie this near")
	inputLimitFlags(cmd, &in.options.Limits)
	return in
}

// questionFlags take yes, no or auto, and mean yes when they stand alone.
var questionFlags = map[string]string{
	"header":   "whether a table's first row names its columns",
	"two-mode": "whether sources and targets, or rows and columns, are different vertices even where their ids agree",
	"comments": "whether a line such as #word is a comment rather than a row",
}

// joinAnswers lets "--header no" work beside a bare "--header", which the
// flag parser cannot do by itself.
func joinAnswers(args []string) []string {
	joined := []string{}
	for i, arg := range args {
		isAnswer := slices.Contains([]string{"auto", "yes", "no", "true", "false"}, arg)
		if isAnswer && i > 0 && strings.HasPrefix(args[i-1], "--") && questionFlags[args[i-1][2:]] != "" {
			joined[len(joined)-1] += "=" + arg
		} else {
			joined = append(joined, arg)
		}
	}
	return joined
}

// read imports a file, or standard input for "-".
func (in *input) read(cmd *cobra.Command, path string) (*graphio.Import, error) {
	if path == "-" && in.nodes == "-" {
		return nil, usagef("only one file can come from standard input")
	}
	file, err := open(cmd, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	options := in.options
	if in.nodes != "" {
		nodes, err := open(cmd, in.nodes)
		if err != nil {
			return nil, err
		}
		defer nodes.Close()
		options.Nodes = &graphio.Source{Name: displayName(in.nodes), Reader: nodes}
	}
	imported, err := graphio.Read(cmd.Context(), graphio.Source{Name: displayName(path), Reader: file}, options)
	if failure, ok := errors.AsType[*graphio.Error](err); ok && failure.BadRow {
		err = fmt.Errorf("%w. To read the rest of the file, add --skip-bad-rows", err)
	}
	return imported, err
}

// readGraph is read, but refuses a graph with no vertices.
func (in *input) readGraph(cmd *cobra.Command, path string) (*graphio.Import, error) {
	imported, err := in.read(cmd, path)
	if err == nil && imported.Graph.NumVertices() == 0 {
		return nil, fmt.Errorf("%s is empty: it holds no vertices or edges", displayName(path))
	}
	return imported, err
}

func open(cmd *cobra.Command, path string) (io.ReadCloser, error) {
	if path == "-" {
		return io.NopCloser(cmd.InOrStdin()), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fileError("read", path, err)
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		file.Close()
		return nil, fmt.Errorf("cannot read %s: it is a folder", path)
	}
	return file, nil
}

// fileError names the user's path, not the system call or a temporary file.
func fileError(verb, path string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("cannot %s %s: %w", verb, path, err)
}

func displayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

func notify(cmd *cobra.Command, notices ...string) {
	for _, notice := range notices {
		fmt.Fprintln(cmd.ErrOrStderr(), notice)
	}
}
