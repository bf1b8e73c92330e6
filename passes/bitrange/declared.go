package bitrange

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"slices"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/distance"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/rank"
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
	if declarations := w.analysed().pkg.Declared.Export; declarations != nil {
		w.pass.ExportPackageFact(&declaredFact{declarations})
	}
}

// A wayVerdict is the level of the range check at one place, over all
// instances of its function and all the ranges that the value has.
type wayVerdict struct {
	*lowering.Way // that is worst off
	rank.Verdict
	node   ast.Node
	others []string // the names of the other ranges that may be broken
}

// declaredRanges reports on the directives, and on the ways into the ranges that they declare.
// First it advises new ranges for the findings so far.
func (r *reporter) declaredRanges() {
	r.adviseRanges()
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
		r.count(p.Level, "")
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
			all = append(all, &wayVerdict{Way: w, Verdict: r.rankWay(w), node: node})
		}
	}
	// The worst of each place comes first, and stands for it.
	slices.SortStableFunc(all, func(a, b *wayVerdict) int {
		return cmp.Or(cmp.Compare(b.Level, a.Level), cmp.Compare(len(a.Unlikely), len(b.Unlikely)))
	})
	worst := make(map[key]*wayVerdict)
	return slices.DeleteFunc(all, func(v *wayVerdict) bool {
		k := key{v.node.Pos(), v.node.End(), v.Kind}
		first := worst[k]
		switch {
		case first == nil:
			worst[k] = v
		case v.Name == first.Name && v.Level == finding.Safe && first.Level == finding.Certain:
			first.Level = finding.Possible // another instance passes
		case v.Name != first.Name && v.Fails && !slices.Contains(first.others, v.Name):
			first.others = append(first.others, v.Name)
		}
		return first != nil
	})
}

// hugeBits is the size of a number that no count reaches.
const hugeBits = 60

// rankWay returns the level of a way.
func (r *reporter) rankWay(w *lowering.Way) rank.Verdict {
	switch {
	case !w.Reached:
		return rank.Verdict{Level: finding.Unreachable}
	case !w.Fails:
		return rank.Verdict{Level: finding.Safe}
	case r.syntax.inTest(w.Pos) && (!w.Always || w.Kind == lowering.WayZero):
		// Tables of cases leave out what does not matter.
		return rank.Verdict{Level: finding.Possible, Unlikely: "it is in a test"}
	case w.Always:
		return rank.Verdict{Level: finding.Certain}
	case w.Remote:
		return rank.Verdict{Level: finding.Possible, Unlikely: remoteReason(w.Kind)}
	}
	v := rank.Verdict{Level: finding.Possible}
	if w.Operand != nil {
		v = r.rankOperand(w)
	}
	// That a count is never negative may be just what the range was declared to show.
	if w.Values.Lo().Cmp(w.Allowed.Lo()) < 0 {
		v.Unlikely = ""
	}
	switch sum := flow.Binary(w.Operand, token.ADD); {
	case v.Level != finding.Possible:
	case w.Wraps:
		v.Unlikely = "it needs 64-bit arithmetic to overflow"
	case sum != nil && w.Values.Lo().Cmp(w.Allowed.Lo()) >= 0 && w.Allowed.Hi().Cmp(cmmcore.Pow2(hugeBits)) >= 0:
		v.Unlikely = "it needs a sum above " + phrase.Number(w.Allowed.Hi())
	}
	return v
}

func (r *reporter) rankOperand(w *lowering.Way) (v rank.Verdict) {
	defer func() {
		if recover() != nil {
			v = rank.Verdict{Level: finding.Possible} // the finding stands without its rank
		}
	}()
	operand := distance.Operand{Value: w.Value, SSA: w.Operand, Length: w.Length}
	if w.Kind == lowering.WayArgument && w.Index >= 0 {
		operand.User, operand.Index = w.Pos, w.Index
	}
	return r.ranker.RankEntry(rank.Entry{Func: w.Func, Point: w.Point, Instr: w.Instr, Operand: operand, Allowed: w.Allowed})
}

func (r *reporter) wayVerdict(v *wayVerdict) {
	r.count(v.Level, v.Unlikely)
	if !v.Fails && !r.options.Ranges {
		return
	}
	p := r.locate(v.node, finding.Range, v.Level)
	p.Unlikely = v.Unlikely
	admitted := v.Fails && r.admit(&p)
	if !admitted && !r.options.Ranges {
		return
	}
	p.Expr, p.Message = r.wayText(v.node), r.wayMessage(v)
	p.Operand, p.Allowed = phrase.Span(v.Values), phrase.Span(v.Allowed)
	r.tell(&p, v.node, &v.Verdict)
	if use := r.syntax.node(v.Use); v.Use.IsValid() && (use.End() <= v.node.Pos() || v.node.End() <= use.Pos()) {
		(&story{reporter: r, finding: &p}).noteAt(use, "its range is relied on here")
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
	path := r.syntax.path(w.Pos)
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
	return r.syntax.text(n)
}
