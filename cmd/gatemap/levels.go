package main

import (
	"fmt"
	"io"
	"strconv"
	"text/tabwriter"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/words"
	"github.com/spf13/cobra"
)

func levelsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "levels FILE",
		Short: "Tabulate a graph's levels of detail, and what each keeps",
		Long: `Tabulate a graph's levels of detail, and what each keeps.

Level 0 has at most 200 gates, and each level holds the gates of the one above.
An exact level keeps every distance of its epsilon or more. A ranked level has no
epsilon: its gates are those on the most shortest routes.

"routes carried" is the share of connected pairs with a gate on a shortest route,
and "mean stretch" is how much longer a route is if it must touch a gate. Both are
estimated from sampled pairs, with a 95% confidence interval.`,
		Example: `  gatemap levels social.csv
  gatemap levels roads.csv --length km --format json
  gatemap simplify social.csv --level 0 -o overview.json`,
		Args: arguments("FILE"),
	}
	e, out := methodFlags(cmd), outputFlags(cmd, text, jsonFormat)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		g, err := e.read(cmd, args[0])
		if err != nil {
			return err
		}
		results, err := e.gather(cmd, g, pipeline.Levels)
		if err != nil {
			return err
		}
		levels := results.Hierarchy.Levels
		notify(cmd, levels[len(levels)-1].Notices...)
		return out.write(cmd, func(w io.Writer) error {
			if out.format == jsonFormat {
				return writeJSONLine(w, results.LevelRows())
			}
			return writeLevels(w, results.LevelRows())
		})
	}
	return cmd
}

func writeLevels(w io.Writer, rows []pipeline.LevelRow) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "level\tgates\tlinks\tepsilon\troutes carried\tmean stretch\t")
	for _, row := range rows {
		epsilon := "ranked"
		if row.Epsilon != nil {
			epsilon = strconv.Itoa(*row.Epsilon)
		}
		fmt.Fprintf(table, "%d\t%d\t%d\t%s\t%s\t%s\t\n", row.Level, row.Gates, row.Links, epsilon,
			words.Estimate(row.RoutesCarried, row.RoutesCarriedError, 4), words.Estimate(row.MeanStretch, row.MeanStretchError, 4))
	}
	return table.Flush()
}
