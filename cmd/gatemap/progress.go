package main

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// progressBar draws on standard error if that is a terminal. Call done before
// printing anything else.
func progressBar(cmd *cobra.Command) (report func(stage string, fraction float64), done func()) {
	stderr, ok := cmd.ErrOrStderr().(*os.File)
	if !ok || !term.IsTerminal(int(stderr.Fd())) {
		return nil, func() {}
	}
	const steps = 1000
	// The extra step keeps the bar from finishing, since another stage may follow.
	bar := progressbar.NewOptions(steps+1,
		progressbar.OptionSetWriter(stderr), progressbar.OptionSetWidth(30), progressbar.OptionThrottle(80*time.Millisecond),
		progressbar.OptionSetPredictTime(false), progressbar.OptionClearOnFinish())
	return func(stage string, fraction float64) {
		bar.Describe(stage)
		_ = bar.Set(int(min(fraction, 1) * steps))
	}, func() { _ = bar.Finish() }
}
