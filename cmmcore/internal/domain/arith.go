package domain

import "math"

// This file holds exact arithmetic: nothing here wraps, and operands are
// never empty.

func add(x, y Range) Range {
	return reduce(x.lo.Add(y.lo), x.hi.Add(y.hi), x.bits.add(y.bits, 0), false)
}

func sub(x, y Range) Range {
	return reduce(x.lo.Sub(y.hi), x.hi.Sub(y.lo), x.bits.sub(y.bits), false)
}

func neg(x Range) Range {
	return reduce(x.hi.neg(), x.lo.neg(), False.bits.sub(x.bits), x.hole)
}

// hull returns the least and the greatest of the results at four corners.
// A result may have been given up as infinite once it had limit bits.
func hull(limit int, a, b, c, d Int) (lo, hi Int) {
	lo, hi = minInt(minInt(a, b), minInt(c, d)), maxInt(maxInt(a, b), maxInt(c, d))
	if lo == PosInf {
		lo = Pow2(limit)
	}
	if hi == NegInf {
		hi = Pow2(limit).neg()
	}
	return lo, hi
}

func mul(x, y Range, limit int) Range {
	lo, hi := hull(limit, x.lo.mul(y.lo, limit), x.lo.mul(y.hi, limit), x.hi.mul(y.lo, limit), x.hi.mul(y.hi, limit))
	return reduce(lo, hi, x.bits.mul(y.bits), x.nonzero() && y.nonzero())
}

// div rounds towards zero, and ignores a zero in y.
func div(x, y Range) Range {
	var r Range
	for _, d := range [...]Range{y.Meet(negatives), y.Meet(positives)} {
		if d.nonempty {
			r = r.Join(Between(hull(0, x.lo.quo(d.lo), x.lo.quo(d.hi), x.hi.quo(d.lo), x.hi.quo(d.hi))))
		}
	}
	return r
}

// magnitude returns the absolute values of x.
func magnitude(x Range) Range {
	r := x.Meet(nonNegatives)
	if below := x.Meet(negatives); below.nonempty {
		r = r.Join(neg(below))
	}
	return r
}

// rem has the sign of x. y does not contain zero.
func rem(x, y Range, limit int) Range {
	divisor := magnitude(y)
	if q, ok := div(x, divisor).Single(); ok {
		if q == zero {
			return x
		}
		if _, ok := divisor.Single(); ok {
			return sub(x, mul(Only(q), divisor, limit))
		}
	}
	most := divisor.hi.Add(minusOne)
	lo, hi := maxInt(minInt(x.lo, zero), most.neg()), minInt(maxInt(x.hi, zero), most)
	// x and its remainder differ by a multiple of y.
	return reduce(lo, hi, x.bits.lowest(y.bits.trailingZeros()), false)
}

// count returns n as an int, or most if it is larger.
func count(n Int, most int) int {
	if small, ok := n.Int64(); ok && small >= 0 && small < int64(most) {
		return int(small)
	}
	return most
}

// shl returns x * 2**n, for n >= 0.
func shl(x, n Range, limit int) Range {
	least, most := count(n.lo, limit+1), count(n.hi, limit+1)
	scale := func(x Int, by int) Int {
		switch {
		case x == zero:
			return zero
		case x.IsInf() || x.bitLen()+by > limit:
			return infinity(x.Sign())
		}
		return x.lsh(by)
	}
	lo, hi := hull(limit, scale(x.lo, least), scale(x.lo, most), scale(x.hi, least), scale(x.hi, most))
	bits := x.bits.lsh(least)
	if least != most {
		bits = knownBits{zeros: wordOnes(bits.trailingZeros())}
	}
	return reduce(lo, hi, bits, x.nonzero())
}

// shr returns x / 2**n rounded down, for n >= 0.
func shr(x, n Range) Range {
	const beyondAnyNumber = 1 << 30
	least, most := count(n.lo, beyondAnyNumber), count(n.hi, beyondAnyNumber)
	lo, hi := hull(0, x.lo.rsh(least), x.lo.rsh(most), x.hi.rsh(least), x.hi.rsh(most))
	var bits knownBits
	if least == most && most < 64 {
		bits = x.bits.rsh(least)
	}
	return reduce(lo, hi, bits, false)
}

func minimum(x, y Range) Range { return x.AtMost(y.hi).Join(y.AtMost(x.hi)) }
func maximum(x, y Range) Range { return x.AtLeast(y.lo).Join(y.AtLeast(x.lo)) }

// Times returns x*n, which is 0 if n is, even for an infinite x.
func Times(x Int, n int64) Int {
	switch n {
	case 0:
		return zero
	case 1:
		return x
	case -1:
		return x.neg()
	}
	return x.mul(Int64(n), math.MaxInt32)
}

// Alignment returns the greatest power of two, up to most, that is known to divide every member of r.
func Alignment(r Range, most int64) int64 {
	return min(1<<min(r.bits.trailingZeros(), 62), most)
}
