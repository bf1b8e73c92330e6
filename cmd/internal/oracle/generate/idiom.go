package generate

import (
	"fmt"
	"math/big"
)

// This file writes the usual ways to keep arithmetic in range, each often with a flaw.

// operands returns two variables of one type.
func (g *generator) operands() (a, b *variable) {
	a = g.pickNumber()
	if b = g.pick(func(v *variable) bool { return v.typ == a.typ && v.text != a.text }); b == nil {
		b = g.define(a.typ)
	}
	return a, b
}

// guardedProduct writes a product that is tested by a division.
func (g *generator) guardedProduct() {
	x, y := g.operands()
	a, b, t := x.text, y.text, x.elem
	limit := oneOf(g, t.hi.String(), t.hi.String(), g.operand(t, 0))
	signs := mostly(g, "%[1]s < 0 || %[2]s <= 0", "%[2]s == 0", "%[2]s <= 0", "%[1]s < 0 || %[2]s == 0")
	test := mostly(g, oneOf(g, "%[1]s > %[3]s/%[2]s", "%[3]s/%[2]s < %[1]s", "%[1]s >= %[3]s/%[2]s"), "%[1]s-1 > %[3]s/%[2]s", "%[1]s > %[3]s/%[2]s+1", "%[1]s < %[3]s/%[2]s")
	switch g.rand.IntN(5) {
	case 0:
		g.exitIf(fmt.Sprintf(mostly(g, "%[1]s < 0 || %[2]s < 0", "%[1]s < 0", "%[2]s < 0")+" || %[2]s != 0 && "+test, a, b, limit))
	case 1:
		g.exitIf(fmt.Sprintf("%s != 0 && %s*%[1]s/%[1]s != %[2]s", b, a))
	default:
		g.exitIf(fmt.Sprintf(signs+" || "+test, a, b, limit))
	}
	if g.chance(15) {
		g.mutation()
	}
	g.receive(fmt.Sprintf(oneOf(g, "%[1]s * %[2]s", "%[2]s * %[1]s"), a, b), []typ{x.typ})
}

// guardedSum writes a sum or a difference that is tested against both ends of its type.
func (g *generator) guardedSum() {
	x, y := g.operands()
	a, b, t := x.text, y.text, x.elem
	operator, high, low := "+", "%[2]s > 0 && %[1]s > %[3]s-%[2]s", "%[2]s < 0 && %[1]s < %[4]s-%[2]s"
	if g.chance(30) {
		operator, high, low = "-", "%[2]s < 0 && %[1]s > %[3]s+%[2]s", "%[2]s > 0 && %[1]s < %[4]s+%[2]s"
	}
	high = mostly(g, high, high+"+1", "%[1]s > %[3]s-%[2]s", "%[2]s > 1 && %[1]s > %[3]s-%[2]s")
	low = mostly(g, low, low+"-1", "%[1]s < %[4]s-%[2]s", "%[2]s < 0 && %[1]s > %[4]s-%[2]s")
	lo, hi := t.lo, t.hi
	if g.chance(20) {
		lo, hi = g.constant(t), g.constant(t)
	}
	if g.chance(50) {
		g.exitIf(fmt.Sprintf(high+" || "+low, a, b, hi, lo))
	} else {
		g.exitIf(fmt.Sprintf(high, a, b, hi, lo))
		g.exitIf(fmt.Sprintf(low, a, b, hi, lo))
	}
	g.receive(fmt.Sprintf("%s %s %s", a, operator, b), []typ{x.typ})
}

// stoppedCounter writes a counter that only a test for equality keeps in range.
func (g *generator) stoppedCounter() {
	end, step := big.NewInt(int64(1+g.rand.IntN(9))), mostly(g, "++", " += 2", "--")
	v := g.pick(func(v *variable) bool { return v.kind == number && v.writable && v.tame && !v.plain })
	if v != nil && g.chance(50) {
		if g.chance(50) {
			g.line("if %s%s; %[1]s == %[3]s {", v.text, step, end)
			g.line("%s = %s", v.text, mostly(g, new(big.Int), end))
		} else {
			g.line("if %s != %s {", v.text, end)
			g.line("%s%s", v.text, step)
		}
		g.line("}")
		g.use()
		return
	}
	t, i := typ{kind: number, elem: g.integer()}, g.local("i")
	limit := oneOf(g, end.String(), g.limit(t.elem))
	g.loop(fmt.Sprintf("%s := %s(%s); ; %[1]s%[4]s", i, t, mostly(g, "0", "1", g.operand(t.elem, 0)), step), func() {
		g.bind(i, t)
		if g.chance(15) {
			g.line("if %s { continue }", g.cond(0))
		}
		g.line("if %s == %s%s { break }", i, limit, mostly(g, "", " && "+g.cond(0)))
	})
}

// shortParse writes the parse of a text whose length is known.
func (g *generator) shortParse() {
	s, n := g.local("s"), 1+g.rand.IntN(5)
	g.line("%s := %s", s, g.text())
	if g.chance(50) {
		g.exitIf(fmt.Sprintf("len(%s) %s %d", s, mostly(g, ">", "!=", "<"), n))
	} else {
		g.exitIf(fmt.Sprintf("len(%s) < %d", s, n))
		s = fmt.Sprintf("%s[:%d]", s, n)
	}
	base, err := oneOf(g, "10", "10", "10", "16", "0", "2", "36", g.atom(g.basic("int"))), typ{kind: failure}
	switch g.rand.IntN(3) {
	case 0:
		g.receive(fmt.Sprintf("strconv.Atoi(%s)", s), []typ{g.number("int"), err})
	case 1:
		g.receive(fmt.Sprintf("strconv.ParseInt(%s, %s, %d)", s, base, oneOf(g, 0, 8, 64)), []typ{g.number("int64"), err})
	default:
		g.receive(fmt.Sprintf("strconv.ParseUint(%s, %s, %d)", s, base, oneOf(g, 0, 8, 64)), []typ{g.number("uint64"), err})
	}
}
