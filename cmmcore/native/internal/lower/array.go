package lower

import (
	"slices"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

const (
	// maxChoices is the most exact elements that an access at a variable index tells apart.
	maxChoices = 16
	// choiceBudget is the most that all such accesses in a program tell apart.
	choiceBudget = 20_000
	// maxRecent is the most such accesses that an array remembers.
	maxRecent = 4
)

// An array is the state of an array. It is never modified.
//
// An element that is accessed at a constant index has a cell, like a scalar.
// Of the others it is only known that they lie between the least and the
// greatest value ever stored, and that some stretches of them are assigned.
type array struct {
	exact       *trie[cell]    // by index
	blurred     bool           // an element without a cell may have been assigned
	least, most *cmmcore.Value // nil before the first store
	filled      coverage
	recent      []access // since the last store, and including it
}

// An access is a variable index and the value found or put there.
type access struct {
	index, value *cmmcore.Value
}

// index evaluates the index of e and checks it against the array's length.
func (l *lowerer) index(e *syntax.Index) *cmmcore.Value {
	index := l.expr(e.Index)
	l.Checks = append(l.Checks, Check{Hazard: OutOfBounds, Node: e, X: e.Index.Extent(), At: l.block.Observe(index)})
	l.block.Order(l.number(cmmcore.Integer, 0), index, 0)
	l.block.Order(index, l.number(cmmcore.Integer, e.Array.Var.Len-1), 0)
	return index
}

// constantIndex returns the value of an index that is constant and within the bounds of v.
func constantIndex(v *syntax.Var, index *cmmcore.Value) (int, bool) {
	n, isConstant := folded(index)
	i, fits := n.Int64()
	return int(i), isConstant && fits && 0 <= i && i < int64(v.Len)
}

// choices returns the indexes of the exact elements in order, unless they are too many.
func (l *lowerer) choices(a *array) (indexes []int, ok bool) {
	for i := range a.exact.keys() {
		if indexes = append(indexes, i); len(indexes) > min(maxChoices, choiceBudget-l.choicesMade) {
			return nil, false
		}
	}
	l.choicesMade += len(indexes)
	slices.Sort(indexes)
	return indexes, true
}

func (l *lowerer) isAt(index *cmmcore.Value, i int) *cmmcore.Value {
	return l.compare(cmmcore.Eq, index, l.number(cmmcore.Integer, i))
}

func (l *lowerer) loadElement(e *syntax.Index) *cmmcore.Value {
	index := l.index(e)
	b := l.lookup(e.Array.Var)
	a := *b.array
	var value *cmmcore.Value
	if i, ok := constantIndex(e.Array.Var, index); ok {
		c := a.exact.get(i)
		if c == (cell{}) {
			c = l.inexactElement(b, index, a.blurred)
		}
		value = l.use(b.variable, c, e)
		a.exact = a.exact.with(i, cell{value, l.yes})
	} else {
		value = l.use(b.variable, l.variableElement(b, index), e)
		a.recent = append([]access{{index, value}}, a.recent[:min(len(a.recent), maxRecent-1)]...)
	}
	b.array = &a
	l.bind(b)
	return value
}

// variableElement returns the cell at an index that is not constant.
func (l *lowerer) variableElement(b binding, index *cmmcore.Value) cell {
	for _, earlier := range b.array.recent {
		if same(earlier.index, index, 3) {
			return cell{earlier.value, l.yes}
		}
	}
	indexes, ok := l.choices(b.array)
	if len(indexes) == 0 {
		return l.inexactElement(b, index, b.array.blurred || !ok)
	}
	c := l.newChoice()
	for _, i := range indexes {
		c.when(l.isAt(index, i), b.array.exact.get(i))
	}
	return c.otherwise(b.variable, l.inexactElement(b, index, b.array.blurred))
}

// same reports whether x and y are computed alike, looking depth operations deep.
func same(x, y *cmmcore.Value, depth int) bool {
	sameArg := func(a, b *cmmcore.Value) bool { return same(a, b, depth-1) }
	return x == y || depth > 0 && x.Kind() == cmmcore.Apply && x.Op() == y.Op() && x.Type() == y.Type() &&
		slices.EqualFunc(x.Args(), y.Args(), sameArg)
}

// inexactElement returns what is known of an element without looking at its cell.
func (l *lowerer) inexactElement(b binding, index *cmmcore.Value, mayBeAssigned bool) cell {
	if !mayBeAssigned || b.array.least == nil {
		return cell{nil, l.no}
	}
	assigned := l.yes
	if !slices.Contains(b.array.filled.runs, run{0, b.length - 1}) {
		assigned = l.covered(b.array.filled, index)
	}
	return cell{l.anyElement(b), assigned}
}

// anyElement returns a new value that may be any of those stored in an array.
func (l *lowerer) anyElement(b binding) *cmmcore.Value {
	value := l.block.Input(b.typ)
	l.block.Order(b.array.least, value, 0)
	l.block.Order(value, b.array.most, 0)
	return value
}

func (l *lowerer) storeElement(v *syntax.Var, index, value *cmmcore.Value) {
	b := l.lookup(v)
	l.noteStore(b.variable, value)
	a, stored := *b.array, cell{value, l.yes}
	if a.least == nil {
		a.least, a.most = value, value
	} else {
		a.least, a.most = l.apply(cmmcore.Min, b.typ, 0, a.least, value), l.apply(cmmcore.Max, b.typ, 0, a.most, value)
	}
	if i, ok := constantIndex(v, index); ok {
		a.exact, a.filled, a.recent = a.exact.with(i, stored), a.filled.withIndex(i), nil
	} else {
		indexes, _ := l.choices(&a)
		a.exact, a.blurred, a.recent = nil, true, []access{{index, value}}
		a.filled = a.filled.withStretch(stretch{from: index, to: index})
		for _, i := range indexes {
			c := l.newChoice()
			c.when(l.isAt(index, i), stored)
			a.exact = a.exact.with(i, c.otherwise(b.variable, b.array.exact.get(i)))
		}
	}
	b.array = &a
	l.bind(b)
}

func (m meeting) array(x *variable, a, b *array) *array {
	merged := &array{
		blurred: a.blurred || b.blurred,
		least:   m.content(x, a.least, b.least),
		most:    m.content(x, a.most, b.most),
		filled:  a.filled.intersect(b.filled),
		recent:  common(a.recent, b.recent),
	}
	if a.blurred && a.exact == nil || b.blurred && b.exact == nil {
		return merged // without visiting the other's cells, which may be many
	}
	merged.exact = a.exact.merge(b.exact, func(c, d cell) cell {
		if c == (cell{}) && a.blurred || d == (cell{}) && b.blurred {
			return cell{}
		}
		return m.cell(x, m.orUnassigned(c), m.orUnassigned(d))
	})
	return merged
}

func (l *lowerer) orUnassigned(c cell) cell {
	if c == (cell{}) {
		return cell{nil, l.no}
	}
	return c
}

// common returns the members of a that are also in b.
func common[T comparable](a, b []T) []T {
	return slices.DeleteFunc(slices.Clone(a), func(x T) bool { return !slices.Contains(b, x) })
}
