// Package guards holds the usual tests for overflow, each beside a twin that lets one through.
package guards

import (
	"math"
	"sync/atomic"
)

func Product(a, b uint64) (uint64, uint64) {
	if b != 0 && a > math.MaxUint64/b {
		return 0, a * b // want `overflow`
	}
	return a * b, b * a
}

func OtherDivisor(a, b, c uint64) uint64 {
	if c == 0 || a > math.MaxUint64/c {
		return 0
	}
	return a * b // want `overflow`
}

func Signed(a, b int) int {
	if a < 0 || b <= 0 || math.MaxInt/b < a {
		return 0
	}
	return a * b
}

func MayBeNegative(a, b int) int {
	if b <= 0 || a > math.MaxInt/b {
		return 0
	}
	return a * b // want `overflow`
}

func BothSides(a, b int32) int32 {
	if b > 0 && (a > math.MaxInt32/b || a < math.MinInt32/b) {
		return 0
	}
	if b >= 0 {
		return a * b
	}
	if b == -1 || a < math.MaxInt32/b || a > math.MinInt32/b {
		return 0
	}
	return a * b
}

func NegativeFactor(a, b int32) int32 {
	if b >= -1 || a > math.MaxInt32/b {
		return 0
	}
	return a * b // want `overflow`
}

func OneMore(page, rows int) (int, int) {
	if page < 1 || rows < 1 || page-1 > math.MaxInt/rows {
		return 0, 0
	}
	return (page - 1) * rows, page * rows // want `page \* rows`
}

func Narrowed(a, b uint64) (int64, int32) {
	if b == 0 || a > math.MaxInt64/b {
		return 0, 0
	}
	return int64(a * b), int32(a * b) // want `int32`
}

func Widened(a, b uint32) uint32 {
	if b > 0 && uint64(a) > math.MaxUint32/uint64(b) {
		return 0
	}
	return a * b
}

func Digit(n uint64, c byte) uint64 {
	d := uint64(c)
	if n > (math.MaxUint64-d)/10 {
		return 0
	}
	return n*10 + d
}

func DigitForgotten(n uint64, c byte) uint64 {
	if n > math.MaxUint64/10 {
		return 0
	}
	return n*10 + uint64(c) // want `overflow`
}

func Sum(x, y int64) int64 {
	if y > 0 && x > math.MaxInt64-y {
		return math.MaxInt64
	}
	if y < 0 && x < math.MinInt64-y {
		return math.MinInt64
	}
	return x + y
}

func SumInOneTest(x, y int32) (int32, bool) {
	if (y > 0 && x > math.MaxInt32-y) || (y < 0 && x < math.MinInt32-y) {
		return 0, false
	}
	return x + y, true
}

func SumOneSided(x, y int64) int64 {
	if y > 0 && x > math.MaxInt64-y {
		return math.MaxInt64
	}
	return x + y // want `overflow`
}

func Difference(x, y int64) int64 {
	switch {
	case y < 0 && x > math.MaxInt64+y:
		return math.MaxInt64
	case y > 0 && x < math.MinInt64+y:
		return math.MinInt64
	}
	return x - y
}

func DifferenceOffByOne(x, y int64) int64 {
	if y < 0 || x < math.MinInt64+y-1 { // want `overflow`
		return 0
	}
	return x - y // want `overflow`
}

func Stopped(more func() bool) (shifted uint32) {
	for n := 0; more(); n++ {
		if n == 31 {
			break
		}
		shifted |= 2 << n
	}
	return shifted
}

func StoppedAfterStep(more func() bool, limit uint8) (last uint8) {
	if limit == 0 {
		return 0
	}
	for n := 0; more(); {
		if n++; n == int(limit) {
			break
		}
		last = uint8(n)
	}
	return last
}

func SteppedOver(more func() bool) (last uint8) {
	for n := 0; more(); n += 2 { // want `overflow`
		if n == 31 {
			break
		}
		last = uint8(n) // want `conversion`
	}
	return last
}

// The product and its dividend bound each other.
func Circular(n, d uint) uint {
	if whole := n / d * d; whole < n { // want `n / d may panic`
		return n - whole
	}
	return 0
}

func Atomic(c *atomic.Int32, n *uint64) int32 {
	defer c.Add(-1)        // want `c.Add\(-1\) may overflow`
	atomic.AddUint64(n, 1) // want `atomic.AddUint64\(n, 1\) may overflow`
	return c.Add(0)
}
