package generate

import "fmt"

// decoding writes a package whose own code never leaves a certain field zero, and a decoder that may.
func (g *generator) decoding() {
	t, value := typ{kind: number, elem: g.integer()}, "{}"
	g.line("type header struct{ Name string }\n")
	g.line("type job struct {")
	g.line("%s", oneOf(g, "header", "header", "*header", "Name string", ""))
	g.line("tries %s", t)
	g.line("}\n")
	if g.chance(30) {
		g.line("func (*job) %s([]byte) error { return nil }\n", oneOf(g, "UnmarshalText", "UnmarshalJSON"))
		value = `"text"`
	}
	g.line("type batch struct{ Jobs []*job }\n")
	g.line("func newJob() *job { return &job{tries: %d} }\n", 1+g.rand.IntN(9))

	form := oneOf(g, []struct{ literal, jobs, text string }{
		{"[]*job{newJob()}", "all", "[%s, %[1]s]"},
		{"[]job{*newJob()}", "all", "[%s, %[1]s]"},
		{`map[string]*job{"a": newJob()}`, "all", `{"a": %s}`},
		{"batch{[]*job{newJob()}}", "all.Jobs", `{"Jobs": [%s, %[1]s]}`},
		{"struct{ batch }{batch{[]*job{newJob()}}}", "all.Jobs", `{"Jobs": [%s, %[1]s]}`},
	}...)
	text := fmt.Sprintf(form.text, value)
	g.function(&function{name: "Decode", params: []typ{t}}, "", func() {
		g.line("all := %s", form.literal)
		g.line(oneOf(g, "json.Unmarshal([]byte(%q), &all)", "json.NewDecoder(strings.NewReader(%q)).Decode(&all)"), text)
		g.line("for _, j := range %s {", form.jobs)
		g.declare(variable{text: "j.tries", typ: t})
		g.use()
		g.line("_ = 100 / j.tries")
		g.line("}")
	})
	g.line("}")
	g.functions += 2
}
