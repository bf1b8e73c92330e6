package lowering

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// A new variable is private until its address is passed on, so no call can
// change what a constructor has stored so far.

// escapes is the part of a lowerer that follows such variables.
type escapes struct {
	escaping []*place
	escapeAt map[ssa.Instruction][]*place
}

// maxEscaping bounds the work per block.
const maxEscaping = 48

// keepPrivate makes root, which alloc has just made, private until it escapes.
func (l *lowerer) keepPrivate(root *place, alloc *ssa.Alloc) {
	_, isStruct := gotype.Under(root.typ).(*types.Struct)
	if !isStruct && !gotype.HasFacets(root.typ) || len(l.escaping) == maxEscaping || l.survey.UsesShadow(l.fn.SSA) {
		return
	}
	if root.escape = survey.FindEscape(alloc); root.escape == nil {
		return
	}
	if l.escapeAt == nil {
		l.escapeAt = make(map[ssa.Instruction][]*place)
	}
	for _, instr := range root.escape.Instrs {
		l.escapeAt[instr] = append(l.escapeAt[instr], root)
	}
	root.private, l.escaping = true, append(l.escaping, root)
}

// findEscaped sets which of the variables are still private on entry to b.
func (l *lowerer) findEscaped(b *ssa.BasicBlock) {
	for _, root := range l.escaping {
		root.private = !root.escape.Before(b)
	}
}

// letEscape gives up the variables whose address instr passes on.
func (l *lowerer) letEscape(instr ssa.Instruction) {
	for _, root := range l.escapeAt[instr] {
		root.private = false
	}
}
