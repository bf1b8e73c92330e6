package idiom

import (
	"fmt"
	"go/token"
	"math"
	"math/bits"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
)

// An identity names a value that may be split. Reading the same field or
// element twice gives two SSA values, so those go by the path to them.
type identity struct {
	root ssa.Value
	path string
}

func identityOf(v ssa.Value) identity {
	extend := func(x ssa.Value, step string) identity {
		o := identityOf(x)
		return identity{o.root, o.path + step}
	}
	switch v := flow.Unconverted(v).(type) {
	case *ssa.UnOp:
		return extend(v.X, v.Op.String())
	case *ssa.FieldAddr:
		return extend(v.X, fmt.Sprint(".", v.Field))
	case *ssa.Field:
		return extend(v.X, fmt.Sprint(".", v.Field))
	case *ssa.IndexAddr:
		return extend(v.X, "["+v.Index.Name())
	case *ssa.Index:
		return extend(v.X, "["+v.Index.Name())
	case *ssa.BinOp:
		if n, ok := flow.Constant(v.Y); ok && v.Op != token.SHR && v.Op != token.QUO {
			if _, nested := v.X.(*ssa.BinOp); !nested {
				return extend(v.X, fmt.Sprint(v.Op, n))
			}
		}
	case *ssa.Call:
		if b, ok := v.Call.Value.(*ssa.Builtin); ok && b.Name() == "len" {
			return extend(v.Call.Args[0], "len")
		}
	}
	return identity{root: flow.Unconverted(v)}
}

// shifted writes v as whole >> by. Dividing by a power of two counts as shifting.
func shifted(v ssa.Value) (whole ssa.Value, by int) {
	for {
		b := flow.Binary(flow.Unconverted(v), token.SHR, token.QUO)
		if b == nil {
			return v, by
		}
		n, ok := flow.Constant(b.Y)
		if b.Op == token.QUO && n > 0 {
			n, ok = int64(bits.TrailingZeros64(uint64(n))), ok && n&(n-1) == 0 && n >= 256
		}
		if !ok || n < 0 || n > 63 {
			return v, by
		}
		v, by = b.X, by+int(n)
	}
}

func lowBits(n int) uint64 {
	if n <= 0 || n >= 64 {
		return math.MaxUint64
	}
	return 1<<n - 1
}

// piecesIn returns, for each value that fn shifts right, the bits of it that
// are taken up from the shifted copies.
func (r *Recognizer) piecesIn(fn *ssa.Function) map[identity]uint64 {
	if taken, ok := r.pieces[fn]; ok {
		return taken
	}
	taken := make(map[identity]uint64)
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			if shift := flow.Binary(instr, token.SHR, token.QUO); shift != nil {
				if whole, by := shifted(shift); by > 0 && by < 64 && !flow.IsSmear(shift) {
					taken[identityOf(whole)] |= r.bitsTaken(shift) << by & lowBits(r.width(whole))
				}
			}
		}
	}
	if r.pieces == nil {
		r.pieces = make(map[*ssa.Function]map[identity]uint64)
	}
	r.pieces[fn] = taken
	return taken
}

// bitsTaken returns the bits of v that its uses keep.
func (r *Recognizer) bitsTaken(v ssa.Value) (kept uint64) {
	for _, use := range flow.Uses(v) {
		b, _ := use.(*ssa.BinOp)
		switch {
		case flow.Converted(use) != nil:
			kept |= lowBits(r.width(use.(ssa.Value)))
		case b != nil && b.Op == token.AND && flow.IsConstant(b.Y):
			mask, _ := flow.Constant(b.Y)
			kept |= lowBits(bits.Len64(uint64(max(mask, 0))))
		case b != nil && (flow.IsOrdering(b.Op) || b.Op == token.EQL || b.Op == token.NEQ):
		default:
			kept = math.MaxUint64
		}
	}
	return kept
}

// isPiece reports whether a narrowing drops only bits that are taken up
// elsewhere. Of a value whose top bits are never written, the highest piece
// is the one that is not deliberate.
func (r *Recognizer) isPiece(c *conversion) bool {
	if c.to >= c.from {
		return false
	}
	whole, by := shifted(c.x)
	if by > 0 && by+c.to >= r.width(whole) && r.width(whole) > 0 {
		return true // the top bits of a signed value
	}
	if shift := flow.Binary(flow.Unconverted(whole), token.SHR); shift != nil && isStepped(shift.Y, 0) {
		return true
	}
	return r.continues(c.Func.SSA, c.x, c.to, 0)
}

// continues reports whether the bit after the lowest few of v is taken up elsewhere.
// v may pack pieces of several values.
func (r *Recognizer) continues(fn *ssa.Function, v ssa.Value, kept, depth int) bool {
	whole, by := shifted(v)
	if next := by + kept; 0 < next && next < 64 && r.piecesIn(fn)[identityOf(whole)]>>next&1 != 0 {
		return true
	}
	b := flow.Binary(v, token.OR, token.SHL)
	if b == nil || depth == maxDepth {
		return false
	}
	if b.Op == token.OR {
		return r.continues(fn, b.X, kept, depth+1) || r.continues(fn, b.Y, kept, depth+1)
	}
	n, ok := flow.Constant(b.Y)
	return ok && 0 < n && n < int64(kept) && r.continues(fn, b.X, kept-int(n), depth+1)
}

// isPacking reports whether a signed value goes into its own bits of a wider
// word: with the sign's copies shifted out, or never made.
func (r *Recognizer) isPacking(c *conversion) bool {
	if c.to < c.from || c.Value.Type().Signed() {
		return false
	}
	isJoined := func(use ssa.Instruction) bool { return flow.Binary(use, token.OR, token.XOR, token.SHL) != nil }
	return flow.AllUses(c.result, func(use ssa.Instruction) bool {
		if shift := flow.Binary(use, token.SHL); shift != nil {
			return shift.X == c.result && flow.Is(shift.Y, int64(max(c.to-c.from, c.to/2)))
		}
		wide, _ := use.(ssa.Value)
		return c.to == c.from && flow.Converted(use) != nil && r.width(wide) > c.to && flow.AllUses(wide, isJoined)
	})
}

// comparesLowBits reports whether c is only tested for equality with another narrowed value.
func (r *Recognizer) comparesLowBits(c *conversion) bool {
	return c.to < c.from && flow.AllUses(c.result, func(use ssa.Instruction) bool {
		test := flow.Binary(use, token.EQL, token.NEQ)
		if test == nil {
			return false
		}
		other := flow.Converted(flow.Other(test, c.result))
		return other != nil && r.width(other) > c.to
	})
}

// isWidenedBack reports whether c is the middle of uint64(uint32(x)), a way to write a mask.
func (r *Recognizer) isWidenedBack(c *conversion) bool {
	return c.to < c.from && flow.IsUnsigned(c.x.Type()) && flow.IsUnsigned(c.result.Type()) && flow.AllUses(c.result, func(use ssa.Instruction) bool {
		back, ok := use.(*ssa.Convert)
		return ok && back.Type() == c.x.Type() && back.Pos() < c.Pos
	})
}

// isStepped reports whether a shift count walks over the pieces of a value.
func isStepped(count ssa.Value, depth int) bool {
	switch v := flow.Unconverted(count).(type) {
	case *ssa.Phi:
		for _, edge := range v.Edges {
			if step := flow.Binary(edge, token.ADD, token.SUB); step != nil && step.X == v {
				n, ok := flow.Constant(step.Y)
				return ok && n > 1
			}
		}
	case *ssa.BinOp:
		_, constantX := flow.Constant(v.X)
		_, constantY := flow.Constant(v.Y)
		if v.Op == token.MUL || v.Op == token.SHL {
			return constantY || constantX && v.Op == token.MUL
		}
		return depth < maxDepth && (isStepped(v.X, depth+1) || isStepped(v.Y, depth+1))
	}
	return false
}

// isMasked reports whether every use of v, which has the given width, leads
// to a mask by steps in which high bits cannot affect low ones.
func (r *Recognizer) isMasked(v ssa.Value, width, depth int) bool {
	return depth < maxDepth && flow.AllUses(v, func(use ssa.Instruction) bool {
		if flow.Converted(use) != nil {
			w := r.width(use.(ssa.Value))
			return w > 0 && r.isMasked(use.(ssa.Value), min(w, width), depth+1)
		}
		b, ok := use.(*ssa.BinOp)
		if !ok {
			not, ok := use.(*ssa.UnOp)
			return ok && r.isMasked(not, width, depth+1)
		}
		n, constant := flow.Constant(flow.Other(b, v))
		switch b.Op {
		case token.AND:
			if constant {
				return n >= 0 && uint64(n) <= lowBits(width)
			}
			return depth == 0 && r.width(b) <= width
		case token.REM:
			return b.X == v && constant && n > 0 && n&(n-1) == 0 && !site.Signed(b.Type()) && uint64(n-1) <= lowBits(width)
		case token.ADD, token.SUB, token.MUL, token.OR, token.XOR:
			return r.isMasked(b, width, depth+1)
		case token.SHL:
			return b.X == v && r.isMasked(b, width, depth+1)
		case token.SHR:
			return b.X == v && constant && n >= 0 && n < int64(width) && r.isMasked(b, width-int(n), depth+1)
		}
		return false
	})
}
