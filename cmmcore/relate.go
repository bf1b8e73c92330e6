package cmmcore

import "github.com/bitrange/bitrange/cmmcore/internal/domain"

// Relations come from comparisons, which states record, and from definitions,
// which are consulted when needed. They are about mathematical integers, so a
// definition counts only where it is shown not to wrap.

// maxSlack keeps relations to those that say more than ranges would,
// and their sums far from overflow.
const maxSlack = 1 << 33

func toSlack(n Int) (int64, bool) {
	slack, ok := n.Int64()
	return slack, ok && -maxSlack <= slack && slack <= maxSlack
}

// A closure lists the first few values found to bound one value on one side.
// The first is that value itself.
type closure struct {
	bounds [12]relation
	n      int
}

func (c *closure) list() []relation { return c.bounds[:c.n] }

func (c *closure) add(v *Value, slack int64) {
	for i := range c.n {
		if c.bounds[i].other == v {
			c.bounds[i].slack = min(c.bounds[i].slack, slack)
			return
		}
	}
	if c.n < len(c.bounds) && v.kind != Const {
		c.bounds[c.n] = relation{other: v, slack: slack}
		c.n++
	}
}

// close fills c with the bounds of v on one side, nearest first.
func (in *interpreter) close(s *state, v *Value, side side, c *closure) {
	c.add(v, 0)
	for i := 0; i < c.n; i++ {
		from := c.bounds[i]
		if f := in.fact(s, from.other); f != nil {
			for _, rel := range f.relations {
				if rel.side == side {
					c.add(rel.other, from.slack+rel.slack)
				}
			}
		}
		if from.other.kind == Apply {
			in.closeDefinition(s, from, side, c)
		}
	}
}

// closeDefinition adds the operands that bound an operation's result.
func (in *interpreter) closeDefinition(s *state, from relation, side side, c *closure) {
	v := from.other
	x, y := in.arg(v, 0), in.arg(v, 1)
	nonNegative := func(w *Value) bool { return in.storedAt(s, w).Lo().Sign() >= 0 }
	// offset adds base, where v is base plus (or minus) the value by.
	offset := func(base, by *Value, minus bool) {
		if base.kind == Const {
			return
		}
		r := in.storedAt(s, by)
		n := r.Hi()
		if (side == upper) == minus {
			n = Int{}.Sub(r.Lo())
		}
		if slack, ok := toSlack(n); ok && in.isExact(s, v) {
			c.add(base, from.slack+slack)
		}
	}
	switch op := v.Op(); {
	case op == Add:
		offset(x, y, false)
		offset(y, x, false)
	case op == Sub:
		offset(x, y, true)
	case op == Cast && in.isExact(s, v):
		c.add(x, from.slack)
	case op == Min && side == upper, op == Max && side == lower:
		c.add(x, from.slack)
		c.add(y, from.slack)
	case op == Mul && side == upper:
		in.closeProduct(s, from, c)
	case side == lower:
		if op == Or && nonNegative(x) && nonNegative(y) {
			c.add(x, from.slack)
			c.add(y, from.slack)
		}
		if (op == Shl || op == Mul && in.stored(s, y).Lo().Sign() > 0) && nonNegative(x) && in.isExact(s, v) {
			c.add(x, from.slack)
		}
	case op == Rem, op == And:
		if nonNegative(x) {
			c.add(x, from.slack)
		}
		if nonNegative(y) && op == Rem {
			c.add(y, from.slack-1)
		} else if nonNegative(y) {
			c.add(y, from.slack)
		}
	case (op == Div || op == Shr || op == AndNot) && nonNegative(x):
		c.add(x, from.slack)
	}
}

// isExact reports whether the leader v is known in s not to have wrapped.
func (in *interpreter) isExact(s *state, v *Value) bool {
	if in.values[v.id].exact {
		return true
	}
	return in.operandsChanged(s, in.values[v.id].before, v, 1) &&
		v.operation.Exact(in.operands(s, v, effort{})).Within(v.Type().Range())
}

// linked returns the least c for which x <= y + c follows from the upper
// bounds of x and the lower bounds of y, if they have a value in common.
func linked(aboveX, belowY *closure) (c int64, ok bool) {
	for _, a := range aboveX.list() {
		for _, b := range belowY.list() {
			if a.other == b.other && (!ok || a.slack+b.slack < c) {
				c, ok = a.slack+b.slack, true
			}
		}
	}
	return c, ok
}

// excess returns a c for which relations show x <= y + c.
func (in *interpreter) excess(s *state, x, y *Value) (int64, bool) {
	var above, below closure
	in.close(s, x, upper, &above)
	in.close(s, y, lower, &below)
	return linked(&above, &below)
}

// difference returns what relations say about x-y.
func (in *interpreter) difference(s *state, x, y *Value) Range {
	lo, hi := domain.NegInf, domain.PosInf
	if c, ok := in.excess(s, x, y); ok {
		hi = Int64(c)
	}
	if c, ok := in.excess(s, y, x); ok {
		lo = Int64(-c)
	}
	return Between(lo, hi)
}

// slackBetween returns a small c for which relations or ranges show x <= y + c.
func (in *interpreter) slackBetween(s *state, x, y *Value) (int64, bool) {
	most := in.read(s, x, effort{depth: 1}).Hi().Sub(in.read(s, y, effort{depth: 1}).Lo())
	if c, ok := in.excess(s, x, y); ok && Int64(c).Cmp(most) < 0 {
		most = Int64(c)
	}
	if most.Cmp(Int64(-maxSlack)) < 0 {
		return -maxSlack, true
	}
	return toSlack(most)
}

// relate records x <= y + slack. Casts and added constants are taken off both
// sides, since a search leads from a result to its operands but not back.
func (in *interpreter) relate(s *state, x, y *Value, slack int64) *state {
	if s == dead || x.kind == Const || y.kind == Const {
		return s
	}
	baseX, offsetX, alwaysX := in.base(s, x)
	baseY, offsetY, alwaysY := in.base(s, y)
	if !alwaysX || !alwaysY {
		s = in.record(s, x, y, slack)
	}
	return in.record(s, baseX, baseY, slack+offsetY-offsetX)
}

// base writes v as base+offset. The result always says whether this holds
// by the definitions alone, rather than thanks to s.
func (in *interpreter) base(s *state, v *Value) (base *Value, offset int64, always bool) {
	always = true
	for range 4 {
		var step int64
		switch y := in.arg(v, 1); {
		case v.Op() == Cast:
		case (v.Op() == Add || v.Op() == Sub) && y.kind == Const:
			var ok bool
			if step, ok = toSlack(y.limit.Lo()); !ok {
				return v, offset, always
			}
			if v.Op() == Sub {
				step = -step
			}
		default:
			return v, offset, always
		}
		if in.arg(v, 0).kind == Const || !in.isExact(s, v) {
			break
		}
		v, offset, always = in.arg(v, 0), offset+step, always && in.values[v.id].exact
	}
	return v, offset, always
}

func (in *interpreter) record(s *state, x, y *Value, slack int64) *state {
	if s == dead || x == y && slack < 0 {
		return dead
	}
	if x == y || slack > maxSlack {
		return s
	}
	slack = max(slack, -maxSlack)
	return in.addRelation(in.addRelation(s, x, relation{y, slack, upper}), y, relation{x, slack, lower})
}

func (in *interpreter) addRelation(s *state, v *Value, r relation) *state {
	old := in.fact(s, v)
	if old == nil {
		return s.set(v.key, in.shift, &fact{within: in.values[v.id].defined, relations: []relation{r}}, &in.draft)
	}
	relations, changed := with(old.relations, r)
	if !changed {
		return s
	}
	return s.set(v.key, in.shift, &fact{old.within, relations, old.guards}, &in.draft)
}
