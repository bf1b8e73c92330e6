package check

import (
	"slices"

	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

// markInputs marks and returns the undeclared variables that some path reads
// before it assigns them. Every condition counts as able to go either way.
func markInputs(prog *syntax.Program) []*syntax.Var {
	if len(prog.Implicit) == 0 {
		return nil
	}
	f := flow{pending: make(map[*syntax.Var]bool)}
	for _, v := range prog.Implicit {
		f.pending[v] = true
	}
	for _, s := range prog.Body {
		syntax.Inspect(s, f.visit)
	}
	return slices.DeleteFunc(slices.Clone(prog.Implicit), func(v *syntax.Var) bool { return !v.Input })
}

// A flow follows definite assignment through a program.
type flow struct {
	pending map[*syntax.Var]bool // undeclared, and perhaps not assigned yet
	trail   []*syntax.Var        // what has left pending, so that a branch can be undone
}

func (f *flow) visit(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Name:
		if f.pending[n.Var] {
			n.Var.Input = true
		}
	case *syntax.Assign:
		if name, ok := n.Target.(*syntax.Name); ok {
			syntax.Inspect(n.Value, f.visit)
			f.assign(name.Var)
			return false
		}
	case *syntax.While:
		syntax.Inspect(n.Cond, f.visit)
		f.branch(n.Body)
		return false
	case *syntax.If:
		arms := make(map[*syntax.Var]int) // how many assign the variable
		for _, arm := range n.Arms {
			syntax.Inspect(arm.Cond, f.visit)
			for _, v := range f.branch(arm.Body) {
				arms[v]++
			}
		}
		for _, v := range f.branch(n.Else) {
			if arms[v] == len(n.Arms) {
				f.assign(v)
			}
		}
		return false
	}
	return true
}

func (f *flow) assign(v *syntax.Var) {
	if f.pending[v] {
		f.pending[v] = false
		f.trail = append(f.trail, v)
	}
}

// branch visits a statement that may not run, and returns what it assigns if it does.
func (f *flow) branch(s syntax.Stmt) []*syntax.Var {
	mark := len(f.trail)
	syntax.Inspect(s, f.visit)
	assigned := slices.Clone(f.trail[mark:])
	f.trail = f.trail[:mark]
	for _, v := range assigned {
		f.pending[v] = true
	}
	return assigned
}
