package survey

import (
	"go/ast"
	"go/token"
	"go/types"
)

// This file finds the operations that never run, although go/ssa has instructions for them.

// rangeClause records the operations in an array of which a loop needs only
// the length. Unless there are calls or receives among them, they never run.
func (s *Syntax) rangeClause(loop *ast.RangeStmt) {
	t := s.info.TypeOf(loop.X).Underlying()
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem().Underlying()
	}
	value, _ := loop.Value.(*ast.Ident)
	if _, isArray := t.(*types.Array); !isArray || loop.Value != nil && (value == nil || value.Name != "_") {
		return
	}
	if !s.hasEvent(loop.X) {
		s.markUnevaluated(loop.X)
	}
}

func (s *Syntax) markUnevaluated(e ast.Expr) {
	ast.Inspect(e, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.CallExpr:
			s.unevaluated[n.Lparen] = true
		case *ast.BinaryExpr:
			s.unevaluated[n.OpPos] = true
		case *ast.IndexExpr:
			s.unevaluated[n.Lbrack] = true
		case *ast.SliceExpr:
			s.unevaluated[n.Lbrack] = true
		}
		return true
	})
}

// Unevaluated reports whether the operation at pos never runs, although go/ssa has an instruction for it.
func (s *Syntax) Unevaluated(pos token.Pos) bool { return s.unevaluated[pos] }
