package driver

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/cache"
	"github.com/bitrange/bitrange/passes/finding"
	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/txtar"
)

// In chain, c imports b, which imports a and the standard library.
const chain = `
-- go.mod --
module example.com/m

go 1.26
-- a/p.go --
package a

var V int
-- b/p.go --
package b

import (
	_ "example.com/m/a"
	_ "unicode/utf8"
)

var V int
-- c/p.go --
package c

import _ "example.com/m/b"

var V int
`

func enter(t *testing.T, archive string) {
	files, err := txtar.FS(txtar.Parse([]byte(archive)))
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	t.Setenv(cache.Variable, t.TempDir())
}

// A lineage is a fact on V: the names of the packages below it, and its own.
type lineage struct{ Names string }

func (*lineage) AFact() {}

// lineageAnalyzer reports each package's lineage, after calling visit in its fact analyzer.
func lineageAnalyzer(visit func(name string) error) *analysis.Analyzer {
	facts := &analysis.Analyzer{FactTypes: []analysis.Fact{new(lineage)}, Run: func(pass *analysis.Pass) (any, error) {
		if err := visit(pass.Pkg.Name()); err != nil {
			return nil, err
		}
		var fact lineage
		for _, imported := range pass.Pkg.Imports() {
			if v := imported.Scope().Lookup("V"); v != nil {
				pass.ImportObjectFact(v, &fact)
			}
		}
		fact.Names += pass.Pkg.Name()
		pass.ExportObjectFact(pass.Pkg.Scope().Lookup("V"), &fact)
		return fact.Names, nil
	}}
	return &analysis.Analyzer{Requires: []*analysis.Analyzer{facts}, Run: func(pass *analysis.Pass) (any, error) {
		return &finding.Report{Findings: []finding.Finding{{Message: pass.ResultOf[facts].(string)}}}, nil
	}}
}

func lineages(result *Result) []string {
	var names []string
	for _, pkg := range result.Packages {
		names = append(names, pkg.Report.Findings[0].Message)
	}
	return names
}

func TestDependenciesGiveFactsOnly(t *testing.T) {
	enter(t, chain)
	var visited []string // a chain is visited by one goroutine at a time
	left := -1
	result, err := Run(&Config{
		Analyzer: lineageAnalyzer(func(name string) error { visited = append(visited, name); return nil }),
		Progress: func(done, total int, _ string) { left = total - done },
	}, []string{"./c"})
	if err != nil {
		t.Fatal(err)
	}
	if got := lineages(result); !slices.Equal(got, []string{"abc"}) || !slices.Equal(visited, []string{"a", "b", "c"}) || left != 0 {
		t.Errorf("reported %v after visiting %v, with %d left; want abc after a, b, c, with none left", got, visited, left)
	}
}

func TestFailureOnOnePackage(t *testing.T) {
	enter(t, chain)
	for name, fail := range map[string]func() error{
		"panic": func() error { panic("out of luck") },
		"error": func() error { return errors.New("out of luck") },
	} {
		result, err := Run(&Config{Analyzer: lineageAnalyzer(func(name string) error {
			if name == "b" {
				return fail()
			}
			return nil
		})}, []string{"./..."})
		if err != nil {
			t.Fatal(err)
		}
		if got := lineages(result); !slices.Equal(got, []string{"a", "c"}) {
			t.Errorf("%s: reported %v, want a, and c without the facts of b", name, got)
		}
		if len(result.Errors) != 1 || !strings.Contains(result.Errors[0].Message, "example.com/m/b: out of luck") {
			t.Errorf("%s: errors = %v, want one that names b and the cause", name, result.Errors)
		}
	}
}

// The tests of a package below syscall have their own variant of it, also for the code that cgo adds.
func TestCgoImportsTheVariantOfItsTest(t *testing.T) {
	const variant = " [low.test]"
	units := plan([]*listedPackage{
		{ImportPath: "low"},
		{ImportPath: "syscall", DepOnly: true},
		{ImportPath: "syscall" + variant, ForTest: "low"},
		{ImportPath: "net" + variant, ForTest: "low", CgoFiles: []string{"c.go"}},
		{ImportPath: "low_test" + variant, ForTest: "low", Imports: []string{"net" + variant}},
	})
	var planned []string
	for _, u := range units {
		planned = append(planned, u.ImportPath)
	}
	if want := []string{"low", "syscall" + variant, "net" + variant, "low_test" + variant}; !slices.Equal(planned, want) {
		t.Errorf("planned %q, want %q", planned, want)
	}
}
