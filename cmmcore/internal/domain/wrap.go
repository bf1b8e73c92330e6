package domain

// wrapInt reduces a finite n into the bounded type t.
func wrapInt(t Type, n Int) Int {
	least := t.Range().lo
	return n.Sub(least).and(lowMask(t.Width())).Add(least)
}

// Wrap reduces the members of r modulo 2**k into a bounded type of k bits.
// A range that wraps as a whole keeps its shape.
func Wrap(t Type, r Range) Range {
	all := t.Range()
	if r.Within(all) {
		return r
	}
	modulus := Pow2(t.Width())
	wrapped := all
	if r.hi.Sub(r.lo).less(modulus) {
		if lo, hi := wrapInt(t, r.lo), wrapInt(t, r.hi); hi.less(lo) {
			wrapped = all.AtLeast(lo).Join(all.AtMost(hi))
		} else {
			wrapped = Between(lo, hi)
		}
	}
	missesMultiples := r.nonzero() && modulus.neg().less(r.lo) && r.hi.less(modulus)
	return wrapped.withBits(r.bits.lowest(t.Width())).withoutZeroIf(missesMultiples)
}

// unwrap returns the members of exact that wrap into want.
func unwrap(t Type, exact, want Range) Range {
	if exact.Within(t.Range()) || !want.nonempty {
		return exact.Meet(want)
	}
	// Move each end inwards, around the circle of t, until it lands in want.
	mask := lowMask(t.Width())
	lo, hi := exact.lo, exact.hi
	misses := func(n Int) bool {
		n = wrapInt(t, n)
		return n.less(want.lo) || want.hi.less(n)
	}
	if !lo.IsInf() && misses(lo) {
		lo = lo.Add(want.lo.Sub(lo).and(mask))
	}
	if !hi.IsInf() && misses(hi) {
		hi = hi.Sub(hi.Sub(want.hi).and(mask))
	}
	return reduce(lo, hi, exact.bits.meet(want.bits.lowest(t.Width())), exact.hole || want.nonzero())
}
