package domain

import "strings"

// An Op is an operator on integers.
type Op uint8

// The operators. Div rounds towards zero and Shr rounds down.
const (
	Add Op = iota + 1
	Sub
	Mul
	Div
	Rem
	And
	Or
	Xor
	AndNot
	Shl
	Shr
	Min
	Max

	Neg
	Not // the complement within the type, so also boolean negation
	Cast

	Eq
	Ne
	Lt
	Le
)

var opNames = [...]string{
	Add: "add", Sub: "sub", Mul: "mul", Div: "div", Rem: "rem",
	And: "and", Or: "or", Xor: "xor", AndNot: "andnot", Shl: "shl", Shr: "shr", Min: "min", Max: "max",
	Neg: "neg", Not: "not", Cast: "cast", Eq: "eq", Ne: "ne", Lt: "lt", Le: "le",
}

func (op Op) String() string { return opNames[op] }

// IsUnary reports whether op has one operand.
func (op Op) IsUnary() bool { return Neg <= op && op <= Cast }

// IsComparison reports whether op compares its operands.
func (op Op) IsComparison() bool { return op >= Eq }

// A Fault is a set of ways in which an operation goes wrong.
type Fault uint8

// The faults, with what happens if they do not trap.
const (
	Overflow        Fault = 1 << iota // the exact result does not fit the type: it wraps
	ZeroDivisor                       // always traps
	NegativeCount                     // always traps
	WideCount                         // a shift by the width or more: every bit is shifted out
	NegativeOperand                   // a shift of a negative number: two's complement
)

func (f Fault) String() string {
	var names []string
	for _, name := range [...]string{"overflow", "zero-divisor", "negative-count", "wide-count", "negative-operand"} {
		if f&1 != 0 {
			names = append(names, name)
		}
		f >>= 1
	}
	return strings.Join(names, ",")
}

// An Operation is an operator, the type of its result, and the faults that
// end execution. Overflow always traps in a type that has no width.
type Operation struct {
	Op    Op
	Type  Type
	Traps Fault
}

func (o Operation) traps(f Fault) bool {
	return o.Traps&f != 0 || f == Overflow && o.Type.width == 0
}

// counts returns the shift counts that cause none of the faults.
func (o Operation) counts(faults Fault) Range {
	r := Integer.Range()
	if faults&NegativeCount != 0 {
		r = nonNegatives
	}
	if faults&WideCount != 0 && o.Type.width != 0 {
		r = r.AtMost(Int64(int64(o.Type.width) - 1))
	}
	return r
}

// Avoiding returns the operands that cause none of the faults, Overflow aside.
func (o Operation) Avoiding(faults Fault, x, y Range) (Range, Range) {
	switch o.Op {
	case Div, Rem:
		y = y.withoutZeroIf(faults&ZeroDivisor != 0)
	case Shl, Shr:
		y = y.Meet(o.counts(faults))
		if faults&NegativeOperand != 0 {
			x = x.Meet(nonNegatives)
		}
	}
	return x, y
}

// Survivors returns the operands that do not trap before there is a result.
func (o Operation) Survivors(x, y Range) (Range, Range) {
	return o.Avoiding(o.Traps|ZeroDivisor|NegativeCount, x, y)
}

// OperandFaults returns the faults that the operands may cause, Overflow aside.
func (o Operation) OperandFaults(x, y Range) (faults Fault) {
	for f := ZeroDivisor; f <= NegativeOperand; f <<= 1 {
		if a, b := o.Avoiding(f, x, y); !x.Within(a) || !y.Within(b) {
			faults |= f
		}
	}
	return faults
}

// Exact returns the mathematical results for the operands that survive.
// A unary operator ignores y.
func (o Operation) Exact(x, y Range) Range {
	x, y = o.Survivors(x, y)
	if !x.nonempty || !y.nonempty && !o.Op.IsUnary() {
		return Range{}
	}
	switch o.Op {
	case Add:
		return add(x, y)
	case Sub:
		return sub(x, y)
	case Mul:
		return mul(x, y, o.Type.sizeLimit())
	case Div:
		return div(x, y)
	case Rem:
		return rem(x, y, o.Type.sizeLimit())
	case And:
		return and(x, y)
	case Or:
		return or(x, y)
	case Xor:
		return xor(x, y)
	case AndNot:
		return and(x, not(y))
	case Shl:
		return shl(x, y, o.Type.sizeLimit())
	case Shr:
		return shr(x, y)
	case Min:
		return minimum(x, y)
	case Max:
		return maximum(x, y)
	case Neg:
		return neg(x)
	case Not:
		return complement(o.Type, x)
	case Cast:
		return x
	}
	return compare(o.Op, x, y)
}

// Fit returns the values that the operation yields for the exact results.
func (o Operation) Fit(exact Range) Range {
	if o.traps(Overflow) {
		return exact.Meet(o.Type.Range())
	}
	return Wrap(o.Type, exact)
}

// Forward returns the values that the operation can yield.
func (o Operation) Forward(x, y Range) Range { return o.Fit(o.Exact(x, y)) }
