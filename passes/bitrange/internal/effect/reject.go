package effect

import (
	"go/token"
	"math/bits"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// A guard is a test on which all the failed values take one way.
type guard struct {
	flow.Test
	failed bool // their outcome
}

// rejecting returns the tests of v that tell the failed values from good ones.
func (s *search) rejecting(v ssa.Value) (guards []guard) {
	if s.wrap == Anything {
		return nil
	}
	twins := s.Twins(v)
	signMeant := slices.ContainsFunc(twins, expectsNegative)
	for _, twin := range s.withWidened(twins) {
		for _, use := range flow.Uses(twin) {
			if test, ok := flow.TestOf(twin, use); ok && !test.EndsLoop() {
				failed, same := s.outcome(test, twin)
				if g := (guard{test, failed}); same && (signMeant || !g.admits(twin)) {
					guards = append(guards, g)
				}
			}
		}
	}
	return guards
}

// withWidened adds the wider signed copies of huge values, since a test of one is a test of the value.
func (s *search) withWidened(values []ssa.Value) []ssa.Value {
	all := slices.Clip(values)
	for _, v := range values {
		for _, use := range flow.Uses(v) {
			if wide, ok := use.(*ssa.Convert); ok && s.wrap == Huge && !flow.IsUnsigned(wide.Type()) && s.Width(wide.Type()) > s.Width(v.Type()) {
				all = append(all, wide)
			}
		}
	}
	return all
}

// outcome returns the result of a test for the failed values, if it is the same for all of them.
func (s *search) outcome(t flow.Test, v ssa.Value) (truth, same bool) {
	n, constant := flow.Constant(t.Other)
	below := t.Op == token.LSS || t.Op == token.LEQ || t.Op == token.NEQ
	switch s.wrap {
	case Negative:
		// A test against 0 for equality, or against one case of many, is about something else.
		if constant && flow.IsOrdering(t.Op) {
			return below, n >= -1 // whoever lets -1 through means it
		}
		if below && flow.IsOrdering(t.Op) && t.Branch != nil && flow.Fails(t.Branch.Block().Succs[0]) {
			return true, true // too small for some limit that is not known here
		}
		return below, !flow.IsUnsigned(v.Type()) && !flow.IsOrdering(t.Op) && isSize(t.Other, 0)
	case Huge:
		width, unsigned := s.Width(s.start.Type()), flow.IsUnsigned(v.Type())
		if !flow.IsOrdering(t.Op) || !unsigned && s.Width(v.Type()) <= width {
			return false, false
		}
		// It stays as it is in a wider signed type, where a length can exceed a short one.
		return !below, constant && n > 1 && bits.Len64(uint64(n)) < min(width, s.Width(v.Type())) || isSize(t.Other, 0) && (unsigned || width >= 32)
	case Large:
		width := s.Width(s.start.Type())
		if s.Width(v.Type()) < width || !flow.IsOrdering(t.Op) {
			return false, false
		}
		return !below, constant && n > 1 && bits.Len64(uint64(n)) < width-1 || width >= 32 && isSize(t.Other, 0)
	case Zero:
		switch t.Op {
		case token.EQL, token.LEQ, token.NEQ, token.GTR:
			return t.Op == token.EQL || t.Op == token.LEQ, constant && n == 0
		}
		return t.Op == token.LSS, constant && n > 0
	}
	return false, false
}

// isSize reports whether v is a length, give or take a constant.
func isSize(v ssa.Value, depth int) bool {
	const maxDepth = 3
	v = flow.Unconverted(v)
	if b := flow.Binary(v, token.ADD, token.SUB, token.QUO, token.MUL); b != nil && depth < maxDepth {
		return flow.IsConstant(b.Y) && isSize(b.X, depth+1)
	}
	return flow.IsBuiltin(v, "len", "cap")
}

// isGuarded reports whether the failed values of v have been told apart by the time of a use.
func (s *search) isGuarded(v ssa.Value, use ssa.Instruction, guards []guard) bool {
	if len(guards) == 0 {
		return false
	}
	if _, compares := flow.TestOf(v, use); compares {
		// The order of the tests in one condition does not matter.
		return slices.ContainsFunc(guards, func(g guard) bool { return g.Cmp == use || g.turnsAway() || g.decided(flow.At(use)) })
	}
	places := []flow.Place{flow.At(use)}
	if phi, ok := use.(*ssa.Phi); ok {
		places = nil
		for i, edge := range phi.Edges {
			if edge == v {
				places = append(places, flow.Place{Block: phi.Block().Preds[i], To: phi.Block()})
			}
		}
	}
	return !slices.ContainsFunc(places, func(p flow.Place) bool {
		return !slices.ContainsFunc(guards, func(g guard) bool { return g.decided(p) })
	})
}

func (g guard) decided(p flow.Place) bool {
	_, known := g.Outcome(p)
	return known
}

// admits reports whether the test is about the other end of the range, so that the failed values of v pass it:
// it gives an error to others only, or they go on to an access.
func (g guard) admits(v ssa.Value) bool {
	if g.Branch == nil {
		return false
	}
	return slices.ContainsFunc(g.Branch.Block().Succs, flow.Fails) && !flow.Fails(g.failedWay()) || g.leadsToAccess(v)
}

// expectsNegative reports whether v is a negation or has a limit below -1, so that negative values are meant.
func expectsNegative(v ssa.Value) bool {
	if minus, ok := flow.Unconverted(v).(*ssa.UnOp); ok && minus.Op == token.SUB {
		return true
	}
	return !flow.IsUnsigned(v.Type()) && flow.AnyUse(v, func(use ssa.Instruction) bool {
		test, ok := flow.TestOf(v, use)
		if !ok || !flow.IsOrdering(test.Op) {
			return false
		}
		n, constant := flow.Constant(test.Other)
		return constant && n < -1
	})
}

func (g guard) leadsToAccess(v ssa.Value) bool {
	return flow.AnyUse(v, func(use ssa.Instruction) bool {
		switch use := use.(type) {
		case *ssa.Convert:
			return g.leadsToAccess(use)
		case *ssa.IndexAddr, *ssa.Index, *ssa.Slice, *ssa.MakeSlice:
			truth, known := g.Outcome(flow.At(use))
			return known && truth == g.failed
		}
		return false
	})
}

// turnsAway reports whether the failed values leave the function, or a condition that is stored, at this test.
func (g guard) turnsAway() bool {
	if g.Branch == nil {
		return true
	}
	next := g.failedWay()
	return flow.Leaves(next) || len(next.Instrs) > 0 && len(next.Preds) > 1
}

func (g guard) failedWay() *ssa.BasicBlock {
	if g.failed {
		return g.Branch.Block().Succs[0]
	}
	return g.Branch.Block().Succs[1]
}

// isRejectedAfter reports whether the function reads back what it has stored, and leaves or stores again if that has failed.
func (s *search) isRejectedAfter(store *ssa.Store, reads []ssa.Value) bool {
	return slices.ContainsFunc(reads, func(read ssa.Value) bool {
		here, there := store.Block(), read.(ssa.Instruction).Block()
		if read.Parent() != store.Parent() || read.Pos() < store.Pos() || !here.Dominates(there) && !slices.Equal(here.Succs, []*ssa.BasicBlock{there}) {
			return false
		}
		return slices.ContainsFunc(s.rejecting(read), func(g guard) bool {
			return g.Branch != nil && g.Cmp.Pos() > store.Pos() && (flow.Leaves(g.failedWay()) || s.storesTo(g.failedWay(), store.Addr))
		})
	})
}

func (s *search) storesTo(b *ssa.BasicBlock, addr ssa.Value) bool {
	return len(b.Preds) == 1 && slices.ContainsFunc(b.Instrs, func(instr ssa.Instruction) bool {
		store, ok := instr.(*ssa.Store)
		return ok && flow.Same(store.Addr, addr)
	})
}

// isThreeWay reports whether what t compares v with is also compared with it the other way, as in a search or a sort.
func isThreeWay(t flow.Test, v ssa.Value) bool {
	return slices.ContainsFunc(flow.Uses(t.Other), func(use ssa.Instruction) bool {
		back, ok := flow.TestOf(t.Other, use)
		return ok && back.Cmp != t.Cmp && back.Op == t.Op && (t.Op == token.LSS || t.Op == token.GTR) && flow.Same(back.Other, v)
	})
}

// isTerm reports whether v is a variable that is added up in sum. Comparing the two asks for the carry.
func isTerm(v, sum ssa.Value) bool {
	const maxTerms = 4
	for range maxTerms {
		b := flow.Binary(sum, token.ADD)
		if b == nil || flow.IsConstant(v) {
			break
		}
		if v == b.X || v == b.Y {
			return true
		}
		sum = b.X
	}
	return false
}
