package lowering

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/effect"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// This file applies one rule: where Go leaves the order within a statement
// open, no part learns from another. That an operation did not panic is assumed
// only after its rivals, and a read knows nothing of what its rivals may write.

// sequencing is the part of a lowerer that follows the order of evaluation.
type sequencing struct {
	current  ssa.Instruction
	rest     []ssa.Instruction // of the block, after current
	deferred []assumption
	calls    []ssa.Instruction // see callsBetween
}

// An assumption waits until an instruction has been lowered.
type assumption struct {
	after ssa.Instruction
	make  func()
}

// begin prepares for the next instruction, and reports whether it ever runs.
func (l *lowerer) begin(instr ssa.Instruction) bool {
	l.deferred = slices.DeleteFunc(l.deferred, func(a assumption) bool {
		if a.after == l.current {
			a.make()
		}
		return a.after == l.current
	})
	if len(l.rest) == 0 {
		l.rest = instr.Block().Instrs
	}
	l.current, l.rest = instr, l.rest[1:]
	l.letEscape(instr)

	v, ok := instr.(ssa.Value)
	if !ok {
		return true
	}
	pos := survey.Position(v)
	l.clobber(l.writesOf(l.callsBetween(l.syntax.Reversed(pos))))
	return !l.syntax.Unevaluated(pos)
}

// oncePassed calls assume as soon as v, the current instruction, is known not
// to have panicked. That may be now, later in the block, or never.
func (l *lowerer) oncePassed(v ssa.Value, assume func()) {
	switch rivals := l.syntax.Rivals(v, l.rest); {
	case rivals.More:
	case len(rivals.Instrs) == 0:
		assume()
	default:
		l.deferred = append(l.deferred, assumption{rivals.Instrs[len(rivals.Instrs)-1], assume})
	}
}

// panicsLate reports whether instructions that are yet to be lowered may run
// before v, the current one, can panic. They must not rely on its operands having passed.
func (l *lowerer) panicsLate(v ssa.Value) bool {
	rivals := l.syntax.Rivals(v, l.rest)
	return rivals.More || len(rivals.Instrs) > 0
}

// applyTrapping is Block.Apply for an operator of v, the current instruction, that may panic.
func (l *lowerer) applyTrapping(v ssa.Value, op cmmcore.Op, t cmmcore.Type, traps cmmcore.Fault, args ...*cmmcore.Value) *cmmcore.Value {
	result := l.block.Apply(op, t, traps, args...)
	if traps == 0 && !mayPanic(op, args) || !l.panicsLate(v) {
		return result
	}
	result.Postpone()
	l.oncePassed(v, func() {
		if op != cmmcore.Cast {
			l.block.Apply(op, t, traps, args...).Origin = result.Origin
			return
		}
		// The core does not evaluate a cast twice.
		l.block.Order(l.fn.core.Const(t, t.Range().Lo()), args[0], 0)
		l.block.Order(args[0], l.fn.core.Const(t, t.Range().Hi()), 0)
	})
	return result
}

// mayPanic reports whether op can meet a zero divisor or a negative count.
// The compiler rejects constant ones, but not a variable that holds one.
func mayPanic(op cmmcore.Op, args []*cmmcore.Value) bool {
	n, constant := args[len(args)-1].Constant()
	switch op {
	case cmmcore.Div, cmmcore.Rem:
		return !constant || n.Sign() == 0
	case cmmcore.Shl, cmmcore.Shr:
		return args[1].Type().Signed() && (!constant || n.Sign() < 0)
	}
	return false
}

// readUnlessReordered returns the contents of p, which the current instruction v reads.
func (l *lowerer) readUnlessReordered(p *place, v ssa.Value) *sym {
	if p.root.private && p.root.escape != nil && p.root.escape.Within(l.syntax, v, l.rest) {
		if from, _ := l.syntax.Reversed(survey.Position(v)); from.IsValid() || !l.writesBefore(v).IsEmpty() {
			return l.contents(p, v)
		}
	}
	if !p.root.private {
		_, hasFields := gotype.Under(p.typ).(*types.Struct)
		if writes := l.writesBefore(v); p.changedBy(writes) || hasFields && !writes.IsEmpty() {
			return l.contents(p, v)
		}
	}
	return l.read(p, v)
}

// writesBefore returns the writes that may come on either side of v, the current instruction.
func (l *lowerer) writesBefore(v ssa.Value) effect.Set {
	pos := survey.Position(v)
	calls := l.callsBetween(pos, l.syntax.StatementEnd(pos))
	writes := l.writesOf(calls)
	if writes.IsEmpty() {
		return writes
	}
	rivals := l.syntax.Rivals(v, l.rest)
	if rivals.More {
		return writes
	}
	unordered := slices.DeleteFunc(rivals.Instrs, func(instr ssa.Instruction) bool { return !isEvent(instr) })
	for _, call := range calls[:min(len(calls), maxCalls)] {
		if l.syms[call.(ssa.Value)] != nil {
			unordered = append(unordered, call) // as in x += f(), where go/ssa reads x last
		}
	}
	return l.writesOf(unordered)
}

// maxCalls is how many calls of one statement are told apart.
const maxCalls = 32

func (l *lowerer) writesOf(calls []ssa.Instruction) (writes effect.Set) {
	if len(calls) > maxCalls {
		return effect.Everything
	}
	for _, call := range calls {
		writes.AddSet(l.survey.Writes(l.info, call))
	}
	return writes
}

// isEvent reports whether instr is a call or a receive.
func isEvent(instr ssa.Instruction) bool {
	_, isCall := instr.(*ssa.Call)
	recv, ok := instr.(*ssa.UnOp)
	return isCall || ok && recv.Op == token.ARROW
}

// callsBetween returns the calls and receives in a stretch of source, if from is valid.
func (l *lowerer) callsBetween(from, to token.Pos) []ssa.Instruction {
	if !from.IsValid() {
		return nil
	}
	if l.calls == nil {
		l.calls = []ssa.Instruction{}
		for _, b := range l.fn.SSA.Blocks {
			for _, instr := range b.Instrs {
				if isEvent(instr) {
					l.calls = append(l.calls, instr)
				}
			}
		}
		slices.SortStableFunc(l.calls, func(a, b ssa.Instruction) int { return cmp.Compare(a.Pos(), b.Pos()) })
	}
	index := func(pos token.Pos) int {
		i, _ := slices.BinarySearchFunc(l.calls, pos, func(a ssa.Instruction, pos token.Pos) int { return cmp.Compare(a.Pos(), pos) })
		return i
	}
	return l.calls[index(from):index(to)]
}
