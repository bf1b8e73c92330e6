package domain

// This file bounds AND, OR, XOR and complement by the tightest interval.
// The approach is that of Warren, Hacker's Delight, section 4-3, with its
// search over the bits replaced by masks. It needs operands whose sign is
// fixed, so each interval is split at zero.

// A span is a finite interval whose members all have one sign.
type span struct{ lo, hi Int }

func (s span) not() span { return span{s.hi.not(), s.lo.not()} }

// varying returns a mask of the bits below the prefix that all members share.
func (s span) varying() Int { return lowMask(s.lo.xor(s.hi).bitLen()) }

// leastOr returns the least x|y. Where only y.lo has some bit, raising x.lo
// to have it too costs nothing and clears x's lower bits, and the other way
// round. The highest such bit saves the most.
func leastOr(x, y span) Int {
	inX := x.lo.not().and(y.lo).and(x.varying())
	inY := y.lo.not().and(x.lo).and(y.varying())
	if inX.less(inY) {
		x, y, inX = y, x, inY
	}
	if inX == zero {
		return x.lo.or(y.lo)
	}
	return x.lo.and(lowMask(inX.bitLen()).not()).or(y.lo)
}

// mostOr returns the greatest x|y. Where both upper bounds have some bit,
// one of them can trade it for all the bits below.
func mostOr(x, y span) Int {
	spare := x.hi.and(y.hi).and(x.varying().or(y.varying()))
	return x.hi.or(y.hi).or(lowMask(spare.bitLen()))
}

func orSpans(x, y span) span  { return span{leastOr(x, y), mostOr(x, y)} }
func andSpans(x, y span) span { return orSpans(x.not(), y.not()).not() }

func xorSpans(x, y span) span {
	switch {
	case x.lo.Sign() < 0:
		return xorSpans(x.not(), y).not()
	case y.lo.Sign() < 0:
		return xorSpans(x, y.not()).not()
	}
	onlyX, onlyY := andSpans(x, y.not()), andSpans(x.not(), y)
	return span{onlyX.lo.or(onlyY.lo), mostOr(span{zero, onlyX.hi}, span{zero, onlyY.hi})}
}

// bitwise applies op to each pair of same-signed parts of x and y.
func bitwise(op func(x, y span) span, x, y Range, bits knownBits, nonzero bool) Range {
	// An infinite end stands in as a number three bits longer than any finite
	// one: room for a bit each in which x, y and the result differ from their signs.
	size, infinite := 0, false
	for _, end := range [...]Int{x.lo, x.hi, y.lo, y.hi} {
		if end.IsInf() {
			infinite = true
		} else {
			size = max(size, end.bitLen())
		}
	}
	far := PosInf
	if infinite {
		far = lowMask(size + 3)
	}
	parts := func(r Range) [2]span {
		lo, hi := maxInt(r.lo, far.not()), minInt(r.hi, far)
		return [2]span{{lo, minInt(hi, minusOne)}, {maxInt(lo, zero), hi}}
	}

	lo, hi := PosInf, NegInf
	for _, a := range parts(x) {
		for _, b := range parts(y) {
			if !a.hi.less(a.lo) && !b.hi.less(b.lo) {
				s := op(a, b)
				lo, hi = minInt(lo, s.lo), maxInt(hi, s.hi)
			}
		}
	}
	if infinite && lo.Sign() < 0 && lo.bitLen() > size {
		lo = NegInf
	}
	if infinite && hi.Sign() > 0 && hi.bitLen() > size {
		hi = PosInf
	}
	return reduce(lo, hi, bits, nonzero)
}

func and(x, y Range) Range { return bitwise(andSpans, x, y, x.bits.and(y.bits), false) }
func xor(x, y Range) Range { return bitwise(xorSpans, x, y, x.bits.xor(y.bits), false) }

func or(x, y Range) Range {
	return bitwise(orSpans, x, y, x.bits.or(y.bits), x.nonzero() || y.nonzero())
}

// not returns -x-1, the complement of x in a signed type.
func not(x Range) Range { return reduce(x.hi.not(), x.lo.not(), x.bits.not(), false) }

// complement flips the bits of x within t. It is its own inverse.
func complement(t Type, x Range) Range {
	if t.Signed() || t.width == 0 {
		return not(x)
	}
	return sub(Only(t.Range().hi), x)
}
