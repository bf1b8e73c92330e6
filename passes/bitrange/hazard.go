package bitrange

import (
	"fmt"
	"go/ast"
	"go/types"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/distance"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/rank"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/phrase"
	"github.com/bitrange/bitrange/passes/internal/suppress"
)

// A hazard is an operation that fails if a parameter of an exported function has one of some values.
type hazard struct {
	Param   int
	Failing cmmcore.Range
	High    bool

	Check finding.Check
	Expr  string // the operation
	Where string // its package, file name and line
	Idiom string // why it is deliberate, if it is
}

// A misuse is a call that passes a failing value to another package's function.
type misuse struct {
	call   *lowering.Call
	hazard hazard
	value  cmmcore.Range
	lead   *rank.Lead // nil if every value fails
}

func (m misuse) level() finding.Level {
	if m.hazard.Idiom != "" {
		return finding.Deliberate
	}
	return finding.Likely
}

// addHazards tells the facts of a package's functions how their callers can make them fail.
func (w *work) addHazards(a *analysed, f *lowering.Func, facts map[*types.Func]*funcFact, ignored func() *suppress.Set) {
	const maxHazards = 8
	for _, op := range f.Operations {
		for _, s := range site.Of(f, op) {
			exposures, idiom := a.ranker.Exposures(&s)
			for _, e := range exposures {
				node, fact := w.syntax.node(s.Pos), facts[e.Func.Object().(*types.Func)]
				pos, end := w.pass.Fset.Position(node.Pos()), w.pass.Fset.Position(node.End())
				known := func(h hazard) bool { return h.Param == e.Param && e.Failing.Within(h.Failing) }
				if fact != nil && len(fact.Hazards) < maxHazards && !slices.ContainsFunc(fact.Hazards, known) && !ignored().Hides(pos, end, s.Check) {
					where := fmt.Sprintf("%s/%s:%d", w.pass.Pkg.Path(), filepath.Base(pos.Filename), pos.Line)
					fact.Hazards = append(fact.Hazards, hazard{e.Param, e.Failing, e.Side == flow.High, s.Check, w.syntax.text(node), where, idiom})
				}
			}
		}
	}
}

// checkCall looks for arguments that are likely to meet a hazard.
func (j *judge) checkCall(f *lowering.Func, call *lowering.Call) {
	for _, h := range j.work.imported(call.Callee).Hazards {
		key := siteKey{call.Instr.Pos(), h.Check}
		if j.called[key] || h.Param >= len(call.Args) || call.Args[h.Param] == nil {
			continue
		}
		m := misuse{call: call, hazard: h, value: f.Analysis().Before(call.Point).Range(call.Args[h.Param])}
		if m.value.Meet(h.Failing).IsEmpty() || h.Idiom != "" && !m.value.Within(h.Failing) {
			continue
		}
		if !m.value.Within(h.Failing) {
			common := call.Instr.(ssa.CallInstruction).Common()
			arg := distance.Operand{Value: call.Args[h.Param], SSA: common.Args[h.Param], User: common.Pos(), Index: h.Param}
			if call.Callee.Signature().Recv() != nil {
				arg.Index--
			}
			v := j.ranker.RankEntry(rank.Entry{Func: f, Point: call.Point, Instr: call.Instr, Operand: arg, Allowed: h.allowed()})
			if m.lead = v.Lead; v.Level != finding.Likely {
				continue
			}
		}
		j.called[key], j.misuses = true, append(j.misuses, m)
	}
}

// allowed returns the values on the passing side of the failing ones.
func (h hazard) allowed() cmmcore.Range {
	if h.High {
		return cmmcore.Integer.Range().AtMost(h.Failing.Lo().Sub(cmmcore.Int64(1)))
	}
	return cmmcore.Integer.Range().AtLeast(h.Failing.Hi().Add(cmmcore.Int64(1)))
}

func (r *reporter) misuse(m misuse) {
	pos := m.call.Instr.(ssa.CallInstruction).Common().Pos()
	if r.isSkipped(pos) {
		return
	}
	r.count(m.level(), "")
	node := r.syntax.node(pos)
	if p := r.locate(node, m.hazard.Check, m.level()); r.admit(&p) {
		p.Expr, p.Message, p.Operand = r.syntax.text(node), r.misuseMessage(m, node), phrase.Span(m.value)
		r.tell(&p, node, &rank.Verdict{Level: finding.Likely, Lead: m.lead})
		r.pending = append(r.pending, p)
	}
}

func (r *reporter) misuseMessage(m misuse, node ast.Node) string {
	h, callee := m.hazard, m.call.Callee
	sig := callee.Signature()
	param := sig.Recv()
	if param == nil {
		param = sig.Params().At(h.Param)
	} else if h.Param > 0 {
		param = sig.Params().At(h.Param - 1)
	}
	name := param.Name()
	if name == "" || name == "_" {
		name = "the argument"
	}
	failing, remedy := "at most "+phrase.Number(h.Failing.Hi()), "at least "+phrase.Number(h.allowed().Lo())
	switch n, single := h.Failing.Single(); {
	case single:
		failing, remedy = phrase.Number(n), "another value"
	case h.High:
		failing, remedy = "at least "+phrase.Number(h.Failing.Lo()), "at most "+phrase.Number(h.allowed().Hi())
	}
	if remedy = "pass " + remedy; h.Idiom != "" {
		remedy = "this looks intended, as " + h.Idiom
	}
	return fmt.Sprintf("%s may fail: %s %s but %s (%s) fails when it is %s; %s (%s, %s)",
		r.syntax.text(node), name, r.is(m.value, param.Type()), h.Expr, h.Where, failing, remedy, h.Check, m.level())
}
