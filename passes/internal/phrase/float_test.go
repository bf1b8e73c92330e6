package phrase

import (
	"math"
	"testing"
)

func TestFloatIs(t *testing.T) {
	inf := math.Inf(1)
	for want, got := range map[string]string{
		"is NaN":                   FloatIs(inf, -inf, true),
		"may be any number or NaN": FloatIs(-inf, inf, true),
		"is 1e+30":                 FloatIs(1e30, 1e30, false),
		"is in [0, 256) or NaN":    FloatIs(0, math.Nextafter(256, 0), true),
		"is in (0, 0.1]":           FloatIs(math.SmallestNonzeroFloat64, 0.1, false),
		"is in (0.1, +Inf)":        FloatIs(math.Nextafter(0.1, 1), math.MaxFloat64, false),
		"is in [-1<<63, 1<<64]":    FloatIs(-0x1p63, 0x1p64, false),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
