// Package bitrange defines an Analyzer that proves integer conversions, shifts,
// arithmetic and indexes safe, and reports those that may fail.
//
// # Analyzer bitrange
//
// bitrange: report integer conversions, shifts, arithmetic and indexes that may fail
//
// The analyzer computes a range for every integer, and applies these checks:
//
//	conversion  the value changes, as in uint16(len(body))
//	shift       the count is negative, or at least the operand's width
//	divide      the divisor is zero
//	overflow    the result of + - * / << or negation does not fit
//	bounds      an index, a slice bound, a size or a count panics
//	float       a float does not fit the integer that it is converted to
//	range       a value leaves a range that "//bitrange:range" declares
//
// An operation that is not proved safe gets a level: certain if it always
// fails, likely if the code shows how a failing value arrives, deliberate if it
// is a known way of wrapping on purpose, and possible otherwise. By default,
// possible findings that need something extreme, such as a length of 2 GiB, are
// left out. At -level=all, what is not reported cannot fail.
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
