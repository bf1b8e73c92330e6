package survey

import (
	"go/ast"
	"go/token"
	"go/types"
	"math"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// A Folded is a conversion of a known length.
type Folded struct {
	Call     *ast.CallExpr
	From, To types.Type
	Length   int64
	Direct   bool // no other conversion comes between
}

func (s *Syntax) conversion(call *ast.CallExpr, to types.Type) {
	if !gotype.MayBeInteger(to) {
		return
	}
	s.GenericConversions = s.GenericConversions || gotype.IsParam(to) || gotype.IsParam(s.info.TypeOf(call.Args[0]))
	from := s.info.TypeOf(call.Args[0])
	if s.info.Types[call].Value != nil || gotype.IsParam(to) || !gotype.Has(from, types.IsInteger) {
		return
	}
	for operand, direct := call.Args[0], true; ; {
		switch e := ast.Unparen(operand).(type) {
		case *ast.UnaryExpr:
			if e.Op == token.ADD {
				operand = e.X
				continue
			}
		case *ast.CallExpr:
			if s.info.Types[e.Fun].IsType() {
				operand, direct = e.Args[0], false
				continue
			}
			if name := s.builtin(e); name == "len" || name == "cap" {
				if length, ok := fixedLength(s.info.TypeOf(e.Args[0])); ok {
					s.Folded = append(s.Folded, Folded{call, from, to, length, direct})
				}
			}
		}
		return
	}
}

// fixedLength returns the length of the arrays that all of t's type set is or points to.
func fixedLength(t types.Type) (length int64, ok bool) {
	for i, term := range gotype.Terms(t) {
		array := gotype.Array(term)
		if array == nil || i > 0 && array.Len() != length {
			return 0, false
		}
		length, ok = array.Len(), true
	}
	return length, ok
}

// MayWrap reports whether the length is too large for some integer type.
func (f Folded) MayWrap() bool { return f.Length > math.MaxInt8 }

// Suspect reports whether c may be a length that should have wrapped.
// It lies within the given function, or anywhere if that is nil.
func (s *Syntax) Suspect(c *ssa.Const, within ast.Node) bool {
	return slices.ContainsFunc(s.Folded, func(f Folded) bool {
		if within != nil && (f.Call.Pos() < within.Pos() || within.End() < f.Call.End()) {
			return false
		}
		n, ok := Number(c)
		return ok && f.MayWrap() && n == cmmcore.Int64(f.Length)
	})
}

// SuspectArray reports whether v is the array that go/ssa makes for a slice
// whose capacity may be a length that should have wrapped.
func (s *Syntax) SuspectArray(v ssa.Value) bool {
	alloc, ok := v.(*ssa.Alloc)
	if !ok || alloc.Comment != "makeslice" || len(s.Folded) == 0 {
		return false
	}
	array, end := gotype.Array(alloc.Type()), s.StatementEnd(alloc.Pos())
	return array != nil && slices.ContainsFunc(s.Folded, func(f Folded) bool {
		return f.MayWrap() && f.Length == array.Len() && alloc.Pos() < f.Call.Pos() && f.Call.Pos() < end
	})
}

// findComputedLengths looks for an initialiser such as len(f()), where f returns an array.
func (s *Syntax) findComputedLengths() {
	for _, initializer := range s.info.InitOrder {
		ast.Inspect(initializer.Rhs, func(n ast.Node) bool {
			if call, ok := n.(*ast.CallExpr); ok && s.info.Types[call].Value == nil {
				if name := s.builtin(call); name == "len" || name == "cap" {
					_, fixed := fixedLength(s.info.TypeOf(call.Args[0]))
					s.computedLengths = s.computedLengths || fixed
				}
			}
			_, function := n.(*ast.FuncLit)
			return !function
		})
	}
}
