package main

import (
	"fmt"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/server"
	"github.com/spf13/cobra"
)

func graphsCommand() *cobra.Command {
	return choreGroup("graphs", "List and delete stored graphs, even while a server runs",
		`  gatemap graphs list --data /var/lib/gatemap
  gatemap graphs delete ID --data /var/lib/gatemap`,
		listChore("List the stored graphs, oldest first", (*server.Admin).Graphs,
			[]string{"ID", "VERTICES", "EDGES", "SIZE", "CREATED (UTC)", "NAME"},
			func(g server.StoredGraph) []string {
				return []string{g.ID, words.Number(g.Nodes), words.Number(g.Edges), words.Bytes(g.Bytes), g.Created.Format("2006-01-02 15:04"), g.Name}
			}),
		chore("delete ID", "Delete a graph with its results and saved views", func(cmd *cobra.Command, admin *server.Admin, args []string) error {
			return admin.DeleteGraph(cmd.Context(), args[0])
		}),
		chore("delete-views ID", "Delete a graph's saved views, and keep the graph", func(cmd *cobra.Command, admin *server.Admin, args []string) error {
			deleted, err := admin.DeleteViews(cmd.Context(), args[0])
			if err == nil {
				notify(cmd, "Deleted "+words.Count(deleted, "saved view", "saved views")+".")
			}
			return err
		}),
		chore("token ID", "Print a new owner token for a graph, and revoke the old one", func(cmd *cobra.Command, admin *server.Admin, args []string) error {
			token, err := admin.NewOwnerToken(cmd.Context(), args[0])
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), token)
			}
			return err
		}),
	)
}
