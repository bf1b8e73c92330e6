package bitrange

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/phrase"
	"github.com/bitrange/bitrange/passes/internal/suppress"
)

// A reporter selects and words the findings of one package.
type reporter struct {
	*judgement
	pass    *analysis.Pass
	options *finding.Options
	ignored *suppress.Set
	skipped map[*ast.File]bool
	pending []pending
	report  finding.Report
}

// A pending finding has yet to be handed to the driver.
type pending struct {
	finding.Finding
	file    *token.File
	related []analysis.RelatedInformation
}

func report(pass *analysis.Pass, options *finding.Options, w *work) *finding.Report {
	r := &reporter{pass: pass, options: options, skipped: make(map[*ast.File]bool)}
	if options.Ranges {
		r.judgement = w.judge(w.analyse(true))
	} else {
		r.judgement = w.judged()
	}
	r.Lock()
	defer r.Unlock()
	files := r.selectFiles()

	for _, v := range r.verdicts {
		r.verdict(v)
	}
	for _, m := range r.misuses {
		r.misuse(m)
	}
	r.declaredRanges()
	r.internalFailures()
	r.countCoarse()
	r.checkIgnores(files)
	if options.Ranges {
		r.values()
	}

	slices.SortStableFunc(r.report.Operations, compareFindings)
	slices.SortStableFunc(r.pending, func(a, b pending) int { return compareFindings(a.Finding, b.Finding) })
	for _, p := range r.pending {
		r.report.Findings = append(r.report.Findings, p.Finding)
		diagnose(pass, p.Finding, p.file, p.related)
	}
	// A copy, so that the result does not keep the analysis alive.
	result := r.report
	return &result
}

func comparePositions(a, b token.Position) int {
	return cmp.Or(cmp.Compare(a.Filename, b.Filename), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
}

func compareFindings(a, b finding.Finding) int {
	return cmp.Or(comparePositions(a.Pos, b.Pos), cmp.Compare(a.Check, b.Check), cmp.Compare(a.Message, b.Message))
}

// locate starts the finding for a node.
func (r *reporter) locate(node ast.Node, check finding.Check, level finding.Level) pending {
	fset := r.pass.Fset
	return pending{file: fset.File(node.Pos()), Finding: finding.Finding{
		Pos:      fset.Position(node.Pos()),
		End:      fset.Position(node.End()),
		Check:    check,
		Level:    level,
		Package:  r.pass.Pkg.Path(),
		Function: r.syntax.function(node.Pos()),
	}}
}

func (r *reporter) verdict(v *verdict) {
	s := v.site
	if r.isSkipped(s.Pos) {
		return
	}
	r.count(v.Level, v.Unlikely)
	unproved := v.Level > finding.Safe
	if !r.options.Ranges && !r.options.Selects(s.Check, v.Level) && !(r.options.StaleIgnores && unproved) {
		return
	}
	node := r.syntax.node(s.Pos)
	p := r.locate(node, s.Check, v.Level)
	p.Unlikely, p.Includes = v.Unlikely, r.parts(v.Includes)
	admitted := unproved && r.admit(&p)
	if !admitted && !r.options.Ranges {
		return
	}
	r.tell(&p, node, &v.Verdict)
	p.Expr, p.Message, p.Operand = r.syntax.text(node), r.message(v, node), phrase.Span(s.Range())
	if s.Check != finding.Divide {
		p.Allowed = phrase.Span(s.Allowed())
	}
	if admitted {
		p.Fix = r.widenFirst(v, node)
		r.pending = append(r.pending, p)
	}
	if r.options.Ranges {
		p.Operand = phrase.Span(v.everyCase)
		r.report.Operations = append(r.report.Operations, p.Finding)
	}
}

// count adds a verdict to the summary.
func (r *reporter) count(level finding.Level, unlikely string) {
	r.report.Summary.Levels[level]++
	if unlikely != "" {
		r.report.Summary.Unlikely++
	}
}

func (r *reporter) parts(sites []*site.Site) (parts []finding.Part) {
	for _, s := range sites {
		node := r.syntax.node(s.Pos)
		parts = append(parts, finding.Part{Pos: r.pass.Fset.Position(node.Pos()), End: r.pass.Fset.Position(node.End()), Check: s.Check, Expr: r.syntax.text(node)})
	}
	return parts
}

func (r *reporter) internalFailures() {
	for _, failure := range r.failures {
		pos := failure.Pos
		if r.syntax.file(pos) == nil {
			pos = r.pass.Files[0].Package
		}
		p := r.locate(&ast.BadExpr{From: pos, To: pos}, finding.Internal, finding.Possible)
		p.Message = fmt.Sprintf("bitrange failed on %s, so nothing in it is proved: %v; please report this (%s, %s)", failure.Name, failure.Err, p.Check, p.Level)
		if !slices.ContainsFunc(r.pending, func(q pending) bool { return q.Message == p.Message && q.Pos == p.Pos }) {
			r.pending = append(r.pending, p)
		}
	}
}

func (r *reporter) countCoarse() {
	coarse := make(map[*ssa.Function]bool)
	for _, f := range r.pkg.Funcs {
		if f.Coarse && !r.isSkipped(f.SSA.Pos()) {
			coarse[f.SSA] = true
		}
	}
	r.report.Summary.Coarse = len(coarse)
}

// values lists the range of each integer expression, over all instances of its function.
func (r *reporter) values() {
	ranges := make(map[ast.Expr]cmmcore.Range)
	var exprs []ast.Expr
	for _, f := range r.pkg.Funcs {
		for _, e := range f.Expressions {
			if _, seen := ranges[e.Expr]; !seen {
				exprs = append(exprs, e.Expr)
			}
			ranges[e.Expr] = ranges[e.Expr].Join(f.Result.Before(e.Point).Range(e.Value))
		}
	}
	slices.SortStableFunc(exprs, func(a, b ast.Expr) int { return cmp.Or(cmp.Compare(a.Pos(), b.Pos()), cmp.Compare(a.End(), b.End())) })
	for _, expr := range exprs {
		if values := ranges[expr]; !values.IsEmpty() && !r.isSkipped(expr.Pos()) && r.pass.TypesInfo.Types[expr].Value == nil {
			r.report.Values = append(r.report.Values, finding.Value{
				Pos:      r.pass.Fset.Position(expr.Pos()),
				Function: r.syntax.function(expr.Pos()),
				Expr:     r.syntax.text(expr),
				Range:    *phrase.Span(values),
			})
		}
	}
}
