package bitrange

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/phrase"
)

// A declaredFact holds the declared ranges of a package and of all that it
// imports, since go vet delivers a package's facts to its direct importers only.
type declaredFact struct {
	Declarations *lowering.Declarations
}

func (*declaredFact) AFact() {}

func (w *work) importedDeclarations() (list []*lowering.Declarations) {
	for _, pkg := range w.pass.Pkg.Imports() {
		if fact := new(declaredFact); w.pass.ImportPackageFact(pkg, fact) {
			list = append(list, fact.Declarations)
		}
	}
	return list
}

// exportDeclared passes the declared ranges on to the package's importers.
func (w *work) exportDeclared() {
	if len(w.importedDeclarations()) == 0 && !lowering.HasDirectives(w.pass.Files) {
		return
	}
	if declarations := w.judged().pkg.Declared.Export; declarations != nil {
		w.pass.ExportPackageFact(&declaredFact{declarations})
	}
}

// A wayVerdict is the level of the range check at one place, over all
// instances of its function and all the ranges that the value has.
type wayVerdict struct {
	*lowering.Way // that is worst off
	node          ast.Node
	level         finding.Level
	unlikely      string
	others        []string // the names of the other ranges that may be broken
}

// declaredRanges reports on the directives, and on the ways into the ranges that they declare.
func (r *reporter) declaredRanges() {
	for _, d := range r.pkg.Declared.Directives {
		if !r.isSkipped(d.Pos) {
			r.directive(d)
		}
	}
	for _, v := range r.wayVerdicts() {
		r.wayVerdict(v)
	}
}

func (r *reporter) directive(d lowering.Directive) {
	p := r.locate(&ast.BadExpr{From: d.Pos, To: d.End}, finding.Range, finding.Certain)
	p.Expr = "//bitrange:range"
	switch {
	case d.Fault != "":
		r.report.Summary.Levels[p.Level]++
		p.Message = fmt.Sprintf("//bitrange:range declares nothing: %s (%s, %s)", d.Fault, p.Check, p.Level)
		if r.admit(&p) {
			r.pending = append(r.pending, p)
		}
	case r.options.Ranges:
		p.Level, p.Operand, p.Allowed = finding.Safe, phrase.Span(d.Allowed), phrase.Span(d.Allowed)
		p.Message = fmt.Sprintf("//bitrange:range declares %s in %s (%s, %s)", d.Name, phrase.Interval(d.Allowed), p.Check, p.Level)
	}
	if r.options.Ranges {
		r.report.Operations = append(r.report.Operations, p.Finding)
	}
}

func (r *reporter) wayVerdicts() []*wayVerdict {
	type key struct {
		pos, end token.Pos
		kind     lowering.WayKind
	}
	var all []*wayVerdict
	for _, w := range r.pkg.Declared.Ways {
		if node := r.wayNode(w); !r.isSkipped(node.Pos()) {
			v := &wayVerdict{Way: w, node: node}
			v.level, v.unlikely = r.rankWay(w)
			all = append(all, v)
		}
	}
	// The worst of each place comes first, and stands for it.
	slices.SortStableFunc(all, func(a, b *wayVerdict) int {
		return cmp.Or(cmp.Compare(b.level, a.level), cmp.Compare(len(a.unlikely), len(b.unlikely)))
	})
	worst := make(map[key]*wayVerdict)
	return slices.DeleteFunc(all, func(v *wayVerdict) bool {
		k := key{v.node.Pos(), v.node.End(), v.Kind}
		first := worst[k]
		switch {
		case first == nil:
			worst[k] = v
		case v.Name == first.Name && v.level == finding.Safe && first.level == finding.Certain:
			first.level = finding.Possible // another instance passes
		case v.Name != first.Name && v.Fails && !slices.Contains(first.others, v.Name):
			first.others = append(first.others, v.Name)
		}
		return first != nil
	})
}

// rankWay returns the level of a way, and why it is unlikely if it is.
func (r *reporter) rankWay(w *lowering.Way) (level finding.Level, unlikely string) {
	switch {
	case !w.Reached:
		return finding.Unreachable, ""
	case !w.Fails:
		return finding.Safe, ""
	case w.Always:
		return finding.Certain, ""
	case w.Wraps:
		return finding.Possible, "it needs 64-bit arithmetic to overflow"
	case w.Remote:
		return finding.Possible, remoteReason(w.Kind)
	}
	return finding.Possible, ""
}

func (r *reporter) wayVerdict(v *wayVerdict) {
	if r.report.Summary.Levels[v.level]++; v.unlikely != "" {
		r.report.Summary.Unlikely++
	}
	if !v.Fails && !r.options.Ranges {
		return
	}
	p := r.locate(v.node, finding.Range, v.level)
	p.Unlikely = v.unlikely
	admitted := v.Fails && r.admit(&p)
	if !admitted && !r.options.Ranges {
		return
	}
	p.Expr, p.Message = r.wayText(v.node), r.wayMessage(v)
	p.Operand, p.Allowed = phrase.Span(v.Values), phrase.Span(v.Allowed)
	if use := r.source.node(v.Use); v.Use.IsValid() && (use.End() <= v.node.Pos() || v.node.End() <= use.Pos()) {
		const note = "its range is relied on here"
		p.related = []analysis.RelatedInformation{{Pos: use.Pos(), End: use.End(), Message: note}}
		p.Related = []finding.Note{{Pos: r.pass.Fset.Position(use.Pos()), Message: note}}
	}
	if admitted {
		r.pending = append(r.pending, p)
	}
	if r.options.Ranges {
		r.report.Operations = append(r.report.Operations, p.Finding)
	}
}

// wayNode returns the syntax of the value that enters a range.
func (r *reporter) wayNode(w *lowering.Way) ast.Node {
	if w.Expr != nil {
		return w.Expr
	}
	path := r.source.path(w.Pos)
	if len(path) == 0 {
		return &ast.BadExpr{From: w.Pos, To: w.Pos}
	}
	i := index(path, w.Pos)
	var operands []ast.Expr
	switch n := path[i].(type) {
	case *ast.CallExpr:
		operands = n.Args
	case *ast.GoStmt:
		operands = n.Call.Args
	case *ast.DeferStmt:
		operands = n.Call.Args
	case *ast.ReturnStmt:
		operands = n.Results
	case *ast.Ident, *ast.SelectorExpr, *ast.StarExpr, *ast.IndexExpr:
		if w.Kind != lowering.WayStore && w.Kind != lowering.WayConstant {
			break
		}
		// An assignment says more than its left side.
		switch parent := path[i-1].(type) {
		case *ast.AssignStmt, *ast.IncDecStmt:
			return parent
		case *ast.ValueSpec:
			if len(parent.Names) == 1 {
				return parent
			}
		}
	}
	if 0 <= w.Index && w.Index < len(operands) {
		return operands[w.Index]
	}
	return path[i]
}

// wayText writes the syntax of a way. A statement with a body is known by its keyword.
func (r *reporter) wayText(n ast.Node) string {
	switch n.(type) {
	case *ast.RangeStmt, *ast.ForStmt:
		return "the loop"
	case *ast.SelectStmt:
		return "select"
	case *ast.TypeSwitchStmt, *ast.SwitchStmt, *ast.CaseClause:
		return "the case"
	case *ast.FuncLit, *ast.FuncType, *ast.FuncDecl, *ast.BlockStmt, *ast.BadExpr:
		return "the function"
	}
	return r.source.text(n)
}
