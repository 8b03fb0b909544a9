//go:build !unix

package main

import (
	"os"
	"time"
)

// cpuTime falls back to the clock.
func cpuTime() time.Duration { return time.Duration(time.Now().UnixNano()) }

func peakMemory(*os.ProcessState) int64 { return 0 }
