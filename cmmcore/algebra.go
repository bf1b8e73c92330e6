package cmmcore

import "github.com/bitrange/bitrange/cmmcore/internal/domain"

// This file knows a few identities that neither ranges nor differences capture.

// cancel narrows the exact sum x+y where y is bounded by some z-x,
// as after the overflow check y <= limit-x.
func (in *interpreter) cancel(s *state, x, y *Value, sum Range) Range {
	if in.fact(s, y) == nil && y.kind != Apply {
		return sum
	}
	for _, side := range [...]side{lower, upper} {
		var c closure
		in.close(s, y, side, &c)
		for _, bound := range c.list() {
			if d := bound.other; d.Op() == Sub && in.arg(d, 1) == x && in.isExact(s, d) {
				sum = boundBy(sum, side, in.stored(s, in.arg(d, 0)), bound.slack)
			}
		}
	}
	return sum
}

// remainder bounds x-y, where x is in xs, if y is x/d*d.
func (in *interpreter) remainder(s *state, x *Value, xs Range, y *Value) Range {
	for i := 0; i < 2 && y.Op() == Mul; i++ {
		q, d := in.arg(y, i), in.arg(y, 1-i)
		if q.Op() == Div && in.arg(q, 0) == x && in.arg(q, 1) == d && in.isExact(s, q) && in.isExact(s, y) {
			return domain.Operation{Op: Rem, Type: q.Type()}.Exact(xs, in.stored(s, d))
		}
	}
	return Integer.Range()
}

// proportion bounds x/whole if x is part*scale, with part at most whole, as in a percentage.
func (in *interpreter) proportion(s *state, x, whole *Value) Range {
	for i := 0; i < 2 && x.Op() == Mul; i++ {
		part, scale := in.arg(x, i), in.stored(s, in.arg(x, 1-i))
		if in.stored(s, part).Lo().Sign() < 0 || scale.Lo().Sign() < 0 {
			break
		}
		if c, ok := in.excess(s, part, whole); ok && c <= 0 && in.isExact(s, x) {
			return Between(Int{}, scale.Hi())
		}
	}
	return Integer.Range()
}
