package main

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/spf13/cobra"
)

func distanceCommand() *cobra.Command {
	var pairsPath string
	cmd := &cobra.Command{
		Use:   "distance FILE (U V | --pairs FILE)",
		Short: "Find distances and routes through the gate graph",
		Long: `Find distances and routes through the gate graph.

U and V are vertex ids, or labels that only one vertex has. In a graph with latitudes
and longitudes, either may be a place, written as lat,lon, for the nearest vertex.`,
		Example: `  gatemap distance grid.txt 1 4000
  gatemap distance roads.csv Oslo Rome --length km
  gatemap distance monaco.osm.pbf 43.7311,7.4197 43.7462,7.4305 -o route.geojson
  gatemap distance grid.txt --pairs pairs.txt --format json`,
		Args: func(cmd *cobra.Command, args []string) error {
			if pairsPath == "" {
				return arguments("FILE", "U", "V")(cmd, args)
			}
			return arguments("FILE")(cmd, args)
		},
	}
	e, out := simplifyFlags(cmd), outputFlags(cmd, text, jsonFormat, pipeline.GeoJSON)
	cmd.Flags().StringVar(&pairsPath, "pairs", "", "a `file` with two ids a line")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if pairsPath == "-" && args[0] == "-" {
			return usagef("only one file can come from standard input")
		}
		g, err := e.read(cmd, args[0])
		if err == nil {
			err = out.check(g)
		}
		if err != nil {
			return err
		}
		pairs := make([][2]int32, 1)
		if pairsPath == "" {
			locator := pipeline.Locator{Graph: g}
			pairs[0][0], pairs[0][1], err = locator.Ends(unshielded(args[1]), unshielded(args[2]))
			notify(cmd, locator.Notices...)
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
			var routes []pipeline.Found
			for _, pair := range pairs {
				switch found := results.Find(router, pair[0], pair[1]); out.format {
				case pipeline.GeoJSON:
					routes = append(routes, found)
				case jsonFormat:
					err = writeJSONLine(w, found.Answer(results.Graph))
				default:
					_, err = fmt.Fprintln(w, describeRoute(results.Graph, found))
				}
				if err := cmp.Or(err, cmd.Context().Err()); err != nil {
					return err
				}
			}
			if routes != nil {
				return pipeline.WriteRoutes(w, results.Graph, routes...)
			}
			return nil
		})
	}
	return cmd
}

// southernPlace matches "lat,lon" with a negative latitude, which the flag parser would take for a flag.
var southernPlace = regexp.MustCompile(`^-[\d.]+, ?-?[\d.]+$`)

// shieldPlaces puts a space before each southern place among the arguments of distance.
func shieldPlaces(args []string) []string {
	args = slices.Clone(args)
	for i, arg := range args {
		if args[0] == "distance" && southernPlace.MatchString(arg) {
			args[i] = " " + arg
		}
	}
	return args
}

func unshielded(arg string) string {
	if rest := strings.TrimPrefix(arg, " "); southernPlace.MatchString(rest) {
		return rest
	}
	return arg
}

func describeRoute(g *graph.Graph, found pipeline.Found) string {
	a := found.Answer(g)
	if a.Distance == nil {
		return fmt.Sprintf("%s to %s: no path", a.From, a.To)
	}
	distance := strings.TrimSpace(strconv.FormatFloat(*a.Distance, 'f', -1, 64) + " " + a.Unit)
	// Only a map file's own units are put in words, so other files' output keeps its form.
	if rounded := words.Distance(g.Measure(), found.Route.Distance); g.Facts().Units != nil && g.HasLengths() && rounded != distance {
		distance = rounded + " (" + distance + ")"
	}
	if a.Note != "" {
		return fmt.Sprintf("%s to %s: %s, found in the original", a.From, a.To, distance)
	}
	if len(a.Gates) == 0 {
		return fmt.Sprintf("%s to %s: %s, too near to need a gate", a.From, a.To, distance)
	}
	return fmt.Sprintf("%s to %s: %s, through gates %s", a.From, a.To, distance, strings.Join(a.Gates, ", "))
}
