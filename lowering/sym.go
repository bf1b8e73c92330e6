package lowering

import (
	"go/constant"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// A sym stands for one Go value. Its facets and fields are made when they are
// first needed, since most values never come near an integer operation.
type sym struct {
	typ    types.Type
	facets [gotype.NumFacets]*cmmcore.Value
	fields []*sym // of a struct or a tuple
	place  *place // what a pointer, slice or map refers to
	same   *sym   // an earlier value known to be equal, for comparing indexes and keys

	// How to make what is missing: as zero, as a phi, or else as an input of block.
	zero  bool
	merge *merge
	block *cmmcore.Block

	variable   *survey.Variable // that it was read from
	table      *survey.Table    // that it was read from
	source     Source
	constant   *ssa.Const // if it is a number or a string that is known to be this
	fromCaller bool       // it existed before the function was called
}

// A merge picks a value for each edge into a join, or nil for an unknown one.
type merge struct {
	join *join
	pick func(*joinEdge) *sym
}

// An openPhi awaits its arguments, some of which may not be lowered yet.
type openPhi struct {
	phi   *cmmcore.Value
	of    *sym
	facet gotype.Facet
}

// A name identifies a constant, or the result of an operator or a call.
type name struct {
	number cmmcore.Int
	text   string
	typ    types.Type
	op     cmmcore.Op
	callee *ssa.Function
	x, y   *sym
}

func (s *sym) isOpaque() bool { return s.facets[gotype.Scalar] == nil && !s.zero && s.merge == nil }

// identity returns one sym for all values that are plainly equal.
func (s *sym) identity() *sym {
	if s.same != nil {
		return s.same
	}
	return s
}

// identify makes s the same as earlier values of that name.
func (l *lowerer) identify(s *sym, n name) *sym {
	if s.same = l.names[n]; s.same == nil {
		if l.names == nil {
			l.names = make(map[name]*sym)
		}
		l.names[n] = s
	}
	return s
}

// unknown returns a sym about which only its type is known.
func (l *lowerer) unknown(v ssa.Value) *sym {
	return &sym{typ: v.Type(), block: l.block, source: Source{Value: v}}
}

func (l *lowerer) merged(t types.Type, j *join, pick func(*joinEdge) *sym) *sym {
	return &sym{typ: t, block: j.block, merge: &merge{j, pick}}
}

// holding returns a sym for v with one facet set.
func (l *lowerer) holding(v ssa.Value, f gotype.Facet, value *cmmcore.Value) *sym {
	s := l.unknown(v)
	s.facets[f] = value
	return s
}

// sym returns the sym of a value that is in scope.
func (l *lowerer) sym(v ssa.Value) *sym {
	s := l.syms[v]
	if s != nil {
		return s
	}
	s = &sym{typ: v.Type(), block: l.fn.core.Entry(), source: Source{Value: v}}
	switch v := v.(type) {
	case *ssa.Const:
		l.constant(s, v)
		return s
	case *ssa.Global:
		variable := l.survey.Global(v)
		root := l.ownPlace(s, variable != nil && variable.Constant)
		root.class, root.variable, root.global = survey.ClassOf(v), variable, true
	case ssa.Instruction:
		s.block = l.joins[v.Block().Index].block
	}
	l.syms[v] = s
	return s
}

func (l *lowerer) constant(s *sym, c *ssa.Const) {
	if l.syntax.Suspect(c, l.fn.SSA.Syntax()) {
		return
	}
	s.zero = c.Value == nil
	if t, ok := l.types.Facet(s.typ, gotype.Scalar); ok {
		if n, ok := survey.Number(c); ok && t.Range().Contains(n) {
			s.facets[gotype.Scalar], s.constant = l.fn.core.Const(t, n), c
		}
	} else if !s.zero && !gotype.IsParam(s.typ) && l.isFloat(s.typ) {
		s.facets = l.floatConstant(c, c).facets
	} else if !s.zero && c.Value.Kind() == constant.String {
		s.facets[gotype.Len], s.constant = l.length(s.typ, int64(len(constant.StringVal(c.Value)))), c
	}
}

// index returns the identity of an index or a key.
func (l *lowerer) index(v ssa.Value) *sym {
	s := l.sym(v)
	if c := s.constant; c != nil {
		n, isNumber := survey.Number(c)
		if !isNumber {
			return l.identify(s, name{text: constant.StringVal(c.Value)}).identity()
		}
		l.identify(s, name{number: n})
	}
	return s.identity()
}

// length returns a constant length of a container type.
func (l *lowerer) length(container types.Type, n int64) *cmmcore.Value {
	t := l.types.Length(container)
	if !t.Range().Contains(cmmcore.Int64(n)) {
		return l.block.Input(t) // no such object exists
	}
	return l.fn.core.Const(t, cmmcore.Int64(n))
}

// scalar returns the number or truth value of v, or nil if it has none.
func (l *lowerer) scalar(v ssa.Value) *cmmcore.Value { return l.facet(l.sym(v), gotype.Scalar) }

// facet returns a facet of s, or nil if its type has none.
func (l *lowerer) facet(s *sym, f gotype.Facet) *cmmcore.Value {
	if s.facets[f] != nil {
		return s.facets[f]
	}
	t, ok := l.types.Facet(s.typ, f)
	if !ok {
		return nil
	}
	var v *cmmcore.Value
	switch {
	case s.zero:
		v = l.fn.core.Const(t, cmmcore.Int{})
	case s.merge != nil:
		v = s.block.Phi(t)
		v.Origin = s.source.Value
		l.openPhis = append(l.openPhis, openPhi{v, s, f})
	default:
		v = l.input(s, f, t)
	}
	s.facets[f] = v
	return v
}

func (l *lowerer) input(s *sym, f gotype.Facet, t cmmcore.Type) *cmmcore.Value {
	v, source := s.block.Input(t), s.source
	source.Length = f == gotype.Len || f == gotype.Cap
	v.Origin = &source
	if s.table != nil && !s.table.Facets[f].IsEmpty() {
		v.Limit(&s.table.Facets[f])
	} else if s.variable != nil && (f <= gotype.Len || gotype.IsChannel(s.typ)) {
		source.cell = l.cell(s.variable, f)
		l.fn.read(source.cell, v)
	}
	return v
}

// field returns a component of a struct or a tuple.
func (l *lowerer) field(s *sym, i int) *sym {
	if i < len(s.fields) && s.fields[i] != nil {
		return s.fields[i]
	}
	f := &sym{zero: s.zero, block: s.block, source: s.source, fromCaller: s.fromCaller}
	if tuple, ok := s.typ.(*types.Tuple); ok {
		f.typ, f.source.Result = tuple.At(i).Type(), i
	} else {
		st := gotype.Struct(s.typ)
		f.typ, f.variable, f.source.Call = st.Field(i).Type(), l.survey.Field(st, i), nil
	}
	if m := s.merge; m != nil {
		f.merge = &merge{m.join, func(e *joinEdge) *sym {
			if whole := m.pick(e); whole != nil {
				return l.field(whole, i)
			}
			return nil
		}}
	}
	s.setField(i, f)
	return f
}

func (s *sym) setField(i int, f *sym) {
	if i >= len(s.fields) {
		s.fields = append(s.fields, make([]*sym, i+1-len(s.fields))...)
	}
	s.fields[i] = f
}

// closePhis gives the phis made so far their arguments, which may make more.
func (l *lowerer) closePhis() {
	for len(l.openPhis) > 0 {
		open := l.openPhis[len(l.openPhis)-1]
		l.openPhis = l.openPhis[:len(l.openPhis)-1]
		m, t := open.of.merge, open.phi.Type()
		args := make([]*cmmcore.Value, len(m.join.edges))
		for i := range args {
			e := &m.join.edges[i]
			if s := m.pick(e); s != nil {
				args[i] = l.facet(s, open.facet)
			}
			if args[i] == nil || args[i].Type() != t && !args[i].Type().Range().Within(t.Range()) {
				args[i] = l.input(&sym{typ: open.of.typ, block: e.block, variable: open.of.variable, source: open.of.source}, open.facet, t)
			}
		}
		open.phi.SetArgs(args...)
	}
}
