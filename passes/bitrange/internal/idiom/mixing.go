package idiom

import (
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// isMixing reports whether the conversion is of bits whose value means nothing.
// A signed result that then serves as an amount does mean something.
func (r *Recognizer) isMixing(c *conversion) bool {
	if r.isZigzag(c.x) {
		return false
	}
	// Nobody tests the range of bits that mean nothing.
	vetting := func() flow.Vetting { return r.VettedBefore(c.x, flow.At(c.result.(ssa.Instruction))) }
	mixed := r.isMixed(c.x, 0) && !vetting().Covers(flow.High) || r.feedsMixing(c.result) || c.to == 8 && c.from > 8 && (isByteSum(c.x) || r.isBoxIndex(c.result))
	return mixed && !(c.Value.Type().Signed() && c.isAmount())
}

// isMixed reports whether v is a hash, a checksum or random bits.
func (r *Recognizer) isMixed(v ssa.Value, depth int) bool {
	if depth > maxDepth {
		return false
	}
	if flow.IsScrambled(v) {
		return true
	}
	deeper := func(v ssa.Value) bool { return r.isMixed(v, depth+1) }
	switch v := v.(type) {
	case *ssa.BinOp:
		_, constantY := flow.Constant(v.Y)
		switch v.Op {
		case token.XOR:
			return !constantY && !r.isZigzag(v) || deeper(v.X)
		case token.MUL:
			return isMultiplier(v.X) || isMultiplier(v.Y) || deeper(v.X)
		case token.ADD, token.OR:
			return v.Op == token.ADD && isFold(v) || deeper(v.X) || deeper(v.Y)
		case token.SHR, token.SHL:
			return deeper(v.X)
		}
	case *ssa.UnOp:
		return v.Op == token.XOR && deeper(v.X)
	case *ssa.Convert:
		return deeper(v.X)
	case *ssa.ChangeType:
		return deeper(v.X)
	case *ssa.Phi:
		return len(v.Edges) <= 3 && slices.ContainsFunc(v.Edges, func(edge ssa.Value) bool { return r.isMixed(edge, depth+2) })
	case *ssa.Call:
		return returns(v, deeper)
	}
	return false
}

// isFold reports whether sum adds the high part of a value to its low part, as checksums do with carries.
func isFold(sum *ssa.BinOp) bool {
	folds := func(high, low ssa.Value) bool {
		whole, by := shifted(high)
		mask := flow.Binary(low, token.AND)
		return by >= 8 && (low == whole || mask != nil && mask.X == whole)
	}
	return folds(sum.X, sum.Y) || folds(sum.Y, sum.X)
}

// isByteSum reports whether v adds up the bytes of some data, and is used for nothing else.
func isByteSum(v ssa.Value) bool {
	sum, ok := v.(*ssa.Phi)
	return ok && len(flow.Uses(sum)) == 2 && slices.ContainsFunc(sum.Edges, func(edge ssa.Value) bool {
		step := flow.Binary(edge, token.ADD)
		return step != nil && step.X == sum && flow.IsByteElement(flow.Unconverted(step.Y))
	})
}

// isBoxIndex reports whether a byte only selects an entry of a table that is then stirred in.
func (r *Recognizer) isBoxIndex(v ssa.Value) bool {
	return flow.AllUses(v, func(use ssa.Instruction) bool {
		entry, ok := use.(*ssa.IndexAddr)
		return ok && flow.AllUses(entry, func(use ssa.Instruction) bool {
			load, ok := use.(*ssa.UnOp)
			return ok && r.feedsMixing(load)
		})
	})
}

// returns reports whether v is the result of a small function of this package that may return what satisfies ok.
func returns(v ssa.Value, ok func(ssa.Value) bool) bool {
	const maxBlocks = 12
	call, isCall := v.(*ssa.Call)
	if !isCall || call.Call.StaticCallee() == nil || len(call.Call.StaticCallee().Blocks) > maxBlocks {
		return false
	}
	return slices.ContainsFunc(call.Call.StaticCallee().Blocks, func(b *ssa.BasicBlock) bool {
		r, isReturn := b.Instrs[len(b.Instrs)-1].(*ssa.Return)
		return isReturn && len(r.Results) == 1 && ok(r.Results[0])
	})
}

// isMultiplier reports whether v is the kind of constant that hashes multiply by:
// large and odd, and unlike a unit or a mask.
func isMultiplier(v ssa.Value) bool {
	n, ok := flow.Constant(v)
	const large = 1 << 16
	return ok && n&1 == 1 && (n > large || n < -large) && n&(n+1) != 0
}

// feedsMixing reports whether v is only ever stirred into a hash or used as a seed.
func (r *Recognizer) feedsMixing(v ssa.Value) bool {
	return flow.AllUses(v, func(use ssa.Instruction) bool {
		if fn := flow.Callee(use); fn != nil {
			name := fn.Name()
			return strings.HasPrefix(fn.Pkg().Path(), "math/rand") && (name == "Seed" || name == "NewSource" || name == "NewPCG")
		}
		b, ok := use.(*ssa.BinOp)
		if !ok {
			return false
		}
		switch other := flow.Other(b, v); b.Op {
		case token.XOR:
			_, constant := flow.Constant(other)
			return !constant
		case token.SHR, token.SHL:
			return b.X == v && flow.AllUses(b, func(use ssa.Instruction) bool {
				xor := flow.Binary(use, token.XOR)
				return xor != nil && flow.Other(xor, b) == v
			})
		case token.MUL:
			return isMultiplier(other)
		case token.ADD:
			return isPolynomialStep(b, other) || r.isMixed(other, maxDepth-2)
		}
		return false
	})
}

// isPolynomialStep reports whether sum, which adds to product, is h = h*k + ... with an odd k.
func isPolynomialStep(sum *ssa.BinOp, product ssa.Value) bool {
	mul := flow.Binary(product, token.MUL)
	if mul == nil {
		return false
	}
	for _, factor := range []ssa.Value{mul.X, mul.Y} {
		if h, ok := factor.(*ssa.Phi); ok && slices.Contains(h.Edges, ssa.Value(sum)) {
			k, ok := flow.Constant(flow.Other(mul, h))
			return ok && k&1 == 1
		}
	}
	return false
}
