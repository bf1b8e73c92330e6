package lower

import (
	"slices"

	"github.com/bitrange/bitrange/cmmcore"
)

// A path is an unfinished block, and the variables' state at its end.
type path struct {
	block *cmmcore.Block
	env   *trie[binding] // by variable id
}

// fork ends the current block with a branch. A nil cond may go either way.
func (l *lowerer) fork(cond *cmmcore.Value) (ifTrue, ifFalse path) {
	ifTrue, ifFalse = path{l.newBlock(), l.env}, path{l.newBlock(), l.env}
	l.block.Branch(cond, ifTrue.block, ifFalse.block)
	return ifTrue, ifFalse
}

// join returns the path on which the given ones meet. They meet in pairs, so
// that n arms which each assign their own variable need n log n phis, not n².
func (l *lowerer) join(paths ...path) path {
	if len(paths) == 1 {
		return paths[0]
	}
	half := len(paths) / 2
	p, q := l.join(paths[:half]...), l.join(paths[half:]...)
	m := meeting{l, l.newBlock()}
	p.block.Jump(m.at)
	q.block.Jump(m.at)
	return path{m.at, p.env.merge(q.env, m.binding)}
}

// A meeting makes the phis of a block.
type meeting struct {
	*lowerer
	at *cmmcore.Block
}

// phi returns the value that is args[i] on edge i.
func (m meeting) phi(t cmmcore.Type, args ...*cmmcore.Value) *cmmcore.Value {
	for _, arg := range args[1:] {
		if arg != args[0] {
			m.grow()
			phi := m.at.Phi(t)
			phi.SetArgs(args...)
			return phi
		}
	}
	return args[0]
}

// content is like phi for what x holds, which is nil where it holds nothing.
func (m meeting) content(x *variable, args ...*cmmcore.Value) *cmmcore.Value {
	if !slices.ContainsFunc(args, func(v *cmmcore.Value) bool { return v != nil }) {
		return nil
	}
	for i, arg := range args {
		args[i] = m.orFiller(x, arg, behind)
	}
	return m.phi(x.typ, args...)
}

func (m meeting) cell(x *variable, cells ...cell) cell {
	values, flags := make([]*cmmcore.Value, len(cells)), make([]*cmmcore.Value, len(cells))
	for i, c := range cells {
		values[i], flags[i] = c.value, c.assigned
	}
	return cell{m.content(x, values...), m.phi(cmmcore.Boolean, flags...)}
}

func (m meeting) binding(a, b binding) binding {
	if a.array != nil {
		a.array = m.array(a.variable, a.array, b.array)
	} else {
		a.cell = m.cell(a.variable, a.cell, b.cell)
	}
	return a
}

// A choice is the cell of the first condition that holds, out of several.
type choice struct {
	meeting
	cells []cell
}

func (l *lowerer) newChoice() *choice { return &choice{meeting: meeting{l, l.newBlock()}} }

// when adds a case, and goes on where cond is false.
func (c *choice) when(cond *cmmcore.Value, then cell) {
	next := c.newBlock()
	c.block.Branch(cond, c.at, next)
	c.block, c.cells = next, append(c.cells, then)
}

// otherwise adds the last case and returns the chosen cell of x.
func (c *choice) otherwise(x *variable, last cell) cell {
	c.block.Jump(c.at)
	c.block = c.at
	return c.cell(x, append(c.cells, last)...)
}
