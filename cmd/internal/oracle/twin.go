package oracle

import (
	"embed"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/bitrange/bitrange/cmd/internal/oracle/generate"
	"github.com/bitrange/bitrange/cmd/internal/oracle/instrument"
)

//go:embed probe/*.go
var probeSource embed.FS

const probePath = generate.Module + "/probe"

const twinMain = `//go:debug randautoseed=0
package main

import (
	%q
%s)

func main() {
	probe.Run()
	if err := probe.Print(); err != nil {
		panic(err)
	}
}
`

// standard imports the standard library. It is shared, since it asks the go command about each package.
var standard = importer.Default()

// A twinner instruments each package of a program as it is imported.
type twinner struct {
	plain, twin Sources
	sizes       types.Sizes
	rewriter    instrument.Rewriter
	packages    map[string]*types.Package
}

// twinOf returns the instrumented program, and the sites that it numbers.
func twinOf(plain Sources, goarch string) (Sources, []instrument.Site, error) {
	t := &twinner{
		plain:    plain,
		twin:     make(Sources),
		sizes:    types.SizesFor("gc", goarch),
		rewriter: instrument.Rewriter{Fset: token.NewFileSet(), Probe: probePath},
		packages: make(map[string]*types.Package),
	}
	for _, name := range slices.Sorted(maps.Keys(plain)) {
		if _, err := t.Import(generate.Module + "/" + path.Dir(name)); err != nil {
			return nil, nil, err
		}
	}
	var imports strings.Builder
	for _, importPath := range slices.Sorted(maps.Keys(t.packages)) {
		fmt.Fprintf(&imports, "\t_ %q\n", importPath)
	}
	t.twin["main.go"] = fmt.Sprintf(twinMain, probePath, &imports)
	probes, _ := fs.Glob(probeSource, "probe/*.go") // embedded files are always there
	for _, name := range probes {
		text, _ := probeSource.ReadFile(name)
		t.twin[name] = string(text)
	}
	return t.twin, t.rewriter.Sites, nil
}

// Import implements [types.Importer].
func (t *twinner) Import(importPath string) (*types.Package, error) {
	dir, own := strings.CutPrefix(importPath, generate.Module+"/")
	if !own {
		return standard.Import(importPath)
	}
	if pkg := t.packages[importPath]; pkg != nil {
		return pkg, nil
	}
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(t.plain)), func(name string) bool { return path.Dir(name) != dir })
	files := make([]*ast.File, len(names))
	for i, name := range names {
		var err error
		if files[i], err = parser.ParseFile(t.rewriter.Fset, name, t.plain[name], parser.SkipObjectResolution); err != nil {
			return nil, err
		}
	}
	config := types.Config{Importer: t, Sizes: t.sizes}
	info := &types.Info{Types: make(map[ast.Expr]types.TypeAndValue), Defs: make(map[*ast.Ident]types.Object), Uses: make(map[*ast.Ident]types.Object)}
	pkg, err := config.Check(importPath, t.rewriter.Fset, files, info)
	if err != nil {
		return nil, err
	}
	t.packages[importPath] = pkg
	for i, name := range names {
		rewrite := t.rewriter.File
		if strings.HasSuffix(name, generate.AsIs+".go") {
			rewrite = t.rewriter.AsIs
		}
		t.twin[name] = rewrite(files[i], t.plain[name], pkg, info)
	}
	return pkg, nil
}
