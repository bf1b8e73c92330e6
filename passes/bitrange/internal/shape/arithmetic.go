package shape

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/distance"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
	"github.com/bitrange/bitrange/passes/finding"
)

// Widening returns the conversion to a wider type that is the only use of some arithmetic, or nil.
func Widening(g *flow.Graph, v ssa.Value) *ssa.Convert {
	if flow.Binary(v, token.ADD, token.SUB, token.MUL, token.SHL) == nil || len(flow.Uses(v)) != 1 {
		return nil
	}
	wide, ok := flow.Uses(v)[0].(*ssa.Convert)
	if !ok || !wide.Pos().IsValid() || g.Width(wide.Type()) <= g.Width(v.Type()) && (!flow.IsFloat(wide.Type()) || g.Width(v.Type()) > 32) {
		return nil
	}
	return wide
}

// WidenedLate holds when narrow arithmetic serves only to be converted to a type that would have held it.
func WidenedLate(c *Case) (Match, bool) {
	wide := Widening(c.Graph, c.Site.Instr)
	if wide == nil || c.Check == finding.Shift && c.Site.Range().Hi().Cmp(cmmcore.Int64(int64(c.Width(wide.Type())))) >= 0 {
		return Match{}, false
	}
	if b := c.operation(token.ADD, token.SUB); b != nil && (isCharacter(b.Y) || isCharacter(b.X)) {
		return Match{}, false
	}
	if _, param := c.Need.SSA.(*ssa.Parameter); param && c.operation(token.SUB) != nil && c.Source.Kind.IsParameter() {
		return Match{}, false // it counts from 1, or means to wrap
	}
	return Match{Pos: wide.Pos(), Note: "the result is widened only here, after it has wrapped"}, true
}

// isCharacter reports whether v is the code of the first digit or letter, give or take the ten digits.
func isCharacter(v ssa.Value) bool {
	if b := flow.Binary(v, token.SUB); b != nil {
		return isCharacter(b.Y)
	}
	n, _ := flow.Constant(v)
	return slices.Contains([]int64{'0', '1', 'A', 'a', 'A' - 10, 'a' - 10}, n)
}

// WithConstant holds when one operand of the operation is a constant.
func WithConstant(c *Case) (Match, bool) {
	b, ok := c.Site.Instr.(*ssa.BinOp)
	return plainly(ok && (flow.IsConstant(b.X) || flow.IsConstant(b.Y)))
}

// Scales holds when the operation multiplies by a unit: a constant of 1000 or more, or a shift by a constant.
func Scales(c *Case) (Match, bool) {
	if b := c.operation(token.SHL); b != nil {
		return plainly(flow.IsConstant(b.Y))
	}
	const unit = 1000
	b := c.operation(token.MUL)
	if b == nil {
		return Match{}, false
	}
	x, _ := flow.Constant(b.X)
	y, _ := flow.Constant(b.Y)
	return plainly(max(x, y) >= unit)
}

// Magnifies holds when the operation multiplies by a constant, so that most of the operand's type fails.
func Magnifies(c *Case) (Match, bool) {
	b := c.operation(token.MUL, token.SHL)
	return plainly(b != nil && c.Side == flow.High && !c.Need.Wrapped && (flow.IsConstant(b.Y) || b.Op == token.MUL && flow.IsConstant(b.X)))
}

// Accumulates holds when a loop keeps adding the operand to a total.
func Accumulates(c *Case) (Match, bool) {
	b := c.operation(token.ADD)
	if b == nil || flow.IsConstant(b.Y) {
		return Match{}, false
	}
	total, ok := b.X.(*ssa.Phi)
	return plainly(ok && flow.IsLoopHead(total.Block()) && flow.LeadsTo(b, total))
}

// Rises holds when a sum or a product fails because its operand is too large.
func Rises(c *Case) (Match, bool) {
	if digits, ok := c.Source.At().(*ssa.BinOp); ok && c.Source.Kind == origin.Parsed && digits.Parent() == c.Func.SSA {
		return Match{}, false // Gathers judges the loop that makes the number
	}
	return plainly(c.Side == flow.High && (c.Need.Side == flow.High || c.Site.Width() <= 16) && c.operation(token.ADD, token.MUL, token.SHL) != nil)
}

// AllInput holds when the other operands are constants or input too, so that nothing in the program has a say.
func AllInput(c *Case) (Match, bool) {
	return plainly(!slices.ContainsFunc(c.Need.Others, func(other distance.Assumption) bool {
		return other.SSA == nil || !c.Of(other.SSA, c.Place).Has(func(s origin.Source) bool {
			return s.Kind.IsInput() || s.Kind == origin.Derived && c.operation(token.MUL) != nil
		})
	}))
}

// Narrow holds when the operation has 32 bits or fewer.
func Narrow(c *Case) (Match, bool) { return plainly(c.Site.Width() <= 32) }

// Multiplies holds when the operation is a product of two inputs.
func Multiplies(c *Case) (Match, bool) {
	b := c.operation(token.MUL)
	isInput := func(s origin.Source) bool { return s.Kind.IsInput() }
	return plainly(b != nil && c.Of(b.X, c.Place).Has(isInput) && c.Of(b.Y, c.Place).Has(isInput))
}

// Negates holds when the operation is the negation of a signed number.
func Negates(c *Case) (Match, bool) {
	return Match{Advice: "the least value has no opposite, so make it unsigned instead"}, c.Site.Value.Op() == cmmcore.Neg && c.Site.Value.Type().Signed()
}

// Underflows holds when the operation is an unsigned subtraction that goes below 0.
func Underflows(c *Case) (Match, bool) {
	b := c.operation(token.SUB)
	return plainly(b != nil && !c.Site.Value.Type().Signed() && c.Side == flow.Low && !isCharacter(b.Y))
}

// Unordered holds when the operation takes a variable from the operand, and the function never compares the two.
func Unordered(c *Case) (Match, bool) {
	b := c.operation(token.SUB)
	return plainly(b != nil && !flow.IsConstant(b.Y) && c.Need.Side == flow.Low && !c.areOrdered(b.X, b.Y) && !c.areOrdered(b.Y, b.X) && !c.isCutTo(b.Y, b.X, 0))
}

// Steps holds when the operation adds or subtracts 1 in 32 bits or more, as with a sequence number.
func Steps(c *Case) (Match, bool) {
	b := c.operation(token.ADD, token.SUB)
	return plainly(b != nil && c.Site.Width() >= 32 && (flow.Is(b.Y, 1) || flow.Is(b.X, 1)))
}

// Compares holds when an unsigned difference is widened to a signed type and then asked for its sign,
// or returned as the result of a comparison is.
func Compares(c *Case) (Match, bool) {
	b, wide := c.operation(token.SUB), Widening(c.Graph, c.Site.Instr)
	if b == nil || wide == nil || c.Site.Value.Type().Signed() || flow.IsUnsigned(wide.Type()) || flow.IsConstant(b.Y) || c.areOrdered(b.X, b.Y) {
		return Match{}, false
	}
	expectsSign := flow.AnyUse(wide, func(use ssa.Instruction) bool {
		if test, ok := flow.TestOf(wide, use); ok {
			return flow.Is(test.Other, 0) && (test.Op == token.LSS || test.Op == token.GEQ)
		}
		ret, ok := use.(*ssa.Return)
		return ok && len(ret.Results) == 1 && isPair(b.X, b.Y)
	})
	return Match{Pos: wide.Pos(), Note: "the difference is made signed only here, so it is never negative"}, expectsSign
}

// isPair reports whether x and y are the same property of two things.
func isPair(x, y ssa.Value) bool {
	if fn := flow.Callee(x); fn != nil {
		return fn == flow.Callee(y)
	}
	field := func(v ssa.Value) *types.Var {
		if load, ok := v.(*ssa.UnOp); ok {
			v = load.X
		}
		return flow.Field(v)
	}
	_, xParam := x.(*ssa.Parameter)
	_, yParam := y.(*ssa.Parameter)
	return xParam && yParam || field(x) != nil && field(x) == field(y)
}

// areOrdered reports whether the function compares x with y for order.
func (c *Case) areOrdered(x, y ssa.Value) bool {
	for _, twin := range c.Twins(flow.Unconverted(x)) {
		for _, test := range c.Tests(twin) {
			if flow.IsOrdering(test.Op) && mentions(test.Other, y, 0) {
				return true
			}
		}
	}
	return false
}

// mentions reports whether v is part, or is worked out from it.
func mentions(v, part ssa.Value, depth int) bool {
	const maxDepth = 3
	if flow.Same(v, part) {
		return true
	}
	b, ok := flow.Unconverted(v).(*ssa.BinOp)
	return ok && depth < maxDepth && (mentions(b.X, part, depth+1) || mentions(b.Y, part, depth+1))
}

// Doubles holds when the operand counts how often a signed amount is doubled, as a retry count does for a wait.
func Doubles(c *Case) (Match, bool) {
	shift := c.operation(token.SHL)
	if inner := c.Need.Through(cmmcore.Shl); shift == nil && inner != nil && c.Check == finding.Overflow {
		shift, _ = inner.Origin.(*ssa.BinOp)
	}
	if shift == nil || flow.IsConstant(shift.Y) || c.Need.Side == flow.Low || c.Need.Joint || !c.Site.Value.Type().Signed() {
		return Match{}, false
	}
	if c.Check == finding.Overflow {
		return Match{Advice: "limit the count to what the product can hold"}, flow.IsDuration(c.Site.Types[0]) && mentions(shift.Y, c.Need.SSA, 0)
	}
	isBits := flow.AnyUse(shift, func(use ssa.Instruction) bool {
		return flow.Binary(use, token.AND, token.OR, token.XOR, token.AND_NOT) != nil
	})
	return plainly(!isBits && !c.VettedBefore(c.leaf(), c.Place).Covers(flow.High) && c.Point.Range(c.Need.Value).Hi().Cmp(cmmcore.Int64(255)) >= 0)
}

// LimitPlusOne holds when a limit is raised by 1 so as to notice input that exceeds it.
// The greatest value is the usual way to ask for no limit.
func LimitPlusOne(c *Case) (Match, bool) {
	b := c.operation(token.ADD)
	if b == nil || !flow.Is(b.Y, 1) {
		return Match{}, false
	}
	var limits func(v ssa.Value) bool
	limits = func(v ssa.Value) bool {
		return flow.AnyUse(v, func(use ssa.Instruction) bool {
			if store, ok := use.(*ssa.Store); ok {
				field := flow.Field(store.Addr)
				return field != nil && field.Pkg() != nil && field.Pkg().Path() == "io"
			}
			name := flow.Name(use)
			return name == "io.LimitReader" || name == "io.CopyN" || flow.Converted(use) != nil && limits(use.(ssa.Value))
		})
	}
	return Match{Advice: "add 1 only if the limit is below the type's maximum"}, limits(b)
}

// Deadline holds when a span of time is added to a reading of the clock. The longest span is the usual way to say "never".
func Deadline(c *Case) (Match, bool) {
	if c.operation(token.ADD) == nil || c.Side == flow.Low || !c.Site.Value.Type().Signed() || len(c.Need.Others) != 1 || c.Need.SSA == nil {
		return Match{}, false
	}
	span := c.leaf()
	if flow.Name(span) == "time.Duration.Nanoseconds" {
		span = flow.Args(span.(*ssa.Call))[0]
	}
	isClock := func(s origin.Source) bool { return s.Kind == origin.Clock || s.Kind == origin.Elapsed }
	_, param := span.(*ssa.Parameter)
	return Match{Advice: "let the sum saturate"}, param && flow.IsDuration(span.Type()) && !flow.IsDuration(c.Site.Types[0]) && c.Of(c.Need.Others[0].SSA, c.Place).Has(isClock)
}

// ZeroIsRight holds when 0 is the natural result of a count that is too large: the shift is to the right,
// or a shifted 1 only asks whether a set has a bit.
func ZeroIsRight(c *Case) (Match, bool) {
	b := c.operation(token.SHL, token.SHR)
	if b == nil || c.Side == flow.Low {
		return Match{}, false
	}
	return plainly(b.Op == token.SHR || flow.Is(b.X, 1) && flow.AllUses(b, func(use ssa.Instruction) bool {
		return flow.Binary(use, token.AND) != nil || flow.Binary(use, token.AND_NOT) != nil && use.(*ssa.BinOp).X == b
	}))
}

// OfVariables holds when the operation is a product of two variables, unless both were just narrowed so that it would wrap.
func OfVariables(c *Case) (Match, bool) {
	b := c.operation(token.MUL)
	narrowed := func(v ssa.Value) bool {
		return flow.Converted(v) != nil && c.Width(flow.Converted(v).Type()) > c.Site.Width()
	}
	return plainly(b != nil && c.Side == flow.High && !flow.IsConstant(b.X) && !flow.IsConstant(b.Y) && !(narrowed(b.X) && narrowed(b.Y)))
}

// Dates holds when a product gives time.Unix a whole date in nanoseconds, which ends in the year 2262.
func Dates(c *Case) (Match, bool) {
	_, scales := Scales(c)
	return Match{Advice: "give time.Unix the seconds, or use time.UnixMilli or time.UnixMicro"}, scales && flow.AllUses(c.Site.Instr, func(use ssa.Instruction) bool {
		return flow.Name(use) == "time.Unix" && flow.Is(use.(ssa.CallInstruction).Common().Args[0], 0)
	})
}

// Measures holds when a sum or a product serves only as the end of a slice or as a size, for which any type would do.
func Measures(c *Case) (Match, bool) {
	b := c.operation(token.ADD, token.MUL)
	if b == nil || c.Side == flow.Low {
		return Match{}, false
	}
	_, stepped := c.leaf().(*ssa.Phi)
	return Match{Advice: "convert the operand to int first"}, !stepped && flow.AllUses(b, func(use ssa.Instruction) bool {
		if size := flow.Converted(use); size != nil && !use.Pos().IsValid() && len(flow.Uses(use.(ssa.Value))) > 0 {
			use = flow.Uses(use.(ssa.Value))[0]
		}
		switch use := use.(type) {
		case *ssa.Slice:
			return use.High != nil && flow.Unconverted(use.High) == b
		case *ssa.MakeSlice:
			return true
		}
		return false
	})
}
