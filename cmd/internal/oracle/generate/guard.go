package generate

import (
	"fmt"
	"math/big"
)

// hazard returns an operation on v, and the values of v for which it is safe.
func (g *generator) hazard(v *variable) (operation string, lo, hi *big.Int) {
	switch t, step := v.elem, 1+g.rand.IntN(100); g.rand.IntN(8) {
	case 0, 1:
		shifted := g.integer()
		return fmt.Sprintf("%s %s %s", g.atom(shifted), oneOf(g, "<<", ">>"), v.text), new(big.Int), big.NewInt(int64(shifted.bits - 1))
	case 2:
		return fmt.Sprintf("%s %s %s", g.atom(t), oneOf(g, "/", "%"), v.text), big.NewInt(1), t.hi
	case 3:
		if g.chance(50) {
			return fmt.Sprintf("%s - %d", v.text, step), plus(t.lo, step), t.hi
		}
		return fmt.Sprintf("%s + %d", v.text, step), t.lo, plus(t.hi, -step)
	case 4:
		factor := big.NewInt(int64(step))
		return fmt.Sprintf("%s * %d", v.text, step), new(big.Int).Quo(t.lo, factor), new(big.Int).Quo(t.hi, factor)
	}
	to := oneOf(g, g.integers[:6]...)
	return fmt.Sprintf("%s(%s)", to.name, v.text), to.lo, to.hi
}

// guardedUse writes an operation under the guard that it needs. Sometimes the
// guard is off by one, or something happens between the two.
func (g *generator) guardedUse() {
	v := g.pickNumber()
	if shared := g.pick(func(v *variable) bool { return v.kind == number && v.writable && !v.plain }); shared != nil && g.chance(35) {
		v = shared
	}
	disturb := g.disturbance(v)
	if g.chance(20) {
		v = g.repeatedCall(v)
	}
	operation, lo, hi := g.hazard(v)
	g.guard(v, lo, hi, func() {
		disturb()
		g.line("_ = %s", operation)
	})
}

// guard writes a test that v is between lo and hi, or nearly, and then what use writes.
func (g *generator) guard(v *variable, lo, hi *big.Int, use func()) {
	lo, hi = v.elem.nearest(plus(lo, -mostly(g, 0, 1))), v.elem.nearest(plus(hi, mostly(g, 0, 1)))
	switch n := g.rand.IntN(5); {
	case n == 0 && v.writable:
		g.line("if %s < %s {", v.text, lo)
		g.line("%s = %s", v.text, lo)
		g.line("} else if %s > %s {", v.text, hi)
		g.line("%s = %s", v.text, hi)
		g.line("}")
		use()
	case n < 3:
		g.exitIf(fmt.Sprintf("%s < %s || %[1]s > %[3]s", v.text, lo, hi))
		use()
	default:
		g.line("if %s <= %s && %[2]s <= %s {", lo, v.text, hi)
		g.scoped(use)
		g.line("}")
	}
}

// repeatedCall returns a call to use like a variable, if it can, or else v.
// Whether it gives the same again depends on what is written in between.
func (g *generator) repeatedCall(v *variable) *variable {
	if v.addressable && g.chance(50) {
		name := g.local("address")
		g.line("%s := &%s", name, v.text)
		return g.declare(variable{text: fmt.Sprintf("%s(%s)", g.loader, name), typ: v.typ})
	}
	f := g.pureHelper(number)
	if f == nil {
		return v
	}
	call, results := g.callWith(f, func(t typ) string {
		if arg := g.pickType(t); arg != nil {
			return arg.text
		}
		return g.literal(t, true)
	})
	return g.declare(variable{text: call, typ: results[0]})
}

// orderedUse writes a difference under a comparison of its operands.
func (g *generator) orderedUse() {
	a := g.pickNumber()
	b := g.expr(a.elem, g.rand.IntN(2))
	g.line("if %s%s %s %s {", a.text, oneOf(g, "", "", "", "+1", "-1"), oneOf(g, ">", ">=", ">=", "!=", "<"), b)
	g.scoped(func() {
		g.statements(g.rand.IntN(2))
		name := g.local("v")
		g.line("%s := %s - %s%s", name, a.text, b, oneOf(g, "", "", " - 1"))
		g.bindUsed(name, a.typ)
		g.use()
	})
	g.line("}")
}

// disturbance returns what is to happen between a guard on v and its use.
// It may first write statements that open another way to v.
func (g *generator) disturbance(v *variable) func() {
	switch n := g.rand.IntN(22); {
	case n < 2 && v.addressable && !g.pure:
		name := g.local("alias")
		g.line("%s := &%s", name, v.text)
		g.bindUsed(name, typ{kind: pointer, elem: v.elem})
		if g.chance(50) {
			g.line("if %s {", g.cond(0))
			g.line("%s = %s", name, g.value(typ{kind: pointer, elem: v.elem}, false, 0))
			g.line("}")
		}
		return func() { g.line("*%s = %s", name, g.operand(v.elem, 1)) }
	case n == 2 && v.writable:
		name := g.local("change")
		g.line("%s := func() {", name)
		g.overwrite(v)
		g.line("}")
		return func() { g.line("%s()", name) }
	case n == 3 && v.writable:
		return func() {
			g.surviving(func() {
				g.line("func() {")
				g.overwrite(v)
				g.line(`panic("changed")`)
				g.line("}()")
			})
		}
	case n == 4 && v.writable:
		return g.waitingWriter(v)
	case n < 8:
		return func() {
			if other := g.pick(func(w *variable) bool { return w != v && w.typ == v.typ && w.writable && !w.plain }); other != nil {
				g.overwrite(other)
			}
		}
	case n < 12 && v.whole != nil && isReference(v.whole) && !g.pure:
		return func() { g.mutateThrough(v.whole) }
	case n < 11 && v.whole != nil && v.whole.writable:
		return func() { g.overwrite(v.whole) }
	case n < 17:
		return oneOf(g, g.mutation, g.mutation, g.helperCall, g.helperCall, g.helperCall, g.dispatch, g.dispatch, g.attempt, func() { g.statements(1) })
	}
	return func() {}
}
