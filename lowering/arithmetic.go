package lowering

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/float"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/stdlib"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

var operators = [...]cmmcore.Op{
	token.ADD: cmmcore.Add, token.SUB: cmmcore.Sub, token.MUL: cmmcore.Mul, token.QUO: cmmcore.Div, token.REM: cmmcore.Rem,
	token.SHL: cmmcore.Shl, token.SHR: cmmcore.Shr,
	token.AND: cmmcore.And, token.OR: cmmcore.Or, token.XOR: cmmcore.Xor, token.AND_NOT: cmmcore.AndNot,
	token.EQL: cmmcore.Eq, token.NEQ: cmmcore.Ne, token.LSS: cmmcore.Lt, token.LEQ: cmmcore.Le,
	token.GTR: cmmcore.Lt, token.GEQ: cmmcore.Le, // with the operands exchanged
}

func (l *lowerer) binary(v *ssa.BinOp) *sym {
	op := operators[v.Op]
	switch {
	case l.isFloat(v.X.Type()):
		return l.floatBinary(v)
	case v.Op == token.GTR || v.Op == token.GEQ:
		return l.compare(v, op, v.Y, v.X)
	case op.IsComparison():
		return l.compare(v, op, v.X, v.Y)
	case op == cmmcore.Add && gotype.IsSequence(v.Type()):
		return l.holding(v, gotype.Len, l.sumOfLengths(v, v.X, v.Y))
	case op == cmmcore.And || op == cmmcore.Or || op == cmmcore.Xor || op == cmmcore.AndNot:
		return l.arithmetic(v, op, token.NoPos, v.X, v.Y) // cannot fail
	}
	return l.arithmetic(v, op, v.Pos(), v.X, v.Y)
}

func (l *lowerer) compare(v *ssa.BinOp, op cmmcore.Op, x, y ssa.Value) *sym {
	facet := gotype.Scalar
	switch t := x.Type(); {
	case l.types.Basic(t) != nil, gotype.Has(t, types.IsBoolean):
	case gotype.IsError(t) && (isZero(x) || isZero(y)):
	case gotype.Has(t, types.IsString) && (isZero(x) || isZero(y)) && (op == cmmcore.Eq || op == cmmcore.Ne):
		facet = gotype.Len
	case gotype.IsSlice(t) && (l.isNilIfEmpty(x) || l.isNilIfEmpty(y)):
		facet = gotype.Len
	case gotype.Has(t, types.IsString) && (op == cmmcore.Eq || op == cmmcore.Ne) && (isIndexed(x) || isIndexed(y)):
		return l.compareTexts(v, op, x, y)
	default:
		return nil
	}
	a, b := l.facet(l.sym(x), facet), l.facet(l.sym(y), facet)
	if a == nil || b == nil {
		return nil
	}
	result := l.block.Apply(op, cmmcore.Boolean, 0, a, b)
	result.Origin = v
	return l.holding(v, gotype.Scalar, result)
}

// isNilIfEmpty reports whether v is a slice that the standard library has promised to be nil or to have elements.
func (l *lowerer) isNilIfEmpty(v ssa.Value) bool {
	call, ok := v.(*ssa.Call)
	return ok && l.calledFunc(call.Common()) != nil && stdlib.IsNilIfEmpty(l.calledFunc(call.Common()))
}

// isIndexed reports whether v is indexed or sliced, so that its length is worth following.
func isIndexed(v ssa.Value) bool {
	const maxUses = 16
	uses := v.Referrers()
	return uses != nil && slices.ContainsFunc((*uses)[:min(len(*uses), maxUses)], func(use ssa.Instruction) bool {
		switch use.(type) {
		case *ssa.Index, *ssa.Slice:
			return true
		}
		return false
	})
}

// sameLength says that two strings have one length if the first operand is true.
var sameLength = cmmcore.Contract{Cases: []cmmcore.Case{
	{Ranges: []cmmcore.Range{some}, Bounds: []cmmcore.Bound{{X: 1, Y: 2}, {X: 2, Y: 1}}},
	{Ranges: []cmmcore.Range{none}},
}}

// compareTexts lowers == and != on strings.
func (l *lowerer) compareTexts(v *ssa.BinOp, op cmmcore.Op, x, y ssa.Value) *sym {
	result := l.facet(l.unknown(v), gotype.Scalar)
	if result == nil {
		return nil
	}
	if l.block.Constrain(&sameLength, 1, result, l.lengthOf(x), l.lengthOf(y)); op == cmmcore.Ne {
		result = l.block.Apply(cmmcore.Not, cmmcore.Boolean, 0, result)
		result.Origin = v
	}
	return l.holding(v, gotype.Scalar, result)
}

// isZero reports whether v is nil or the empty string.
func isZero(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && (c.Value == nil || c.Value.ExactString() == `""`)
}

// arithmetic lowers an operator. It is an Operation if pos is valid.
func (l *lowerer) arithmetic(v ssa.Value, op cmmcore.Op, pos token.Pos, operands ...ssa.Value) *sym {
	if !gotype.MayBeInteger(v.Type()) && !gotype.Has(v.Type(), types.IsBoolean) {
		return nil
	}
	t, ok := l.types.Facet(v.Type(), gotype.Scalar)
	args := make([]*cmmcore.Value, len(operands))
	n := name{op: op, typ: v.Type()}
	for i, operand := range operands {
		s := l.sym(operand)
		args[i] = l.facet(s, gotype.Scalar)
		ok = ok && args[i] != nil
		n.x, n.y = n.y, l.index(operand)
	}
	if !ok {
		if pos.IsValid() {
			l.checkEachType(v, op, pos, operands, nil)
		}
		return nil
	}
	result := l.applyTrapping(v, op, t, 0, args...)
	if result.Origin = v; pos.IsValid() {
		l.addOperation(result, v, pos, operands, nil)
	}
	return l.identify(l.holding(v, gotype.Scalar, result), n)
}

// A choice gives a type to a parameter that the instance leaves open.
type choice struct {
	param types.Type
	term  *types.Basic
}

// basic returns the integer type that t stands for, or nil.
func (l *lowerer) basic(t types.Type, choices []choice) *types.Basic {
	for _, c := range choices {
		if types.Identical(c.param, t) {
			return c.term
		}
	}
	return l.types.Basic(t)
}

func typesOf(v ssa.Value, operands []ssa.Value) []types.Type {
	list := []types.Type{v.Type()}
	for _, operand := range operands {
		list = append(list, operand.Type())
	}
	return list
}

func (l *lowerer) addOperation(result *cmmcore.Value, v ssa.Value, pos token.Pos, operands []ssa.Value, choices []choice) {
	op := &Operation{Value: result.Watch(), Instr: v, Pos: pos, Types: typesOf(v, operands)}
	var chosen []string
	for i, t := range op.Types {
		if gotype.IsParam(t) {
			op.Types[i] = l.basic(t, choices)
			op.Mixed = op.Mixed || !gotype.Every(t, gotype.MayBeInteger)
			if text := describeChoice(t, op.Types[i]); !slices.Contains(chosen, text) {
				chosen = append(chosen, text)
			}
		}
	}
	op.Choice = strings.Join(chosen, " and ")
	l.fn.Operations = append(l.fn.Operations, op)
}

func describeChoice(param, term types.Type) string {
	return fmt.Sprintf("%s is %s", types.Unalias(param), term)
}

// checkEachType checks an operation whose type parameters are left open,
// for each of their types and for any operands of those types.
func (l *lowerer) checkEachType(v ssa.Value, op cmmcore.Op, pos token.Pos, operands []ssa.Value, choices []choice) {
	for _, t := range typesOf(v, operands) {
		if l.basic(t, choices) != nil {
			continue
		}
		if l.types.IsOpen(t) {
			l.fn.Coarse = true
			for _, term := range l.types.IntegerTerms(t) {
				l.checkEachType(v, op, pos, operands, append(choices, choice{t, term}))
			}
		}
		return
	}
	var args []*cmmcore.Value
	for _, operand := range operands {
		arg := l.scalar(operand)
		if arg == nil {
			arg = l.block.Input(l.types.Integer(l.basic(operand.Type(), choices)))
		}
		args = append(args, arg)
	}
	result := l.applyTrapping(v, op, l.types.Integer(l.basic(v.Type(), choices)), 0, args...)
	result.Origin = v
	l.addOperation(result, v, pos, operands, choices)
}

func (l *lowerer) convert(v, x ssa.Value, pos token.Pos) *sym {
	from, to := x.Type(), v.Type()
	if l.isFloat(to) {
		return l.toFloat(v, x)
	}
	if c, ok := x.(*ssa.Const); ok && gotype.IsParam(to) && (!pos.IsValid() || gotype.Has(from, types.IsUntyped)) {
		// The compiler has checked that the constant fits every type of the set.
		t, isScalar := l.types.Facet(to, gotype.Scalar)
		if n, ok := survey.Number(c); ok && isScalar && t.Range().Contains(n) && !l.syntax.Suspect(c, l.fn.SSA.Syntax()) {
			return l.holding(v, gotype.Scalar, l.fn.core.Const(t, n))
		}
		return nil
	}
	if gotype.MayBeFloat(from) && gotype.MayBeInteger(to) && l.types.Basic(from) == nil {
		if s := l.truncate(v, x, pos); s != nil {
			return s
		}
	}
	if gotype.MayBeInteger(from) && gotype.MayBeInteger(to) {
		return l.arithmetic(v, cmmcore.Cast, pos, x)
	}
	return l.convertSequence(v, x)
}

// conversionPos finds the position that go/ssa does not give to a MultiConvert.
func conversionPos(v *ssa.MultiConvert) token.Pos {
	// The first reference is the conversion itself, made before any that merely passes it on.
	for _, use := range *v.Referrers() {
		if ref, ok := use.(*ssa.DebugRef); ok {
			if call, ok := ref.Expr.(*ast.CallExpr); ok {
				return call.Lparen
			}
		}
	}
	return token.NoPos
}

// foldedConversions checks the conversions that go/ssa has made constants.
func (l *lowerer) foldedConversions() {
	for _, folded := range l.syntax.Folded {
		from := l.types.Integer(l.types.Basic(folded.From))
		operand := l.block.Input(from)
		if folded.Direct || !folded.MayWrap() {
			operand = l.fn.core.Const(from, cmmcore.Int64(folded.Length))
		}
		result := l.block.Apply(cmmcore.Cast, l.types.Integer(l.types.Basic(folded.To)), 0, operand)
		l.fn.Operations = append(l.fn.Operations, &Operation{Value: result.Watch(), Pos: folded.Call.Lparen, Types: []types.Type{folded.To, folded.From}})
	}
}

// extremum lowers min and max.
func (l *lowerer) extremum(call *ssa.Call, op cmmcore.Op, onFloats float.Op) *sym {
	if l.isFloat(call.Type()) {
		return l.floatExtremum(call, onFloats)
	}
	b := l.types.Basic(call.Type())
	if b == nil {
		return nil
	}
	result := l.scalar(call.Call.Args[0])
	for _, arg := range call.Call.Args[1:] {
		result = l.block.Apply(op, l.types.Integer(b), 0, result, l.scalar(arg))
		result.Origin = call
	}
	return l.holding(call, gotype.Scalar, result)
}
