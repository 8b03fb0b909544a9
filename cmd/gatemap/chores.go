package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/gatemap/gatemap/server"
	"github.com/spf13/cobra"
)

// choreGroup returns a command that only holds others.
func choreGroup(use, short, example string, chores ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{
		Use: use, Short: short, Example: example,
		Args: cobra.NoArgs, // with RunE, this makes an unknown subcommand an error
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(chores...)
	return cmd
}

// chore returns a command that works on a store. The words of use after the first name its arguments.
func chore(use, short string, run func(cmd *cobra.Command, admin *server.Admin, args []string) error) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: short, Args: arguments(strings.Fields(use)[1:]...)}
	s := storeFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		config, err := s.config(cmd)
		if err != nil {
			return err
		}
		if s.DataDir != "" && s.DatabaseURL == "" {
			config.DatabaseURL = "" // never delete from $GATEMAP_DATABASE when --data names another store
		}
		admin, err := server.OpenAdmin(cmd.Context(), config)
		if err != nil {
			return err
		}
		defer admin.Close()
		return run(cmd, admin, args)
	}
	return cmd
}

// listChore returns a command that prints a list as a table or as JSON.
func listChore[T any](short string, list func(*server.Admin, context.Context) ([]T, error), headings []string, cells func(T) []string) *cobra.Command {
	format := "text"
	cmd := chore("list", short, func(cmd *cobra.Command, admin *server.Admin, _ []string) error {
		items, err := list(admin, cmd.Context())
		if err != nil {
			return err
		}
		if format == "json" {
			encoder := json.NewEncoder(cmd.OutOrStdout())
			encoder.SetEscapeHTML(false)
			encoder.SetIndent("", "  ")
			return encoder.Encode(items)
		}
		table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
		printRow(table, headings)
		for _, item := range items {
			printRow(table, cells(item))
		}
		return table.Flush()
	})
	choiceFlag(cmd, &format, "format", "what to print", "text", "json")
	return cmd
}

func printRow(w io.Writer, cells []string) { fmt.Fprintln(w, strings.Join(cells, "\t")) }
