// Package idiom recognises the known ways of wrapping on purpose.
//
// It goes by data flow and by calls of the standard library, never by the
// names in the user's code. It only chooses a level, and proves nothing.
package idiom

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/effect"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
)

// A Recognizer looks at the operations of one package.
type Recognizer struct {
	*origin.Tracer

	// NamesCount reports whether the shift at pos has a count that is not a literal.
	NamesCount func(pos token.Pos) bool

	pieces map[*ssa.Function]map[identity]uint64
}

// Deliberate names the idiom that an operation which may fail is part of, or returns "".
// The function does tells what becomes of its failed values.
func (r *Recognizer) Deliberate(s *site.Site, does func() *effect.Effect) (idiom string) {
	switch {
	case s.IsAtomic():
		if delta := s.Outcome.Y; !s.Value.Type().Signed() && delta.Lo().Cmp(cmmcore.Pow2(s.Width()-1)) >= 0 {
			return "it subtracts in two's complement"
		}
		return ""
	case s.Instr == nil:
		return ""
	case s.Check == finding.Conversion:
		idiom = r.conversion(s, does)
	case s.Check == finding.Shift:
		idiom = r.shift(s)
	case s.Check == finding.Overflow:
		idiom = r.overflow(s)
	case s.Check == finding.Float && isRoundTrip(s.Instr, s.Truncation.Operand):
		return "it is itself the range check"
	default:
		return ""
	}
	if idiom == "" && r.mayBeTested(s.Instr) && does().Rejected {
		return "every value that wraps is rejected next"
	}
	return idiom
}

// mayBeTested is a cheap way to tell that most results are not rejected.
func (r *Recognizer) mayBeTested(v ssa.Value) bool {
	return len(r.Tests(v)) > 0 || flow.AnyUse(v, func(use ssa.Instruction) bool {
		switch use := use.(type) {
		case *ssa.Store, *ssa.Phi, *ssa.Return:
			return true
		case *ssa.Convert:
			return r.mayBeTested(use)
		}
		return false
	})
}

// A conversion is a conversion with its widths.
type conversion struct {
	*site.Site
	x, result ssa.Value
	from, to  int
	does      func() *effect.Effect
}

// isAmount reports whether the result serves as a size, an index, or something to divide or order.
func (c *conversion) isAmount() bool {
	return c.does().Kinds&(effect.Harmful|effect.Reduced|effect.Counts) != 0
}

// isLength reports whether the result serves, here or after being stored, as something that must not be negative.
func (c *conversion) isLength() bool {
	e := c.does()
	return e.Near&effect.Harmful != 0 || e.Kinds&(effect.Indexes|effect.Sizes) != 0 || e.Kinds&(effect.Checked|effect.Loops) != 0 && c.to < 64
}

func (r *Recognizer) conversion(s *site.Site, does func() *effect.Effect) string {
	c := &conversion{s, flow.Converted(s.Instr), s.Instr, s.OperandWidth(r.Sizes), s.Width(), does}
	switch {
	case r.isRangeCheck(c):
		return "it is itself the range check"
	case r.isPiece(c):
		return "it takes one piece of a value that is split up"
	case r.isPacking(c):
		return "it packs a value into a wider word"
	case r.isMasked(c.result, c.to, 0), r.comparesLowBits(c), r.isWidenedBack(c):
		return "only bits that survive it are used"
	case c.to == c.from && flow.IsUnsigned(c.x.Type()) && flow.AllUses(c.result, func(use ssa.Instruction) bool { return r.isDisplacement(use) }):
		return displacement
	case r.isSignCoding(c):
		return "it codes the sign in the bits"
	case r.isReinterpretation(c):
		return "it reinterprets a bit pattern"
	case r.isMixing(c):
		return "it mixes the bits of a hash or a random number"
	}
	return ""
}

func (r *Recognizer) overflow(s *site.Site) string {
	b, isBinary := s.Instr.(*ssa.BinOp)
	half := cmmcore.Pow2(s.Width() - 1)
	switch {
	case s.Value.Op() == cmmcore.Neg && !s.Value.Type().Signed():
		return "it negates in two's complement"
	case s.Value.Op() == cmmcore.Neg && isAbsolute(s.Instr) && flow.AllUses(s.Instr, func(use ssa.Instruction) bool {
		return flow.Converted(use) != nil && r.width(use.(ssa.Value)) == s.Width() && !site.Signed(use.(ssa.Value).Type())
	}):
		return "it codes the sign in the bits"
	case !isBinary || b.Op == token.QUO:
		return ""
	case b.Op == token.SUB && flow.Is(b.X, 0) && !s.Value.Type().Signed():
		return "it negates in two's complement"
	case b.Op == token.SHL && r.shift(s) != "" && r.isRotation(b, s.Width()):
		return "it is part of a rotation"
	case b.Op == token.SUB && flow.Is(b.Y, 1) && isPowerOfTwo(b.X), b.Op == token.SHL && isAllOnes(b.X) && !flow.IsConstant(b.Y):
		return "it makes a mask"
	case r.isMasked(b, s.Width(), 0):
		return "only bits that survive it are used"
	case b.Op == token.SHL && flow.IsConstant(b.Y) && s.Range().Within(cmmcore.Uint(s.Width()).Range()) && flow.AllUses(b, isOr):
		return "it packs a value into a wider word"
	case b.Op == token.SHL && flow.IsConstant(b.Y) && dropsBitsOnPurpose(b):
		return "it shifts bits out to be rid of them"
	case b.Op == token.ADD && !s.Value.Type().Signed() && s.Width() > 8 && s.Outcome.Y == cmmcore.Between(half, half):
		return "it flips the sign bit"
	case b.Op == token.SUB && !s.Value.Type().Signed() && s.Range().Within(cmmcore.Between(cmmcore.Int64(-1), cmmcore.Int{})):
		return "it makes a mask"
	case r.isDisplacement(b):
		return displacement
	case flow.AnyUse(b, func(use ssa.Instruction) bool { return comparesWithOperand(use, b, 0) || dividesBack(use, b) }):
		return "it is itself the overflow check"
	case r.isMixed(b, 0) || r.feedsMixing(b) || b.Op == token.ADD && isMultiplier(b.Y):
		return "it mixes the bits of a hash or a random number"
	}
	return ""
}

const displacement = "it moves an unsigned position by a signed amount"

// isDisplacement reports whether v is the sum in uint64(int64(position) + delta). The last conversion is what can go wrong.
func (r *Recognizer) isDisplacement(v any) bool {
	sum := flow.Binary(v, token.ADD)
	if sum == nil || flow.IsUnsigned(sum.Type()) {
		return false
	}
	isUnsignedTwin := func(v ssa.Value) bool { return v != nil && flow.IsUnsigned(v.Type()) && r.width(v) == r.width(sum) }
	return isUnsignedTwin(flow.Converted(sum.X)) != isUnsignedTwin(flow.Converted(sum.Y)) &&
		flow.AllUses(sum, func(use ssa.Instruction) bool { return flow.Converted(use) != nil && isUnsignedTwin(use.(ssa.Value)) })
}

func isOr(use ssa.Instruction) bool { return flow.Binary(use, token.OR) != nil }

// comparesWithOperand reports whether use orders the result of b, perhaps converted, against an operand of b.
func comparesWithOperand(use ssa.Instruction, b *ssa.BinOp, depth int) bool {
	if factor, _ := flow.Constant(b.Y); b.Op == token.MUL && factor > 2 {
		return false // such a product can wrap to more than it started from
	}
	if flow.Converted(use) != nil && depth == 0 {
		return flow.AnyUse(use.(ssa.Value), func(use ssa.Instruction) bool { return comparesWithOperand(use, b, 1) })
	}
	test, ok := use.(*ssa.BinOp)
	if !ok || !flow.IsOrdering(test.Op) {
		return false
	}
	return slices.ContainsFunc([]ssa.Value{test.X, test.Y}, func(v ssa.Value) bool {
		v = flow.Unconverted(v)
		if flow.IsConstant(v) {
			return b.Op == token.ADD && flow.IsUnsigned(b.Type()) && flow.Same(v, b.Y) && test.Op == token.LSS // a carry
		}
		return v == b.X || v == b.Y
	})
}

// dividesBack reports whether use undoes the product or shift b, to compare the outcome with the other operand.
func dividesBack(use ssa.Instruction, b *ssa.BinOp) bool {
	back := flow.Binary(use, token.QUO, token.SHR)
	if back == nil || back.X != b || b.Op != token.MUL && b.Op != token.SHL {
		return false
	}
	return flow.AnyUse(back, func(use ssa.Instruction) bool {
		test := flow.Binary(use, token.EQL, token.NEQ)
		if test == nil {
			return false
		}
		other := flow.Other(test, back)
		return flow.Same(back.Y, b.X) && flow.Same(other, b.Y) || flow.Same(back.Y, b.Y) && flow.Same(other, b.X)
	})
}

func (r *Recognizer) width(v ssa.Value) int { return r.Width(v.Type()) }

// maxDepth bounds the searches along definitions and uses.
const maxDepth = 5
