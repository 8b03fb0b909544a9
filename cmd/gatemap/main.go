// Command gatemap shrinks a graph to a gate graph with the same distances, and
// serves a viewer for both. See docs/cli.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
)

// version is set by the linker in releases.
var version string

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal kills at once
	jobCommand = findJobCommand()
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// A usageError is a fault in the command line, as opposed to the input.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// run returns the exit code.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := rootCommand()
	root.SetArgs(shieldPlaces(joinAnswers(args)))
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	parsed := false // until then, every error is cobra's and about usage
	root.PersistentPreRun = func(*cobra.Command, []string) { parsed = true }

	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	if errors.Is(err, context.Canceled) {
		fmt.Fprintln(stderr, "gatemap: interrupted")
		return 130
	}
	fmt.Fprintln(stderr, "gatemap:", strings.TrimSpace(err.Error()))
	if _, usage := errors.AsType[usageError](err); usage || !parsed {
		fmt.Fprintf(stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
		return 2
	}
	return 1
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "gatemap",
		Short: "Shrink a large graph to a small map with provably the same distances",
		Example: `  gatemap serve roads.txt
  gatemap simplify roads.txt --epsilon 8 -o gates.json
  gatemap verify roads.txt gates.json`,
		Version:       currentVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddGroup(&cobra.Group{ID: "graphs", Title: "Graphs:"}, &cobra.Group{ID: "service", Title: "Service:"})
	for group, commands := range map[string][]*cobra.Command{
		"graphs":  {simplifyCommand(), levelsCommand(), layoutCommand(), distanceCommand(), verifyCommand(), curveCommand(), infoCommand(), generateCommand()},
		"service": {serveCommand(), workerCommand(), graphsCommand(), jobsCommand(), backupCommand(), migrateCommand()},
	} {
		for _, cmd := range commands {
			cmd.GroupID = group
			root.AddCommand(cmd)
		}
	}
	return root
}

func currentVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version[1:]
	}
	return "0.0.0-devel"
}

// arguments requires exactly the named arguments.
func arguments(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("%s needs %s", cmd.Name(), strings.Join(names[len(args):], " and "))
		case len(args) > len(names):
			return fmt.Errorf("%s has no use for the argument %q", cmd.Name(), args[len(names)])
		}
		return nil
	}
}
