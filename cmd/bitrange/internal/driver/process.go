package driver

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/types"
	"maps"
	"os"
	"runtime/debug"
	"slices"
	"sync"

	"github.com/bitrange/bitrange/passes/finding"
	"golang.org/x/tools/go/analysis"
)

// maxErrors is how many errors of one package are shown, as in the compiler.
const maxErrors = 10

// process type-checks and analyses a unit whose imports are ready.
func (r *run) process(u *unit) {
	signalReady := sync.OnceFunc(func() { close(u.ready) })
	defer signalReady()
	checked := false
	defer func() {
		if cause := recover(); cause != nil {
			u.fail("internal error in package %s: %v\n%s", u.path(), cause, debug.Stack())
			if !checked {
				u.broken = u.path()
			}
		}
	}()

	if u.cached || !u.buildable() {
		return
	}
	files, info := r.typeCheck(u)
	checked = true
	if len(u.errors) > 0 {
		u.broken = u.path()
		return
	}
	if u.Standard {
		signalReady() // there are no facts to wait for
	}
	if u.cacheFile != "" {
		writeCachedTypes(u, r.fset)
	}
	if u.role >= dependency && len(files) > 0 {
		if err := r.analyze(u, files, info); err != nil {
			u.fail("analysing package %s: %v", u.path(), err)
		}
	}
}

func (u *unit) fail(format string, args ...any) {
	u.errors = append(u.errors, Error{Message: fmt.Sprintf(format, args...)})
}

// buildable reports whether type checking is worth trying, and records why not.
func (u *unit) buildable() bool {
	if u.Error != nil {
		u.errors, u.broken = append(u.errors, u.listError()), u.path()
		return false
	}
	for _, id := range slices.Sorted(maps.Keys(u.imports)) {
		if u.broken = u.imports[id].broken; u.broken != "" {
			if u.role == root {
				u.fail("package %s is not analysed: it depends on %s, which does not build", u.path(), u.broken)
			}
			return false
		}
	}
	return u.ImportPath != "unsafe"
}

// typeCheck sets u.types, and u.errors if it does not compile.
// The results are complete only for a unit that is to be analysed.
func (r *run) typeCheck(u *unit) ([]*ast.File, *types.Info) {
	files := r.parse(u)
	if len(u.errors) > 0 {
		return nil, nil
	}
	config := &types.Config{Importer: u, Sizes: r.sizes, GoVersion: u.goVersion()}
	if u.role < dependency {
		// Errors are left out: they come from not running cgo, and do not
		// reach the API of any standard package.
		config.IgnoreFuncBodies, config.FakeImportC, config.Error = true, true, func(error) {}
		u.types, _ = config.Check(u.path(), r.fset, files, nil)
		return nil, nil
	}
	config.Error = func(err error) {
		typeErr := err.(types.Error)
		e := Error{r.fset.Position(typeErr.Pos), typeErr.Msg}
		if last := len(u.errors) - 1; last >= 0 && e.Message[0] == '\t' {
			u.errors[last].Message += "\n" + e.Message + fmt.Sprintf(" at line %d", e.Pos.Line)
		} else if len(u.errors) < maxErrors {
			u.errors = append(u.errors, e)
		}
	}
	info := newInfo(files)
	u.types, _ = config.Check(u.path(), r.fset, files, info)
	return files, info
}

// parse reads the files in turn, so that the order of their positions is the
// same in every run.
func (r *run) parse(u *unit) []*ast.File {
	names := u.absolute(u.GoFiles, u.CgoFiles)
	if u.CompiledGoFiles != nil {
		names = u.absolute(u.CompiledGoFiles)
	}
	mode := parser.SkipObjectResolution
	if u.role >= dependency {
		mode |= parser.ParseComments
	}
	var files []*ast.File
	for _, name := range names {
		file, err := parser.ParseFile(r.fset, name, nil, mode)
		if list, ok := errors.AsType[scanner.ErrorList](err); ok {
			for _, e := range list {
				u.errors = append(u.errors, Error{e.Pos, e.Msg})
			}
		} else if err != nil {
			u.fail("%v", err)
		}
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
	imported := u.imports[cmp.Or(u.ImportMap[path], path)]
	if imported == nil {
		return nil, errors.New("import cycle not allowed")
	}
	return imported.types, nil
}

// analyze runs the analyzers that the unit's role calls for.
func (r *run) analyze(u *unit, files []*ast.File, info *types.Info) error {
	results := make(map[*analysis.Analyzer]any)
	apply := func(analyzer *analysis.Analyzer) (err error) {
		results[analyzer], err = analyzer.Run(&analysis.Pass{
			Analyzer:         analyzer,
			Fset:             r.fset,
			Files:            files,
			OtherFiles:       u.absolute(u.SFiles, u.CFiles, u.CXXFiles, u.HFiles),
			Pkg:              u.types,
			TypesInfo:        info,
			TypesSizes:       r.sizes,
			Module:           u.Module,
			ResultOf:         results,
			ReadFile:         os.ReadFile,
			Report:           func(analysis.Diagnostic) {}, // the result says the same, in more detail
			ImportObjectFact: r.facts.load,
			ExportObjectFact: r.facts.store,
		})
		return err
	}
	for _, required := range r.Analyzer.Requires {
		if err := apply(required); err != nil {
			return err
		}
	}
	if u.role != root {
		return nil
	}
	if err := apply(r.Analyzer); err != nil {
		return err
	}
	u.report = results[r.Analyzer].(*finding.Report)
	return nil
}
