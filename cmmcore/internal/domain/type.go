package domain

import "fmt"

// MaxWidth is the greatest width of a sint_k or uint_k type.
const MaxWidth = 4096

// A Type is a set of integers. Booleans are the integers 0 and 1.
type Type struct {
	kind  kind
	width uint16 // 0 for the unbounded types
}

type kind uint8

const (
	sint kind = iota + 1
	unsigned
	integer
	nat
	boolean
)

// The types that have no width parameter.
var (
	Integer = Type{kind: integer}
	Nat     = Type{kind: nat}
	Boolean = Type{kind: boolean, width: 1}
)

// Sint returns sint_k, the two's complement type of k bits.
func Sint(k int) Type { return sized(sint, k) }

// Uint returns uint_k.
func Uint(k int) Type { return sized(unsigned, k) }

func sized(kind kind, k int) Type {
	if k < 1 || k > MaxWidth {
		panic(fmt.Sprintf("type width %d is not in [1, %d]", k, MaxWidth))
	}
	return Type{kind, uint16(k)}
}

// Width returns the number of bits in t, or 0 if t is unbounded.
func (t Type) Width() int { return int(t.width) }

// Signed reports whether t has negative values.
func (t Type) Signed() bool { return t.kind == sint || t.kind == integer }

func (t Type) String() string {
	switch t.kind {
	case sint:
		return fmt.Sprintf("sint_%d", t.width)
	case unsigned:
		return fmt.Sprintf("uint_%d", t.width)
	case integer:
		return "integer"
	case nat:
		return "nat"
	case boolean:
		return "boolean"
	}
	return "void"
}

// Range returns all the values of t.
func (t Type) Range() Range {
	if t.width <= 64 {
		return narrowRanges[t.kind][t.width]
	}
	return t.computeRange()
}

var narrowRanges = func() (table [boolean + 1][65]Range) {
	for _, t := range []Type{Integer, Nat, Boolean} {
		table[t.kind][t.width] = t.computeRange()
	}
	for k := 1; k <= 64; k++ {
		table[sint][k], table[unsigned][k] = Sint(k).computeRange(), Uint(k).computeRange()
	}
	return table
}()

func (t Type) computeRange() Range {
	switch t.kind {
	case integer:
		return Between(NegInf, PosInf)
	case nat:
		return Between(zero, PosInf)
	case sint:
		most := lowMask(t.Width() - 1)
		return Between(most.not(), most)
	}
	return Between(zero, lowMask(t.Width()))
}

// sizeLimit returns the size in bits beyond which a bound of an exact result
// may be given up for an infinity. It keeps machine types from allocating,
// and repeated squaring from exhausting memory.
func (t Type) sizeLimit() int {
	if t.width != 0 && t.width <= 64 {
		return 120
	}
	return 4 * MaxWidth
}
