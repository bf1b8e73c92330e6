package instrument

import (
	"go/ast"
	"go/types"
	"slices"
)

// Bounds is the Check of an operation that panics on some indexes, sizes or counts.
const Bounds = "bounds"

// bounded writes e with its probe, if it is subject to the bounds check.
func (r *Rewriter) bounded(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.IndexExpr:
		return r.index(e)
	case *ast.SliceExpr:
		return r.slice(e)
	case *ast.CallExpr:
		return r.toArray(e) || r.sized(e) || r.counted(e)
	}
	return false
}

// sequence returns the slice, array or string type of e, which may be behind a pointer, or else nil.
func (r *Rewriter) sequence(e ast.Expr) types.Type {
	t := r.info.TypeOf(e).Underlying()
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem().Underlying()
	}
	switch t := t.(type) {
	case *types.Slice, *types.Array:
		return t
	case *types.Basic:
		if t.Info()&types.IsString != 0 {
			return t
		}
	}
	return nil
}

// mayPanic reports whether e has an index that the compiler has not checked already.
func (r *Rewriter) mayPanic(e *ast.IndexExpr) bool {
	t := r.sequence(e.X)
	_, isArray := t.(*types.Array)
	return t != nil && r.info.Types[e].IsValue() && (r.info.Types[e.Index].Value == nil || !isArray && r.info.Types[e.X].Value == nil)
}

func (r *Rewriter) index(e *ast.IndexExpr) bool {
	if !r.mayPanic(e) {
		return false
	}
	switch t := r.sequence(e.X).(type) {
	case *types.Array:
		r.place(e.X)
		r.printf("[")
		r.open("Index", e, Bounds)
		r.expr(e.Index)
		r.printf(", %d)]", t.Len())
	case *types.Slice:
		r.printf("(*")
		r.open("Elem", e, Bounds)
		r.list(e.X, e.Index)
		r.printf("))")
	default:
		r.open("Byte", e, Bounds)
		r.list(e.X, e.Index)
		r.printf(")")
	}
	return true
}

// stored writes value, which is the last operand of an assignment.
// The indexes of the targets are checked after it, so it is followed by their probes.
func (r *Rewriter) stored(value ast.Expr, targets ...ast.Expr) {
	var elements []*ast.IndexExpr
	for _, target := range targets {
		if e, ok := ast.Unparen(target).(*ast.IndexExpr); ok && r.mayPanic(e) {
			elements = append(elements, e)
		}
	}
	tv := r.info.Types[value]
	if _, several := tv.Type.(*types.Tuple); several || tv.IsNil() || len(elements) == 0 {
		r.expr(value)
		return
	}
	if r.printf("probe.Then"); tv.Value != nil {
		r.printf("[%s]", r.typeName(tv.Type))
	}
	r.printf("(")
	r.expr(value)
	r.printf(", true")
	for _, e := range elements {
		r.printf(" && ")
		r.open("Within", e, Bounds)
		r.printf("%s, len(%s))", r.text(e.Index), r.text(e.X))
	}
	r.printf(")")
}

func (r *Rewriter) slice(e *ast.SliceExpr) bool {
	t, operands := r.sequence(e.X), []ast.Expr{e.Low, e.High, e.Max}
	if t == nil || e.Low == nil && e.High == nil {
		return false
	}
	if _, isString := t.(*types.Basic); isString {
		r.open("Substring", e, Bounds)
		operands = operands[:2]
	} else {
		r.open("Slice", e, Bounds)
	}
	r.expr(e.X)
	if _, isArray := t.(*types.Array); isArray {
		r.printf("[:]")
	}
	for _, operand := range operands {
		r.printf(", ")
		r.bound(operand)
	}
	r.printf(")")
	return true
}

// bound writes e, which may be nil, as a probe.Bound.
func (r *Rewriter) bound(e ast.Expr) {
	if e == nil {
		r.printf("probe.Bound{}")
		return
	}
	r.printf("probe.Given(")
	r.expr(e)
	r.printf(")")
}

// toArray writes the conversion of a slice to an array, or to a pointer to one.
func (r *Rewriter) toArray(e *ast.CallExpr) bool {
	if !r.info.Types[e.Fun].IsType() {
		return false
	}
	array, isArray := r.sequence(e).(*types.Array)
	if _, fromSlice := r.sequence(e.Args[0]).(*types.Slice); !isArray || !fromSlice {
		return false
	}
	r.printf("%s(", r.text(e.Fun))
	r.open("Array", e, Bounds)
	r.printf("%d, ", array.Len())
	r.expr(e.Args[0])
	r.printf("))")
	return true
}

// sized writes a call of a built-in function that takes a size.
func (r *Rewriter) sized(e *ast.CallExpr) bool {
	builtin, ok := r.callee(e).(*types.Builtin)
	if !ok || len(e.Args) < 2 || builtin.Name() != "make" && builtin.Name() != "Slice" {
		return false
	}
	switch t := r.info.TypeOf(e.Args[0]).Underlying().(type) {
	case *types.Slice:
		r.open("Make["+r.text(e.Args[0])+"]", e, Bounds)
		r.bound(e.Args[1])
		r.printf(", ")
		r.bound(append(slices.Clone(e.Args), nil)[2])
	case *types.Chan:
		r.printf("make(%s, ", r.text(e.Args[0]))
		r.open("Buffer["+r.typeName(t.Elem())+"]", e, Bounds)
		r.bound(e.Args[1])
		r.printf(")")
	case *types.Pointer:
		r.printf("%s(", r.text(e.Fun))
		r.expr(e.Args[0])
		r.printf(", ")
		r.open("Extent", e, Bounds)
		r.bound(e.Args[1])
		r.printf(")")
	default:
		return false
	}
	r.printf(")")
	return true
}
