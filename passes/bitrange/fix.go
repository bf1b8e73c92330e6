package bitrange

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/shape"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
)

// holdsResult reports whether the arithmetic of a site could not fail in type t.
func (r *reporter) holdsResult(t types.Type, s *site.Site) bool {
	var room cmmcore.Type
	switch width := site.Width(t, r.pass.TypesSizes); {
	case s.Outcome.Faults&cmmcore.NegativeCount != 0, flow.IsFloat(t) && s.Value.Op() == cmmcore.Shl:
		return false
	case flow.IsFloat(t):
		room = cmmcore.Sint(int(max(0, min(54, 6*r.pass.TypesSizes.Sizeof(t))))) // within the mantissa
	case site.Signed(t):
		room = cmmcore.Sint(width)
	default:
		room = cmmcore.Uint(width)
	}
	return s.Outcome.Exact.Within(room.Range())
}

// widenFirst offers to turn T(x + y) into T(x) + T(y), if that can lose no bits.
func (r *reporter) widenFirst(v *verdict, node ast.Node) *finding.Fix {
	s := v.site
	arithmetic, isExpr := node.(*ast.BinaryExpr)
	// One operation gets one fix, even if it fails two checks.
	countFails := s.Outcome.Faults&cmmcore.WideCount != 0
	if !isExpr || v.Level < finding.Likely || s.Check != finding.Overflow && s.Check != finding.Shift || countFails != (s.Check == finding.Shift) || s.Choice != "" {
		return nil
	}
	wide := shape.Widening(r.ranker.Graph, s.Instr)
	// In int(n - 1), -1 would be no better than the wrapped value.
	if wide == nil || !r.holdsResult(wide.Type(), s) || arithmetic.Op == token.SUB && r.pass.TypesInfo.Types[arithmetic.Y].Value != nil {
		return nil
	}
	path := r.syntax.path(wide.Pos())
	i := index(path, wide.Pos())
	conversion, ok := path[i].(*ast.CallExpr)
	if !ok || ast.Unparen(conversion.Args[0]) != arithmetic || !r.syntax.isVerbatim(conversion) {
		return nil
	}
	text := r.widened(arithmetic, r.syntax.full(conversion.Fun))
	if bindsTighter(path[i-1], arithmetic.Op) {
		text = "(" + text + ")"
	}
	fset := r.pass.Fset
	return &finding.Fix{Message: "Widen before " + gerunds[s.Value.Op()], Pos: fset.Position(conversion.Pos()), End: fset.Position(conversion.End()), NewText: text}
}

// widened writes b with its operands converted to a type. The terms of a sum are converted one by one.
func (r *reporter) widened(b *ast.BinaryExpr, typeName string) string {
	operand := func(e ast.Expr) string {
		if r.isUntyped(e) {
			return r.syntax.full(e)
		}
		if sum, ok := e.(*ast.BinaryExpr); ok && sum.Op == token.ADD && b.Op == token.ADD {
			return r.widened(sum, typeName)
		}
		return typeName + "(" + r.syntax.full(ast.Unparen(e)) + ")"
	}
	if b.Op == token.SHL {
		return typeName + "(" + r.syntax.full(ast.Unparen(b.X)) + ") << " + r.syntax.full(b.Y)
	}
	return operand(b.X) + " " + b.Op.String() + " " + operand(b.Y)
}

// isUntyped reports whether e is a literal or the name of an untyped constant.
func (r *reporter) isUntyped(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.BasicLit:
		return true
	case *ast.SelectorExpr:
		return r.isUntyped(e.Sel)
	case *ast.Ident:
		if c, ok := r.pass.TypesInfo.Uses[e].(*types.Const); ok {
			basic, ok := c.Type().(*types.Basic)
			return ok && basic.Info()&types.IsUntyped != 0
		}
	}
	return false
}

// bindsTighter reports whether an operation needs parentheses as an operand of parent.
func bindsTighter(parent ast.Node, op token.Token) bool {
	switch parent := parent.(type) {
	case *ast.BinaryExpr:
		return parent.Op.Precedence() >= op.Precedence()
	case *ast.UnaryExpr, *ast.SelectorExpr:
		return true
	}
	return false
}
