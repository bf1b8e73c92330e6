package evidence

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
)

// doubts reports whether the code around a site suggests that its author has
// thought of the failing values, which makes a cause no more than a note.
func (f *Finder) doubts(s *site.Site, c *Cause, at position) bool {
	if s.Instr == nil {
		return false
	}
	return isHandled(s, at) || s.Check == finding.Conversion && (f.wantsLowBits(s) || c.kind == decoded && f.keepsPattern(s, c))
}

// wantsLowBits reports whether a narrowed value is only extended again or shifted into place.
func (f *Finder) wantsLowBits(s *site.Site) bool {
	from := s.OperandWidth(f.Sizes)
	return s.Width() < from && site.AllUses(s.Instr, func(use ssa.Instruction) bool {
		shift := site.Binary(use, token.SHL)
		return shift != nil && shift.X == s.Instr || site.Converted(use) != nil && site.Width(use.(ssa.Value).Type(), f.Sizes) == from
	})
}

// keepsPattern reports whether a decoded number loses no bits and is not used as an amount,
// and either gets a type of its own or was decoded by some general routine elsewhere.
func (f *Finder) keepsPattern(s *site.Site, c *Cause) bool {
	if s.Width() != s.OperandWidth(f.Sizes) || site.IsAmount(s.Instr) {
		return false
	}
	_, plain := s.Types[0].(*types.Basic)
	syntax := s.Func.SSA.Syntax()
	local := syntax != nil && syntax.Pos() <= c.Pos && c.Pos < syntax.End()
	if source := site.Callee(site.Converted(s.Instr)); source != nil && kindOf(source, 0) == other {
		local = false
	}
	return !plain || !local && !(site.IsWord(s.Types[0]) && site.IsWord(s.Types[1]))
}

// isHandled reports whether the code has tested for the failing values on the way
// to the site, although that test sets no bound there. It may lead to a call that
// records an error, or rule out a value in the middle of a range.
func isHandled(s *site.Site, at position) bool {
	operand := site.Converted(s.Instr)
	if b, ok := s.Instr.(*ssa.BinOp); ok {
		operand = b.Y
	}
	here := s.Instr.(ssa.Instruction).Block()
	for ; operand != nil; operand = site.Converted(operand) {
		for _, use := range site.Uses(operand) {
			if test, ok := use.(*ssa.BinOp); ok && test.Block() != here && test.Block().Dominates(here) && catches(test, operand, s, at) {
				return true
			}
		}
	}
	return false
}

// catches reports whether test singles out the operands that fail, without being the guard that bounds them.
func catches(test *ssa.BinOp, operand ssa.Value, s *site.Site, at position) bool {
	low, high := s.Failing()
	lo, hi := at.Guards(s.Subject())
	isTest := func(guard *cmmcore.Value) bool { return guard != nil && guard.Op().IsComparison() }
	n, constant := site.Constant(test.Y)
	switch test.Op {
	case token.LSS:
		return constant && n == 0 && high.IsEmpty() && !isTest(lo)
	case token.GTR, token.GEQ:
		return constant && n > 1 && low.IsEmpty() && !isTest(hi)
	case token.EQL, token.NEQ:
		only, single := low.Single()
		roundTrip := site.Unconverted(site.Other(test, operand)) == operand
		return roundTrip || constant && n != 0 && single && high.IsEmpty() && only == cmmcore.Int64(n)
	}
	return false
}
