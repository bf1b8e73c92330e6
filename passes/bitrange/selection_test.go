package bitrange_test

import (
	"os"
	"slices"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/checker"
	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/txtar"

	"github.com/bitrange/bitrange/passes/bitrange"
	"github.com/bitrange/bitrange/passes/finding"
)

// reportedLines loads an archive as singlechecker does, but without Pass.Module,
// and returns the lines that have a finding in any variant.
func reportedLines(t *testing.T, options finding.Options, archive string) []int {
	t.Helper()
	dir := t.TempDir()
	files, err := txtar.FS(txtar.Parse([]byte(archive)))
	if err == nil {
		err = os.CopyFS(dir, files)
	}
	if err != nil {
		t.Fatal(err)
	}
	// The main package of a test would bring in the standard library, so only the others are analysed.
	loaded, err := packages.Load(&packages.Config{Dir: dir, Mode: packages.LoadSyntax | packages.NeedDeps, Tests: options.StaleIgnores}, ".")
	if err != nil {
		t.Fatal(err)
	}
	loaded = slices.DeleteFunc(loaded, func(p *packages.Package) bool { return p.Name == "main" })
	graph, err := checker.Analyze([]*analysis.Analyzer{bitrange.New(options)}, loaded, nil)
	if err != nil {
		t.Fatal(err)
	}
	var lines []int
	for _, action := range graph.Roots {
		if action.Err != nil {
			t.Fatal(action.Err)
		}
		for _, d := range action.Diagnostics {
			lines = append(lines, action.Package.Fset.Position(d.Pos).Line)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(lines)))
}

func TestCommentThatOnlyTestsNeed(t *testing.T) {
	got := reportedLines(t, finding.Options{StaleIgnores: true}, `
-- go.mod --
module example.com/p
-- p.go --
package p

func narrow(n int) uint8 { return uint8(n) } //bitrange:ignore the test passes 300

func Small() uint8 { return narrow(7) } //bitrange:ignore stale in both variants
-- p_test.go --
package p

var _ = narrow(300)
`)
	if !slices.Equal(got, []int{5}) {
		t.Errorf("stale comments on lines %v, want only on 5", got)
	}
}

func TestPathWithoutDotIsNotStandard(t *testing.T) {
	got := reportedLines(t, finding.Options{Conversion: "possible"}, `
-- go.mod --
module app
-- lib/p.go --
package lib

type Liar struct{}

func (Liar) Read(p []byte) (int, error) { return -len(p), nil }

func Nibble(n int) int { return n & 15 }
-- p.go --
package p

import "app/lib"

func Count(p []byte) uint { n, _ := lib.Liar{}.Read(p); return uint(n) }
func Proved(n int) uint8  { return uint8(lib.Nibble(n)) }
`)
	if !slices.Equal(got, []int{5}) {
		t.Errorf("findings on lines %v, want only on 5", got)
	}
}
