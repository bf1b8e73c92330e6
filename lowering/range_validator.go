package lowering

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/declare"
	"github.com/bitrange/bitrange/lowering/internal/inlet"
)

// This file lets a value that is in doubt be handed to a function that tests or
// sets it. What that function makes of each leaf is summarised once the package
// is solved, and its callers are then analysed again.

// A validator is a function that tolerates a parameter, or calls one that does.
type validator struct {
	leaves []*testedLeaf
	calls  bool
}

// A testedLeaf is a leaf of a parameter that a validator does not assume to be in range.
type testedLeaf struct {
	care    *declare.Care
	within  *local // nil if the parameter is not a pointer
	index   int
	initial *cmmcore.Value
	exits   []*cmmcore.Value // observe the operands of the outcome
}

func (c *rangeChecker) validator() *validator {
	if c.declared.validators[c.fn] == nil {
		c.declared.validators[c.fn] = new(validator)
	}
	return c.declared.validators[c.fn]
}

// tolerate doubts the leaves of a parameter that the function tests, and reports whether there are any.
func (c *rangeChecker) tolerate(param *ssa.Parameter) bool {
	tolerance := c.inlets().OwnTolerance(param)
	if tolerance == nil {
		return false
	}
	if fn := c.fn.SSA.Object().(*types.Func); fn.Exported() {
		c.declared.Publish(fn, tolerance)
	}
	if !slices.ContainsFunc(tolerance.Leaves, func(care declare.Care) bool { return care.Access == declare.Tests }) {
		return false
	}
	t, indirect := inlet.Subject(param.Type())
	var whole span
	if indirect {
		whole = c.followLocal(param)
		whole.shared, whole.changes = true, true
	}
	doubts := make([]*doubt, len(tolerance.Leaves))
	for i, leaf := range c.declared.Leaves(t) {
		if tolerance.Leaves[i].Access != declare.Tests {
			continue
		}
		var value *cmmcore.Value
		if indirect {
			value = c.facet(c.read(c.leafPlace(whole.local, leaf), param), leaf.Range.Facet)
		} else {
			value = c.leafOf(c.sym(param), leaf)
		}
		doubts[i] = &doubt{limit: leaf.Range, value: value, callers: true}
		c.validator().leaves = append(c.validator().leaves, &testedLeaf{care: &tolerance.Leaves[i], within: whole.local, index: i, initial: value})
	}
	if c.fn.stores = true; indirect { // so that it is analysed
		c.setDoubts(whole, doubts)
	} else {
		c.doubts[param] = doubts
	}
	return true
}

// observeOutcome notes what a validator has made of its leaves at a return.
func (c *rangeChecker) observeOutcome(ret *ssa.Return) {
	v := c.declared.validators[c.fn]
	if v == nil {
		return
	}
	for _, leaf := range v.leaves {
		var final *cmmcore.Value
		if leaf.within != nil && ret.Block() != c.fn.SSA.Recover {
			if d := c.doubtsIn(span{local: leaf.within, to: len(leaf.within.leaves)})[leaf.index]; d != nil {
				final = d.value
			} else {
				final = c.soundLeaf(c.block, leaf.within.leaves[leaf.index])
			}
		}
		leaf.exits = append(leaf.exits, c.block.Observe(c.verdict(ret), final, leaf.initial))
	}
}

// A loan is a doubted leaf that the current call tests.
type loan struct {
	care  *declare.Care
	doubt *doubt // its value is the leaf
	span  span   // of the one leaf; without a local if it is passed by value
}

// lend checks an argument that the callee tolerates, and reports whether it does.
func (c *rangeChecker) lend(call *ssa.Call, arg ssa.Value) bool {
	s, isLocal := c.locate(arg)
	if !isLocal && (len(c.declared.Leaves(arg.Type())) == 0 || !anyDoubt(c.doubtsOf(arg))) {
		return false
	}
	tolerance := c.inlets().ToleranceOf(call, arg)
	if tolerance == nil {
		return false
	}
	if !isLocal {
		for i, d := range c.doubtsOf(arg) {
			switch care := &tolerance.Leaves[i]; {
			case d == nil:
			case care.Access == declare.Tests:
				c.loans = append(c.loans, loan{care: care, doubt: d})
			case care.Access == declare.Assumes:
				c.rely(d, c.block.Observe(), false)
				c.clamp(arg, c.declared.Leaves(arg.Type())[i].Path, d.limit.Facet, d.limit.Allowed)
			}
		}
		return true
	}
	c.settleLeaves(s, func(i int) bool {
		return tolerance.Leaves[i].Access == declare.Assumes || tolerance.Leaves[i].Access == declare.Tests && s.inArray()
	})
	for i, d := range c.doubtsIn(s) {
		if leaf := s.leaves[s.from+i]; d != nil && tolerance.Leaves[i].Access == declare.Tests {
			now := c.facet(c.read(c.leafPlace(s.local, leaf), arg), leaf.Range.Facet)
			if now != d.value {
				c.block.Constrain(c.contract(reveals, d.limit.Allowed), 0, now, d.value)
			}
			c.loans = append(c.loans, loan{&tolerance.Leaves[i], d.then(now), span{s.local, leaf.Path, s.from + i, s.from + i + 1}})
		}
	}
	return true
}

// takeBack assumes the outcome of a call for the leaves that it was lent.
func (c *rangeChecker) takeBack(call *ssa.Call) {
	loans := c.loans
	if c.loans = nil; len(loans) == 0 {
		return
	}
	c.validator().calls = true
	finals := make([]*cmmcore.Value, len(loans))
	for i, loan := range loans {
		loan.doubt.tested, c.validated = true, append(c.validated, loan.doubt)
		if s := loan.span; s.local != nil {
			finals[i] = c.anyLeaf(c.block, s.leaves[s.from])
			c.block.Constrain(c.contract(mends, loan.doubt.limit.Allowed), 0, finals[i], loan.doubt.value)
			c.setDoubts(s, []*doubt{loan.doubt.then(finals[i])})
		}
	}
	assume := func(verdict *cmmcore.Value) {
		for i, loan := range loans {
			c.block.Constrain(&loan.care.Outcome, 0, verdict, finals[i], loan.doubt.value)
		}
	}
	if last := inlet.Verdict(call.Call.Signature()); last >= 0 {
		c.bothWays(call, last, func(truth bool) { assume(c.truth(truth)) })
	} else {
		assume(nil)
	}
}

// solveValidators summarises the validators, callees first, and lets their callers know.
func (p *program) solveValidators() {
	for _, f := range p.Funcs {
		v := p.declared.validators[f]
		if v == nil {
			continue
		}
		if v.calls {
			f.calleeChanged = true
			p.analyze(f)
		}
		for _, leaf := range v.leaves {
			if !f.failed {
				const results, operands = 2, 3
				leaf.care.Outcome = f.Result.Summarize(results, operands, leaf.exits...)
			}
		}
	}
	p.Funcs = slices.DeleteFunc(p.Funcs, func(f *Func) bool { return f.failed })
}
