package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"

	"github.com/gatemap/gatemap/server"
	"github.com/gatemap/gatemap/static"
	"github.com/spf13/cobra"
)

func serveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve [FILE...]",
		Short: "Run the web app, and open the given graphs in it",
		Example: `  gatemap serve
  gatemap serve roads.csv --nodes towns.csv
  gatemap serve --addr 127.0.0.1:9000 --base-url https://lab.example/maps --no-open`,
	}
	s, in := storeFlags(cmd), inputFlags(cmd)
	s.jobFlags(cmd, 0)
	serverLimitFlags(cmd, &s.Limits)
	flags := cmd.Flags()
	flags.StringVar(&s.Addr, "addr", "127.0.0.1:8080", "the `HOST:PORT` to listen on; port 0 takes a free one")
	flags.StringVar(&s.BaseURL, "base-url", "", "the `URL` that users see, behind a proxy")
	flags.StringSliceVar(&s.TrustedProxies, "trusted-proxy", nil, "an `address` or network whose X-Forwarded-For is believed; repeat it for several")
	flags.StringVar(&s.UploadToken, "upload-token", "", "a `token` that every upload must carry (default $GATEMAP_UPLOAD_TOKEN)")
	flags.StringVar(&s.TileURL, "tile-url", "", "a `URL` with {z}, {x} and {y} for raster tiles behind maps of real places; viewers' browsers load them")
	flags.StringVar(&s.TileCredit, "tile-credit", "", "the `credit` to show with those tiles")
	noOpen := flags.Bool("no-open", false, "do not open a browser")

	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		config, err := s.config(cmd)
		if err != nil {
			return err
		}
		if config.Limits.Requests == 0 && !flags.Changed("max-client-sockets") {
			config.Limits.ClientSockets = 0 // the operator cannot tell clients apart, or trusts them
		}
		config.Limits.Input = in.options.Limits
		for _, path := range paths {
			imported, err := in.readGraph(cmd, path)
			if err != nil {
				return err
			}
			notify(cmd, imported.Notices...)
			config.Preload = append(config.Preload, server.Preload{Name: filepath.Base(displayName(path)), Graph: imported.Graph, Notices: imported.Notices})
		}
		if !static.HasBundle() {
			notify(cmd, "This binary has no interactive viewer, so its pages are drawn by the server. `npm run build` in a checkout makes one that has.")
		}
		announced := 0
		return server.Serve(cmd.Context(), config, func(url string) {
			fmt.Fprintln(cmd.OutOrStdout(), url)
			// The home page comes first, and is opened only if no graph follows.
			if announced == min(len(paths), 1) && !*noOpen {
				openBrowser(url)
			}
			announced++
		})
	}
	return cmd
}

// openBrowser ignores failure, since the address is also on standard output.
func openBrowser(url string) {
	opener := exec.Command("xdg-open", url)
	switch {
	case runtime.GOOS == "darwin":
		opener = exec.Command("open", url)
	case runtime.GOOS == "windows":
		opener = exec.Command("rundll32", "url.dll,FileProtocolHandler", url)
	case os.Getenv("DISPLAY") == "" && os.Getenv("WAYLAND_DISPLAY") == "":
		return
	}
	go opener.Run()
}
