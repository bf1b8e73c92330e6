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
				boundBy(&sum, side, in.storedAt(s, in.arg(d, 0)), bound.slack)
			}
		}
	}
	return sum
}

// uncancel narrows the exact difference x-y where x is bounded by some z+y,
// as after the overflow check x <= limit+y.
func (in *interpreter) uncancel(s *state, x, y *Value, difference Range) Range {
	f := in.fact(s, x)
	if f == nil {
		return difference
	}
	for _, bound := range f.relations {
		for i := 0; i < 2 && bound.other.Op() == Add; i++ {
			if sum := bound.other; in.arg(sum, i) == y && in.isExact(s, sum) {
				boundBy(&difference, bound.side, in.storedAt(s, in.arg(sum, 1-i)), bound.slack)
			}
		}
	}
	return difference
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

// guardedProduct narrows the exact product x*y, where y is in ys, if x is bounded
// by some limit/y, as after the overflow check x <= limit/y.
func (in *interpreter) guardedProduct(s *state, x, y *Value, ys, product Range) Range {
	for _, side := range [...]side{lower, upper} {
		limit, excess, ok := in.quotientBound(s, x, y, ys, side)
		if !ok {
			continue
		}
		// limit/y*y lies between 0 and limit.
		if reach := in.stored(s, limit).Join(truth(false)); side == upper {
			product = product.AtMost(reach.Hi().Add(excess))
		} else {
			product = product.AtLeast(reach.Lo().Sub(excess))
		}
	}
	return product
}

// quotientBound finds a limit such that x*y is not beyond limit/y*y on one side by more than excess.
func (in *interpreter) quotientBound(s *state, x, y *Value, ys Range, product side) (limit *Value, excess Int, ok bool) {
	if !in.divides || x.kind == Const || in.multiplying || ys.IsEmpty() {
		return nil, Int{}, false
	}
	side, size := product, ys
	if ys.Hi().Sign() <= 0 {
		side, size = 1-product, domain.Operation{Op: Neg, Type: Integer}.Exact(ys, ys)
	} else if ys.Lo().Sign() < 0 {
		return nil, Int{}, false
	}
	var c closure
	in.multiplying = true
	in.close(s, x, side, &c)
	in.multiplying = false
	for _, bound := range c.list() {
		if q := bound.other; q.Op() == Div && in.areEqual(s, in.arg(q, 1), y) && in.isExact(s, q) {
			times := domain.Operation{Op: Mul, Type: Integer}.Exact(size, domain.Only(Int64(bound.slack)))
			return in.arg(q, 0), times.Hi(), true
		}
	}
	return nil, Int{}, false
}

// areEqual reports whether x and y differ at most by casts that change nothing.
func (in *interpreter) areEqual(s *state, x, y *Value) bool {
	if x.kind == Const && y.kind == Const {
		return x.limit.Lo().Cmp(y.limit.Lo()) == 0
	}
	baseX, offsetX, _ := in.base(s, x)
	baseY, offsetY, _ := in.base(s, y)
	return baseX == baseY && offsetX == offsetY
}

// closeProduct adds the limit that bounds a product from above by way of such a check.
func (in *interpreter) closeProduct(s *state, from relation, c *closure) {
	for i := range 2 {
		x, y := in.arg(from.other, i), in.arg(from.other, 1-i)
		if in.fact(s, x) == nil && x.Op() != Div {
			continue
		}
		limit, excess, ok := in.quotientBound(s, x, y, in.stored(s, y), upper)
		if slack, small := toSlack(excess); ok && small && in.stored(s, limit).Lo().Sign() >= 0 && in.isExact(s, from.other) {
			c.add(limit, from.slack+slack)
		}
	}
}
