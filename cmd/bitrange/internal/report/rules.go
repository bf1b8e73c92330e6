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
		check: finding.Internal, name: "AnalyzerFailure",
		title:       "bitrange failed on a function",
		description: "The operations of this function were not checked, so nothing is known about them.",
		fix:         "Please report this at " + homePage + "/issues, with the function's source if you can.",
	},
}
