package golangci

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/golangci/plugin-module-register/register"
	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/checker"
	"golang.org/x/tools/go/packages"
)

type settings = map[string]any

func TestWrongSettings(t *testing.T) {
	for _, test := range []struct {
		settings any
		want     string
	}{
		{settings{"levle": "all"}, `unknown setting "levle": want one of bounds, conversion, divide, exclude, float, generated, level, overflow, range, require-reason, shift, stale-ignores`},
		{settings{"level": "loud"}, `invalid value "loud" for setting level: want off, certain, likely, plausible, possible or all`},
		{settings{"shift": 2}, `invalid value "2" for setting shift`},
		{settings{"generated": "often"}, "setting generated: want true or false"},
		{settings{"exclude": []any{"a/**", "b["}}, `invalid value "b[" for setting exclude: malformed`},
		{settings{"exclude": settings{"a": 1}}, "want a pattern, or a list"},
		{settings{"level": []any{"all", "off"}}, "setting level: want off"},
		{[]any{"level"}, "must map names to values"},
	} {
		if _, err := New(test.settings); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("New(%v): got %v, want %q", test.settings, err, test.want)
		}
	}
}

func TestAnalyzersWithDifferentSettings(t *testing.T) {
	const source = `package p

func F(n uint) uint8 {
	if n > 256 {
		return 1 << n
	}
	return uint8(n)
}

func G(n uint) uint8 { return uint8(n) } //nolint:bitrange

func H(n uint) uint8 { return uint8(n) } //bitrange:ignore
`
	dir := t.TempDir()
	for name, text := range map[string]string{"go.mod": "module example.com/p\ngo 1.26\n", "p.go": source} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	loaded, err := packages.Load(&packages.Config{Dir: dir, Mode: packages.LoadAllSyntax | packages.NeedModule}, ".")
	if err != nil {
		t.Fatal(err)
	}
	newPlugin, err := register.GetPlugin("bitrange")
	if err != nil {
		t.Fatal(err)
	}

	var analyzers []*analysis.Analyzer
	want := make(map[*analysis.Analyzer][]string)
	for _, test := range []struct {
		settings any
		checks   []string
	}{
		{nil, []string{"shift", "conversion"}},
		{settings{"exclude": "*.go"}, nil},
		{settings{"exclude": []string{"q.go", "p.go"}, "require-reason": true}, nil},
		{settings{"exclude": []string{"q.go"}, "require-reason": true}, []string{"shift", "conversion", "missing-reason"}},
		{settings{"shift": "off"}, []string{"conversion"}},
		{settings{"level": "off", "shift": "all", "stale-ignores": true}, []string{"shift"}},
	} {
		plugin, err := newPlugin(test.settings)
		if err != nil {
			t.Fatal(err)
		}
		built, err := plugin.BuildAnalyzers()
		if err != nil {
			t.Fatal(err)
		}
		analyzers, want[built[0]] = append(analyzers, built...), test.checks
	}
	graph, err := checker.Analyze(analyzers, loaded, nil)
	if err != nil {
		t.Fatal(err)
	}
	for i, action := range graph.Roots {
		var checks []string
		for _, d := range action.Diagnostics {
			checks = append(checks, d.Category)
			if len(d.Related) > 0 || len(d.SuggestedFixes) > 1 {
				t.Errorf("%q has notes or several fixes, which golangci-lint mishandles", d.Message)
			}
		}
		if action.Err != nil || !slices.Equal(checks, want[action.Analyzer]) {
			t.Errorf("analyzer %d: got %v, %v; want %v", i, checks, action.Err, want[action.Analyzer])
		}
	}
}
