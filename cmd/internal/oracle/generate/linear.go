package generate

import (
	"fmt"
	"strings"
)

// declareLinear writes a function whose guards relate three or more numbers, and
// whose operations are made of the same terms. So they often just follow, or just do not.
func (g *generator) declareLinear() {
	t := g.basic(oneOf(g, "int", "int", "int", "uint", "int8", "uint8", "int32", "uint64"))
	size := convert(&variable{text: "len(s)", typ: g.number("int")}, t)
	names := []string{"a", "b", "c"}
	terms := []string{"a", "b", "c", size, size}
	term := func() string { return oneOf(g, terms...) }
	for range 3 {
		x, y, n := oneOf(g, names...), term(), oneOf(g, 1, 2, 2, 3, 4)
		terms = append(terms, fmt.Sprintf(oneOf(g,
			"(%[1]s + %[2]s)", "(%[1]s + %[2]s)", "(%[2]s - %[1]s)", "(%[2]s - %[1]s)", "(%[2]s + %[3]d)", "(%[2]s - %[3]d)",
			"(%[2]s * %[3]d)", "(%[2]s / %[3]d)", "(%[2]s >> %[3]d)", "(%[2]s << %[3]d)", "(%[2]s &^ %[3]d)", "(%[2]s %% %[3]d)",
			"(%[1]s * %[2]s)", "(%[1]s * c)", "min(%[1]s, %[2]s)", "max(%[1]s, %[2]s)"), x, y, n))
	}
	sum := func() string {
		if g.chance(60) {
			return term()
		}
		return term() + oneOf(g, " + 1", " - 1", " + "+term(), " - "+term())
	}
	guards := func(n int) string {
		var list []string
		for range n {
			list = append(list, sum()+oneOf(g, " < ", " <= ", " <= ", " <= ")+oneOf(g, sum(), sum(), size))
		}
		return strings.Join(list, " && ")
	}
	operations := func() {
		g.line("_ = %s - (%s)", term(), sum())
		g.line("_ = uint64(%s - (%s))", sum(), sum())
		g.line("_ = %s", oneOf(g, "s["+sum()+"]", "s["+sum()+":]", "s["+term()+":"+sum()+"]"))
	}

	g.functions++
	g.line("func %s(a, b, c %s, s []byte) {", g.global("linear", true), t.name)
	for _, name := range names {
		if g.chance(75) {
			g.line("%s %s", name, oneOf(g, "&= 3", "&= 7", "&= 7", "%= 5", fmt.Sprint("&= ", t.hi)))
		}
	}
	for range 3 {
		g.line("func(a, b, c %s, s []byte) {", t.name)
		g.line("defer func() { recover() }()")
		if g.chance(30) {
			g.line("for ; %s; a, b = a+%s, b%s {", guards(1+g.rand.IntN(2)), oneOf(g, "1", "2", "c"), oneOf(g, "", "+1", "-1", "+2", "+c"))
		} else {
			g.line("if %s {", guards(1+g.rand.IntN(3)))
		}
		operations()
		g.line("}")
		g.line("}(a, b, c, s)")
	}
	g.line("}\n")
}
