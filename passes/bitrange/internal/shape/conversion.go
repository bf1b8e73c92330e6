package shape

import (
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
)

// Narrows holds when a conversion drops bits that the failing value has, rather than just reading its sign another way.
func Narrows(c *Case) (Match, bool) {
	width := c.Site.Width()
	if width >= c.Site.OperandWidth(c.Sizes) {
		return Match{}, false
	}
	fitsBits := cmmcore.Sint(width).Range().Join(cmmcore.Uint(width).Range())
	return plainly(!c.Failing.Within(fitsBits))
}

// Short holds when the result has 16 bits or fewer.
func Short(c *Case) (Match, bool) { return plainly(c.Site.Width() <= 16) }

// ToWord holds when the result is an int or a uint, which no format has a field of: they are for sizes.
func ToWord(c *Case) (Match, bool) { return plainly(flow.IsWord(c.Site.Types[0])) }

// DeclaredWider holds when the operand's type names its width, which somebody thought it would need.
func DeclaredWider(c *Case) (Match, bool) {
	if fn := flow.Callee(c.Need.SSA); fn != nil && fn.Pkg().Path() == "time" {
		return Match{}, false // a Duration has 64 bits, whatever it is for
	}
	return plainly(len(c.Need.Path) == 0 && !flow.IsWord(c.Site.Types[1]) && c.Side == flow.High && 2*c.Site.Width() <= c.Site.OperandWidth(c.Sizes))
}

// NarrowedEarly holds when a narrowed value is only then divided, which might have made it fit.
func NarrowedEarly(c *Case) (Match, bool) {
	v := c.Site.Instr
	if _, narrows := Narrows(c); !narrows || v == nil {
		return Match{}, false
	}
	divides := func(use ssa.Instruction) bool {
		b := flow.Binary(use, token.QUO, token.SHR)
		return b != nil && b.X == v && flow.IsConstant(b.Y)
	}
	if !flow.AllUses(v, divides) {
		return Match{}, false
	}
	return Match{Pos: flow.Uses(v)[0].Pos(), Note: "it is divided only here, after its high bits are lost", Advice: "divide before converting"}, true
}

// ShiftedAway holds when a conversion keeps only the zeros that a left shift has just brought in.
func ShiftedAway(c *Case) (Match, bool) {
	shift := flow.Binary(flow.Converted(c.Site.Instr), token.SHL)
	if shift == nil {
		return Match{}, false
	}
	n, constant := flow.Constant(shift.Y)
	return Match{Advice: "the result is always 0, as the shift moves every bit out of it: was >> meant?"}, constant && n >= int64(c.Site.Width())
}

// Signed holds when the result's type is.
func Signed(c *Case) (Match, bool) { return plainly(c.Site.Value.Type().Signed()) }

// Length holds when the operand is the length of something, as it is or as it was passed.
func Length(c *Case) (Match, bool) {
	_, passed := c.leaf().(*ssa.Parameter)
	fn := flow.Callee(c.Source.At())
	return plainly((passed || flow.IsBuiltin(c.leaf(), "len") || flow.Callee(c.leaf()) == fn) && c.Source.Stored == 0 && (flow.IsBuiltin(c.Source.At(), "len") || fn != nil && fn.Name() == "Len"))
}

// TakenApart holds when the operand is also shifted right or masked, as a word with several fields is.
func TakenApart(c *Case) (Match, bool) {
	return plainly(flow.AnyUse(c.Need.SSA, func(use ssa.Instruction) bool { return flow.Binary(use, token.SHR, token.AND) != nil }))
}

// Unlimited holds when the operand is also a setting, in which -1 commonly stands for "no limit".
func Unlimited(c *Case) (Match, bool) {
	_, plain := c.Need.SSA.Type().(*types.Basic)
	return plainly((plain || flow.IsDuration(c.Need.SSA.Type())) && c.Source.Stored <= 2 && c.Of(c.Need.SSA, c.Place).Has(func(s origin.Source) bool { return s.Kind == origin.Setting || s.Filled || s.Kind == origin.Parsed }))
}

// Channel holds when a result of a colour's RGBA method is converted as it is, although it has 16 bits.
func Channel(c *Case) (Match, bool) {
	call, _ := flow.ResultOf(c.Need.SSA)
	match := Match{Pos: c.Source.Pos(), Note: "RGBA returns channels of 16 bits", Advice: "shift it right by 8 first"}
	return match, call != nil && call == c.Source.At() && len(c.Need.Path) == 0 && c.Site.Width() == 8
}

// RoundsUp holds when the result is then rounded up to a power of two, for which all of it is needed.
func RoundsUp(c *Case) (Match, bool) {
	if c.Site.Instr != nil {
		for _, use := range flow.Uses(c.Site.Instr) {
			if flow.IsSmear(use) {
				return Match{Pos: use.Pos(), Note: "it is then rounded up, without its high bits"}, true
			}
		}
	}
	return Match{}, false
}

// Encodes holds when the value was decoded into a field elsewhere, and this function writes binary data.
// What it reads from that field is more likely to have been put there by the program.
func Encodes(c *Case) (Match, bool) {
	if c.Source.Stored == 0 || c.Source.At() != nil && c.Source.At().Parent() == c.Func.SSA {
		return Match{}, false
	}
	for _, b := range c.Func.SSA.Blocks {
		for _, instr := range b.Instrs {
			if fn := flow.Callee(instr); fn != nil && fn.Pkg().Path() == "encoding/binary" && (strings.HasPrefix(fn.Name(), "Put") || strings.HasPrefix(fn.Name(), "Append") || fn.Name() == "Write") {
				return plainly(true)
			}
		}
	}
	return Match{}, false
}
