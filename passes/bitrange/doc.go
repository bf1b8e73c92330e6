// Package bitrange defines an Analyzer that proves integer conversions, shifts
// and arithmetic safe, and reports those that may fail.
//
// # Analyzer bitrange
//
// bitrange: report integer conversions, shifts and arithmetic that may fail
//
// The analyzer computes a range for every integer, and applies four checks:
//
//	conversion  the value changes, as in uint16(len(body))
//	shift       the count is negative, or at least the operand's width
//	divide      the divisor is zero
//	overflow    the result of + - * / << or negation does not fit
//
// An operation that is not proved safe gets a level: certain if it always
// fails, likely if the code shows how a failing value arrives, deliberate if it
// is a known way of wrapping on purpose, and possible otherwise. At -level=all,
// what is not reported cannot fail.
//
// A guard is enough to make an operation pass:
//
//	if len(body) > math.MaxUint16 {
//		return errTooLong
//	}
//	size := uint16(len(body))
//
// A comment "//bitrange:ignore REASON" silences its line, or the next statement
// or declaration if it stands alone.
package bitrange
