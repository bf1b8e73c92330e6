package float

import "math"

// An Op is an operation on one or two floats.
type Op uint8

// The operations. Those from Abs on are functions of package math.
const (
	Add Op = iota + 1
	Sub
	Mul
	Div
	Min
	Max
	Neg
	Convert // to the precision of the result

	Abs
	Floor
	Ceil
	Trunc
	Round
	RoundToEven
	Sqrt
	Log
	Log2
	Log10
	Exp
	Exp2
	Wave // Sin or Cos
	Pow
	Mod
	MathMin
	MathMax
)

// A Precision is the set of types that a float may have.
type Precision uint8

// The precisions. A type parameter may have both.
const (
	Single Precision = 1 << iota
	Double
)

// Round returns what the floats of s become in precision p.
func (p Precision) Round(s Set) Set {
	if p == Double || !s.HasNumbers() {
		return s
	}
	rounded := Set{Lo: single(s.Lo), Hi: single(s.Hi), NaN: s.NaN}
	if p != Single {
		return rounded.join(s)
	}
	return rounded
}

// single rounds x to a float32. Go leaves open what a conversion does that overflows.
func single(x float64) float64 {
	const halfwayToInfinity = 0x1p128 - 0x1p103
	if math.Abs(x) >= halfwayToInfinity {
		return math.Copysign(inf, x)
	}
	return float64(float32(min(max(x, -math.MaxFloat32), math.MaxFloat32)))
}

// unrounded returns bounds on the exact products that round to the floats of s.
func (p Precision) unrounded(s Set) Set {
	switch {
	case !s.HasNumbers():
	case p == Double:
		s.Lo, s.Hi = below(s.Lo), above(s.Hi)
	default:
		s.Lo = float64(math.Nextafter32(float32(single(s.Lo)), float32(-inf)))
		s.Hi = float64(math.Nextafter32(float32(single(s.Hi)), float32(inf)))
	}
	return s
}

// sum returns x+y. The compiler may fuse it with a multiplication, and so add an operand
// that was never rounded, even if the program has compared that with something.
func (p Precision) sum(x, y Set, products [2]bool) Set {
	nan := x.NaN || y.NaN || x.Contains(inf) && y.Contains(-inf) || x.Contains(-inf) && y.Contains(inf)
	a, b := x, y
	if products[0] {
		a = p.unrounded(x)
	}
	if products[1] {
		b = p.unrounded(y)
	}
	s := p.Round(corners(a, b, func(x, y float64) float64 { return x + y }))
	// A product that rounds to zero is too small to change the sign of a sum.
	if x.Lo >= 0 && y.Lo >= 0 {
		s = s.within(0, inf)
	}
	if x.Hi <= 0 && y.Hi <= 0 {
		s = s.within(-inf, 0)
	}
	return s.orNaN(nan)
}

// corners returns the numbers that f yields, if it is monotonic in each operand.
// Where a corner is NaN, the floats next to it count instead.
func corners(x, y Set, f func(x, y float64) float64) Set {
	if !x.HasNumbers() || !y.HasNumbers() {
		return none
	}
	s := none
	ends := func(s Set) [4]float64 {
		return [...]float64{s.Lo, min(above(s.Lo), s.Hi), max(below(s.Hi), s.Lo), s.Hi}
	}
	for _, a := range ends(x) {
		for _, b := range ends(y) {
			if r := f(a, b); !math.IsNaN(r) {
				s.Lo, s.Hi = min(s.Lo, r), max(s.Hi, r)
			}
		}
	}
	return s
}

func product(x, y Set) Set {
	s := corners(x, y, func(x, y float64) float64 { return x * y })
	if x.Contains(0) && y.HasNumbers() || y.Contains(0) && x.HasNumbers() {
		s = s.join(Only(0))
	}
	return s.orNaN(x.NaN || y.NaN || x.Contains(0) && y.hasInfinity() || y.Contains(0) && x.hasInfinity())
}

func quotient(x, y Set) Set {
	divide := func(x, y float64) float64 { return x / y }
	s := corners(x, y.within(-inf, below(0)), divide).join(corners(x, y.within(above(0), inf), divide))
	if y.Contains(0) && x.without(0).HasNumbers() {
		s.Lo, s.Hi, s.NonZero = -inf, inf, false // the zero may have either sign
	}
	if x.HasNumbers() && y.hasInfinity() {
		s = s.join(Only(0))
	}
	return s.orNaN(x.NaN || y.NaN || x.Contains(0) && y.Contains(0) || x.hasInfinity() && y.hasInfinity())
}

func minimum(x, y Set) Set {
	return corners(x, y, func(x, y float64) float64 { return min(x, y) }).orNaN(x.NaN || y.NaN)
}

func magnitude(x Set) Set { return x.within(0, inf).join(x.within(-inf, 0).negated()) }

// rising applies a function that never decreases.
func rising(x Set, f func(float64) float64) Set {
	if !x.HasNumbers() {
		return x
	}
	return Set{Lo: f(x.Lo), Hi: f(x.Hi), NaN: x.NaN}
}

var roundings = [...]func(float64) float64{Floor: math.Floor, Ceil: math.Ceil, Trunc: math.Trunc, Round: math.Round, RoundToEven: math.RoundToEven}

// apply returns the results of the operation. One that is unary ignores y.
func (o Operation) apply(x, y Set) Set {
	switch p := o.Precision; o.Op {
	case Add:
		return p.sum(x, y, o.Products)
	case Sub:
		return p.sum(x, y.negated(), o.Products)
	case Mul:
		if o.Square {
			return p.Round(rising(magnitude(x), func(x float64) float64 { return x * x }))
		}
		return p.Round(product(x, y))
	case Div:
		return p.Round(quotient(x, y))
	case Min:
		return minimum(x, y)
	case Max:
		return minimum(x.negated(), y.negated()).negated()
	case Neg:
		return x.negated()
	case Convert:
		return p.Round(x)
	case Abs:
		return magnitude(x)
	case Floor, Ceil, Trunc, Round, RoundToEven:
		return rising(x, roundings[o.Op])
	}
	return o.Op.library(x, y)
}
