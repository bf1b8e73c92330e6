package lowering

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// This file bounds the counters that live in a field or a variable.

// noteStop offers a cell the constant that cond tests it against for equality.
// Such a test bounds a counter only if the cell's range ends exactly there.
func (l *lowerer) noteStop(cond *cmmcore.Value) {
	if cond == nil || cond.Op() != cmmcore.Eq && cond.Op() != cmmcore.Ne {
		return
	}
	v, limit := cond.Args()[0], cond.Args()[1]
	if v.Kind() == cmmcore.Const {
		v, limit = limit, v
	}
	stop, ok := constantOf(limit)
	if !ok {
		return
	}
	if v = uncast(v); v.Op() == cmmcore.Add || v.Op() == cmmcore.Sub {
		step, constant := v.Args()[1].Constant()
		if !constant {
			return
		}
		if v.Op() == cmmcore.Add {
			step = cmmcore.Int{}.Sub(step)
		}
		v, stop = uncast(v.Args()[0]), stop.Add(step)
	}
	if source, ok := v.Origin.(*Source); ok && source.cell != nil && !slices.Contains(source.cell.stops, stop) {
		source.cell.stops = append(source.cell.stops, stop)
	}
}

// A heldStore is a store that nothing can see until the branch at the end of
// its block, and that one side of the branch overwrites at once:
//
//	r.next++
//	if r.next == size {
//		r.next = 0
//	}
type heldStore struct {
	store       *ssa.Store
	variable    *survey.Variable
	value       *sym
	overwritten *ssa.BasicBlock
}

// hold reports whether the current instruction is such a store, and if so keeps it for the branch.
func (l *lowerer) hold(store *ssa.Store, variable *survey.Variable, value *sym) bool {
	overwritten := survey.Overwritten(store, l.rest)
	if overwritten == nil || l.held != nil || l.declared.used {
		return false
	}
	l.held = &heldStore{store, variable, value, overwritten}
	return true
}

// branchWithHeldStore lets the store count only on the side where it lasts.
func (l *lowerer) branchWithHeldStore(instr *ssa.If, cond *cmmcore.Value) {
	b, held := instr.Block(), l.held
	sides := [...]*cmmcore.Block{l.fn.core.NewBlock(), l.fn.core.NewBlock()}
	l.block.Branch(cond, sides[0], sides[1])
	for i, next := range b.Succs {
		if l.block = sides[i]; next != held.overwritten {
			l.contribute(held.variable, held.value, held.store, nil)
		}
		l.block.Jump(l.joins[next.Index].block)
		l.edgeTo(&l.joins[next.Index], b)
	}
	l.held = nil
}
