package inlet

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/declare"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// A Purpose is what an instruction does with a number or a list, in the end.
type Purpose uint8

// The purposes, in order.
const (
	Shown    Purpose = iota // it becomes text
	Compared                // that, or it is compared
	Used                    // anything else
)

// PurposeOf follows what instr computes from its operand v, a few steps far.
func (f *Finder) PurposeOf(instr ssa.Instruction, v ssa.Value) Purpose { return f.purpose(instr, v, 0) }

func (f *Finder) purpose(instr ssa.Instruction, v ssa.Value, depth int) Purpose {
	switch instr := instr.(type) {
	case *ssa.MakeInterface:
		if f.Fate(instr).Kind == Read {
			return Shown
		}
	case *ssa.Call:
		switch callee := f.survey.Callee(instr.Common()); {
		case survey.Builtin(instr.Common()) == "len":
			return f.purposeOfAll(instr, depth)
		case callee.Object == nil || callee.Object.Pkg() == nil:
		case callee.Object.Pkg().Path() == "strconv":
			return Shown
		case callee.Func != nil:
			// A helper that takes a plain number, and assumes nothing of it.
			i := slices.Index(instr.Call.Args, v)
			declared := slices.ContainsFunc(f.ranges.OfFunc(callee.Object), func(r *declare.Range) bool { return !r.Result })
			if i >= 0 && !declared && len(f.ranges.Leaves(v.Type())) == 0 && !slices.Contains(instr.Call.Args[i+1:], v) {
				return f.purposeOfAll(callee.Func.SSA.Params[i], depth)
			}
		}
	case *ssa.BinOp:
		if IsComparison(instr) {
			return Compared
		}
		_, constant := instr.Y.(*ssa.Const)
		mayPanic := !constant && (instr.Op == token.QUO || instr.Op == token.REM || instr.Op == token.SHL || instr.Op == token.SHR)
		if !mayPanic {
			return f.purposeOfAll(instr, depth)
		}
	case *ssa.Convert, *ssa.ChangeType:
		return f.purposeOfAll(instr.(ssa.Value), depth)
	}
	return Used
}

func (f *Finder) purposeOfAll(v ssa.Value, depth int) Purpose {
	const maxDepth = 4
	uses := slices.Collect(survey.Uses(v))
	if len(uses) == 0 || depth == maxDepth {
		return Used
	}
	worst := Shown
	for _, use := range uses {
		if worst = max(worst, f.purpose(use, v, depth+1)); worst == Used {
			break
		}
	}
	return worst
}

// IsCompared reports whether the result of instr is itself compared.
func IsCompared(instr ssa.Instruction) bool {
	v, ok := instr.(ssa.Value)
	return ok && slices.ContainsFunc(slices.Collect(survey.Uses(v)), IsComparison)
}

// Corrected returns the address to which a call stores its result, perhaps
// through further calls, as in x.n = min(max(x.n, 1), 9); or nil.
func Corrected(instr ssa.Instruction) ssa.Value {
	for {
		call, ok := instr.(*ssa.Call)
		if !ok {
			return nil
		}
		uses := slices.Collect(survey.Uses(call))
		if len(uses) != 1 {
			return nil
		}
		if store, ok := uses[0].(*ssa.Store); ok {
			return store.Addr
		}
		instr = uses[0]
	}
}
