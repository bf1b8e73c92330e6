package check

import (
	"fmt"

	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

var (
	invalid = syntax.Type{}
	boolean = syntax.Type{Kind: syntax.Boolean}
	integer = syntax.Type{Kind: syntax.Integer}
	nat     = syntax.Type{Kind: syntax.Nat}

	// An expression of literals alone has an open type until its context
	// settles it. One with a minus sign or a complement cannot become a nat.
	openNat     = syntax.Type{Kind: syntax.Nat, Bits: -1}
	openInteger = syntax.Type{Kind: syntax.Integer, Bits: -1}
)

func isOpen(t syntax.Type) bool { return t.Bits < 0 }

// expr checks e and returns its type, which may be open.
func (c *checker) expr(e syntax.Expr) (t syntax.Type) {
	switch e := e.(type) {
	case *syntax.Literal:
		t = literalType(e)
	case *syntax.Name:
		v := c.resolve(e)
		if t = v.Type; v.Len > 0 {
			c.errorf(e, "%s is an array; write %[1]s[i] for one of its elements", c.quote(e))
			t = invalid
		}
	case *syntax.Index:
		v := c.resolve(e.Array)
		if t = v.Type; v.Len == 0 && t != invalid {
			c.errorf(e, "%s is not an array: it has type %s", c.quote(e.Array), t)
			t = invalid
		}
		c.number(e.Index, "an index")
		c.close(e.Index)
	case *syntax.Step:
		t = c.number(e.X, fmt.Sprintf(`"%s%[1]s"`, e.Op))
		c.mutable(e.X)
	case *syntax.Paren:
		t = c.expr(e.X)
	case *syntax.Cast:
		c.expr(e.X)
		t = e.To
		if from := c.close(e.X); e.Numeric && (from == boolean || t == boolean) {
			c.errorf(e, "cast(T, e) converts between numeric types only; write %s", c.castOf(e.X, t))
		}
	case *syntax.Unary:
		t = c.unary(e)
	case *syntax.Chain:
		t = c.chain(e)
	case *syntax.Logical:
		for _, x := range e.Operands {
			c.condition(x, e.Op.String())
		}
		t = boolean
	}
	e.SetType(t)
	return t
}

func literalType(e *syntax.Literal) syntax.Type {
	switch {
	case e.Value == nil:
		return invalid
	case e.Boolean:
		return boolean
	case e.Value.Sign() < 0:
		return openInteger
	}
	return openNat
}

// number checks an expression that user, such as an operator, needs to be numeric.
func (c *checker) number(e syntax.Expr, user string) syntax.Type {
	t := c.expr(e)
	if t == boolean {
		c.errorf(e, "%s needs a number, but %s has type boolean; write %s", user, c.quote(e), c.castOf(e, integer))
		return invalid
	}
	return t
}

func (c *checker) operand(e syntax.Expr, op syntax.Token) syntax.Type {
	return c.number(e, `"`+op.String()+`"`)
}

// condition checks an expression that the given keyword needs to be boolean.
func (c *checker) condition(e syntax.Expr, keyword string) {
	c.expr(e)
	if t := c.close(e); t != boolean && t != invalid {
		c.errorf(e, "%q needs a boolean, but %s has type %s; compare it, or write %s", keyword, c.quote(e), t, c.castOf(e, boolean))
	}
}

// assign checks a value for target, which has type want.
func (c *checker) assign(e syntax.Expr, want syntax.Type, target syntax.Node) {
	t := c.expr(e)
	if t == invalid || want == invalid {
		return
	}
	if _, isLiteral := e.(*syntax.Literal); isOpen(t) {
		if t = want; want == boolean || !isLiteral {
			t = adopt(e.Type(), want)
		}
		c.settle(e, t)
	}
	if t != want && (t != nat || want != integer) {
		c.errorf(e, "%s has type %s but %s has type %s; write %s", c.quote(e), t, c.quote(target), want, c.castOf(e, want))
	}
}

func (c *checker) unary(e *syntax.Unary) syntax.Type {
	if e.Op == syntax.Not {
		c.condition(e.X, "not")
		return boolean
	}
	t := c.operand(e.X, e.Op)
	if t.Kind == syntax.Nat {
		t.Kind = syntax.Integer
	}
	return t
}

func (c *checker) chain(e *syntax.Chain) syntax.Type {
	t := c.operand(e.First, e.Links[0].Op)
	for i := range e.Links {
		link := &e.Links[i]
		y := c.operand(link.Y, link.Op)
		switch {
		case t == invalid || y == invalid:
		case isOpen(t) && isOpen(y) && link.Op.IsComparison():
			t, y = c.close(e.First), c.close(link.Y)
		case isOpen(t) && !isOpen(y):
			t = adopt(t, y)
			c.settleLinks(e.First, e.Links[:i], t)
		case isOpen(y) && !isOpen(t):
			y = adopt(y, t)
			c.settle(link.Y, y)
		}
		result, ok := common(t, y)
		if !ok {
			c.mismatch(e, i, t, y)
		}
		if t = result; link.Op.IsComparison() {
			t = boolean
		}
		link.SetType(t)
	}
	return t
}

// common returns the type in which an operator combines values of types x and y.
func common(x, y syntax.Type) (t syntax.Type, ok bool) {
	switch {
	case x == invalid || y == invalid:
		return invalid, true
	case x == y, x.Kind == syntax.Integer && y.Kind == syntax.Nat:
		return x, true
	case x.Kind == syntax.Nat && y.Kind == syntax.Integer:
		return y, true
	}
	return invalid, false
}

// mismatch reports that the operands of link i have types x and y. It suggests
// casting the left one if that loses nothing, and otherwise the right one.
func (c *checker) mismatch(e *syntax.Chain, i int, x, y syntax.Type) {
	link := &e.Links[i]
	var left syntax.Expr = e.First
	if i > 0 {
		left = &e.Links[i-1]
	}
	cast := c.castOf(link.Y, x)
	lo, hi := x.Bounds()
	fits := y == integer || hi != nil && y.Holds(lo) && y.Holds(hi)
	if fits && link.Op != syntax.Shl && link.Op != syntax.Shr {
		cast = c.castOf(left, y)
	}
	c.errorf(link, "the operands of %q must have one type, but %s has type %s and %s has type %s; write %s",
		link.Op, c.quote(left), x, c.quote(link.Y), y, cast)
}

// castOf returns the text of a cast of e to t.
func (c *checker) castOf(e syntax.Expr, t syntax.Type) string {
	format := "(%s) %s"
	switch e := e.(type) {
	case *syntax.Chain, *syntax.Link, *syntax.Logical:
		format = "(%s) (%s)"
	case *syntax.Unary:
		if e.Op == syntax.Not {
			format = "(%s) (%s)"
		}
	}
	return fmt.Sprintf(format, t, c.quote(e))
}

// adopt returns the type that an open expression takes beside one of the context's type.
func adopt(open, context syntax.Type) syntax.Type {
	if context == boolean || context == nat && open == openInteger {
		return integer
	}
	return context
}

// close settles e, which is checked, where the context needs no particular type.
func (c *checker) close(e syntax.Expr) syntax.Type {
	if isOpen(e.Type()) {
		c.settle(e, integer)
	}
	return e.Type()
}

// settle gives type t to an open expression.
func (c *checker) settle(e syntax.Expr, t syntax.Type) {
	e.SetType(t)
	switch e := e.(type) {
	case *syntax.Literal:
		if !t.Holds(e.Value) {
			c.errorf(e, "%s does not fit %s, which holds %s", c.quote(e), t, t.Values())
		}
	case *syntax.Paren:
		c.settle(e.X, t)
	case *syntax.Unary:
		c.settle(e.X, t)
	case *syntax.Chain:
		c.settleLinks(e.First, e.Links, t)
	}
}

func (c *checker) settleLinks(first syntax.Expr, links []syntax.Link, t syntax.Type) {
	c.settle(first, t)
	for i := range links {
		links[i].SetType(t)
		c.settle(links[i].Y, t)
	}
}
