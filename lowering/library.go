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
	if from, _ := l.syntax.Reversed(call.Pos()); from.IsValid() {
		return result // what go/ssa puts after this call may have run before it
	}
	if formula := stdlib.FormulaOf(fn); formula != 0 {
		l.assumeFormula(call, formula, result)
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

// wide holds a sum or a product of lengths and ints.
var wide = cmmcore.Sint(128)

// assumeFormula assumes what a formula says of the result of a call.
func (l *lowerer) assumeFormula(call *ssa.Call, formula stdlib.Formula, result *sym) {
	size := func(s *sym) *cmmcore.Value {
		if n := l.facet(s, gotype.Scalar); n != nil {
			return n
		}
		return l.facet(s, gotype.Len)
	}
	args := call.Call.Args
	n, first, last := size(result), size(l.sym(args[0])), size(l.sym(args[len(args)-1]))
	apply := func(op cmmcore.Op, t cmmcore.Type, x, y *cmmcore.Value) *cmmcore.Value {
		v := l.block.Apply(op, t, 0, x, y)
		v.Origin = call
		return v
	}
	number := func(n int64) *cmmcore.Value { return l.fn.core.Const(cmmcore.Sint(8), cmmcore.Int64(n)) }
	var equal *cmmcore.Value
	switch {
	case n == nil || last == nil || first == nil && formula != stdlib.Encoded:
		return // a type parameter that is not known to be a slice
	case formula == stdlib.Found:
		l.block.Order(n, apply(cmmcore.Max, n.Type(), apply(cmmcore.Sub, n.Type(), first, last), number(-1)), 0)
		return
	case formula == stdlib.Encoded:
		lengths, all := l.types.Length(types.Typ[types.String]).Range(), cmmcore.Integer.Range()
		lengths = lengths.Meet(cmmcore.Uint(n.Type().Width() - 4).Range()) // a step of the sum overflows beyond that
		l.block.Constrain(&cmmcore.Contract{Cases: []cmmcore.Case{
			{Ranges: []cmmcore.Range{cmmcore.Nat.Range(), lengths}, Bounds: []cmmcore.Bound{{X: 0, Y: 2, Slack: 8}}},
			{Ranges: []cmmcore.Range{all, all.AtMost(cmmcore.Int64(-1))}},
			{Ranges: []cmmcore.Range{all, all.AtLeast(lengths.Hi().Add(cmmcore.Int64(1)))}},
		}}, 0, n, last, apply(cmmcore.Mul, wide, last, number(2))).Origin = result.source.Call
		return
	case formula == stdlib.Repeated:
		equal = apply(cmmcore.Mul, wide, first, last)
	case formula == stdlib.Doubled:
		equal = apply(cmmcore.Mul, l.types.Integer(types.Typ[types.Int]), first, number(2))
	case formula == stdlib.Halved:
		equal = apply(cmmcore.Div, n.Type(), first, number(2))
	}
	l.block.Order(n, equal, 0)
	l.block.Order(equal, n, 0)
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
