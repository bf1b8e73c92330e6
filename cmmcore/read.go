package cmmcore

import "github.com/bitrange/bitrange/cmmcore/internal/domain"

// A branch narrows the values that its condition was computed from. Values
// computed from those, or related to them, are narrowed when they are read.

// An effort says how far a read follows definitions and relations.
type effort struct {
	depth    int
	thorough bool // also recompute a value whose operands have no new facts
}

var (
	usual    = effort{depth: 2}
	thorough = effort{depth: 3, thorough: true} // before saying that an operation may fail
)

func (e effort) deeper() effort { return effort{e.depth - 1, e.thorough} }

func (in *interpreter) fact(s *state, v *Value) *fact {
	if v.key == 0 {
		return nil
	}
	return s.get(v.key, in.shift)
}

// stored returns the range that s records for the leader v.
func (in *interpreter) stored(s *state, v *Value) Range { return *in.storedAt(s, v) }

// storedAt is stored without the copy, for the paths that are taken most.
func (in *interpreter) storedAt(s *state, v *Value) *Range {
	if f := in.fact(s, v); f != nil {
		return &f.within
	}
	return &in.values[v.id].defined
}

// read returns the range of the leader v in s. If it is empty, s is unreachable.
func (in *interpreter) read(s *state, v *Value, e effort) (r Range) {
	f := in.fact(s, v)
	if f == nil {
		r = in.values[v.id].defined
	} else {
		r = f.within
	}
	if e.depth == 0 {
		return r
	}
	if f != nil {
		for _, rel := range f.relations {
			if e.depth == 1 {
				boundBy(&r, rel.side, in.storedAt(s, rel.other), rel.slack)
			} else {
				other := in.read(s, rel.other, effort{depth: e.depth / 2})
				boundBy(&r, rel.side, &other, rel.slack)
			}
		}
	}
	if v.kind == Apply && (e.thorough || in.operandsChanged(s, in.values[v.id].before, v, e.depth)) {
		_, _, exact := in.evaluate(s, v, e.deeper())
		// A postponed operation that always traps has not yet ended execution.
		if again := r.Meet(v.operation.Fit(exact)); !again.IsEmpty() || !v.postponed {
			r = again
		}
	} else if v.kind == Derive && in.operandsChanged(s, in.values[v.id].before, v, e.depth) {
		r = r.Meet(in.derived(s, v, e.deeper()))
	}
	return r
}

// operandsChanged reports whether s knows more than old about what v is computed from.
func (in *interpreter) operandsChanged(s, old *state, v *Value, depth int) bool {
	if s == old || v.kind != Apply && v.kind != Derive || depth == 0 {
		return false
	}
	for i := range v.args {
		arg := in.arg(v, i)
		if in.fact(s, arg) != in.fact(old, arg) || in.operandsChanged(s, old, arg, depth-1) {
			return true
		}
	}
	return false
}

// operands returns the ranges of the operands of an Apply.
func (in *interpreter) operands(s *state, v *Value, e effort) (x, y Range) {
	x = in.read(s, in.arg(v, 0), e)
	if len(v.args) == 2 {
		y = in.read(s, in.arg(v, 1), e)
	}
	return x, y
}

// evaluate returns the operands of an Apply and its result before any wrap.
func (in *interpreter) evaluate(s *state, v *Value, e effort) (x, y, exact Range) {
	x, y = in.operands(s, v, e)
	exact = v.operation.Exact(x, y)
	a, b := in.arg(v, 0), in.arg(v, 1)
	if v.Op() == Mul && !exact.IsEmpty() {
		exact = in.guardedProduct(s, a, b, y, in.guardedProduct(s, b, a, x, exact))
	}
	if exact.IsEmpty() || b == nil || a.kind == Const || b.kind == Const {
		return x, y, exact
	}
	switch v.Op() {
	case Sub:
		exact = in.uncancel(s, a, b, exact.Meet(in.difference(s, a, b)).Meet(in.remainder(s, a, x, b)))
	case Div:
		exact = exact.Meet(in.proportion(s, a, b))
	case Xor:
		if a == b {
			exact = exact.Meet(truth(false))
		}
	case Mul:
		if a == b {
			exact = exact.AtLeast(Int{})
		}
	case Add:
		exact = in.cancel(s, a, b, in.cancel(s, b, a, exact))
	case Eq, Ne, Lt, Le:
		if _, decided := exact.Single(); !decided {
			exact = exact.Meet(v.operation.Exact(in.difference(s, a, b), truth(false)))
		}
	}
	return x, y, exact
}

// boundBy narrows r to what a relation with a value in other allows.
func boundBy(r *Range, s side, other *Range, slack int64) {
	switch {
	case other.IsEmpty():
		*r = Range{}
	case s == upper:
		if hi := other.Hi().Add(Int64(slack)); domain.Less(hi, r.Hi()) {
			*r = r.AtMost(hi)
		}
	default:
		if lo := other.Lo().Add(Int64(-slack)); domain.Less(r.Lo(), lo) {
			*r = r.AtLeast(lo)
		}
	}
}
