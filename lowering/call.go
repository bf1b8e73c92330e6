package lowering

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/effect"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/stdlib"
	"github.com/bitrange/bitrange/lowering/internal/summary"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

func (l *lowerer) call(instr *ssa.Call) *sym {
	common := instr.Common()
	if name := survey.Builtin(common); name != "" {
		if name == "len" {
			l.recallEntries(common.Args[0])
		}
		return l.builtin(instr, name)
	}
	callee := l.survey.Callee(common)
	if unit := stdlib.Unit(callee.Object); unit != 0 {
		t := cmmcore.Sint(64)
		quotient := l.block.Apply(cmmcore.Div, t, 0, l.scalar(common.Args[0]), l.fn.core.Const(t, cmmcore.Int64(unit)))
		return l.holding(instr, gotype.Scalar, quotient)
	}
	call := l.passArguments(instr)
	if path := l.survey.CallEffects(common).Field; path != nil && !l.declared.used {
		// If the argument is nil, this is a place that reads as zero.
		return l.read(l.reach(l.referent(l.sym(common.Args[0])), path, instr), instr)
	}
	result := l.unknown(instr)
	result.source.Call = call
	if p := l.answer(instr); p != nil {
		if earlier := lookup(l.memory.entries, p); earlier != nil {
			return earlier
		}
		l.memory.add(p, result)
	}

	contracts := l.contracts(call, callee, common)
	if from, _ := l.syntax.Reversed(instr.Pos()); from.IsValid() {
		// What go/ssa puts after this call may have run before it.
		l.clobber(l.survey.Writes(l.info, instr))
		return result
	}
	assume := func(linked bool) {
		for _, c := range contracts {
			if l.assume(c, call, result, linked); c.Forwarded != nil {
				l.assume(c.Forwarded, call, result, false)
			}
		}
	}
	writes := l.survey.Writes(l.info, instr)
	if l.failureWritesMore(instr, writes.All) {
		return l.callBothWays(instr, result, assume)
	}
	l.clobber(writes)
	assume(true)
	if common.IsInvoke() {
		l.assumeDispatched(common.Method, result)
	}
	if callee.Func != nil && l.instances[callee.Func] == nil {
		l.assumeRecursive(callee.Func, result)
	}
	return result
}

// answer returns a place that stands for the integer result of a call which
// gives the same again until something is written, or nil for any other call.
func (l *lowerer) answer(call *ssa.Call) *place {
	common := call.Common()
	// The initialiser writes variables that are otherwise constant.
	if l.types.Basic(call.Type()) == nil || l.isInitializer() || !l.survey.CallEffects(common).Repeatable {
		return nil
	}
	called := name{callee: common.StaticCallee()}
	if common.IsInvoke() {
		called = name{text: "method " + common.Method.Name(), x: l.index(common.Value)}
	} else if called.callee == nil {
		called.callee = l.survey.Callee(common).Func.SSA // a local function in a variable
	}
	key := l.identify(new(sym), called).identity()
	for _, arg := range common.Args {
		key = l.identify(new(sym), name{text: "argument", x: key, y: l.index(arg)}).identity()
	}
	if key.place == nil {
		key.place = &place{typ: call.Type(), class: effect.Class{Kind: effect.Anywhere}}
		key.place.root = key.place
	}
	return key.place
}

// contracts returns what is known to hold after a call.
func (l *lowerer) contracts(call *Call, callee *survey.Callee, common *ssa.CallCommon) (known []*summary.Instance) {
	if model := l.model(callee, common); model != nil {
		known = append(known, model)
	}
	if callee.Imported != nil {
		for _, instance := range callee.Imported.Instances {
			if l.types.Matches(instance.Key, callee.TypeArgs) {
				return append(known, instance)
			}
		}
	}
	for _, instance := range l.instances[callee.Func] {
		// A closure shares the type parameters of the function around it.
		sameTypes := callee.Func.SSA.Parent() != nil && slices.Equal(instance.summary.Key, l.fn.summary.Key)
		if sameTypes || callee.Func.SSA.Parent() == nil && l.types.Matches(instance.summary.Key, callee.TypeArgs) {
			call.Target = instance
			instance.calledBy(l.fn)
			return append(known, &instance.summary)
		}
	}
	return known
}

func (l *lowerer) model(callee *survey.Callee, common *ssa.CallCommon) *summary.Instance {
	if callee.Object != nil && len(common.Args) == 1 && isClockReading(common.Args[0]) {
		if model := l.library.ClockModel(callee.Object); model != nil {
			return model
		}
	}
	return callee.Model
}

// isClockReading reports whether v is the result of time.Now, perhaps in another zone.
func isClockReading(v ssa.Value) bool {
	call, ok := v.(*ssa.Call)
	if !ok || call.Call.StaticCallee() == nil {
		return false
	}
	fn, _ := call.Call.StaticCallee().Object().(*types.Func)
	if fn == nil || fn.Pkg() == nil || fn.Pkg().Path() != "time" {
		return false
	}
	name := stdlib.Name(fn)
	return name == "time.Now" || name == "time.Time.UTC" && len(call.Call.Args) == 1 && isClockReading(call.Call.Args[0])
}

// assume applies a summary. If linked, a later test of a result applies it again.
func (l *lowerer) assume(s *summary.Instance, call *Call, result *sym, linked bool) {
	operands := make([]*cmmcore.Value, len(s.Slots))
	for i, slot := range s.Slots {
		operands[i] = l.slot(slot, call.Instr.(*ssa.Call), result)
	}
	results := 0
	if linked {
		results = s.Results()
	}
	l.block.Constrain(&s.Contract, results, operands...).Origin = call
	if len(s.Contract.Cases) >= manyCases && s.Results() > 0 && operands[0] != nil {
		l.detailed = append(l.detailed, detailedCall{&s.Contract, operands})
	}
}

// slot returns the caller's value for a slot of the callee's summary, or nil.
func (l *lowerer) slot(slot summary.Slot, call *ssa.Call, result *sym) *cmmcore.Value {
	var s *sym
	switch common := call.Common(); {
	case slot.Result:
		s = l.resultPart(result, slot.Index)
	case !common.IsInvoke():
		s = l.sym(common.Args[slot.Index])
	case slot.Index > 0:
		s = l.sym(common.Args[slot.Index-1])
	default:
		return nil
	}
	if slot.Indirect {
		return l.facet(l.read(l.reach(l.referent(s), slot.Fields, call), call), slot.Facet)
	}
	for _, i := range slot.Fields {
		s = l.field(s, i)
	}
	return l.facet(s, slot.Facet)
}

// reach returns the place to which fields lead from p, reading for call any pointers on the way.
func (l *lowerer) reach(p *place, fields []int, call *ssa.Call) *place {
	for _, i := range fields {
		if i == dereference {
			p = l.referent(l.read(p, call))
		} else {
			p = l.fieldPlace(p, gotype.Struct(p.typ), i)
		}
	}
	return p
}

func (l *lowerer) resultPart(result *sym, i int) *sym {
	if _, several := result.typ.(*types.Tuple); several {
		return l.field(result, i)
	}
	return result
}

// failureWritesMore reports whether something is known about memory
// that the call keeps only if it returns a nil error.
func (l *lowerer) failureWritesMore(call *ssa.Call, writesAll bool) bool {
	results := call.Common().Signature().Results()
	if !writesAll || l.info.Unsafe || results.Len() == 0 || !gotype.IsError(results.At(results.Len()-1).Type()) {
		return false
	}
	onSuccess := l.survey.CallEffects(call.Common()).WritesOnSuccess
	return !onSuccess.All && slices.ContainsFunc(l.memory.entries, func(e entry) bool {
		return !e.place.root.private && !e.place.changedBy(onSuccess)
	})
}

// callBothWays lowers a call as a branch on its error, since formatting
// an error can run unknown code that the successful path never reaches.
func (l *lowerer) callBothWays(call *ssa.Call, result *sym, assume func(linked bool)) *sym {
	last := call.Common().Signature().Results().Len() - 1
	effects := l.survey.CallEffects(call.Common())
	failed, succeeded := l.fn.core.NewBlock(), l.fn.core.NewBlock()
	l.block.Branch(l.facet(l.resultPart(result, last), gotype.Scalar), failed, succeeded)

	after, before := &join{block: l.fn.core.NewBlock()}, l.memory.snapshot()
	written := l.memory.written
	for _, b := range [...]*cmmcore.Block{succeeded, failed} {
		l.block, l.memory = b, memory{entries: before, written: written}
		if b == failed {
			l.clobber(effects.Writes)
		} else {
			l.clobber(effects.WritesOnSuccess)
		}
		assume(false)
		b.Jump(after.block)
		l.edgeTo(after, nil)
	}

	// What only success knows becomes a phi, unknown on the other edge.
	l.block, l.memory = after.block, memory{owned: true, written: effect.Everything}
	for _, e := range after.edges[0].memory {
		if lookup(after.edges[1].memory, e.place) != e.value {
			e.value = l.memoryPhi(after, e)
		}
		l.memory.entries = append(l.memory.entries, e)
	}
	// Testing this phi recalls the way that was taken.
	flag := after.block.Phi(cmmcore.Boolean)
	flag.SetArgs(l.truth(false), l.truth(true))
	err := l.holding(call, gotype.Scalar, flag)
	if err.typ = l.resultPart(result, last).typ; last == 0 {
		return err
	}
	result.setField(last, err)
	return result
}

// assumeDispatched describes the integer results of a call through an interface, if all that it may reach is known.
func (l *lowerer) assumeDispatched(method *types.Func, result *sym) {
	d := l.survey.Dispatch(method)
	for i := range method.Signature().Results().Len() {
		if part := l.resultPart(result, i); d != nil && gotype.Has(part.typ, types.IsInteger) {
			part.variable = l.dispatchResult(d, i)
		}
	}
}

// assumeRecursive describes the results of a function that is not lowered
// yet, and so has no summary, by ranges that are solved for like a variable's.
func (l *lowerer) assumeRecursive(callee *survey.Func, result *sym) {
	for i := range callee.SSA.Signature.Results().Len() {
		if variable := l.result(callee, i); variable != nil {
			part := l.resultPart(result, i)
			if part.facets[gotype.Scalar] == nil {
				part.variable = variable
				l.facet(part, gotype.Scalar)
				l.block.Constrain(&l.cell(variable, gotype.Scalar).inhabited, 0)
			}
		}
	}
}
