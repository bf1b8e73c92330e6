package driver

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/types"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/toolchain"
)

// maxErrors is how many errors of one package are shown, as in the compiler.
const maxErrors = 10

// typeCheck checks the unit in full, and adds to its errors if it does not compile.
func (j *job) typeCheck() (*types.Package, []*ast.File, *types.Info) {
	files := j.parse()
	if len(j.errors) > 0 {
		return nil, nil, nil
	}
	config := &types.Config{Importer: j, Sizes: j.sizes, GoVersion: toolchain.Readable(j.goVersion())}
	config.Error = func(err error) {
		typeErr := err.(types.Error)
		e := Error{j.fset.Position(typeErr.Pos), typeErr.Msg}
		if last := len(j.errors) - 1; last >= 0 && e.Message[0] == '\t' {
			j.errors[last].Message += "\n" + e.Message + fmt.Sprintf(" at line %d", e.Pos.Line)
		} else if len(j.errors) < maxErrors {
			j.errors = append(j.errors, e)
		}
	}
	info := newInfo(files)
	pkg, _ := config.Check(j.path(), j.fset, files, info)
	return pkg, files, info
}

// parse parses the files in turn, so that the order of their positions is the
// same in every run.
func (j *job) parse() []*ast.File {
	var files []*ast.File
	for _, source := range j.goFiles {
		file, err := parser.ParseFile(j.fset, source.Name, source.Text, parser.SkipObjectResolution|parser.ParseComments)
		list, _ := errors.AsType[scanner.ErrorList](err)
		for _, e := range list {
			j.errors = append(j.errors, Error{e.Pos, e.Msg})
		}
		file.GoVersion = toolchain.Readable(file.GoVersion)
		files = append(files, file)
	}
	return files
}

// newInfo returns a full types.Info whose largest maps will seldom need to grow.
func newInfo(files []*ast.File) *types.Info {
	size := 0
	for _, file := range files {
		size += int(file.FileEnd - file.FileStart)
	}
	return &types.Info{
		Types:        make(map[ast.Expr]types.TypeAndValue, size/16),
		Uses:         make(map[*ast.Ident]types.Object, size/32),
		Defs:         make(map[*ast.Ident]types.Object, size/128),
		Selections:   make(map[*ast.SelectorExpr]*types.Selection),
		Implicits:    make(map[ast.Node]types.Object),
		Instances:    make(map[*ast.Ident]types.Instance),
		Scopes:       make(map[ast.Node]*types.Scope),
		FileVersions: make(map[*ast.File]string),
	}
}

// goVersion returns the language version of the unit, or "" for the newest.
func (u *unit) goVersion() string {
	if u.Module == nil {
		return ""
	}
	const withoutGoLine = "1.16"
	return "go" + cmp.Or(u.Module.GoVersion, withoutGoLine)
}

// Import implements [types.Importer].
func (u *unit) Import(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil
	}
	imported := u.imported[withoutVariant(cmp.Or(u.ImportMap[path], path))]
	if imported == nil {
		return nil, errors.New("import cycle not allowed")
	}
	return imported.types()
}
