package generate

import (
	"fmt"
	"math/big"
)

// sequence returns a slice, an array or a string, and declares one if there is none.
func (g *generator) sequence() *variable {
	v := g.pick(func(v *variable) bool { return v.kind == slice || v.kind == text || v.kind == array && v.addressable })
	if v == nil || g.chance(15) {
		v = g.define(typ{kind: oneOf(g, slice, slice, text), elem: g.integer()}.normal())
	}
	return v
}

// position returns an int to index with.
func (g *generator) position() *variable {
	t := g.number("int")
	if v := g.pickType(t); v != nil && g.chance(70) {
		return v
	}
	name := g.local("i")
	g.line("%s := %s", name, g.expr(t.elem, g.rand.IntN(2)))
	return g.bindUsed(name, t)
}

// meddle sometimes writes something that changes one of the variables.
func (g *generator) meddle(variables ...*variable) {
	switch v := oneOf(g, variables...); {
	case g.chance(75):
	case v.writable && (v.kind == slice || v.kind == text) && g.chance(50):
		g.line("%s = %[1]s[%s]", v.text, oneOf(g, "1:", ":len("+v.text+")/2", ":0"))
	case v.writable && g.chance(50):
		g.overwrite(v)
	default:
		oneOf(g, g.mutation, g.helperCall)()
	}
}

// guardedIndex writes an index or a slice expression under a comparison with the length.
func (g *generator) guardedIndex() {
	s, i, j := g.sequence(), g.position(), g.position()
	// In these, 1 is the sequence, and 2 and 3 are the positions.
	form := oneOf(g, []struct{ refusal, operation string }{
		{mostly(g, "%[2]s < 0 || %[2]s >= len(%[1]s)", "%[2]s >= len(%[1]s)", "%[2]s < 0 || %[2]s > len(%[1]s)", "%[2]s < -1 || %[2]s >= len(%[1]s)"), "%[1]s[%[2]s]"},
		{mostly(g, "uint(%[2]s) >= uint(len(%[1]s))", "uint(%[2]s) > uint(len(%[1]s))", "uint8(%[2]s) >= uint8(len(%[1]s))"), "%[1]s[%[2]s]"},
		{mostly(g, "%[2]s < 0 || %[2]s >= len(%[1]s)-1", "%[2]s < 0 || %[2]s+1 >= len(%[1]s)", "%[2]s < 0 || %[2]s >= len(%[1]s)"), "%[1]s[%[2]s+1]"},
		{mostly(g, "%[2]s < 1 || %[2]s > len(%[1]s)", "%[2]s < 0 || %[2]s > len(%[1]s)", "%[2]s < 1 || %[2]s-1 > len(%[1]s)"), oneOf(g, "%[1]s[%[2]s-1]", "%[1]s[len(%[1]s)-%[2]s]")},
		{mostly(g, "len(%[1]s) == 0 || %[2]s < 0", "len(%[1]s) == 0", "%[2]s < 0"), oneOf(g, "%[1]s[%[2]s%%len(%[1]s)]", "%[1]s[min(%[2]s, len(%[1]s)-1)]", "%[1]s[%[2]s&(len(%[1]s)-1)]")},
		{mostly(g, "len(%[1]s) < 4", "len(%[1]s) < 3", "len(%[1]s) != 3"), oneOf(g, "%[1]s[3]", "%[1]s[%[2]s&3]", "%[1]s[4:]", "%[1]s[:len(%[1]s)-4]")},
		{mostly(g, "%[2]s < 0 || %[2]s > len(%[1]s)", "%[2]s > len(%[1]s)", "%[2]s < 0 || %[2]s > len(%[1]s)+1"), oneOf(g, "%[1]s[%[2]s:]", "%[1]s[:%[2]s]", "%[1]s[%[2]s/2:%[2]s]")},
		{mostly(g, "%[2]s < 0 || %[2]s > %[3]s || %[3]s > len(%[1]s)", "%[2]s < 0 || %[3]s < 0 || %[2]s > len(%[1]s) || %[3]s > len(%[1]s)", "%[2]s < 0 || %[2]s > %[3]s"), "%[1]s[%[2]s:%[3]s]"},
		{"%[2]s < 0 || %[3]s < 0 || " + mostly(g, "%[3]s > len(%[1]s)-%[2]s", "%[2]s+%[3]s > len(%[1]s)"), oneOf(g, "%[1]s[%[2]s:%[2]s+%[3]s]", "%[1]s[%[2]s:][:%[3]s]")},
	}...)
	if s.kind == slice && g.chance(20) {
		form.refusal = "%[2]s < 0 || %[2]s > %[3]s || %[3]s > cap(%[1]s)"
		form.operation = mostly(g, oneOf(g, "%[1]s[%[2]s:%[3]s]", "%[1]s[:%[2]s:%[3]s]"), "%[1]s[%[2]s:]", "%[1]s[:%[3]s:%[2]s]", "%[1]s[%[2]s]")
	}
	g.exitIf(fmt.Sprintf(form.refusal, s.text, i.text, j.text))
	g.meddle(s, i, j)
	g.line("_ = "+form.operation, s.text, i.text, j.text)
}

// unguardedCuts writes operations on one slice and two small positions, so that many pass. What
// those show may or may not be enough for the later ones, as the slice has spare capacity.
func (g *generator) unguardedCuts() {
	s, i, j := g.local("v"), g.local("i"), g.local("j")
	small := func(mask int) string {
		return fmt.Sprintf("int(%s >> %d & %d)", g.pickNumber().text, g.rand.IntN(3), mask)
	}
	g.surviving(func() {
		g.line("%s := make([]byte, %s, 12)[%s:]", s, oneOf(g, "8", "4+"+small(3)), small(3))
		g.line("%s, %s := %s, %s", i, j, small(oneOf(g, 3, 7)), small(oneOf(g, 3, 7, 15)))
		g.line("_, _, _ = %s, %s, %s", s, i, j)
		for range 3 {
			operation := oneOf(g, "%[1]s[%[2]s]", "%[1]s[%[3]s]", "%[1]s[:%[3]s]", "%[1]s[:%[3]s]", "%[1]s[%[3]s:]", "%[1]s[%[2]s:]",
				"%[1]s[%[2]s:%[3]s]", "%[1]s[%[3]s:%[2]s]", "%[1]s[:%[2]s:%[3]s]", "%[1]s[:%[3]s][%[2]s]", "[4]byte(%[1]s[%[2]s:])",
				"make([]byte, %[2]s, %[3]s)", "rand.Intn(%[2]s)")
			g.line("_ = "+operation, s, i, j)
		}
	})
}

// indexingLoop writes a loop whose counter is an index.
func (g *generator) indexingLoop() {
	s, i := g.sequence(), g.local("i")
	indexed := s
	if s.kind == slice && g.chance(30) {
		indexed = g.bind(g.local("v"), s.typ)
		g.line("%s := make(%s, len(%s)%s)", indexed.text, s.typ, s.text, mostly(g, "", "/2", "-1"))
	}
	form := oneOf(g, []struct{ header, index string }{
		{"%[2]s := range %[1]s", mostly(g, oneOf(g, "%[2]s", "len(%[1]s)-1-%[2]s"), "%[2]s+1", "%[2]s-1", "len(%[1]s)-%[2]s")},
		{"%[2]s := 0; %[2]s " + mostly(g, "<", "<=") + " len(%[1]s); %[2]s++", "%[2]s"},
		{"%[2]s := 0; %[2]s" + mostly(g, "+1", "") + " < len(%[1]s); %[2]s += 2", "%[2]s+1"},
		{"%[2]s := " + mostly(g, "1", "0") + "; %[2]s < len(%[1]s); %[2]s++", "%[2]s-1"},
		{"%[2]s := len(%[1]s)" + mostly(g, " - 1", "") + "; %[2]s >= 0; %[2]s--", "%[2]s"},
		{"%[2]s := range len(%[1]s) / 2", mostly(g, "2*%[2]s+1", "2*%[2]s+2")},
	}...)
	g.loop(fmt.Sprintf(form.header, s.text, i), func() {
		g.meddle(s, g.bind(i, g.number("int")))
		element := indexed.text + "[" + fmt.Sprintf(form.index, s.text, i) + "]"
		if s.kind == slice && !g.pure && !indexed.frozen && g.chance(30) {
			g.line("%s %s %s", element, oneOf(g, "=", "+=", "^="), g.operand(s.elem, 1))
		} else {
			g.line("_ = %s", element)
		}
	})
}

// cutAtMatch slices a string where a search has stopped.
func (g *generator) cutAtMatch() {
	s, i, sought := g.local("s"), g.local("i"), oneOf(g, `"1"`, `"12"`, `""`, `"é"`)
	g.line("%s := %s", s, g.text())
	g.line("%s := strings.%s(%s, %s)", i, oneOf(g, "Index", "LastIndex", "IndexAny"), s, sought)
	g.exitIf(i + mostly(g, oneOf(g, " < 0", " == -1"), " == 0", " < -1"))
	g.line("_ = "+oneOf(g, "%[1]s[:%[2]s]", "%[1]s[%[2]s]", "%[1]s[%[2]s+1:]", "%[1]s[%[2]s+len(%[3]s):]"), s, i, sought)
	g.bind(s, typ{kind: text})
}

// guardedLength writes something that needs a slice of some length.
func (g *generator) guardedLength() {
	s, size := g.local("v"), oneOf(g, 2, 4, 4, 8)
	t := typ{kind: slice, elem: g.basic("uint8")}
	g.line("%s := %s", s, oneOf(g, "[]byte("+g.text()+")", fmt.Sprintf("make([]byte, %s&7, 8)", g.pickNumber().text)))
	g.exitIf(fmt.Sprintf("%s(%s) < %d", mostly(g, "len", "cap"), s, size-mostly(g, 0, 1)))
	g.meddle(g.bind(s, t))
	order := oneOf(g, "binary.BigEndian", "binary.LittleEndian")
	g.line("%s", oneOf(g,
		fmt.Sprintf("_ = [%d]byte(%s)", size, s),
		fmt.Sprintf("_ = (*[%d]byte)(%s)", size, s),
		fmt.Sprintf("_ = %s.Uint%d(%s)", order, 8*size, s),
		fmt.Sprintf("_ = %s.Uint16(%s[%d:])", order, s, size-mostly(g, 2, 1)),
		fmt.Sprintf("%s.PutUint%d(%s, 1)", order, 8*size, s)))
}

// guardedCount writes something that panics if its count is too low. Counts that
// would take much memory are cut down, except for make, whose probe sees to that.
func (g *generator) guardedCount() {
	v := g.position()
	form := oneOf(g, []struct {
		least     int64
		operation string
	}{
		{0, "_ = make([]int32, %s)"},
		{0, "_ = make([]byte, 0, %s)"},
		{3, "_ = make([]byte, 3, %s)"},
		{0, "_ = make([]byte, %s, " + mostly(g, "100", "50") + ")"},
		{1, "_ = make([]struct{}, %s-1)"},
		{0, "_ = make(chan bool, %s)"},
		{0, `_ = strings.Repeat("ab", min(%s, 9))`},
		{0, "new(strings.Builder).Grow(min(%s, 9))"},
		{1, "_ = rand.Intn(%s)"},
		{1, "_ = rand.Int31n(int32(%s))"},
		{1, "time.NewTicker(time.Duration(%s)).Stop()"},
	}...)
	g.guard(v, big.NewInt(form.least), oneOf(g, big.NewInt(100), big.NewInt(100), v.elem.hi), func() {
		g.meddle(v)
		g.line(form.operation, v.text)
	})
}
