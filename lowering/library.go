package lowering

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/stdlib"
)

// This file lowers the calls that are operations in their own right: they can fail,
// or they compute what no contract can describe.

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
	if parser, ok := stdlib.ParserOf(fn); ok {
		l.limitByDigits(call, parser, l.facet(l.resultPart(result, 0), gotype.Scalar))
	}
	if field, contract := stdlib.KindField(fn); contract != nil {
		flag := l.facet(l.field(l.sym(call.Call.Args[0]), field), gotype.Scalar)
		kind := l.block.Apply(cmmcore.And, flag.Type(), 0, flag, l.fn.core.Const(flag.Type(), cmmcore.Int64(stdlib.KindMask)))
		if contract == stdlib.IsKind {
			kind = l.block.Apply(cmmcore.Cast, l.types.Integer(l.types.Basic(call.Type())), 0, kind)
			kind.Origin = call
			return l.holding(call, gotype.Scalar, kind)
		}
		l.block.Constrain(contract, 0, l.facet(result, gotype.Scalar), kind).Origin = result.source.Call
	}
	return result
}

// limitByDigits assumes that the number n, which a call has parsed, has no more digits than its text has bytes.
func (l *lowerer) limitByDigits(call *ssa.Call, parser stdlib.Parser, n *cmmcore.Value) {
	length, base := l.lengthOf(call.Call.Args[0]), l.fixed(10).Value
	if parser.HasBase {
		base = l.scalar(call.Call.Args[1])
	}
	l.block.Order(n, l.block.Derive(stdlib.ParseLimit{}, stdlib.ParseLimitType, length, base), 0)
	if parser.Signed {
		l.block.Order(l.block.Derive(stdlib.ParseLimit{Negative: true}, stdlib.ParseLimitType, length, base), n, 0)
	}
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
