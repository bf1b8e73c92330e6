package lowering

import (
	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
)

// This file passes what a caller knows down to its callees and closures.

// passArguments lets the callee's parameters know of a call, which may be deferred or concurrent.
func (l *lowerer) passArguments(instr ssa.CallInstruction) *Call {
	common := instr.Common()
	callee := l.survey.Callee(common)
	call := &Call{Instr: instr, Callee: callee.Object}
	if callee.Func != nil {
		for i, param := range callee.Func.SSA.Params {
			if variable := l.parameter(callee.Func, param); variable != nil {
				call.Point = l.contribute(variable, l.sym(common.Args[i]), instr, call.Point)
			}
		}
		l.showOperands(callee.Func, instr)
	}
	if callee.Imported != nil {
		for i, arg := range common.Args {
			if l.types.Basic(arg.Type()) != nil {
				call.Args = append(call.Args, make([]*cmmcore.Value, i-len(call.Args))...)
				call.Args = append(call.Args, l.scalar(arg))
			}
		}
		if call.Args != nil {
			call.Point = l.block.Observe(call.Args...)
			l.fn.Calls = append(l.fn.Calls, call)
		}
	}
	return call
}

// capture lets a closure know the variables that will never change again.
func (l *lowerer) capture(closure *ssa.MakeClosure) {
	fn := l.survey.Func(closure.Fn.(*ssa.Function))
	for i, binding := range closure.Bindings {
		if local := l.survey.Local(binding); local != nil && local.Final {
			if variable := l.parameter(fn, fn.SSA.FreeVars[i]); variable != nil {
				l.contribute(variable, l.read(l.referent(l.sym(binding)), binding), closure, nil)
			}
		}
	}
}
