// Command bench measures gatemap and rewrites docs/performance.md.
//
// Usage, from the repository's root:
//
//	go run ./cmd/bench [-shared DIR] [-rows TEXT] [SECTION...]
//
// It regenerates the named sections, or all of them, and leaves the others as
// they are. With -rows it runs only the rows whose name holds TEXT, and prints
// the sections instead.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) > 2 && os.Args[1] == stopwatchFlag {
		os.Exit(stopwatch(os.Args[2:]))
	}
	shared := flag.String("shared", "../shared", "the `folder` with the public data and the targets")
	page := flag.String("page", "docs/performance.md", "the `file` to rewrite")
	rows := flag.String("rows", "", "run only the rows whose name holds this `text`, and print them")
	flag.Parse()
	if err := regenerate(*shared, *page, *rows, flag.Args()); err != nil {
		log.Fatal("bench: ", err)
	}
}

func regenerate(shared, page, rows string, names []string) error {
	chosen, err := choose(names)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "gatemap-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()

	var failed []string
	for _, s := range chosen {
		b := &bench{ctx: ctx, shared: shared, scratch: scratch, rows: rows}
		start := time.Now()
		log.Printf("== %s", s.name)
		if err := s.run(b); err != nil {
			log.Printf("%s failed, and keeps its old text: %v", s.name, err)
			failed = append(failed, s.name)
			continue
		}
		log.Printf("== %s took %v, with %d missed", s.name, time.Since(start).Round(time.Second), b.misses)
		if rows != "" {
			fmt.Println(b.text(s))
		} else if err := replaceSection(page, s.name, b.text(s)); err != nil {
			return err
		}
	}
	if len(failed) > 0 {
		return fmt.Errorf("these sections failed: %s", strings.Join(failed, ", "))
	}
	return nil
}

func choose(names []string) ([]section, error) {
	if len(names) == 0 {
		return sections, nil
	}
	var chosen []section
	for _, name := range names {
		i := sectionIndex(name)
		if i < 0 {
			return nil, fmt.Errorf("there is no section called %q; cmd/bench/sections.go lists them", name)
		}
		chosen = append(chosen, sections[i])
	}
	return chosen, nil
}
