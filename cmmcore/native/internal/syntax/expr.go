package syntax

import "math/big"

// exprFrom returns the common part of an expression that runs from pos to the last token read.
func (p *parser) exprFrom(pos int) expr { return expr{Span: p.from(pos)} }

func (p *parser) expression() Expr { return p.binary(precOr) }

// binary parses an expression whose operators have at least the given precedence.
func (p *parser) binary(loosest int) Expr {
	start := p.span.Pos
	var x Expr
	if p.tok == Not && loosest <= precNot {
		p.descend()
		p.next()
		operand := p.binary(precNot)
		p.depth--
		x = &Unary{p.exprFrom(start), Not, operand}
	} else {
		x = p.unary()
	}
	for p.tok.precedence() >= loosest {
		if p.tok == And || p.tok == Or {
			x = p.logical(x)
		} else {
			x = p.chain(x)
		}
	}
	return x
}

func (p *parser) logical(first Expr) *Logical {
	op, operands := p.tok, []Expr{first}
	for p.accept(op) {
		operands = append(operands, p.binary(op.precedence()+1))
	}
	return &Logical{p.exprFrom(first.Extent().Pos), op, operands}
}

func (p *parser) chain(first Expr) *Chain {
	start, precedence := first.Extent().Pos, p.tok.precedence()
	var links []Link
	for p.tok.precedence() == precedence {
		op := p.tok
		if op.IsComparison() && len(links) > 0 {
			p.fail(p.span.Pos, `comparisons do not chain; join them with "and"`)
		}
		p.next()
		y := p.binary(precedence + 1)
		links = append(links, Link{p.exprFrom(start), op, y})
	}
	return &Chain{p.exprFrom(start), first, links}
}

func (p *parser) unary() Expr {
	p.descend()
	defer func() { p.depth-- }()

	start := p.span.Pos
	switch op := p.tok; op {
	case number:
		return p.number(start, false)
	case kwTrue, kwFalse:
		p.next()
		value := new(big.Int)
		if op == kwTrue {
			value.SetInt64(1)
		}
		return &Literal{p.exprFrom(start), value, true}
	case name, increment, decrement:
		return p.variable()
	case Sub, Complement:
		p.next()
		if op == Sub && p.tok == number {
			return p.number(start, true)
		}
		x := p.unary()
		return &Unary{p.exprFrom(start), op, x}
	case kwCast:
		p.next()
		p.expect(lparen)
		to := p.typeName()
		p.expect(comma)
		x := p.expression()
		p.expect(rparen)
		return &Cast{p.exprFrom(start), to, x, true}
	case lparen:
		p.next()
		if p.tok == typeName {
			to := p.typeName()
			p.expect(rparen)
			x := p.unary()
			return &Cast{p.exprFrom(start), to, x, false}
		}
		x := p.expression()
		p.expect(rparen)
		return &Paren{p.exprFrom(start), x}
	case typeName:
		p.fail(start, "%s is a type; a cast is written (%[1]s) x", p.file.Quote(p.span))
	case Not:
		p.fail(start, `"not" binds more loosely than the operator before it; put it in parentheses`)
	}
	p.unexpected("an expression")
	return nil
}

// variable parses a name, an element of an array or a step.
func (p *parser) variable() Expr {
	start := p.span.Pos
	if op, ok := p.stepOperator(); ok {
		x := p.name()
		if p.tok == lbracket {
			p.failElementStep(start)
		}
		return &Step{p.exprFrom(start), x, op, true}
	}
	x := p.name()
	if op, ok := p.stepOperator(); ok {
		return &Step{p.exprFrom(start), x, op, false}
	}
	if !p.accept(lbracket) {
		return x
	}
	index := p.expression()
	p.expect(rbracket)
	if p.tok == increment || p.tok == decrement {
		p.failElementStep(start)
	}
	return &Index{p.exprFrom(start), x, index}
}

func (p *parser) failElementStep(pos int) {
	p.fail(pos, `"++" and "--" apply to a variable, not to an element of an array`)
}

func (p *parser) stepOperator() (op Token, ok bool) {
	if p.accept(increment) {
		return Add, true
	}
	return Sub, p.accept(decrement)
}

func (p *parser) name() *Name {
	start, text := p.span.Pos, p.text()
	if !p.accept(name) {
		p.unexpected("a name")
	}
	return &Name{expr: p.exprFrom(start), Text: text}
}

func (p *parser) signedNumber() *Literal {
	start := p.span.Pos
	negative := p.accept(Sub)
	if p.tok != number {
		p.unexpected("a number")
	}
	return p.number(start, negative)
}

// number parses the digits of a literal that begins, with its sign, at start.
func (p *parser) number(start int, negative bool) *Literal {
	value, err := ParseNumber(p.text())
	if err != nil {
		p.errs.Add(p.span.Pos, "%v", err)
	} else if negative {
		value.Neg(value)
	}
	p.next()
	return &Literal{expr: p.exprFrom(start), Value: value}
}
