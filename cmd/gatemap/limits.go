package main

import (
	"github.com/gatemap/gatemap/internal/limits"
	"github.com/gatemap/gatemap/simplify/graphio"
	"github.com/spf13/cobra"
)

func inputLimitFlags(cmd *cobra.Command, l *graphio.Limits) {
	sizeFlag(cmd, &l.UnpackedBytes, "max-unpacked", "limit on a file's size once unpacked")
	sizeFlag(cmd, &l.LineBytes, "max-line", "limit on one line")
	countFlag(cmd, &l.Depth, "max-depth", 1, "limit on nesting")
	countFlag(cmd, &l.Vertices, "max-vertices", 1, "limit on vertices")
	countFlag(cmd, &l.Edges, "max-edges", 1, "limit on edges")
}

func workLimitFlags(cmd *cobra.Command, l *limits.Limits) {
	countFlag(cmd, &l.Epsilon, "max-epsilon", 2, "limit on epsilon")
	sizeFlag(cmd, &l.JobMemory, "max-memory", "memory for one job; past it, a slower method that stores no pairs is used")
}

func jobLimitFlags(cmd *cobra.Command, l *limits.Limits) {
	workLimitFlags(cmd, l)
	cmd.Flags().DurationVar(&l.JobTime, "max-job-time", l.JobTime, "limit on one job's time")
	sizeFlag(cmd, &l.StorageBytes, "max-storage", "limit on all that is stored")
	sizeFlag(cmd, &l.ResultBytes, "max-results", "limit on one graph's stored results; past it, old ones are evicted")
	sizeFlag(cmd, &l.TotalMemory, "total-memory", "memory for this process and all its jobs")
	cmd.Flag("total-memory").DefValue = "what the machine, its cgroup and ulimit allow"
}

func serverLimitFlags(cmd *cobra.Command, l *limits.Limits) {
	sizeFlag(cmd, &l.UploadBytes, "max-upload", "limit on one upload")
	countFlag(cmd, &l.Queue, "max-queue", 1, "limit on waiting jobs")
	sizeFlag(cmd, &l.SocketMessageBytes, "max-socket-message", "limit on one message from a viewer")
	countFlag(cmd, &l.Requests, "max-requests", 0, "limit on one client's requests a minute; 0 for none")
	countFlag(cmd, &l.Sockets, "max-sockets", 0, "limit on open viewers; 0 for none")
	countFlag(cmd, &l.ClientSockets, "max-client-sockets", 0, "limit on one client's open viewers; 0 for none, which --max-requests 0 implies")
	sizeFlag(cmd, &l.SavedViewBytes, "max-saved-views", "limit on one graph's saved views")
	countFlag(cmd, &l.DrawnVertices, "max-drawn", 1, "past this many vertices and edges, a download is streamed and not cached")
}
