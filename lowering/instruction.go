package lowering

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/effect"
	"github.com/bitrange/bitrange/lowering/internal/float"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

func (l *lowerer) instruction(instr ssa.Instruction) {
	if !l.begin(instr) {
		return
	}
	switch instr := instr.(type) {
	case *ssa.Jump:
		l.jump(instr.Block())
	case *ssa.If:
		l.branch(instr)
	case *ssa.Return:
		l.exit(instr)
	case *ssa.Store:
		l.store(instr)
	case *ssa.MapUpdate:
		l.update(instr)
	case *ssa.Go:
		l.laterCall(instr)
		l.passArguments(instr)
		l.clobber(l.survey.Writes(l.info, instr))
	case *ssa.Defer:
		l.laterCall(instr)
		l.passArguments(instr)
	case *ssa.DebugRef:
		l.expression(instr)
	case ssa.Value:
		if s := l.value(instr); s != nil {
			l.syms[instr] = s
		}
	default:
		l.clobber(l.survey.Writes(l.info, instr))
	}
}

// value lowers an instruction that has a result, and returns nil if nothing is known of that.
func (l *lowerer) value(v ssa.Value) *sym {
	switch v := v.(type) {
	case *ssa.Phi:
		return l.phi(v)
	case *ssa.BinOp:
		return l.binary(v)
	case *ssa.UnOp:
		return l.unary(v)
	case *ssa.Convert:
		return l.convert(v, v.X, v.Pos())
	case *ssa.MultiConvert:
		l.requireArray(v, v.X, conversionPos(v))
		return l.convert(v, v.X, conversionPos(v))
	case *ssa.ChangeType:
		return l.changeType(v)
	case *ssa.Call:
		return l.checkedCall(v)
	case *ssa.Extract:
		return l.extract(v)
	case *ssa.Alloc:
		return l.alloc(v)
	case *ssa.FieldAddr:
		return l.address(v, l.fieldPlace(l.referent(l.sym(v.X)), gotype.Struct(v.X.Type()), v.Field))
	case *ssa.Field:
		return l.fromTable(l.field(l.sym(v.X), v.Field), v)
	case *ssa.IndexAddr:
		return l.indexAddr(v)
	case *ssa.Index:
		return l.indexValue(v)
	case *ssa.Lookup:
		return l.lookup(v)
	case *ssa.Slice:
		return l.slice(v)
	case *ssa.MakeSlice:
		return l.makeSlice(v)
	case *ssa.SliceToArrayPointer:
		l.requireArray(v, v.X, survey.Position(v))
	case *ssa.MakeChan:
		return l.makeChannel(v)
	case *ssa.TypeAssert:
		return l.assertion(v)
	case *ssa.MakeClosure:
		l.capture(v)
	case *ssa.MakeInterface:
		// A type parameter may stand for an interface, and that may be nil.
		if gotype.IsError(v.Type()) && !gotype.IsParam(v.X.Type()) {
			return l.holding(v, gotype.Scalar, l.truth(true))
		}
	case *ssa.Select:
		l.clobber(effect.Everything)
	}
	return nil
}

func (l *lowerer) truth(b bool) *cmmcore.Value {
	if b {
		return l.fn.core.Const(cmmcore.Boolean, cmmcore.Int64(1))
	}
	return l.fn.core.Const(cmmcore.Boolean, cmmcore.Int{})
}

func (l *lowerer) address(v ssa.Value, p *place) *sym {
	s := l.unknown(v)
	s.place = p
	return s
}

func (l *lowerer) unary(v *ssa.UnOp) *sym {
	switch v.Op {
	case token.MUL:
		return l.limitRune(l.load(v), v.X)
	case token.ARROW:
		l.clobber(effect.Everything)
		return nil
	case token.SUB:
		if l.isFloat(v.Type()) {
			return l.floatOperation(v, float.Neg, v.X)
		}
		return l.arithmetic(v, cmmcore.Neg, v.Pos(), v.X)
	}
	return l.arithmetic(v, cmmcore.Not, token.NoPos, v.X)
}

func (l *lowerer) changeType(v *ssa.ChangeType) *sym {
	from, to := v.X.Type(), v.Type()
	switch {
	case gotype.MayBeInteger(to) && v.Pos().IsValid(), l.isFloat(to):
		return l.convert(v, v.X, v.Pos())
	case gotype.IsError(from) != gotype.IsError(to), gotype.IsParam(from) != gotype.IsParam(to) && gotype.Under(from) != gotype.Under(to) && !gotype.IsSequence(to):
		return nil // the two have different facets
	}
	return l.sym(v.X)
}

func (l *lowerer) extract(v *ssa.Extract) *sym {
	s := l.field(l.sym(v.Tuple), v.Index)
	if next, ok := v.Tuple.(*ssa.Next); ok && next.IsString && v.Index > 0 {
		// The loop's body asks for these, so there was another rune.
		l.decoded(next.Iter.(*ssa.Range).X, s, v.Index == 1)
		return s
	}
	return l.fromTable(s, v)
}

func (l *lowerer) update(instr *ssa.MapUpdate) {
	// A key that holds a NaN does not find the entry that it has just made.
	if !gotype.Has(instr.Key.Type(), types.IsInteger|types.IsString|types.IsBoolean) || l.syntax.Unordered(instr.Pos()) {
		l.clobber(l.survey.Writes(l.info, instr))
		return
	}
	l.write(l.elementPlace(instr.Map, instr.Key, effect.Map, instr.Value.Type()), l.sym(instr.Value))
}

// lookup reads an entry of a map.
func (l *lowerer) lookup(v *ssa.Lookup) *sym {
	m, ok := gotype.Under(v.X.Type()).(*types.Map)
	if !ok {
		return nil
	}
	value := l.readUnlessReordered(l.elementPlace(v.X, v.Index, effect.Map, m.Elem()), v)
	if !v.CommaOk {
		return l.fromTable(value, v)
	}
	tuple := l.unknown(v)
	tuple.setField(0, value)
	if table := l.survey.Entries(v.X); table != nil && l.types.Basic(m.Elem()) != nil && !table.Facets[gotype.Scalar].IsEmpty() {
		no, yes := cmmcore.Between(cmmcore.Int{}, cmmcore.Int{}), cmmcore.Between(cmmcore.Int64(1), cmmcore.Int64(1))
		present := &cmmcore.Contract{Cases: []cmmcore.Case{
			{Ranges: []cmmcore.Range{yes, table.Facets[gotype.Scalar]}},
			{Ranges: []cmmcore.Range{no, no}},
		}}
		l.block.Constrain(present, 1, l.facet(l.field(tuple, 1), gotype.Scalar), l.facet(value, gotype.Scalar))
	}
	return tuple
}

func (l *lowerer) expression(ref *ssa.DebugRef) {
	if l.config.Expressions && !ref.IsAddr && l.types.Basic(ref.X.Type()) != nil {
		v := l.scalar(ref.X)
		l.fn.Expressions = append(l.fn.Expressions, Expression{ref.Expr, l.block.Observe(v), v})
	}
}
