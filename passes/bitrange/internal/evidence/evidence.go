// Package evidence finds where the failing values of an operation come from.
//
// It follows the core's definitions backwards, carrying the set of values that
// would fail. What it finds chooses a level and a note, and proves nothing.
package evidence

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
)

// A Cause is a place that explains a failing value.
type Cause struct {
	Pos     token.Pos
	Message string
	Strong  bool // the code shows how that value arrives, so failure is likely

	kind kind
}

type kind uint8

const (
	other kind = iota
	parsed
	decoded
	scrambled
	constantArgument
)

// An Origin says where the results of an exported function come from, for its callers' findings.
type Origin struct {
	Result int
	Kind   uint8
}

// An Exposure says that an operation fails if a parameter of an exported function has one of some values.
type Exposure struct {
	Func    *types.Func
	Param   int // counting the receiver
	Failing cmmcore.Range
	High    bool // they are too high, not too low
}

// A Finder looks at the operations of one package.
type Finder struct {
	Files   []*ast.File
	Info    *types.Info
	Sizes   types.Sizes
	InTest  func(token.Pos) bool
	Origins func(*types.Func) []Origin // of an imported function

	filled map[token.Pos]token.Pos // from a variable, field or call to the decoder that fills it
}

// Explain returns the best cause of a site that may fail, which may be nil,
// and the parameters through which other packages can make it fail.
func (f *Finder) Explain(s *site.Site) (*Cause, []Exposure) {
	t := f.newSearch(s.Check, s.Width(), s.Pos)
	t.signed = s.Value.Type().Signed()
	if instr, ok := s.Instr.(ssa.Instruction); ok {
		t.block = instr.Block()
	}
	at := position{s.Func, s.Func.Result.Before(s.Value)}
	if s.Check == finding.Overflow {
		return t.overflow(s, at), nil
	}
	low, high := s.Failing()
	t.follow(at, s.Subject(), want{failing: low})
	t.halfChecked = nil
	t.follow(at, s.Subject(), want{failing: high, high: true})
	if t.best == nil || !t.best.Strong {
		t.offer(t.afterwards(s))
	}
	if t.best != nil && t.best.Strong && f.doubts(s, t.best, at) {
		t.best.Strong = false
	}
	return t.best, t.exposures
}

// Argument returns a strong cause for which an argument of a call has one of the failing values, or nil.
func (f *Finder) Argument(caller *lowering.Func, call *lowering.Call, e Exposure, check finding.Check, width int) *Cause {
	if e.Param >= len(call.Args) || call.Args[e.Param] == nil {
		return nil
	}
	t := f.newSearch(check, width, call.Instr.Pos())
	t.passed(position{caller, caller.Result.Before(call.Point)}, call.Args[e.Param], want{failing: e.Failing, high: e.High}, call.Instr)
	if t.best == nil || !t.best.Strong {
		return nil
	}
	return t.best
}

// OriginsOf returns what the callers of fn should know about its results.
func (f *Finder) OriginsOf(fn *lowering.Func) (origins []Origin) {
	for i := range fn.SSA.Signature.Results().Len() {
		t := f.newSearch(finding.Conversion, 0, fn.SSA.Pos())
		t.local = true
		t.returned(fn, i, want{failing: cmmcore.Integer.Range(), high: true})
		if t.best != nil && (t.best.kind == parsed || t.best.kind == decoded) {
			origins = append(origins, Origin{i, uint8(t.best.kind)})
		}
	}
	return origins
}

// overflow is stricter than the other checks, since nearly all arithmetic on
// unbounded numbers could overflow and nearly none does.
func (t *search) overflow(s *site.Site, at position) *Cause {
	low, high := s.Failing()
	args := s.Value.Args()
	switch op := s.Value.Op(); {
	case op == cmmcore.Shl && s.Outcome.Faults&(cmmcore.WideCount|cmmcore.NegativeCount) != 0:
		return nil // the count is the fault, and has a finding of its own
	case op == cmmcore.Shl:
		if c := t.widenedAfter(s); c != nil && isConstant(args[1]) {
			return c
		}
	case (op == cmmcore.Add || op == cmmcore.Sub) && isConstant(args[1]):
		if c := t.endlessLoop(s, at, !high.IsEmpty()); c != nil {
			return c
		}
	}
	t.through(at, s.Value, want{failing: low})
	t.through(at, s.Value, want{failing: high, high: true})
	// A sum that is then checked may wrap through two operands, neither enough alone.
	checked := s.Value.Op() == cmmcore.Add && !high.IsEmpty() && site.AnyUse(s.Instr, func(use ssa.Instruction) bool {
		test, ok := use.(*ssa.BinOp)
		return ok && site.IsOrdering(test.Op) && guardsExit(test)
	})
	if checked && !isConstant(args[0]) && !isConstant(args[1]) {
		t.best, t.seen = nil, nil
		for _, arg := range args {
			t.follow(at, arg, want{failing: cmmcore.Integer.Range().AtLeast(s.Allowed().Hi()), high: true})
		}
	}
	if c := t.best; c != nil {
		scales := s.Value.Op() == cmmcore.Mul || s.Value.Op() == cmmcore.Shl
		always := t.block.Index == 0
		negates := s.Value.Op() == cmmcore.Neg && s.Value.Type().Signed()
		c.Strong = c.Strong && (c.kind == parsed && (scales || negates || checked) || c.kind == decoded && checked || c.kind == scrambled && negates || c.kind == constantArgument && always)
	}
	return t.best
}

func isConstant(v *cmmcore.Value) bool { return v.Kind() == cmmcore.Const }
