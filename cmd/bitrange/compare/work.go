//go:build unix

package main

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

// A tool is the name of a program under comparison.
type tool string

const (
	bitrange tool = "bitrange"
	gosec    tool = "gosec"
	floor    tool = "floor"
)

const gosecPackage = "github.com/securego/gosec/v2/cmd/gosec@v2.30.0"

const smallProgram = `package main

import "net/http"

func main() {
	http.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		w.Write([]byte{byte(r.ContentLength)})
	})
}
`

// lowLevel matches the standard packages that the corpus leaves out.
var lowLevel = regexp.MustCompile(`(^|/)(vendor|runtime|syscall)(/|$)`)

// A work is one job, and the command with which each tool does it.
type work struct {
	name     string
	dir      string // holds the tools and the small module
	commands map[tool][]string
	uncached bool // go vet must not have seen the tool before
}

// setUp builds the tools in dir and returns the works.
func setUp(dir string) ([]work, error) {
	program := func(t tool) string { return filepath.Join(dir, string(t)) }
	for _, args := range [][]string{
		{"build", "-C", "..", "-o", program(bitrange), "."},
		{"build", "-o", program(floor), "./floor"},
		{"install", gosecPackage},
	} {
		cmd := exec.Command("go", args...)
		cmd.Env, cmd.Stderr = append(cmd.Environ(), "GOBIN="+dir), os.Stderr
		if err := cmd.Run(); err != nil {
			return nil, fmt.Errorf("%v: %w", cmd, err)
		}
	}
	packages, dirs, err := corpus()
	if err := errors.Join(err,
		os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module example.com/small\n\ngo 1.26\n"), 0o666),
		os.WriteFile(filepath.Join(dir, "main.go"), []byte(smallProgram), 0o666),
	); err != nil {
		return nil, err
	}

	standalone := func(packages, dirs []string) map[tool][]string {
		return map[tool][]string{
			bitrange: append([]string{program(bitrange), "-test=false"}, packages...),
			floor:    append([]string{program(floor), "-test=false"}, packages...),
			gosec:    append([]string{program(gosec), "-include=G115", "-no-fail", "-fmt=json", "-log=" + os.DevNull}, dirs...),
		}
	}
	// With -json, findings do not change go vet's exit status.
	underVet := func(packages []string) map[tool][]string {
		return map[tool][]string{
			bitrange: append([]string{"go", "vet", "-json", "-vettool=" + program(bitrange)}, packages...),
			floor:    append([]string{"go", "vet", "-json", "-vettool=" + program(floor)}, packages...),
		}
	}
	here := []string{"."}
	return []work{
		{"standard library, standalone, no tests", dir, standalone(packages, dirs), false},
		{"standard library, go vet, first run", dir, underVet(packages), true},
		{"standard library, go vet, repeat", dir, underVet(packages), false},
		{"one file with net/http, standalone, repeat", dir, standalone(here, here), false},
		{"one file with net/http, go vet, first run", dir, underVet(here), true},
		{"one file with net/http, go vet, repeat", dir, underVet(here), false},
	}, nil
}

// corpus returns the standard library without runtime, syscall and vendored packages.
func corpus() (packages, dirs []string, err error) {
	output, err := exec.Command("go", "list", "-f", "{{if .GoFiles}}{{.ImportPath}} {{.Dir}}{{end}}", "std").Output()
	for line := range strings.Lines(string(output)) {
		if path, dir, ok := strings.Cut(strings.TrimSpace(line), " "); ok && !lowLevel.MatchString(path) {
			packages, dirs = append(packages, path), append(dirs, dir)
		}
	}
	return packages, dirs, err
}

// measure runs the tools in turn, so that a change in the machine's load
// touches them alike. A first round, not counted, fills the build cache.
func (w *work) measure(count int) (map[tool]cost, error) {
	samples := make(map[tool][]cost)
	for round := range count + 1 {
		for _, t := range slices.Sorted(maps.Keys(w.commands)) {
			if w.uncached {
				if err := disguise(filepath.Join(w.dir, string(t))); err != nil {
					return nil, err
				}
			}
			c, err := w.run(t)
			if err != nil {
				return nil, err
			}
			if round > 0 {
				samples[t] = append(samples[t], c)
			}
		}
	}
	costs := make(map[tool]cost)
	for t := range samples {
		costs[t] = median(samples[t])
	}
	return costs, nil
}

func (w *work) run(t tool) (cost, error) {
	const statusFindings = 3
	var stderr bytes.Buffer
	cmd := exec.Command(w.commands[t][0], w.commands[t][1:]...)
	cmd.Dir, cmd.Stderr = w.dir, &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil && cmd.ProcessState.ExitCode() != statusFindings {
		return cost{}, fmt.Errorf("%s: %w\n%s", t, err, &stderr)
	}
	c := cost{time.Since(start), int64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)}
	if runtime.GOOS != "darwin" {
		c.peak *= 1024
	}
	return c, nil
}

// disguise appends to a program. Go vet knows a tool by its hash, so it then
// has no results for it, while the compiled packages stay in its cache.
func disguise(program string) error {
	file, err := os.OpenFile(program, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = file.WriteString(rand.Text())
	return errors.Join(err, file.Close())
}
