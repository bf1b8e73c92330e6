package evidence

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/bitrange/bitrange/lowering"
)

// decodedAt returns where a decoder fills the variable or field that source was read from.
func (f *Finder) decodedAt(source *lowering.Source) token.Pos {
	if f.filled == nil {
		f.findDecoders()
	}
	if len(f.filled) == 0 {
		return token.NoPos
	}
	root := source.Root
	if load, ok := root.(*ssa.UnOp); ok {
		root = load.X // the pointer that flag.Int returns is kept in a variable
	}
	if root != nil && root.Pos().IsValid() && f.filled[root.Pos()].IsValid() {
		return f.filled[root.Pos()]
	}
	if load, ok := source.Value.(*ssa.UnOp); ok {
		if addr, ok := load.X.(*ssa.FieldAddr); ok {
			if p, ok := addr.X.Type().Underlying().(*types.Pointer); ok {
				if s, ok := p.Elem().Underlying().(*types.Struct); ok {
					return f.filled[s.Field(addr.Field).Pos()]
				}
			}
		}
	}
	return token.NoPos
}

func (f *Finder) findDecoders() {
	f.filled = make(map[token.Pos]token.Pos)
	for _, file := range f.Files {
		if !slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return hasDecoders(strings.Trim(spec.Path.Value, `"`)) }) {
			continue
		}
		for n := range ast.Preorder(file) {
			switch n := n.(type) {
			case *ast.CallExpr:
				if f.isDecoder(n) {
					f.filled[n.Lparen] = n.Lparen
					for _, arg := range n.Args {
						f.fill(arg, n.Lparen)
					}
				}
			case *ast.ValueSpec:
				if len(n.Values) == 1 && len(n.Names) == 1 {
					if call, ok := n.Values[0].(*ast.CallExpr); ok && f.isDecoder(call) {
						f.filled[n.Names[0].Pos()] = call.Lparen
					}
				}
			}
		}
	}
}

func hasDecoders(path string) bool {
	return path == "fmt" || path == "flag" || strings.HasPrefix(path, "encoding/")
}

func (f *Finder) isDecoder(call *ast.CallExpr) bool {
	selector, ok := call.Fun.(*ast.SelectorExpr)
	if !ok {
		return false
	}
	name := selector.Sel.Name
	scans, decodes := strings.Contains(name, "scan") || strings.HasPrefix(name, "Scan"), name == "Read" || name == "Decode" || name == "Unmarshal"
	isFlag := strings.HasPrefix(name, "Int") || strings.HasPrefix(name, "Uint") || strings.HasPrefix(name, "Duration")
	if !scans && !decodes && !isFlag {
		return false
	}
	fn := typeutil.StaticCallee(f.Info, call)
	if fn == nil || fn.Pkg() == nil {
		return false
	}
	path := fn.Pkg().Path()
	return path == "fmt" && scans || path == "flag" && isFlag || strings.HasPrefix(path, "encoding/") && decodes
}

// fill records that the call at pos fills what arg points to.
func (f *Finder) fill(arg ast.Expr, pos token.Pos) {
	if address, ok := ast.Unparen(arg).(*ast.UnaryExpr); ok && address.Op == token.AND {
		switch x := ast.Unparen(address.X).(type) {
		case *ast.Ident:
			f.filled[f.Info.ObjectOf(x).Pos()] = pos
		case *ast.SelectorExpr:
			f.filled[f.Info.ObjectOf(x.Sel).Pos()] = pos
		}
	}
	if p, ok := f.Info.TypeOf(arg).Underlying().(*types.Pointer); ok {
		f.fillFields(p.Elem(), pos)
	}
}

func (f *Finder) fillFields(t types.Type, pos token.Pos) {
	switch t := t.Underlying().(type) {
	case *types.Struct:
		for field := range t.Fields() {
			if field.Exported() && field.Pos().IsValid() && !f.filled[field.Pos()].IsValid() {
				f.filled[field.Pos()] = pos
				f.fillFields(field.Type(), pos)
			}
		}
	case *types.Pointer:
		if _, ok := t.Elem().Underlying().(*types.Struct); ok {
			f.fillFields(t.Elem(), pos)
		}
	case *types.Slice:
		if _, ok := t.Elem().Underlying().(*types.Struct); ok {
			f.fillFields(t.Elem(), pos)
		}
	}
}
