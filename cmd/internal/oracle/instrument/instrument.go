// Package instrument rewrites Go source so that it records, through package
// probe, the operands of its checked operations and the values of its integer
// expressions.
//
// A probe is a call, so it fixes the order of evaluation. The result behaves as
// the original does only if that order does not matter, and if the left side of
// an assignment can be evaluated twice. Its goroutines must take turns.
package instrument

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A Site is something that a probe observes.
type Site struct {
	Pos, End token.Position
	Check    string // as bitrange names it, or Value
	Text     string
	Function string // the source of the declaration around it
}

// Value is the Check of an expression that is only watched.
const Value = "value"

// A Rewriter instruments the files of one program, and numbers their sites.
type Rewriter struct {
	Fset  *token.FileSet
	Probe string // the import path of package probe
	Sites []Site

	pkg      *types.Package
	info     *types.Info
	source   string
	function string
	out      strings.Builder
}

// File returns the instrumented source of a file that was parsed without comments.
// It has a further init function, which registers the exported functions with package probe.
func (r *Rewriter) File(file *ast.File, source string, pkg *types.Package, info *types.Info) string {
	r.start(source, pkg, info)
	r.printf("package %s\nimport %q\n", pkg.Name(), r.Probe)
	for _, decl := range file.Decls {
		r.function = r.text(decl)
		r.node(decl)
		r.printf("\n")
	}
	r.entries(file)
	return r.out.String()
}

func (r *Rewriter) start(source string, pkg *types.Package, info *types.Info) {
	r.pkg, r.info, r.source = pkg, info, source
	r.out.Reset()
}

func (r *Rewriter) printf(format string, args ...any) { fmt.Fprintf(&r.out, format, args...) }

func (r *Rewriter) between(from, to token.Pos) string {
	file := r.Fset.File(from)
	return r.source[file.Offset(from):file.Offset(to)]
}

func (r *Rewriter) text(n ast.Node) string { return r.between(n.Pos(), n.End()) }

// open starts the call of a probe, which has a site for each check.
func (r *Rewriter) open(probe string, n ast.Node, checks ...string) {
	r.printf("probe.%s(%d, ", probe, len(r.Sites))
	for _, check := range checks {
		r.Sites = append(r.Sites, Site{r.Fset.Position(n.Pos()), r.Fset.Position(n.End()), check, r.text(n), r.function})
	}
}

var operators = map[token.Token]struct {
	probe  string
	checks []string
}{
	token.ADD: {"Add", []string{"overflow"}},
	token.SUB: {"Sub", []string{"overflow"}},
	token.MUL: {"Mul", []string{"overflow"}},
	token.QUO: {"Quo", []string{"divide", "overflow"}},
	token.REM: {"Rem", []string{"divide"}},
	token.SHL: {"Shl", []string{"shift", "overflow"}},
	token.SHR: {"Shr", []string{"shift"}},
}

// node writes n with its probes.
func (r *Rewriter) node(n ast.Node) {
	switch n := n.(type) {
	case *ast.FuncDecl: // its parts overlap
		r.out.WriteString(r.between(n.Pos(), n.Body.Pos()))
		r.body(n.Body)
	case *ast.BranchStmt:
		if n.Tok == token.GOTO {
			r.printf("{ probe.Tick(); %s }", r.text(n))
		} else {
			r.parts(n)
		}
	case *ast.IncDecStmt:
		op := map[token.Token]token.Token{token.INC: token.ADD, token.DEC: token.SUB}[n.Tok]
		r.update(n, n.X, op, nil)
	case *ast.AssignStmt:
		r.update(n, n.Lhs[0], n.Tok-token.ADD_ASSIGN+token.ADD, n.Rhs[0])
	case ast.Expr:
		r.expr(n)
	default:
		r.parts(n)
	}
}

// update writes the statement n, which may be x op= y. A nil y stands for 1.
func (r *Rewriter) update(n ast.Stmt, x ast.Expr, op token.Token, y ast.Expr) {
	operator, checked := operators[op]
	if !checked || !isInteger(r.info.TypeOf(x)) {
		r.parts(n)
		return
	}
	r.printf("%s = ", r.text(x))
	r.open(operator.probe, n, operator.checks...)
	if y == nil {
		r.place(x)
		r.printf(", 1)")
		return
	}
	r.target(x)
	r.printf(", ")
	r.stored(y, x)
	r.printf(")")
}

// target writes the left side of an assignment, whose last index is checked by [Rewriter.stored].
func (r *Rewriter) target(e ast.Expr) { r.parts(ast.Unparen(e)) }

// list writes expressions with commas between them.
func (r *Rewriter) list(list ...ast.Expr) {
	for i, e := range list {
		if i > 0 {
			r.printf(", ")
		}
		r.expr(e)
	}
}

func (r *Rewriter) expr(e ast.Expr) {
	tv := r.info.Types[e]
	if tv.Value != nil {
		r.out.WriteString(r.text(e))
		return
	}
	if _, paren := e.(*ast.ParenExpr); paren {
		r.parts(e)
		return
	}
	// A receive may be the case of a select.
	if unary, _ := e.(*ast.UnaryExpr); !tv.IsValue() || !isInteger(tv.Type) || unary != nil && unary.Op == token.ARROW {
		r.place(e)
		return
	}
	if !r.operation(e, tv.Type) {
		r.open("Value", e, Value)
		r.place(e)
	}
	r.printf(")")
}

// operation writes all but the end of the probe for e, if e is checked. It has type t.
func (r *Rewriter) operation(e ast.Expr, t types.Type) bool {
	switch e := e.(type) {
	case *ast.BinaryExpr:
		operator, checked := operators[e.Op]
		if checked {
			// The type of 1 << n comes from the context, which the probe takes away.
			r.open(operator.probe+"["+r.typeName(t)+"]", e, operator.checks...)
			r.list(e.X, e.Y)
		}
		return checked
	case *ast.UnaryExpr:
		if e.Op == token.SUB {
			r.open("Neg", e, "overflow")
			r.expr(e.X)
			return true
		}
	case *ast.CallExpr:
		if !r.info.Types[e.Fun].IsType() {
			return r.atomicAdd(e)
		}
		switch from := r.info.Types[e.Args[0]]; {
		case from.Value != nil || types.Identical(from.Type, t):
			return false
		case isInteger(from.Type):
			r.open("Convert["+r.typeName(t)+"]", e, "conversion")
		case is(from.Type, types.IsFloat):
			r.open("Truncate["+r.typeName(t)+"]", e, "float")
		default:
			return false
		}
		r.expr(e.Args[0])
		return true
	}
	return false
}

func (r *Rewriter) typeName(t types.Type) string {
	return types.TypeString(types.Default(t), func(p *types.Package) string {
		if p == r.pkg {
			return ""
		}
		return p.Name()
	})
}

// parts writes n with probes in its children only.
func (r *Rewriter) parts(n ast.Node) {
	done := n.Pos()
	ast.Inspect(n, func(child ast.Node) bool {
		if child == n || child == nil {
			return true
		}
		r.out.WriteString(r.between(done, child.Pos()))
		done = child.End()
		assignment, _ := n.(*ast.AssignStmt)
		switch block, isBlock := child.(*ast.BlockStmt); {
		case assignment != nil && child.Pos() < assignment.TokPos:
			r.target(child.(ast.Expr))
		case assignment != nil && child.End() == assignment.End():
			r.stored(child.(ast.Expr), assignment.Lhs...)
		case isBlock && repeats(n):
			r.body(block)
		case r.isSkipped(n, child):
			r.out.WriteString(r.text(child))
		case staysInPlace(n, child):
			r.place(child.(ast.Expr))
		default:
			r.node(child)
		}
		return false
	})
	r.out.WriteString(r.between(done, n.End()))
}

// place writes an expression whose value is not recorded, and keeps it addressable.
func (r *Rewriter) place(e ast.Expr) {
	unary, _ := e.(*ast.UnaryExpr)
	switch paren, _ := e.(*ast.ParenExpr); {
	case paren != nil:
		r.printf("(")
		r.place(paren.X)
		r.printf(")")
	case unary != nil && unary.Op == token.AND && !isLiteral(unary.X):
		r.printf("probe.Now(") // otherwise the probes to its right would run before a nil pointer is found
		r.parts(e)
		r.printf(")")
	case !r.bounded(e):
		r.parts(e)
	}
}

// isSkipped reports whether child is an array that a range loop needs only the length of.
// It is not evaluated, as it would be with a probe in it.
func (r *Rewriter) isSkipped(parent, child ast.Node) bool {
	loop, ok := parent.(*ast.RangeStmt)
	if !ok || child != loop.X || loop.Value != nil {
		return false
	}
	_, ok = r.sequence(loop.X).(*types.Array)
	return ok
}

func (r *Rewriter) body(block *ast.BlockStmt) {
	// A goroutine must wait for its turn before it takes fuel, and must not be halted before it can say so.
	rest := *block
	for len(rest.List) > 0 && synchronizes(rest.List[0]) {
		rest.Lbrace, rest.List = rest.List[0].End(), rest.List[1:]
	}
	start := max(rest.Lbrace, block.Lbrace+1)
	r.printf("%s; probe.Tick(); ", r.between(block.Lbrace, start))
	rest.Lbrace = start
	r.parts(&rest)
}

// synchronizes reports whether s is "defer close(c)" or "<-c".
func synchronizes(s ast.Stmt) bool {
	switch s := s.(type) {
	case *ast.DeferStmt:
		name, _ := s.Call.Fun.(*ast.Ident)
		return name != nil && name.Name == "close"
	case *ast.ExprStmt:
		receive, _ := s.X.(*ast.UnaryExpr)
		return receive != nil && isName(receive.X)
	}
	return false
}

func isName(e ast.Expr) bool {
	_, ok := e.(*ast.Ident)
	return ok
}

func isLiteral(e ast.Expr) bool {
	_, ok := e.(*ast.CompositeLit)
	return ok
}

// repeats reports whether the block of n is the body of a loop or a function.
func repeats(n ast.Node) bool {
	switch n.(type) {
	case *ast.ForStmt, *ast.RangeStmt, *ast.FuncLit:
		return true
	}
	return false
}

// staysInPlace reports whether parent needs more of child than its value.
func staysInPlace(parent, child ast.Node) bool {
	switch parent := parent.(type) {
	case *ast.RangeStmt:
		return child == parent.Key || child == parent.Value
	case *ast.UnaryExpr:
		return parent.Op == token.AND
	case *ast.SelectorExpr, *ast.IncDecStmt, *ast.DeferStmt, *ast.GoStmt:
		return true
	}
	return false
}

func isInteger(t types.Type) bool { return is(t, types.IsInteger) }

// is reports whether t is a basic type with a property, or a type parameter with only such terms.
func is(t types.Type, property types.BasicInfo) bool {
	if param, ok := t.(*types.TypeParam); ok {
		list := terms(param)
		return len(list) > 0 && !slices.ContainsFunc(list, func(t types.Type) bool { return !is(t, property) })
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&property != 0
}

// terms returns the types that a constraint lists, if it is a plain union.
func terms(param *types.TypeParam) (list []types.Type) {
	for embedded := range param.Underlying().(*types.Interface).EmbeddedTypes() {
		union, ok := embedded.(*types.Union)
		if !ok {
			return []types.Type{embedded}
		}
		for term := range union.Terms() {
			list = append(list, term.Type())
		}
	}
	return list
}
