package main

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"

	"github.com/gatemap/gatemap/internal/words"
)

const kills = 1000

var killsSummary = regexp.MustCompile(`acknowledged: (\d+) uploads, (\d+) saved views, (\d+) deletions`)

// measureKills runs the system test of kills at length. The test fails at the first loss.
func measureKills(b *bench) error {
	binary, err := b.binary()
	if err != nil {
		return err
	}
	test := exec.CommandContext(b.ctx, "go", "test", "./server/systemtest", "-v", "-count=1", "-timeout=0",
		"-run=^TestKillsLoseNothing$", "-kills", strconv.Itoa(kills))
	test.Env = append(os.Environ(), "GATEMAP_TEST_BINARY="+binary)
	output, err := test.CombinedOutput()
	counts := killsSummary.FindStringSubmatch(string(output))
	if err != nil || counts == nil {
		return fmt.Errorf("the test failed (%v):\n%s", err, output[:min(len(output), 4000)])
	}
	b.say("Three clients upload graphs, ask for gates, save views and delete, while `gatemap serve` on SQLite gets `kill -9` at a random moment. "+
		"Another %s kills come as it starts. What it acknowledged is checked after the restart and again at the end. "+
		"Then the gates of 200 graphs are compared with those of an undisturbed server, and SQLite checks the file.", words.Number(kills/4))
	b.table("Kills under load", "Uploads", "Saved views", "Deletions", "Lost or undone")
	count := func(i int) string { return words.Number(int(number(counts[i]))) }
	b.row(words.Number(kills), count(1), count(2), count(3), b.target("0", true))
	return nil
}
