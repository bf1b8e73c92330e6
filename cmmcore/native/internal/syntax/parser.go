package syntax

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/bitrange/bitrange/cmmcore/native/internal/cmmfile"
)

// Parse parses errs.File and adds its syntax errors to errs.
// The tree leaves out the statements that it could not read.
func Parse(errs *cmmfile.Errors) *Program {
	p := &parser{scanner: scanner{file: errs.File, errs: errs}}
	p.next()
	body := p.sequence()
	for p.tok == rbrace {
		p.errs.Add(p.span.Pos, `this "}" closes no "{"`)
		p.next()
		p.accept(semicolon)
		body = append(body, p.sequence()...)
	}
	return &Program{File: p.file, Body: body, Comments: p.comments}
}

type parser struct {
	scanner
	depth   int
	stopped bool // at the limit on nesting
}

// A bailout is the panic that abandons a statement after an error.
type bailout struct{}

func (p *parser) fail(offset int, format string, args ...any) {
	if !p.stopped {
		p.errs.Add(offset, format, args...)
	}
	panic(bailout{})
}

// unexpected abandons the statement at a token that is not the wanted one.
func (p *parser) unexpected(want string) {
	switch p.tok {
	case illegal: // the scanner has said why
		panic(bailout{})
	case eof:
		p.fail(p.lastEnd, "expected %s, found the end of the file", want)
	}
	p.fail(p.span.Pos, "expected %s, found %q", want, p.file.Quote(p.span))
}

func (p *parser) accept(tok Token) bool {
	if p.tok != tok {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(tok Token) {
	if !p.accept(tok) {
		p.unexpected(strconv.Quote(tok.String()))
	}
}

// from returns the span from pos to the end of the last token read.
func (p *parser) from(pos int) cmmfile.Span { return cmmfile.Span{Pos: pos, End: p.lastEnd} }

// descend enters a level of nesting. Past the limit it gives up on the file.
func (p *parser) descend() {
	if p.depth++; p.depth > MaxNesting {
		pos, end := p.span.Pos, len(p.file.Text)
		p.errs.Add(pos, "nesting is deeper than the limit of %d levels", MaxNesting)
		p.tok, p.span, p.stopped = eof, cmmfile.Span{Pos: end, End: end}, true
		panic(bailout{})
	}
}

// try calls parse and reports whether it got to the end of its construct.
func (p *parser) try(parse func()) (ok bool) {
	defer func(depth int) {
		if !ok {
			if r := recover(); r != (bailout{}) {
				panic(r)
			}
			p.depth = depth
		}
	}(p.depth)
	parse()
	return true
}

// sequence parses items up to a closing brace or the end of the file.
func (p *parser) sequence() []Stmt {
	var list []Stmt
	for p.tok != rbrace && p.tok != eof {
		start := p.span.Pos
		ok := p.try(func() {
			if p.tok == kwVar || p.tok == kwConst || p.tok == kwInput {
				p.declaration(&list)
			} else if p.accept(kwNil) {
				list = append(list, &Nop{p.from(start)})
			} else {
				list = append(list, p.statement())
			}
			p.separator()
		})
		if !ok {
			p.skipItem(start)
		}
	}
	return list
}

func (p *parser) separator() {
	switch {
	case p.accept(semicolon), p.lastTok == rbrace, p.tok == rbrace, p.tok == eof:
	case p.firstWord && (p.tok == name || p.atItemKeyword()):
		p.errs.Add(p.lastEnd, `missing ";" at the end of the line`)
	default:
		p.unexpected(`";"`)
	}
}

func (p *parser) atItemKeyword() bool {
	switch p.tok {
	case kwVar, kwConst, kwInput, kwIf, kwWhile, kwNop, kwNil:
		return true
	}
	return false
}

// skipItem skips the rest of the broken item that begins at start.
// It parses the item's blocks, which keeps braces paired and finds their errors.
func (p *parser) skipItem(start int) {
	for {
		switch {
		case p.tok == eof, p.tok == rbrace:
			return
		case p.accept(semicolon):
			if p.tok != kwElse {
				return
			}
		case p.tok == lbrace:
			p.try(func() { p.statement() })
			if p.tok != kwElse && p.tok != semicolon {
				return
			}
		case p.firstWord && p.atItemKeyword() && p.span.Pos > start:
			return
		default:
			p.next()
		}
	}
}

// declaration adds the declaration to list as soon as it has a name, so that
// an error in the rest does not make every use of the name an error too.
func (p *parser) declaration(list *[]Stmt) {
	start, keyword := p.span.Pos, p.tok
	p.next()
	id := p.name()
	v := &Var{Span: id.Span, Name: id.Text, Const: keyword == kwConst, Input: keyword == kwInput}
	d := &Decl{Span: p.from(start), Var: v}
	*list = append(*list, d)

	p.expect(colon)
	t := p.typeName()
	switch {
	case v.Input && p.tok == name && p.text() == "in":
		p.next()
		p.expect(lbracket)
		lo := p.signedNumber()
		p.expect(comma)
		v.Lo, v.Hi = lo, p.signedNumber()
		p.expect(rbracket)
	case v.Input:
	case v.Const && p.tok != Eq && p.tok != becomes:
		p.unexpected(`"=" and the constant's value`)
	case p.accept(lbracket):
		v.Len = p.arrayLength()
		p.expect(rbracket)
	case p.tok == becomes:
		p.fail(p.span.Pos, `a declaration gives its value with "=", not ":="`)
	case p.accept(Eq):
		d.Init = p.expression()
	}
	v.Type, d.Span = t, p.from(start)
}

func (p *parser) arrayLength() int {
	n := p.signedNumber()
	switch {
	case n.Value == nil:
		panic(bailout{})
	case n.Value.Sign() <= 0:
		p.fail(n.Pos, "an array needs a length of at least 1")
	case n.Value.Cmp(big.NewInt(MaxArrayLen)) > 0:
		p.fail(n.Pos, "this array is longer than the limit of %d elements", MaxArrayLen)
	}
	return int(n.Value.Int64())
}

func (p *parser) typeName() Type {
	if p.tok != typeName {
		p.unexpected("a type (integer, nat, boolean, or one like sint_32 and uint_8)")
	}
	t, err := typeNamed(p.text())
	if err != nil {
		p.errs.Add(p.span.Pos, "%v", err)
	}
	p.next()
	return t
}

func (p *parser) statement() Stmt {
	p.descend()
	defer func() { p.depth-- }()

	start := p.span.Pos
	switch p.tok {
	case kwNop:
		p.next()
		return &Nop{p.from(start)}
	case lbrace:
		p.next()
		body := p.sequence()
		if !p.accept(rbrace) {
			p.fail(start, `this "{" has no closing "}"`)
		}
		return &Block{p.from(start), body}
	case kwIf:
		return p.ifStatement()
	case kwWhile:
		p.next()
		cond := p.expression()
		p.expect(kwDo)
		body := p.statement()
		return &While{p.from(start), cond, body}
	case name, increment, decrement:
		return p.assignment()
	case kwElse:
		p.fail(start, `this "else" follows no "if"; a ";" before it ends the "if"`)
	case kwVar, kwConst, kwInput, kwNil:
		p.fail(start, `a declaration cannot stand alone here; put it between "{" and "}"`)
	}
	p.unexpected("a statement")
	return nil
}

func (p *parser) ifStatement() *If {
	start, s := p.span.Pos, new(If)
	for p.accept(kwIf) {
		cond := p.expression()
		p.expect(kwThen)
		s.Arms = append(s.Arms, Arm{cond, p.statement()})
		if !p.accept(kwElse) {
			break
		}
		if p.tok != kwIf {
			s.Else = p.statement()
			break
		}
	}
	s.Span = p.from(start)
	return s
}

func (p *parser) assignment() Stmt {
	start := p.span.Pos
	target := p.variable()
	if step, ok := target.(*Step); ok {
		return step
	}
	if p.tok == Eq {
		p.errs.Add(p.span.Pos, `an assignment is written ":=", not %q`, p.text())
		p.next()
	} else if !p.accept(becomes) {
		p.unexpected(fmt.Sprintf(`":=" after %s`, p.file.Quote(target.Extent())))
	}
	value := p.expression()
	return &Assign{p.from(start), target, value}
}
