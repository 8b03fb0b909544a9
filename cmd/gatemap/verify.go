package main

import (
	"fmt"
	"slices"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graphio"
	"github.com/spf13/cobra"
)

func verifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify FILE RESULT",
		Short: "Check that a gate graph keeps a graph's distances",
		Long: `Check that a gate graph keeps a graph's distances, or name a pair for which it does not.

RESULT is what simplify wrote. It states its epsilon, method, stretch, length and
direction; flags override those, and supply them for formats that cannot.
Its lower bound is checked against the proof that simplify --certificate wrote, if that is given.`,
		Example: `  gatemap verify grid.txt gates.json
  gatemap verify grid.txt gates.json --certificate proof.json
  gatemap simplify grid.txt | gatemap verify grid.txt -
  gatemap simplify grid.txt --level 0 | gatemap verify grid.txt -
  gatemap verify roads.csv gates.csv --epsilon 8 --length km`,
		Args: arguments("FILE", "RESULT"),
	}
	in := inputFlags(cmd)
	var claim view.Options
	cmd.Flags().VarP(viewValue(&claim, "epsilon", ""), "epsilon", "e", "the epsilon to check")
	choiceFlag(cmd, &claim.Method, "method", "skip also checks the k-skip property, and ranked checks a ranked level", simplify.Cover, simplify.Sample, simplify.Skip, simplify.Ranked)
	cmd.Flags().Float64Var(&claim.Stretch, "stretch", 0, "the stretch `T` to check")
	lengthFlag(cmd, &claim.Length)
	proofPath := cmd.Flags().String("certificate", "", "check the lower bound against the proof in this `file`")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if args[0] == "-" && args[1] == "-" || *proofPath == "-" && slices.Contains(args, "-") {
			return usagef("only one file can come from standard input")
		}
		// The result is read first, because it says whether to keep the graph's direction.
		reading := graphio.Options{Limits: in.options.Limits, Directed: in.options.Directed, AsDeclared: true, Split: "no"}
		exported, err := (&input{options: reading}).read(cmd, args[1])
		if err != nil {
			return err
		}
		in.options.Directed = exported.Graph.Directed()
		original, err := in.readGraph(cmd, args[0])
		if err != nil {
			return err
		}
		results, err := pipeline.ReadResult(original.Graph, exported, claim)
		if err != nil {
			return fmt.Errorf("%s: %w", displayName(args[1]), err)
		}
		if *proofPath != "" {
			if err := readCertificate(cmd, *proofPath, results); err != nil {
				return err
			}
		}
		progress, done := progressBar(cmd)
		err = simplify.Verify(cmd.Context(), results.Graph, results.Result, progress)
		done()
		if err != nil {
			return fmt.Errorf("%s fails: %w", displayName(args[1]), err)
		}
		verdict, bound := pipeline.Verified(results.Result), words.Number(results.LowerBound)
		if results.Certificate != nil {
			verdict += " The certificate proves that no gate set has fewer than " + words.Count(results.LowerBound, "gate.", "gates.")
		} else if results.LowerBound > 0 {
			notify(cmd, "The lower bound of "+bound+" is not proven here. To check it, give --certificate to simplify and to verify.")
		}
		_, err = fmt.Fprintln(cmd.OutOrStdout(), verdict)
		return err
	}
	return cmd
}
