package main

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/simplify"
	"github.com/spf13/cobra"
)

func distanceCommand() *cobra.Command {
	var pairsPath string
	cmd := &cobra.Command{
		Use:   "distance FILE (U V | --pairs FILE)",
		Short: "Find distances and routes through the gate graph",
		Example: `  gatemap distance grid.txt 1 4000
  gatemap distance roads.csv Oslo Rome --length km
  gatemap distance grid.txt --pairs pairs.txt --format json`,
		Args: func(cmd *cobra.Command, args []string) error {
			if pairsPath == "" {
				return arguments("FILE", "U", "V")(cmd, args)
			}
			return arguments("FILE")(cmd, args)
		},
	}
	e, out := simplifyFlags(cmd), outputFlags(cmd, text, jsonFormat)
	cmd.Flags().StringVar(&pairsPath, "pairs", "", "a `file` with two ids a line")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if pairsPath == "-" && args[0] == "-" {
			return usagef("only one file can come from standard input")
		}
		g, err := e.read(cmd, args[0])
		if err != nil {
			return err
		}
		pairs := make([][2]int32, 1)
		if pairsPath == "" {
			pairs[0][0], pairs[0][1], err = pipeline.Ends(g, args[1], args[2])
		} else {
			pairs, err = readPairs(cmd, pairsPath, g)
		}
		if err != nil {
			return err
		}
		results, err := e.compute(cmd, g)
		if err != nil {
			return err
		}
		if note := results.RouteNote(); note != "" {
			notify(cmd, note)
		}
		router, err := simplify.NewLightRouter(cmd.Context(), results.Graph, results.Result)
		if err != nil {
			return err
		}
		return out.write(cmd, func(w io.Writer) error {
			for _, pair := range pairs {
				answer := results.Find(router, pair[0], pair[1]).Answer(results.Graph)
				if out.format == jsonFormat {
					err = writeJSONLine(w, answer)
				} else {
					_, err = fmt.Fprintln(w, describeAnswer(answer))
				}
				if err != nil || cmd.Context().Err() != nil {
					break
				}
			}
			return cmp.Or(err, cmd.Context().Err())
		})
	}
	return cmd
}

func describeAnswer(a pipeline.Answer) string {
	if a.Distance == nil {
		return fmt.Sprintf("%s to %s: no path", a.From, a.To)
	}
	distance := strings.TrimSpace(strconv.FormatFloat(*a.Distance, 'f', -1, 64) + " " + a.Unit)
	if a.Note != "" {
		return fmt.Sprintf("%s to %s: %s, found in the original", a.From, a.To, distance)
	}
	if len(a.Gates) == 0 {
		return fmt.Sprintf("%s to %s: %s, too near to need a gate", a.From, a.To, distance)
	}
	return fmt.Sprintf("%s to %s: %s, through gates %s", a.From, a.To, distance, strings.Join(a.Gates, ", "))
}
