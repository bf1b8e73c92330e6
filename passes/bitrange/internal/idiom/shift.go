package idiom

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
)

// shift recognises the shifts that rely on a count of exactly the width giving zero.
func (r *Recognizer) shift(s *site.Site) string {
	b, width := s.Instr.(*ssa.BinOp), s.Width()
	if !s.Outcome.Y.Within(cmmcore.Between(cmmcore.Int{}, cmmcore.Int64(int64(width)))) {
		return ""
	}
	word := site.Width(types.Typ[types.Uint], r.Sizes)
	_, constant := flow.Constant(b.Y)
	switch {
	case constant && width == word && r.NamesCount(s.Pos):
		return "it shifts by the word size"
	case constant && width == 32 && b.Op == token.SHR && flow.IsWord(b.Type()):
		return "it takes the half of a word that only 64-bit targets have"
	case r.isRotation(b, width):
		return "it is part of a rotation"
	case !constant && isMask(b):
		return "it makes a mask"
	}
	return ""
}

// isRotation reports whether b is a half of x<<k | y>>(width-k), or shifts by width-k
// so as to carry bits from one word into the next.
func (r *Recognizer) isRotation(b *ssa.BinOp, width int) bool {
	isRest := func(count ssa.Value) bool {
		sub := flow.Binary(flow.Unconverted(count), token.SUB)
		return sub != nil && flow.Is(sub.X, int64(width))
	}
	if isRest(b.Y) && b.Op == token.SHR {
		return true
	}
	return flow.AnyUse(b, func(use ssa.Instruction) bool {
		join := flow.Binary(use, token.OR, token.XOR, token.ADD)
		if join == nil {
			return false
		}
		other := flow.Binary(flow.Other(join, b), token.SHL, token.SHR)
		if other == nil || other.Op == b.Op {
			return isRest(b.Y) && join.Op == token.OR
		}
		k, ok1 := flow.Constant(b.Y)
		rest, ok2 := flow.Constant(other.Y)
		return isRest(b.Y) || isRest(other.Y) || ok1 && ok2 && k+rest == int64(width)
	})
}

func isPowerOfTwo(v ssa.Value) bool {
	b := flow.Binary(v, token.SHL)
	return b != nil && flow.Is(b.X, 1)
}

// isMask reports whether b is the shift in 1<<n - 1, or shifts a constant of all ones.
func isMask(b *ssa.BinOp) bool {
	if isPowerOfTwo(b) {
		return flow.AllUses(b, func(use ssa.Instruction) bool {
			sub := flow.Binary(use, token.SUB)
			return sub != nil && flow.Is(sub.Y, 1) || isNegation(use)
		})
	}
	return isAllOnes(b.X)
}

func isAllOnes(v ssa.Value) bool {
	n, ok := flow.Constant(v)
	return ok && (n == -1 || n >= 0xff && n&(n+1) == 0)
}

// dropsBitsOnPurpose reports whether a left shift is undone by a right shift,
// or moves a shift register along.
func dropsBitsOnPurpose(b *ssa.BinOp) bool {
	return flow.AllUses(b, func(use ssa.Instruction) bool {
		if register, ok := use.(*ssa.Phi); ok {
			return register == b.X && flow.AnyUse(register, func(use ssa.Instruction) bool { return flow.Binary(use, token.AND) != nil })
		}
		return flow.Binary(use, token.SHR, token.XOR) != nil
	})
}
