package lowering

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/inlet"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// This file decides which uses of a doubted value rely on its range.

// settle checks the doubts about an operand of the current instruction, unless that can do without the range.
func (c *rangeChecker) settle(v ssa.Value) {
	doubts := c.doubtsOf(v)
	if !anyDoubt(doubts) {
		return
	}
	leaves := c.declared.Leaves(v.Type())
	for i, d := range doubts {
		if d == nil {
			continue
		}
		var path []int
		if len(leaves) > 0 {
			path = leaves[i].Path
		}
		if c.canDoWithout(v, d, path) {
			if c.inlets().PurposeOf(c.instr, v) == inlet.Shown {
				c.rely(d, c.block.Observe(), false).shown = true
			}
			continue
		}
		c.rely(d, c.block.Observe(), false)
		// To clamp the counter of a loop could keep it from ever ending.
		if _, counts := v.(*ssa.Phi); !counts || !c.recomputes(v) || !d.tested && !inlet.IsCompared(c.instr) {
			c.clamp(v, path, d.limit.Facet, d.limit.Allowed)
		} else {
			c.unclamped[d.value] = c.facet(c.clamped(c.sym(v), nil, d.limit.Facet, d.limit.Allowed), d.limit.Facet)
		}
	}
}

// canDoWithout reports whether the current instruction may be given an operand with a leaf out of range.
func (c *rangeChecker) canDoWithout(v ssa.Value, d *doubt, path []int) bool {
	typed := len(c.declared.Leaves(v.Type())) > 0
	if box, ok := c.instr.(*ssa.MakeInterface); ok {
		fate := c.inlets().Fate(box)
		return !typed || fate.Kind == inlet.Read && !fate.Opened && !c.inlets().Assumed(v.Type(), path, inlet.PrintingMethods)
	}
	if inlet.IsComparison(c.instr) || len(path) == 0 && c.isRecomputed(v) {
		d.tested = true
		return true
	}
	if typed && (len(path) > 0 || !consumes(c.instr)) {
		return false // the value goes where its type vouches for it
	}
	if purpose := c.inlets().PurposeOf(c.instr, v); purpose != inlet.Used {
		d.tested = d.tested || purpose == inlet.Compared
		return true
	}
	if !typed && c.testsOrCorrects(d) || isIndexStep(c.instr, v) {
		d.tested = true
		return true
	}
	_, constant := v.(*ssa.Const)
	return d.callers || constant && d.way.Kind == WayConstant
}

// testsOrCorrects reports whether the current instruction is a call that gives
// a verdict on a field's value, or a new value for the field.
func (c *rangeChecker) testsOrCorrects(d *doubt) bool {
	call, ok := c.instr.(*ssa.Call)
	if !ok || len(c.declared.OfFunc(calledObject(call.Common()))) > 0 {
		return false
	}
	if addr := inlet.Corrected(call); addr != nil {
		return c.rangeAt(addr) == d.limit
	}
	// What the package's own helpers do with it is known.
	sig := call.Call.Signature()
	return c.survey.Callee(call.Common()).Imported != nil && sig.Results().Len() == 1 && inlet.Verdict(sig) == 0
}

// isIndexStep reports whether v is computed only to be the index of instr, as in names[k-1].
func isIndexStep(instr ssa.Instruction, v ssa.Value) bool {
	if _, computed := v.(*ssa.BinOp); !computed || len(slices.Collect(survey.Uses(v))) != 1 {
		return false
	}
	switch instr := instr.(type) {
	case *ssa.Index:
		return instr.Index == v
	case *ssa.IndexAddr:
		return instr.Index == v
	}
	return false
}

// consumes reports whether instr makes something new of its operands, and keeps no copy of them.
func consumes(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.BinOp, *ssa.UnOp, *ssa.Convert, *ssa.MultiConvert, *ssa.ChangeType,
		*ssa.Index, *ssa.IndexAddr, *ssa.Lookup, *ssa.Slice, *ssa.MakeSlice, *ssa.MakeMap, *ssa.MakeChan, *ssa.Range:
		return true
	case *ssa.Call:
		name := survey.Builtin(instr.Common())
		return name != "" && name != "panic"
	}
	return false
}

// recomputes reports whether the current instruction makes a value with the same range as its operand v.
func (c *rangeChecker) recomputes(v ssa.Value) bool {
	result, ok := c.instr.(ssa.Value)
	return ok && consumes(c.instr) && c.declared.OfType(v.Type()) != nil && c.declared.OfType(result.Type()) == c.declared.OfType(v.Type())
}

// isRecomputed reports whether v is a step towards the current instruction's
// result, which is checked against the same range in its place.
func (c *rangeChecker) isRecomputed(v ssa.Value) bool {
	if !c.recomputes(v) {
		return false
	}
	_, computed := v.(*ssa.BinOp)
	computed = computed && len(slices.Collect(survey.Uses(v))) == 1
	switch instr := c.instr.(type) {
	case *ssa.BinOp:
		switch instr.Op {
		case token.AND, token.AND_NOT:
			return true
		case token.REM, token.SHR:
			return instr.Y != v
		case token.QUO, token.SHL:
			return instr.Y != v && computed
		}
		return computed
	case *ssa.Call:
		name := survey.Builtin(instr.Common())
		return name == "min" || name == "max" || name == "append"
	}
	return false
}
