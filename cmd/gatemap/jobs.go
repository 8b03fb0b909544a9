package main

import (
	"fmt"
	"os"
	"runtime"

	"github.com/gatemap/gatemap/server"
	"github.com/spf13/cobra"
)

func jobsCommand() *cobra.Command {
	return choreGroup("jobs", "List and cancel the jobs of running servers",
		`  gatemap jobs list --data /var/lib/gatemap
  gatemap jobs cancel ID --data /var/lib/gatemap`,
		listChore("List the jobs that are running or queued", (*server.Admin).Jobs,
			[]string{"ID", "STATE", "GRAPH", "TASK", "PROGRESS"},
			func(j server.Job) []string {
				progress := ""
				if j.Stage != "" {
					progress = fmt.Sprintf("%s, %.0f%%", j.Stage, 100*j.Fraction)
				}
				return []string{j.ID, j.State, j.Graph, j.Task, progress}
			}),
		chore("cancel ID", "Stop a job, and refuse the same work for ten minutes", func(cmd *cobra.Command, admin *server.Admin, args []string) error {
			return admin.CancelJob(cmd.Context(), args[0])
		}),
		&cobra.Command{
			Use: "run", Short: "Run one job for the server that started this process", Hidden: true, Args: arguments(),
			RunE: func(*cobra.Command, []string) error { return server.RunJob() },
		},
	)
}

// jobCommand starts this program for one job. Only main sets it, since a test's binary is another program.
var jobCommand []string

func findJobCommand() []string {
	// This path still names the running binary after an upgrade has replaced the file.
	const onLinux = "/proc/self/exe"
	if _, err := os.Stat(onLinux); err == nil && runtime.GOOS == "linux" {
		return []string{onLinux, "jobs", "run"}
	}
	if self, err := os.Executable(); err == nil {
		return []string{self, "jobs", "run"}
	}
	return nil
}
