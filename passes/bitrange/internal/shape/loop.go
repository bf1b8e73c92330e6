package shape

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
	"github.com/bitrange/bitrange/passes/finding"
)

// isBounded reports whether something other than the variable except limits the turns of a loop to a few.
func (c *Case) isBounded(loop []*ssa.BasicBlock, except *ssa.Phi) bool {
	head := flow.Place{Block: loop[0]}
	for _, instr := range loop[0].Instrs {
		if next, ok := instr.(*ssa.Next); ok && c.isShort(next.Iter.(*ssa.Range).X, head) {
			return true
		}
		phi, ok := instr.(*ssa.Phi)
		if !ok || phi == except || !flow.IsNumber(phi.Type()) {
			continue
		}
		shrinks := slices.ContainsFunc(phi.Edges, func(edge ssa.Value) bool {
			step := flow.Binary(edge, token.SHR, token.SHL, token.QUO, token.AND, token.AND_NOT)
			return step != nil && step.X == phi
		})
		for _, test := range c.Tests(phi) {
			if flow.Step(phi) == nil && test.Cmp.Block() == loop[0] && test.Op == token.NEQ && flow.Is(test.Other, 0) {
				return true // it runs out of bits
			}
			if slices.Contains(loop, test.Cmp.Block()) && (shrinks || flow.Step(phi) != nil && c.limitsTurns(phi, test, head)) {
				return true
			}
		}
	}
	return false
}

// limitsTurns reports whether a test keeps a counter within a few steps of where it starts.
func (c *Case) limitsTurns(counter *ssa.Phi, test flow.Test, head flow.Place) bool {
	limit := flow.Unconverted(test.Other)
	if n, constant := flow.Constant(limit); constant {
		if n > 1 || !test.EndsLoop() {
			return n > 1
		}
		limit = flow.Unconverted(counter.Edges[0]) // it counts down
	}
	if !flow.IsOrdering(test.Op) {
		return false
	}
	if b := flow.Binary(limit, token.ADD, token.SUB); b != nil && flow.IsConstant(b.Y) {
		if limit = flow.Unconverted(b.X); flow.Same(limit, counter.Edges[0]) {
			return true
		}
	}
	if flow.IsBuiltin(limit, "len") {
		return c.isShort(limit.(*ssa.Call).Call.Args[0], head)
	}
	const few = 5 // bits
	return c.VettedBefore(limit, head).Covers(flow.High) ||
		!c.Of(limit, head).Has(func(s origin.Source) bool {
			return s.Side == flow.High && s.Bits >= few && !s.Tested && s.Kind != origin.Constant
		})
}

// isShort reports whether the code has cut a string or a slice to size, or tested how long it is.
func (c *Case) isShort(v ssa.Value, at flow.Place) bool {
	v = flow.Unconverted(v)
	if slice, ok := v.(*ssa.Slice); ok {
		if _, ofArray := slice.X.Type().Underlying().(*types.Pointer); ofArray || hasFixedLength(slice) {
			return true
		}
	}
	if param, ok := v.(*ssa.Parameter); ok && !c.IsOpen(param.Parent()) && c.isAlwaysCut(param) {
		return true
	}
	return slices.ContainsFunc(flow.Lengths(v), func(length ssa.Value) bool {
		return slices.ContainsFunc(c.Tests(length), func(test flow.Test) bool {
			n, _ := flow.Constant(test.Other)
			truth, known := test.Outcome(at)
			return n > 1 && (!known || test.Bounds(truth, flow.High))
		})
	})
}

// isAlwaysCut reports whether every caller cuts what it passes for a parameter to size.
func (c *Case) isAlwaysCut(param *ssa.Parameter) (called bool) {
	for _, arg := range c.Arguments(param) {
		if slice, ok := flow.Unconverted(arg).(*ssa.Slice); !ok || slice.High == nil {
			return false
		}
		called = true
	}
	return called
}

// hasFixedLength reports whether a slice ends at a constant, or at a constant past its start.
func hasFixedLength(slice *ssa.Slice) bool {
	if sum := flow.Binary(slice.High, token.ADD); sum != nil {
		return slice.Low != nil && flow.IsConstant(sum.Y) && flow.Same(sum.X, slice.Low)
	}
	return slice.High != nil && flow.IsConstant(slice.High)
}

// Runaway holds when the operand is a counter that only goes up, and that nothing tests or limits.
func Runaway(c *Case) (Match, bool) {
	if c.Need.Side == flow.Low || c.Need.Joint || c.Need.SSA == nil || c.Point.Range(c.Need.Value).Hi().Cmp(cmmcore.Pow2(min(c.Need.Value.Type().Width()-2, 55))) <= 0 {
		return Match{}, false
	}
	if field, ok := c.ReadFrom(c.leaf()).(*types.Var); ok {
		match := Match{Pos: c.Source.Pos(), Note: "it is counted up here, and nothing in the package tests it"}
		return match, c.Check == finding.Shift && c.Source.Kind == origin.Counter && c.onlyCountsUp(field)
	}
	counter, ok := c.leaf().(*ssa.Phi)
	if !ok || flow.Step(counter) == nil {
		return Match{}, false
	}
	// A loop over some things may well know that they are few, unless it takes several bits from each.
	step, _ := flow.Constant(flow.Step(counter).Y)
	if step < 0 || flow.Step(counter).Op == token.SUB || c.Source.Kind != origin.Counter && (step == 1 || c.Check != finding.Shift) {
		return Match{}, false
	}
	isTested := slices.ContainsFunc(c.Tests(counter), func(t flow.Test) bool {
		n, constant := flow.Constant(t.Other)
		return flow.IsOrdering(t.Op) && (!constant || n > 1) || constant && n > 1
	})
	match := Match{Pos: flow.Step(counter).Pos(), Note: "it is counted up here, and the loop does not limit it"}
	return match, !isTested && !c.findsLogarithm(counter) && !c.isBounded(flow.Loop(counter.Block()), counter)
}

// findsLogarithm reports whether a loop ends when what its counter shifts has grown to some size.
func (c *Case) findsLogarithm(counter *ssa.Phi) bool {
	var shifts func(v ssa.Value) bool
	shifts = func(v ssa.Value) bool {
		return flow.AnyUse(v, func(use ssa.Instruction) bool {
			if shift := flow.Binary(use, token.SHL); shift != nil && shift.Y == v {
				return slices.ContainsFunc(c.Tests(shift), func(t flow.Test) bool { return flow.IsOrdering(t.Op) && t.Cmp.Block() == counter.Block() })
			}
			return flow.Converted(use) != nil && shifts(use.(ssa.Value))
		})
	}
	return shifts(counter)
}

// onlyCountsUp reports whether a field is stepped up or reset, and never compared with a limit.
func (c *Case) onlyCountsUp(field *types.Var) bool {
	for _, w := range c.Writes(field) {
		if step := flow.Binary(w.Value, token.ADD); !flow.IsConstant(w.Value) && (step == nil || !flow.Is(step.Y, 1)) {
			return false
		}
	}
	return !slices.ContainsFunc(c.Reads(field), func(read ssa.Value) bool {
		return slices.ContainsFunc(c.Tests(read), func(t flow.Test) bool {
			n, constant := flow.Constant(t.Other)
			return t.Direct && (!constant || n > 1)
		})
	})
}

// Drains holds for an unsigned left -= n in a loop that goes on while left is not 0.
func Drains(c *Case) (Match, bool) {
	b := c.operation(token.SUB)
	if b == nil || c.Site.Value.Type().Signed() || flow.Is(b.Y, 1) {
		return Match{}, false
	}
	left, ok := b.X.(*ssa.Phi)
	for ok && !flow.IsLoopHead(left.Block()) {
		i := slices.IndexFunc(left.Edges, func(edge ssa.Value) bool { _, phi := edge.(*ssa.Phi); return phi })
		if ok = i >= 0; ok {
			left = left.Edges[i].(*ssa.Phi)
		}
	}
	if !ok || !flow.LeadsTo(b, left) || c.areOrdered(left, b.Y) || c.areOrdered(b.Y, left) || c.isCutTo(b.Y, left, 0) {
		return Match{}, false
	}
	for _, test := range c.Tests(left) {
		if test.Direct && test.EndsLoop() && flow.Is(test.Other, 0) && (test.Op == token.GTR || test.Op == token.NEQ) {
			return Match{Pos: test.Cmp.Pos(), Note: "this test cannot see that it has gone below 0, so the loop goes on", Advice: "check that enough is left before subtracting"}, true
		}
	}
	return Match{}, false
}

// isCutTo reports whether v is worked out from limit, and so is likely to be within it.
func (c *Case) isCutTo(v, limit ssa.Value, depth int) bool {
	const maxDepth = 6
	instr, ok := v.(ssa.Instruction)
	if v == limit || !ok || depth == maxDepth {
		return v == limit
	}
	if phi, ok := v.(*ssa.Phi); ok && flow.IsLoopHead(phi.Block()) {
		return false
	}
	return slices.ContainsFunc(instr.Operands(nil), func(operand *ssa.Value) bool { return *operand != nil && c.isCutTo(*operand, limit, depth+1) })
}

// Endless holds for the step of a loop whose test lets the last value of the counter's type through.
func Endless(c *Case) (Match, bool) {
	b := c.operation(token.ADD, token.SUB)
	if b == nil || !flow.IsConstant(b.Y) {
		return Match{}, false
	}
	counter, ok := b.X.(*ssa.Phi)
	if !ok || flow.Step(counter) != b {
		return Match{}, false
	}
	inclusive := [...]token.Token{flow.Low: token.GEQ, flow.High: token.LEQ}[c.Side]
	for _, test := range c.Tests(counter) {
		if !test.Direct || test.Op != inclusive || test.Cmp.Block() != counter.Block() {
			continue
		}
		// Nobody counts to the end of an int, but the end of a small or unsigned type is a value in use.
		chosen := func(s origin.Source) bool {
			return s.Side == c.Side && !s.Tested && s.Stored == 0 && s.Passed == 0 && (s.Kind.IsParameter() && s.At() == nil || s.Kind.IsInput())
		}
		inUse := c.Site.Width() <= 16 || flow.IsUnsigned(b.Type()) && c.Site.Width() == 32 && c.Of(test.Other, flow.At(test.Cmp)).Has(chosen)
		return Match{
			Pos:    test.Cmp.Pos(),
			Note:   "this test can hold for every value, so the loop may never end",
			Valued: "this test lets %s through, so the loop may never end",
			Advice: "count in a wider type, or leave the loop before the last step",
		}, inUse || flow.IsConstant(test.Other)
	}
	return Match{}, false
}

// Compounds holds when a loop keeps multiplying a total, as by the dimensions of an array, and does not test it on the way.
func Compounds(c *Case) (Match, bool) {
	b := c.operation(token.MUL)
	if b == nil || c.Side == flow.Low || flow.IsConstant(b.Y) || flow.IsBuiltin(flow.Unconverted(b.Y), "len") {
		return Match{}, false
	}
	total, ok := b.X.(*ssa.Phi)
	if !ok || !flow.IsLoopHead(total.Block()) || !flow.LeadsTo(b, total) {
		return Match{}, false
	}
	loop := flow.Loop(total.Block())
	return plainly(!slices.ContainsFunc(slices.Concat(c.Tests(total), c.Tests(b)), func(t flow.Test) bool { return slices.Contains(loop, t.Cmp.Block()) }))
}

// Tallies holds when the operation counts the turns of a loop that nothing keeps to a few.
func Tallies(c *Case) (Match, bool) {
	b := c.operation(token.ADD)
	if b == nil || !flow.Is(b.Y, 1) {
		return Match{}, false
	}
	counter, ok := b.X.(*ssa.Phi)
	if !ok || !flow.IsLoopHead(counter.Block()) || !flow.LeadsTo(b, counter) || !flow.IsConstant(counter.Edges[0]) {
		return Match{}, false // a sequence number goes on from an earlier one, and is meant to wrap
	}
	loop := flow.Loop(counter.Block())
	isTested := slices.ContainsFunc(slices.Concat(c.Tests(counter), c.Tests(b)), func(t flow.Test) bool { return slices.Contains(loop, t.Cmp.Block()) })
	return plainly(!isTested && !c.isBounded(loop, counter))
}
