package generate

import "fmt"

// loop writes a loop with the given header. The function start declares its variables.
func (g *generator) loop(header string, start func()) {
	label := ""
	if g.chance(25) {
		label = g.local("loop")
		g.line("%s:", label)
	}
	g.line("for %s {", header)
	g.loops = append(g.loops, label)
	g.scoped(func() {
		start()
		g.use()
		g.block()
		if g.chance(40) {
			g.mutation()
		}
		if label != "" { // it must be used
			g.line("if %s {", g.cond(0))
			g.line("%s %s", oneOf(g, "break", "continue"), label)
			g.line("}")
		}
	})
	g.loops = g.loops[:len(g.loops)-1]
	g.line("}")
	g.use()
}

// limit returns a bound for a loop, which is usually small.
func (g *generator) limit(t *integer) string {
	return oneOf(g, fmt.Sprint(1+g.rand.IntN(9)), g.constant(t).String(), g.atom(t), g.bounded(t, 0), g.bounded(t, 0))
}

func (g *generator) countingLoop() {
	t, i := typ{kind: number, elem: g.integer()}, g.local("i")
	from, to := oneOf(g, "0", "0", "1", g.operand(t.elem, 0)), g.limit(t.elem)
	test, step := oneOf(g, "<", "<", "<", "<=", "<=", "!="), oneOf(g, "++", "++", "++", " += 2", " += 7", " = "+i+"*2 + 1")
	if g.chance(30) {
		from, to = to, from
		test, step = oneOf(g, ">", ">", ">=", "!="), oneOf(g, "--", "--", " -= 3", " /= 2", " >>= 1")
	}
	if g.chance(15) {
		j := g.local("j")
		g.loop(fmt.Sprintf("%s, %s := %s(%s), %[3]s(%[5]s); %[1]s < %[2]s; %[1]s, %[2]s = %[1]s+1, %[2]s-1", i, j, t, from, to), func() {
			g.bind(i, t)
			g.bind(j, t)
		})
		return
	}
	g.loop(fmt.Sprintf("%s := %s(%s); %[1]s %[4]s %s; %[1]s%[6]s", i, t, from, test, to, step), func() { g.bind(i, t) })
}

func (g *generator) conditionLoop() {
	v := g.pickTarget()
	test, step := "< "+g.limit(v.elem), oneOf(g, "++", " += 3")
	if g.chance(50) {
		test, step = oneOf(g, "> 0", "!= 0", ">= 10"), oneOf(g, "--", " /= 10", " >>= 7", " &= "+v.text+" - 1")
	}
	g.loop(oneOf(g, v.text+" "+test, v.text+" "+test, v.text+" "+test+" && "+g.cond(0)), func() { g.line("%s%s", v.text, step) })
}

func (g *generator) rangeLoop() {
	key, value := g.local("i"), g.local("v")
	over := g.pick(func(v *variable) bool {
		return v.kind == text || v.kind == array || v.kind == slice || v.kind == mapping || v.kind == structures
	})
	if over == nil || g.chance(25) {
		t := typ{kind: number, elem: oneOf(g, g.palette...)}
		source := fmt.Sprintf("%s(%s)", t, g.limit(t.elem))
		if g.chance(15) {
			channel := g.local("c")
			g.line("%s := make(chan %s, 1)", channel, t)
			g.line("%s <- %s", channel, source)
			g.line("close(%s)", channel)
			source = channel
		}
		if v := g.pickType(t); v != nil && v.writable && g.chance(20) {
			g.loop(v.text+" = range "+source, func() {})
		} else if g.chance(15) {
			g.loop("range "+source, func() {})
		} else {
			g.loop(key+" := range "+source, func() { g.bindUsed(key, t) })
		}
		return
	}

	keys, values, source := g.number("int"), typ{kind: number, elem: over.elem}, over.text
	switch {
	case over.kind == text:
		values = g.number("int32")
	case over.kind == mapping:
		keys = values
	case over.kind == structures:
		values = typ{kind: structure, record: over.record}
	case over.kind == array && over.addressable && g.chance(30):
		source = "&" + source
	}
	if g.chance(30) {
		g.loop(key+" := range "+source, func() { g.bindUsed(key, keys) })
		return
	}
	g.loop(fmt.Sprintf("%s, %s := range %s", key, value, source), func() {
		g.bindUsed(key, keys)
		g.bindUsed(value, values)
	})
}

// iteratorLoop ranges over a function, which has effects of its own between the values.
func (g *generator) iteratorLoop() {
	t, iterator, value := typ{kind: number, elem: g.integer()}, g.local("each"), g.local("v")
	g.line("%s := func(yield func(%s) bool) {", iterator, t)
	g.line("for range %d {", 1+g.rand.IntN(3))
	g.line("if !yield(%s) {", g.value(t, false, 1))
	g.line("return")
	g.line("}")
	outer := g.frame
	g.fn, g.loops, g.named = new(function), nil, false
	g.scoped(g.mutation)
	g.frame = outer
	g.line("}")
	g.line("}")
	g.loop(value+" := range "+iterator, func() { g.bindUsed(value, t) })
}

// jumps writes a loop made of goto, which may have a second way in.
func (g *generator) jumps() {
	v, top, middle := g.pickTarget(), g.local("top"), g.local("middle")
	section := func() {
		g.line("{")
		g.block()
		g.line("}")
	}
	jump := func(cond, label string) {
		g.line("if %s {", cond)
		g.line("goto %s", label)
		g.line("}")
	}
	irreducible := g.chance(50)
	if irreducible {
		jump(g.cond(0), middle)
	}
	g.line("%s:", top)
	g.line("%s++", v.text)
	if !irreducible {
		jump(g.cond(0), middle)
	}
	section()
	g.line("%s:", middle)
	section()
	jump(v.text+" < "+g.limit(v.elem), top)
	g.use()
}
