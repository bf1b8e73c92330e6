// Package check resolves the names of a CMM program and checks its types.
package check

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/bitrange/bitrange/cmmcore/native/internal/cmmfile"
	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

// File parses and checks a file. The error lists its syntax and type errors.
func File(file *cmmfile.File) (*syntax.Program, error) {
	errs := &cmmfile.Errors{File: file}
	prog := syntax.Parse(errs)
	c := &checker{
		prog:       prog,
		errs:       errs,
		isWhile:    strings.EqualFold(filepath.Ext(file.Name), ".while"),
		incomplete: errs.Err() != nil,
		visible:    make(map[string][]*syntax.Var),
		undeclared: make(map[string]*syntax.Var),
	}
	outermost := c.sequence(prog.Body)
	if err := errs.Err(); err != nil {
		return nil, err
	}
	prog.Outermost = inSourceOrder(outermost, prog.Implicit)
	prog.Inputs = inSourceOrder(prog.Inputs, markInputs(prog))
	return prog, nil
}

func inSourceOrder(a, b []*syntax.Var) []*syntax.Var {
	return slices.SortedFunc(slices.Values(slices.Concat(a, b)), syntax.ByPosition)
}

type checker struct {
	prog       *syntax.Program
	errs       *cmmfile.Errors
	isWhile    bool // variables need no declaration
	incomplete bool // the parser may have skipped a declaration

	visible    map[string][]*syntax.Var // innermost last
	undeclared map[string]*syntax.Var
}

func (c *checker) errorf(n syntax.Node, format string, args ...any) {
	c.errs.Add(n.Extent().Pos, format, args...)
}

func (c *checker) quote(n syntax.Node) string { return c.prog.File.Quote(n.Extent()) }

// sequence checks a scope and returns the variables that it declares.
func (c *checker) sequence(body []syntax.Stmt) []*syntax.Var {
	var declared []*syntax.Var
	for _, s := range body {
		c.statement(s)
		if d, ok := s.(*syntax.Decl); ok {
			declared = append(declared, d.Var)
			c.visible[d.Var.Name] = append(c.visible[d.Var.Name], d.Var)
		}
	}
	for _, v := range declared {
		stack := c.visible[v.Name]
		c.visible[v.Name] = stack[:len(stack)-1]
	}
	return declared
}

func (c *checker) statement(s syntax.Stmt) {
	switch s := s.(type) {
	case *syntax.Decl:
		if s.Init != nil {
			c.assign(s.Init, s.Var.Type, s.Var)
		}
		if s.Var.Input {
			c.input(s.Var)
		}
	case *syntax.Assign:
		t := c.expr(s.Target)
		if name, ok := s.Target.(*syntax.Name); ok {
			c.mutable(name)
		}
		c.assign(s.Value, t, s.Target)
	case *syntax.Step:
		c.expr(s)
	case *syntax.Block:
		c.sequence(s.Body)
	case *syntax.If:
		for _, arm := range s.Arms {
			c.condition(arm.Cond, "if")
			c.statement(arm.Body)
		}
		c.statement(s.Else)
	case *syntax.While:
		c.condition(s.Cond, "while")
		c.statement(s.Body)
	}
}

func (c *checker) input(v *syntax.Var) {
	c.prog.Inputs = append(c.prog.Inputs, v)
	switch {
	case v.Lo == nil || v.Lo.Value == nil || v.Hi.Value == nil:
	case v.Type == boolean:
		c.errorf(v.Lo, "a boolean input has no range")
	case v.Lo.Value.Cmp(v.Hi.Value) > 0:
		c.errorf(v.Lo, "the range of %s is empty: %s is greater than %s", c.quote(v), c.quote(v.Lo), c.quote(v.Hi))
	default:
		c.settle(v.Lo, v.Type)
		c.settle(v.Hi, v.Type)
	}
}

func (c *checker) mutable(name *syntax.Name) {
	if name.Var.Const {
		c.errorf(name, "cannot change %s, which is a constant", c.quote(name))
	}
}

// resolve finds the variable that a name stands for.
func (c *checker) resolve(name *syntax.Name) *syntax.Var {
	if stack := c.visible[name.Text]; len(stack) > 0 {
		name.Var = stack[len(stack)-1]
		return name.Var
	}
	v := c.undeclared[name.Text]
	if v == nil {
		v = &syntax.Var{Span: name.Span, Name: name.Text}
		c.undeclared[name.Text] = v
		if c.isWhile {
			v.Type = integer
			c.prog.Implicit = append(c.prog.Implicit, v)
		} else if !c.incomplete {
			c.errorf(name, "%s is not declared", c.quote(name))
		}
	}
	name.Var = v
	return v
}
