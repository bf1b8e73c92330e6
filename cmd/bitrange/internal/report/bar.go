package report

import (
	"math"
	"math/big"

	"github.com/bitrange/bitrange/passes/finding"
)

// A bar draws an operand's range against the range that is allowed.
//
// No single scale shows both an excess of 1 over 65535 and one of 2^64 over
// 255. So the allowed range always fills the middle, on a linear scale, and an
// excess reaches into the margins by its logarithm.
type bar struct {
	Operand, Allowed string    // as text
	Zones            []segment // what is allowed
	Inside, Outside  []segment // the parts of the operand
}

// A segment is a part of a bar, in percent of its width.
type segment struct {
	X, Width float64
}

const (
	margin   = 25.0 // on each side of the allowed range
	thinnest = 1.5  // so that a single value shows
)

func between(from, to float64) segment {
	round := func(x float64) float64 { return math.Round(x*10) / 10 }
	return segment{round(from), round(max(to-from, thinnest))}
}

// newBar returns the bar for a finding, or nil if it has no range.
func newBar(f finding.Finding) *bar {
	if f.Operand == nil {
		return nil
	}
	lo, hi := number(f.Operand.Lo), number(f.Operand.Hi)
	if f.Allowed == nil {
		if f.Check != finding.Divide {
			return nil
		}
		return divisorBar(f.Operand.Text, lo, hi)
	}
	least, most := number(f.Allowed.Lo), number(f.Allowed.Hi)
	scale := func(x *big.Float) float64 {
		switch {
		case x.Cmp(least) < 0:
			return margin - reach(distance(x, least))
		case x.Cmp(most) > 0:
			return 100 - margin + reach(distance(most, x))
		case least.IsInf() || x.Cmp(most) == 0:
			return 100 - margin
		case most.IsInf():
			return margin
		}
		return margin + (100-2*margin)*distance(least, x)/distance(least, most)
	}
	b := &bar{Operand: f.Operand.Text, Allowed: f.Allowed.Text, Zones: []segment{between(margin, 100-margin)}}
	from, to := scale(lo), scale(hi)
	if lo.Cmp(least) == 0 || lo.IsInf() && least.IsInf() {
		from = margin
	}
	if from < margin {
		b.Outside = append(b.Outside, between(from, min(to, margin)))
	}
	if to > 100-margin {
		b.Outside = append(b.Outside, between(max(from, 100-margin), to))
	}
	if to >= margin && from <= 100-margin {
		b.Inside = append(b.Inside, between(min(max(from, margin), 100-margin-thinnest), min(to, 100-margin)))
	}
	return b
}

// divisorBar draws a divisor around the one value that is not allowed.
func divisorBar(text string, lo, hi *big.Float) *bar {
	const zeroFrom, zeroTo = 48.0, 52.0
	b := &bar{Operand: text, Allowed: "not 0", Zones: []segment{between(0, zeroFrom), between(zeroTo, 100)}}
	b.Outside = []segment{between(zeroFrom, zeroTo)}
	zero := new(big.Float)
	if lo.Sign() < 0 {
		b.Inside = append(b.Inside, between(zeroFrom-reach(distance(lo, zero))*zeroFrom/margin, zeroFrom))
	}
	if hi.Sign() > 0 {
		b.Inside = append(b.Inside, between(zeroTo, zeroTo+reach(distance(zero, hi))*zeroFrom/margin))
	}
	return b
}

// reach returns how far into a margin an excess is drawn.
func reach(excess float64) float64 {
	const least = 2 * thinnest
	return least + (margin-least)*min(1, math.Log2(max(1, excess))/64)
}

// distance returns b - a, for a <= b that are not the same infinity.
func distance(a, b *big.Float) float64 {
	d, _ := new(big.Float).Sub(b, a).Float64()
	return min(d, math.MaxFloat64)
}

// number reads the end of a span, exactly if it is an integer of any of Go's types.
func number(end string) *big.Float {
	const precision = 256
	if n, ok := new(big.Float).SetPrec(precision).SetString(end); ok {
		return n
	}
	return new(big.Float).SetInf(end == "-inf")
}
