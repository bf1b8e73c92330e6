package float

import "math"

// This file bounds the functions of package math that are not exact. Their last
// digits differ between targets, and so may the answer for the smallest floats.

const (
	tolerance = 0x1p-40
	tiny      = 0x1p-1000
)

// loosened allows for a relative error in results that are not negative.
func loosened(s Set, relative float64) Set {
	if !s.HasNumbers() {
		return s
	}
	if s.Lo = min(s.Lo, math.MaxFloat64) * (1 - relative); s.Lo < tiny {
		s.Lo = 0
	}
	s.Hi = max(s.Hi, tiny) * (1 + relative)
	return s
}

func (op Op) library(x, y Set) Set {
	switch op {
	case Sqrt:
		return rising(x.within(0, inf), math.Sqrt).orNaN(x.Lo < 0)
	case Log:
		return logarithm(x, math.Ln2)
	case Log2:
		return logarithm(x, 1)
	case Log10:
		return logarithm(x, math.Ln2/math.Ln10)
	case Exp:
		return exponential(x, math.Log2E)
	case Exp2:
		return exponential(x, 1)
	case Wave:
		return Set{Lo: -1, Hi: 1, NaN: x.NaN || x.hasInfinity()}
	case Pow:
		return power(x, y)
	case Mod:
		return remainder(x, y)
	case MathMin:
		return leastOf(x, y)
	case MathMax:
		return leastOf(x.negated(), y.negated()).negated()
	}
	return anything
}

// leastOf is math.Min, for which -Inf beats NaN.
func leastOf(x, y Set) Set {
	if x.Contains(-inf) || y.Contains(-inf) {
		return minimum(x, y).join(Only(-inf))
	}
	return minimum(x, y)
}

// logarithm returns scale times the binary logarithm.
func logarithm(x Set, scale float64) Set {
	positive := x.within(0, inf)
	if !positive.HasNumbers() {
		return Only(math.NaN())
	}
	const slack = 0x1p-30
	s := Set{Lo: math.Log2(positive.Lo)*scale - slack, Hi: math.Log2(max(positive.Hi, tiny))*scale + slack, NaN: x.NaN || x.Lo < 0}
	if positive.Lo >= 1 {
		s = s.within(0, inf)
	}
	return s
}

// exponential returns 2 to the power of scale times x.
func exponential(x Set, scale float64) Set {
	s := loosened(rising(x, func(x float64) float64 { return math.Exp2(x * scale) }), 0x1p-30)
	if s.HasNumbers() && s.Hi > 1/tiny {
		s.Hi = inf // some targets give up a little early
	}
	if x.Lo >= 0 {
		s = s.within(1, inf)
	}
	return s
}

func power(x, y Set) Set {
	if y.Lo == y.Hi && math.Mod(y.Lo, 2) == 0 {
		x = magnitude(x)
	}
	// An odd power of -0 may be -Inf.
	if x.Lo < 0 || x.Contains(0) && y.Lo < 0 {
		return anything
	}
	// The library squares repeatedly, so its error grows with the exponent.
	s := corners(x, y, func(x, y float64) float64 { return math.Pow(math.Abs(x), y) })
	if relative := tolerance * (1 + max(-y.Lo, y.Hi)); relative < 0.5 && (x.Lo >= tiny || x.Lo == 0 && x.Hi >= tiny) {
		s = loosened(s, relative)
	} else if s.HasNumbers() {
		s.Lo, s.Hi = 0, inf
	}
	switch {
	case x.Lo >= 1 && y.Lo >= 0:
		s = s.within(1, inf)
	case x.Hi <= 1 && y.Lo >= 0, x.Lo >= 1 && y.Hi <= 0:
		s = s.within(0, 1+tolerance)
	}
	if x.Contains(1) || y.Contains(0) {
		s = s.join(Only(1)) // even if the other is NaN
	}
	return s.orNaN(x.NaN || y.NaN)
}

// remainder is math.Mod, whose result has the sign of x.
func remainder(x, y Set) Set {
	s := none
	if size := magnitude(y); x.HasNumbers() && size.Hi > 0 {
		s = Set{Lo: min(x.Lo, 0), Hi: max(x.Hi, 0)}.within(-below(size.Hi), below(size.Hi))
	}
	return s.orNaN(x.NaN || y.NaN || x.hasInfinity() || y.Contains(0))
}
