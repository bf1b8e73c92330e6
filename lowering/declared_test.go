package lowering

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"testing"

	"golang.org/x/tools/go/packages"
)

// declareAll gives a range to every integer and length that can have one, by adding comments to the syntax.
func declareAll(file *ast.File, info *types.Info) {
	doc := func(pos token.Pos, ids []*ast.Ident) *ast.CommentGroup {
		group := new(ast.CommentGroup)
		for _, id := range ids {
			obj := info.Defs[id]
			if obj == nil {
				continue
			}
			subject := id.Name
			if b, ok := obj.Type().Underlying().(*types.Basic); !ok || b.Info()&types.IsInteger == 0 {
				subject = "len(" + id.Name + ")" // which is at fault, unless it has one
			}
			// Half of them exclude zero.
			text := "//bitrange:range " + subject + " in [" + []string{"0", "1"}[len(id.Name)%2] + ", 100]"
			group.List = append(group.List, &ast.Comment{Slash: pos, Text: text})
		}
		return group
	}
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Field:
			file.Comments = append(file.Comments, doc(n.Pos(), n.Names))
		case *ast.ValueSpec:
			file.Comments = append(file.Comments, doc(n.Pos(), n.Names))
		case *ast.TypeSpec:
			file.Comments = append(file.Comments, doc(n.Pos(), []*ast.Ident{n.Name}))
		}
		return true
	})
	groups := file.Comments[:0]
	for _, group := range file.Comments {
		if len(group.List) > 0 {
			groups = append(groups, group)
		}
	}
	file.Comments = groups
}

func TestRealCodeWithRangesIsValid(t *testing.T) {
	ways := 0
	lowerCorpus(t, declareAll, func(p *packages.Package, pkg *Package) {
		for _, w := range pkg.Declared.Ways {
			if ways++; !w.Pos.IsValid() {
				t.Errorf("%s: a way of kind %d into %s has no position", p.PkgPath, w.Kind, w.Name)
			}
		}
	})
	if ways == 0 {
		t.Error("nothing enters a range")
	}
}

func TestNoDeclarationsNoWork(t *testing.T) {
	pkg := Analyze(load(t, "type Kind int\nfunc F(n int) Kind { return Kind(n) }"))
	if !reflect.DeepEqual(pkg.Declared, Declared{}) {
		t.Errorf("got %+v for a package without directives", pkg.Declared)
	}
}
