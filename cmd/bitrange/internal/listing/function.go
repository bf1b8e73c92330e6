package listing

import (
	"go/ast"
	"go/parser"
	"go/token"
	"regexp"
	"slices"
	"strings"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/excerpt"
	"github.com/bitrange/bitrange/passes/finding"
)

// decoration matches what people may write around a receiver: (*List[T]).Len.
var decoration = regexp.MustCompile(`[()*]|\[.*\]`)

// Function narrows report to the functions with the given name, and returns
// their regions in the named files. A method is "Type.Method" or just "Method".
func Function(name string, report *finding.Report, names []string, files *excerpt.Files) []Region {
	name = decoration.ReplaceAllString(name, "")
	matches := func(declared string) bool { return declared == name || strings.HasSuffix(declared, "."+name) }
	report.Operations = slices.DeleteFunc(report.Operations, func(f finding.Finding) bool { return !matches(f.Function) })
	report.Values = slices.DeleteFunc(report.Values, func(v finding.Value) bool { return !matches(v.Function) })

	var regions []Region
	for _, file := range names {
		fset := token.NewFileSet()
		syntax, err := parser.ParseFile(fset, file, strings.Join(files.Lines(file), "\n"), parser.SkipObjectResolution|parser.ParseComments)
		if err != nil {
			continue // it has changed since it was analysed
		}
		for _, decl := range syntax.Decls {
			if fn, ok := decl.(*ast.FuncDecl); ok && matches(declaredName(fn)) {
				regions = append(regions, Region{file, fset.PositionFor(start(fn), false).Line, fset.PositionFor(fn.End(), false).Line})
			}
		}
	}
	return regions
}

// start returns where to start showing fn: at its doc comment, if that declares a range.
func start(fn *ast.FuncDecl) token.Pos {
	declares := func(c *ast.Comment) bool { return strings.HasPrefix(c.Text, "//bitrange:range") }
	if fn.Doc != nil && slices.ContainsFunc(fn.Doc.List, declares) {
		return fn.Doc.Pos()
	}
	return fn.Pos()
}

// declaredName returns a function's name as findings give it.
func declaredName(fn *ast.FuncDecl) string {
	if fn.Recv != nil {
		for node := range ast.Preorder(fn.Recv.List[0].Type) {
			if receiver, ok := node.(*ast.Ident); ok {
				return receiver.Name + "." + fn.Name.Name
			}
		}
	}
	return fn.Name.Name
}
