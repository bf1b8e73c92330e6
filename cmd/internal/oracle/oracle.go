// Package oracle tests bitrange's verdicts against real executions. It shares no
// code with the analyzer, whose built binary it runs.
//
// The analyzer sees a program as it is written. The Go compiler builds a twin of
// it, in which every checked operation and integer expression records its operands, and
// the twin runs on boundary and random inputs. Then:
//
//   - every operation that ran has a verdict, and it is not "unreachable";
//   - every operand and value lies in the reported range;
//   - nothing that is called safe, or is left out at -level=all, has failed;
//   - nothing that is called certain has succeeded;
//   - where the order of evaluation matters, and so there are no probes, each line that panicked has a finding;
//   - if a declared range was broken, there is a range finding in the files that use it;
//   - the analyzer has not failed on any function.
//
// The tests make a quick run on generated programs. Flags ask for more, or for other programs:
//
//	go test ./cmd/internal/oracle -v -timeout=0 -run=Generated -functions=100000 -seed=1 -goarch=386
//	go test ./cmd/internal/oracle -v -timeout=0 -run=Mutants -mutants
//	go test ./cmd/internal/oracle -v -run=Corners -corners=DIRECTORY -analyzer=BINARY
package oracle

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/bitrange/bitrange/cmd/internal/oracle/generate"
	"github.com/bitrange/bitrange/cmd/internal/oracle/instrument"
)

// Sources holds the files of a module's packages, by paths such as "app/a.go".
type Sources map[string]string

// An Experiment is a program, and what happened when it ran.
type Experiment struct {
	dir    string // of the plain program
	goarch string
	sites  []site
}

type site struct {
	instrument.Site
	declared         *span // if it reads something with a declared range
	passes, failures int
	lo, hi           big.Int // of the operands
}

// Run writes a program and its twin below dir, and runs the twin.
func Run(sources Sources, dir, goarch string) (*Experiment, error) {
	e := &Experiment{dir: filepath.Join(dir, "plain"), goarch: goarch}
	if err := writeModule(e.dir, sources); err != nil {
		return nil, err
	}
	twin, sites, err := twinOf(sources, goarch)
	if err != nil {
		return nil, err
	}
	for _, s := range sites {
		e.sites = append(e.sites, site{Site: s, declared: declaredAt(s, sources)})
	}
	twinDir := filepath.Join(dir, "twin")
	if err := writeModule(twinDir, twin); err != nil {
		return nil, err
	}
	// Optimising the twin would take far longer than running it.
	output, err := e.command(twinDir, "go", "run", "-trimpath", "-gcflags=./...=-N -l -dwarf=false", "-gcflags=./probe=", "-ldflags=-s", ".")
	if err != nil {
		return nil, err
	}
	for records := bytes.NewReader(output); ; {
		var i int
		if _, err := fmt.Fscan(records, &i); errors.Is(err, io.EOF) {
			return e, nil
		} else if err != nil {
			return nil, fmt.Errorf("reading the twin's output: %w", err)
		}
		if i < 0 || i >= len(e.sites) {
			return nil, fmt.Errorf("reading the twin's output: there is no site %d", i)
		}
		s := &e.sites[i]
		if _, err := fmt.Fscan(records, &s.passes, &s.failures, &s.lo, &s.hi); err != nil {
			return nil, fmt.Errorf("reading the twin's output: %w", err)
		}
	}
}

// writeModule replaces what an earlier run has left in dir.
func writeModule(dir string, sources Sources) error {
	if err := os.RemoveAll(dir); err != nil {
		return err
	}
	files := maps.Clone(sources)
	files["go.mod"] = "module " + generate.Module + "\n\ngo 1.26\n"
	for name, text := range files {
		name = filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			return err
		}
	}
	return nil
}

// command runs a program for the experiment's target. It returns the standard output even after an error.
func (e *Experiment) command(dir, program string, args ...string) ([]byte, error) {
	var stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	cmd.Env = append(cmd.Environ(), "GOARCH="+e.goarch, "GOWORK=off", "GOFLAGS=", "BITRANGE_CACHE=off")
	output, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("%s: %w\n%.4000s", cmd, err, &stderr)
	}
	return output, err
}
