package bitrange

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/suppress"
)

// selectFiles returns the files in which to report, and reads their suppressions.
func (r *reporter) selectFiles() []*ast.File {
	var files []*ast.File
	for _, file := range r.pass.Files {
		if r.syntax.isCgoSupport(file) || !r.options.Generated && r.syntax.isGenerated(file) || r.isExcluded(file) {
			r.skipped[r.syntax.file(file.Package)] = true // the golangci-lint plugin passes copies
		} else {
			files = append(files, file)
		}
	}
	r.ignored = suppress.ForGo(r.pass.Fset, files)
	return files
}

func (r *reporter) isExcluded(file *ast.File) bool {
	// What cgo makes of a file has that file's name in a line directive.
	return r.excludes(r.pass.Fset.File(file.Package).Name()) || r.excludes(r.pass.Fset.Position(file.Package).Filename)
}

func (r *reporter) excludes(name string) bool {
	return suppress.Excluded(r.options.Exclude, name, r.pass.Pkg.Path())
}

func (r *reporter) isSkipped(pos token.Pos) bool { return r.skipped[r.syntax.file(pos)] }

// selects reports whether the thresholds let a verdict through.
func (r *reporter) selects(check finding.Check, level finding.Level, unlikely bool) bool {
	if unlikely {
		return r.options.SelectsUnlikely(check)
	}
	return r.options.Selects(check, level)
}

// admit reports whether an unproved operation is to be reported, and counts it if not.
func (r *reporter) admit(p *pending) bool {
	selected, hidden := r.selects(p.Check, p.Level, p.Unlikely != ""), r.ignored.HidesFinding(&p.Finding)
	switch {
	case p.Pos.Filename != p.file.Name() && r.excludes(p.Pos.Filename):
		return false // a line directive has moved it there
	case selected && hidden:
		r.report.Summary.Suppressed++
	case !selected && !hidden && r.options.Selects(p.Check, p.Level):
		if r.report.LeftOut == nil {
			r.report.LeftOut = make(map[finding.Check]int)
		}
		r.report.LeftOut[p.Check]++
	}
	return selected && !hidden
}

// checkIgnores reports on the suppressions themselves, once every verdict has been admitted or not.
func (r *reporter) checkIgnores(files []*ast.File) {
	if r.options.RequireReason {
		r.reportComments(r.ignored.Unexplained(), files)
	}
	if r.options.StaleIgnores && len(r.failures) == 0 {
		if stale := r.ignored.Stale(); len(stale) > 0 && !r.hasTestVariant() {
			r.reportComments(stale, files)
		}
	}
}

// hasTestVariant reports whether the driver has also loaded this package with
// its in-package tests, as singlechecker does. Only that variant can call a
// comment stale, since the tests may pass values that nothing else does.
func (r *reporter) hasTestVariant() bool {
	var dirs []string
	for _, file := range r.pass.Files {
		if r.syntax.inTest(file.Package) {
			return false
		}
		dirs = append(dirs, filepath.Dir(r.pass.Fset.Position(file.Package).Filename))
	}
	for file := range r.pass.Fset.Iterate {
		if name := file.Name(); strings.HasSuffix(name, "_test.go") && slices.Contains(dirs, filepath.Dir(name)) {
			test, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.PackageClauseOnly)
			if err != nil || test.Name.Name == r.pass.Pkg.Name() {
				return true
			}
		}
	}
	return false
}

func (r *reporter) reportComments(findings []finding.Finding, files []*ast.File) {
	for _, f := range findings {
		// Line directives hide which file a position is in, so find the one where it leads back to itself.
		for _, syntax := range files {
			file := r.pass.Fset.File(syntax.Package)
			if f.Pos.Offset <= file.Size() && file.Position(file.Pos(f.Pos.Offset)) == f.Pos {
				f.Package, f.Function = r.pass.Pkg.Path(), r.syntax.function(file.Pos(f.Pos.Offset))
				r.pending = append(r.pending, pending{Finding: f, file: file})
				break
			}
		}
	}
}
