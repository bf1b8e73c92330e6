package float

import (
	"math"

	"github.com/bitrange/bitrange/cmmcore"
)

// The types of this file are [cmmcore.Function]s. A float takes two operands: Up, then Down.

func operands(args cmmcore.Operands) (x, y Set) { return Of(args[0], args[1]), Of(args[2], args[3]) }

func ranges(x, y Set) cmmcore.Operands {
	return cmmcore.Operands{x.Range(Up), x.Range(Down), y.Range(Up), y.Range(Down)}
}

// An Operation gives one part of the result of an Op.
type Operation struct {
	Op        Op
	Part      Part
	Precision Precision
	Products  [2]bool // which operands of a sum may come from a multiplication
	Square    bool    // both operands are one value
}

// Forward implements [cmmcore.Function].
func (o Operation) Forward(args cmmcore.Operands) cmmcore.Range {
	return o.apply(operands(args)).Range(o.Part)
}

// Backward implements [cmmcore.Function].
func (o Operation) Backward(args cmmcore.Operands, want cmmcore.Range) cmmcore.Operands {
	x, y := operands(args)
	wanted := having(o.Part, want)
	if o.Square {
		return args
	}
	x = shave(x, func(x Set) bool { return !o.apply(x, y).meet(wanted).isEmpty() })
	if y.Lo != y.Hi || y.NaN {
		y = shave(y, func(y Set) bool { return !o.apply(x, y).meet(wanted).isEmpty() })
	}
	return ranges(x, y)
}

// shave removes from s the NaN, the zero and the runs at both ends that are not possible.
func shave(s Set, possible func(Set) bool) Set {
	if s.NaN {
		s.NaN = possible(Only(math.NaN()))
	}
	if !s.HasNumbers() || !possible(s.numbers()) {
		return none.orNaN(s.NaN)
	}
	if s.Contains(0) && !possible(Only(0)) {
		s = s.without(0)
	}
	lowest := func(s Set, possible func(Set) bool) float64 {
		if !s.HasNumbers() || possible(Only(s.Lo)) {
			return s.Lo
		}
		// Nothing up to lo is possible.
		lo, hi := rank(s.Lo), rank(s.Hi)
		for lo+1 < hi {
			if middle := lo>>1 + hi>>1 + lo&hi&1; possible(Set{Lo: s.Lo, Hi: ranked(middle)}) {
				hi = middle
			} else {
				lo = middle
			}
		}
		return ranked(hi)
	}
	return s.within(lowest(s, possible), -lowest(s.negated(), func(t Set) bool { return possible(t.negated()) }))
}

// A Test is a comparison of two floats, or a predicate on one. Its result is a boolean.
type Test uint8

// The tests.
const (
	Less Test = iota
	LessOrEqual
	Equal
	IsNaN
	IsInf
)

// given returns the operands for which t has that outcome. Either both are empty or neither.
func (t Test) given(outcome bool, x, y Set) (Set, Set) {
	a, b := x.numbers(), y.numbers()
	switch {
	case t == IsNaN && outcome:
		return none.orNaN(x.NaN), none
	case t == IsNaN:
		return a, none
	case t == IsInf && outcome:
		return a.within(inf, inf).join(a.within(-inf, -inf)), none
	case t == IsInf:
		return x.within(-math.MaxFloat64, math.MaxFloat64), none
	case t == Equal && outcome:
		return a.meet(b), a.meet(b)
	case t == Equal:
		if b.Lo == b.Hi {
			a = a.without(b.Lo)
		} else if a.Lo == a.Hi {
			b = b.without(a.Lo)
		}
	case outcome:
		a, b = ordered(a, b, t == Less)
	default:
		b, a = ordered(b, a, t == LessOrEqual)
	}
	if !a.HasNumbers() || !b.HasNumbers() {
		a, b = none, none
	}
	// A NaN makes each comparison false, whatever the other operand.
	if !outcome && x.NaN {
		a, b = a.orNaN(true), y
	}
	if !outcome && y.NaN {
		a, b = x, b.orNaN(true)
	}
	return a, b
}

// ordered returns the numbers for which x <= y or, if strict, x < y.
func ordered(x, y Set, strict bool) (Set, Set) {
	if !strict {
		return x.within(-inf, y.Hi), y.within(x.Lo, inf)
	}
	if y.Hi == -inf || x.Lo == inf {
		return none, none
	}
	return x.within(-inf, below(y.Hi)), y.within(above(x.Lo), inf)
}

// Forward implements [cmmcore.Function].
func (t Test) Forward(args cmmcore.Operands) (r cmmcore.Range) {
	x, y := operands(args)
	for n, outcome := range [...]bool{false, true} {
		if a, _ := t.given(outcome, x, y); !a.isEmpty() {
			r = r.Join(cmmcore.Between(cmmcore.Int64(int64(n)), cmmcore.Int64(int64(n))))
		}
	}
	return r
}

// Backward implements [cmmcore.Function].
func (t Test) Backward(args cmmcore.Operands, want cmmcore.Range) cmmcore.Operands {
	n, decided := want.Single()
	if !decided {
		return args
	}
	x, y := operands(args)
	return ranges(t.given(n.Sign() != 0, x, y))
}
