package lower

import (
	"slices"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

// A loopHead makes the phis of a loop before its body is lowered.
type loopHead struct {
	*lowerer
	finish []func() // each completes a phi, at the end of the body
}

func (l *lowerer) whileStatement(s *syntax.While) {
	entry, head := l.env, l.newBlock()
	l.block.Jump(head)
	l.block = head

	h, changes := &loopHead{lowerer: l}, changesIn(s)
	for _, v := range changes.vars {
		switch b := l.lookup(v); {
		case b.array != nil:
			h.carryArray(v, changes.targets[v])
		case b.variable != nil: // not declared inside the loop
			b.cell = h.carryCell(b.variable, b.cell, func() cell { return l.lookup(v).cell })
			l.bind(b)
		}
	}
	for _, f := range fillsIn(s, changes) {
		if b, counter := l.lookup(f.array), l.lookup(f.counter); b.variable != nil && counter.variable != nil {
			a, first := *b.array, l.orFiller(counter.variable, entry.get(counter.id).value, ahead)
			a.filled = a.filled.withStretch(f.stretch(first, counter.value))
			b.array = &a
			l.bind(b)
		}
	}
	l.observeInvariant(s)

	body, exit := l.condition(s.Cond)
	l.path = body
	l.observeTaken(InBody, s.Cond)
	l.statement(s.Body)
	for _, finish := range h.finish {
		finish()
	}
	l.block.Jump(head)
	l.path = exit
}

// carry returns a phi that is first on entry, and then what next returns at the end of the body.
func (h *loopHead) carry(t cmmcore.Type, first *cmmcore.Value, next func() *cmmcore.Value) *cmmcore.Value {
	h.grow()
	phi := h.block.Phi(t)
	h.finish = append(h.finish, func() { phi.SetArgs(first, next()) })
	return phi
}

func (h *loopHead) carryCell(x *variable, c cell, next func() cell) cell {
	c.value = h.carry(x.typ, h.orFiller(x, c.value, ahead), func() *cmmcore.Value { return next().value })
	if c.assigned != h.yes {
		c.assigned = h.carry(cmmcore.Boolean, c.assigned, func() *cmmcore.Value { return next().assigned })
	}
	return c
}

// carryArray keeps an array's exact elements if the loop stores at literal indexes only.
func (h *loopHead) carryArray(v *syntax.Var, targets []syntax.Expr) {
	b := h.lookup(v)
	a, next := *b.array, func() *array { return h.lookup(v).array }
	a.least = h.carry(b.typ, h.orFiller(b.variable, a.least, ahead), func() *cmmcore.Value { return next().least })
	a.most = h.carry(b.typ, h.orFiller(b.variable, a.most, ahead), func() *cmmcore.Value { return next().most })
	a.recent = nil

	indexes, ok := h.literalIndexes(v, targets)
	if !ok {
		a.exact, a.blurred = nil, true
	}
	for _, i := range indexes {
		if c := a.exact.get(i); c != (cell{}) || !a.blurred {
			a.exact = a.exact.with(i, h.carryCell(b.variable, h.orUnassigned(c), func() cell { return next().exact.get(i) }))
		}
	}
	b.array = &a
	h.bind(b)
}

func (l *lowerer) literalIndexes(v *syntax.Var, targets []syntax.Expr) (indexes []int, ok bool) {
	for _, target := range targets {
		literal, ok := target.(*syntax.Index).Index.(*syntax.Literal)
		if !ok {
			return nil, false
		}
		i, ok := constantIndex(v, l.expr(literal))
		if !ok {
			return nil, false
		}
		indexes = append(indexes, i)
	}
	slices.Sort(indexes)
	return slices.Compact(indexes), true
}
