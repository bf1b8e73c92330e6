package syntax

import (
	"fmt"
	"math/big"
)

// A Kind is a family of types.
type Kind uint8

// The kinds. Invalid is the type of whatever has an error.
const (
	Invalid Kind = iota
	Boolean
	Integer
	Nat
	Signed
	Unsigned
)

// A Type is the type of a value.
type Type struct {
	Kind Kind
	Bits int // of a Signed or Unsigned type
}

func (t Type) String() string {
	switch t.Kind {
	case Boolean:
		return "boolean"
	case Integer:
		return "integer"
	case Nat:
		return "nat"
	case Signed:
		return fmt.Sprintf("sint_%d", t.Bits)
	case Unsigned:
		return fmt.Sprintf("uint_%d", t.Bits)
	}
	return "invalid type"
}

// Bounds returns the least and the greatest value of t, or nil where it has
// none. False and true count as 0 and 1.
func (t Type) Bounds() (lo, hi *big.Int) {
	one := big.NewInt(1)
	switch t.Kind {
	case Boolean:
		return new(big.Int), one
	case Nat:
		return new(big.Int), nil
	case Signed:
		half := new(big.Int).SetBit(new(big.Int), t.Bits-1, 1)
		return new(big.Int).Neg(half), half.Sub(half, one)
	case Unsigned:
		size := new(big.Int).SetBit(new(big.Int), t.Bits, 1)
		return new(big.Int), size.Sub(size, one)
	}
	return nil, nil
}

// Holds reports whether x is a value of t.
func (t Type) Holds(x *big.Int) bool {
	switch t.Kind {
	case Boolean:
		return x.Sign() >= 0 && x.BitLen() <= 1
	case Nat:
		return x.Sign() >= 0
	case Signed:
		isLeast := x.Sign() < 0 && x.BitLen() == t.Bits && x.TrailingZeroBits()+1 == uint(x.BitLen())
		return x.BitLen() < t.Bits || isLeast
	case Unsigned:
		return x.Sign() >= 0 && x.BitLen() <= t.Bits
	}
	return true
}

// Values describes the values of a numeric type, such as "[0, 255]".
func (t Type) Values() string {
	switch {
	case t.Kind == Nat:
		return "[0, +inf]"
	case t.Kind == Integer:
		return "[-inf, +inf]"
	case t.Bits <= 32:
		lo, hi := t.Bounds()
		return fmt.Sprintf("[%d, %d]", lo, hi)
	case t.Kind == Signed:
		return fmt.Sprintf("[-2^%d, 2^%[1]d-1]", t.Bits-1)
	}
	return fmt.Sprintf("[0, 2^%d-1]", t.Bits)
}
