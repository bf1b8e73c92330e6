package idiom

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
)

// shift recognises the shifts that rely on a count of exactly the width giving zero.
func (r *Recognizer) shift(s *site.Site) string {
	b, width := s.Instr.(*ssa.BinOp), s.Width()
	if !s.Outcome.Y.Within(cmmcore.Between(cmmcore.Int{}, cmmcore.Int64(int64(width)))) {
		return ""
	}
	word := site.Width(types.Typ[types.Uint], r.Sizes)
	_, constant := site.Constant(b.Y)
	switch {
	case constant && width == word && r.NamesCount(s.Pos):
		return "it shifts by the word size"
	case constant && width == 32 && b.Op == token.SHR && site.IsWord(b.Type()):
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
		sub := site.Binary(site.Unconverted(count), token.SUB)
		return sub != nil && site.Is(sub.X, int64(width))
	}
	if isRest(b.Y) && b.Op == token.SHR {
		return true
	}
	return site.AnyUse(b, func(use ssa.Instruction) bool {
		join := site.Binary(use, token.OR, token.XOR, token.ADD)
		if join == nil {
			return false
		}
		other := site.Binary(site.Other(join, b), token.SHL, token.SHR)
		if other == nil || other.Op == b.Op {
			return isRest(b.Y) && join.Op == token.OR
		}
		k, ok1 := site.Constant(b.Y)
		rest, ok2 := site.Constant(other.Y)
		return isRest(b.Y) || isRest(other.Y) || ok1 && ok2 && k+rest == int64(width)
	})
}

func isPowerOfTwo(v ssa.Value) bool {
	b := site.Binary(v, token.SHL)
	return b != nil && site.Is(b.X, 1)
}

// isMask reports whether b is the shift in 1<<n - 1, or shifts a constant of all ones.
func isMask(b *ssa.BinOp) bool {
	if isPowerOfTwo(b) {
		return site.AllUses(b, func(use ssa.Instruction) bool {
			sub := site.Binary(use, token.SUB)
			return sub != nil && site.Is(sub.Y, 1) || isNegation(use)
		})
	}
	n, ok := site.Constant(b.X)
	return ok && (n == -1 || n >= 0xff && n&(n+1) == 0)
}

// dropsBitsOnPurpose reports whether a left shift is undone by a right shift,
// or moves a shift register along.
func dropsBitsOnPurpose(b *ssa.BinOp) bool {
	return site.AllUses(b, func(use ssa.Instruction) bool {
		if register, ok := use.(*ssa.Phi); ok {
			return register == b.X && site.AnyUse(register, func(use ssa.Instruction) bool { return site.Binary(use, token.AND) != nil })
		}
		return site.Binary(use, token.SHR, token.XOR) != nil
	})
}
