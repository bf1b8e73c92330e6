package lower

import (
	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

// A cell is the state of one location.
type cell struct {
	value    *cmmcore.Value // nil if no path has assigned it
	assigned *cmmcore.Value
}

// A variable is what stays the same about a syntax.Var from place to place.
type variable struct {
	id     int // its key in an environment
	typ    cmmcore.Type
	length int // of an array

	startsEmpty bool
	stores      []*cmmcore.Value // if so, an observation of each value stored, in source order
	lastFiller  *filler
}

// A binding is the state of a variable. It is zero outside the variable's scope.
type binding struct {
	*variable
	cell         // of a scalar
	array *array // or nil
}

func (l *lowerer) lookup(v *syntax.Var) binding {
	if x := l.byVar[v]; x != nil {
		return l.env.get(x.id)
	}
	return binding{}
}

func (l *lowerer) bind(b binding) { l.env = l.env.with(b.id, b) }

func (l *lowerer) declare(at syntax.Node, v *syntax.Var, init syntax.Expr) {
	x := &variable{id: len(l.byVar), typ: CoreType(v.Type), length: v.Len}
	b := binding{variable: x}
	switch {
	case v.Len > 0:
		b.array, x.startsEmpty = new(array), true
	case v.Input:
		b.cell = cell{l.block.Input(x.typ), l.yes}
		if v.Lo != nil {
			b.value.Limit(new(cmmcore.Between(cmmcore.BigInt(v.Lo.Value), cmmcore.BigInt(v.Hi.Value))))
		}
	case init != nil:
		b.cell = cell{l.expr(init), l.yes}
	default:
		b.cell, x.startsEmpty = cell{nil, l.no}, true
	}
	// Without procedures, the source alone decides how many cells are live.
	if fitted := l.cells <= syntax.MaxCells; fitted && l.cells+int64(v.Cells()) > syntax.MaxCells {
		l.require(l.no, OutOfCells, at)
	}
	l.cells += int64(v.Cells())
	l.byVar[v] = x
	l.bind(b)
}

func (l *lowerer) release(v *syntax.Var) {
	l.cells -= int64(v.Cells())
	l.env = l.env.with(l.byVar[v].id, binding{})
}

func (l *lowerer) load(name *syntax.Name) *cmmcore.Value {
	b := l.lookup(name.Var)
	if b.assigned != l.yes {
		b.cell = cell{l.use(b.variable, b.cell, name), l.yes}
		l.bind(b)
	}
	return b.value
}

// use returns the content of a cell that n reads, which must have been assigned.
func (l *lowerer) use(x *variable, c cell, n syntax.Node) *cmmcore.Value {
	l.require(c.assigned, Unassigned, n)
	return l.orFiller(x, c.value, behind)
}

func (l *lowerer) store(v *syntax.Var, value *cmmcore.Value) {
	b := l.lookup(v)
	l.noteStore(b.variable, value)
	b.cell = cell{value, l.yes}
	l.bind(b)
}
