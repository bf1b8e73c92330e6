package domain

import (
	"fmt"
	"math/big"
	"math/bits"
	"testing"
)

// A set holds the numbers from -8 to 23, one bit each.
type set uint32

const setBase = -8

func setOf(n int64) set { return 1 << ((n - setBase) & 31) }

func members(r Range) (s set) {
	for n := max(signedWord(r.lo.low), setBase); n <= min(signedWord(r.hi.low), 15); n++ {
		if r.Contains(Int64(n)) {
			s |= setOf(n)
		}
	}
	return s
}

func (s set) hull() Range {
	return Between(Int64(int64(bits.TrailingZeros32(uint32(s))+setBase)), Int64(int64(bits.Len32(uint32(s))-1+setBase)))
}

func intervals(t Type) (all []Range) {
	least, _ := t.Range().lo.Int64()
	most, _ := t.Range().hi.Int64()
	for lo := least; lo <= most; lo++ {
		for hi := lo; hi <= most; hi++ {
			all = append(all, Between(Int64(lo), Int64(hi)))
		}
	}
	return all
}

// forFourBits calls check for every operation on every pair of 4-bit
// intervals, with the operands that lead to each concrete result.
func forFourBits(t *testing.T, ops []Op, check func(t *testing.T, o Operation, x, y Range, c *outcomes)) {
	for _, types := range [][2]Type{{Sint(4), Uint(3)}, {Uint(4), Sint(4)}} {
		for _, op := range ops {
			for _, o := range operations(op, types[0], types[1]) {
				t.Run(fmt.Sprintf("%s/%s/traps=%t", types[0], op, o.Traps != 0), func(t *testing.T) {
					t.Parallel()
					table := tabulate(o, types[0])
					all := intervals(types[0])
					for _, x := range all {
						for _, y := range all {
							check(t, o, x, y, table.over(x, y))
							if op.IsUnary() {
								break
							}
						}
					}
				})
			}
		}
	}
}

type cell struct {
	value  int64
	ok     bool
	faults Fault
}

type table [24][24]cell

func tabulate(o Operation, t Type) *table {
	var tab table
	for i := range tab {
		for j := range tab {
			x, y := big.NewInt(int64(i+setBase)), big.NewInt(int64(j+setBase))
			if t.Range().Contains(BigInt(x)) && t.Range().Contains(BigInt(y)) {
				_, value, faults := concrete(o, x, y)
				if tab[i][j].faults = faults; value != nil {
					tab[i][j].value, tab[i][j].ok = value.Int64(), true
				}
			}
		}
	}
	return &tab
}

type outcomes struct {
	values set
	faults Fault
	x, y   [24]set // by result
}

func (tab *table) over(x, y Range) *outcomes {
	var c outcomes
	for a := signedWord(x.lo.low); a <= signedWord(x.hi.low); a++ {
		for b := signedWord(y.lo.low); b <= signedWord(y.hi.low); b++ {
			cell := tab[a-setBase][b-setBase]
			if c.faults |= cell.faults; cell.ok {
				c.values |= setOf(cell.value)
				c.x[cell.value-setBase] |= setOf(a)
				c.y[cell.value-setBase] |= setOf(b)
			}
		}
	}
	return &c
}

func TestForwardIsSound(t *testing.T) {
	forFourBits(t, allOps, func(t *testing.T, o Operation, x, y Range, c *outcomes) {
		if got := o.Forward(x, y); c.values&^members(got) != 0 || !got.Within(o.Type.Range()) {
			t.Fatalf("%s, %s: got %s, but results reach %s", x, y, got, c.values.hull())
		}
		if got := o.OperandFaults(x, y); got != c.faults {
			t.Fatalf("%s, %s: got faults %q, want %q", x, y, got, c.faults)
		}
	})
}

func TestBitOperatorsAreOptimal(t *testing.T) {
	forFourBits(t, []Op{And, Or, Xor, AndNot, Not}, func(t *testing.T, o Operation, x, y Range, c *outcomes) {
		if got, want := o.Forward(x, y), c.values.hull(); got.lo != want.lo || got.hi != want.hi {
			t.Fatalf("%s, %s: got %s, want %s", x, y, got, want)
		}
	})
}

// The wanted results are those that comparing with a constant gives:
// one number, all from it up, and all but zero.
func TestBackwardIsSound(t *testing.T) {
	forFourBits(t, allOps, func(t *testing.T, o Operation, x, y Range, c *outcomes) {
		check := func(want Range, xs, ys set) {
			a, b := o.Backward(x, y, want)
			if xs&^members(a) != 0 || !o.Op.IsUnary() && ys&^members(b) != 0 {
				t.Fatalf("%s, %s giving %s: got %s, %s, but operands reach %s, %s", x, y, want, a, b, xs.hull(), ys.hull())
			}
		}
		var xsAbove, ysAbove, xsNonzero, ysNonzero set
		for i := len(c.x) - 1; i >= 0; i-- {
			if c.x[i] == 0 {
				continue
			}
			n := Int64(int64(i + setBase))
			xsAbove, ysAbove = xsAbove|c.x[i], ysAbove|c.y[i]
			if n != zero {
				xsNonzero, ysNonzero = xsNonzero|c.x[i], ysNonzero|c.y[i]
			}
			check(Only(n), c.x[i], c.y[i])
			check(o.Type.Range().AtLeast(n), xsAbove, ysAbove)
		}
		check(o.Type.Range().Without(zero), xsNonzero, ysNonzero)
	})
}
