package evidence

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/phrase"
)

func (t *search) phi(at position, phi *cmmcore.Value, w want) {
	result := at.fn.Result
	counts := result.IsLoop(phi) && t.counter(at, phi, w)
	const maxEdges = 16
	for i, arg := range phi.Args()[:min(len(phi.Args()), maxEdges)] {
		edge := position{at.fn, result.Edge(phi, i)}
		if n, ok := arg.Constant(); ok && edge.Reached() && w.failing.Contains(n) && !counts {
			if source, ok := phi.Origin.(ssa.Value); ok && source != nil {
				t.note(source.Pos(), !w.derived && !w.remote && t.check != finding.Overflow && !result.IsLoop(phi) && replacesArgument(phi), other, "this variable may be %s", phrase.Number(n))
			}
		}
		t.follow(edge, arg, w)
	}
}

// counter reports whether a loop's phi steps towards the failing values, and notes it.
func (t *search) counter(at position, phi *cmmcore.Value, w want) bool {
	for _, arg := range phi.Args() {
		if arg.Op() != cmmcore.Add || arg.Args()[0] != phi {
			continue
		}
		step, ok := arg.Args()[1].Constant()
		if !ok || step.Sign() <= 0 {
			continue
		}
		if !w.high {
			return true // it gets there only by wrapping
		}
		pos := token.NoPos
		if source, ok := phi.Origin.(ssa.Value); ok && source != nil {
			pos = source.Pos()
		}
		if over := rangedOver(phi); over != nil && isUnbounded(at.Range(phi).Hi(), phi.Type()) {
			w.derived = w.derived || !isForeign(over)
			t.length(over, w)
		} else if r := at.Range(phi); isUnbounded(r.Hi(), phi.Type()) {
			_, guard := at.Guards(phi)
			reachable := (t.check == finding.Shift || t.check == finding.Conversion && t.width <= 16) && (guard == nil || phi.Type().Width() >= 32)
			t.note(pos, reachable && !w.derived && !w.remote && !hasBoundedCompanion(phi, t.Sizes), other, "nothing bounds this counter")
		} else {
			t.note(pos, false, other, "this counter reaches %s", phrase.Number(r.Hi()))
		}
		return true
	}
	return false
}

// replacesArgument reports whether phi is either a constant or what a caller has passed.
func replacesArgument(phi *cmmcore.Value) bool {
	source, ok := phi.Origin.(*ssa.Phi)
	return ok && len(source.Edges) == 2 && slices.ContainsFunc(source.Edges, func(v ssa.Value) bool { _, param := v.(*ssa.Parameter); return param })
}

// rangedOver returns the slice that counter is the hidden index of a range loop over, or nil.
func rangedOver(counter *cmmcore.Value) ssa.Value {
	if phi, ok := counter.Origin.(*ssa.Phi); ok && !phi.Pos().IsValid() {
		if branch, ok := phi.Block().Instrs[len(phi.Block().Instrs)-1].(*ssa.If); ok {
			if test := site.Binary(branch.Cond, token.LSS); test != nil && isBuiltin(test.Y, "len") {
				return test.Y.(*ssa.Call).Call.Args[0]
			}
		}
	}
	return nil
}

// storedCounter notes a field or variable that is only ever stepped up or reset, and has no bound.
func (t *search) storedCounter(at position, v *cmmcore.Value, stores []lowering.Store, w want) {
	if !w.high || w.derived || w.remote || t.check != finding.Shift || !isUnbounded(at.Range(v).Hi(), v.Type()) {
		return
	}
	var step ssa.Instruction
	for _, store := range stores {
		_, isStore := store.Instr.(*ssa.Store)
		if b := site.Binary(store.Value.Origin, token.ADD); isStore && b != nil && site.Is(b.Y, 1) {
			step = store.Instr
		} else if !isConstant(store.Value) {
			return
		}
	}
	if step != nil {
		t.note(step.Pos(), true, other, "nothing bounds this counter")
	}
}

// hasBoundedCompanion reports whether another counter of the same loop is
// compared with a constant, or shrinks to nothing, which probably bounds this one too.
func hasBoundedCompanion(counter *cmmcore.Value, sizes types.Sizes) bool {
	phi, ok := counter.Origin.(*ssa.Phi)
	if !ok {
		return false
	}
	isBounded := func(v ssa.Value) bool {
		return slices.ContainsFunc(site.Uses(v), func(use ssa.Instruction) bool {
			test := site.Binary(use, token.LSS, token.LEQ, token.GTR, token.GEQ, token.EQL)
			if test == nil {
				return false
			}
			n, constant := site.Constant(site.Other(test, v))
			return constant && n > 1
		})
	}
	for _, instr := range phi.Block().Instrs {
		if branch, ok := instr.(*ssa.If); ok {
			// A search for a power of two stops in time.
			if test, ok := branch.Cond.(*ssa.BinOp); ok && site.Binary(test.X, token.SHL, token.SHR) != nil {
				return true
			}
		}
		if test := site.Binary(instr, token.NEQ); test != nil && site.Is(test.Y, 0) && site.Width(test.X.Type(), sizes) > 0 {
			return true
		}
		if other, ok := instr.(*ssa.Phi); ok && other != phi {
			for _, edge := range other.Edges {
				step := site.Binary(edge, token.ADD, token.SUB, token.SHR, token.SHL, token.QUO, token.AND, token.AND_NOT)
				if step != nil && step.X == other && (step.Op != token.ADD || isBounded(other) || isBounded(step)) {
					return true
				}
			}
		}
	}
	return false
}

// isUnbounded reports whether hi is the limit of its type or of lengths, give or take a step.
func isUnbounded(hi cmmcore.Int, t cmmcore.Type) bool {
	return hi.Cmp(cmmcore.Pow2(min(t.Width()-2, 55))) > 0
}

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
