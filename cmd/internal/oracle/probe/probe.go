// Package probe is the run-time support of an instrumented program. Each probe
// performs one operation and records its operand.
//
// An operation fails if what the machine computes is not what math/big does,
// or if it panics.
package probe

import (
	"bufio"
	"fmt"
	"math"
	"math/big"
	"os"
	"unsafe"
)

// Integer permits every integer type.
type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

type record struct {
	passes, failures int
	measured         bool // it has had an operand
	lo, hi           big.Int
}

var (
	records     []record
	a, b, exact big.Int // reused, since probes run very often
)

// Print writes a line for each site that has run:
// its number, its passes and failures, and its least and greatest operand.
// If it had none, the least is the greater.
func Print() error {
	out := bufio.NewWriter(os.Stdout)
	for site := range records {
		if r := &records[site]; r.passes+r.failures > 0 {
			if !r.measured {
				r.lo.SetInt64(1)
			}
			fmt.Fprintln(out, site, r.passes, r.failures, &r.lo, &r.hi)
		}
	}
	return out.Flush()
}

// note records one execution of a site. The operand may be nil.
func note(site int, operand *big.Int, passes bool) {
	if fuel < 0 {
		return
	}
	if site >= len(records) {
		records = append(records, make([]record, site+1-len(records))...)
	}
	r := &records[site]
	if operand != nil {
		if !r.measured || operand.Cmp(&r.lo) < 0 {
			r.lo.Set(operand)
		}
		if !r.measured || operand.Cmp(&r.hi) > 0 {
			r.hi.Set(operand)
		}
		r.measured = true
	}
	if passes {
		r.passes++
	} else {
		r.failures++
	}
}

func set[T Integer](z *big.Int, x T) *big.Int {
	if x < 0 {
		return z.SetInt64(int64(x))
	}
	return z.SetUint64(uint64(x))
}

func result[T Integer](site int, want *big.Int, got T) T {
	note(site, want, want.Cmp(set(&a, got)) == 0)
	return got
}

// Now is x. Being a call, it is evaluated before the probes that follow it.
func Now[T any](x T) T { return x }

// Value is x.
func Value[T Integer](site int, x T) T {
	note(site, set(&a, x), true)
	return x
}

// Convert is To(x).
//
//bitrange:ignore it must fail as the original does
func Convert[To, From Integer](site int, x From) To { return result(site, set(&exact, x), To(x)) }

// Truncate is To(f).
//
//bitrange:ignore it must fail as the original does
func Truncate[To Integer, F ~float32 | ~float64](site int, f F) To {
	if wide := float64(f); math.IsNaN(wide) || math.IsInf(wide, 0) {
		note(site, nil, false)
		return To(f)
	}
	big.NewFloat(float64(f)).Int(&exact)
	return result(site, &exact, To(f))
}

// Neg is -x.
func Neg[T Integer](site int, x T) T { return result(site, exact.Neg(set(&a, x)), -x) }

// Add is x + y.
func Add[T Integer](site int, x, y T) T { return result(site, exact.Add(set(&a, x), set(&b, y)), x+y) }

// AddBy is add(delta), for the Add method of an atomic integer.
func AddBy[T Integer](site int, add func(T) T, delta T) T {
	return Add(site, add(delta)-delta, delta)
}

// AddAt is add(p, delta), for a function of sync/atomic.
func AddAt[T Integer](site int, add func(*T, T) T, p *T, delta T) T {
	return Add(site, add(p, delta)-delta, delta)
}

// Sub is x - y.
func Sub[T Integer](site int, x, y T) T { return result(site, exact.Sub(set(&a, x), set(&b, y)), x-y) }

// Mul is x * y.
func Mul[T Integer](site int, x, y T) T { return result(site, exact.Mul(set(&a, x), set(&b, y)), x*y) }

// Quo is x / y. The site is the divisor's, and the next one is the result's.
func Quo[T Integer](site int, x, y T) T {
	note(site, set(&b, y), y != 0)
	quotient := x / y
	return result(site+1, exact.Quo(set(&a, x), &b), quotient)
}

// Rem is x % y.
func Rem[T Integer](site int, x, y T) T {
	note(site, set(&b, y), y != 0)
	return x % y
}

// maxCount keeps exact results small. Beyond it, a range can only say "infinite".
const maxCount = 1024

// Shl is x << n. The site is the count's, and the next one is the result's.
func Shl[T, N Integer](site int, x T, n N) T {
	count(site, x, n)
	shifted := x << n //bitrange:ignore it must fail as the original does
	return result(site+1, exact.Lsh(set(&a, x), uint(min(uint64(n), maxCount))), shifted)
}

// Shr is x >> n.
func Shr[T, N Integer](site int, x T, n N) T {
	count(site, x, n)
	return x >> n //bitrange:ignore it must fail as the original does
}

func count[T, N Integer](site int, x T, n N) {
	note(site, set(&b, n), n >= 0 && uint64(n) < 8*uint64(unsafe.Sizeof(x)))
}
