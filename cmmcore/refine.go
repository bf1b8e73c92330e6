package cmmcore

import "github.com/bitrange/bitrange/cmmcore/internal/domain"

// One assumption may narrow this many values, along chains of definitions of this length.
const (
	refineFuel  = 48
	refineDepth = 8
)

// assuming starts an assumption, on which the bounds that it sets are blamed.
func (in *interpreter) assuming(guard *Value) { in.guard, in.fuel = guard, refineFuel }

// narrow records that the leader v lies in r.
func (in *interpreter) narrow(s *state, v *Value, r Range) (_ *state, changed bool) {
	if s == dead {
		return dead, false
	}
	old := in.stored(s, v)
	if old.Within(r) {
		return s, false
	}
	if r = r.Meet(old); r.IsEmpty() {
		return dead, false
	}
	f := &fact{within: r}
	if known := in.fact(s, v); known != nil {
		f.relations, f.guards = known.relations, known.guards
	}
	if r.Lo() != old.Lo() {
		f.guards[lower] = in.guard
	}
	if r.Hi() != old.Hi() {
		f.guards[upper] = in.guard
	}
	return s.set(v.key, in.shift, f, &in.draft), true
}

// refine assumes that the leader v lies in r, and draws the consequences for
// the values that v was computed from.
func (in *interpreter) refine(s *state, v *Value, r Range) *state {
	if s == dead {
		return dead
	}
	old := in.stored(s, v)
	if old.Within(r) {
		return s
	}
	if r = r.Meet(old); r.IsEmpty() {
		return dead
	}
	if in.uses[v.id] > 1 || !v.Op().IsComparison() {
		s, _ = in.narrow(s, v, r)
	}
	if in.fuel--; in.fuel < 0 || in.depth == refineDepth {
		return s
	}
	in.depth++
	s = in.propagate(s, v, old, r)
	in.depth--
	return s
}

// propagate draws the consequences of v having narrowed from old to r.
func (in *interpreter) propagate(s *state, v *Value, old, r Range) *state {
	switch {
	case v.Op().IsComparison():
		return in.assumeComparison(s, v, r == domain.True)
	case v.kind == Apply:
		return in.refineDefinition(s, v, r)
	case v.kind == Derive:
		return in.refineDerived(s, v, r)
	case v.kind == Phi:
		return in.refinePhi(s, v, old, r)
	case v.resultOf != nil && v.resultOf != in.guard && len(v.resultOf.contract.Cases) > 1:
		return in.constrain(s, v.resultOf)
	}
	return s
}

func (in *interpreter) refineDefinition(s *state, v *Value, r Range) *state {
	x, y := in.operands(s, v, effort{depth: 1})
	operation := v.operation
	if in.values[v.id].exact {
		operation.Traps |= Overflow // rules out operands that would have wrapped into r
	}
	x, y = operation.Backward(x, y, r)
	if s = in.refineOperands(s, v, x, y); s == dead || v.Op() != Sub || !in.isExact(s, v) {
		return s
	}
	a, b := in.arg(v, 0), in.arg(v, 1)
	if slack, ok := toSlack(r.Hi()); ok {
		s = in.relate(s, a, b, slack)
	}
	if slack, ok := toSlack(r.Lo()); ok {
		s = in.relate(s, b, a, -slack)
	}
	return s
}

func (in *interpreter) refineOperands(s *state, v *Value, x, y Range) *state {
	s = in.refine(s, in.arg(v, 0), x)
	if len(v.args) == 2 {
		s = in.refine(s, in.arg(v, 1), y)
	}
	return s
}

func (in *interpreter) assumeComparison(s *state, v *Value, holds bool) *state {
	op, x, y := v.Op(), in.arg(v, 0), in.arg(v, 1)
	if !holds {
		var swap bool
		if op, swap = domain.Negate(op); swap {
			x, y = y, x
		}
	}
	switch op {
	case Lt:
		return in.assumeOrder(s, x, y, -1)
	case Le:
		return in.assumeOrder(s, x, y, 0)
	}
	a, b := domain.Operation{Op: op}.Backward(in.read(s, x, usual), in.read(s, y, usual), domain.True)
	s = in.refine(in.refine(s, x, a), y, b)
	if s == dead || x.kind == Const || y.kind == Const {
		return s
	}
	if op == Eq {
		return in.assumeOrder(in.assumeOrder(s, x, y, 0), y, x, 0)
	}
	// Unequal values that are known to be in order are strictly so.
	if c, ok := in.excess(s, x, y); ok && c == 0 {
		s = in.assumeOrder(s, x, y, -1)
	} else if c, ok := in.excess(s, y, x); ok && c == 0 {
		s = in.assumeOrder(s, y, x, -1)
	}
	return s
}

// assumeOrder assumes that x <= y + slack.
func (in *interpreter) assumeOrder(s *state, x, y *Value, slack int64) *state {
	if s == dead {
		return dead
	}
	a, b := in.read(s, x, usual), in.read(s, y, usual)
	boundBy(&a, upper, &b, slack)
	boundBy(&b, lower, &a, slack)
	if s = in.refine(in.refine(s, x, a), y, b); s == dead || x.kind == Const || y.kind == Const {
		return s
	}
	if c, ok := in.excess(s, y, x); ok && c+slack < 0 {
		return dead
	}
	return in.relate(s, x, y, slack)
}
