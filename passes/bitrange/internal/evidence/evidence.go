// Package evidence finds where the failing values of an operation come from.
//
// It follows the core's definitions backwards, carrying the set of values that
// would fail. What it finds chooses a level and a note, and proves nothing.
package evidence

import (
	"fmt"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/phrase"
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
	Sizes   types.Sizes
	InTest  func(token.Pos) bool
	Origins func(*types.Func) []Origin // of an imported function
}

// Explain returns the best cause of a site that may fail, which may be nil,
// and the parameters through which other packages can make it fail.
func (f *Finder) Explain(s *site.Site) (*Cause, []Exposure) {
	t := f.newSearch(s.Check, s.Width(), s.Pos)
	t.signed = s.Value.Type().Signed()
	at := position{s.Func, s.Func.Result.Before(s.Value)}
	if s.Check == finding.Overflow {
		return t.overflow(s, at), nil
	}
	low, high := s.Failing()
	t.follow(at, s.Subject(), want{failing: low})
	t.follow(at, s.Subject(), want{failing: high, high: true})
	if t.best == nil || !t.best.Strong {
		t.offer(t.afterwards(s))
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

// afterwards looks for evidence in what is done with the result.
func (t *search) afterwards(s *site.Site) *Cause {
	if s.Instr == nil {
		return nil
	}
	if s.Check == finding.Shift {
		return t.widenedAfter(s)
	}
	if s.Check != finding.Conversion || s.Width() >= s.OperandWidth(t.Sizes) {
		return nil
	}
	for _, use := range site.Uses(s.Instr) {
		b, ok := use.(*ssa.BinOp)
		if !ok || !site.IsOrdering(b.Op) || !guardsExit(b) {
			continue
		}
		if _, constant := site.Constant(site.Other(b, s.Instr)); constant {
			return &Cause{Pos: b.Pos(), Message: "this check comes after the wrap, so it cannot see it", Strong: true}
		}
	}
	return nil
}

// guardsExit reports whether the condition decides at once whether to return or panic.
func guardsExit(cond *ssa.BinOp) bool {
	for _, use := range site.Uses(cond) {
		if _, ok := use.(*ssa.If); !ok {
			continue
		}
		for _, b := range use.Block().Succs {
			if len(b.Succs) == 0 {
				return true
			}
		}
	}
	return false
}

// widenedAfter recognises a left shift in a narrow type whose only use is to be widened.
func (t *search) widenedAfter(s *site.Site) *Cause {
	if wide := Widening(s, t.Sizes); wide != nil {
		return &Cause{Pos: wide.Pos(), Message: "the result is widened only here, after its bits are lost", Strong: true}
	}
	return nil
}

// Widening returns the conversion to a wider type that is the only use of a left shift, or nil.
func Widening(s *site.Site, sizes types.Sizes) *ssa.Convert {
	if s.Value.Op() != cmmcore.Shl {
		return nil
	}
	if uses := site.Uses(s.Instr); len(uses) == 1 {
		if wide, ok := uses[0].(*ssa.Convert); ok && wide.Pos().IsValid() && site.Width(wide.Type(), sizes) > s.Width() {
			return wide
		}
	}
	return nil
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
	if c := t.best; c != nil {
		scales := s.Value.Op() == cmmcore.Mul || s.Value.Op() == cmmcore.Shl
		negates := s.Value.Op() == cmmcore.Neg && s.Value.Type().Signed()
		c.Strong = c.Strong && (c.kind == parsed && (scales || negates) || c.kind == scrambled && negates || c.kind == constantArgument)
	}
	return t.best
}

func isConstant(v *cmmcore.Value) bool { return v.Kind() == cmmcore.Const }

// endlessLoop recognises a counter whose loop goes on while it is at most a
// bound that may be its type's limit, so that the step wraps and it never ends.
func (t *search) endlessLoop(s *site.Site, at position, up bool) *Cause {
	counter, ok := s.Instr.(*ssa.BinOp).X.(*ssa.Phi)
	if !ok || !at.fn.Result.IsLoop(s.Value.Args()[0]) {
		return nil
	}
	branch, ok := counter.Block().Instrs[len(counter.Block().Instrs)-1].(*ssa.If)
	inclusive := map[bool]token.Token{true: token.LEQ, false: token.GEQ}[up]
	if !ok || site.Binary(branch.Cond, inclusive) == nil || branch.Cond.(*ssa.BinOp).X != counter {
		return nil
	}
	test, limit := branch.Cond.(*ssa.BinOp), s.Allowed().Hi()
	if !up {
		limit = s.Allowed().Lo()
	}
	// Nobody counts to the end of an int, but the end of an unsigned type is a value in use.
	_, constant := site.Constant(test.Y)
	inUse := limit.Sign() == 0 || s.Width() <= 16 || types.Identical(counter.Type().Underlying(), types.Typ[types.Uint32])
	if !constant && !inUse {
		return nil
	}
	return &Cause{Pos: test.Pos(), Message: fmt.Sprintf("this test lets %s through, so the loop may never end", phrase.Number(limit)), Strong: true}
}
