package float

import (
	"math"
	"math/big"
	"time"

	"github.com/bitrange/bitrange/cmmcore"
)

// FromInteger is the [cmmcore.Function] that gives one part of the float made from an integer.
type FromInteger struct {
	Part      Part
	Precision Precision
	Unit      time.Duration // if set, the integer is a Duration, to be counted in this unit
}

// of returns the floats that the integers from lo to hi become. They have at most 64 bits.
func (f FromInteger) of(lo, hi cmmcore.Int) Set {
	convert := func(n cmmcore.Int) float64 {
		small, ok := n.Int64()
		switch {
		case !ok:
			x, _ := n.Big().Float64()
			return x
		case f.Unit == time.Second:
			return time.Duration(small).Seconds()
		case f.Unit == time.Minute:
			return time.Duration(small).Minutes()
		case f.Unit == time.Hour:
			return time.Duration(small).Hours()
		}
		return float64(small)
	}
	s := Set{Lo: convert(lo), Hi: convert(hi)}
	// An integer is rounded to a float32 in one step, which two steps may not match.
	if f.Precision != Double && math.Abs(s.Lo) >= 0x1p53 {
		s.Lo = below(s.Lo)
	}
	if f.Precision != Double && math.Abs(s.Hi) >= 0x1p53 {
		s.Hi = above(s.Hi)
	}
	return f.Precision.Round(s)
}

// Forward implements [cmmcore.Function].
func (f FromInteger) Forward(args cmmcore.Operands) cmmcore.Range {
	s := f.of(args[0].Lo(), args[0].Hi())
	if !args[0].Contains(cmmcore.Int{}) {
		s = s.without(0)
	}
	return s.Range(f.Part)
}

// Backward implements [cmmcore.Function].
func (f FromInteger) Backward(args cmmcore.Operands, want cmmcore.Range) cmmcore.Operands {
	wanted, n := having(f.Part, want), args[0]
	if !wanted.HasNumbers() {
		return cmmcore.Operands{}
	}
	lo := first(n.Lo(), n.Hi(), func(m cmmcore.Int) bool { return f.of(m, m).Hi >= wanted.Lo })
	last := first(cmmcore.Int{}.Sub(n.Hi()), cmmcore.Int{}.Sub(n.Lo()), func(m cmmcore.Int) bool {
		m = cmmcore.Int{}.Sub(m)
		return f.of(m, m).Lo <= wanted.Hi
	})
	if n = n.AtLeast(lo).AtMost(cmmcore.Int{}.Sub(last)); !wanted.Contains(0) {
		n = n.Without(cmmcore.Int{})
	}
	return cmmcore.Operands{n}
}

// first returns the least integer from lo to hi that passes a monotonic test, or else hi+1.
func first(lo, hi cmmcore.Int, passes func(cmmcore.Int) bool) cmmcore.Int {
	if passes(lo) {
		return lo
	}
	for bit := 64; bit >= 0; bit-- {
		if next := lo.Add(cmmcore.Pow2(bit)); next.Cmp(hi) <= 0 && !passes(next) {
			lo = next
		}
	}
	return lo.Add(cmmcore.Int64(1))
}

// Integers returns the numbers of s with their fractions dropped. An end may be infinite.
func (s Set) Integers() cmmcore.Range {
	r := cmmcore.Integer.Range()
	if !s.HasNumbers() {
		return cmmcore.Range{}
	}
	whole := func(x float64) cmmcore.Int {
		if math.Abs(x) < 0x1p63 {
			return cmmcore.Int64(int64(x))
		}
		n, _ := big.NewFloat(min(max(x, -math.MaxFloat64), math.MaxFloat64)).Int(nil)
		return cmmcore.BigInt(n)
	}
	if s.Lo > -inf {
		r = r.AtLeast(whole(s.Lo))
	}
	if s.Hi < inf {
		r = r.AtMost(whole(s.Hi))
	}
	return r
}

// ToInteger is the [cmmcore.Function] that converts a float. If that fails, the result is any value.
// It stands for what is known of the result: two failed conversions of one float are taken to agree
// only if they have the same Site.
type ToInteger struct {
	Type cmmcore.Type
	Site int
}

// Forward implements [cmmcore.Function].
func (t ToInteger) Forward(args cmmcore.Operands) cmmcore.Range {
	x := Of(args[0], args[1])
	if r := x.Integers(); !x.NaN && r.Within(t.Type.Range()) {
		return r
	}
	return t.Type.Range()
}

// Backward implements [cmmcore.Function].
func (t ToInteger) Backward(args cmmcore.Operands, _ cmmcore.Range) cmmcore.Operands { return args }
