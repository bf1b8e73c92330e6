package inlet

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// Initialization says whether the zero value of a package variable can be read.
type Initialization uint8

// The answers.
const (
	InTime  Initialization = iota // its initialiser or an init function sets it first
	Never                         // neither is sure to set it
	TooLate                       // code that runs before that may read it
)

// maxEarly is how many instructions are searched for such code.
const maxEarly = 200_000

// Initialization tells how a variable of the package is initialised.
func (f *Finder) Initialization(g *ssa.Global) Initialization {
	initializer := g.Pkg.Func("init")
	search := earlySearch{Finder: f, global: g, seen: make(map[*ssa.Function]bool)}
	if store := settingStore(initializer, g); store != nil {
		if _, constant := store.Val.(*ssa.Const); !constant && search.before(store) {
			return TooLate
		}
		return InTime
	}
	for _, b := range initializer.Blocks {
		for _, instr := range b.Instrs {
			call, ok := instr.(*ssa.Call)
			if !ok || call.Call.StaticCallee() == nil || !strings.HasPrefix(call.Call.StaticCallee().Name(), "init#") {
				continue
			}
			if store := settingStore(call.Call.StaticCallee(), g); store != nil {
				if search.before(call) || search.before(store) {
					return TooLate
				}
				return InTime
			}
		}
	}
	return Never
}

// settingStore returns a store to g that fn makes before it returns, or nil.
func settingStore(fn *ssa.Function, g *ssa.Global) *ssa.Store {
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			if store, ok := instr.(*ssa.Store); ok && store.Addr == g && fn.Recover == nil && !slices.ContainsFunc(fn.Blocks, func(exit *ssa.BasicBlock) bool {
				_, returns := exit.Instrs[len(exit.Instrs)-1].(*ssa.Return)
				return returns && !b.Dominates(exit)
			}) {
				return store
			}
		}
	}
	return nil
}

// An earlySearch looks for a mention of a variable in the code that may run up to some point.
type earlySearch struct {
	*Finder
	global *ssa.Global
	seen   map[*ssa.Function]bool
	steps  int
}

// before reports whether what runs before limit, in its function, may mention the variable.
func (s *earlySearch) before(limit ssa.Instruction) bool {
	for _, b := range limit.Parent().Blocks {
		if b != limit.Block() && limit.Block().Dominates(b) {
			continue
		}
		for _, instr := range b.Instrs {
			if instr == limit {
				break
			}
			if s.mentions(instr) {
				return true
			}
		}
	}
	return false
}

func (s *earlySearch) mentions(instr ssa.Instruction) bool {
	if _, debug := instr.(*ssa.DebugRef); debug {
		return false
	}
	if s.steps++; s.steps > maxEarly {
		return true
	}
	for _, operand := range instr.Operands(nil) {
		switch v := (*operand).(type) {
		case *ssa.Global:
			if store, ok := instr.(*ssa.Store); v == s.global && (!ok || store.Val == v) {
				return true
			}
		case *ssa.Function:
			if m, ok := v.Object().(*types.Func); ok && m.Pkg() == s.global.Pkg.Pkg && s.function(v.Prog.FuncValue(m.Origin())) {
				return true
			}
			if s.function(v) || slices.ContainsFunc(v.TypeArgs(), s.methods) {
				return true
			}
		}
	}
	box, ok := instr.(*ssa.MakeInterface)
	return ok && s.methods(box.X.Type())
}

func (s *earlySearch) function(fn *ssa.Function) bool {
	if fn == nil || s.seen[fn] || s.survey.Func(fn) == nil {
		return false
	}
	s.seen[fn] = true
	return slices.ContainsFunc(fn.Blocks, func(b *ssa.BasicBlock) bool { return slices.ContainsFunc(b.Instrs, s.mentions) })
}

// methods searches those of a type that is handed to code which can call them.
func (s *earlySearch) methods(t types.Type) bool {
	t, _ = Subject(t)
	for selection := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if m := selection.Obj().(*types.Func); m.Pkg() == s.global.Pkg.Pkg && s.function(s.global.Pkg.Prog.FuncValue(m.Origin())) {
			return true
		}
	}
	return false
}
