package main

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"time"

	"github.com/gatemap/gatemap/internal/words"
)

const (
	loadEdges    = 5_000_000
	loadVertices = 1_000_000
	loadRuns     = 3
	loadPairs    = 7
)

// loadFiles are the same random edges, written three ways.
var loadFiles = []struct {
	name, prefix string
	weighted     bool
}{
	{"numbers", "", false},
	{"names", "vertex-", false},
	{"numbers and a weight", "", true},
}

func measureLoading(b *bench) error {
	b.say("Each file has %s random edges between %s vertices, with tabs between the cells. "+
		"The baseline reads it with a `bufio.Scanner`, numbers the ids in a `map[string]int32` and appends the pairs to a slice; it ignores weights. "+
		"`graphio.Read` also detects the format, types the weights, drops repeats and builds the adjacency arrays. "+
		"Times are the best of %d runs in turn. The peak is the resident memory of `gatemap info`. "+
		"The targets are twice the baseline's time and 100 bytes per edge. "+
		"The last column is the processor time of `gatemap info` against the release's, in the median of %d pairs of runs; its target is 1.",
		words.Number(loadEdges), words.Number(loadVertices), loadRuns, loadPairs)
	b.table("Ids", "File", "Baseline", "Read", "Ratio", "Peak per edge", "Against the release")
	for _, file := range loadFiles {
		if !b.wants(file.name) {
			continue
		}
		path, text := filepath.Join(b.scratch, "load.txt"), loadText(file.prefix, file.weighted)
		size := words.Bytes(int64(len(text)))
		if err := os.WriteFile(path, text, 0o600); err != nil {
			return err
		}
		baseline, read, err := loadTimes(b, path)
		if err != nil {
			return err
		}
		info, err := b.gatemap("info", path)
		if err != nil {
			return err
		}
		_, before, err := b.besideRelease(loadPairs, func(binary string) (float64, error) {
			own, err := b.binary()
			if err != nil {
				return 0, err
			}
			c, err := b.command(cmp.Or(binary, own), "info", path)
			return c.CPU.Seconds(), err
		})
		if err != nil {
			return err
		}
		ratio, perEdge := read.Seconds()/baseline.Seconds(), info.Peak/loadEdges
		b.row(file.name, size, seconds(baseline), seconds(read),
			b.ratio(ratio, 2), b.target(fmt.Sprintf("%d B", perEdge), perEdge <= 100), before)
	}
	return nil
}

func loadText(prefix string, weighted bool) (text []byte) {
	random := rand.New(rand.NewPCG(1, 1))
	for range loadEdges {
		text = strconv.AppendInt(append(text, prefix...), random.Int64N(loadVertices), 10)
		text = strconv.AppendInt(append(text, "\t"+prefix...), random.Int64N(loadVertices), 10)
		if weighted {
			text = strconv.AppendFloat(append(text, '\t'), 100*random.Float64(), 'f', 3, 64)
		}
		text = append(text, '\n')
	}
	return text
}

// loadTimes also checks that both readers saw the same vertices.
func loadTimes(b *bench, path string) (baseline, read time.Duration, err error) {
	baseline, read = time.Hour, time.Hour
	for range loadRuns {
		runtime.GC()
		start := time.Now()
		ids, _, err := loadBaseline(path)
		if err != nil {
			return 0, 0, err
		}
		baseline = min(baseline, time.Since(start))

		runtime.GC()
		start = time.Now()
		g, err := b.read(path)
		if err != nil {
			return 0, 0, err
		}
		read = min(read, time.Since(start))
		if g.NumVertices() != ids {
			return 0, 0, fmt.Errorf("read %d vertices, and the baseline %d", g.NumVertices(), ids)
		}
	}
	return baseline, read, nil
}

// loadBaseline allocates only for a new id, so it is as fast as plain code gets.
func loadBaseline(path string) (vertices int, edges [][2]int32, err error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, nil, err
	}
	defer file.Close()
	ids := map[string]int32{}
	number := func(id []byte) int32 {
		v, ok := ids[string(id)]
		if !ok {
			v = int32(len(ids))
			ids[string(id)] = v
		}
		return v
	}
	lines := bufio.NewScanner(file)
	for lines.Scan() {
		source, rest, _ := bytes.Cut(lines.Bytes(), []byte("\t"))
		target, _, _ := bytes.Cut(rest, []byte("\t"))
		edges = append(edges, [2]int32{number(source), number(target)})
	}
	return len(ids), edges, lines.Err()
}
