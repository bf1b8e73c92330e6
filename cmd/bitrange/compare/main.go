//go:build unix

// Compare measures bitrange side by side with gosec, and with an analyzer that
// only builds SSA. From the root of the repository:
//
//	go run -C cmd/bitrange/compare . [-count N] [-run REGEXP]
//
// It builds the three programs, runs them in turn, and prints a Markdown table
// of median wall times and peak memory. Under go vet, the memory is that of the
// largest process.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"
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
	works, err := setUp(dir)
	if err != nil {
		return err
	}

	fmt.Printf("%s %s/%s, %d cores, median of %d\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), count)
	fmt.Println("| Work | bitrange | gosec | floor | time / gosec's | time / floor's |\n|---|---|---|---|---|---|")
	for _, w := range works {
		if !selected.MatchString(w.name) {
			continue
		}
		costs, err := w.measure(count)
		if err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
		ours := costs[bitrange]
		cells := []string{w.name, ours.String(), costs[gosec].String(), costs[floor].String(), ours.over(costs[gosec]), ours.over(costs[floor])}
		fmt.Printf("| %s |\n", strings.Join(cells, " | "))
	}
	return nil
}

// A cost is what one command took. The zero cost stands for no measurement.
type cost struct {
	wall time.Duration
	peak int64 // bytes
}

func (c cost) String() string {
	if c.wall == 0 {
		return ""
	}
	return fmt.Sprintf("%.2f s, %d MiB", c.wall.Seconds(), c.peak>>20)
}

func (c cost) over(other cost) string {
	if other.wall == 0 {
		return ""
	}
	return fmt.Sprintf("%.2f", c.wall.Seconds()/other.wall.Seconds())
}

func median(costs []cost) cost {
	var walls []time.Duration
	var peaks []int64
	for _, c := range costs {
		walls, peaks = append(walls, c.wall), append(peaks, c.peak)
	}
	slices.Sort(walls)
	slices.Sort(peaks)
	return cost{walls[len(walls)/2], peaks[len(peaks)/2]}
}
