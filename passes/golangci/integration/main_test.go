package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

// TestMain lets the test binary stand in for golangci-lint, which saves linking it twice.
func TestMain(m *testing.M) {
	if os.Getenv("RUN_GOLANGCI_LINT") != "" {
		main()
		return
	}
	m.Run()
}

const module = `
-- go.mod --
module example.com/m

go 1.26
-- lib/lib.go --
package lib

func Nibble(n int) int { return n & 15 }
-- p.go --
package p

import "example.com/m/lib"

func Proved(n int) uint8 { return uint8(lib.Nibble(n)) }

func OffByOne(n uint) uint8 {
	if n > 256 {
		return 0
	}
	return uint8(n)
}

func Shift(x, n uint) uint { return x >> n }

func Line(n int) uint8 { return uint8(n) } //nolint:bitrange // why

//nolint:bitrange // why
func Whole(n int) uint8 {
	return uint8(n)
}

func Ours(n int) uint8 { return uint8(n) } //bitrange:ignore why

func Gosec(n int) uint8 { return uint8(n) } // #nosec G115

func Stale(n int) uint8 { return uint8(n & 15) } //bitrange:ignore why
`

// A project is a module on disk with the example configuration.
type project struct {
	*testing.T
	dir, cache string
}

func newProject(t *testing.T) project {
	p := project{t, t.TempDir(), t.TempDir()}
	files, err := txtar.FS(txtar.Parse([]byte(module)))
	p.must(err)
	p.must(os.CopyFS(p.dir, files))
	p.must(os.CopyFS(p.dir, os.DirFS("../example")))
	return p
}

func (p project) must(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

func (p project) replace(name, old, new string) {
	p.Helper()
	file := filepath.Join(p.dir, name)
	text, err := os.ReadFile(file)
	p.must(err)
	if !strings.Contains(string(text), old) {
		p.Fatalf("%s lacks %q", name, old)
	}
	p.must(os.WriteFile(file, []byte(strings.Replace(string(text), old, new, 1)), 0o666))
}

func (p project) lint(args ...string) (output string, status int) {
	self, err := os.Executable()
	p.must(err)
	cmd := exec.Command(self, append([]string{"run", "--allow-parallel-runners", "--output.text.print-issued-lines=false", "--show-stats=false"}, args...)...)
	cmd.Dir, cmd.Env = p.dir, append(os.Environ(), "RUN_GOLANGCI_LINT=1", "GOLANGCI_LINT_CACHE="+p.cache)
	text, _ := cmd.CombinedOutput()
	return string(text), cmd.ProcessState.ExitCode()
}

var issuePattern = regexp.MustCompile(`(?m)^p\.go:(\d+):\d+: .*?(?:\(([a-z-]+), \w+\) )?\((\w+)\)$`)

// reports checks the issues, each given as "LINE CHECK LINTER".
func (p project) reports(args []string, want ...string) {
	p.Helper()
	output, status := p.lint(args...)
	var got []string
	for _, match := range issuePattern.FindAllStringSubmatch(output, -1) {
		got = append(got, strings.Join(match[1:], " "))
	}
	if !slices.Equal(got, want) || status != min(1, len(want)) {
		p.Errorf("got %q with status %d, want %q, from:\n%s", got, status, want, output)
	}
}

const (
	offByOne = "11 conversion bitrange"
	shift    = "14 shift bitrange"
)

func TestFindingsAndFacts(t *testing.T) {
	p := newProject(t)
	p.reports(nil, offByOne, shift)
	// Now the facts of lib come from the cache.
	p.replace("p.go", "// #nosec G115", "// #nosec G115 -- why")
	p.reports([]string{"."}, offByOne, shift)
	p.replace("lib/lib.go", "15", "1023")
	p.reports(nil, "5 conversion bitrange", offByOne, shift)
}

func TestSettings(t *testing.T) {
	p := newProject(t)
	p.replace(".golangci.yml", "shift: plausible", "shift: off")
	p.reports(nil, offByOne)
	p.replace(".golangci.yml", "conversion: plausible", "level: certain")
	p.reports(nil)
	p.replace(".golangci.yml", "stale-ignores: false", "stale-ignores: true")
	p.reports(nil, "27 stale-ignore bitrange")
	p.reports([]string{"--fix"})
	p.replace("p.go", "uint8(n & 15) }\n", "uint8(n & 15) }\n")

	p.replace(".golangci.yml", "level: certain", "level: loud")
	if output, status := p.lint(); status != 3 || !strings.Contains(output, "for setting level: want off, certain") {
		t.Errorf("a wrong setting gives status %d and:\n%s", status, output)
	}
}

func TestExcludeAndRequireReason(t *testing.T) {
	p := newProject(t)
	p.replace("p.go", "uint8(n) } //bitrange:ignore why", "uint8(n) } //bitrange:ignore")
	p.replace(".golangci.yml", "require-reason: false", "require-reason: true")
	p.reports(nil, offByOne, shift, "23 missing-reason bitrange")
	p.replace(".golangci.yml", "exclude: []", `exclude: [lib, "**/p.go"]`)
	p.reports(nil)
}

// golangci-lint's own cache key is the same for both targets.
func TestAnotherTarget(t *testing.T) {
	p := newProject(t)
	p.replace("lib/lib.go", "n & 15", "n & (1<<((1-^uint(0)>>63)*16) - 1)") // 0 with 64 bits
	t.Setenv("GOOS", "linux")
	t.Setenv("GOARCH", "amd64")
	p.reports([]string{"."}, offByOne, shift)
	t.Setenv("GOARCH", "386")
	p.reports([]string{"."}, "5 conversion bitrange", offByOne, shift)
}

// nolintlint calls a //nolint unused unless golangci-lint itself has applied it.
func TestNolintIsUsed(t *testing.T) {
	newProject(t).reports([]string{"--enable=nolintlint"}, offByOne, shift)
}
