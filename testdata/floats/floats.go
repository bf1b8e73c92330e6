// Package floats holds proofs of conversions from floats, each beside a twin that can fail.
package floats

import (
	"math"
	"math/rand"
	"time"
)

func Any(f float64) int { return int(f) } // want `int\(f\) may give an arbitrary value: f may be any number or NaN but int holds \[MinInt64, MaxInt64\]; check that f is not NaN, at least MinInt64 and below 1<<63 \(float, possible\)`

func Constant() (int32, int32) {
	f, g := 1e30, 2147483647.9
	return int32(f), int32(g) // want `int32\(f\) always gives an arbitrary value: f is 1e\+30`
}

func NaNPasses(f float64) uint8 {
	if f < 0 || f > 255 {
		return 0
	}
	return uint8(f) // want `f is in \[0, 255\] or NaN; check that f is not NaN`
}

func NaNFails(f float64) uint8 {
	if f > -1 && f < 256 {
		return uint8(f)
	}
	if f >= -1 && f < 0 {
		return uint8(f) // want `at least 0`
	}
	return 0
}

func NaNTested(f, g float64) (uint8, uint8) {
	if math.IsNaN(f) || g != g || f < 0 || f > 255 {
		return 0, 0
	}
	return uint8(f), uint8(min(max(g, 0), 255))
}

func Clamped(f float64) (uint8, uint8) {
	return uint8(min(max(f, 0), 255)), uint8(math.Min(math.Max(f, 0), 255)) // want `or NaN` `or NaN`
}

func ClampedByBranches(f float32) uint8 {
	if !(f >= 0) {
		f = 0
	} else if f > 1 {
		f = 1
	}
	return uint8(f*255 + 0.5)
}

func Limit(f float64) int64 {
	if f >= 0 && f < math.MaxInt64 {
		return int64(f)
	}
	if f >= 0 && f <= math.MaxInt64 {
		return int64(f) // want `f is in \(0, 1<<63\] but int64 holds`
	}
	return 0
}

func RoundTrips(n int32, m int64) (int32, int32, int64, int64) {
	return int32(float64(n)), int32(float32(n)), int64(float64(m) / 2), int64(float64(m)) // want `int32\(float32\(n\)\)` `int64\(float64\(m\)\)`
}

func Rounded(n uint8) (uint8, uint8, uint8) {
	f := float64(n) + 0.25
	return uint8(math.Round(f)), uint8(math.Floor(f)), uint8(math.Ceil(f)) // want `Ceil`
}

func Magnitude(f float64) (int8, int8) {
	if math.Abs(f) < 128 {
		return int8(f), int8(math.Round(f)) // want `Round`
	}
	return 0, 0
}

func Finite(f float64) (int, int) {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return 0, int(math.Mod(f, 360)) // want `NaN`
	}
	return int(math.Mod(f, 360)), int(100 * math.Sin(f))
}

func Powers(n uint8) (int64, int64, int) {
	return int64(math.Pow(2, float64(min(n, 62)))), int64(math.Pow(2, float64(min(n, 63)))), 7 / int(math.Pow10(int(n&7))) // want `int64\(math.Pow\(2, float64\(min\(n, 63`
}

func Quotients(a, b uint16) (int, int) {
	if b != 0 {
		return int(float64(a) / float64(b) * 100), 0
	}
	return 0, int(float64(a) / float64(b)) // want `or NaN`
}

func Roots(s []int) (int, int, int) {
	return int(math.Sqrt(float64(len(s)))), int(math.Log2(float64(len(s) + 1))), int(math.Log2(float64(len(s)))) // want `\[-Inf, `
}

func Random(r *rand.Rand) (uint8, uint8) {
	return uint8(rand.Float64() * 256), uint8(r.Float32() * 257) // want `257`
}

func Seconds(d time.Duration, n int) int {
	if d > 0 && d < time.Second {
		return n / int(d.Seconds()) // want `always panics`
	}
	if d.Minutes() >= 1 {
		return n / int(d.Seconds())
	}
	return 0
}

// The compiler may fuse the product with the subtraction, which then sees it before it is rounded.
func Fused(x, y float64, n uint8) (uint8, uint8) {
	if p, q := x*y, float64(n); p >= 1 && p <= 200 && q >= 1 {
		return uint8(math.Floor(q - 1)), uint8(math.Floor(p - 1)) // want `Floor\(p - 1\)`
	}
	return 0, 0
}

func Failed(f float64, n int) int {
	if f > 1000 {
		return n / int(int8(f)) // want `int8\(f\) always` `may panic`
	}
	return 0
}

type Gauge struct{ Level float64 }

func (g *Gauge) Field(change func()) uint8 {
	if !(g.Level >= 0 && g.Level < 100) {
		return 0
	}
	a := uint8(g.Level)
	change()
	return a | uint8(g.Level) // want `any number`
}

func Growing(rounds int) (sum int64) {
	capped, free := 1.0, 1.0
	for range rounds {
		capped, free = min(capped*1.5, 1e9), free*1.5
		sum += int64(capped)
		sum += int64(free) // want `\+Inf\] but`
	}
	return sum
}

func From[T int16 | float32 | float64](x T) (int16, int16) {
	if x >= 0 && x <= 100 {
		return int16(x), 0
	}
	return 0, int16(x) // want `float`
}

func To[T uint8 | int8](f float64) (T, T) {
	if f >= 0 && f < 128 {
		return T(f), T(f * 2) // want `when T is int8`
	}
	return 0, 0
}
