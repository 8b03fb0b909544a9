package main

import (
	"io"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/spf13/cobra"
)

func simplifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "simplify FILE",
		Short: "Write a graph's gate graph",
		Example: `  gatemap simplify grid.txt --epsilon 5 -o gates.json
  gatemap simplify grid.txt -o gates.json --certificate proof.json
  gatemap simplify social.txt.gz --level 0 -o overview.json
  gatemap simplify monaco.osm.pbf --level 0 -o atlas.geojson
  gatemap simplify roads.csv --length km --max-gates 500 -o gates.gexf
  gatemap simplify social.txt.gz --stretch 3 --view original --format graphml`,
		Args: arguments("FILE"),
	}
	e, out := simplifyFlags(cmd), outputFlags(cmd, graphFormats(jsonFormat, pipeline.GeoJSON)...)
	choiceFlag(cmd, &e.view.View, "view", "the gate graph, or the original with gate and territory columns", view.Gates, view.Original)
	var proof output
	cmd.Flags().StringVar(&proof.path, "certificate", "", "also write the proof of the lower bound to this `file`, for verify to check")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if e.certify = proof.path != ""; e.certify {
			if err := checkCertificatePath(proof.path, out.path, e.view); err != nil {
				return err
			}
		}
		g, err := e.read(cmd, args[0])
		if err == nil {
			err = out.check(g)
		}
		if err != nil {
			return err
		}
		results, err := e.compute(cmd, g)
		if err != nil {
			return err
		}
		if e.certify {
			if err := proof.write(cmd, func(w io.Writer) error { return writeCertificate(w, results) }); err != nil {
				return err
			}
		}
		return out.writeResults(cmd, results, e.view.View)
	}
	return cmd
}
