package bitrange

import (
	_ "embed"
	"go/token"
	"reflect"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/bitrange/bitrange/passes/finding"
)

// Analyzer has the default options, which its flags change.
var Analyzer = New(finding.Options{})

// New returns an analyzer with its own options and flags. Its result is a
// *finding.Report. All such analyzers share the work on each package.
func New(options finding.Options) *analysis.Analyzer {
	a := &analysis.Analyzer{
		Name:       "bitrange",
		Doc:        help(),
		URL:        "https://github.com/bitrange/bitrange/blob/main/docs/checks.md",
		Requires:   []*analysis.Analyzer{factAnalyzer},
		ResultType: reflect.TypeFor[*finding.Report](),
		Run: func(pass *analysis.Pass) (any, error) {
			return report(pass, &options, pass.ResultOf[factAnalyzer].(*work)), nil
		},
	}
	options.Register(&a.Flags)
	return a
}

//go:embed doc.go
var doc string

// help returns the part of the package's documentation that describes the analyzer.
func help() string {
	_, text, _ := strings.Cut(strings.ReplaceAll(doc, "\r", ""), "// bitrange: ")
	text, _, _ = strings.Cut(text, "\npackage ")
	return strings.NewReplacer("\n// ", "\n", "\n//", "\n").Replace(text)
}

// diagnose hands a finding to the driver. Its positions lie in file.
func diagnose(pass *analysis.Pass, f finding.Finding, file *token.File, related []analysis.RelatedInformation) {
	d := analysis.Diagnostic{
		Pos:      file.Pos(f.Pos.Offset),
		End:      file.Pos(f.End.Offset),
		Category: string(f.Check),
		Message:  f.Message,
		Related:  related,
	}
	if fix := f.Fix; fix != nil {
		edit := analysis.TextEdit{Pos: file.Pos(fix.Pos.Offset), End: file.Pos(fix.End.Offset), NewText: []byte(fix.NewText)}
		d.SuggestedFixes = []analysis.SuggestedFix{{Message: fix.Message, TextEdits: []analysis.TextEdit{edit}}}
	}
	pass.Report(d)
}
