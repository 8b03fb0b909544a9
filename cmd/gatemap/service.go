package main

import (
	"cmp"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"

	"github.com/gatemap/gatemap/internal/limits"
	"github.com/gatemap/gatemap/server"
	"github.com/spf13/cobra"
)

// service holds the flags of the commands that open a store.
type service struct {
	server.Config
	logFormat, logLevel string
}

func storeFlags(cmd *cobra.Command) *service {
	s := &service{Config: server.Config{Limits: limits.Default(), Version: currentVersion()}, logFormat: "text", logLevel: "info"}
	cmd.Flags().StringVar(&s.DataDir, "data", "", "the SQLite store's `folder` (default $GATEMAP_DATA, or the platform's data folder)")
	cmd.Flags().StringVar(&s.DatabaseURL, "database", "", "a PostgreSQL `URL` (default $GATEMAP_DATABASE)")
	return s
}

// jobFlags adds the flags of a process that runs jobs.
func (s *service) jobFlags(cmd *cobra.Command, leastWorkers int) {
	s.JobCommand = jobCommand
	s.Workers = max(2, runtime.GOMAXPROCS(0)/2)
	countFlag(cmd, &s.Workers, "workers", leastWorkers, "jobs that this process runs at once, besides the oldest")
	choiceFlag(cmd, &s.logFormat, "log-format", "the log's format", "text", "json")
	choiceFlag(cmd, &s.logLevel, "log-level", "the least level logged", "debug", "info", "warn", "error")
	jobLimitFlags(cmd, &s.Limits)
}

// config fills in what the flags left to the environment. Secrets can come from
// there because flags show in the process list.
func (s *service) config(cmd *cobra.Command) (server.Config, error) {
	c := s.Config
	c.DatabaseURL = cmp.Or(c.DatabaseURL, os.Getenv("GATEMAP_DATABASE"))
	c.UploadToken = cmp.Or(c.UploadToken, os.Getenv("GATEMAP_UPLOAD_TOKEN"))
	if c.DataDir = cmp.Or(c.DataDir, os.Getenv("GATEMAP_DATA")); c.DataDir == "" {
		home, err := os.UserHomeDir()
		if err != nil && c.DatabaseURL == "" {
			return c, fmt.Errorf("cannot find a data folder (%w); name one with --data", err)
		}
		c.DataDir = defaultDataDir(runtime.GOOS, home, os.Getenv)
	}

	var level slog.Level
	_ = level.UnmarshalText([]byte(s.logLevel)) // the flag has checked it
	options := &slog.HandlerOptions{Level: level}
	c.Logger = slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), options))
	if s.logFormat == "json" {
		c.Logger = slog.New(slog.NewJSONHandler(cmd.ErrOrStderr(), options))
	}
	return c, nil
}

func defaultDataDir(goos, home string, getenv func(string) string) string {
	switch goos {
	case "darwin":
		return filepath.Join(home, "Library", "Application Support", "gatemap")
	case "windows":
		return filepath.Join(cmp.Or(getenv("LOCALAPPDATA"), filepath.Join(home, "AppData", "Local")), "gatemap")
	}
	if data := getenv("XDG_DATA_HOME"); filepath.IsAbs(data) {
		return filepath.Join(data, "gatemap")
	}
	return filepath.Join(home, ".local", "share", "gatemap")
}
