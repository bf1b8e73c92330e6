// Package survey finds out, in one pass over a package's SSA, what the lowering
// of each function needs to know about the others: who calls what, what each
// call may write, and which variables have no accesses but visible ones.
//
// It looks at no ranges, so nothing here depends on the abstract interpreter.
package survey

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/effect"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/stdlib"
	"github.com/bitrange/bitrange/lowering/internal/summary"
)

// A Package is the survey of one package.
type Package struct {
	Funcs []*Func // each after those that it refers to, except within a cycle

	pkg      *ssa.Package
	syntax   *Syntax
	library  *stdlib.Library
	imported func(*types.Func) *summary.Func

	funcs       map[*ssa.Function]*Func
	callees     map[*ssa.Function]*Callee
	dynamic     map[string]bool // names of the methods that are called dynamically or used as values
	dispatch    map[methodKey]*Dispatch
	globals     map[*ssa.Global]*global
	fields      fieldSurvey
	shadows     shadows
	locals      map[ssa.Value]*Local
	initializer map[*ssa.Alloc]*ssa.Store // the store that precedes every other use
	tables      map[ssa.Value]*Table
}

// A Func is a function of the package that has a body.
type Func struct {
	summary.Effects

	SSA      *ssa.Function
	Open     bool       // it may have callers that cannot be seen
	Unsafe   bool       // it makes pointers that need not respect types
	Deferred effect.Set // what its deferred calls may write
	Resumes  bool       // a deferred call may recover, and so make it return

	index      int     // in source order
	refs       []*Func // those that it calls or mentions
	targets    []*Func // the methods that it may call through an interface
	boxes      bool    // it may put a value with this package's methods into an interface
	dispatches bool    // it may call a method that it does not name
	valued     bool    // it is used as a value
	hidden     bool    // it may run without the initialisers' order allowing for it
	settled    bool    // its effects are final
}

// A Variable is storage that holds only what is visibly put there, unless it is Open.
type Variable struct {
	Open     bool // it may hold anything
	Zero     bool // its zero value may be read
	Sealed   bool // no plain pointer points to it
	Constant bool // it is not written after its initialisation

	Parameter bool // it is set by each call of a function, or each time a closure is made

	stored bool
}

// New surveys pkg. The function imported returns the summary of another package's function, or nil.
func New(pkg *ssa.Package, info *types.Info, syntax *Syntax, library *stdlib.Library, imported func(*types.Func) *summary.Func) *Package {
	p := &Package{
		pkg:         pkg,
		syntax:      syntax,
		library:     library,
		imported:    imported,
		funcs:       make(map[*ssa.Function]*Func),
		callees:     make(map[*ssa.Function]*Callee),
		dynamic:     make(map[string]bool),
		dispatch:    make(map[methodKey]*Dispatch),
		globals:     make(map[*ssa.Global]*global),
		fields:      newFieldSurvey(pkg.Pkg),
		locals:      make(map[ssa.Value]*Local),
		initializer: make(map[*ssa.Alloc]*ssa.Store),
		tables:      make(map[ssa.Value]*Table),
	}
	p.shadows = findShadows(pkg, syntax.files, info)
	for fn := range p.shadows.funcs {
		p.dynamic[fn.Name()] = true // the hidden method has callers that are not seen
	}
	funcs := p.listFuncs(info)
	for _, f := range funcs {
		p.scan(f)
	}
	for _, f := range funcs {
		if obj := f.SSA.Object(); obj != nil {
			f.Open = obj.Exported() || p.shadows.funcs[obj.(*types.Func)] || syntax.external[obj.Name()] || f.SSA.Signature.Recv() != nil && p.dynamic[obj.Name()]
		}
		f.Open = f.Open || f.valued
	}
	eachCycle(funcs, func(f *Func) []*Func { return slices.Concat(f.refs, f.targets) }, p.findEffects)
	eachCycle(funcs, func(f *Func) []*Func { return f.refs }, func(cycle []*Func) {
		for _, f := range slices.Backward(cycle) {
			p.Funcs = append(p.Funcs, f)
		}
	})
	p.findEarlyReads()
	p.fields.finish(info)
	p.finishGlobals()
	return p
}

// Func returns the survey of fn, or nil if it has no body in this package.
func (p *Package) Func(fn *ssa.Function) *Func { return p.funcs[fn] }

// listFuncs returns the functions in source order, after the package initialiser.
func (p *Package) listFuncs(info *types.Info) (funcs []*Func) {
	var add func(fn *ssa.Function)
	add = func(fn *ssa.Function) {
		if len(fn.Blocks) == 0 || p.syntax.foreign[fn.Name()] {
			// Assembly and C may write whatever they are given.
			components(fn.Signature.Params(), p.fields.expose)
			components(fn.Signature.Results(), p.fields.expose)
			return
		}
		p.funcs[fn] = &Func{SSA: fn, index: len(funcs)}
		funcs = append(funcs, p.funcs[fn])
		for _, anon := range fn.AnonFuncs {
			add(anon)
		}
	}
	add(p.pkg.Func("init"))
	for _, file := range p.syntax.files {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok {
				obj := info.Defs[decl.Name].(*types.Func)
				fn := p.pkg.Prog.FuncValue(obj)
				add(fn)
				p.addMethod(obj, p.funcs[fn])
			}
		}
	}
	return funcs
}

func (p *Package) scan(f *Func) {
	for _, b := range f.SSA.Blocks {
		for i, instr := range b.Instrs {
			if alloc, ok := instr.(*ssa.Alloc); ok {
				p.scanAlloc(alloc, b.Instrs[i+1:])
			}
		}
	}
	var buffer [8]*ssa.Value
	for _, b := range f.SSA.Blocks {
		for _, instr := range b.Instrs {
			if _, debug := instr.(*ssa.DebugRef); debug {
				continue
			}
			for _, operand := range instr.Operands(buffer[:0]) {
				switch v := (*operand).(type) {
				case *ssa.Global:
					p.useGlobal(v, instr, f)
				case *ssa.Function:
					p.useFunc(v, operand, instr, f)
					f.boxes = f.boxes || p.lendsMethods(v)
				case *ssa.Const:
					if v.Value == nil {
						p.fields.zero(v.Type())
					}
				}
			}
			if call, ok := instr.(ssa.CallInstruction); ok {
				p.scanCall(call.Common(), f)
			}
			f.Unsafe = f.Unsafe || forgesPointer(instr)
			f.boxes = f.boxes || p.boxes(instr)
			p.fields.scan(instr)
		}
	}
}

func (p *Package) scanCall(call *ssa.CallCommon, caller *Func) {
	if call.IsInvoke() {
		p.dynamic[call.Method.Name()] = true
		if d := p.Dispatch(call.Method); d != nil && !slices.Contains(caller.targets, d.Methods[0]) {
			caller.targets = append(caller.targets, d.Methods...)
		}
	} else if fn := p.heldFunc(call.Value); fn != nil {
		caller.refs = append(caller.refs, p.funcs[fn])
	} else if fn := call.StaticCallee(); fn != nil && fn.Object() != nil && stdlib.MakesZero(fn.Object()) {
		p.fields.reflects = true
	}
}

// useFunc records that an operand of instr, in the function user, is fn.
func (p *Package) useFunc(fn *ssa.Function, operand *ssa.Value, instr ssa.Instruction, user *Func) {
	f := p.funcs[origin(fn)]
	if f == nil {
		// A method value or method expression goes through a wrapper.
		obj, _ := fn.Object().(*types.Func)
		if obj == nil || obj.Pkg() != p.pkg.Pkg {
			return
		}
		if p.dynamic[obj.Name()] = true; p.funcs[p.pkg.Prog.FuncValue(obj.Origin())] != nil {
			user.refs = append(user.refs, p.funcs[p.pkg.Prog.FuncValue(obj.Origin())])
		}
		return
	}
	user.refs = append(user.refs, f)
	switch instr := instr.(type) {
	case ssa.CallInstruction:
		f.valued = f.valued || operand != &instr.Common().Value
	case *ssa.MakeClosure:
		f.valued = f.valued || !onlyCalled(instr) && !p.isHeld(instr)
	default:
		f.valued = f.valued || !p.isHeld(instr)
	}
}

func origin(fn *ssa.Function) *ssa.Function {
	if generic := fn.Origin(); generic != nil {
		return generic
	}
	return fn
}

func onlyCalled(closure ssa.Value) bool {
	for use := range Uses(closure) {
		call, ok := use.(ssa.CallInstruction)
		if !ok || call.Common().Value != closure {
			return false
		}
		for _, arg := range call.Common().Args {
			if arg == closure {
				return false
			}
		}
	}
	return true
}

// Uses yields the instructions that use v, which is local to a function.
func Uses(v ssa.Value) func(yield func(ssa.Instruction) bool) {
	return func(yield func(ssa.Instruction) bool) {
		for _, use := range *v.Referrers() {
			if _, debug := use.(*ssa.DebugRef); !debug && !yield(use) {
				return
			}
		}
	}
}

// forgesPointer reports whether instr makes a pointer or slice through package unsafe.
func forgesPointer(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.Convert:
		return gotype.IsUnsafePointer(instr.X.Type()) && gotype.Pointee(instr.Type()) != nil
	case *ssa.Call:
		return Builtin(instr.Common()) == "Slice"
	}
	return false
}

// Builtin returns the name of the built-in function that is called, or "".
func Builtin(call *ssa.CallCommon) string {
	if b, ok := call.Value.(*ssa.Builtin); ok {
		return b.Name()
	}
	return ""
}
