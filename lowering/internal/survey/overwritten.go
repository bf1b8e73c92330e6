package survey

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// Overwritten returns the side of a branch that replaces what store has stored
// before any other code can see it, or nil. The instructions in rest follow the store.
func Overwritten(store *ssa.Store, rest []ssa.Instruction) *ssa.BasicBlock {
	branch, ok := firstVisible(rest, store.Addr).(*ssa.If)
	if !ok || branch.Block().Succs[0] == branch.Block().Succs[1] {
		return nil
	}
	for _, side := range branch.Block().Succs {
		if again, ok := firstVisible(side.Instrs, store.Addr).(*ssa.Store); ok && len(side.Preds) == 1 && sameAddress(again.Addr, store.Addr) {
			return side
		}
	}
	return nil
}

// firstVisible returns the first instruction that may panic, write, branch or read
// through another pointer than addr, or nil if that is far off.
func firstVisible(instrs []ssa.Instruction, addr ssa.Value) ssa.Instruction {
	const lookAhead = 24
	for _, instr := range instrs[:min(len(instrs), lookAhead)] {
		quiet := false
		switch instr := instr.(type) {
		case *ssa.DebugRef:
			quiet = true
		case *ssa.FieldAddr:
			quiet = sameStruct(instr, addr)
		case *ssa.UnOp:
			quiet = instr.Op == token.MUL && (instr.X == addr || sameStruct(instr.X, addr))
		case *ssa.BinOp:
			switch instr.Op {
			case token.ADD, token.SUB, token.EQL, token.NEQ, token.LSS, token.LEQ, token.GTR, token.GEQ:
				quiet = gotype.Has(instr.X.Type(), types.IsInteger)
			}
		case *ssa.Convert:
			quiet = gotype.Has(instr.Type(), types.IsInteger)
		case *ssa.Call:
			quiet = Builtin(instr.Common()) == "len"
		}
		if !quiet {
			return instr
		}
	}
	return nil
}

// sameStruct reports whether a and b are fields behind one pointer.
func sameStruct(a, b ssa.Value) bool {
	x, ok1 := a.(*ssa.FieldAddr)
	y, ok2 := b.(*ssa.FieldAddr)
	return ok1 && ok2 && x.X == y.X
}

func sameAddress(a, b ssa.Value) bool {
	return a == b || sameStruct(a, b) && a.(*ssa.FieldAddr).Field == b.(*ssa.FieldAddr).Field
}
