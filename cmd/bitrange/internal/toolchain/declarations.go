package toolchain

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A File is the name and the text of a source file.
type File struct {
	Name string
	Text []byte
}

// Declarations returns the types of a package that the go command can build,
// without a look at the bodies of its functions and without running cgo.
// It fails only if the package's API cannot be made out.
func Declarations(path string, fset *token.FileSet, files []File, importer types.Importer, sizes types.Sizes) (*types.Package, error) {
	var syntax []*ast.File
	for _, file := range files {
		parsed, err := parseDeclarations(fset, file)
		if err != nil {
			return nil, err
		}
		emptyLiterals(parsed)
		syntax = append(syntax, parsed)
	}
	config := &types.Config{Importer: importer, Sizes: sizes, IgnoreFuncBodies: true, FakeImportC: true, Error: func(error) {}}
	pkg, err := config.Check(path, fset, syntax, nil)
	// The errors that come from not running cgo reach the API of no standard package.
	if err != nil && !slices.ContainsFunc(syntax, importsC) && hasInvalidAPI(pkg) {
		return nil, err
	}
	return pkg, nil
}

func importsC(file *ast.File) bool {
	return slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"C"` })
}

// parseDeclarations parses a file, and forgives what cannot affect other code.
func parseDeclarations(fset *token.FileSet, file File) (*ast.File, error) {
	syntax, err := parser.ParseFile(fset, file.Name, file.Text, parser.SkipObjectResolution|parser.AllErrors)
	faults, ok := errors.AsType[scanner.ErrorList](err)
	if err != nil && !ok {
		return nil, err
	}
	for _, fault := range faults {
		pos := syntax.FileStart + token.Pos(fault.Pos.Offset)
		i := slices.IndexFunc(syntax.Decls, func(decl ast.Decl) bool { return decl.Pos() <= pos && pos < decl.End() })
		if i < 0 {
			return nil, fault
		}
		method, ok := syntax.Decls[i].(*ast.FuncDecl)
		if !ok || method.Recv == nil || pos < method.Name.End() || pos >= method.Type.Params.Pos() {
			return nil, fault
		}
		// The method has type parameters. It must stay, since it may hide a
		// promoted one, but with a signature that fits no call and no interface.
		unusable, _ := parser.ParseExpr("func(struct{ genericMethod int })")
		method.Type.Params, method.Type.Results = unusable.(*ast.FuncType).Params, nil
	}
	syntax.GoVersion = Readable(syntax.GoVersion)
	return syntax, nil
}

// emptyLiterals drops the elements of the tables that initialise variables, where the type does not depend on them.
func emptyLiterals(file *ast.File) {
	for _, decl := range file.Decls {
		if decl, ok := decl.(*ast.GenDecl); ok && decl.Tok == token.VAR {
			ast.Inspect(decl, func(n ast.Node) bool {
				literal, ok := n.(*ast.CompositeLit)
				if ok && !countsElements(literal) {
					literal.Elts = nil
				}
				return !ok
			})
		}
	}
}

// countsElements reports whether a literal has the form [...]T{}.
func countsElements(literal *ast.CompositeLit) bool {
	array, ok := literal.Type.(*ast.ArrayType)
	if ok {
		_, ok = array.Len.(*ast.Ellipsis)
	}
	return ok
}

// hasInvalidAPI reports whether an error has left a hole that an importer could meet.
// The type checker would keep silent about whatever touches the hole.
func hasInvalidAPI(pkg *types.Package) bool {
	var api strings.Builder
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		if _, isType := object.(*types.TypeName); !isType && !object.Exported() {
			continue
		}
		fmt.Fprintln(&api, object, object.Type().Underlying())
		if named, ok := object.Type().(*types.Named); ok {
			for method := range named.Methods() {
				fmt.Fprintln(&api, method)
			}
		}
	}
	return strings.Contains(api.String(), types.Typ[types.Invalid].String())
}
