// Package inlet follows values through a package's SSA to find the ways into
// declared ranges that no single instruction shows: what becomes of a pointer
// in an interface, what a function does with a value that is yet to be
// validated, what generic code makes of its type arguments, and whether a
// variable is filled before it can be read.
//
// It looks at no computed ranges.
package inlet

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/declare"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// A Finder answers questions about one package.
type Finder struct {
	prog   *ssa.Program
	survey *survey.Package
	ranges *declare.Set
	makes  func(*types.Func) ([]Makes, bool) // of a function in another package, if it was analysed

	fates      map[ssa.Value]Fate
	tolerances map[*ssa.Parameter]*declare.Tolerance
	made       map[*types.Func][]Makes
}

// NewFinder returns a finder. The function makes returns the result of
// [Finder.Makes] for another package's function, and whether that is known.
func NewFinder(prog *ssa.Program, pkg *survey.Package, ranges *declare.Set, makes func(*types.Func) ([]Makes, bool)) *Finder {
	return &Finder{
		prog:       prog,
		survey:     pkg,
		ranges:     ranges,
		makes:      makes,
		fates:      make(map[ssa.Value]Fate),
		tolerances: make(map[*ssa.Parameter]*declare.Tolerance),
		made:       make(map[*types.Func][]Makes),
	}
}

// body returns the survey of fn, or nil if it has no body in this package.
func (f *Finder) body(fn *types.Func) *survey.Func {
	return f.survey.Func(f.prog.FuncValue(fn.Origin()))
}

// IsComparison reports whether instr compares two values.
func IsComparison(instr ssa.Instruction) bool {
	b, ok := instr.(*ssa.BinOp)
	return ok && b.Op.Precedence() == token.EQL.Precedence()
}

// Precedes reports whether every way to b leads past a.
func Precedes(a, b ssa.Instruction) bool {
	if a.Block() != b.Block() {
		return a.Block().Dominates(b.Block())
	}
	return slices.Index(a.Block().Instrs, a) < slices.Index(a.Block().Instrs, b)
}

// OnlyTested reports whether all that instr computes ends in comparisons and in text.
func (f *Finder) OnlyTested(instr ssa.Instruction) bool { return f.onlyTested(instr, 0) }

func (f *Finder) onlyTested(instr ssa.Instruction, depth int) bool {
	const maxDepth = 4
	switch instr := instr.(type) {
	case *ssa.MakeInterface:
		return f.Fate(instr).Kind == Read
	case *ssa.Call:
		if callee := f.survey.Callee(instr.Common()).Object; callee != nil && callee.Pkg() != nil {
			return callee.Pkg().Path() == "strconv"
		}
		if survey.Builtin(instr.Common()) != "len" {
			return false
		}
	case *ssa.BinOp:
		if IsComparison(instr) {
			return true
		}
		if instr.Op == token.QUO || instr.Op == token.REM || instr.Op == token.SHL || instr.Op == token.SHR {
			if _, constant := instr.Y.(*ssa.Const); !constant {
				return false // it may panic before any test
			}
		}
	case *ssa.Convert, *ssa.ChangeType:
	default:
		return false
	}
	used := false
	for use := range survey.Uses(instr.(ssa.Value)) {
		if used = true; depth == maxDepth || !f.onlyTested(use, depth+1) {
			return false
		}
	}
	return used
}

// Compares reports whether instr is a comparison, or computes an operand of one.
func Compares(instr ssa.Instruction) bool {
	if IsComparison(instr) {
		return true
	}
	call, isCall := instr.(*ssa.Call)
	switch instr.(type) {
	case *ssa.BinOp, *ssa.Convert, *ssa.ChangeType, *ssa.Call:
		if isCall && survey.Builtin(call.Common()) != "len" {
			return false
		}
		return slices.ContainsFunc(slices.Collect(survey.Uses(instr.(ssa.Value))), Compares)
	}
	return false
}
