package shape

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/finding"
)

// guard returns the comparison with a constant, or the validator, that sets one bound of v.
func (c *Case) guard(v *cmmcore.Value, side flow.Side) (pos token.Pos, bound cmmcore.Int) {
	cond, high := c.Point.Guards(v)
	if bound = c.Point.Range(v).Lo(); side == flow.High {
		cond, bound = high, c.Point.Range(v).Hi()
	}
	if cond == nil {
		return token.NoPos, bound
	}
	switch by := cond.Origin.(type) {
	case *ssa.BinOp:
		if flow.IsOrdering(by.Op) && (flow.IsConstant(by.X) || flow.IsConstant(by.Y)) {
			return by.Pos(), bound
		}
	case *lowering.Source:
		if by.Call != nil && by.Call.Target != nil {
			return by.Call.Instr.Pos(), bound
		}
	}
	return token.NoPos, bound
}

func letsThrough(pos token.Pos) Match {
	return Match{Pos: pos, Note: "this check does not rule it out", Valued: "this check lets %s through"}
}

// Loose holds when a check sets the operand's bound on the failing side, but not tightly enough.
func Loose(c *Case) (Match, bool) {
	pos, _ := c.guard(c.Need.Value, c.Need.Side)
	return letsThrough(pos), pos.IsValid() && !c.Need.Joint && !c.Need.Wrapped
}

// OnlyLoose is like [Loose], but not if a variable limits that side too, which may well be tight.
func OnlyLoose(c *Case) (Match, bool) {
	match, ok := Loose(c)
	return match, ok && (c.Need.SSA == nil || !slices.ContainsFunc(c.Tests(c.Need.SSA), func(t flow.Test) bool {
		truth, known := t.Outcome(c.Place)
		return known && t.Direct && t.Bounds(truth, c.Need.Side) && !flow.IsConstant(t.Other)
	}))
}

// OffByOne holds when a check was plainly meant to stop where the failing values start.
func OffByOne(c *Case) (Match, bool) {
	if c.Need.Joint || c.Need.Wrapped {
		return Match{}, false
	}
	if pos, bound := c.guard(c.Need.Value, c.Need.Side); pos.IsValid() && c.isNearMiss(bound, c.Need.Nearest()) {
		return letsThrough(pos), true
	}
	nearest := c.Failing.Hi()
	if c.Side == flow.High {
		nearest = c.Failing.Lo()
	}
	pos, bound := c.guard(c.Subject, c.Side)
	return Match{Pos: pos, Note: letsThrough(pos).Note}, pos.IsValid() && c.isNearMiss(bound, nearest)
}

func (c *Case) isNearMiss(bound, failing cmmcore.Int) bool {
	gap, ok := bound.Sub(failing).Int64()
	switch {
	case !ok:
		return false
	case c.Check == finding.Shift:
		return -2 < gap && gap <= 64
	case c.Check != finding.Conversion && c.Check != finding.Range:
		return gap == 0
	}
	// One too many, or the limit of the type with the other signedness.
	return -2 < gap && gap < 2 || failing.Sign() > 0 && bound == failing.Add(failing).Sub(one)
}

// OneSided holds when the code checks the other end of a range that it plainly meant to check in full.
func OneSided(c *Case) (Match, bool) {
	if c.Need.Side == flow.High || c.Need.Joint || c.Need.Wrapped || c.Need.SSA == nil || flow.IsRune(c.Need.SSA) {
		return Match{}, false // n > 0 is tested for many reasons, and runes are seldom negative
	}
	pos, bound := c.guard(c.Need.Value, flow.High)
	fits := bound.Cmp(c.Site.Allowed().Hi()) <= 0
	if field, ok := c.ReadFrom(c.leaf()).(*types.Var); ok && !pos.IsValid() && c.Check == finding.Shift {
		pos, fits = c.VettedFor(field, c.Func.SSA).Sides[flow.High], true
	}
	// A small limit on a setting more often picks a case than checks a range.
	atLimit := c.Source.Kind.IsParameter() || c.Check == finding.Shift || bound.Add(bound).Add(one).Cmp(c.Site.Allowed().Hi()) >= 0
	return Match{Pos: pos, Note: "this check sets only the upper bound"}, pos.IsValid() && fits && atLimit
}

// CheckedLate holds when a narrowed value is then compared with a constant, to decide whether to go on.
func CheckedLate(c *Case) (Match, bool) {
	if _, narrows := Narrows(c); !narrows || c.Site.Instr == nil {
		return Match{}, false
	}
	for _, use := range flow.Uses(c.Site.Instr) {
		test, ok := flow.TestOf(c.Site.Instr, use)
		if !ok || !flow.IsOrdering(test.Op) || test.Branch == nil || !flow.IsConstant(test.Other) || flow.Is(test.Other, 0) {
			continue
		}
		for _, next := range test.Branch.Block().Succs {
			if flow.Leaves(next) && len(next.Preds) == 1 {
				return Match{Advice: "check the value before converting it"}, true
			}
		}
	}
	return Match{}, false
}

// Passed holds when a call of this function gives the operand a constant that fails.
func Passed(c *Case) (Match, bool) {
	source, ok := c.Need.Value.Origin.(*lowering.Source)
	if !ok || source.Length || c.Need.Wrapped {
		return Match{}, false
	}
	if _, param := source.Value.(*ssa.Parameter); !param {
		return Match{}, false
	}
	const maxCalls = 64
	stores := source.Stores()
	for _, store := range stores[:min(len(stores), maxCalls)] {
		if store.Func.Result == nil || c.InTest(store.Instr.Pos()) != c.InTest(c.Func.SSA.Pos()) {
			continue
		}
		if n, ok := store.Value.Constant(); ok && c.Need.Failing.Contains(n) && !c.isSignBit(n) && store.Func.Result.Before(store.Point).Reached() {
			return Match{Pos: store.Instr.Pos(), Valued: "this call passes %s", Given: store.Instr}, true
		}
	}
	return Match{}, false
}

// isSignBit reports whether n is the least value of a converted operand, which stands for a pattern of bits.
func (c *Case) isSignBit(n cmmcore.Int) bool {
	return c.Check == finding.Conversion && n.Sign() < 0 && n == c.Need.Value.Type().Range().Lo()
}
