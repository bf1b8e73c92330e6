package lowering

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"
)

// createImports creates the packages that c.Pkg imports, with just the functions and variables that it names.
// Given no syntax, go/ssa would create every member of every import, at a third of the cost of building c.Pkg.
func createImports(prog *ssa.Program, c Config) {
	files := make(map[*types.Package]*ast.File)
	for _, imported := range c.Pkg.Imports() {
		files[imported] = new(ast.File)
	}
	info := &types.Info{Defs: make(map[*ast.Ident]types.Object)}
	declared := make(map[types.Object]bool)
	for _, obj := range c.Info.Uses {
		if obj.Pkg() == c.Pkg {
			continue
		}
		if fn, ok := obj.(*types.Func); ok {
			obj = fn.Origin()
		}
		if file := files[obj.Pkg()]; file != nil && !declared[obj] {
			declared[obj] = true
			name := ast.NewIdent(obj.Name())
			if decl := outline(name, obj); decl != nil {
				info.Defs[name], file.Decls = obj, append(file.Decls, decl)
			}
		}
	}
	for _, imported := range c.Pkg.Imports() {
		if imported == types.Unsafe {
			prog.CreatePackage(imported, nil, nil, true)
		} else {
			prog.CreatePackage(imported, []*ast.File{files[imported]}, info, true)
		}
	}
}

// outline returns a declaration that only names obj, or nil if go/ssa needs none.
func outline(name *ast.Ident, obj types.Object) ast.Decl {
	switch obj := obj.(type) {
	case *types.Func:
		if recv := obj.Signature().Recv(); recv == nil || !types.IsInterface(recv.Type()) {
			return &ast.FuncDecl{Name: name, Type: new(ast.FuncType)}
		}
	case *types.Var:
		if !obj.IsField() {
			return &ast.GenDecl{Tok: token.VAR, Specs: []ast.Spec{&ast.ValueSpec{Names: []*ast.Ident{name}}}}
		}
	}
	return nil
}
