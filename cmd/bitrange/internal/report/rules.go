package report

import "github.com/bitrange/bitrange/passes/finding"

const homePage = "https://github.com/bitrange/bitrange"

// A rule describes a check to a reader who has only the report.
type rule struct {
	check            finding.Check
	name, title      string
	description, fix string
	cwe              []string
}

const ignoreAdvice = " If it is intended, say why in a //bitrange:ignore comment on that line."

var rules = []rule{
	{
		check: finding.Conversion, name: "IntegerConversion", cwe: []string{"681", "190"},
		title:       "An integer conversion may change the value",
		description: "The operand is not proved to lie in the range of the type that it is converted to. A value outside that range wraps silently.",
		fix:         "Check both ends of the range before converting, or use a wider type." + ignoreAdvice,
	},
	{
		check: finding.Shift, name: "ShiftCount", cwe: []string{"1335"},
		title:       "A shift count may be negative or too large",
		description: "A negative count panics. A count of at least the width of the left operand shifts every bit out, and gives 0 or -1.",
		fix:         "Check the count before shifting, or widen the left operand." + ignoreAdvice,
	},
	{
		check: finding.Divide, name: "DivisionByZero", cwe: []string{"369"},
		title:       "A divisor may be zero",
		description: "The right operand of / or % is not proved to differ from zero. Dividing an integer by zero panics.",
		fix:         "Handle a zero divisor before dividing." + ignoreAdvice,
	},
	{
		check: finding.Overflow, name: "IntegerOverflow", cwe: []string{"190", "191"},
		title:       "An arithmetic result may not fit its type",
		description: "The exact result of +, -, *, /, << or a negation is not proved to lie in the range of its type. In Go it wraps silently.",
		fix:         "Bound the operands first, or compute in a wider type." + ignoreAdvice,
	},
	{
		check: finding.Bounds, name: "OutOfBounds", cwe: []string{"129", "1284"},
		title:       "An index, a slice bound, a size or a count may be out of range",
		description: "An index, a slice bound, a size for make or a count given to the standard library is not proved to lie in the range that is accepted. A value outside that range panics.",
		fix:         "Check the value against both zero and its limit first." + ignoreAdvice,
	},
	{
		check: finding.Float, name: "FloatConversion", cwe: []string{"681"},
		title:       "A float may not fit the integer that it is converted to",
		description: "The float may be NaN, or lie outside the range of the integer type once its fraction is dropped. The result then depends on the machine.",
		fix:         "Compare the float with both ends of the range before converting, in a way that rejects NaN." + ignoreAdvice,
	},
	{
		check: finding.Range, name: "DeclaredRange", cwe: []string{"1284"},
		title:       "A value may leave a declared range",
		description: "A //bitrange:range directive declares a range that other code relies on. The value that enters here is not proved to lie in it, or the directive itself is faulty.",
		fix:         "Check the value first, or correct the directive." + ignoreAdvice,
	},
	{
		check: finding.Memory, name: "MemoryAccess",
		title:       "A memory access in a CMM program may fail",
		description: "The access is not proved to reach valid memory. One that does not raises an exception.",
		fix:         "Check the access first." + ignoreAdvice,
	},
	{
		check: finding.StaleIgnore, name: "StaleSuppression",
		title:       "A suppression hides nothing",
		description: "Every operation that the comment covers is proved safe. Left in place, it would hide a future fault.",
		fix:         "Remove the comment.",
	},
	{
		check: finding.MissingReason, name: "SuppressionWithoutReason",
		title:       "A suppression gives no reason",
		description: "Nothing follows //bitrange:ignore, so a reader cannot tell why the operation is acceptable, or whether it still is.",
		fix:         "Write the reason after the directive.",
	},
	{
		check: finding.Internal, name: "AnalyzerFailure",
		title:       "bitrange failed on a function",
		description: "The operations of this function were not checked, so nothing is known about them.",
		fix:         "Please report this at " + homePage + "/issues, with the function's source if you can.",
	},
}
