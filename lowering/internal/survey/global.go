package survey

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// A global is an unexported variable of the package.
type global struct {
	Variable
	uses        []ssa.Instruction
	users       []*Func
	initializer *ssa.Store
}

// Global returns the variable for g, or nil if other packages can name it.
func (p *Package) Global(g *ssa.Global) *Variable {
	if v := p.globals[g]; v != nil {
		return &v.Variable
	}
	return nil
}

func (p *Package) useGlobal(g *ssa.Global, use ssa.Instruction, user *Func) {
	if g.Pkg != p.pkg || g.Object() == nil || g.Object().Exported() || p.syntax.external[g.Name()] {
		return
	}
	v := p.globals[g]
	if v == nil {
		v = &global{Variable: Variable{Sealed: true, Constant: true}}
		p.globals[g] = v
	}
	v.uses, v.users = append(v.uses, use), append(v.users, user)
	v.access(g, use)
	if store, ok := use.(*ssa.Store); ok && store.Addr == g {
		if user.SSA == p.pkg.Func("init") {
			v.initializer = store
		} else {
			v.Constant = false
		}
	}
}

func (p *Package) finishGlobals() {
	early := p.readEarly()
	for g, v := range p.globals {
		t := gotype.Pointee(g.Type())
		v.Zero = v.initializer == nil || early[v]
		v.Constant = v.Constant && !v.Open && !v.Zero
		// The linker can set any string variable, and what is never stored comes from outside too.
		v.Open = v.Open || !v.stored || gotype.Has(t, types.IsString)
	}
}

// readEarly returns the variables that may be read before their initialiser has
// run. The language orders initialisers by what they refer to, but it does not
// see the methods that are called through an interface or a type parameter.
// Constants are in place before any code runs.
func (p *Package) readEarly() map[*global]bool {
	var mark func(f *Func)
	mark = func(f *Func) {
		if !f.underMethod {
			f.underMethod = true
			for _, g := range f.refs {
				mark(g)
			}
		}
	}
	for _, f := range p.Funcs {
		if f.SSA.Signature.Recv() != nil {
			mark(f)
		}
	}

	early := make(map[*global]bool)
	var boxed, called bool
	var buffer [8]*ssa.Value
	for _, b := range p.pkg.Func("init").DomPreorder() {
		for _, instr := range b.Instrs {
			boxed = boxed || p.boxes(instr)
			for _, operand := range instr.Operands(buffer[:0]) {
				if fn, ok := (*operand).(*ssa.Function); ok {
					f := p.funcs[origin(fn)]
					boxed = boxed || p.lendsMethods(fn) || f != nil && f.boxes
				}
			}
			switch instr := instr.(type) {
			case *ssa.Call:
				called = called || boxed && p.mayCallBack(instr.Common())
			case *ssa.Store:
				g, _ := instr.Addr.(*ssa.Global)
				_, constant := instr.Val.(*ssa.Const)
				if v := p.globals[g]; v != nil && called && !constant {
					early[v] = slices.ContainsFunc(v.users, func(f *Func) bool { return f.underMethod })
				}
			}
		}
	}
	return early
}

// mayCallBack reports whether a call may reach a method dynamically.
// Effects leave out paths that panic, but then the program does not start.
func (p *Package) mayCallBack(call *ssa.CallCommon) bool { return p.CallEffects(call).Writes.All }

// boxes reports whether instr lets other code call methods of this package without naming them.
func (p *Package) boxes(instr ssa.Instruction) bool {
	box, ok := instr.(*ssa.MakeInterface)
	return ok && p.mayHaveOwnMethods(box.X.Type())
}

// lendsMethods reports whether fn is given a type with this package's methods, as a type argument or a receiver.
func (p *Package) lendsMethods(fn *ssa.Function) bool {
	if method, ok := fn.Object().(*types.Func); ok && method.Name() != origin(fn).Name() {
		// The wrapper of a method value or expression.
		recv := method.Signature().Recv()
		return recv != nil && p.mayHaveOwnMethods(recv.Type())
	}
	return slices.ContainsFunc(fn.TypeArgs(), p.mayHaveOwnMethods)
}

// mayHaveOwnMethods errs towards yes for composite types, whose parts reflection can reach.
func (p *Package) mayHaveOwnMethods(t types.Type) bool {
	if elem := gotype.Pointee(t); elem != nil {
		t = elem
	}
	_, basic := t.Underlying().(*types.Basic)
	if named, ok := types.Unalias(t).(*types.Named); ok {
		return named.TypeArgs().Len() > 0 || named.Obj().Pkg() == p.pkg.Pkg && (!basic || named.NumMethods() > 0)
	}
	return !basic
}
