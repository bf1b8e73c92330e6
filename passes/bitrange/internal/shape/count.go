package shape

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
)

// This file has the shapes of divisors, indexes and sizes.

// MayBeZero holds unless the code compares the operand with 0 or a small number, here or in another function.
func MayBeZero(c *Case) (Match, bool) {
	if c.Need.SSA == nil {
		return Match{}, false
	}
	v := c.leaf()
	vetting := c.VettedBefore(v, c.Place)
	if flow.IsBuiltin(v, "len") {
		v = v.(*ssa.Call).Call.Args[0]
	}
	if field, ok := c.ReadFrom(v).(*types.Var); ok {
		vetting.Merge(c.VettedFor(field, c.Func.SSA))
	}
	return plainly(!vetting.Zero && !vetting.Covers(flow.Low) && !c.Source.Zero)
}

// MayBeEmpty holds when the operand is the length of something that comes from outside, and that nobody tests.
func MayBeEmpty(c *Case) (Match, bool) {
	if _, untested := MayBeZero(c); !untested || !flow.IsBuiltin(c.leaf(), "len") || c.Need.Joint {
		return Match{}, false
	}
	budget := 256
	pos := c.unsized(c.leaf().(*ssa.Call).Call.Args[0], c.Place, 0, &budget)
	return Match{Pos: pos, Note: "it comes from here, and nothing shows that it is not empty"}, pos.IsValid()
}

// unsized returns a place from which v may come with any length.
func (c *Case) unsized(v ssa.Value, use flow.Place, depth int, budget *int) token.Pos {
	const maxDepth = 12
	if *budget--; *budget < 0 || depth == maxDepth || slices.ContainsFunc(flow.Lengths(v), func(length ssa.Value) bool {
		vetting := c.VettedBefore(length, use)
		return vetting.Zero || vetting.Covers(flow.Low)
	}) {
		return token.NoPos
	}
	first := token.NoPos
	try := func(v ssa.Value, use flow.Place) {
		if !first.IsValid() {
			first = c.unsized(v, use, depth+1, budget)
		}
	}
	switch v := v.(type) {
	case *ssa.Parameter:
		if c.IsOpen(v.Parent()) && c.IsPublic(v.Parent()) {
			return v.Pos()
		}
		for call, arg := range c.Arguments(v) {
			try(arg, flow.At(call))
		}
	case *ssa.Call, *ssa.Extract:
		call, index := flow.ResultOf(v)
		if call == nil || flow.Callee(call) == nil || flow.Name(call) == "strings.Split" {
			break
		}
		callees := c.Callees(call)
		if len(callees) == 0 {
			return call.Pos()
		}
		for ret := range flow.Returns(callees[0]) {
			try(ret.Results[index], flow.At(ret))
		}
	case *ssa.Slice:
		if v.High == nil && (v.Low == nil || flow.IsConstant(v.Low)) {
			try(v.X, flow.At(v))
		} else if isBytes(v.Type()) && !hasFixedLength(v) {
			return v.Pos()
		}
	case *ssa.MakeSlice:
		if c.Of(v.Len, flow.At(v)).Has(func(s origin.Source) bool { return s.Side == flow.Low && !s.Tested && s.Kind > origin.Insider }) {
			return v.Pos()
		}
	case *ssa.MakeMap:
		if !flow.AnyUse(v, func(use ssa.Instruction) bool { _, fills := use.(*ssa.MapUpdate); return fills }) {
			return v.Pos()
		}
	case *ssa.Convert, *ssa.ChangeType:
		try(flow.Converted(v), use)
	case *ssa.Phi:
		for i, edge := range v.Edges {
			try(edge, flow.Place{Block: v.Block().Preds[i], To: v.Block()})
		}
	case *ssa.UnOp, *ssa.Field:
		at := c.ReadFrom(v)
		if at == nil {
			break
		}
		if vetting := c.VettedAnywhere(at); vetting.Zero || vetting.Covers(flow.Low) {
			break
		}
		if field, ok := at.(*types.Var); ok && field.Exported() && len(c.Writes(at)) == 0 {
			return v.Pos()
		}
		for _, w := range c.Writes(at) {
			try(w.Value, flow.At(w.Instr))
		}
	}
	return first
}

// Quotient holds when the failing value is a quotient that has come out as 0.
func Quotient(c *Case) (Match, bool) {
	if c.Side == flow.High || !c.Failing.Contains(cmmcore.Int{}) || c.Need.Wrapped || c.Need.SSA == nil {
		return Match{}, false
	}
	if _, untested := MayBeZero(c); !untested && c.Need.Side == flow.Low {
		return Match{}, false
	}
	if pos := wholeUnits(c.Need.SSA); pos.IsValid() && len(c.Need.Path) == 0 {
		return Match{Pos: pos, Note: "a span of less than one unit becomes 0 here"}, true
	}
	division := c.Need.Through(cmmcore.Div)
	if division == nil || slices.ContainsFunc(c.Need.Path, func(v *cmmcore.Value) bool { return v.Op() != cmmcore.Div && v.Op() != cmmcore.Cast }) {
		return Match{}, false
	}
	b := division.Origin.(*ssa.BinOp)
	if vetting := c.VettedBefore(b, c.Place); vetting.Zero || vetting.Covers(flow.Low) || c.areOrdered(b.X, b.Y) {
		return Match{}, false
	}
	chosen := c.Source.Kind.IsParameter() || c.Source.Kind.IsInput() || c.Source.Kind == origin.Elapsed
	return Match{Pos: b.Pos(), Note: "this quotient is 0 when the dividend is the smaller"}, chosen
}

// wholeUnits returns the place of v if it is a Duration in whole seconds or the like.
func wholeUnits(v ssa.Value) token.Pos {
	switch flow.Name(flow.Unconverted(v)) {
	case "time.Duration.Hours", "time.Duration.Minutes", "time.Duration.Seconds", "time.Duration.Milliseconds":
		return flow.Unconverted(v).Pos()
	}
	return token.NoPos
}

// Counts holds when the operand is a size for make or a count for the library, rather than an index.
func Counts(c *Case) (Match, bool) {
	kind := c.Site.Access.Kind
	return plainly(kind == lowering.MakeSize || kind == lowering.LibraryCount)
}

// Allocates holds when the operation fails by asking for too much memory.
func Allocates(c *Case) (Match, bool) { return plainly(c.Bound.Memory) }

// Shortfall holds when a count is a difference whose operands nobody compares.
func Shortfall(c *Case) (Match, bool) {
	sub := c.Need.Through(cmmcore.Sub)
	if sub == nil || c.Side == flow.High || c.Need.Wrapped || c.Need.SSA == nil || sub != c.Subject {
		return Match{}, false
	}
	b := sub.Origin.(*ssa.BinOp)
	if c.areOrdered(b.X, b.Y) || c.areOrdered(b.Y, b.X) || c.VettedBefore(b, c.Place).Covers(flow.Low) {
		return Match{}, false
	}
	match := Match{Advice: "compare the two before subtracting"}
	name := flow.Name(c.Site.Access.Instruction)
	repeats := name == "strings.Repeat" || name == "bytes.Repeat"
	if !flow.IsConstant(b.Y) {
		// Padding is the classic: a width less what is already there.
		return match, repeats && flow.Binary(flow.Unconverted(b.Y), token.REM) == nil && !c.isMaximum(b.X)
	}
	if _, untested := MayBeZero(c); !untested || c.Point.Range(c.Need.Value).Lo().Sign() > 0 {
		return Match{}, false
	}
	if !flow.IsBuiltin(c.leaf(), "len") {
		return match, repeats && (c.Source.Kind == origin.Caller || c.Source.Kind == origin.Setting) && !c.Source.Tested && !c.Source.Mixed
	}
	v := c.leaf().(*ssa.Call).Call.Args[0]
	_, param := v.(*ssa.Parameter)
	return match, param && (repeats || isBytes(v.Type()))
}

// isMaximum reports whether v is worked out as the greatest of several values, as the width of a column is.
func (c *Case) isMaximum(v ssa.Value) bool {
	v = flow.Unconverted(v)
	if b := flow.Binary(v, token.ADD, token.SUB); b != nil {
		return c.isMaximum(b.X)
	}
	if _, field := c.ReadFrom(v).(*types.Var); field {
		return false
	}
	_, param := v.(*ssa.Parameter)
	return !param && !flow.IsConstant(v)
}

func isBytes(t types.Type) bool {
	slice, ok := t.Underlying().(*types.Slice)
	return ok && types.Identical(slice.Elem().Underlying(), types.Typ[types.Byte]) || !ok && flow.HasLength(t)
}

// LastPlusOne holds when an index is checked against the length, but may equal it.
func LastPlusOne(c *Case) (Match, bool) {
	b := c.Bound
	if c.Site.Access.Kind != lowering.Index || !b.High || b.Subject.Operand == nil || c.Need.Wrapped {
		return Match{}, false
	}
	if _, fixed := b.Limit.Value.Constant(); fixed {
		match, ok := OffByOne(c)
		return match, ok && len(c.Need.Others) == 0
	}
	if excess, ok := c.Point.Excess(b.Subject.Value, b.Limit.Value); !ok || excess != 0 {
		return Match{}, false
	}
	for _, twin := range c.Twins(flow.Unconverted(b.Subject.Operand)) {
		for _, test := range c.Tests(twin) {
			truth, known := test.Outcome(c.Place)
			length, isCall := flow.Unconverted(test.Other).(*ssa.Call)
			if known && isCall && test.Direct && (truth && test.Op == token.LEQ || !truth && test.Op == token.GTR) &&
				flow.IsBuiltin(length, "len") && flow.Same(length.Call.Args[0], b.Limit.Operand) {
				return Match{Pos: test.Cmp.Pos(), Note: "this check lets an index equal to the length through"}, true
			}
		}
	}
	return Match{}, false
}

// Cycles holds when an index is the remainder of a signed counter of 32 bits or fewer, which turns negative when it wraps.
func Cycles(c *Case) (Match, bool) {
	if c.Need.Through(cmmcore.Rem) == nil || c.Side == flow.High || c.Need.SSA == nil || c.Width(c.Need.SSA.Type()) > 32 || flow.IsUnsigned(c.Need.SSA.Type()) {
		return Match{}, false
	}
	match := Match{Note: "it is counted up here, and turns negative when it wraps", Advice: "count in an unsigned type"}
	for _, source := range c.Of(c.Need.SSA, c.Place) {
		if source.Kind == origin.Counter && source.Side == flow.High {
			match.Pos = source.Pos()
		}
	}
	if field, ok := c.ReadFrom(c.leaf()).(*types.Var); ok && !c.onlyCountsUp(field) {
		return Match{}, false
	}
	return match, match.Pos.IsValid()
}

// NotFound holds when the operand is the result of a search, and nothing shows that there is something to find.
func NotFound(c *Case) (Match, bool) {
	call, ok := c.leaf().(*ssa.Call)
	if !ok || c.Need.Joint || len(call.Call.Args) == 0 || c.Source.Stored > 0 {
		return Match{}, false
	}
	if len(c.Callees(call)) > 0 {
		return plainly(true)
	}
	return plainly(!slices.ContainsFunc(c.Twins(call.Call.Args[0]), func(text ssa.Value) bool {
		return flow.AnyUse(text, func(use ssa.Instruction) bool {
			asks, ok := use.(*ssa.Call)
			return ok && asks != call && !flow.IsBuiltin(asks, "len") && asks.Block() != call.Block() && asks.Block().Dominates(call.Block())
		})
	}))
}

// Trims holds when a slice ends so far before the end as the operand says, and nobody compares that with the length.
func Trims(c *Case) (Match, bool) {
	sub := c.Need.Through(cmmcore.Sub)
	if sub == nil || sub != c.Subject || c.Side == flow.High || c.Need.Side == flow.Low || c.Need.Wrapped {
		return Match{}, false
	}
	b := sub.Origin.(*ssa.BinOp)
	return plainly(flow.IsBuiltin(flow.Unconverted(b.X), "len") && !c.areOrdered(b.X, b.Y) && !c.areOrdered(b.Y, b.X) && !c.VettedBefore(b, c.Place).Covers(flow.Low))
}

// Cuts holds when the subject is the end of a slice expression that has no start.
func Cuts(c *Case) (Match, bool) {
	slice, ok := c.Site.Access.Instruction.(*ssa.Slice)
	return plainly(ok && slice.Low == nil && flow.Binary(slice.High, token.SUB) != nil)
}
