package instrument

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"
)

// panicking lists the checks whose failures are panics, in the order that package probe has them.
var panicking = [...]string{Bounds, "divide", "shift"}

// AsIs is like [Rewriter.File], but leaves the code and its lines as they are. So it
// keeps the compiler's order of evaluation, and its loops must end by themselves.
// It has a site for each line and each kind of panic.
func (r *Rewriter) AsIs(file *ast.File, source string, pkg *types.Package, info *types.Info) string {
	r.start(source, pkg, info)
	r.printf("%s; import %q%s\n", r.between(file.FileStart, file.Name.End()), r.Probe, r.between(file.Name.End(), file.FileEnd))
	lines := r.Fset.File(file.Pos())
	r.printf("func init() { probe.Lines(%q, %d) }\n", lines.Name(), len(r.Sites))
	function, decls := "", file.Decls
	for i, text := range strings.Split(source, "\n")[:lines.LineCount()] {
		if len(decls) > 0 && lines.Line(decls[0].Pos()) == i+1 {
			function, decls = r.text(decls[0]), decls[1:]
		}
		for _, check := range panicking {
			r.Sites = append(r.Sites, Site{Pos: token.Position{Filename: lines.Name(), Line: i + 1}, Check: check, Text: strings.TrimSpace(text), Function: function})
		}
	}
	r.entries(file)
	return r.out.String()
}

// IsLine reports whether s stands for all the operations in a line.
func (s *Site) IsLine() bool { return s.Pos.Column == 0 }
