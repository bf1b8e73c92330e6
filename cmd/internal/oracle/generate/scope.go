package generate

import (
	"fmt"
	"strings"
)

// A variable is a name, or an expression that is reused like one, such as p.f,
// s[i] or len(s). Reuse is what makes a guard and an operation meet.
type variable struct {
	text string
	typ

	writable, addressable bool
	exported              bool
	owned                 bool // it is in the function's own storage, and not behind a pointer
	frozen                bool // it is a table, whose elements are seldom written
	tame                  bool // what is stored there is mostly bounded
	plain                 bool // it is a local name

	whole   *variable // that it is a part of, if any
	lastUse int
}

// declare brings v and its parts into scope.
func (g *generator) declare(v variable) *variable {
	if g.pure && !v.owned {
		v.writable = false
	}
	g.clock++
	v.lastUse = g.clock
	g.scope = append(g.scope, &v)

	// A part is either within v's own storage, or else behind it.
	part := func(t typ, format string, args ...any) variable {
		p := variable{text: fmt.Sprintf(format, args...), typ: t, tame: v.tame, frozen: v.frozen, whole: &v}
		if v.kind == array || v.kind == structure {
			p.addressable, p.owned = v.addressable, v.owned
			p.writable = v.writable || v.frozen && g.chance(3)
		} else {
			p.writable = !v.frozen || g.chance(3)
			p.addressable = p.writable && v.kind != mapping
		}
		return p
	}
	count := func(builtin string) {
		g.declare(variable{text: builtin + "(" + v.text + ")", typ: g.number("int"), whole: &v})
	}
	elem := typ{kind: number, elem: v.elem}
	switch v.kind {
	case pointer:
		g.declare(part(elem, "(*%s)", v.text))
	case text:
		count("len")
		if g.chance(30) {
			g.declare(variable{text: v.text + "[" + g.index() + "]", typ: g.number("uint8")})
		}
	case slice, array:
		g.declare(part(elem, "%s[%s]", v.text, g.index()))
		g.declare(part(elem, "%s[%s]", v.text, g.index()))
		if v.kind == slice {
			count(oneOf(g, "len", "len", "len", "len", "cap"))
		}
	case mapping:
		g.declare(part(elem, "%s[%s]", v.text, g.key(v.elem)))
		g.declare(part(elem, "%s[%s]", v.text, g.key(v.elem)))
		count("len")
	case structures:
		g.declare(part(typ{kind: structure, record: v.record}, "%s[%s]", v.text, g.index()))
	case structure, structurePointer:
		for _, f := range v.record.fields {
			p := part(f.typ, "%s.%s", v.text, f.name)
			// Such fields are often nil or empty, and using them would end most runs.
			if p.tame = f.tame; f.typ.kind != pointer && f.typ.kind != slice || g.chance(40) {
				g.declare(p)
			}
			if f.embedded {
				g.promote(p.text, v.text)
			}
		}
	}
	return &v
}

// promote lets some of the fields of an embedded struct go by their short names.
func (g *generator) promote(embedded, outer string) {
	for _, v := range g.scope {
		if name, ok := strings.CutPrefix(v.text, embedded+"."); ok && g.chance(70) {
			v.text = outer + "." + name
		}
	}
}

func (g *generator) number(name string) typ { return typ{kind: number, elem: g.basic(name)} }

// bind declares a local name, which the caller has written.
func (g *generator) bind(name string, t typ) *variable {
	return g.declare(variable{text: name, typ: t, writable: true, addressable: true, owned: true, plain: true, tame: g.chance(30)})
}

// bindUsed is bind for a name that the compiler insists is used.
func (g *generator) bindUsed(name string, t typ) *variable {
	g.line("_ = %s", name)
	return g.bind(name, t)
}

// index returns an index that is usually below arrayLen.
func (g *generator) index() string {
	v := g.pick(func(v *variable) bool { return v.plain && v.kind == number })
	switch {
	case v == nil || g.chance(50):
		return fmt.Sprint(oneOf(g, 0, 0, 1, 1, 2, arrayLen-1))
	case g.chance(12):
		return v.text
	}
	return fmt.Sprintf("%s&%d", v.text, arrayLen-1)
}

func (g *generator) key(t *integer) string {
	if v := g.pick(func(v *variable) bool { return v.plain && v.typ == typ{kind: number, elem: t} }); v != nil && g.chance(60) {
		return v.text
	}
	return fmt.Sprint(g.rand.IntN(2))
}

// pick returns an acceptable variable, or nil. It prefers those used lately.
func (g *generator) pick(accept func(*variable) bool) *variable {
	candidates := filter(g.scope, accept)
	if len(candidates) == 0 {
		return nil
	}
	best := oneOf(g, candidates...)
	for range oneOf(g, 0, 2, len(candidates)) {
		if v := oneOf(g, candidates...); v.lastUse > best.lastUse {
			best = v
		}
	}
	g.clock++
	best.lastUse = g.clock
	return best
}

func (g *generator) pickType(t typ) *variable {
	return g.pick(func(v *variable) bool { return v.typ == t })
}

func (g *generator) pickKind(k kind) *variable {
	return g.pick(func(v *variable) bool { return v.kind == k })
}

// pickNumber always succeeds, since every function has an integer parameter.
func (g *generator) pickNumber() *variable { return g.pickKind(number) }

// pickTarget returns an integer to write, and declares one if there is none.
func (g *generator) pickTarget() *variable {
	if v := g.pick(func(v *variable) bool { return v.kind == number && v.writable }); v != nil {
		return v
	}
	return g.define(typ{kind: number, elem: g.integer()})
}

// scoped runs write, and then forgets what it has declared.
func (g *generator) scoped(write func()) {
	n := len(g.scope)
	write()
	g.scope = g.scope[:n]
}
