package instrument

import (
	"go/ast"
	"go/types"
	"regexp"
)

var (
	// takesCount matches the functions that panic on some counts or lengths.
	takesCount = regexp.MustCompile(`^(` +
		`(math/rand|\(\*math/rand\.Rand\))\.(Intn|Int31n|Int63n|Perm)|` +
		`\(\*math/rand/v2\.Rand\)\.(IntN|Int32N|Int64N|UintN|Uint32N|Uint64N|Perm)|` +
		`(strings|bytes)\.Repeat|\(\*(strings\.Builder|bytes\.Buffer)\)\.Grow|time\.NewTicker|` +
		`\(encoding/binary\.(big|little)Endian\)\.(Put)?Uint(16|32|64))$`)

	addsAtomically = regexp.MustCompile(`^(sync/atomic\.Add\w+|\(\*sync/atomic\.\w+\)\.Add)$`)
)

// callee returns what a call names, if it has a name.
func (r *Rewriter) callee(e *ast.CallExpr) types.Object {
	switch f := ast.Unparen(e.Fun).(type) {
	case *ast.Ident:
		return r.info.Uses[f]
	case *ast.SelectorExpr:
		return r.info.Uses[f.Sel]
	}
	return nil
}

func (r *Rewriter) calls(e *ast.CallExpr, names *regexp.Regexp) bool {
	fn, ok := r.callee(e).(*types.Func)
	return ok && names.MatchString(fn.FullName())
}

// counted writes a call that is subject to the bounds check.
func (r *Rewriter) counted(e *ast.CallExpr) bool {
	if !r.calls(e, takesCount) {
		return false
	}
	r.open("Call", e, Bounds)
	r.expr(e.Fun)
	r.printf(")(")
	r.list(e.Args...)
	r.printf(")")
	return true
}

// atomicAdd writes all but the end of the probe for an atomic add, if e is one.
func (r *Rewriter) atomicAdd(e *ast.CallExpr) bool {
	if !r.calls(e, addsAtomically) {
		return false
	}
	if len(e.Args) == 1 {
		r.open("AddBy", e, "overflow")
	} else {
		r.open("AddAt", e, "overflow")
	}
	r.list(append([]ast.Expr{e.Fun}, e.Args...)...)
	return true
}
