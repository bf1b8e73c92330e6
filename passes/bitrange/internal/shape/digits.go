package shape

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
)

// Gathers holds for n = n*10 + digit in a loop that limits neither n nor the number of digits.
func Gathers(c *Case) (Match, bool) {
	b := c.operation(token.MUL, token.SHL)
	if b == nil || c.Side == flow.Low {
		return Match{}, false
	}
	carried, by := b.X, b.Y
	if b.Op == token.MUL && flow.IsConstant(b.X) {
		carried, by = by, carried
	}
	base, _ := flow.Constant(by)
	if b.Op == token.SHL && 0 < base && base <= 8 {
		if base == 8 && flow.IsUnsigned(b.Type()) {
			return Match{}, false // as often a window that rolls over the data
		}
		base = 1 << base
	}
	n, ok := carried.(*ssa.Phi)
	if !ok || !origin.IsBase(base) || !flow.IsLoopHead(n.Block()) {
		return Match{}, false
	}
	steps, digit := c.nextNumber(b, n)
	if digit == nil {
		return Match{}, false
	}
	loop := flow.Loop(n.Block())
	for _, v := range append(steps, n) {
		if slices.ContainsFunc(c.Tests(v), func(t flow.Test) bool {
			// A word with room to spare, and a limit afterwards, is wrong only for absurd input.
			roomy := c.Site.Width() == 64 && flow.IsConstant(t.Other) && t.Concern() == flow.High
			// A product can wrap all the way round, so neither its sign nor the last value shows that it has not.
			afterwards := (v != n || !t.Direct) && (flow.Is(t.Other, 0) || t.Other == n) || v == n && slices.Contains(steps, t.Other)
			return flow.IsOrdering(t.Op) && !afterwards && (roomy || slices.Contains(loop, t.Cmp.Block()))
		}) {
			return Match{}, false
		}
	}
	return Match{Pos: digit.Pos(), Note: "the digits come from here, and no test in the loop stops them in time", Advice: "stop before the next digit makes it too large"},
		!c.isBounded(loop, n)
}

// nextNumber follows a product to the next value of n, and returns the values on the way and the byte that is added.
func (c *Case) nextNumber(product ssa.Value, n *ssa.Phi) (steps []ssa.Value, digit ssa.Instruction) {
	const maxSteps = 6
	for v := product; len(steps) < maxSteps; {
		if steps = append(steps, v); digit != nil && flow.LeadsTo(v, n) {
			return steps, digit
		}
		i := slices.IndexFunc(flow.Uses(v), func(use ssa.Instruction) bool { return flow.Binary(use, token.ADD, token.OR, token.SUB) != nil })
		if i < 0 {
			break
		}
		sum := flow.Uses(v)[i].(*ssa.BinOp)
		for _, source := range c.Of(flow.Other(sum, v), flow.At(sum)) {
			if source.Kind == origin.Byte && source.At() != nil {
				if digit = source.At(); digit.Parent() != n.Parent() || !digit.Pos().IsValid() {
					digit = sum
				}
			}
		}
		v = sum
	}
	return nil, nil
}

// FillsSign holds when a loop gathers bytes in a signed number, and may take just enough of them to reach its sign.
func FillsSign(c *Case) (Match, bool) {
	b := c.operation(token.SHL)
	if b == nil || c.Side == flow.Low || !flow.Is(b.Y, 8) || !c.Site.Value.Type().Signed() {
		return Match{}, false
	}
	n, ok := b.X.(*ssa.Phi)
	if !ok || !flow.IsLoopHead(n.Block()) {
		return Match{}, false
	}
	if _, digit := c.nextNumber(b, n); digit == nil || slices.ContainsFunc(c.Tests(n), func(t flow.Test) bool { return flow.IsOrdering(t.Op) && t.Concern() == flow.Low }) {
		return Match{}, false
	}
	full := cmmcore.Int64(int64(c.Site.Width() / 8))
	for _, instr := range n.Block().Instrs {
		counter, ok := instr.(*ssa.Phi)
		if !ok || flow.Step(counter) == nil {
			continue
		}
		for _, end := range c.Tests(counter) {
			for _, limit := range c.Tests(flow.Unconverted(end.Other)) {
				if truth, known := limit.Outcome(c.Place); end.EndsLoop() && known && limit.Passing(truth).Hi() == full {
					return Match{Pos: limit.Cmp.Pos(), Note: "this check lets through enough bytes to set the sign bit", Advice: "gather them in an unsigned type, and check its range"}, true
				}
			}
		}
	}
	return Match{}, false
}
