package origin

import (
	goconstant "go/constant"
	"regexp/syntax"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// parsed returns the origin of the result of strconv's Atoi, ParseInt or ParseUint.
func (t *Tracer) parsed(call *ssa.Call, name string) Origin {
	args := call.Call.Args
	size := uint8(maxBits)
	if n, ok := flow.Constant(args[len(args)-1]); name != "Atoi" && ok && 0 < n && n < maxBits {
		size = uint8(n)
	}
	low, high := size-1, size-1
	if name == "ParseUint" {
		low, high = 0, size
	}
	if group := t.matchedBy(args[0]); group != nil {
		const bitsPerDigit = 4
		most := clip(bitsPerDigit * longest(group))
		if low, high = min(low, most), min(high, most); !mayMatchMinus(group) {
			low = 0
		}
	}
	return from(Parsed, call, low, high)
}

// matchedBy returns the group of a constant regular expression that text has matched, or nil.
func (t *Tracer) matchedBy(text ssa.Value) *syntax.Regexp {
	load, ok := flow.Unconverted(text).(*ssa.UnOp)
	if !ok {
		return nil
	}
	element, ok := load.X.(*ssa.IndexAddr)
	if !ok {
		return nil
	}
	index, constant := flow.Constant(element.Index)
	if name := flow.Name(element.X); !constant || !strings.HasPrefix(name, "regexp.Regexp.Find") || !strings.HasSuffix(name, "Submatch") {
		return nil
	}
	compiled := element.X.(*ssa.Call).Call.Args[0]
	if writes := t.Writes(t.Location(compiled)); len(writes) == 1 {
		compiled = writes[0].Value
	}
	if flow.Name(compiled) != "regexp.MustCompile" {
		return nil
	}
	pattern, ok := compiled.(*ssa.Call).Call.Args[0].(*ssa.Const)
	if !ok {
		return nil
	}
	re, err := syntax.Parse(goconstant.StringVal(pattern.Value), syntax.Perl)
	if err != nil {
		return nil
	}
	return group(re, index)
}

func group(re *syntax.Regexp, index int64) *syntax.Regexp {
	if index == 0 || re.Op == syntax.OpCapture && int64(re.Cap) == index {
		return re
	}
	for _, sub := range re.Sub {
		if found := group(sub, index); found != nil {
			return found
		}
	}
	return nil
}

// longest returns the most characters that re matches, or more than any number has digits.
func longest(re *syntax.Regexp) (n int) {
	const many = maxBits
	for _, sub := range re.Sub {
		if re.Op == syntax.OpAlternate {
			n = max(n, longest(sub))
		} else {
			n += longest(sub)
		}
	}
	switch re.Op {
	case syntax.OpLiteral:
		n = len(re.Rune)
	case syntax.OpCharClass, syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		n = 1
	case syntax.OpStar, syntax.OpPlus:
		n = many
	case syntax.OpRepeat:
		if n *= re.Max; re.Max < 0 {
			n = many
		}
	}
	return min(n, many)
}

func mayMatchMinus(re *syntax.Regexp) bool {
	switch re.Op {
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return true
	case syntax.OpLiteral:
		return strings.ContainsRune(string(re.Rune), '-')
	case syntax.OpCharClass:
		for i := 0; i+1 < len(re.Rune); i += 2 {
			if re.Rune[i] <= '-' && '-' <= re.Rune[i+1] {
				return true
			}
		}
	}
	for _, sub := range re.Sub {
		if mayMatchMinus(sub) {
			return true
		}
	}
	return false
}
