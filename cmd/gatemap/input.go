package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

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
	flags.StringVar(&in.options.Target, "target", "", "a table's target `column`")
	flags.StringVar(&in.nodes, "nodes", "", "a vertex table `file` with ids, labels and attributes")
	flags.Var(&parsed{"yes|no", "auto", in.setHeader}, "header", "whether a table's first row names its columns")
	flags.Lookup("header").NoOptDefVal = "yes"
	inputLimitFlags(cmd, &in.options.Limits)
	return in
}

var headerWords = map[string]graphio.Header{
	"auto": graphio.HeaderAuto, "yes": graphio.HeaderYes, "true": graphio.HeaderYes, "no": graphio.HeaderNo, "false": graphio.HeaderNo,
}

func (in *input) setHeader(text string) error {
	header, ok := headerWords[text]
	if !ok {
		return errors.New("choose from yes, no, auto")
	}
	in.options.Header = header
	return nil
}

// joinHeaderValue lets "--header no" work beside a bare "--header", which the
// flag parser cannot do by itself.
func joinHeaderValue(args []string) []string {
	joined := []string{}
	for i, arg := range args {
		if _, isValue := headerWords[arg]; isValue && i > 0 && args[i-1] == "--header" {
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
	return graphio.Read(cmd.Context(), graphio.Source{Name: displayName(path), Reader: file}, options)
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
