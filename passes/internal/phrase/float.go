package phrase

import (
	"fmt"
	"math"
	"strconv"
)

// FloatIs completes a sentence about a float that is a number from lo to hi, or perhaps NaN.
func FloatIs(lo, hi float64, nan bool) string {
	var text string
	switch {
	case lo > hi:
		return "is NaN"
	case math.IsInf(lo, -1) && math.IsInf(hi, 1):
		text = "may be any number"
	case lo == hi:
		text = "is " + float(lo)
	default:
		text = "is in " + end(lo, -1, "[%s", "(%s") + ", " + end(hi, +1, "%s]", "%s)")
	}
	if nan {
		text += " or NaN"
	}
	return text
}

// end writes an end of an interval. It is open if the next float outwards is a round number, as after f < 256.
func end(x float64, outwards int, closed, open string) string {
	next := math.Nextafter(x, math.Inf(outwards))
	isRound := func(x float64) bool {
		return math.Float64bits(x)&math.MaxUint16 == 0 || len(strconv.FormatFloat(x, 'e', -1, 64)) < 12 && math.Abs(x) > 1e-300
	}
	if !isRound(x) && isRound(next) {
		return fmt.Sprintf(open, float(next))
	}
	return fmt.Sprintf(closed, float(x))
}

// float writes a large power of two as such, since the limits of the integers are, and else a few digits.
func float(x float64) string {
	fraction, exponent := math.Frexp(x)
	switch {
	case x == 0:
		return "0"
	case math.Abs(fraction) == 0.5 && exponent > 31 && exponent <= 65:
		return fmt.Sprintf("%g<<%d", 2*fraction, exponent-1)
	case x == math.Trunc(x) && math.Abs(x) < 1e11:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 6, 64)
}
