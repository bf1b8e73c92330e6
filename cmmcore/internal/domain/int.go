package domain

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// An Int is an integer of any size, or an infinity. The zero value is 0.
//
// Numbers that fit 128 bits, which covers whatever arithmetic on machine
// types needs, are held inline and never allocate.
type Int struct {
	low  uint64
	high int64
	big  *big.Int // nil if the number fits high:low; never modified
}

// The infinities are recognised by the identity of their big field.
var (
	PosInf = Int{big: big.NewInt(+1)}
	NegInf = Int{big: big.NewInt(-1)}
)

var (
	zero     = Int{}
	one      = Int64(1)
	minusOne = Int64(-1)
)

// These reinterpret a word in two's complement.
func word(n int64) uint64       { return uint64(n) } //bitrange:ignore keeps the bits
func signedWord(w uint64) int64 { return int64(w) }  //bitrange:ignore keeps the bits

// Int64 returns n as an Int.
func Int64(n int64) Int { return Int{low: word(n), high: n >> 63} }

// Uint64 returns n as an Int.
func Uint64(n uint64) Int { return Int{low: n} }

// BigInt returns n as an Int.
func BigInt(n *big.Int) Int { return fromBig(new(big.Int).Set(n)) }

// fromBig takes ownership of n.
func fromBig(n *big.Int) Int {
	if n.IsInt64() {
		return Int64(n.Int64())
	}
	if high := new(big.Int).Rsh(n, 64); high.IsInt64() {
		return Int{low: lowWord(n), high: high.Int64()}
	}
	return Int{low: lowWord(n), big: n}
}

var wordMask = new(big.Int).SetUint64(math.MaxUint64)

func lowWord(n *big.Int) uint64 { return new(big.Int).And(n, wordMask).Uint64() }

// Big returns x as a new big.Int, or nil if x is infinite.
func (x Int) Big() *big.Int {
	if x.IsInf() {
		return nil
	}
	if x.big != nil {
		return new(big.Int).Set(x.big)
	}
	n := big.NewInt(x.high)
	return n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(x.low))
}

// IsInf reports whether x is an infinity.
func (x Int) IsInf() bool { return x.big == PosInf.big || x.big == NegInf.big }

// Int64 returns x as an int64, and whether it fits.
func (x Int) Int64() (int64, bool) {
	return signedWord(x.low), x.big == nil && x.high == signedWord(x.low)>>63
}

// String returns x in decimal, or "-inf" or "+inf".
func (x Int) String() string {
	switch x {
	case PosInf:
		return "+inf"
	case NegInf:
		return "-inf"
	}
	return x.Big().String()
}

// Sign returns -1, 0 or +1.
func (x Int) Sign() int {
	switch {
	case x.big != nil:
		return x.big.Sign()
	case x.high < 0:
		return -1
	case x.high == 0 && x.low == 0:
		return 0
	}
	return +1
}

// Cmp returns -1, 0 or +1 as x is less than, equal to or greater than y.
func (x Int) Cmp(y Int) int {
	switch {
	case x.big == y.big:
		if x.high != y.high {
			return cmp.Compare(x.high, y.high)
		}
		return cmp.Compare(x.low, y.low)
	case x.IsInf():
		return x.big.Sign()
	case y.IsInf(), x.big == nil:
		return -y.big.Sign()
	case y.big == nil:
		return x.big.Sign()
	}
	return x.big.Cmp(y.big)
}

// Less reports whether x < y. It is faster than Cmp.
func Less(x, y Int) bool { return x.less(y) }

func (x Int) less(y Int) bool {
	if x.big == nil && y.big == nil {
		return x.high < y.high || x.high == y.high && x.low < y.low
	}
	return x.Cmp(y) < 0
}

func minInt(x, y Int) Int {
	if y.less(x) {
		return y
	}
	return x
}

func maxInt(x, y Int) Int {
	if x.less(y) {
		return y
	}
	return x
}

func infinity(sign int) Int {
	if sign < 0 {
		return NegInf
	}
	return PosInf
}

// viaBig applies a math/big operation to finite operands.
func viaBig(op func(z, x, y *big.Int) *big.Int, x, y Int) Int {
	z := x.Big()
	return fromBig(op(z, z, y.Big()))
}

// Add returns x+y. The operands must not be opposite infinities.
func (x Int) Add(y Int) Int {
	if x.big == nil && y.big == nil {
		low, carry := bits.Add64(x.low, y.low, 0)
		high := x.high + y.high + int64(carry)
		if (x.high^high)&(y.high^high) >= 0 {
			return Int{low: low, high: high}
		}
	}
	switch {
	case x.IsInf():
		return x
	case y.IsInf():
		return y
	}
	return viaBig((*big.Int).Add, x, y)
}

// Sub returns x-y. The operands must not be the same infinity.
func (x Int) Sub(y Int) Int { return x.Add(y.neg()) }

func (x Int) neg() Int {
	if x.big == nil && x.high != math.MinInt64 {
		low, borrow := bits.Sub64(0, x.low, 0)
		return Int{low: low, high: -x.high - int64(borrow)}
	}
	return x.not().Add(one)
}

func (x Int) abs() Int { return maxInt(x, x.neg()) }

func (x Int) not() Int {
	switch {
	case x.big == nil:
		return Int{low: ^x.low, high: ^x.high}
	case x.IsInf():
		return infinity(-x.Sign())
	}
	return fromBig(new(big.Int).Not(x.big))
}

func (x Int) and(y Int) Int {
	if x.big == nil && y.big == nil {
		return Int{low: x.low & y.low, high: x.high & y.high}
	}
	return viaBig((*big.Int).And, x, y)
}

func (x Int) or(y Int) Int {
	if x.big == nil && y.big == nil {
		return Int{low: x.low | y.low, high: x.high | y.high}
	}
	return viaBig((*big.Int).Or, x, y)
}

func (x Int) xor(y Int) Int {
	if x.big == nil && y.big == nil {
		return Int{low: x.low ^ y.low, high: x.high ^ y.high}
	}
	return viaBig((*big.Int).Xor, x, y)
}

// bitLen returns the number of bits in which a finite x differs from its sign.
func (x Int) bitLen() int {
	if x.Sign() < 0 {
		x = x.not()
	}
	switch {
	case x.big != nil:
		return x.big.BitLen()
	case x.high != 0:
		return 64 + bits.Len64(word(x.high))
	}
	return bits.Len64(x.low)
}

// Pow2 returns 2**n.
func Pow2(n int) Int { return one.lsh(n) }

// lowMask returns a number with the n lowest bits set.
func lowMask(n int) Int { return Pow2(n).Add(minusOne) }

// lsh returns x<<n for a finite x.
//
//bitrange:ignore n is not negative, and a word shifted out entirely is meant to be 0
func (x Int) lsh(n int) Int {
	switch {
	case x.big != nil || x.bitLen()+n > 127:
		z := x.Big()
		return fromBig(z.Lsh(z, uint(n)))
	case n >= 64:
		return Int{high: signedWord(x.low << (n - 64))}
	}
	return Int{low: x.low << n, high: x.high<<n | int64(x.low>>(64-n))}
}

// rsh returns x>>n, which rounds down.
//
//bitrange:ignore n is not negative, and a word shifted out entirely is meant to be its sign
func (x Int) rsh(n int) Int {
	switch {
	case x.IsInf():
		return x
	case x.big != nil:
		return fromBig(new(big.Int).Rsh(x.big, uint(n)))
	case n >= 64:
		return Int64(x.high >> (n - 64))
	}
	return Int{low: x.low>>n | word(x.high)<<(64-n), high: x.high >> n}
}

// mul returns x*y, where zero times infinity is zero.
// It may return an infinity for a product of more than limit bits.
func (x Int) mul(y Int, limit int) Int {
	sign := x.Sign() * y.Sign()
	if sign == 0 {
		return zero
	}
	if x.IsInf() || y.IsInf() {
		return infinity(sign)
	}
	a, b := x.abs(), y.abs()
	size := a.bitLen() + b.bitLen() // of the product, or one more
	if size-1 > limit {
		return infinity(sign)
	}
	if size > 127 {
		return viaBig((*big.Int).Mul, x, y)
	}
	high, low := bits.Mul64(a.low, b.low)
	z := Int{low: low, high: signedWord(high) + a.high*signedWord(b.low) + b.high*signedWord(a.low)}
	if sign < 0 {
		return z.neg()
	}
	return z
}

// quo returns x/y rounded towards zero, for y other than zero.
// Anything divided by an infinity is zero.
func (x Int) quo(y Int) Int {
	sign := x.Sign() * y.Sign()
	if y.IsInf() {
		return zero
	}
	if x.IsInf() {
		return infinity(sign)
	}
	a, b := x.abs(), y.abs()
	if a.big != nil || b.big != nil || b.high != 0 {
		return viaBig((*big.Int).Quo, x, y)
	}
	high, rest := bits.Div64(0, word(a.high), b.low)
	low, _ := bits.Div64(rest, a.low, b.low)
	z := Int{low: low, high: signedWord(high)}
	if sign < 0 {
		return z.neg()
	}
	return z
}
