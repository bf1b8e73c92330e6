package bitrange

import (
	"go/ast"
	"go/token"

	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/suppress"
)

// selectFiles returns the files in which to report, and reads their suppressions.
func (r *reporter) selectFiles() []*ast.File {
	var files []*ast.File
	for _, file := range r.pass.Files {
		if r.skipped[file] = r.source.isCgoSupport(file) || !r.options.Generated && r.source.isGenerated(file); !r.skipped[file] {
			files = append(files, file)
		}
	}
	r.ignored = suppress.ForGo(r.pass.Fset, files)
	return files
}

func (r *reporter) isSkipped(pos token.Pos) bool { return r.skipped[r.source.file(pos)] }

// selects reports whether the thresholds let a verdict through.
func (r *reporter) selects(check finding.Check, level finding.Level, unlikely bool) bool {
	if unlikely {
		return r.options.SelectsUnlikely(check)
	}
	return r.options.Selects(check, level)
}

// admit reports whether an unproved operation is to be reported.
func (r *reporter) admit(p *pending) bool {
	selected, hidden := r.selects(p.Check, p.Level, p.Unlikely != ""), r.ignored.Hides(p.Pos, p.End, p.Check)
	if selected && hidden {
		r.report.Summary.Suppressed++
	}
	return selected && !hidden
}

// checkIgnores reports on the suppressions themselves, once every verdict has been admitted or not.
func (r *reporter) checkIgnores(files []*ast.File) {
	if r.options.StaleIgnores && len(r.failures) == 0 {
		r.staleIgnores(files)
	}
}

func (r *reporter) staleIgnores(files []*ast.File) {
	for _, f := range r.ignored.Stale() {
		// Line directives hide which file a position is in, so find the one where it leads back to itself.
		for _, syntax := range files {
			file := r.pass.Fset.File(syntax.Package)
			if f.Pos.Offset <= file.Size() && file.Position(file.Pos(f.Pos.Offset)) == f.Pos {
				f.Package, f.Function = r.pass.Pkg.Path(), r.source.function(file.Pos(f.Pos.Offset))
				r.pending = append(r.pending, pending{Finding: f, file: file})
				break
			}
		}
	}
}
