package generate

import (
	"fmt"
	"slices"
	"strings"
)

// A protocol is an interface type.
type protocol struct {
	name         string
	method       *function // without a receiver
	marker       string    // an unexported method that does nothing, if it has one
	implementers []typ
	imported     bool
}

// declareProtocol gives the records of this file a method in common. It is
// that of a new interface, or of lib's, whose own implementations it may override.
func (g *generator) declareProtocol() {
	if len(g.protocols) == 0 || !g.protocols[0].method.exported || g.chance(30) {
		g.protocols = append(g.protocols, g.newProtocol())
	}
	p := g.protocols[len(g.protocols)-1]
	for _, r := range filter(g.records, func(r *record) bool { return !r.imported }) {
		pointer := typ{kind: structurePointer, record: r}
		inherits := slices.Contains(p.implementers, typ{kind: structurePointer, record: r.embeds})
		if p.marker != "" && !inherits {
			if p.imported {
				continue
			}
			g.line("func (%s) %s() {}\n", r.name, p.marker)
		}
		p.implementers = append(p.implementers, pointer)
		if inherits && g.chance(35) {
			continue
		}
		method, receiver := *p.method, pointer
		if (p.marker == "" || !inherits) && g.chance(30) {
			receiver.kind = structure
			p.implementers = append(p.implementers, receiver)
		}
		method.method, method.params = true, append([]typ{receiver}, method.params...)
		method.meek = g.chance(oneOf(g, 30, 90)) && !p.imported
		g.helpers = append(g.helpers, &method)
	}
}

func (g *generator) newProtocol() *protocol {
	exported := g.chance(50)
	p := &protocol{name: g.global("face", g.library || g.chance(30))}
	p.method = &function{name: g.global("method", exported), exported: exported, pure: g.chance(20)}
	if len(g.protocols) == 0 && g.chance(20) {
		// It looks like a method of package io, and promises nothing.
		p.method = &function{name: oneOf(g, "Read", "Write"), exported: true}
		p.method.params = []typ{{kind: slice, elem: g.basic("uint8")}}
		p.method.results = []typ{g.number("int"), {kind: failure}}
	} else {
		g.completeSignature(p.method)
	}
	g.line("type %s interface {", p.name)
	g.line("%s(%s) (%s)", p.method.name, typeList(p.method.params), typeList(p.method.results))
	if g.chance(50) {
		p.marker = g.global("marker", false)
		g.line("%s()", p.marker)
	}
	g.line("}\n")
	return p
}

// implementation returns a new value of an interface. The function part makes what goes into it.
func (g *generator) implementation(p *protocol, part func(t typ, tame bool) string) string {
	value := part(oneOf(g, p.implementers...), false)
	if g.chance(15) {
		value = fmt.Sprintf("struct{ %s }{%s}", p.name, value)
	}
	return fmt.Sprintf("%s(%s)", p.name, value)
}

// dispatch writes a call through an interface.
func (g *generator) dispatch() {
	callable := filter(g.protocols, func(p *protocol) bool { return (p.method.exported || !p.imported) && g.mayCall(p.method) })
	if len(callable) == 0 {
		g.helperCall()
		return
	}
	v := g.pick(func(v *variable) bool { return slices.Contains(callable, v.protocol) })
	if v == nil {
		v = g.define(typ{kind: dynamic, protocol: oneOf(g, callable...)})
	}
	method := *v.protocol.method
	switch method.name = v.text + "." + method.name; g.rand.IntN(8) {
	case 0:
		bound := g.local("bound")
		g.line("%s := %s", bound, method.name)
		method.name = bound
	case 1:
		narrowed, t := g.local("v"), oneOf(g, v.protocol.implementers...)
		g.line("if %s, ok := %s.(%s); ok {", narrowed, v.text, t)
		g.scoped(func() {
			g.bindUsed(narrowed, t)
			g.mutation()
		})
		g.line("}")
	}
	g.receive(g.call(&method, 1))
}

// embedder returns a variable to which the method f is promoted, or nil.
func (g *generator) embedder(f *function) *variable {
	if !f.method {
		return nil
	}
	return g.pick(func(v *variable) bool {
		return (v.kind == structurePointer || v.kind == structure && v.addressable) && v.record.embeds == f.params[0].record
	})
}

// receiverChangedByArgument declares a method with a value receiver, and a call whose
// argument changes that value. No probe touches a receiver, so the order is the compiler's.
func (g *generator) receiverChangedByArgument() {
	t, name := g.integer(), g.global("level", false)
	underlying, part := t.name, ""
	if g.chance(50) {
		part = "." + g.global("f", false)
		underlying = fmt.Sprintf("struct{ %s %s }", part[1:], t.name)
	}
	number := func(receiver string) string { return "(" + receiver + ")" + part }
	store := func(value string) {
		if part == "" {
			value = fmt.Sprintf("%s(%s)", name, value)
		}
		g.line("%s = %s", number("*l"), value)
	}
	show, change := g.global("show", false), g.global("change", false)
	g.line("type %s %s\n", name, underlying)
	g.line("func (l %s) %s(%s) { _ = uint8(%s) }\n", name, show, t.name, number("l"))
	g.line("func (l *%s) %s(n %s) %[3]s {", name, change, t.name)
	store("n")
	g.line("return n")
	g.line("}\n")
	g.line("func %s(n %s) {", g.global("entry", true), t.name)
	g.line("l := new(%s)", name)
	store(fmt.Sprint(g.rand.IntN(100)))
	g.line("%s%s.%s(l.%s(n))", oneOf(g, "defer ", "defer ", ""), oneOf(g, "l", "l", "(*l)"), show, change)
	g.line("}\n")
	g.functions += 3
}

// sealedCall declares an interface with an unexported method, and calls it between
// a guard and its operation. Now and then one implementation writes what is guarded.
func (g *generator) sealedCall() {
	t, method := typ{kind: number, elem: g.integer()}, g.global("visit", false)
	var values []string
	for range 3 {
		name := g.global("visitor", false)
		g.line("type %s struct{}\n", name)
		g.line("func (%s) %s(p *%s, n %[3]s) { %s }\n", name, method, t, oneOf(g, "", "", "", "*p = n"))
		values = append(values, name+"{}")
	}
	g.functions += len(values) + 1
	g.frame = frame{fn: new(function)}
	g.line("func %s(p *%s, n %[2]s, choice uint8) {", g.global("entry", true), t)
	g.line("v := []interface{ %s(*%s, %[2]s) }{%s}[choice%%%d]", method, t, strings.Join(values, ", "), len(values))
	g.bind("n", t)
	v := g.declare(variable{text: "(*p)", typ: t, writable: true})
	operation, lo, hi := g.hazard(v)
	g.guard(v, lo, hi, func() {
		g.line("v.%s(p, n)", method)
		g.line("_ = %s", operation)
	})
	g.line("}")
}
