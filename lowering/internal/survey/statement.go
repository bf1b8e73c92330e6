package survey

import (
	"go/ast"
	"go/token"
	"slices"
	"sort"
)

// A statement is a stretch of source whose parts the compiler may evaluate in
// more than one order: a simple statement, an expression in the header of a
// compound one, or an operand of && or ||.
type statement struct {
	start, end token.Pos
	lastBranch token.Pos // of its last && or ||, where go/ssa starts a new block
	outer      int       // the index of the statement around it, or -1
}

func (st *statement) contains(pos token.Pos) bool { return st.start <= pos && pos < st.end }

// statementAt returns the innermost statement around pos, or nil.
func (s *Syntax) statementAt(pos token.Pos) *statement {
	i := sort.Search(len(s.statements), func(i int) bool { return s.statements[i].start > pos }) - 1
	for ; i >= 0; i = s.statements[i].outer {
		if s.statements[i].contains(pos) {
			return &s.statements[i]
		}
	}
	return nil
}

// StatementEnd returns the end of the statement around pos, or else pos.
func (s *Syntax) StatementEnd(pos token.Pos) token.Pos {
	if st := s.statementAt(pos); st != nil {
		return st.end
	}
	return pos
}

// findStatements records the statements below root, which lies within the statement outer.
func (s *Syntax) findStatements(root ast.Node, outer int) {
	ast.Inspect(root, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.RangeStmt:
			s.rangeClause(n)
			if n.Value != nil {
				s.addStatement(outer, n.Key, n.Value) // they are assigned together
			} else if n.Key != nil {
				s.addStatement(outer, n.Key)
			}
			s.addStatement(outer, n.X)
			s.findStatements(n.Body, outer)
			return false
		case *ast.Ident, *ast.BasicLit, *ast.FuncType:
			return false
		case ast.Expr, *ast.AssignStmt, *ast.IncDecStmt, *ast.ReturnStmt, *ast.SendStmt, *ast.GoStmt, *ast.DeferStmt, *ast.ValueSpec:
			s.addStatement(outer, n)
			return false
		}
		return true
	})
}

// addStatement records the statement that is made of parts.
func (s *Syntax) addStatement(outer int, parts ...ast.Node) {
	self := len(s.statements)
	s.statements = append(s.statements, statement{start: parts[0].Pos(), end: parts[len(parts)-1].End(), outer: outer})
	visit := func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			s.findStatements(n.Body, self)
			return false
		case *ast.BinaryExpr:
			if isLogical(n) {
				s.statements[self].lastBranch = n.OpPos
				s.addStatement(self, n.X)
				s.addStatement(self, n.Y)
				return false
			}
		case *ast.IndexExpr:
			s.index(n)
		case *ast.CompositeLit:
			s.literal(n)
		case *ast.CallExpr:
			if tv := s.info.Types[n.Fun]; tv.IsType() {
				s.conversion(n, tv.Type)
			} else if name := s.builtin(n); name == "Sizeof" || name == "Alignof" || name == "Offsetof" {
				s.markUnevaluated(n.Args[0])
			}
		}
		return true
	}
	for _, part := range parts {
		ast.Inspect(part, visit)
	}
}

func isLogical(e *ast.BinaryExpr) bool { return e.Op == token.LAND || e.Op == token.LOR }

// index records an element of a string or of an array value, if it matters
// that go/ssa evaluates the index before what is indexed.
func (s *Syntax) index(e *ast.IndexExpr) {
	if from, _ := s.Reversed(e.Lbrack); from.IsValid() {
		return
	}
	// Only the elements of maps, variables and slices can be assigned to.
	if index := s.info.Types[e.Index]; !index.IsValue() || index.Value != nil || s.info.Types[e].Assignable() {
		return
	}
	if s.hasEvent(e.X) || !isName(e.X) && s.info.Types[e.X].Value == nil && (s.hasEvent(e.Index) || branches(e.Index)) {
		s.reversed = append(s.reversed, e)
	}
}

// Reversed returns the extent of an expression around pos whose calls go/ssa puts in the wrong order.
func (s *Syntax) Reversed(pos token.Pos) (from, to token.Pos) {
	i := sort.Search(len(s.reversed), func(i int) bool { return s.reversed[i].End() > pos })
	if i < len(s.reversed) && s.reversed[i].Pos() <= pos {
		return s.reversed[i].Pos(), s.reversed[i].End()
	}
	return token.NoPos, token.NoPos
}

// isName reports whether e is a variable or a field of one.
func isName(e ast.Expr) bool {
	if selector, ok := ast.Unparen(e).(*ast.SelectorExpr); ok {
		return isName(selector.X)
	}
	_, ok := ast.Unparen(e).(*ast.Ident)
	return ok
}

// branches reports whether e has an && or an ||.
func branches(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		if binary, ok := n.(*ast.BinaryExpr); ok && isLogical(binary) {
			return true
		}
	}
	return false
}

// hasEvent reports whether e makes a call or receives from a channel.
func (s *Syntax) hasEvent(e ast.Expr) (has bool) {
	ast.Inspect(e, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.UnaryExpr:
			has = has || n.Op == token.ARROW
		case *ast.CallExpr:
			has = has || !s.info.Types[n.Fun].IsType() && s.info.Types[n].Value == nil
		}
		return !has
	})
	return has
}

// literal records the entries of a map literal whose keys may be equal.
func (s *Syntax) literal(lit *ast.CompositeLit) {
	variableKey := func(e ast.Expr) bool {
		entry, ok := e.(*ast.KeyValueExpr)
		return ok && s.info.Types[entry.Key].IsValue() && s.info.Types[entry.Key].Value == nil
	}
	if len(lit.Elts) > 1 && slices.ContainsFunc(lit.Elts, variableKey) {
		for _, e := range lit.Elts {
			s.unordered[e.(*ast.KeyValueExpr).Colon] = true
		}
	}
}

// Unordered reports whether the entry at pos may be overwritten by any other of its map literal.
func (s *Syntax) Unordered(pos token.Pos) bool { return s.unordered[pos] }
