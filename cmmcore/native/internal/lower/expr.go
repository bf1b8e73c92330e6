package lower

import (
	"fmt"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/cmmcore/native/internal/cmmfile"
	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

// An operand is a value and its place in the source.
type operand struct {
	value *cmmcore.Value
	span  cmmfile.Span
}

func (l *lowerer) operand(e syntax.Expr) operand { return operand{l.expr(e), e.Extent()} }

func (l *lowerer) expr(e syntax.Expr) (v *cmmcore.Value) {
	switch e := e.(type) {
	case *syntax.Literal:
		return l.constant(CoreType(e.Type()), cmmcore.BigInt(e.Value))
	case *syntax.Paren:
		return l.expr(e.X)
	case *syntax.Chain:
		x := l.operand(e.First)
		for i := range e.Links {
			link := &e.Links[i]
			x = operand{l.binary(link, link.Op, x, l.operand(link.Y)), link.Span}
			l.probe(link, x.value)
		}
		return x.value
	case *syntax.Name:
		v = l.load(e)
	case *syntax.Index:
		v = l.loadElement(e)
	case *syntax.Step:
		v = l.step(e)
	case *syntax.Cast:
		v = l.cast(e)
	case *syntax.Unary:
		v = l.unary(e)
	case *syntax.Logical:
		l.path = l.join(l.condition(e))
		v = meeting{l, l.block}.phi(cmmcore.Boolean, l.yes, l.no)
	default:
		panic(fmt.Sprintf("unexpected %T", e))
	}
	l.probe(e, v)
	return v
}

// checked appends the operation of e, which raises an exception for each of the hazards.
func (l *lowerer) checked(e syntax.Expr, op cmmcore.Op, hazards []Hazard, x, y operand) *cmmcore.Value {
	var traps cmmcore.Fault
	for _, hazard := range hazards {
		traps |= hazard.Faults(e.Type())
	}
	args := []*cmmcore.Value{x.value, y.value}
	if op.IsUnary() {
		args = args[:1]
	}
	v := l.apply(op, CoreType(e.Type()), traps, args...)
	for _, hazard := range hazards {
		l.Checks = append(l.Checks, Check{hazard, e, x.span, y.span, v.Watch()})
	}
	return v
}

// Faults returns the faults that make up h in an operation of type t.
func (h Hazard) Faults(t syntax.Type) cmmcore.Fault {
	const badOperands = cmmcore.NegativeCount | cmmcore.WideCount | cmmcore.NegativeOperand
	switch {
	case h == Divide:
		return cmmcore.ZeroDivisor
	case h == Shift && t.Kind == syntax.Signed:
		return badOperands | cmmcore.Overflow
	case h == Shift:
		return badOperands
	}
	return cmmcore.Overflow
}

var operators = map[syntax.Token]cmmcore.Op{
	syntax.Add: cmmcore.Add, syntax.Sub: cmmcore.Sub, syntax.Mul: cmmcore.Mul,
	syntax.Div: cmmcore.Div, syntax.Rem: cmmcore.Rem,
	syntax.BitAnd: cmmcore.And, syntax.BitOr: cmmcore.Or, syntax.BitXor: cmmcore.Xor,
	syntax.Shl: cmmcore.Shl, syntax.Shr: cmmcore.Shr,
	syntax.Eq: cmmcore.Eq, syntax.Ne: cmmcore.Ne, syntax.Lt: cmmcore.Lt, syntax.Le: cmmcore.Le,
	syntax.Gt: cmmcore.Lt, syntax.Ge: cmmcore.Le, // with the operands exchanged
}

func (l *lowerer) binary(e syntax.Expr, token syntax.Token, x, y operand) *cmmcore.Value {
	op := operators[token]
	if token == syntax.Gt || token == syntax.Ge {
		x, y = y, x
	}
	v := l.checked(e, op, hazards(op, e.Type()), x, y)
	if op.IsComparison() && v.Origin == nil {
		v.Origin = e
	}
	return v
}

// hazards lists the ways in which op can fail when its result has type t.
func hazards(op cmmcore.Op, t syntax.Type) (list []Hazard) {
	switch op {
	case cmmcore.Shl, cmmcore.Shr:
		return []Hazard{Shift}
	case cmmcore.Rem:
		return []Hazard{Divide}
	case cmmcore.Div:
		list = []Hazard{Divide}
	case cmmcore.Cast:
		if t.Kind == syntax.Signed || t.Kind == syntax.Nat {
			return []Hazard{Conversion}
		}
		return nil
	case cmmcore.Add, cmmcore.Sub, cmmcore.Mul, cmmcore.Neg:
	default:
		return nil
	}
	if t.Kind == syntax.Signed || t.Kind == syntax.Nat && op == cmmcore.Sub {
		list = append(list, Overflow)
	}
	return list
}

func (l *lowerer) unary(e *syntax.Unary) *cmmcore.Value {
	op := cmmcore.Not
	if e.Op == syntax.Sub {
		op = cmmcore.Neg
	}
	return l.checked(e, op, hazards(op, e.Type()), l.operand(e.X), operand{})
}

func (l *lowerer) cast(e *syntax.Cast) *cmmcore.Value {
	x := l.operand(e.X)
	if e.To.Kind == syntax.Boolean {
		return l.compare(cmmcore.Ne, x.value, l.number(x.value.Type(), 0))
	}
	return l.checked(e, cmmcore.Cast, hazards(cmmcore.Cast, e.To), x, operand{})
}

func (l *lowerer) step(e *syntax.Step) *cmmcore.Value {
	before := l.operand(e.X)
	after := l.binary(e, e.Op, before, operand{value: l.number(CoreType(e.Type()), 1)})
	l.store(e.X.Var, after)
	if e.Prefix {
		return after
	}
	return before.value
}
