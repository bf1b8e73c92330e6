package survey

import (
	"go/token"

	"golang.org/x/tools/go/ssa"
)

// A local function that another one calls, or that calls itself, lives in a
// captured variable. If nothing else is ever stored there, calls find it all the same.

// onlyFunc returns the one function that the walk's variable can hold, if the variable is used for nothing but calls.
func (w *localWalk) onlyFunc() *ssa.Function {
	if len(w.stores) != 1 {
		return nil
	}
	value := w.stores[0].Val
	if closure, ok := value.(*ssa.MakeClosure); ok && countUses(closure) == 1 {
		value = closure.Fn
	}
	fn, ok := value.(*ssa.Function)
	if !ok || fn.Parent() == nil {
		return nil
	}
	for _, name := range w.names {
		for use := range Uses(name) {
			if load, ok := use.(*ssa.UnOp); ok && !onlyCalled(load) {
				return nil
			}
		}
	}
	return fn
}

// heldFunc returns the function literal that v, a value read from a variable, must be, or nil.
func (p *Package) heldFunc(v ssa.Value) *ssa.Function {
	if load, ok := v.(*ssa.UnOp); ok && load.Op == token.MUL {
		if local := p.locals[load.X]; local != nil {
			return local.holds
		}
	}
	return nil
}

// isHeld reports whether instr puts a function into a variable that is used only to call it.
func (p *Package) isHeld(instr ssa.Instruction) bool {
	if closure, ok := instr.(*ssa.MakeClosure); ok {
		for use := range Uses(closure) {
			return p.isHeld(use)
		}
	}
	store, ok := instr.(*ssa.Store)
	return ok && p.locals[store.Addr] != nil && p.locals[store.Addr].holds != nil
}
