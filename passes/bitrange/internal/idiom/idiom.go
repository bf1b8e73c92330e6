// Package idiom recognises the known ways of wrapping on purpose.
//
// It goes by data flow and by calls of the standard library, never by the
// names in the user's code. It only chooses a level, and proves nothing.
package idiom

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
)

// A Recognizer looks at the operations of one package.
type Recognizer struct {
	Sizes types.Sizes

	// NamesCount reports whether the shift at pos has a count that is not a literal.
	NamesCount func(pos token.Pos) bool

	pieces map[*ssa.Function]map[origin]uint64
}

// Deliberate names the idiom that an operation which may fail is part of, or returns "".
func (r *Recognizer) Deliberate(s *site.Site) string {
	switch {
	case s.Instr == nil:
		return ""
	case s.Check == finding.Conversion:
		return r.conversion(s)
	case s.Check == finding.Shift:
		return r.shift(s)
	case s.Check == finding.Overflow:
		return r.overflow(s)
	}
	return ""
}

// A conversion is a conversion with its widths.
type conversion struct {
	*site.Site
	x, result ssa.Value
	from, to  int
}

func (r *Recognizer) conversion(s *site.Site) string {
	c := &conversion{s, site.Converted(s.Instr), s.Instr, s.OperandWidth(r.Sizes), s.Width()}
	switch {
	case r.isRangeCheck(c):
		return "it is itself the range check"
	case r.isPiece(c):
		return "it takes one piece of a value that is split up"
	case r.isPacking(c):
		return "it packs a value into a wider word"
	case r.isMasked(c.result, c.to, 0), r.comparesLowBits(c):
		return "only bits that survive it are used"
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
	switch {
	case s.Value.Op() == cmmcore.Neg && !s.Value.Type().Signed():
		return "it negates in two's complement"
	case s.Value.Op() == cmmcore.Neg && isAbsolute(s.Instr) && site.AllUses(s.Instr, func(use ssa.Instruction) bool {
		return site.Converted(use) != nil && r.width(use.(ssa.Value)) == s.Width() && !site.Signed(use.(ssa.Value).Type())
	}):
		return "it codes the sign in the bits"
	case !isBinary || b.Op == token.QUO:
		return ""
	case b.Op == token.SHL && r.shift(s) != "" && r.isRotation(b, s.Width()):
		return "it is part of a rotation"
	case b.Op == token.SUB && site.Is(b.Y, 1) && isPowerOfTwo(b.X):
		return "it makes a mask"
	case r.isMasked(b, s.Width(), 0):
		return "only bits that survive it are used"
	case b.Op == token.SHL && isConstant(b.Y) && s.Range().Within(cmmcore.Uint(s.Width()).Range()) && site.AllUses(b, isOr):
		return "it packs a value into a wider word"
	case b.Op == token.SHL && isConstant(b.Y) && dropsBitsOnPurpose(b):
		return "it shifts bits out to be rid of them"
	case b.Op == token.SUB && !s.Value.Type().Signed() && s.Range().Within(cmmcore.Between(cmmcore.Int64(-1), cmmcore.Int{})):
		return "it makes a mask"
	case site.AnyUse(b, func(use ssa.Instruction) bool { return comparesWithOperand(use, b, 0) }):
		return "it is itself the overflow check"
	case isMixed(b, 0) || feedsMixing(b) || b.Op == token.ADD && isMultiplier(b.Y):
		return "it mixes the bits of a hash or a random number"
	}
	return ""
}

func isOr(use ssa.Instruction) bool { return site.Binary(use, token.OR) != nil }

func isConstant(v ssa.Value) bool {
	_, ok := site.Constant(v)
	return ok
}

// comparesWithOperand reports whether use orders the result of b, perhaps converted, against an operand of b.
func comparesWithOperand(use ssa.Instruction, b *ssa.BinOp, depth int) bool {
	if site.Converted(use) != nil && depth == 0 {
		return site.AnyUse(use.(ssa.Value), func(use ssa.Instruction) bool { return comparesWithOperand(use, b, 1) })
	}
	test, ok := use.(*ssa.BinOp)
	if !ok || !site.IsOrdering(test.Op) {
		return false
	}
	return slices.ContainsFunc([]ssa.Value{test.X, test.Y}, func(v ssa.Value) bool {
		v = site.Unconverted(v)
		return !isConstant(v) && (v == b.X || v == b.Y)
	})
}

func (r *Recognizer) width(v ssa.Value) int { return site.Width(v.Type(), r.Sizes) }

// maxDepth bounds the searches along definitions and uses.
const maxDepth = 5
