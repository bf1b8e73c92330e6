package lower

import (
	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/cmmcore/internal/domain"
	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

// A cell is the state of one location.
type cell struct {
	value    *cmmcore.Value // nil if no path has assigned it
	assigned *cmmcore.Value
}

// A variable is what stays the same about a syntax.Var from place to place.
type variable struct {
	id  int // its key in an environment
	typ cmmcore.Type

	// A phi needs an argument even for a path on which the variable is
	// unassigned. No execution reads that filler, so any number is sound, and
	// one that the program stores anyway does not widen the variable's range.
	filler      *cmmcore.Value
	fillerRange cmmcore.Range
	stores      []*cmmcore.Value // observations of the first values stored
	startsEmpty bool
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
	x := &variable{id: len(l.variables), typ: CoreType(v.Type), fillerRange: domain.Only(cmmcore.Int{})}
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
	l.variables, l.byVar[v] = append(l.variables, x), x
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
	return l.orFiller(x, c.value)
}

func (l *lowerer) store(v *syntax.Var, value *cmmcore.Value) {
	b := l.lookup(v)
	l.noteStore(b.variable, value)
	b.cell = cell{value, l.yes}
	l.bind(b)
}

// noteStore offers value as a source for x's filler.
func (l *lowerer) noteStore(x *variable, value *cmmcore.Value) {
	const maxStores = 4
	if !x.startsEmpty || len(x.stores) == maxStores {
		return
	}
	if n, ok := l.constants[value]; ok && len(x.stores) == 0 {
		x.fillerRange = domain.Only(n)
	}
	x.stores = append(x.stores, l.block.Observe(value))
}

func (l *lowerer) orFiller(x *variable, value *cmmcore.Value) *cmmcore.Value {
	if value != nil {
		return value
	}
	if x.filler == nil {
		x.filler = l.Func.Entry().Input(x.typ)
		x.filler.Limit(&x.fillerRange)
	}
	return x.filler
}

// Analyze runs the core's interpreter, again if that suggests better fillers.
func (p *Program) Analyze() *cmmcore.Result {
	const maxRepeats = 2
	result := cmmcore.Analyze(p.Func)
	for range maxRepeats {
		changed := false
		for _, x := range p.variables {
			changed = x.chooseFiller(result) || changed
		}
		if !changed {
			break
		}
		result = cmmcore.Analyze(p.Func)
	}
	return result
}

// chooseFiller moves the filler into the range of the first store that is
// reached, and reports whether it was outside.
func (x *variable) chooseFiller(result *cmmcore.Result) bool {
	if x.filler == nil {
		return false
	}
	for _, store := range x.stores {
		stored := result.Before(store).Range(store.Args()[0])
		if stored.IsEmpty() {
			continue
		}
		if x.fillerRange.Within(stored) {
			return false
		}
		for _, n := range [...]cmmcore.Int{stored.Lo(), stored.Hi(), cmmcore.Int64(1)} {
			if !n.IsInf() {
				x.fillerRange = domain.Only(n)
				return true
			}
		}
	}
	return false
}
