package domain

// Backward returns the operands for which the operation does not trap and
// yields a value in want. A unary operator ignores y.
func (o Operation) Backward(x, y, want Range) (Range, Range) {
	if o.Op.IsComparison() {
		truth, decided := want.Single()
		if !decided || !x.nonempty || !y.nonempty {
			return x, y
		}
		return satisfy(o.Op, truth == one, x, y)
	}
	x, y = o.Survivors(x, y)
	exact := o.Exact(x, y)
	if want = want.Meet(o.Type.Range()); o.traps(Overflow) {
		exact = exact.Meet(want)
	} else {
		exact = unwrap(o.Type, exact, want)
	}
	if !exact.nonempty {
		return Range{}, Range{}
	}
	return o.invert(x, y, exact)
}

// invert returns the operands whose exact result lies in r.
func (o Operation) invert(x, y, r Range) (Range, Range) {
	limit := o.Type.sizeLimit()
	switch o.Op {
	case Add:
		return x.Meet(sub(r, y)), y.Meet(sub(r, x))
	case Sub:
		return x.Meet(add(r, y)), y.Meet(sub(x, r))
	case Mul:
		return factor(x, y, r), factor(y, x, r)
	case Div:
		// x is r*y plus a remainder of its own sign.
		slack := magnitude(y).hi.Add(minusOne)
		product := mul(r, y, limit)
		lo, hi := product.lo, product.hi
		if lo.Sign() <= 0 {
			lo = lo.Sub(slack)
		}
		if hi.Sign() >= 0 {
			hi = hi.Add(slack)
		}
		return x.AtLeast(lo).AtMost(hi).withoutZeroIf(r.nonzero()), y
	case Rem:
		if r.lo.Sign() > 0 {
			x = x.AtLeast(r.lo)
		}
		if r.hi.Sign() < 0 {
			x = x.AtMost(r.hi)
		}
		return x.withBits(r.bits.lowest(y.bits.trailingZeros())).withoutZeroIf(r.nonzero()), y
	case And:
		return conjunct(x, y, r), conjunct(y, x, r)
	case AndNot:
		return conjunct(x, not(y), r), notOrEmpty(conjunct(not(y), x, r))
	case Or:
		return notOrEmpty(conjunct(not(x), not(y), not(r))), notOrEmpty(conjunct(not(y), not(x), not(r)))
	case Xor:
		return x.Meet(xor(r, y)), y.Meet(xor(r, x))
	case Shl:
		return x.Meet(shr(r, y)).withoutZeroIf(r.nonzero()), y
	case Shr:
		lo, next := shl(r, y, limit).lo, shl(add(r, True), y, limit).hi
		x = x.AtLeast(lo).AtMost(next.Add(minusOne))
		if n, ok := y.Single(); ok && count(n, 64) < 64 {
			shifted := r.bits.lsh(count(n, 64))
			x = x.withBits(knownBits{shifted.zeros &^ wordOnes(count(n, 64)), shifted.ones})
		}
		return x, y
	case Min:
		return selected(x.AtLeast(r.lo), y, r), selected(y.AtLeast(r.lo), x, r)
	case Max:
		return selected(x.AtMost(r.hi), y, r), selected(y.AtMost(r.hi), x, r)
	case Neg:
		return x.Meet(neg(r)), y
	case Not:
		return x.Meet(complement(o.Type, r)), y
	}
	return x.Meet(r), y // Cast
}

// factor returns the members of x for which x*y can lie in r.
func factor(x, y, r Range) Range {
	if r.nonzero() || y.nonzero() {
		x = x.Meet(div(r, y))
	}
	return x.withoutZeroIf(r.nonzero())
}

// conjunct returns the members of x for which x&y can lie in r.
func conjunct(x, y, r Range) Range {
	if r.hi.Sign() < 0 {
		x = x.Meet(negatives)
	}
	// Clearing bits lowers a number unless it clears the sign.
	if r.hi.Sign() < 0 || x.lo.Sign() >= 0 || y.hi.Sign() < 0 {
		x = x.AtLeast(r.lo)
	}
	return x.withBits(knownBits{r.bits.zeros & y.bits.ones, r.bits.ones}).withoutZeroIf(r.nonzero())
}

func notOrEmpty(x Range) Range {
	if !x.nonempty {
		return x
	}
	return not(x)
}

// selected narrows an operand of min or max: if the other operand
// cannot be the result, this one is.
func selected(x, other, r Range) Range {
	if other.Meet(r).nonempty {
		return x
	}
	return x.Meet(r)
}
