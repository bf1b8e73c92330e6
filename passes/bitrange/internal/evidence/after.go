package evidence

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
)

// afterwards looks for evidence in what is done with the result.
func (t *search) afterwards(s *site.Site) *Cause {
	if s.Instr == nil {
		return nil
	}
	if s.Check == finding.Shift && isSmall(s.Range()) {
		return t.widenedAfter(s)
	}
	if s.Check != finding.Conversion || s.Width() >= s.OperandWidth(t.Sizes) {
		return nil
	}
	for _, use := range site.Uses(s.Instr) {
		b, ok := use.(*ssa.BinOp)
		if !ok || !site.IsOrdering(b.Op) || !guardsExit(b) {
			continue
		}
		if n, constant := site.Constant(site.Other(b, s.Instr)); constant && n != 0 {
			return &Cause{Pos: b.Pos(), Message: "this check comes after the wrap, so it cannot see it", Strong: true}
		}
	}
	return nil
}

// guardsExit reports whether the condition decides at once whether to return or panic.
func guardsExit(cond *ssa.BinOp) bool {
	for _, use := range site.Uses(cond) {
		if _, ok := use.(*ssa.If); !ok {
			continue
		}
		for _, b := range use.Block().Succs {
			if len(b.Succs) == 0 && len(b.Preds) == 1 {
				return true
			}
		}
	}
	return false
}

// widenedAfter recognises a left shift in a narrow type whose only use is to be widened.
func (t *search) widenedAfter(s *site.Site) *Cause {
	if wide := Widening(s, t.Sizes); wide != nil {
		return &Cause{Pos: wide.Pos(), Message: "the result is widened only here, after its bits are lost", Strong: true}
	}
	return nil
}

// Widening returns the conversion to a wider type that is the only use of a left shift, or nil.
func Widening(s *site.Site, sizes types.Sizes) *ssa.Convert {
	if s.Value.Op() != cmmcore.Shl {
		return nil
	}
	if uses := site.Uses(s.Instr); len(uses) == 1 {
		if wide, ok := uses[0].(*ssa.Convert); ok && wide.Pos().IsValid() && site.Width(wide.Type(), sizes) > s.Width() {
			return wide
		}
	}
	return nil
}
