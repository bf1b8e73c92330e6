//go:build unix

package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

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
	dir      string
	commands map[tool][]string
	prepare  func(tool) error // before each run; may be nil
}

// works makes the modules to work on, and returns the works.
func (b bench) works() ([]work, error) {
	small, large := b.path("small"), b.path("large")
	packages, dirs, err := corpus()
	if err := errors.Join(err, writeSmallModule(small), b.copyLargeModule(large)); err != nil {
		return nil, err
	}

	// With -json, findings do not change go vet's exit status.
	underVet := func(packages []string) map[tool][]string {
		return map[tool][]string{
			bitrange: append([]string{"go", "vet", "-json", "-vettool=" + b.path(string(bitrange))}, packages...),
			floor:    append([]string{"go", "vet", "-json", "-vettool=" + b.path(string(floor))}, packages...),
		}
	}
	standalone := func(packages, dirs []string, others ...tool) map[tool][]string {
		commands := make(map[tool][]string)
		for _, t := range append(others, bitrange) {
			switch program := b.path(string(t)); t {
			case gosec:
				commands[t] = append([]string{program, "-include=G115", "-no-fail", "-fmt=json", "-log=" + os.DevNull}, dirs...)
			case goList:
				commands[t] = append([]string{"go", "list", "-deps", "-json"}, packages...)
			default:
				commands[t] = append([]string{program, "-test=false"}, packages...)
			}
		}
		return commands
	}
	everyLevel := standalone(packages, dirs, floor)
	everyLevel[bitrange] = slices.Insert(everyLevel[bitrange], 1, "-level=all")
	edit := func(tool) error { return appendTo(filepath.Join(large, "main.go"), "func init() { println() }\n") }
	here := []string{"."}
	return []work{
		{"standard library, first run", small, standalone(packages, dirs, floor, gosec), b.emptyCache},
		{"standard library, first run, -level=all", small, everyLevel, b.emptyCache},
		{"standard library, repeat", small, standalone(packages, dirs, goList), nil},
		{"standard library, go vet, first run", small, underVet(packages), b.disguise},
		{"standard library, go vet, repeat", small, underVet(packages), nil},
		{"golangci-lint module, first run", large, standalone(here, here, release), b.emptyCache},
		{"golangci-lint module, after a one-line edit", large, standalone(here, here, goList), edit},
		{"one file with net/http, repeat", small, standalone(here, here, floor, gosec), nil},
		{"one file with net/http, go vet, first run", small, underVet(here), b.disguise},
		{"one file with net/http, go vet, repeat", small, underVet(here), nil},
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

func writeSmallModule(dir string) error {
	return errors.Join(
		os.Mkdir(dir, 0o777),
		os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module example.com/small\n\ngo 1.26\n"), 0o666),
		os.WriteFile(filepath.Join(dir, "main.go"), []byte(smallProgram), 0o666))
}

// copyLargeModule copies the module that builds golangci-lint with the plugin,
// which has over a thousand packages in its import graph.
func (b bench) copyLargeModule(dir string) error {
	root, err := filepath.Abs(checkout)
	if err != nil {
		return err
	}
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(root, "passes/golangci/integration"))); err != nil {
		return err
	}
	return b.run(dir, "go", "mod", "edit", "-replace=github.com/bitrange/bitrange="+root)
}
