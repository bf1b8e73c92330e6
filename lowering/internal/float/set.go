// Package float expresses floating-point operations as functions of the core's integers.
//
// A float that is a number has a rank: an integer in the same order, which is
// 0 for both zeros. Each float is two integers, Up and Down. Both are its rank,
// except that a NaN is above every rank in Up and below every rank in Down. So
// a range for each says at once which numbers the float can be and whether it
// can be NaN, and a failed comparison can rule out numbers while it keeps NaN.
// A float32 has the rank of the equal float64.
package float

import (
	"math"

	"github.com/bitrange/bitrange/cmmcore"
)

// Rank is the core's type of Up and Down.
var Rank = cmmcore.Sint(64)

// A Set holds the numbers from Lo to Hi, which may be infinite, and perhaps NaN.
type Set struct {
	Lo, Hi  float64 // Lo > Hi if there is no number
	NaN     bool
	NonZero bool // although Lo < 0 < Hi
}

var (
	inf      = math.Inf(1)
	none     = Set{Lo: inf, Hi: -inf}
	anything = Set{Lo: -inf, Hi: inf, NaN: true}
)

// Only returns the set that holds just x.
func Only(x float64) Set {
	if math.IsNaN(x) {
		return none.orNaN(true)
	}
	return Set{Lo: x, Hi: x}
}

// HasNumbers reports whether s holds anything but NaN.
func (s Set) HasNumbers() bool { return s.Lo <= s.Hi }

// Contains reports whether x is in s.
func (s Set) Contains(x float64) bool {
	return s.Lo <= x && x <= s.Hi && !(s.NonZero && x == 0) || s.NaN && math.IsNaN(x)
}

func (s Set) isEmpty() bool     { return !s.HasNumbers() && !s.NaN }
func (s Set) hasInfinity() bool { return s.Contains(inf) || s.Contains(-inf) }

func (s Set) orNaN(nan bool) Set {
	s.NaN = s.NaN || nan
	return s
}

func (s Set) numbers() Set {
	s.NaN = false
	return s
}

// within keeps the numbers from lo to hi, and NaN.
func (s Set) within(lo, hi float64) Set {
	s.Lo, s.Hi = max(s.Lo, lo), min(s.Hi, hi)
	if s.NonZero && s.Lo == 0 {
		s.Lo = above(0)
	}
	if s.NonZero && s.Hi == 0 {
		s.Hi = below(0)
	}
	if !s.HasNumbers() {
		return none.orNaN(s.NaN)
	}
	s.NonZero = s.NonZero && s.Lo < 0 && s.Hi > 0
	return s
}

// without removes x, if a Set can say so.
func (s Set) without(x float64) Set {
	switch {
	case x == s.Lo && x == s.Hi:
		return none.orNaN(s.NaN)
	case x == s.Lo:
		return s.within(above(x), inf)
	case x == s.Hi:
		return s.within(-inf, below(x))
	}
	s.NonZero = s.NonZero || x == 0 && s.Contains(0)
	return s
}

func (s Set) meet(t Set) Set {
	s.NaN, s.NonZero = s.NaN && t.NaN, s.NonZero || t.NonZero
	return s.within(t.Lo, t.Hi)
}

func (s Set) join(t Set) Set {
	joined := Set{Lo: min(s.Lo, t.Lo), Hi: max(s.Hi, t.Hi), NaN: s.NaN || t.NaN, NonZero: !s.Contains(0) && !t.Contains(0)}
	return joined.within(-inf, inf)
}

func (s Set) negated() Set {
	s.Lo, s.Hi = -s.Hi, -s.Lo
	return s
}

func above(x float64) float64 { return math.Nextafter(x, inf) }
func below(x float64) float64 { return math.Nextafter(x, -inf) }

const infinityRank = 0x7ff << 52

func rank(x float64) int64 {
	magnitude := int64(math.Float64bits(x) & math.MaxInt64)
	if x < 0 {
		return -magnitude
	}
	return magnitude
}

func ranked(n int64) float64 {
	if n < 0 {
		return -math.Float64frombits(uint64(-max(n, -infinityRank)))
	}
	return math.Float64frombits(uint64(min(n, infinityRank)))
}

// A Part is one of the two integers of a float.
type Part uint8

// The parts.
const (
	Up Part = iota
	Down
)

var nanRanks = [...]cmmcore.Int{Up: cmmcore.Int64(math.MaxInt64), Down: cmmcore.Int64(math.MinInt64)}

// Range returns the values that a part has for the floats in s.
func (s Set) Range(p Part) (r cmmcore.Range) {
	if s.HasNumbers() {
		if r = cmmcore.Between(cmmcore.Int64(rank(s.Lo)), cmmcore.Int64(rank(s.Hi))); s.NonZero {
			r = r.Without(cmmcore.Int{})
		}
	}
	if s.NaN {
		r = r.Join(cmmcore.Between(nanRanks[p], nanRanks[p]))
	}
	return r
}

// having returns the floats whose part p lies in r.
func having(p Part, r cmmcore.Range) Set {
	s := none.orNaN(r.Contains(nanRanks[p]))
	if r = r.AtLeast(cmmcore.Int64(-infinityRank)).AtMost(cmmcore.Int64(infinityRank)); !r.IsEmpty() {
		lo, _ := r.Lo().Int64()
		hi, _ := r.Hi().Int64()
		s.Lo, s.Hi, s.NonZero = ranked(lo), ranked(hi), !r.Contains(cmmcore.Int{})
	}
	return s
}

// Of returns the floats whose parts lie in these ranges.
func Of(up, down cmmcore.Range) Set { return having(Up, up).meet(having(Down, down)) }
