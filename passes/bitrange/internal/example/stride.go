package example

import (
	"go/token"
	"math/big"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// A stride is the set of numbers start + k*step. Ranges do not know that a
// counter which steps by 7 is never 64, and an example must not say that it is.
type stride struct {
	start, step *big.Int // start is nil until a constant is met
}

// strideOf returns the stride of a value that is made of constants alone, by sums and choices.
func strideOf(v ssa.Value) (s stride, ok bool) {
	const maxValues = 32
	s.step = new(big.Int)
	divide := func(n *big.Int) { s.step.GCD(nil, nil, s.step, n) }
	offsets := make(map[ssa.Value]*big.Int) // what is added to each on the way to v
	var visit func(v ssa.Value, offset *big.Int) bool
	visit = func(v ssa.Value, offset *big.Int) bool {
		v = flow.Unconverted(v)
		if n, constant := flow.Number(v); constant {
			if at := new(big.Int).Add(n.Big(), offset); s.start == nil {
				s.start = at
			} else {
				divide(at.Sub(at, s.start))
			}
			return true
		}
		if earlier := offsets[v]; earlier != nil {
			divide(new(big.Int).Sub(offset, earlier))
			return true
		}
		if offsets[v] = offset; len(offsets) > maxValues {
			return false
		}
		if b := flow.Binary(v, token.ADD, token.SUB); b != nil {
			n, constant := flow.Number(b.Y)
			if b.Op == token.SUB {
				n = cmmcore.Int{}.Sub(n)
			}
			return constant && visit(b.X, new(big.Int).Add(offset, n.Big()))
		}
		phi, ok := v.(*ssa.Phi)
		for i := 0; ok && i < len(phi.Edges); i++ {
			ok = visit(phi.Edges[i], offset)
		}
		return ok
	}
	ok = v != nil && visit(v, new(big.Int)) && s.start != nil && s.step.Sign() > 0
	return s, ok
}

// from returns the first member of s from n on, towards one side.
func (s stride) from(n cmmcore.Int, side flow.Side) cmmcore.Int {
	past := new(big.Int).Sub(n.Big(), s.start)
	if past.Mod(past, s.step); side == flow.High && past.Sign() > 0 {
		past.Sub(past, s.step)
	}
	return n.Sub(cmmcore.BigInt(past))
}
