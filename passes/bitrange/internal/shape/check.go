package shape

import (
	"go/token"
	"math"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// This file has the shapes in which the author expected large values, and wrote a check that cannot catch them.

// WidenedInVain holds when narrow arithmetic is widened only to be compared with something that
// is narrow too. The wide type is then there to prevent the wrap, and comes too late for it.
func WidenedInVain(c *Case) (Match, bool) {
	match, ok := WidenedLate(c)
	if !ok || c.Site.Width() > 32 {
		return Match{}, false
	}
	wide := Widening(c.Graph, c.Site.Instr)
	return match, flow.AnyUse(wide, func(use ssa.Instruction) bool {
		test, ok := flow.TestOf(wide, use)
		if !ok || !flow.IsOrdering(test.Op) {
			return false
		}
		if n, constant := flow.Number(test.Other); constant {
			return n == c.Site.Allowed().Hi()
		}
		narrow := flow.Converted(test.Other)
		return narrow != nil && !flow.IsFloat(narrow.Type()) && c.Width(narrow.Type()) <= c.Site.Width()
	})
}

// Extent holds for an unsigned offset plus a size, which is refused if it lies past a length.
func Extent(c *Case) (Match, bool) {
	sum := c.operation(token.ADD)
	if sum == nil || c.Side == flow.Low || c.Site.Value.Type().Signed() || flow.IsConstant(sum.X) || flow.IsConstant(sum.Y) {
		return Match{}, false
	}
	isCapped := func(t flow.Test) bool {
		return t.Direct && flow.IsOrdering(t.Op) && flow.IsConstant(t.Other) && t.Concern() == flow.High
	}
	if slices.ContainsFunc(slices.Concat(c.Tests(sum.X), c.Tests(sum.Y)), isCapped) {
		return Match{}, false
	}
	for _, test := range c.Tests(sum) {
		limit := flow.Unconverted(test.Other)
		if test.Direct && test.Branch != nil && flow.IsOrdering(test.Op) && test.Bounds(true, flow.Low) &&
			(flow.IsBuiltin(limit, "len") || flow.Callee(limit) != nil) && flow.Fails(test.Branch.Block().Succs[0]) {
			return plainly(true)
		}
	}
	return Match{}, false
}

// WeakCheck holds when a product is tested afterwards for having wrapped, by its sign or against one
// of its factors. That works for a sum, but a product can go all the way round.
func WeakCheck(c *Case) (Match, bool) {
	product := c.operation(token.MUL)
	if product == nil || c.Side == flow.Low || c.Site.Range().Hi().Cmp(cmmcore.Pow2(c.Site.Width())) < 0 {
		return Match{}, false
	}
	neverNegative := c.Site.Range().Lo().Sign() >= 0
	var match Match
	for _, test := range c.Tests(product) {
		switch {
		case flow.Binary(test.Cmp.X, token.QUO) != nil || flow.Binary(test.Cmp.Y, token.QUO) != nil:
			return Match{}, false // it is divided back as well
		case test.Direct && test.Op == token.LSS && (flow.Is(test.Other, 0) && neverNegative || !flow.IsConstant(test.Other) && (test.Other == product.X || test.Other == product.Y)):
			match = Match{
				Pos:    test.Cmp.Pos(),
				Note:   "this test catches only some of the products that wrap",
				Advice: "compare one operand with the limit divided by the other, before multiplying",
			}
		}
	}
	return match, match.Pos.IsValid()
}

// RoundedLimit holds when a float is tested against the greatest integer, which as a float is one more.
func RoundedLimit(c *Case) (Match, bool) {
	v := c.Site.Truncation.Operand
	limit := math.Ldexp(1, c.Site.Allowed().Hi().Big().BitLen())
	if c.Side == flow.Low || c.Site.Float.Hi != limit {
		return Match{}, false
	}
	for _, twin := range c.Twins(v) {
		for _, test := range c.Tests(twin) {
			if n, ok := test.Other.(*ssa.Const); ok && test.Direct && flow.IsFloat(n.Type()) && n.Float64() == limit && (test.Op == token.LEQ || test.Op == token.GTR) {
				return Match{Pos: test.Cmp.Pos(), Note: "this check lets one more than the greatest integer through, as its limit rounds up to that"}, true
			}
		}
	}
	return Match{}, false
}

// FitsData holds when input has been compared with a length in a wider type. That shows that
// the data is there, but not that the narrow type can say where it ends.
func FitsData(c *Case) (Match, bool) {
	if !c.Source.Kind.IsInput() || c.Source.Mixed || c.Need.SSA == nil {
		return Match{}, false
	}
	for _, twin := range c.Twins(c.leaf()) {
		for _, test := range c.Tests(twin) {
			if truth, known := test.Outcome(c.Place); known && test.Bounds(truth, flow.High) && isLength(test.Other) && c.Width(test.Other.Type()) > c.Site.Width() {
				return Match{Pos: test.Cmp.Pos(), Note: "this check is made in a wider type, so it sees no wrap", Advice: "convert the operand to int first"}, true
			}
		}
	}
	return Match{}, false
}

func isLength(v ssa.Value) bool {
	if b := flow.Binary(v, token.SUB); b != nil {
		v = b.X
	}
	return flow.IsBuiltin(flow.Unconverted(v), "len")
}

// SignedField holds when an index is tested against the length but not for its sign,
// although its type names its width, as those of formats and protocols do.
func SignedField(c *Case) (Match, bool) {
	if c.Need.SSA == nil || c.Need.Joint || flow.IsWord(c.leaf().Type()) || flow.IsRune(c.leaf()) || flow.Named(c.leaf().Type()) != nil {
		return Match{}, false
	}
	for _, twin := range c.Twins(c.leaf()) {
		for _, test := range c.Tests(twin) {
			if truth, known := test.Outcome(c.Place); known && test.Direct && test.Bounds(truth, flow.High) && isLength(test.Other) && !test.EndsLoop() {
				return Match{Pos: test.Cmp.Pos(), Note: "this check sets only the upper bound"}, true
			}
		}
	}
	return Match{}, false
}
