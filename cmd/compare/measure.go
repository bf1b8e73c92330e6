//go:build unix

package main

import (
	"bytes"
	"fmt"
	"maps"
	"os/exec"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// A cost is what one command took.
type cost struct {
	wall time.Duration
	peak int64 // bytes
}

func (c cost) String() string { return fmt.Sprintf("%.2f s, %d MiB", c.wall.Seconds(), c.peak>>20) }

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

// measure runs the tools in turn, so that a change in the machine's load
// touches them alike. A first round, not counted, fills the caches.
func (b bench) measure(w work, count int) (map[tool]cost, error) {
	var tools []tool
	for _, t := range slices.Sorted(maps.Keys(w.commands)) {
		if ok, err := b.build(t); err != nil {
			return nil, err
		} else if ok {
			tools = append(tools, t)
		}
	}
	samples := make(map[tool][]cost)
	for range count + 1 {
		for _, t := range tools {
			c, err := b.measureOnce(w, t)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", t, err)
			}
			samples[t] = append(samples[t], c)
		}
	}
	costs := make(map[tool]cost)
	for t := range samples {
		costs[t] = median(samples[t][1:])
	}
	return costs, nil
}

func (b bench) measureOnce(w work, t tool) (cost, error) {
	if w.prepare != nil {
		if err := w.prepare(t); err != nil {
			return cost{}, err
		}
	}
	const statusFindings = 3
	var stderr bytes.Buffer
	cmd := exec.Command(w.commands[t][0], w.commands[t][1:]...)
	cmd.Dir, cmd.Stderr = w.dir, &stderr
	cmd.Env = append(cmd.Environ(), "BITRANGE_CACHE="+b.path("cache"))
	start := time.Now()
	if err := cmd.Run(); err != nil && cmd.ProcessState.ExitCode() != statusFindings {
		return cost{}, fmt.Errorf("%w\n%s", err, &stderr)
	}
	c := cost{time.Since(start), int64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)}
	if runtime.GOOS != "darwin" {
		c.peak *= 1024
	}
	return c, nil
}
