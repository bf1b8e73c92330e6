package lowering

import (
	"go/constant"
	"go/token"
	"go/types"
	"math"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/float"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/stdlib"
)

// This file lowers floats, in the functions that convert one to an integer.

// A Truncation is the conversion of a float to an integer.
type Truncation struct {
	Operation
	Operand ssa.Value
}

// A FloatRange holds the numbers from Lo to Hi, which may be infinite, and perhaps NaN.
type FloatRange = float.Set

// A floatValue holds the two parts of a float.
type floatValue [2]*cmmcore.Value

// Float returns what a float can be at p, where it must be defined. Nothing is known of one that
// neither a branch nor a Truncation depends on.
func (f *Func) Float(p cmmcore.Point, v ssa.Value) FloatRange {
	parts, ok := f.floats[v]
	if !ok {
		return float.Of(float.Rank.Range(), float.Rank.Range())
	}
	return float.Of(p.Range(parts[float.Up]), p.Range(parts[float.Down]))
}

// followsFloats reports whether the function converts a float to an integer.
func (l *lowerer) followsFloats() bool { return l.traits().truncates }

// isFloat reports whether t is a float in this instance, and floats are followed.
func (l *lowerer) isFloat(t types.Type) bool { return l.types.IsFloat(t) && l.followsFloats() }

func precision(t types.Type) (p float.Precision) {
	for _, term := range gotype.Terms(t) {
		if term == types.Typ[types.Float32] {
			p |= float.Single
		} else if gotype.Has(term, types.IsFloat) {
			p |= float.Double
		}
	}
	return p
}

var floatFacets = [...]gotype.Facet{float.Up: gotype.Up, float.Down: gotype.Down}

// float returns the parts of v, which are unknown unless it is a float in this instance.
func (l *lowerer) float(v ssa.Value) (parts floatValue) {
	s := l.sym(v)
	if c, ok := v.(*ssa.Const); ok && gotype.IsParam(c.Type()) && c.Value != nil {
		s = l.floatConstant(v, c) // it is rounded in one of two ways
	}
	for part, facet := range floatFacets {
		if parts[part] = l.facet(s, facet); parts[part] == nil {
			parts[part] = l.block.Input(float.Rank)
		}
	}
	if l.fn.floats == nil {
		l.fn.floats = make(map[ssa.Value]floatValue)
	}
	l.fn.floats[v] = parts
	return parts
}

// setFloat makes s one of the floats in a set. Unless there is just one, s is defined in the current block.
func (l *lowerer) setFloat(s *sym, set float.Set) *sym {
	for part, facet := range floatFacets {
		r := set.Range(float.Part(part))
		if n, ok := r.Single(); ok {
			s.facets[facet] = l.fn.core.Const(float.Rank, n)
		} else {
			s.facets[facet] = l.block.Input(float.Rank)
			s.facets[facet].Limit(&r)
			s.facets[facet].Origin = &s.source
		}
	}
	return s
}

// floatConstant returns the sym of v, which is c in v's type.
func (l *lowerer) floatConstant(v ssa.Value, c *ssa.Const) *sym {
	value := constant.ToFloat(c.Value)
	if value.Kind() != constant.Float && value.Kind() != constant.Int {
		return l.unknown(v)
	}
	double, _ := constant.Float64Val(value)
	single, _ := constant.Float32Val(value)
	switch precision(v.Type()) {
	case float.Single:
		double = float64(single)
	case float.Single | float.Double:
		return l.setFloat(l.unknown(v), float.Set{Lo: min(double, float64(single)), Hi: max(double, float64(single))})
	}
	return l.setFloat(l.unknown(v), float.Only(double))
}

// deriveFloat returns the sym of v, each part of which is a function of args.
func (l *lowerer) deriveFloat(v ssa.Value, function func(float.Part) cmmcore.Function, args ...*cmmcore.Value) *sym {
	s := l.unknown(v)
	for part, facet := range floatFacets {
		s.facets[facet] = l.block.Derive(function(float.Part(part)), float.Rank, args...)
		s.facets[facet].Origin = v
	}
	return s
}

func (l *lowerer) floatOperands(operands ...ssa.Value) (args []*cmmcore.Value) {
	for _, operand := range operands {
		parts := l.float(operand)
		args = append(args, parts[:]...)
	}
	return args
}

func (l *lowerer) floatOperation(v ssa.Value, op float.Op, operands ...ssa.Value) *sym {
	o, args := float.Operation{Op: op, Precision: precision(v.Type())}, l.floatOperands(operands...)
	switch op {
	case float.Add, float.Sub:
		o.Products = [2]bool{mayBeProduct(operands[0]), mayBeProduct(operands[1])}
	case float.Mul:
		o.Square = args[0] == args[2]
	}
	return l.applyFloat(v, o, args...)
}

func (l *lowerer) applyFloat(v ssa.Value, o float.Operation, args ...*cmmcore.Value) *sym {
	return l.deriveFloat(v, func(part float.Part) cmmcore.Function { o.Part = part; return o }, args...)
}

// mayBeProduct reports whether the compiler might find a multiplication behind v,
// which it can through memory and inlined calls.
func mayBeProduct(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.Const, *ssa.Convert:
		return false
	case *ssa.BinOp:
		return v.Op == token.MUL || v.Op == token.QUO
	}
	return true
}

var floatOperators = map[token.Token]float.Op{token.ADD: float.Add, token.SUB: float.Sub, token.MUL: float.Mul, token.QUO: float.Div}

func (l *lowerer) floatBinary(v *ssa.BinOp) *sym {
	if op, ok := floatOperators[v.Op]; ok {
		return l.floatOperation(v, op, v.X, v.Y)
	}
	x, y := l.float(v.X), l.float(v.Y)
	if v.Op == token.GTR || v.Op == token.GEQ {
		x, y = y, x
	}
	test, negated := float.Equal, v.Op == token.NEQ
	switch {
	case v.Op == token.LSS || v.Op == token.GTR:
		test = float.Less
	case v.Op == token.LEQ || v.Op == token.GEQ:
		test = float.LessOrEqual
	case x == y:
		return l.floatTest(v, float.IsNaN, !negated, x[:]...)
	}
	return l.floatTest(v, test, negated, x[0], x[1], y[0], y[1])
}

func (l *lowerer) floatTest(v ssa.Value, test float.Test, negated bool, args ...*cmmcore.Value) *sym {
	result := l.block.Derive(test, cmmcore.Boolean, args...)
	if result.Origin = v; negated {
		result = l.block.Apply(cmmcore.Not, cmmcore.Boolean, 0, result)
		result.Origin = v
	}
	return l.holding(v, gotype.Scalar, result)
}

// floatExtremum lowers min and max.
func (l *lowerer) floatExtremum(call *ssa.Call, op float.Op) *sym {
	s, parts := l.sym(call.Call.Args[0]), l.float(call.Call.Args[0])
	for _, arg := range call.Call.Args[1:] {
		next := l.float(arg)
		s = l.applyFloat(call, float.Operation{Op: op}, parts[0], parts[1], next[0], next[1])
		parts = floatValue{s.facets[gotype.Up], s.facets[gotype.Down]}
	}
	return s
}

// toFloat lowers the conversion of x, which yields the float v.
func (l *lowerer) toFloat(v, x ssa.Value) *sym {
	if c, ok := x.(*ssa.Const); ok && c.Value != nil && gotype.Has(x.Type(), types.IsUntyped) {
		return l.floatConstant(v, c)
	}
	switch from, to := precision(x.Type()), precision(v.Type()); {
	case l.types.Basic(x.Type()) != nil:
		return l.fromInteger(v, float.FromInteger{Precision: to}, x)
	case !l.types.IsFloat(x.Type()):
		return nil
	case to == float.Double || from == float.Single:
		s, parts := l.unknown(v), l.float(x)
		s.facets[gotype.Up], s.facets[gotype.Down] = parts[float.Up], parts[float.Down]
		return s
	}
	return l.floatOperation(v, float.Convert, x)
}

func (l *lowerer) fromInteger(v ssa.Value, f float.FromInteger, x ssa.Value) *sym {
	return l.deriveFloat(v, func(part float.Part) cmmcore.Function { f.Part = part; return f }, l.scalar(x))
}

// truncate lowers the conversion v of x, which may be a float, to what may be an integer.
func (l *lowerer) truncate(v, x ssa.Value, pos token.Pos) *sym {
	if !l.followsFloats() {
		return nil
	}
	targets := []*types.Basic{l.types.Basic(v.Type())}
	if l.types.IsOpen(v.Type()) {
		targets, l.fn.Coarse = l.types.IntegerTerms(v.Type()), true
	}
	var result *cmmcore.Value
	for _, target := range targets {
		if target == nil {
			return nil
		}
		t := l.types.Integer(target)
		result = l.block.Derive(float.ToInteger{Type: t, Site: len(l.fn.Truncations)}, t, l.floatOperands(x)...)
		if result.Origin = v; pos.IsValid() {
			op := Operation{Value: result.Watch(), Instr: v, Pos: pos, Types: []types.Type{v.Type(), x.Type()}}
			if gotype.IsParam(v.Type()) {
				op.Types[0], op.Choice = target, describeChoice(v.Type(), target)
			}
			op.Mixed = !gotype.Every(v.Type(), gotype.MayBeInteger) || !gotype.Every(x.Type(), gotype.MayBeFloat)
			l.fn.Truncations = append(l.fn.Truncations, &Truncation{op, x})
		}
	}
	if l.types.Basic(v.Type()) == nil || l.types.IsOpen(x.Type()) {
		return nil
	}
	return l.holding(v, gotype.Scalar, result)
}

// floatCall returns the result of a call of the standard library that concerns floats, or nil.
func (l *lowerer) floatCall(call *ssa.Call, fn *types.Func) *sym {
	model, ok := stdlib.FloatModelOf(fn)
	if !ok || !l.followsFloats() {
		return nil
	}
	args := call.Call.Args
	switch model.Kind {
	case stdlib.FloatOperation:
		return l.floatOperation(call, model.Op, args...)
	case stdlib.FloatUnit:
		return l.fromInteger(call, float.FromInteger{Precision: float.Double, Unit: model.Unit}, args[0])
	case stdlib.FloatSet:
		return l.setFloat(l.unknown(call), model.Set)
	case stdlib.FloatIsNaN:
		return l.floatTest(call, float.IsNaN, false, l.floatOperands(args[0])...)
	case stdlib.FloatPow10:
		ten := l.setFloat(l.unknown(call), float.Only(10))
		n := l.fromInteger(call, float.FromInteger{Precision: float.Double}, args[0])
		return l.applyFloat(call, float.Operation{Op: float.Pow}, ten.facets[gotype.Up], ten.facets[gotype.Down], n.facets[gotype.Up], n.facets[gotype.Down])
	}
	sign, constant := l.scalar(args[len(args)-1]).Constant()
	if !constant {
		return nil
	}
	infinity := l.setFloat(l.unknown(call), float.Only(math.Inf(sign.Sign())))
	if model.Kind == stdlib.FloatInf {
		return infinity
	}
	x := l.float(args[0])
	if sign.Sign() == 0 {
		return l.floatTest(call, float.IsInf, false, x[:]...)
	}
	return l.floatTest(call, float.Equal, false, x[0], x[1], infinity.facets[gotype.Up], infinity.facets[gotype.Down])
}
