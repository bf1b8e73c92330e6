package cmmcore

import (
	"slices"

	"github.com/bitrange/bitrange/cmmcore/internal/domain"
)

// learn adds what the state and the definitions say about the visited values, nearest first.
func (y *system) learn() {
	for ; y.learnt < len(y.visited) && len(y.known) < maxKnown; y.learnt++ {
		v := y.visited[y.learnt]
		f := y.in.fact(y.s, v)
		if f != nil {
			for _, rel := range slices.Backward(f.relations) {
				y.learnRelation(v, rel)
			}
		}
		switch {
		case v.kind != Apply:
		case slices.Contains(y.atoms, v):
			y.learnDefinition(v)
		case f != nil || v.operation.Traps&Overflow != 0:
			// A sum may be known to lie in a range that those of its atoms do not imply.
			if sum := (form{}); y.add(&sum, v, 1, 0) {
				y.learnRange(&sum, y.in.stored(y.s, v))
			}
		}
	}
}

func (y *system) learnRelation(v *Value, rel relation) {
	a, b := v, rel.other
	if rel.side == lower {
		a, b = b, a
	}
	if f, ok := y.excess(a, b, rel.slack); ok {
		y.assume(f)
	}
}

// learnRange assumes that f lies in r.
func (y *system) learnRange(f *form, r Range) {
	if r.IsEmpty() {
		return
	}
	if !r.Hi().IsInf() {
		y.assume(form{f.times, f.constant.Sub(r.Hi())})
	}
	if negated, ok := combine(0, f, -1, f); ok && !r.Lo().IsInf() {
		y.assume(form{negated.times, negated.constant.Add(r.Lo())})
	}
}

// learnDefinition relates an operation that is not linear to its operands.
func (y *system) learnDefinition(v *Value) {
	in, op := y.in, v.Op()
	if op == Div || op == Shr {
		if d, ok := y.factor(op, in.arg(v, 1)); ok && d > 0 {
			y.learnQuotient(v, d)
			return
		}
	}
	if op == Mul {
		y.learnProduct(v)
	}
	for _, side := range [...]side{lower, upper} {
		var c closure
		in.closeDefinition(y.s, relation{other: v}, side, &c)
		for _, rel := range c.list() {
			rel.side = side
			y.learnRelation(v, rel)
		}
	}
}

// learnQuotient assumes that x - d*q is a remainder, where q is x divided by d.
func (y *system) learnQuotient(q *Value, d int64) {
	x := y.in.arg(q, 0)
	op, by := Rem, d
	if q.Op() == Shr {
		op, by = And, d-1
	}
	if rest := (form{}); y.add(&rest, x, 1, 0) && y.add(&rest, q, -d, 0) {
		y.learnRange(&rest, domain.Operation{Op: op, Type: Integer}.Exact(y.in.stored(y.s, x), domain.Only(Int64(by))))
	}
}

// learnProduct compares the product p with the others that share a factor: row*width with rows*width.
func (y *system) learnProduct(p *Value) {
	in := y.in
	for _, q := range y.atoms {
		if q == p || q.Op() != Mul || !in.isExact(y.s, p) || !in.isExact(y.s, q) {
			continue
		}
		for i := range 4 {
			if shared := in.arg(p, i/2); shared == in.arg(q, i%2) && in.stored(y.s, shared).Lo().Sign() >= 0 {
				y.learnScaled(p, q, in.arg(p, 1-i/2), in.arg(q, 1-i%2), shared)
				y.learnScaled(q, p, in.arg(q, 1-i%2), in.arg(p, 1-i/2), shared)
			}
		}
	}
}

// learnScaled multiplies what is known of a-b by scale, where p is a*scale and q is b*scale.
func (y *system) learnScaled(p, q, a, b, scale *Value) {
	if c, ok := y.in.excess(y.s, a, b); ok && isModest(c) {
		if f, ok := y.excess(p, q, 0); ok && y.add(&f, scale, -c, 0) {
			y.assume(f)
		}
	}
}

// assume adds that f is at most 0, unless that says nothing new.
func (y *system) assume(f form) {
	if len(y.known) == maxKnown || y.greatest(&f).Sign() <= 0 || slices.ContainsFunc(f.times[:], func(n int64) bool { return !isModest(n) }) {
		return
	}
	// If the atoms add up to a multiple of a power of two, the constant can be rounded up to one.
	unit := int64(maxCoefficient)
	for i, times := range f.times[:len(y.atoms)] {
		if times != 0 {
			unit = min(unit, (times&-times)*domain.Alignment(y.ranges[i], maxCoefficient))
		}
	}
	if n, ok := f.constant.Int64(); ok {
		f.constant = f.constant.Add(Int64(-n & (unit - 1)))
	}
	if !slices.Contains(y.known, f) {
		y.known = append(y.known, f)
	}
}
