package generate

import (
	"fmt"
	"strings"
)

const maxDepth = 3

func (g *generator) statements(n int) {
	for range n {
		if g.budget <= 0 || g.depth >= maxDepth || g.chance(40) {
			oneOf(g, g.mutation, g.mutation, g.mutation, g.use, g.use, g.definition, g.definition, g.helperCall)()
			continue
		}
		g.budget--
		oneOf(g,
			g.guardedUse, g.guardedUse, g.guardedUse, g.guardedUse, g.guardedUse, g.orderedUse, g.orderedUse,
			g.branch, g.branch, g.branch, g.earlyExit, g.earlyExit, g.selection,
			g.countingLoop, g.countingLoop, g.conditionLoop, g.rangeLoop, g.rangeLoop, g.iteratorLoop, g.jumps,
			g.helperCall, g.helperCall, g.helperCall, g.recursion, g.libraryResults,
			g.closure, g.closure, g.storedClosure, g.deferral, g.attempt,
			g.dispatch, g.dispatch, g.goroutine, g.trustingCall, g.trustingCall,
			g.guardedProduct, g.guardedSum, g.stoppedCounter, g.shortParse,
			g.guardedIndex, g.guardedIndex, g.guardedIndex, g.unguardedCuts, g.indexingLoop, g.cutAtMatch, g.guardedLength, g.guardedCount,
			g.truncation, g.truncation, g.guardedTruncation, g.guardedTruncation, g.growingFloat, g.atomicAdd)()
	}
}

// block writes the statements between two braces.
func (g *generator) block() {
	g.depth++
	g.scoped(func() { g.statements(1 + g.rand.IntN(2)) })
	g.depth--
}

func (g *generator) definition() {
	if g.chance(50) {
		g.define(typ{kind: number, elem: g.integer()})
	} else {
		g.define(g.anyType(true))
	}
}

func (g *generator) define(t typ) *variable {
	name := g.local("v")
	if (t.kind == number || t.kind == array || t.kind == structure) && g.chance(8) {
		g.line("var %s %s", name, t)
	} else {
		g.line("%s := %s", name, g.value(t, false, 2))
	}
	return g.bindUsed(name, t)
}

// use writes an operation whose result is dropped.
func (g *generator) use() {
	v := g.pickNumber()
	if g.chance(60) {
		g.line("_ = %s(%s)", oneOf(g, g.integers[:oneOf(g, 4, len(g.integers))]...).name, v.text)
	} else {
		g.line("_ = %s", g.expr(v.elem, 2))
	}
}

// mutation writes a statement that may change a variable.
func (g *generator) mutation() {
	switch n := g.rand.IntN(16); {
	case n < 3:
		if v := g.pick(func(v *variable) bool { return v.writable && v.kind != number }); v != nil {
			g.overwrite(v)
			return
		}
	case n < 7 && !g.pure:
		if v := g.pick(isReference); v != nil {
			g.mutateThrough(v)
			return
		}
	case n == 7:
		a, b := g.pickTarget(), g.pickTarget()
		g.line("%s, %s = %s, %s", a.text, b.text, convert(b, a.elem), g.value(b.typ, b.tame, 1))
		return
	}
	v := g.pickTarget()
	switch n := g.rand.IntN(8); {
	case v.tame && n == 0:
		g.line("if %s < %s {", v.text, g.constant(v.elem))
		g.line("%s++", v.text)
		g.line("}")
	case v.tame || n < 3:
		g.overwrite(v)
	case n == 3:
		g.line("%s%s", v.text, oneOf(g, "++", "--"))
	case n == 4:
		g.line("%s %s %s", v.text, oneOf(g, "<<=", ">>="), g.count(v.elem))
	case n == 5:
		g.line("%s %s %s", v.text, oneOf(g, "/=", "%="), g.divisor(v.elem, 0))
	default:
		g.line("%s %s %s", v.text, oneOf(g, "+=", "+=", "-=", "*=", "&=", "|=", "^=", "&^="), g.operand(v.elem, 1))
	}
}

func isReference(v *variable) bool {
	return !v.frozen && (v.kind == slice || v.kind == mapping || v.kind == structurePointer || v.kind == callback)
}

// mutateThrough writes to what v refers to.
func (g *generator) mutateThrough(v *variable) {
	switch {
	case v.kind == callback:
		g.line("%s()", v.text)
	case v.kind == structurePointer:
		g.line("*%s = %s", v.text, g.value(typ{kind: structure, record: v.record}, true, 0))
	case g.chance(20):
		g.line("clear(%s)", v.text)
	case v.kind == mapping && g.chance(50):
		g.line("delete(%s, %s)", v.text, g.key(v.elem))
	case v.kind == mapping:
		g.line("%s[%s] = %s", v.text, g.key(v.elem), g.operand(v.elem, 1))
	case g.chance(35):
		g.receive(fmt.Sprintf("copy(%s, %s)", v.text, g.value(v.typ, false, 0)), []typ{g.number("int")})
	case v.writable && g.chance(60):
		g.line("%s = append(%[1]s, %s)", v.text, g.operand(v.elem, 1))
	default:
		g.line("_ = append(%s[:%d], %s)", v.text, g.rand.IntN(2), g.operand(v.elem, 1))
	}
}

func (g *generator) earlyExit() { g.exitIf(g.cond(1)) }

// exitIf writes a statement that goes on to the next only if cond is false.
func (g *generator) exitIf(cond string) {
	g.line("if %s {", cond)
	if g.chance(20) {
		g.scoped(g.mutation)
	}
	g.exit()
	g.line("}")
}

func (g *generator) exit() {
	switch {
	case len(g.loops) > 0 && g.chance(75):
		g.line("%s %s", oneOf(g, "break", "continue"), oneOf(g, g.loops...))
	case g.chance(15):
		g.line(`panic("out of range")`)
	default:
		g.leave(false)
	}
}

func (g *generator) branch() {
	g.line("if %s {", g.cond(2))
	g.block()
	if g.chance(45) {
		g.line("} else {")
		g.block()
	}
	g.line("}")
	g.use()
}

func (g *generator) selection() {
	var cases []string
	if v := g.pickNumber(); g.chance(60) {
		g.line("switch %s {", oneOf(g, v.text, v.text, g.bounded(v.elem, 0)))
		values := g.distinct(v.elem, 4)
		cases = append(cases, values[0])
		if len(values) > 1 {
			cases = append(cases, strings.Join(values[1:], ", "))
		}
	} else {
		g.line("switch {")
		cases = append(cases, g.comparison(v), g.cond(1))
	}
	for _, c := range cases {
		g.line("case %s:", c)
		g.block()
		if g.chance(20) {
			g.line("fallthrough")
		}
	}
	g.line("default:")
	g.scoped(oneOf(g, g.use, g.mutation))
	g.line("}")
}

// libraryResults writes a call, or a lookup, that has two results.
func (g *generator) libraryResults() {
	err := typ{kind: failure}
	switch m := g.pickKind(mapping); {
	case m != nil && g.chance(60):
		g.receive(fmt.Sprintf("%s[%s]", m.text, g.key(m.elem)), []typ{{kind: number, elem: m.elem}, {kind: truth}})
	case g.chance(25):
		g.receive(fmt.Sprintf("utf8.DecodeRuneInString(%s)", g.text()), []typ{g.number("int32"), g.number("int")})
	default:
		size := oneOf(g, "0", "7", "8", "16", "32", "64", g.atom(g.basic("int")))
		if g.chance(50) {
			g.receive(fmt.Sprintf("strconv.ParseInt(%s, 10, %s)", g.text(), size), []typ{g.number("int64"), err})
		} else {
			g.receive(fmt.Sprintf("strconv.ParseUint(%s, 10, %s)", g.text(), size), []typ{g.number("uint64"), err})
		}
	}
}

// overwrite writes an assignment to v.
func (g *generator) overwrite(v *variable) {
	value := g.value(v.typ, v.tame, 1+g.rand.IntN(2))
	if value == v.text {
		value = g.literal(v.typ, false)
	}
	g.line("%s = %s", v.text, value)
}
