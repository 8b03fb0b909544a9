// Package limits holds every adjustable limit. A message about a limit names its flag.
package limits

import (
	"fmt"
	"time"

	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graphio"
)

// Limits bound what one input, job or client may cost.
type Limits struct {
	Input   graphio.Limits // --max-unpacked, --max-line, --max-depth, --max-vertices, --max-edges
	Epsilon int            // --max-epsilon

	UploadBytes        int64         // --max-upload
	JobMemory          int64         // --max-memory, in bytes
	JobTime            time.Duration // --max-job-time
	Queue              int           // --max-queue, jobs waiting
	SocketMessageBytes int64         // --max-socket-message
	StorageBytes       int64         // --max-storage
	Requests           int           // --max-requests, per minute from one client; 0 for no limit
	Sockets            int           // --max-sockets; 0 for no limit
	ClientSockets      int           // --max-client-sockets; 0 for no limit
	ResultBytes        int64         // --max-results, per graph
	SavedViewBytes     int64         // --max-saved-views, per graph
	TotalMemory        int64         // --total-memory, of a process and its jobs; 0 for what the system allows
	// DrawnVertices (--max-drawn) is the number of vertices and edges past which a
	// download is streamed and not cached.
	DrawnVertices int
}

// Default returns limits that ordinary inputs stay below.
func Default() Limits {
	return Limits{
		Input:              graphio.DefaultLimits(),
		Epsilon:            1024,
		UploadBytes:        512 << 20,
		JobMemory:          simplify.DefaultMemoryBudget,
		JobTime:            30 * time.Minute,
		Queue:              1000,
		SocketMessageBytes: 64 << 10,
		StorageBytes:       50 << 30,
		Requests:           6000,
		Sockets:            10_000,
		ClientSockets:      1000,
		ResultBytes:        4 << 30,
		SavedViewBytes:     16 << 20,
		DrawnVertices:      200_000,
	}
}

// CheckEpsilon refuses an epsilon past the limit.
func (l Limits) CheckEpsilon(epsilon int) error {
	if epsilon > l.Epsilon {
		return fmt.Errorf("epsilon %d is past the limit of %d (--max-epsilon)", epsilon, l.Epsilon)
	}
	return nil
}
