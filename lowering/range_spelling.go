package lowering

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/inlet"
)

// spelling is the part of a rangeChecker that finds values in the source.
// Constants, functions and implicit conversions have no position in go/ssa.
type spelling struct {
	written  map[ssa.Value]ast.Expr // how a value was last spelled, or a constant first
	assigned map[ast.Expr]bool      // the variables on the left of an assignment
	dropped  map[ast.Expr]bool      // what is assigned to the blank identifier
}

func newSpelling(fn *ssa.Function) spelling {
	s := spelling{make(map[ssa.Value]ast.Expr), make(map[ast.Expr]bool), make(map[ast.Expr]bool)}
	if fn.Syntax() == nil {
		return s
	}
	for n := range ast.Preorder(fn.Syntax()) {
		switch n := n.(type) {
		case *ast.ValueSpec:
			for _, name := range n.Names {
				s.assigned[name] = n.Values != nil
			}
		case *ast.AssignStmt:
			for i, left := range n.Lhs {
				id, ok := left.(*ast.Ident)
				if s.assigned[left] = ok; ok && id.Name == "_" && len(n.Rhs) == len(n.Lhs) {
					s.dropped[ast.Unparen(n.Rhs[i])] = true
				}
			}
		}
	}
	return s
}

func (s *spelling) noteSpelling(ref *ssa.DebugRef) {
	keep := false
	switch ref.X.(type) {
	case *ssa.Const:
		keep = true
	case *ssa.Function, *ssa.Global, *ssa.FieldAddr:
		// Where it was named says more than a variable that holds it.
		v, ok := ref.Object().(*types.Var)
		keep = ok && v.Kind() != types.PackageVar && v.Kind() != types.FieldVar
	}
	if !keep || s.written[ref.X] == nil {
		s.written[ref.X] = ref.Expr
	}
}

// isImplicitZero reports whether v is the zero with which a variable starts.
func (c *rangeChecker) isImplicitZero(v *ssa.Const) bool {
	return inlet.IsZero(v) && c.written[v] != nil && !c.assigned[c.written[v]] && !c.isInitializer()
}

// position returns the nearest place in the source to instr.
func (c *rangeChecker) position(instr ssa.Instruction) token.Pos {
	if instr == nil {
		return c.fn.SSA.Pos()
	}
	if pos := instr.Pos(); pos.IsValid() {
		return pos
	}
	if v, ok := instr.(*ssa.MultiConvert); ok && conversionPos(v).IsValid() {
		return conversionPos(v)
	}
	if step, ok := instr.(*ssa.BinOp); ok {
		if counter, ok := step.X.(*ssa.Phi); ok {
			return c.position(counter) // of a range loop
		}
	}
	_, isPhi := instr.(*ssa.Phi)
	// What is implicit serves something that follows it, or else ends what precedes it.
	before, after := inlet.Around(instr)
	for _, next := range after {
		if _, debug := next.(*ssa.DebugRef); (isPhi || !debug) && next.Pos().IsValid() {
			return next.Pos()
		}
	}
	for b, earlier := instr.Block(), before; ; earlier = b.Instrs {
		for _, previous := range slices.Backward(earlier) {
			if previous.Pos().IsValid() {
				return previous.Pos()
			}
		}
		if b = b.Idom(); b == nil {
			break
		}
	}
	if pos := c.fn.SSA.Pos(); pos.IsValid() {
		return pos
	}
	return c.config.Files[0].Package
}
