package bitrange

import (
	"go/ast"
	"go/printer"
	"go/token"
	"regexp"
	"slices"
	"strings"
)

// maxText is the most characters of an expression that a message quotes.
// Baselines know a finding by that text, so how it is shortened must not change.
const maxText = 72

var cgoName = regexp.MustCompile(`\(\*?_C(?:func|var|iconst|macro)_(\w+)\)|_Ctype_(\w+)`)

// text writes a node on one line, shortened if it is long.
func (s *syntaxIndex) text(n ast.Node) string {
	if expr, ok := n.(ast.Expr); ok {
		n = ast.Unparen(expr)
	}
	var text string
	if n.End()-n.Pos() > 20*maxText {
		text = outline(n)
	} else {
		text = strings.Join(strings.Fields(s.full(n)), " ")
	}
	if strings.Contains(text, "_C") {
		text = cgoName.ReplaceAllString(text, "C.$1$2")
	}
	if runes := []rune(text); len(runes) > maxText {
		return string(runes[:maxText*2/3]) + "…" + string(runes[len(runes)-maxText/4:])
	}
	return text
}

// full returns a node as it was typed if that is one line without comments, and else as gofmt would write it.
func (s *syntaxIndex) full(n ast.Node) string {
	if file := s.fset.File(n.Pos()); file != nil {
		contents, ok := s.texts.Load(file)
		if !ok {
			data, _ := s.read(file.Name()) // the printer will do if it is gone
			contents, _ = s.texts.LoadOrStore(file, string(data))
		}
		if all := contents.(string); len(all) == file.Size() {
			if typed := all[file.Offset(n.Pos()):file.Offset(n.End())]; !strings.Contains(typed, "\n") && !strings.Contains(typed, "/*") {
				return strings.Clone(typed)
			}
		}
	}
	// With no positions to go by, the printer breaks no lines of an expression.
	var b strings.Builder
	_ = printer.Fprint(&b, token.NewFileSet(), n) // writing to a Builder cannot fail
	return b.String()
}

// isVerbatim reports whether n can be replaced without losing a comment or editing cgo's output.
func (s *syntaxIndex) isVerbatim(n ast.Node) bool {
	return s.fset.Position(n.Pos()).Filename == s.fset.File(n.Pos()).Name() &&
		!slices.ContainsFunc(s.file(n.Pos()).Comments, func(g *ast.CommentGroup) bool { return n.Pos() < g.Pos() && g.Pos() < n.End() })
}

// outline writes just the outermost operation of a node that is too large to print for every operation in it.
func outline(n ast.Node) string {
	switch n := n.(type) {
	case *ast.BinaryExpr:
		return "… " + n.Op.String() + " …"
	case *ast.AssignStmt:
		return "… " + n.Tok.String() + " …"
	case *ast.CallExpr:
		if name, ok := n.Fun.(*ast.Ident); ok {
			return name.Name + "(…)"
		}
	}
	return "…"
}
