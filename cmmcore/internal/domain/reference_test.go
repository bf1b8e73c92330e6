package domain

import "math/big"

var allOps = []Op{Add, Sub, Mul, Div, Rem, And, Or, Xor, AndNot, Shl, Shr, Min, Max, Neg, Not, Cast, Eq, Ne, Lt, Le}

const allFaults = Overflow | ZeroDivisor | NegativeCount | WideCount | NegativeOperand

// operations returns the wrapping and the trapping form of op on operands of type t.
// A cast goes to target.
func operations(op Op, t, target Type) []Operation {
	switch {
	case op.IsComparison():
		return []Operation{{op, Boolean, 0}}
	case op == Cast:
		t = target
	}
	return []Operation{{op, t, 0}, {op, t, allFaults}}
}

// concrete executes o with math/big alone. The exact result is nil if the
// operands trap, and the value is nil if anything does.
func concrete(o Operation, x, y *big.Int) (exact, value *big.Int, faults Fault) {
	z, width := new(big.Int), uint(o.Type.width)
	modulus := new(big.Int).Lsh(big.NewInt(1), width)
	switch o.Op {
	case Div, Rem:
		if y.Sign() == 0 {
			return nil, nil, ZeroDivisor
		}
	case Shl, Shr:
		if x.Sign() < 0 {
			faults |= NegativeOperand
		}
		if y.Sign() < 0 {
			return nil, nil, faults | NegativeCount
		}
		if width != 0 && y.Uint64() >= uint64(width) {
			faults |= WideCount
		}
		if faults&o.Traps != 0 {
			return nil, nil, faults
		}
	}
	truth := func(b bool) {
		if b {
			z.SetInt64(1)
		}
	}
	switch order := x.Cmp(y); o.Op {
	case Add:
		z.Add(x, y)
	case Sub:
		z.Sub(x, y)
	case Mul:
		z.Mul(x, y)
	case Div:
		z.Quo(x, y)
	case Rem:
		z.Rem(x, y)
	case And:
		z.And(x, y)
	case Or:
		z.Or(x, y)
	case Xor:
		z.Xor(x, y)
	case AndNot:
		z.AndNot(x, y)
	case Shl:
		z.Lsh(x, uint(y.Uint64()))
	case Shr:
		z.Rsh(x, uint(y.Uint64()))
	case Min, Max:
		if z.Set(y); (order < 0) == (o.Op == Min) {
			z.Set(x)
		}
	case Neg:
		z.Neg(x)
	case Not:
		if z.Not(x); o.Type.kind == unsigned {
			z.Add(z, modulus)
		}
	case Cast:
		z.Set(x)
	case Eq:
		truth(order == 0)
	case Ne:
		truth(order != 0)
	case Lt:
		truth(order < 0)
	case Le:
		truth(order <= 0)
	}
	if width == 0 {
		if o.Type == Nat && z.Sign() < 0 {
			return z, nil, faults
		}
		return z, z, faults
	}
	value = new(big.Int).Mod(z, modulus)
	if o.Type.kind == sint && value.BitLen() == int(width) {
		value.Sub(value, modulus)
	}
	if value.Cmp(z) != 0 && o.Traps&Overflow != 0 {
		value = nil
	}
	return z, value, faults
}
