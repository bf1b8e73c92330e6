package origin

import (
	goconstant "go/constant"
	"go/token"
	"go/types"
	"math/bits"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// How far things go in the ordinary course of events, in bits.
const (
	maxBits     = 64
	runeBits    = 21
	sizeBits    = 27 // so that it still fits an int32 when multiplied by 16
	counterBits = 48 // a million a second, for nine years
)

// magnitude returns the number of bits in a constant, and its sign.
func magnitude(v ssa.Value) (size uint8, sign int, ok bool) {
	c, ok := flow.Unconverted(v).(*ssa.Const)
	if !ok || c.Value == nil || !flow.IsNumber(c.Type()) {
		return 0, 0, ok
	}
	n := goconstant.ToInt(c.Value)
	if n.Kind() != goconstant.Int {
		return 1, goconstant.Sign(c.Value), true
	}
	return clip(goconstant.BitLen(n)), goconstant.Sign(n), true
}

func clip(size int) uint8 { return uint8(min(max(size, 0), maxBits)) }

func constant(c *ssa.Const) Origin {
	size, sign, _ := magnitude(c)
	switch {
	case !flow.IsNumber(c.Type()):
		return nil
	case size == maxBits && flow.Is(c, -1):
		return Origin{{Kind: Constant, Side: flow.High}} // "none" in an unsigned type, which is meant to become -1
	case sign < 0:
		return Origin{{Kind: Constant, Side: flow.Low, Bits: size}}
	}
	return Origin{{Kind: Constant, Side: flow.High, Bits: size}}
}

// constantAt returns the origin of a constant that instr chooses, stores, passes or returns.
func (t *Tracer) constantAt(c *ssa.Const, instr ssa.Instruction) Origin {
	if flow.IsNumber(c.Type()) && !flow.IsUnsigned(c.Type()) && flow.Is(c, -1) && instr.Pos().IsValid() {
		return from(Sentinel, instr, 1, 0)[:1]
	}
	return constant(c)
}

// limits returns how far an integer type goes on each side.
func (t *Tracer) limits(typ types.Type) (ends [2]uint8, ok bool) {
	width := clip(t.Width(typ))
	if flow.IsUnsigned(typ) {
		return [2]uint8{0, width}, true
	}
	return [2]uint8{max(width, 1) - 1, max(width, 1) - 1}, width > 0
}

// fit cuts o down to what a type can hold.
func (t *Tracer) fit(o Origin, typ types.Type) Origin {
	ends, ok := t.limits(typ)
	if !ok {
		return o
	}
	return o.change(func(s *Source) bool {
		s.Bits = min(s.Bits, ends[s.Side])
		return s.Side == flow.High || s.Bits > 0 || s.Kind != Sentinel && s.Kind != Difference
	})
}

// wrap adds to o the sources that pass one end of a type and come back in at the other.
func (t *Tracer) wrap(o Origin, typ types.Type) Origin {
	ends, ok := t.limits(typ)
	if !ok {
		return o
	}
	return o.join(o.change(func(s *Source) bool {
		passes := s.Bits > ends[s.Side] && (s.Kind.IsInput() || s.Kind == Scrambled || s.Kind == Difference || ends[flow.High] <= 32 && (s.Kind == Caller || s.Kind == Setting || s.Kind == Unknown))
		s.Side, s.Bits, s.Half = s.Side.Opposite(), maxBits, false
		return passes
	}))
}

func (t *Tracer) convert(v ssa.Value, o Origin) Origin {
	if !flow.IsNumber(v.Type()) {
		return o
	}
	return t.wrap(o, v.Type())
}

func negate(o Origin) Origin {
	return o.change(func(s *Source) bool {
		if s.Kind == Sentinel || s.Kind == argument {
			s.Kind, s.Params, s.Stored = Unknown, 0, 0
		}
		s.Side, s.Whole = s.Side.Opposite(), false
		return true
	})
}

// computed returns the origin of something worked out from a value with the
// origin o, which makes it larger or smaller by some bits.
func computed(o Origin, gain int) Origin {
	return o.change(func(s *Source) bool {
		if s.Whole = false; s.Bits > 0 && (s.Kind != argument || gain < 0) {
			s.Bits = max(clip(int(s.Bits)+gain), 1)
		}
		return s.Kind != Sentinel
	})
}

// capped cuts o down to what a mask or a remainder lets through.
func capped(o Origin, low, high uint8) Origin {
	return o.change(func(s *Source) bool {
		s.Bits, s.Whole = min(s.Bits, [...]uint8{low, high}[s.Side]), false
		return s.Kind != Sentinel && (s.Kind != Difference || s.Bits > 0)
	})
}

func tested(o Origin, side flow.Side) Origin {
	return o.change(func(s *Source) bool {
		s.Tested = s.Tested || s.Side == side && s.Kind >= Insider
		return s.Side != side || s.Kind != Sentinel && s.Kind != Difference
	})
}

func highest(o Origin) (most uint8) {
	for _, s := range o {
		if s.Side == flow.High {
			most = max(most, s.Bits)
		}
	}
	return most
}

func (t *Tracer) binary(v *ssa.BinOp, x, y Origin) Origin {
	if !flow.IsNumber(v.Type()) {
		return nil
	}
	operand, by := v.X, v.Y
	if flow.IsConstant(v.X) && (v.Op == token.MUL || v.Op == token.AND || v.Op == token.ADD) {
		x, y, operand, by = y, x, by, operand
	}
	size, sign, isConstant := magnitude(by)
	n, _ := flow.Constant(by)
	switch v.Op {
	case token.ADD, token.OR, token.XOR:
		if flow.IsAssembled(v) {
			return from(Decoded, v, 0, max(highest(x), highest(y))).whole().join(x.On(flow.Low).keep(isNegativeInput))
		}
		if isConstant && sign > 0 {
			x = x.keep(func(s Source) bool { return s.Side == flow.High || s.Bits != 1 }) // the index after a search
		}
		if v.Op == token.ADD && !isConstant && !isPlaced(v.X) && !isPlaced(v.Y) {
			return derived(computed(x.join(y), 0))
		}
		return computed(x.join(y), 0)
	case token.SUB:
		return t.difference(v, x, y)
	case token.MUL:
		if !isConstant {
			return derived(computed(x, int(min(highest(y), sizeBits))).join(computed(y, int(min(highest(x), sizeBits)))))
		}
		if sign < 0 {
			x = negate(x)
		}
		return gathered(computed(x, int(size)-1), v, operand, n)
	case token.SHL:
		return t.shifted(v, x, y)
	case token.QUO:
		if !isConstant {
			return derived(computed(x, 0))
		}
		return computed(x, 1-int(size))
	case token.SHR:
		if !isConstant {
			return derived(computed(x, 0))
		}
		return computed(x, -int(min(max(n, 0), maxBits)))
	case token.REM:
		if !isConstant {
			return capped(x, maxBits, 0).On(flow.Low).join(derived(computed(y, 0)).On(flow.High))
		}
		return capped(x, size, size)
	case token.AND:
		if isConstant && sign >= 0 {
			return capped(x, 0, size)
		}
		return derived(computed(x, 0))
	}
	return computed(x, 0)
}

// derived returns the origin of something that input has only a share in.
func derived(o Origin) Origin {
	return o.change(func(s *Source) bool {
		if s.Kind.IsInput() {
			s.Kind, s.Tested, s.Half = Derived, false, false
		} else if s.Kind >= Insider && s.Kind != filled {
			s.Mixed = true
		}
		return true
	})
}

// isPlaced reports whether v moves digits or bits to their place in a number.
func isPlaced(v ssa.Value) bool {
	b := flow.Binary(v, token.SHL, token.MUL, token.ADD)
	if b == nil || b.Op != token.MUL {
		return b != nil && (b.Op == token.SHL || flow.Binary(b.X, token.SHL, token.MUL) != nil || flow.Binary(b.Y, token.SHL) != nil)
	}
	x, _ := flow.Constant(b.X)
	y, _ := flow.Constant(b.Y)
	return IsBase(x) || IsBase(y)
}

func (t *Tracer) shifted(v *ssa.BinOp, x, count Origin) Origin {
	n, isConstant := flow.Constant(v.Y)
	if isConstant && t.isCarried(v) {
		return derived(computed(x, maxBits)) // how many bits a loop gathers is not for the input to say
	} else if isConstant {
		return promote(computed(x, int(min(max(n, 0), maxBits))), v, Decoded)
	}
	anything := t.anything(Unknown, v, v.Type()).On(flow.High)
	if mask := flow.Binary(flow.Unconverted(v.X), token.AND); mask != nil && flow.Is(mask.Y, 0x7f) || highest(x) == 8 && flow.IsUnsigned(v.Type()) && isStepped(v.Y) {
		return t.wrap(promote(computed(x, maxBits), v, Decoded), v.Type()) // a varint
	}
	if size, _, _ := magnitude(v.X); flow.IsConstant(v.X) && highest(count) <= 4 && len(count) > 0 {
		return from(Derived, v, 0, size+1<<highest(count)-1)
	} else if flow.IsConstant(v.X) {
		// A power of two goes wherever its exponent sends it, and ends as 0.
		exponent := count.On(flow.High).keep(func(s Source) bool { return s.Kind.IsInput() && s.Bits > 6 })
		return t.wrap(computed(exponent, maxBits), v.Type()).join(anything)
	}
	return derived(computed(x, maxBits)).join(anything)
}

// isCarried reports whether a shift makes room in a number that is gathered bit by bit.
func (t *Tracer) isCarried(shift *ssa.BinOp) bool {
	_, looped := shift.X.(*ssa.Phi)
	return looped || flow.AnyUse(shift, func(use ssa.Instruction) bool {
		store, ok := use.(*ssa.Store)
		return ok && t.Location(store.Addr) == t.ReadFrom(shift.X)
	})
}

// isStepped reports whether a shift count goes up by 7 at a time.
func isStepped(count ssa.Value) bool {
	phi, ok := flow.Unconverted(count).(*ssa.Phi)
	return ok && flow.Step(phi) != nil && flow.Is(flow.Step(phi).Y, 7)
}

func isNegativeInput(s Source) bool { return s.Bits > 0 && s.Kind.IsInput() }

// promote turns the bytes that v gathers into a number of the given kind.
func promote(o Origin, v *ssa.BinOp, kind Kind) Origin {
	return o.change(func(s *Source) bool {
		if s.Kind == Byte && s.Bits > 2*8-2 {
			s.Kind, s.at, s.by = kind, v, v.Pos()
		}
		return true
	})
}

// gathered recognises the product in n = n*10 + digit.
func gathered(o Origin, product *ssa.BinOp, n ssa.Value, base int64) Origin {
	if _, carried := n.(*ssa.Phi); !carried || !IsBase(base) {
		return o
	}
	return promote(o, product, Parsed)
}

// IsBase reports whether numbers are written in digits of base n.
func IsBase(n int64) bool {
	return slices.Contains([]int64{8, 10, 16, 36, 60, 62, 64, 85, 128, 256}, n)
}

func (t *Tracer) difference(v *ssa.BinOp, x, y Origin) Origin {
	if flow.IsConstant(v.Y) {
		return computed(x, 0)
	}
	if x.Has(isKind(Clock)) && y.Has(isKind(Clock)) {
		return from(Elapsed, v, 0, clip(int(highest(x))-6))
	}
	o := derived(computed(x, 0))
	for _, test := range t.Tests(v.X) {
		if _, known := test.Outcome(flow.At(v)); known && flow.Same(test.Other, v.Y) {
			return o
		}
	}
	// What is subtracted is seldom chosen without regard to the rest, so it counts as no input.
	negative := from(Difference, v, max(min(highest(y), sizeBits), 2), 0)[:1]
	return t.wrap(o.join(negative), v.Type())
}

func isKind(kind Kind) func(Source) bool { return func(s Source) bool { return s.Kind == kind } }

func bitLen(n uint64) uint8 { return clip(bits.Len64(n)) }
