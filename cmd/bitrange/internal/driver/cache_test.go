package driver

import (
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/cache"
	"github.com/bitrange/bitrange/passes/finding"
)

// In relay, c calls a method of a that it knows only through b. Package d stands apart.
const relay = `
-- go.mod --
module example.com/m

go 1.26
-- a/p.go --
package a

type T struct{}

func (T) M() { /* fact:1 */ }
-- a/tagged.go --
//go:build extra

package a

// fact:tagged
-- b/p.go --
package b

import "example.com/m/a"

var V a.T
-- c/p.go --
package c

import "example.com/m/b"

var _ = b.V.M
-- d/p.go --
package d
`

// A note is a fact on a package and on its methods: the words after "fact:" in its files.
type note struct{ Text string }

func (*note) AFact() {}

// A spy runs an analyzer of notes, and sees which packages are analysed.
type spy struct {
	*testing.T
	config Config

	mu       sync.Mutex
	analysed []string
}

func newSpy(t *testing.T) *spy {
	enter(t, relay)
	s := &spy{T: t}
	facts := &analysis.Analyzer{FactTypes: []analysis.Fact{new(lineage), new(note)}, Run: s.exportNotes}
	s.config = Config{Settings: "default", Analyzer: &analysis.Analyzer{Requires: []*analysis.Analyzer{facts}, Run: reportNotes}}
	return s
}

func (s *spy) exportNotes(pass *analysis.Pass) (any, error) {
	s.mu.Lock()
	s.analysed = append(s.analysed, pass.Pkg.Name())
	s.mu.Unlock()
	var own note
	for _, file := range pass.Files {
		text, err := pass.ReadFile(pass.Fset.File(file.Pos()).Name())
		if err != nil {
			return nil, err
		}
		if _, rest, ok := strings.Cut(string(text), "fact:"); ok {
			own.Text += strings.Fields(rest)[0]
		}
	}
	pass.ExportPackageFact(&own)
	for _, object := range pass.TypesInfo.Defs {
		if _, isMethod := object.(*types.Func); isMethod {
			pass.ExportObjectFact(object, &own)
		}
	}
	return nil, nil
}

// reportNotes reports the notes on what a package imports and uses.
func reportNotes(pass *analysis.Pass) (any, error) {
	report := new(finding.Report)
	add := func(found bool, fact *note) {
		if found && fact.Text != "" {
			report.Findings = append(report.Findings, finding.Finding{Message: pass.Pkg.Name() + "=" + fact.Text})
		}
	}
	for _, imported := range pass.Pkg.Imports() {
		fact := new(note)
		add(pass.ImportPackageFact(imported, fact), fact)
	}
	for _, object := range pass.TypesInfo.Uses {
		fact := new(note)
		add(pass.ImportObjectFact(object, fact), fact)
	}
	return report, nil
}

// expect runs on all packages, and checks which were analysed and what was reported.
func (s *spy) expect(when, analysed, reported string) {
	s.Helper()
	s.analysed = nil
	result, err := Run(&s.config, []string{"./..."})
	if err != nil || len(result.Errors) > 0 {
		s.Fatalf("%s: %v, %v", when, result, err)
	}
	var messages []string
	for _, pkg := range result.Packages {
		for _, f := range pkg.Report.Findings {
			messages = append(messages, f.Message)
		}
	}
	slices.Sort(s.analysed)
	if got := [2]string{strings.Join(s.analysed, ""), strings.Join(messages, " ")}; got != [2]string{analysed, reported} {
		s.Errorf("%s: analysed %q and reported %q; want %q and %q", when, got[0], got[1], analysed, reported)
	}
}

func (s *spy) write(file, text string) {
	s.Helper()
	if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
		s.Fatal(err)
	}
}

// edit changes a file, but not its modification time.
func (s *spy) edit(file, old, new string) {
	s.Helper()
	info, err := os.Stat(file)
	if err != nil {
		s.Fatal(err)
	}
	text, _ := os.ReadFile(file)
	s.write(file, strings.Replace(string(text), old, new, 1))
	os.Chtimes(file, info.ModTime(), info.ModTime())
}

func TestEditCostsWhatItAffects(t *testing.T) {
	s := newSpy(t)
	s.expect("at first", "abcd", "b=1 c=1")
	s.expect("again", "", "b=1 c=1")
	s.edit("a/p.go", "*/ }", "*/ println() }")
	s.expect("with another body", "a", "b=1 c=1")
	s.edit("a/p.go", "type T", "// A T is a line lower.\ntype T")
	s.expect("with another comment", "a", "b=1 c=1")
	s.edit("a/p.go", "fact:1", "fact:2")
	s.expect("with another fact", "abc", "b=2 c=2")
	s.edit("c/p.go", "var _", "var _ = 0\nvar _")
	s.expect("after an edit above cached facts", "c", "b=2 c=2")
	s.edit("b/p.go", "var V a.T", "var V, W a.T")
	s.expect("with other types", "bc", "b=2 c=2")
	s.write("d/p.s", "")
	s.expect("with assembly", "d", "b=2 c=2")
	s.edit("go.mod", "1.26", "1.21")
	s.expect("in another language version", "abcd", "b=2 c=2")
}

func TestTestVariants(t *testing.T) {
	s := newSpy(t)
	s.config.Tests = true
	s.write("d/p_test.go", "package d\n\n// fact:tested\n")
	s.expect("with a test", "abcd", "b=1 c=1")
	s.expect("again", "", "b=1 c=1")
	s.write("d/x_test.go", "package d_test\n\nimport _ \"example.com/m/d\"\n")
	s.expect("with an external test", "dd_test", "b=1 c=1 d_test=tested")
	s.expect("again", "", "b=1 c=1 d_test=tested")
}

func TestSettingsAreInTheKey(t *testing.T) {
	s := newSpy(t)
	t.Setenv("GOOS", "linux")
	t.Setenv("GOARCH", "amd64")
	s.expect("at first", "abcd", "b=1 c=1")

	s.config.Tags = "extra"
	s.expect("with a tag", "abc", "b=1tagged c=1tagged")
	s.config.Tags = ""

	s.write("other.txt", "package a\n\ntype T struct{}\n\nfunc (T) M() { /* fact:overlaid */ }\n")
	s.write("an overlay.json", `{"Replace": {"a/p.go": "other.txt"}}`)
	t.Setenv("GOFLAGS", "'-overlay=an overlay.json'")
	s.expect("with an overlay", "abc", "b=overlaid c=overlaid")
	t.Setenv("GOFLAGS", "")
	s.expect("as at first", "", "b=1 c=1")

	s.config.Settings = "other"
	s.expect("with other options", "abcd", "b=1 c=1")
	t.Setenv("GOARCH", "386")
	s.expect("for another target", "abcd", "b=1 c=1")

	original := programHash
	defer func() { programHash = original }()
	programHash = func() ([]byte, error) { return []byte("rebuilt"), nil }
	s.expect("in another program", "abcd", "b=1 c=1")
}

func TestUnusableCache(t *testing.T) {
	s := newSpy(t)
	s.expect("at first", "abcd", "b=1 c=1")
	entries, _ := filepath.Glob(filepath.Join(os.Getenv(cache.Variable), "*.entry"))
	for _, entry := range entries {
		os.Truncate(entry, 40)
	}
	s.expect("when damaged", "abcd", "b=1 c=1")
	s.expect("when mended", "", "b=1 c=1")
	for _, dir := range []string{"off", filepath.Join(entries[0], "not a directory")} {
		t.Setenv(cache.Variable, dir)
		s.expect(dir, "abcd", "b=1 c=1")
		s.expect(dir+" again", "abcd", "b=1 c=1")
	}
}
