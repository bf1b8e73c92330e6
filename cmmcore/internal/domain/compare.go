package domain

// Negate returns the comparison that holds when op does not,
// and whether its operands are exchanged.
func Negate(op Op) (negation Op, swap bool) {
	switch op {
	case Eq:
		return Ne, false
	case Ne:
		return Eq, false
	case Lt:
		return Le, true
	}
	return Lt, true
}

func compare(op Op, x, y Range) Range {
	if a, _ := satisfy(op, true, x, y); !a.nonempty {
		return False
	}
	if a, _ := satisfy(op, false, x, y); !a.nonempty {
		return True
	}
	return either
}

// satisfy returns the operands for which the comparison has the given truth.
// Either both results are empty or neither is.
func satisfy(op Op, truth bool, x, y Range) (Range, Range) {
	if !truth {
		negation, swap := Negate(op)
		if swap {
			y, x = satisfy(negation, true, y, x)
			return x, y
		}
		op = negation
	}
	switch op {
	case Eq:
		x = x.Meet(y)
		y = x
	case Ne:
		if n, ok := y.Single(); ok {
			x = x.Without(n)
		} else if n, ok := x.Single(); ok {
			y = y.Without(n)
		}
	case Lt:
		x, y = x.AtMost(y.hi.Add(minusOne)), y.AtLeast(x.lo.Add(one))
	case Le:
		x, y = x.AtMost(y.hi), y.AtLeast(x.lo)
	}
	if !x.nonempty || !y.nonempty {
		return Range{}, Range{}
	}
	return x, y
}
