package bitrange_test

import (
	"go/format"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/bitrange/bitrange/passes/bitrange"
	"github.com/bitrange/bitrange/passes/finding"
)

// In these fixtures, a way into a range without a "want" is proved to keep it.
func TestDeclaredRanges(t *testing.T) {
	analyzer := bitrange.New(finding.Options{Level: "all", Overflow: "off", Bounds: "off"})
	analysistest.Run(t, testdata(t), analyzer, "./declared/...")
}

func TestDeclaredRanks(t *testing.T) {
	analysistest.Run(t, testdata(t), bitrange.Analyzer, "./declaredranks")
}

func TestDeclaredAdvice(t *testing.T) {
	analysistest.Run(t, testdata(t), bitrange.New(finding.Options{Level: "possible", Overflow: "off"}), "./advice")
}

func TestGofmtKeepsDirectives(t *testing.T) {
	const source = "package p\n\n// F does nothing.\n//bitrange:range n in [0,1<<8]\n// At all.\n//bitrange:range len(s) in [ 1, +inf ]\nfunc F(n int, s string) {}\n\n" +
		"type T struct {\n//bitrange:range A in [-inf,0]\nA int\nB int//bitrange:range B in [0,1]\n}\n"
	formatted, err := format.Source([]byte(source))
	if err != nil {
		t.Fatal(err)
	}
	directives := regexp.MustCompile(`//bitrange:range .*`)
	if got, want := directives.FindAllString(string(formatted), -1), directives.FindAllString(source, -1); len(want) != 4 || !slices.Equal(got, want) {
		t.Errorf("gofmt turns %q into %q", want, got)
	}
}

func TestRangesShowsDeclarations(t *testing.T) {
	var got []string
	for _, result := range analysistest.Run(t, testdata(t), bitrange.New(finding.Options{Ranges: true}), "./declared/lib") {
		for _, op := range result.Result.(*finding.Report).Operations {
			got = append(got, op.Message)
		}
	}
	for _, want := range []string{
		"//bitrange:range declares Config.Size in [512, 16777216] (range, safe)",
		"//bitrange:range declares the result of Bit in [1, 128] (range, safe)",
		"1 << n keeps a declared range: it is in [1, 128], and the result of Bit is declared in [1, 128] (range, safe)",
	} {
		if !slices.Contains(got, want) {
			t.Errorf("no operation says %q; they say\n%s", want, strings.Join(got, "\n"))
		}
	}
}
