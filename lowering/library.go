package lowering

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/stdlib"
)

// This file lowers the calls that are operations in their own right: they can fail, or they compute a float.

func (l *lowerer) checkedCall(call *ssa.Call) *sym {
	l.requireArguments(call)
	result, fn := l.call(call), l.calledFunc(call.Common())
	if fn == nil || call.Call.IsInvoke() {
		return result
	}
	if sum := l.atomicAdd(call, fn); sum != nil {
		return l.holding(call, gotype.Scalar, sum)
	}
	if s := l.floatCall(call, fn); s != nil {
		return s
	}
	return result
}

// laterCall checks the call of a go or defer statement, whose arguments are evaluated now.
func (l *lowerer) laterCall(instr ssa.CallInstruction) {
	l.requireArguments(instr)
	if fn := l.calledFunc(instr.Common()); fn != nil && !instr.Common().IsInvoke() {
		l.atomicAdd(instr, fn)
	}
}

// atomicAdd returns the sum if fn is an atomic add, and otherwise nil. The variable may have held anything.
func (l *lowerer) atomicAdd(instr ssa.CallInstruction, fn *types.Func) *cmmcore.Value {
	common := instr.Common()
	if !stdlib.IsAtomicAdd(fn) || len(common.Args) != 2 || l.types.Basic(common.Args[1].Type()) == nil {
		return nil
	}
	v, _ := instr.(ssa.Value)
	t := common.Args[1].Type()
	old := l.block.Input(l.types.Integer(l.types.Basic(t)))
	old.Origin = &Source{Value: v, Root: common.Args[0], Atomic: true}
	sum := l.block.Apply(cmmcore.Add, old.Type(), 0, old, l.scalar(common.Args[1]))
	if sum.Origin = v; common.Pos().IsValid() {
		l.fn.Operations = append(l.fn.Operations, &Operation{Value: sum.Watch(), Instr: v, Pos: common.Pos(), Types: []types.Type{t, t, t}})
	}
	return sum
}
