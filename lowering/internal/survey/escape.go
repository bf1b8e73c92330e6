package survey

import (
	"slices"

	"golang.org/x/tools/go/ssa"
)

// An Escape tells from where on other code may have the address of a new variable.
type Escape struct {
	Instrs []ssa.Instruction // those that pass on its address, or that of a part
	after  []bool            // by the index of a block
}

// FindEscape returns where alloc escapes, or nil if that is not at particular instructions.
func FindEscape(alloc *ssa.Alloc) *Escape {
	e := new(Escape)
	if !e.follow(alloc) {
		return nil
	}
	e.after = make([]bool, len(alloc.Parent().Blocks))
	var work []*ssa.BasicBlock
	for _, instr := range e.Instrs {
		work = append(work, instr.Block().Succs...)
	}
	for len(work) > 0 {
		b := work[len(work)-1]
		// Passing the Alloc again makes a new variable.
		if work = work[:len(work)-1]; !e.after[b.Index] && b != alloc.Block() {
			e.after[b.Index] = true
			work = append(work, b.Succs...)
		}
	}
	return e
}

func (e *Escape) follow(addr ssa.Value) (ok bool) {
	for use := range Uses(addr) {
		escapes := true
		switch use := use.(type) {
		case *ssa.Phi:
			return false
		case *ssa.UnOp, *ssa.BinOp:
			escapes = false
		case *ssa.Store:
			escapes = use.Val == addr
		case *ssa.FieldAddr, *ssa.IndexAddr:
			if escapes = IsIndirect(use); !escapes && !e.follow(use.(ssa.Value)) {
				return false
			}
		}
		if escapes {
			e.Instrs = append(e.Instrs, use)
		}
	}
	return true
}

// Before reports whether the variable may have escaped on entry to b.
func (e *Escape) Before(b *ssa.BasicBlock) bool { return e.after[b.Index] }

// Within reports whether the variable escapes in the rest of the statement
// of v, which the instructions in rest follow, or may have done so just before v.
func (e *Escape) Within(s *Syntax, v ssa.Value, rest []ssa.Instruction) bool {
	if s.Rivals(v, rest).More {
		return true
	}
	st := s.statementAt(Position(v))
	for _, instr := range rest {
		if st == nil || instr.Pos().IsValid() && !st.contains(instr.Pos()) {
			break
		}
		if slices.Contains(e.Instrs, instr) {
			return true
		}
	}
	return false
}
