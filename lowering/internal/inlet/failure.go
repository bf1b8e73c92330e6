package inlet

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/stdlib"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// This file recognises how a function says that it has failed.

// Verdict returns the index of the result by which fn says whether it succeeded, or -1.
func Verdict(sig *types.Signature) int {
	last := sig.Results().Len() - 1
	if last >= 0 && (gotype.IsError(sig.Results().At(last).Type()) || gotype.Has(sig.Results().At(last).Type(), types.IsBoolean)) {
		return last
	}
	return -1
}

// MayFail reports whether a function has several results, of which the last is a verdict or may stand for one.
func MayFail(sig *types.Signature) bool {
	n := sig.Results().Len()
	return n > 1 && (Verdict(sig) >= 0 || gotype.IsParam(sig.Results().At(n-1).Type()))
}

// IsZero reports whether c is the zero value of its type.
func IsZero(c *ssa.Const) bool {
	return c.Value == nil || c.Value.ExactString() == "0" || c.Value.ExactString() == `""`
}

// reportsFailure reports whether instr returns false, an error that is plainly
// not nil, or the given verdict. Its other results may then be zero.
func reportsFailure(instr ssa.Instruction, passedOn ssa.Value) bool {
	ret, ok := instr.(*ssa.Return)
	if !ok || !MayFail(ret.Parent().Signature) {
		return false
	}
	if Verdict(ret.Parent().Signature) < 0 {
		return ret.Results[len(ret.Results)-1] == passedOn
	}
	switch verdict := ret.Results[len(ret.Results)-1].(type) {
	case *ssa.Const:
		return verdict.Value != nil && verdict.Value.ExactString() == "false"
	case *ssa.MakeInterface:
		return !gotype.IsParam(verdict.X.Type())
	case *ssa.Call:
		if fn := verdict.Call.StaticCallee(); fn != nil && fn.Object() != nil && stdlib.MakesError(fn.Object()) {
			return true
		}
	}
	verdict := ret.Results[len(ret.Results)-1]
	failed := branchOn(verdict, false)
	return verdict == passedOn || IsSentinel(verdict) || failed != nil && failed.Dominates(ret.Block())
}

// IsSentinel reports whether v is the value of a package variable of type error
// that is taken not to be nil: one of another package, or one that is initialised.
func IsSentinel(v ssa.Value) bool {
	load, ok := v.(*ssa.UnOp)
	if !ok || !gotype.IsError(v.Type()) {
		return false
	}
	g, ok := load.X.(*ssa.Global)
	if !ok || g.Pkg != load.Parent().Pkg {
		return ok
	}
	store := settingStore(g.Pkg.Func("init"), g)
	if store == nil {
		return false
	}
	_, isNil := store.Val.(*ssa.Const)
	return !isNil
}

// branchOn returns a block that is entered only if a flag or an error shows success, or only if it shows failure.
func branchOn(verdict ssa.Value, success bool) *ssa.BasicBlock {
	if verdict.Referrers() == nil {
		return nil
	}
	for use := range survey.Uses(verdict) {
		switch use := use.(type) {
		case *ssa.If:
			next := use.Block().Succs[1]
			if success {
				next = use.Block().Succs[0]
			}
			if len(next.Preds) == 1 {
				return next
			}
		case *ssa.BinOp:
			if c, ok := use.Y.(*ssa.Const); ok && c.IsNil() {
				if next := branchOn(use, success == (use.Op == token.EQL)); next != nil {
					return next
				}
			}
		}
	}
	return nil
}
