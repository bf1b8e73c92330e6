package lowering

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/declare"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/inlet"
	"github.com/bitrange/bitrange/lowering/internal/stdlib"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// This file checks and assumes declared ranges at both ends of a call.

// ownRanges returns those of the parameters and results of the function being lowered.
func (c *rangeChecker) ownRanges() []*declare.Range {
	fn, _ := c.fn.SSA.Object().(*types.Func)
	return c.declared.OfFunc(fn)
}

// enterFunction assumes the ranges of the parameters.
func (c *rangeChecker) enterFunction() {
	params := c.fn.SSA.Params
	for _, param := range params {
		if !c.tolerate(param) {
			c.arrives(param, nil)
		}
	}
	for _, r := range c.ownRanges() {
		if !r.Result {
			c.arrives(params[len(params)-c.fn.SSA.Signature.Params().Len()+r.Index], r)
		}
	}
}

// calledObject returns the function or method that a call names, also through a wrapper; or nil.
func calledObject(call *ssa.CallCommon) *types.Func {
	if call.IsInvoke() {
		return call.Method
	}
	if fn := call.StaticCallee(); fn != nil {
		obj, _ := fn.Object().(*types.Func)
		return obj
	}
	return nil
}

func (c *rangeChecker) beforeCall(instr ssa.CallInstruction) {
	common := instr.Common()
	if fn, static := common.Value.(*ssa.Function); static {
		c.instantiates(fn, instr.Value())
	} else {
		c.use(common.Value)
	}
	if c.atomicAccess(instr) {
		return
	}
	callee := calledObject(common)
	ranges := slices.DeleteFunc(slices.Clone(c.declared.OfFunc(callee)), func(r *declare.Range) bool { return r.Result })
	first := 0 // of the arguments that follow the receiver
	if len(ranges) > 0 {
		first = len(common.Args) - callee.Signature().Params().Len()
	}
	params := common.Signature().Params()
	for i, arg := range common.Args {
		if k := i - len(common.Args) + params.Len(); k >= 0 {
			c.checkIdentical(arg, params.At(k).Type())
		}
		_, constant := arg.(*ssa.Const)
		checked := slices.ContainsFunc(ranges, func(r *declare.Range) bool { return first+r.Index == i })
		if call, now := instr.(*ssa.Call); !(constant && checked) && (!now || !c.lend(call, arg)) {
			c.use(arg)
		}
	}
	c.checkBuiltin(instr)

	for _, r := range ranges {
		if r.Index == declare.Receiver && c.survey.Callee(common).Object == nil {
			c.unchecked(WayFuncValue, common.Value, false, r) // a wrapper finds the receiver
			continue
		}
		w := c.checkOperand(WayArgument, r, common.Args[first+r.Index])
		if sig := common.Signature(); r.Index != declare.Receiver && !(sig.Variadic() && r.Index == callee.Signature().Params().Len()-1) {
			w.Index = r.Index + params.Len() - callee.Signature().Params().Len()
		}
	}
	for _, r := range ranges {
		if first+r.Index >= 0 {
			c.clamp(common.Args[first+r.Index], nil, r.Facet, r.Allowed)
		}
	}
}

// atomicAccess checks a call that reads or sets a field or a variable with a
// range through sync/atomic, and reports whether it is one.
func (c *rangeChecker) atomicAccess(instr ssa.CallInstruction) bool {
	r, name := c.atomicRange(instr.Common())
	if r == nil {
		return false
	}
	args := instr.Common().Args
	if s, ok := c.locate(args[0]); ok {
		c.settleLeaves(s, func(int) bool { return true })
		s.shared = true
	}
	for _, arg := range args[1:] {
		c.use(arg)
	}
	if !strings.HasPrefix(name, "Load") {
		c.checkOperand(WayArgument, r, args[len(args)-1]).Index = len(args) - 1
	}
	return true
}

// atomicRange returns the range of what a call loads, stores or swaps atomically, and the function's name.
func (c *rangeChecker) atomicRange(call *ssa.CallCommon) (*declare.Range, string) {
	fn := calledObject(call)
	if fn == nil || fn.Pkg() == nil || fn.Pkg().Path() != "sync/atomic" || fn.Signature().Recv() != nil {
		return nil, ""
	}
	if name := fn.Name(); strings.HasPrefix(name, "Load") || strings.HasPrefix(name, "Store") || strings.Contains(name, "Swap") {
		return c.rangeAt(call.Args[0]), name
	}
	return nil, ""
}

func (c *rangeChecker) afterCall(call *ssa.Call) {
	common := call.Common()
	if survey.Builtin(common) != "" {
		c.computed(call)
		return
	}
	if r, name := c.atomicRange(common); r != nil && (strings.HasPrefix(name, "Load") || strings.HasPrefix(name, "Swap")) {
		c.arrives(call, r)
	}
	for _, box := range c.fills[call] {
		c.fill(box)
	}
	for _, r := range c.declared.OfFunc(calledObject(common)) {
		if r.Result && !r.Inherited {
			c.assumeIn(c.block, c.facet(c.resultPart(c.sym(call), r.Index), r.Facet), r.Allowed)
		}
	}
	if fn := calledObject(common); fn != nil && stdlib.Name(fn) == "reflect.TypeAssert" {
		c.madeByReflection(common.Signature().Results().At(0).Type())
	}
	c.takeBack(call)
	made := c.doubtInstance(call)
	switch sig := common.Signature(); {
	case sig.Results().Len() == 1 && !made[0]:
		c.arrives(call, nil)
	case inlet.MayFail(sig):
		c.zeroOnFailure(call, sig.Results().Len()-1, func(i int) bool { return made[i] })
	}
}

// verdict returns the last result of a return, if that is an error or a boolean, and else nil.
func (c *rangeChecker) verdict(ret *ssa.Return) *cmmcore.Value {
	last := inlet.Verdict(c.fn.SSA.Signature)
	if last < 0 {
		return nil
	}
	s := c.sym(ret.Results[last])
	if s.source.Value != nil && inlet.IsSentinel(s.source.Value) && !c.isReassigned(s.source.Value) {
		return c.truth(true)
	}
	return c.facet(s, gotype.Scalar)
}

// isReassigned reports whether load reads an unexported variable that is written after its initialisation.
func (c *rangeChecker) isReassigned(load ssa.Value) bool {
	variable := c.survey.Global(load.(*ssa.UnOp).X.(*ssa.Global))
	return variable != nil && !variable.Constant
}

func (c *rangeChecker) beforeReturn(ret *ssa.Return) {
	sig := c.fn.SSA.Signature
	if ret.Block() == c.fn.SSA.Recover {
		for v := range sig.Results().Variables() {
			c.afterPanic(c.declared.NotZero(v.Type())...)
		}
		c.observeOutcome(ret)
		return
	}
	var failed, succeeded *cmmcore.Value
	for i, v := range ret.Results {
		c.checkIdentical(v, sig.Results().At(i).Type())
		_, constant := v.(*ssa.Const)
		if constant && slices.ContainsFunc(c.ownRanges(), func(r *declare.Range) bool { return r.Result && r.Index == i }) {
			continue
		}
		leaves := c.declared.Leaves(v.Type())
		if inlet.Verdict(sig) < 0 || len(c.declared.NotZero(v.Type())) == 0 || !anyDoubt(c.doubtsOf(v)) {
			c.use(v)
			continue
		}
		// Beside an error, or false, a result may be zero. Its callers know that.
		if failed == nil {
			if failed, succeeded = c.aside(c.verdict(ret)); !gotype.IsError(sig.Results().At(inlet.Verdict(sig)).Type()) {
				failed, succeeded = succeeded, failed
			}
		}
		for k, d := range c.doubtsOf(v) {
			if d != nil {
				c.rely(d, failed, true)
				c.rely(d, succeeded, false)
				c.clamp(v, leaves[k].Path, d.limit.Facet, orZero(d.limit))
			}
		}
	}
	c.observeOutcome(ret)
	if c.fn.SSA.Recover != nil {
		return // the results are read again once the deferred calls have run
	}
	for _, r := range c.ownRanges() {
		if r.Result {
			c.checkOperand(WayResult, r, ret.Results[r.Index]).Index = r.Index
		}
	}
	for _, r := range c.ownRanges() {
		if r.Result && !r.Inherited {
			c.clamp(ret.Results[r.Index], nil, r.Facet, r.Allowed)
		}
	}
}

// afterReturn checks the results of a function that defers calls.
func (c *rangeChecker) afterReturn(ret *ssa.Return) {
	if c.fn.SSA.Recover == nil {
		return
	}
	results := c.exits[len(c.exits)-1].results
	for _, r := range c.ownRanges() {
		switch {
		case !r.Result:
		case ret.Block() != c.fn.SSA.Recover:
			w := c.check(WayResult, r, c.facet(results[r.Index], r.Facet))
			w.Index, w.Operand = r.Index, ret.Results[r.Index]
		case c.resultVariable(r) == nil:
			w := c.check(WayResult, r, c.facet(results[r.Index], r.Facet))
			w.Kind, w.Pos = WayRecovered, c.fn.SSA.Pos()
		case !r.AllowsZero():
			c.afterPanic(r)
		}
	}
}

// resultVariable returns the variable that a recovered panic returns for the
// result with range r, if no other function can store to it; or else nil.
func (c *rangeChecker) resultVariable(r *declare.Range) *ssa.Alloc {
	recovered := c.fn.SSA.Recover
	if !r.Result || recovered == nil || !c.info.Resumes {
		return nil
	}
	load, ok := recovered.Instrs[len(recovered.Instrs)-1].(*ssa.Return).Results[r.Index].(*ssa.UnOp)
	if !ok || load.Op != token.MUL {
		return nil
	}
	if alloc, ok := load.X.(*ssa.Alloc); ok && c.survey.Local(alloc).Private {
		return alloc
	}
	return nil
}

// storeToResult checks an assignment to a result that a recovered panic would return.
func (c *rangeChecker) storeToResult(store *ssa.Store) {
	for _, r := range c.ownRanges() {
		if alloc := c.resultVariable(r); alloc != nil && store.Addr == alloc && !endsFunction(store) {
			c.checkOperand(WayStore, r, store.Val).Remote = !c.recovers()
		}
	}
}

// endsFunction reports whether store is part of a return statement, which is checked itself.
func endsFunction(store *ssa.Store) bool {
	_, after := inlet.Around(store)
	for _, next := range after {
		switch next.(type) {
		case *ssa.RunDefers:
			return true
		case *ssa.Store, *ssa.DebugRef:
		default:
			return false
		}
	}
	return false
}

// afterPanic adds the ways for results that may still be zero when a panic is recovered.
func (c *rangeChecker) afterPanic(ranges ...*declare.Range) {
	first := len(c.ways)
	c.unchecked(WayRecovered, nil, !c.recovers(), ranges...)
	for _, w := range c.ways[first:] {
		w.Pos = c.fn.SSA.Pos()
	}
}

// recovers reports whether the function defers a call that is seen to recover.
func (c *rangeChecker) recovers() bool {
	for _, b := range c.fn.SSA.Blocks {
		for _, instr := range b.Instrs {
			if d, ok := instr.(*ssa.Defer); ok {
				if callee := c.survey.Callee(d.Common()); callee.Func != nil && callee.Func.Recovers || callee.Imported != nil && callee.Imported.Recovers {
					return true
				}
			}
		}
	}
	return false
}
