package generate

import "fmt"

// initialisers writes a package in which an initialiser reads another variable, by a
// way that may hide the dependency from the compiler. It then sees a zero.
func (g *generator) initialisers() {
	t := typ{kind: number, elem: g.integer()}
	late, subject := g.lateVariable(t)
	read := func() {
		g.scoped(func() {
			g.declare(subject)
			g.surviving(func() {
				g.line("_ = uint8(%s - 1)", subject.text)
				g.use()
			})
		})
	}

	g.line("type settings struct{ n %s }\n", t)
	g.line("type stringer interface{ String() string }\n")
	g.line("type reader struct{}\n")
	step := oneOf(g, "func read() {", "var read = func() {", "")
	if step != "" {
		g.line("%s", step)
		read()
		g.line("}\n")
	}
	g.line("func (reader) String() string {")
	if step == "" {
		read()
	} else {
		g.line("read()")
	}
	g.line(`return ""`)
	g.line("}\n")
	g.line("func Later() string { return reader{}.String() + early }\n")

	early := "var early = " + g.earlyCall()
	if g.chance(20) {
		early, late = late, early
	}
	g.line("%s\n\n%s", early, late)
	g.functions += 3
}

// lateVariable returns the declaration of a variable, and a part of it that is not zero once it is initialised.
func (g *generator) lateVariable(t typ) (declaration string, part variable) {
	n := fmt.Sprintf("min(max(%s(new(%s)), 1), 8)", g.loader, g.literal(t, true))
	if g.chance(25) {
		n = fmt.Sprintf("%s(%d)", t, 1+g.rand.IntN(8))
	}
	forms := []struct{ declaration, part string }{
		{"var late = " + n, "late"},
		{"var late = " + n, "late"},
		{"var late = &settings{n: " + n + "}", "late.n"},
		{"var late = settings{n: " + n + "}", "late.n"},
		{fmt.Sprintf("var late = [...]%s{%s, 2}", t, n), "late[0]"},
		{fmt.Sprintf("var late = []%s{%s, 2}", t, n), "late[0]"},
		{fmt.Sprintf("var late = map[int]%s{0: %s}", t, n), "late[0]"},
		{fmt.Sprintf("var late = make([]bool, %s)", n), fmt.Sprintf("%s(len(late))", t)},
		{fmt.Sprintf("var late, _ = func() (%s, bool) { return %s, true }()", t, n), "late"},
		{fmt.Sprintf("var late %s\n\nfunc init() { late = %s }", t, n), "late"},
	}
	form := oneOf(g, forms...)
	return form.declaration, variable{text: form.part, typ: t}
}

// earlyCall returns a string expression that calls reader.String, and declares what it needs.
func (g *generator) earlyCall() string {
	switch g.rand.IntN(8) {
	case 0:
		return "reader{}.String()"
	case 1:
		return "stringer(reader{}).String()"
	case 2:
		g.line("func show[T stringer](x T) string { return x.String() }\n")
		return "show(reader{})"
	case 3:
		return "stringer(struct{ reader }{}).String()"
	case 4, 5:
		g.line("func stream(s stringer) chan string {")
		g.line("c := make(chan string)")
		g.line("go func() {")
		if g.chance(50) {
			g.line("c <- s.String()")
		} else {
			g.line("for {")
			g.line("c <- s.String()")
			g.line("<-c")
			g.line("}")
		}
		g.line("}()")
		g.line("return c")
		g.line("}\n")
		return "<-stream(reader{})"
	}
	return "fmt.Sprint(reader{})"
}
