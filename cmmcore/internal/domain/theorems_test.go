package domain

import "testing"

// A theorem bounds a bit operator on operands of given signs, in terms of the
// operands. The numbers are those of chapter 5 of Vincenzi's thesis.
type theorem struct {
	number               string
	op                   Op
	aNegative, bNegative bool
	bounds               func(a, b int64) (lo, hi int64)
}

// The thesis prints 5.3.4 with a lower bound of zero, and 5.4.3 and 5.4.4 for
// AND. They stand here as its proofs have them.
var theorems = []theorem{
	{"5.3.1", And, false, false, func(a, b int64) (int64, int64) { return 0, min(a, b) }},
	{"5.3.2", And, false, true, func(a, b int64) (int64, int64) { return 0, a }},
	{"5.3.3", And, true, false, func(a, b int64) (int64, int64) { return 0, b }},
	{"5.3.4", And, true, true, func(a, b int64) (int64, int64) { return a + b, min(a, b) }},
	{"5.4.1", Or, false, false, func(a, b int64) (int64, int64) { return max(a, b), a + b }},
	{"5.4.2", Or, false, true, func(a, b int64) (int64, int64) { return b, -1 }},
	{"5.4.3", Or, true, false, func(a, b int64) (int64, int64) { return a, -1 }},
	{"5.4.4", Or, true, true, func(a, b int64) (int64, int64) { return max(a, b), -1 }},
	{"5.5.1", Xor, false, false, func(a, b int64) (int64, int64) { return 0, a + b }},
	{"5.5.2", Xor, false, true, func(a, b int64) (int64, int64) { return b - a, -1 }},
	{"5.5.3", Xor, true, false, func(a, b int64) (int64, int64) { return a - b, -1 }},
	{"5.5.4", Xor, true, true, func(a, b int64) (int64, int64) { return 0, -a - b }},
}

// forSign calls f with each interval of sint_k whose members all have one sign.
func forSign(k int, negative bool, f func(lo, hi int64)) {
	least, most := int64(0), int64(1)<<(k-1)-1
	if negative {
		least, most = ^most, -1
	}
	for lo := least; lo <= most; lo++ {
		for hi := lo; hi <= most; hi++ {
			f(lo, hi)
		}
	}
}

func TestTheoremsHoldOnNumbers(t *testing.T) {
	for _, th := range theorems {
		for a := int64(-128); a < 128; a++ {
			for b := int64(-128); b < 128; b++ {
				if a < 0 != th.aNegative || b < 0 != th.bNegative {
					continue
				}
				result := [...]int64{And: a & b, Or: a | b, Xor: a ^ b}[th.op]
				if lo, hi := th.bounds(a, b); result < lo || result > hi {
					t.Fatalf("theorem %s: %d %s %d is %d, outside [%d, %d]", th.number, a, th.op, b, result, lo, hi)
				}
			}
		}
	}
}

// Each bound is monotonic in each operand, so over intervals it is extreme at a corner.
func TestDomainIsAsTightAsTheTheorems(t *testing.T) {
	const k = 5
	for _, th := range theorems {
		forSign(k, th.aNegative, func(aLo, aHi int64) {
			forSign(k, th.bNegative, func(bLo, bHi int64) {
				lo, hi := th.bounds(aLo, bLo)
				for _, corner := range [][2]int64{{aLo, bHi}, {aHi, bLo}, {aHi, bHi}} {
					l, h := th.bounds(corner[0], corner[1])
					lo, hi = min(lo, l), max(hi, h)
				}
				a, b := Between(Int64(aLo), Int64(aHi)), Between(Int64(bLo), Int64(bHi))
				for _, typ := range []Type{Sint(k), Integer} {
					got := Operation{Op: th.op, Type: typ}.Forward(a, b)
					if got.IsEmpty() || !got.Within(Between(Int64(lo), Int64(hi))) {
						t.Fatalf("theorem %s: %s %s %s in %s is %s, outside [%d, %d]", th.number, a, th.op, b, typ, got, lo, hi)
					}
				}
			})
		})
	}
}

// Theorem 5.2.1: the complement of a signed number has the other sign.
func TestComplementTheorem(t *testing.T) {
	const k = 8
	for _, negative := range []bool{false, true} {
		forSign(k, negative, func(lo, hi int64) {
			if ^lo < 0 == negative {
				t.Fatalf("the complement of %d is %d", lo, ^lo)
			}
			x := Between(Int64(lo), Int64(hi))
			got := Operation{Op: Not, Type: Sint(k)}.Forward(x, Range{})
			if got.Lo() != Int64(^hi) || got.Hi() != Int64(^lo) {
				t.Fatalf("the complement of %s is %s, want [%d, %d]", x, got, ^hi, ^lo)
			}
		})
	}
}
