package survey

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// The language orders initialisers by what they refer to, but it does not see
// the methods that are called through an interface or a type parameter. So once
// such a call may have been made, whatever is initialised later may be read as
// zero. Only constants are in place before any code runs.

// findEarlyReads marks the variables and fields that may be read before their initialiser has run.
func (p *Package) findEarlyReads() {
	// The compiler also puts function values in place early, so a method can get at any of them.
	for _, f := range p.Funcs {
		if f.SSA.Signature.Recv() != nil || f.valued {
			f.markHidden()
		}
	}

	var boxed, started bool
	var buffer [8]*ssa.Value
	inlined := make(map[*Func]bool)
	for _, b := range p.pkg.Func("init").DomPreorder() {
		for _, instr := range b.Instrs {
			boxed = boxed || p.boxes(instr)
			for _, operand := range instr.Operands(buffer[:0]) {
				if fn, ok := (*operand).(*ssa.Function); ok {
					f := p.funcs[origin(fn)]
					boxed = boxed || p.lendsMethods(fn) || f != nil && f.boxes
				}
			}
			if started = started || boxed && p.dispatches(instr); started {
				p.initializeLate(instr, inlined)
			}
		}
	}
}

func (f *Func) markHidden() {
	if !f.hidden {
		f.hidden = true
		for _, g := range f.refs {
			g.markHidden()
		}
	}
}

// initializeLate records the zero values that are there until instr has run.
// The compiler lays out a literal in advance and fills in the rest later, also
// where a function does nothing but return one.
func (p *Package) initializeLate(instr ssa.Instruction, inlined map[*Func]bool) {
	switch instr := instr.(type) {
	case *ssa.Store:
		if _, constant := instr.Val.(*ssa.Const); constant && !p.syntax.computedLengths {
			break
		}
		switch addr := instr.Addr.(type) {
		case *ssa.Global:
			if v := p.globals[addr]; v != nil && slices.ContainsFunc(v.users, func(f *Func) bool { return f.hidden }) {
				v.Zero, v.late = true, p.syntax.computedLengths
			}
		case *ssa.FieldAddr:
			if v := p.Field(gotype.Struct(addr.X.Type()), addr.Field); v != nil {
				v.Zero = true
			}
		}
		p.fields.zero(instr.Val.Type())
	case *ssa.MakeInterface:
		p.fields.zero(instr.X.Type())
	case *ssa.Call:
		if f := p.Callee(instr.Common()).Func; f != nil && !inlined[f] && returnsOnce(f.SSA) {
			inlined[f] = true
			for _, b := range f.SSA.Blocks {
				for _, instr := range b.Instrs {
					p.initializeLate(instr, inlined)
				}
			}
		}
	}
}

func returnsOnce(fn *ssa.Function) bool {
	returns := 0
	for _, b := range fn.Blocks {
		if _, ok := b.Instrs[len(b.Instrs)-1].(*ssa.Return); ok {
			returns++
		}
	}
	return returns == 1
}

// dispatches reports whether instr may lead to a call of a method that it does not name,
// be it in another goroutine or on a path that never returns.
func (p *Package) dispatches(instr ssa.Instruction) bool {
	call, ok := instr.(ssa.CallInstruction)
	if !ok || Builtin(call.Common()) != "" {
		return false
	}
	switch c := p.Callee(call.Common()); {
	case c.Func != nil:
		return c.Func.dispatches
	case c.Imported != nil || call.Common().IsInvoke():
		return true
	}
	return p.CallEffects(call.Common()).Writes.All
}

// boxes reports whether instr lets other code call methods of this package without naming them.
func (p *Package) boxes(instr ssa.Instruction) bool {
	box, ok := instr.(*ssa.MakeInterface)
	return ok && countUses(box) > 0 && p.mayHaveOwnMethods(box.X.Type())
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
