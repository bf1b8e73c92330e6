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
	"golang.org/x/tools/go/types/typeutil"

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
	asserted   *typeutil.Map // see isAsserted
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

// Around returns the instructions of its block that come before instr, and those after it.
func Around(instr ssa.Instruction) (before, after []ssa.Instruction) {
	instrs := instr.Block().Instrs
	if i := slices.Index(instrs, instr); i >= 0 {
		return instrs[:i], instrs[i+1:]
	}
	return nil, nil
}

// Precedes reports whether every way to b leads past a.
func Precedes(a, b ssa.Instruction) bool {
	if a.Block() != b.Block() {
		return a.Block().Dominates(b.Block())
	}
	before, _ := Around(b)
	return slices.Contains(before, a)
}
