package survey

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"sort"
)

// This file finds where the compiler evaluates an expression in another order than go/ssa does, or not at all.

// A gap is a stretch of an expression before one of its calls. The order of
// the two is unspecified, and the compiler makes the call first.
type gap struct {
	start, end token.Pos
	limit      token.Pos // the end of the expression
}

// region records the gaps among the operands of root, which the compiler
// evaluates together once it has made their calls. If root is a call itself,
// it is given as self.
func (s *Syntax) region(root, self ast.Node) {
	start := root.Pos()
	event := func(n ast.Node) {
		if start < n.Pos() {
			s.gaps = append(s.gaps, gap{start, n.Pos(), root.End()})
		}
		start = n.End()
	}
	ast.Inspect(root, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			event(n)
			s.statements(n.Body)
			return false
		case *ast.BinaryExpr:
			if n.Op == token.LAND || n.Op == token.LOR {
				event(n)
				s.region(n.X, nil)
				s.region(n.Y, nil)
				return false
			}
		case *ast.UnaryExpr:
			if n.Op == token.ARROW {
				event(n)
				s.region(n.X, nil)
				return false
			}
		case *ast.AssignStmt:
			s.assignment(n)
		case *ast.IndexExpr:
			s.index(n)
		case *ast.CompositeLit:
			s.literal(n)
		case *ast.CallExpr:
			if n == self {
				break
			}
			if tv := s.info.Types[n.Fun]; tv.IsType() {
				s.conversion(n, tv.Type)
			} else if name := s.builtin(n); name == "Sizeof" || name == "Alignof" || name == "Offsetof" {
				s.markUnevaluated(n.Args[0])
			} else if name == "" || name == "append" || name == "copy" {
				event(n)
				s.region(n, n)
				return false
			}
		}
		return true
	})
}

// assignment records what may panic in all but the first pair of a tuple assignment.
func (s *Syntax) assignment(stmt *ast.AssignStmt) {
	isOld := func(e ast.Expr) bool { id, ok := e.(*ast.Ident); return !ok || s.info.Defs[id] == nil }
	if !slices.ContainsFunc(stmt.Lhs[:len(stmt.Lhs)-1], isOld) {
		return // nothing can see a new variable after a panic
	}
	for i, e := range slices.Concat(stmt.Lhs[1:], stmt.Rhs[1:]) {
		isTarget := i < len(stmt.Lhs)-1
		ast.Inspect(e, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.FuncLit:
				return false
			case *ast.BinaryExpr:
				s.afterStore[n.OpPos] = true
			case *ast.IndexExpr:
				// The compiler reads elements first, and go/ssa checks a target's last index late.
				s.afterStore[n.Lbrack] = isTarget && n != e
			}
			return true
		})
	}
}

// AfterStore reports whether the compiler may assign to the earlier operands of
// a statement before the operation at pos panics, although go/ssa does so after.
func (s *Syntax) AfterStore(pos token.Pos) bool { return s.afterStore[pos] }

// index records an element of a string or of an array value, if it matters
// that go/ssa evaluates the index before what is indexed.
func (s *Syntax) index(e *ast.IndexExpr) {
	if n := len(s.reversed); n > 0 && s.reversed[n-1].Pos() <= e.Pos() && e.End() <= s.reversed[n-1].End() {
		return
	}
	// Only the elements of maps, variables and slices can be assigned to.
	index := s.info.Types[e.Index]
	if index.IsValue() && index.Value == nil && !s.info.Types[e].Assignable() && s.hasEvent(e.X) {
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

// CallsBefore returns the stretch of source whose calls the compiler may make
// before it reads the variable at pos, although go/ssa makes them after.
func (s *Syntax) CallsBefore(pos token.Pos) (from, to token.Pos) {
	i, _ := slices.BinarySearchFunc(s.gaps, pos, func(g gap, pos token.Pos) int { return cmp.Compare(g.end-1, pos) })
	if i < len(s.gaps) && s.gaps[i].start <= pos {
		return s.gaps[i].end, s.gaps[i].limit
	}
	return token.NoPos, token.NoPos
}
