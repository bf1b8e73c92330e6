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
	for _, twin := range s.Twins(v) {
		for _, use := range flow.Uses(twin) {
			if test, ok := flow.TestOf(twin, use); ok && !test.EndsLoop() {
				if failed, same := s.outcome(test, twin); same {
					guards = append(guards, guard{test, failed})
				}
			}
		}
	}
	return guards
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
		if !flow.IsUnsigned(v.Type()) || !flow.IsOrdering(t.Op) {
			return false, false
		}
		return !below, constant && n > 1 && bits.Len64(uint64(n)) < s.Width(v.Type()) || isSize(t.Other, 0)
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
