// Package domain implements the abstract values of the interpreter and the
// transfer functions on them.
//
// A [Range] describes a set of mathematical integers and has no type. An
// operation is computed exactly first, and then wrapped into its [Type] or
// cut down to it, so one implementation serves every width.
//
// Every function returns a superset of the true result. Those that return
// the tightest interval say so.
package domain

import "fmt"

// A Range is a set of integers: an interval, less the numbers that disagree
// with its known bits, and perhaps less zero. The zero value is the empty set.
//
// A Range is always reduced: what one component implies has been passed on
// to the others.
type Range struct {
	lo, hi   Int
	bits     knownBits
	nonempty bool
	hole     bool // zero is excluded although lo < 0 < hi
}

// Between returns the integers from lo to hi.
func Between(lo, hi Int) Range { return reduce(lo, hi, knownBits{}, false) }

// Only returns the set that holds just n.
func Only(n Int) Range {
	return Range{lo: n, hi: n, bits: knownBits{zeros: ^n.low, ones: n.low}, nonempty: true}
}

// The ranges of booleans.
var (
	False  = Only(zero)
	True   = Only(one)
	either = Between(zero, one)
)

var (
	negatives    = Between(NegInf, minusOne)
	nonNegatives = Between(zero, PosInf)
	positives    = Between(one, PosInf)
)

func reduce(lo, hi Int, bits knownBits, nonzero bool) Range {
	nonzero = nonzero || bits.ones != 0
	if nonzero && lo == zero {
		lo = one
	}
	if nonzero && hi == zero {
		hi = minusOne
	}
	if hi.less(lo) || lo == PosInf || hi == NegInf || bits.zeros&bits.ones != 0 {
		return Range{}
	}
	lo, hi, bits, ok := bits.tighten(lo, hi)
	if !ok {
		return Range{}
	}
	if nonzero && (lo == zero || hi == zero) {
		return reduce(lo, hi, bits, true)
	}
	return Range{lo, hi, bits, true, nonzero && lo.Sign() < 0 && hi.Sign() > 0}
}

// IsEmpty reports whether r has no members.
func (r Range) IsEmpty() bool { return !r.nonempty }

// Lo returns the lower bound of a range that is not empty.
func (r Range) Lo() Int { return r.lo }

// Hi returns the upper bound of a range that is not empty.
func (r Range) Hi() Int { return r.hi }

// Single returns the member of r, if there is exactly one.
func (r Range) Single() (Int, bool) { return r.lo, r.nonempty && r.lo.Cmp(r.hi) == 0 }

// Contains reports whether n is a member of r.
func (r Range) Contains(n Int) bool {
	return r.nonempty && !n.less(r.lo) && !r.hi.less(n) && r.bits.admit(n.low) && !(r.hole && n == zero)
}

func (r Range) nonzero() bool { return !r.Contains(zero) }

// Within reports whether r is known to be a subset of s.
func (r Range) Within(s Range) bool {
	if !r.nonempty || !s.nonempty {
		return !r.nonempty
	}
	return !r.lo.less(s.lo) && !s.hi.less(r.hi) && r.bits.imply(s.bits) && (!s.hole || r.nonzero())
}

// Join returns a range that holds the members of both r and s.
func (r Range) Join(s Range) Range {
	switch {
	case s.Within(r):
		return r
	case r.Within(s):
		return s
	}
	return reduce(minInt(r.lo, s.lo), maxInt(r.hi, s.hi), r.bits.join(s.bits), r.nonzero() && s.nonzero())
}

// Meet returns the members common to r and s.
func (r Range) Meet(s Range) Range {
	switch {
	case r.Within(s):
		return r
	case s.Within(r):
		return s
	}
	return reduce(maxInt(r.lo, s.lo), minInt(r.hi, s.hi), r.bits.meet(s.bits), r.hole || s.hole)
}

// AtLeast returns the members of r that are at least lo.
func (r Range) AtLeast(lo Int) Range {
	if !r.nonempty || !r.lo.less(lo) {
		return r
	}
	return reduce(lo, r.hi, r.bits, r.hole)
}

// AtMost returns the members of r that are at most hi.
func (r Range) AtMost(hi Int) Range {
	if !r.nonempty || !hi.less(r.hi) {
		return r
	}
	return reduce(r.lo, hi, r.bits, r.hole)
}

// Without returns r less n, if a Range can say so, and r otherwise.
func (r Range) Without(n Int) Range {
	switch {
	case !r.Contains(n):
		return r
	case n == zero:
		return reduce(r.lo, r.hi, r.bits, true)
	case n.Cmp(r.lo) == 0:
		return r.AtLeast(n.Add(one))
	case n.Cmp(r.hi) == 0:
		return r.AtMost(n.Add(minusOne))
	}
	return r
}

func (r Range) withBits(bits knownBits) Range {
	if !r.nonempty || r.bits.imply(bits) {
		return r
	}
	return reduce(r.lo, r.hi, r.bits.meet(bits), r.hole)
}

func (r Range) withoutZeroIf(cond bool) Range {
	if cond {
		return r.Without(zero)
	}
	return r
}

// Widen returns a range that holds r and next. A bound that next exceeds
// moves out to the nearest of the thresholds, or else to that of limit,
// which must hold both ranges. Repeated widening becomes stable.
func (r Range) Widen(next Range, thresholds []Int, limit Range) Range {
	if !r.nonempty || next.Within(r) {
		return r.Join(next)
	}
	lo, hi := r.lo, r.hi
	if next.lo.less(lo) {
		lo = limit.lo
		for _, t := range thresholds {
			if !next.lo.less(t) {
				lo = maxInt(lo, t)
			}
		}
	}
	if hi.less(next.hi) {
		hi = limit.hi
		for _, t := range thresholds {
			if !t.less(next.hi) {
				hi = minInt(hi, t)
			}
		}
	}
	return reduce(lo, hi, r.bits.widen(next.bits), r.nonzero() && next.nonzero())
}

func (r Range) String() string {
	switch {
	case !r.nonempty:
		return "empty"
	case r.hole:
		return fmt.Sprintf("[%s, %s] except 0", r.lo, r.hi)
	}
	return fmt.Sprintf("[%s, %s]", r.lo, r.hi)
}
