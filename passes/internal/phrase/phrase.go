// Package phrase writes numbers and ranges for messages.
package phrase

import (
	"fmt"
	"math/big"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/finding"
)

// Number writes n. A large one is named after a nearby type's limit or power of two.
func Number(n cmmcore.Int) string {
	x := n.Big()
	if x == nil || x.BitLen() < 31 {
		return n.String()
	}
	one := cmmcore.Int64(1)
	width := (x.BitLen() + 4) / 8 * 8
	type landmark struct {
		name  string
		value cmmcore.Int
	}
	var landmarks []landmark
	if width&(width-1) == 0 {
		landmarks = []landmark{
			{fmt.Sprint("MaxUint", width), cmmcore.Pow2(width).Sub(one)},
			{fmt.Sprint("MaxInt", width), cmmcore.Pow2(width - 1).Sub(one)},
			{fmt.Sprint("MinInt", width), cmmcore.Int{}.Sub(cmmcore.Pow2(width - 1))},
		}
	}
	for _, bits := range []int{x.BitLen(), x.BitLen() - 1} {
		landmarks = append(landmarks,
			landmark{fmt.Sprint("1<<", bits), cmmcore.Pow2(bits)},
			landmark{fmt.Sprint("-1<<", bits), cmmcore.Int{}.Sub(cmmcore.Pow2(bits))})
	}
	const near = 1 << 16
	for _, l := range landmarks {
		switch offset, ok := n.Sub(l.value).Int64(); {
		case ok && offset == 0:
			return l.name
		case ok && -near <= offset && offset <= near:
			return fmt.Sprintf("%s%+d", l.name, offset)
		}
	}
	if x.BitLen() > 40 {
		return "about " + new(big.Float).SetPrec(53).SetInt(x).Text('e', 2)
	}
	return n.String()
}

// Interval writes the bounds of r.
func Interval(r cmmcore.Range) string { return fmt.Sprintf("[%s, %s]", Number(r.Lo()), Number(r.Hi())) }

// Range writes the bounds of r, and says if it skips zero.
func Range(r cmmcore.Range) string {
	if r.Lo().Sign() < 0 && r.Hi().Sign() > 0 && !r.Contains(cmmcore.Int{}) {
		return Interval(r) + " except 0"
	}
	return Interval(r)
}

// Is completes a sentence about a value in r: "is 3", "is in [0, 9]".
func Is(r cmmcore.Range) string {
	if n, ok := r.Single(); ok {
		return "is " + Number(n)
	}
	if r.IsEmpty() {
		return "is never computed"
	}
	return "is in " + Range(r)
}

// Span returns the bounds of r in full, or nil if it is empty.
func Span(r cmmcore.Range) *finding.Span {
	if r.IsEmpty() {
		return nil
	}
	span := &finding.Span{Lo: r.Lo().String(), Hi: r.Hi().String(), Text: Range(r)}
	if n, ok := r.Single(); ok {
		span.Text = Number(n)
	}
	return span
}
