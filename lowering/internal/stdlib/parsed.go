package stdlib

import (
	"go/types"
	"math/big"

	"github.com/bitrange/bitrange/cmmcore"
)

// A Parser describes a function whose first result is a number read from its first argument.
type Parser struct {
	Signed  bool
	HasBase bool // in its second argument; otherwise that is 10
}

var parsers = map[string]Parser{"ParseInt": {true, true}, "ParseUint": {false, true}, "Atoi": {true, false}}

// ParserOf returns the description of fn, if it parses an integer.
func ParserOf(fn *types.Func) (Parser, bool) {
	p, ok := parsers[fn.Name()]
	return p, ok && Name(fn) == "strconv."+fn.Name()
}

// A ParseLimit is the [cmmcore.Function] of a text's length and a base that gives the greatest
// number, or if Negative the least, that parsing it can return, with an error or without.
type ParseLimit struct{ Negative bool }

// ParseLimitType holds the results of a ParseLimit.
var ParseLimitType = cmmcore.Sint(66)

// Forward implements [cmmcore.Function].
func (p ParseLimit) Forward(args cmmcore.Operands) cmmcore.Range {
	const maxDigits, maxBase = 64, 36
	clamped := func(n cmmcore.Int, most int64) int64 {
		if small, ok := n.Int64(); ok || n.Sign() < 0 {
			return min(max(small, 0), most)
		}
		return most
	}
	digits := clamped(args[0].Hi(), maxDigits+1)
	if p.Negative {
		digits-- // the sign
	}
	most := largest(clamped(args[1].Hi(), maxBase), digits)
	if args[1].Contains(cmmcore.Int{}) { // the text names its base, as in 0x
		most = most.Join(largest(10, digits)).Join(largest(16, digits-2))
	}
	if p.Negative {
		return cmmcore.Between(cmmcore.Int{}.Sub(most.Hi()), cmmcore.Int{})
	}
	return most
}

// largest returns the numbers of at most so many digits, up to 1<<64.
func largest(base, digits int64) cmmcore.Range {
	past := cmmcore.Pow2(64)
	if digits < 64 {
		past = cmmcore.BigInt(new(big.Int).Exp(big.NewInt(max(base, 1)), big.NewInt(max(digits, 0)), nil))
	}
	return cmmcore.Uint(64).Range().AtMost(past.Sub(cmmcore.Int64(1)))
}

// Backward implements [cmmcore.Function].
func (ParseLimit) Backward(args cmmcore.Operands, _ cmmcore.Range) cmmcore.Operands { return args }
