package lowering

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/effect"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// This file allows for the compiler making a statement's calls before its reads and its panics.

func (l *lowerer) readUnlessReordered(p *place, v ssa.Value) *sym {
	if !p.root.private {
		_, hasFields := gotype.Under(p.typ).(*types.Struct)
		if writes := l.writesBefore(position(v)); p.changedBy(writes) || hasFields && !writes.IsEmpty() {
			return l.contents(p, v)
		}
	}
	return l.read(p, v)
}

// writesBefore returns the writes that the compiler may put before a read at pos.
func (l *lowerer) writesBefore(pos token.Pos) effect.Set {
	return l.writesBetween(l.syntax.CallsBefore(pos))
}

// writesBetween returns the writes of the calls in a stretch of source.
func (l *lowerer) writesBetween(from, to token.Pos) (writes effect.Set) {
	const maxCalls = 32
	calls := l.callsBetween(from, to)
	if len(calls) > maxCalls {
		return effect.Everything
	}
	for _, call := range calls {
		writes.AddSet(l.survey.Writes(l.info, call))
	}
	return writes
}

// panicsLate reports whether calls or stores that are yet to be lowered may run
// before v can panic. They must not rely on its operands having passed.
func (l *lowerer) panicsLate(v ssa.Value) bool {
	calls := l.callsBetween(l.syntax.CallsBefore(position(v)))
	return len(calls) > 0 && l.syms[calls[len(calls)-1].(ssa.Value)] == nil || l.syntax.AfterStore(v.Pos())
}

// callsBetween returns the calls and receives in a stretch of source, if from is valid.
func (l *lowerer) callsBetween(from, to token.Pos) []ssa.Instruction {
	if !from.IsValid() {
		return nil
	}
	if l.callOrder == nil {
		l.callOrder = []ssa.Instruction{}
		for _, b := range l.fn.SSA.Blocks {
			for _, instr := range b.Instrs {
				_, isCall := instr.(*ssa.Call)
				if recv, ok := instr.(*ssa.UnOp); isCall || ok && recv.Op == token.ARROW {
					l.callOrder = append(l.callOrder, instr)
				}
			}
		}
		slices.SortStableFunc(l.callOrder, func(a, b ssa.Instruction) int { return cmp.Compare(a.Pos(), b.Pos()) })
	}
	index := func(pos token.Pos) int {
		i, _ := slices.BinarySearchFunc(l.callOrder, pos, func(a ssa.Instruction, pos token.Pos) int { return cmp.Compare(a.Pos(), pos) })
		return i
	}
	return l.callOrder[index(from):index(to)]
}
