package survey

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// A test file can declare a method that hides a promoted one, or a function
// that hides a built-in. The other files then call it, but only under test:
// the program that ships calls something else.

// shadows are the functions of test files that other files refer to.
type shadows struct {
	funcs map[*types.Func]bool
	uses  []token.Pos
}

func findShadows(pkg *ssa.Package, files []*ast.File, info *types.Info) (s shadows) {
	inTest := func(pos token.Pos) bool {
		file := pkg.Prog.Fset.File(pos)
		return file != nil && strings.HasSuffix(file.Name(), "_test.go")
	}
	if !slices.ContainsFunc(files, func(file *ast.File) bool { return inTest(file.Package) }) {
		return s
	}
	s.funcs = make(map[*types.Func]bool)
	for id, obj := range info.Uses {
		if fn, ok := obj.(*types.Func); ok && fn.Pkg() == pkg.Pkg && inTest(fn.Pos()) && !inTest(id.Pos()) {
			s.funcs[fn.Origin()], s.uses = true, append(s.uses, id.Pos())
		}
	}
	return s
}

// UsesShadow reports whether fn refers to a shadow. The hidden method may
// take the address of its receiver, although the shadow does not.
func (p *Package) UsesShadow(fn *ssa.Function) bool {
	return fn.Syntax() != nil && slices.ContainsFunc(p.shadows.uses, func(pos token.Pos) bool { return fn.Syntax().Pos() <= pos && pos < fn.Syntax().End() })
}
