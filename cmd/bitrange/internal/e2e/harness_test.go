package e2e

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	// These tell go test to run again when the program changes.
	_ "github.com/bitrange/bitrange/cmd/bitrange/internal/cli"
	_ "github.com/bitrange/bitrange/cmd/bitrange/internal/vet"
	_ "github.com/bitrange/bitrange/passes/bitrange"
)

// program is the bitrange under test.
var program string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "bitrange")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	program = filepath.Join(dir, "bitrange.exe")
	info, _ := debug.ReadBuildInfo()
	race := fmt.Sprint("-race=", slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}))
	os.Setenv("GORACE", "atexit_sleep_ms=0")
	os.Setenv("BITRANGE_CACHE", filepath.Join(dir, "cache"))
	if output, err := exec.Command("go", "build", race, "-buildvcs=false", "-o", program, "../..").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("building bitrange: %v\n%s", err, output))
	}
	m.Run()
}

// A tree is a directory of files in which commands run.
//
// Most fixtures import nothing, not even in their tests, which spares go vet
// the standard library. A line that ends in "// reported" has a finding.
type tree struct {
	*testing.T
	dir    string
	env    []string
	marked []string // file:line
}

// newTree unpacks a txtar archive, adding a go.mod if it has none at all.
func newTree(t *testing.T, archive string) *tree {
	tr := &tree{T: t, dir: filepath.Join(t.TempDir(), "a path with spaces"), env: []string{"GOFLAGS=", "GOPROXY=off", "GOWORK="}}
	if !strings.Contains(archive, "go.mod --") {
		tr.write("go.mod", "module example.com/m\n\ngo 1.26\n")
	}
	for _, file := range txtar.Parse([]byte(archive)).Files {
		tr.write(file.Name, string(file.Data))
		for i, line := range strings.Split(string(file.Data), "\n") {
			if strings.HasSuffix(strings.TrimSpace(line), "// reported") {
				tr.marked = append(tr.marked, fmt.Sprintf("%s:%d", file.Name, i+1))
			}
		}
	}
	return tr
}

func (tr *tree) must(err error) {
	tr.Helper()
	if err != nil {
		tr.Fatal(err)
	}
}

func (tr *tree) write(name, text string) {
	tr.Helper()
	file := filepath.Join(tr.dir, name)
	tr.must(os.MkdirAll(filepath.Dir(file), 0o777))
	tr.must(os.WriteFile(file, []byte(text), 0o666))
}

func (tr *tree) read(name string) string {
	tr.Helper()
	data, err := os.ReadFile(filepath.Join(tr.dir, name))
	tr.must(err)
	return string(data)
}

// with returns the tree with more environment variables.
func (tr *tree) with(env ...string) *tree {
	clone := *tr
	clone.env = slices.Concat(tr.env, env)
	return &clone
}

// An outcome is what a command did.
type outcome struct {
	*testing.T
	command        string
	stdout, stderr string
	status         int
}

func (tr *tree) run(name string, args ...string) outcome {
	tr.Helper()
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = tr.dir, &stdout, &stderr
	cmd.Env = append(cmd.Environ(), tr.env...)
	if err := cmd.Run(); !errors.As(err, new(*exec.ExitError)) {
		tr.must(err)
	}
	return outcome{tr.T, cmd.String(), stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

func (tr *tree) bitrange(args ...string) outcome {
	tr.Helper()
	return tr.run(program, args...)
}

func (tr *tree) vet(args ...string) outcome {
	tr.Helper()
	return tr.run("go", append([]string{"vet", "-vettool=" + program}, args...)...)
}

// agree checks that both drivers give the same findings, at the given places.
func (tr *tree) agree(places []string, args ...string) {
	tr.Helper()
	status := min(1, len(places))
	alone := tr.bitrange(args...).exits(3 * status).reports(places...)
	vetted := tr.vet(args...).exits(status)
	if !slices.Equal(alone.findings(), vetted.findings()) {
		tr.Errorf("the drivers disagree:\n%v\n%v", alone, vetted)
	}
}

func (o outcome) String() string {
	return fmt.Sprintf("%s\nstatus %d\nstdout:\n%s\nstderr:\n%s", o.command, o.status, o.stdout, o.stderr)
}

func (o outcome) exits(status int) outcome {
	o.Helper()
	if o.status != status {
		o.Fatalf("want status %d from %v", status, o)
	}
	return o
}

// prints checks that standard output has each of the texts.
func (o outcome) prints(texts ...string) outcome {
	o.Helper()
	return o.has(o.stdout, texts)
}

// complains checks that standard error has each of the texts.
func (o outcome) complains(texts ...string) outcome {
	o.Helper()
	return o.has(o.stderr, texts)
}

func (o outcome) has(output string, texts []string) outcome {
	o.Helper()
	for _, text := range texts {
		if !strings.Contains(output, text) {
			o.Errorf("want %q from %v", text, o)
		}
	}
	return o
}

// omits checks that neither stream has any of the texts.
func (o outcome) omits(texts ...string) outcome {
	o.Helper()
	for _, text := range texts {
		if strings.Contains(o.stdout+o.stderr, text) {
			o.Errorf("want no %q from %v", text, o)
		}
	}
	return o
}

var findingPattern = regexp.MustCompile(`(?m)^(?:\./)?(\S.*?:\d+)(:\d+)?: .* \([a-z-]+, [a-z]+\)$`)

// findings returns the findings in the text output of either driver, sorted.
func (o outcome) findings() []string {
	var lines []string
	for _, line := range findingPattern.FindAllString(o.stdout+o.stderr, -1) {
		lines = append(lines, strings.TrimPrefix(line, "./"))
	}
	slices.Sort(lines)
	return lines
}

// reports checks that there is exactly one finding at each file:line, and no other.
func (o outcome) reports(places ...string) outcome {
	o.Helper()
	var got []string
	for _, line := range o.findings() {
		got = append(got, filepath.ToSlash(findingPattern.FindStringSubmatch(line)[1]))
	}
	slices.Sort(got)
	if want := slices.Sorted(slices.Values(places)); !slices.Equal(got, want) {
		o.Errorf("want findings at %v, got %v, from %v", want, got, o)
	}
	return o
}

// decode reads standard output, which must be one JSON value.
func (o outcome) decode(into any) {
	o.Helper()
	if err := json.Unmarshal([]byte(o.stdout), into); err != nil {
		o.Fatalf("%v in %v", err, o)
	}
}
