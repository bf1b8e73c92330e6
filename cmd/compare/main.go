//go:build unix

// Compare measures bitrange side by side with gosec, its own first release,
// go list, and the floor: an analyzer that only builds SSA. From the root of the repository:
//
//	go run -C cmd/compare . [-count N] [-run REGEXP]
//
// It builds the programs, runs them in turn, and prints a Markdown table
// of median wall times and peak memory. Under go vet, the memory is that of the
// largest process. A first run starts without bitrange's cache, but with the
// go command's, in which the release keeps the types of standard packages.
package main

import (
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"regexp"
	"runtime"
	"slices"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("compare: ")
	count := flag.Int("count", 3, "runs of each command")
	filter := flag.String("run", "", "measure only the work whose name matches `regexp`")
	flag.Parse()
	selected, err := regexp.Compile(*filter)
	if err != nil {
		log.Fatal(err)
	}
	if *count < 1 {
		log.Fatal("-count must be at least 1")
	}
	if err := compare(*count, selected); err != nil {
		log.Fatal(err)
	}
}

func compare(count int, selected *regexp.Regexp) error {
	dir, err := os.MkdirTemp("", "compare")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	b := bench(dir)
	works, err := b.works()
	if err != nil {
		return err
	}

	fmt.Printf("%s %s/%s, %d cores, median of %d\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), count)
	fmt.Println("| Work | bitrange | Against | Its cost | Ratio of times |\n|---|---|---|---|---|")
	for _, w := range works {
		if !selected.MatchString(w.name) {
			continue
		}
		costs, err := b.measure(w, count)
		if err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
		ours := costs[bitrange]
		delete(costs, bitrange)
		if len(costs) == 0 {
			fmt.Printf("| %s | %v | | | |\n", w.name, ours)
		}
		for _, t := range slices.Sorted(maps.Keys(costs)) {
			fmt.Printf("| %s | %v | %s | %v | %.2f |\n", w.name, ours, t, costs[t], ours.wall.Seconds()/costs[t].wall.Seconds())
		}
	}
	return nil
}
