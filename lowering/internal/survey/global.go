package survey

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// A global is an unexported variable of the package.
type global struct {
	Variable
	uses        []ssa.Instruction
	users       []*Func
	initializer *ssa.Store
	late        bool // even its constants may be read as zero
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
	for g, v := range p.globals {
		t := gotype.Pointee(g.Type())
		v.Zero = v.Zero || v.initializer == nil
		v.Constant = v.Constant && !v.Open && !v.Zero
		// The linker can set any string variable, and what is never stored comes from outside too.
		v.Open = v.Open || !v.stored || gotype.Has(t, types.IsString)
	}
}
