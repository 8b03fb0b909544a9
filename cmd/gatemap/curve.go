package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/simplify"
	"github.com/spf13/cobra"
)

func curveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "curve FILE",
		Short: "Tabulate gates, links and the lower bound against epsilon",
		Example: `  gatemap curve grid.txt
  gatemap curve roads.txt --epsilon 4,8,16..20 --format json`,
		Args: arguments("FILE"),
	}
	e, out := methodFlags(cmd), outputFlags(cmd, text, jsonFormat)
	e.stretchFlag(cmd)
	list := cmd.Flags().StringP("epsilon", "e", "auto", "a `list` of values and ranges such as 2..8, or auto for those that suit the graph")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		epsilons, err := e.parseEpsilons(*list)
		if err != nil {
			return usageError{err}
		}
		g, err := e.read(cmd, args[0])
		if err != nil {
			return err
		}
		if g, err = g.WithLengths(e.view.Length); err != nil {
			return err
		}
		notify(cmd, pipeline.LengthNotices(g)...)
		env, done := e.env(cmd)
		points, err := simplify.Curve(cmd.Context(), g, epsilons, env.Options(e.view))
		done()
		if err != nil {
			return err
		}
		return out.write(cmd, func(w io.Writer) error {
			if out.format == jsonFormat {
				return writeCurveJSON(w, points)
			}
			table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
			fmt.Fprintln(table, "epsilon\tgates\tlinks\tlower bound\t")
			for _, p := range points {
				fmt.Fprintf(table, "%d\t%d\t%d\t%d\t\n", p.Epsilon, p.Gates, p.Links, p.LowerBound)
			}
			return table.Flush()
		})
	}
	return cmd
}

func (e *engine) parseEpsilons(list string) ([]int, error) {
	var epsilons []int
	if list == "auto" {
		return nil, nil
	}
	for item := range strings.SplitSeq(list, ",") {
		first, last, isRange := strings.Cut(strings.TrimSpace(item), "..")
		if !isRange {
			last = first
		}
		from, fromErr := strconv.Atoi(first)
		to, toErr := strconv.Atoi(last)
		if errors.Join(fromErr, toErr) != nil || from < 2 || to < from {
			return nil, fmt.Errorf("epsilon must be a whole number of at least 2 or a rising range such as 2..8, not %q", item)
		}
		if err := e.limits.CheckEpsilon(to); err != nil {
			return nil, err
		}
		for epsilon := from; epsilon <= to; epsilon++ {
			epsilons = append(epsilons, epsilon)
		}
	}
	return epsilons, nil
}

func writeCurveJSON(w io.Writer, points []simplify.CurvePoint) error {
	type row struct {
		Epsilon    int `json:"epsilon"`
		Gates      int `json:"gates"`
		Links      int `json:"links"`
		LowerBound int `json:"lower_bound"`
	}
	rows := make([]row, len(points))
	for i, p := range points {
		rows[i] = row{p.Epsilon, p.Gates, p.Links, p.LowerBound}
	}
	return writeJSONLine(w, rows)
}
