package baseline

import (
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/excerpt"
	"github.com/bitrange/bitrange/passes/finding"
)

var sketchPattern = regexp.MustCompile(`^(\w+): .*?(\w+\(.*?\))(!?)`)

// sketch returns a finding for each line like "Function: ... expr(...)" of a
// file in dir. It is likely if "!" follows the expression, and possible if not.
func sketch(dir, text string) ([]finding.Finding, *excerpt.Files) {
	file := filepath.Join(dir, "p.go")
	files := excerpt.NewFiles(dir)
	files.Set(file, []byte(text))
	var findings []finding.Finding
	for i, line := range strings.Split(text, "\n") {
		if match := sketchPattern.FindStringSubmatch(line); match != nil {
			findings = append(findings, finding.Finding{
				Pos:     token.Position{Filename: file, Line: i + 1, Column: 1},
				Check:   finding.Conversion,
				Level:   finding.Possible + finding.Level(len(match[3])),
				Package: "example.com/p", Function: match[1], Expr: match[2],
			})
		}
	}
	return findings, files
}

func TestFilter(t *testing.T) {
	for _, test := range []struct {
		name, before, after string
		fresh               []int // lines
	}{
		{"moved", "F: a = u(x)\nG: u(y)", "\n\nG: u(y)\nF:   a = u(x)", nil},
		{"line edited", "F: a = u(x)", "F: b = u(x) // why", nil},
		{"reformatted", "F: u(x + 1)", "F: u(x+1)", nil},
		{"fixed", "F: u(x)\nF: u(y)", "F: u(y)", nil},
		{"milder", "F: u(x)!", "F: u(x)", nil},
		{"graver", "F: u(x)", "F: u(x)!", []int{1}},
		{"other expression", "F: u(x)", "F: u(y)", []int{1}},
		{"copy in another function", "F: u(x)", "G: u(x)\nF: u(x)", []int{1}},
		{"exact copy", "F: u(x)", "F: u(x)\nF: u(x)", []int{2}},
		{"copy above", "F: a = u(x)", "F: b = u(x)\nF: a = u(x)", []int{1}},
		{"two levels", "F: a u(x)!\nF: b u(x)", "F: c u(x)\nF: d u(x)!", nil},
	} {
		file := filepath.Join(t.TempDir(), "baseline.json")
		if err := New(sketch("/one", test.before)).Write(file); err != nil {
			t.Fatal(err)
		}
		accepted, err := Read(file)
		if err != nil {
			t.Fatal(err)
		}
		var fresh []int
		for _, f := range accepted.Filter(sketch("/another", test.after)) {
			fresh = append(fresh, f.Pos.Line)
		}
		if !slices.Equal(fresh, test.fresh) {
			t.Errorf("%s: new findings on lines %v, want %v", test.name, fresh, test.fresh)
		}
	}
}

func TestOutdatedLevelsAreNotCompared(t *testing.T) {
	accepted := New(sketch("/one", "F: u(x)"))
	accepted.ranking = 0
	kept := accepted.Filter(sketch("/one", "F: a = u(x)!\nF: u(x)!\nF: u(y)"))
	if len(kept) != 2 || kept[1].Expr != "u(y)" || !accepted.Outdated() {
		t.Errorf("kept %v, want one copy of u(x), and u(y)", kept)
	}
}

func TestIncludedOperations(t *testing.T) {
	for before, fresh := range map[string][]int{
		"F: u(x)":          {3},
		"F: u(y)":          {3},
		"F: u(x)\nF: u(y)": {3}, // the entry for u(y) is used up
		"F: u(y)\nF: u(y)": nil,
		"F: u(z)":          {1, 3},
		"G: u(y)":          {1, 3},
	} {
		now, files := sketch("/one", "F: u(x)\nF: u(y)\nF: copied = u(y)")
		now[0].Includes = []finding.Part{{Pos: now[1].Pos, Check: now[1].Check, Expr: now[1].Expr}}
		var got []int
		for _, f := range New(sketch("/one", before)).Filter(slices.Delete(now, 1, 2), files) {
			got = append(got, f.Pos.Line)
		}
		if !slices.Equal(got, fresh) {
			t.Errorf("after %q: new findings on lines %v, want %v", before, got, fresh)
		}
	}
}

func TestPartThatIsAlsoAFinding(t *testing.T) {
	for before, fresh := range map[string]int{"F: u(y)!": 0, "F: u(x)!\nF: u(y)": 0, "F: u(x)\nF: u(y)": 1} {
		now, files := sketch("/one", "F: u(x)!\nF: u(y)")
		now[0].Includes = []finding.Part{{Pos: now[1].Pos, Check: now[1].Check, Expr: now[1].Expr}}
		if kept := New(sketch("/one", before)).Filter(now, files); len(kept) != fresh {
			t.Errorf("after %q: kept %v, want %d", before, kept, fresh)
		}
	}
}

func TestFailuresAreNeverAccepted(t *testing.T) {
	findings, files := sketch("/one", "F: u(x)")
	findings[0].Check = finding.Internal
	if kept := New(findings, files).Filter(findings, files); len(kept) != 1 {
		t.Error("the baseline hides a failure of the analyzer")
	}
}

func TestWrite(t *testing.T) {
	dir := t.TempDir()
	file, link := filepath.Join(dir, "baseline.json"), filepath.Join(dir, "link.json")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(file, link); err != nil {
		t.Skip(err)
	}
	if err := New(sketch("/one", "G: u(x<<1)\nF: u(y)!")).Write(link); err != nil {
		t.Fatal(err)
	}
	const want = `{
  "version": 1,
  "ranking": 1,
  "findings": [
    {"package":"example.com/p","file":"p.go","function":"F","check":"conversion","expr":"u(y)","level":"likely","code":"F: u(y)!"},
    {"package":"example.com/p","file":"p.go","function":"G","check":"conversion","expr":"u(x<<1)","level":"possible","code":"G: u(x<<1)"}
  ]
}
`
	if got, _ := os.ReadFile(file); string(got) != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if info, err := os.Stat(file); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the file's mode has changed: %v, %v", info, err)
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 2 {
		t.Errorf("files are left behind: %v", entries)
	}
	if err := new(Baseline).Write(file); err != nil {
		t.Fatal(err)
	}
	if empty, err := Read(file); err != nil || empty.Len() != 0 {
		t.Errorf("an empty baseline reads back as %v, %v", empty, err)
	}
}

func TestReadErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "b.json:1: damaged",
		"{\n\"version\": 1,\n<<<<<<< HEAD":  "b.json:3: damaged",
		`{"version": 1, "findings": [`:      "unexpected end",
		`{"version": 1, "findings": []} {}`: "damaged",
		`{"findings": []}`:                  "no version",
		`{"version": 1}`:                    "no list of findings",
		`{"version": 1, "findings": [{}]}`:  "finding 1 lacks",
		`{"version": 2, "findings": 7}`:     "version 2 is newer",
		`{"version": 1, "findings": [{"file": "f", "check": "shift", "level": "x"}]}`: `unknown level "x"`,
	} {
		file := filepath.Join(t.TempDir(), "b.json")
		if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("reading %q: got %v, want %q", text, err, want)
		}
	}
}

func TestFingerprints(t *testing.T) {
	before := Fingerprints(sketch("/one", "F: u(x)\nF: u(x)\nG: u(x)"))
	after := Fingerprints(sketch("/another", "H: u(x)\n\nF: a = u(x)!\nF: u(x)\nG: u(x)"))
	if !slices.Equal(before, after[1:]) || len(slices.Compact(slices.Sorted(slices.Values(after)))) != 4 {
		t.Errorf("fingerprints %v became %v; want them kept, and all distinct", before, after)
	}
}
