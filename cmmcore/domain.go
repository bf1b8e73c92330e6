package cmmcore

import (
	"math/big"

	"github.com/bitrange/bitrange/cmmcore/internal/domain"
)

type (
	// An Int is an integer of any size, or an infinity.
	Int = domain.Int
	// A Range is a set of integers. The zero value is the empty set.
	Range = domain.Range
	// A Type is sint_k, uint_k, integer, nat or boolean.
	Type = domain.Type
	// An Op is an operator.
	Op = domain.Op
	// A Fault is a set of ways in which an operation goes wrong.
	Fault = domain.Fault
)

// MaxWidth is the greatest k in sint_k and uint_k.
const MaxWidth = domain.MaxWidth

// Sint returns the two's complement type of k bits.
func Sint(k int) Type { return domain.Sint(k) }

// Uint returns the unsigned type of k bits.
func Uint(k int) Type { return domain.Uint(k) }

// The types that have no width parameter. Booleans are the integers 0 and 1.
var (
	Integer = domain.Integer
	Nat     = domain.Nat
	Boolean = domain.Boolean
)

// Int64 returns n as an Int.
func Int64(n int64) Int { return domain.Int64(n) }

// BigInt returns n as an Int.
func BigInt(n *big.Int) Int { return domain.BigInt(n) }

// Pow2 returns 2**n.
func Pow2(n int) Int { return domain.Pow2(n) }

// Between returns the integers from lo to hi.
func Between(lo, hi Int) Range { return domain.Between(lo, hi) }

// The operators. Div rounds towards zero, Shr rounds down, and Not is the
// complement within the type, so it also negates a boolean.
const (
	Add    = domain.Add
	Sub    = domain.Sub
	Mul    = domain.Mul
	Div    = domain.Div
	Rem    = domain.Rem
	And    = domain.And
	Or     = domain.Or
	Xor    = domain.Xor
	AndNot = domain.AndNot
	Shl    = domain.Shl
	Shr    = domain.Shr
	Min    = domain.Min
	Max    = domain.Max
	Neg    = domain.Neg
	Not    = domain.Not
	Cast   = domain.Cast
	Eq     = domain.Eq
	Ne     = domain.Ne
	Lt     = domain.Lt
	Le     = domain.Le
)

// The faults, with what happens if they do not trap.
const (
	Overflow        = domain.Overflow        // the result or cast does not fit: it wraps; always traps in nat
	ZeroDivisor     = domain.ZeroDivisor     // always traps
	NegativeCount   = domain.NegativeCount   // always traps
	WideCount       = domain.WideCount       // a shift by the width or more: every bit is shifted out
	NegativeOperand = domain.NegativeOperand // a shift of a negative number: two's complement
)
