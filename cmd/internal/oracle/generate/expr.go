package generate

import (
	"fmt"
	"strings"
)

// convert returns v as a value of type t.
func convert(v *variable, t *integer) string {
	if v.elem == t {
		return v.text
	}
	return fmt.Sprintf("%s(%s)", t.name, v.text)
}

func (g *generator) atom(t *integer) string {
	v := g.pickType(typ{kind: number, elem: t})
	if v == nil || g.chance(12) {
		v = g.pickNumber()
	}
	return convert(v, t)
}

// operand returns an expression of type t or, often, an untyped constant that fits it.
func (g *generator) operand(t *integer, depth int) string {
	if g.chance(55) {
		return g.constant(t).String()
	}
	return g.expr(t, depth)
}

// expr returns an expression of type t that is not constant and writes no memory.
func (g *generator) expr(t *integer, depth int) string {
	if depth <= 0 || g.chance(25) {
		return g.atom(t)
	}
	depth--
	switch g.rand.IntN(16) {
	case 0, 1, 2:
		return fmt.Sprintf("(%s %s %s)", g.expr(t, depth), oneOf(g, "+", "-"), oneOf(g, "1", "2", g.operand(t, depth), g.atom(t)))
	case 3, 4:
		return fmt.Sprintf("(%s %s %s)", g.expr(t, depth), oneOf(g, "*", "*", "&", "|", "^", "&^"), g.operand(t, depth))
	case 5:
		return fmt.Sprintf("(%s %s %s)", g.constant(t), oneOf(g, "-", "-", "*", "+", "&^", "/", "%"), g.expr(t, depth))
	case 6:
		return fmt.Sprintf("(%s %s %s)", g.expr(t, depth), oneOf(g, "/", "%"), g.divisor(t, depth))
	case 7:
		return fmt.Sprintf("(%s %s %s)", g.expr(t, depth), oneOf(g, "<<", ">>"), g.count(t))
	case 8:
		if g.chance(30) {
			return fmt.Sprintf("(%s & (1<<%s - 1))", g.expr(t, depth), g.pickNumber().text)
		}
		return fmt.Sprintf("(%s%s)", oneOf(g, "-", "^"), g.expr(t, depth))
	case 9:
		return fmt.Sprintf("%s(%s, %s)", oneOf(g, "min", "max"), g.expr(t, depth), g.operand(t, depth))
	case 10, 11:
		return fmt.Sprintf("%s(%s)", t.name, g.expr(g.integer(), depth))
	case 12:
		return fmt.Sprintf("%s(%s)", t.name, g.libraryCall())
	case 14:
		if g.chance(30) {
			return fmt.Sprintf("%s(%s)", t.name, g.float(g.floatType(), depth))
		}
	case 13:
		if f := g.pureHelper(number); f != nil {
			call, _ := g.call(f, depth)
			return fmt.Sprintf("%s(%s)", t.name, call)
		}
	}
	return g.bounded(t, depth)
}

// bounded returns an expression of type t with fewer values than the type.
func (g *generator) bounded(t *integer, depth int) string {
	x := g.expr(t, depth)
	switch g.rand.IntN(5) {
	case 0:
		return fmt.Sprintf("(%s %% %s)", x, g.nonzero(t))
	case 1:
		return fmt.Sprintf("min(max(%s, %d), %s)", x, g.rand.IntN(3), g.constant(t))
	case 2:
		return fmt.Sprintf("(%s >> %d)", x, t.bits-1-g.rand.IntN(7))
	}
	return fmt.Sprintf("(%s & %d)", x, oneOf(g, 1, 3, 7, 15, 31, 63, 127, 0x55, 0x78))
}

func (g *generator) divisor(t *integer, depth int) string {
	switch g.rand.IntN(4) {
	case 0:
		return g.expr(t, depth)
	case 1:
		return fmt.Sprintf("(%s | 1)", g.expr(t, depth))
	}
	return g.nonzero(t).String()
}

// count returns the count for a shift of a value of type t.
func (g *generator) count(t *integer) string {
	switch g.rand.IntN(5) {
	case 0:
		return g.pickNumber().text
	case 1, 2:
		return fmt.Sprintf("(%s & %d)", g.pickNumber().text, oneOf(g, 3, 7, t.bits-1, t.bits-1, t.bits))
	}
	return fmt.Sprint(oneOf(g, 1, 2, 4, t.bits/2, t.bits-1, g.rand.IntN(t.bits+2)))
}

// libraryCall returns an integer from the standard library.
func (g *generator) libraryCall() string {
	switch g.rand.IntN(6) {
	case 0, 1:
		name := oneOf(g, "Index", "LastIndex", "Count", "IndexAny", "Compare")
		return fmt.Sprintf("strings.%s(%s, %s)", name, g.text(), oneOf(g, `""`, `"1"`, `"a"`, g.text()))
	case 2:
		return oneOf(g,
			fmt.Sprintf("utf8.RuneCountInString(%s)", g.text()),
			fmt.Sprintf("utf8.RuneLen(%s)", g.atom(g.basic("int32"))),
			fmt.Sprintf("strings.IndexByte(%s, '0')", g.text()),
			fmt.Sprintf("len(strings.Split(%s, %s))", g.text(), g.text()))
	}
	size := oneOf(g, "", "8", "16", "32", "64")
	name := oneOf(g, "Len", "LeadingZeros", "TrailingZeros", "OnesCount")
	return fmt.Sprintf("bits.%s%s(%s)", name, size, g.atom(g.basic("uint"+size)))
}

// text returns a string that is not constant.
func (g *generator) text() string {
	v := g.pickKind(text)
	if v == nil || g.chance(10) {
		return oneOf(g,
			fmt.Sprintf("strconv.Itoa(%s)", g.atom(g.basic("int"))),
			fmt.Sprintf("strconv.FormatInt(%s, %d)", g.atom(g.basic("int64")), oneOf(g, 2, 10)),
			fmt.Sprintf("string(%s)", g.atom(g.basic("int32"))))
	}
	if g.chance(65) {
		return v.text
	}
	return fmt.Sprintf(oneOf(g, `(%s + "a")`, "%s[1:]", "strings.TrimSpace(%s)", `strings.TrimPrefix(%s, "1")`, "string([]byte(%s))"), v.text)
}

func (g *generator) comparison(v *variable) string {
	left, right := v.text, g.constant(v.elem).String()
	if g.chance(20) {
		left = g.expr(v.elem, 1)
	}
	if g.chance(35) {
		right = g.expr(v.elem, g.rand.IntN(2))
	}
	if g.chance(15) {
		left, right = right, left
	}
	return fmt.Sprintf("%s %s %s", left, oneOf(g, "<", "<", "<=", "<=", ">", ">", ">=", ">=", "==", "!="), right)
}

// cond returns a boolean expression that is not constant and writes no memory.
func (g *generator) cond(depth int) string {
	switch n := g.rand.IntN(16); {
	case n < 4 && depth > 0:
		return fmt.Sprintf("(%s %s %s)", g.cond(depth-1), oneOf(g, "&&", "||"), g.cond(depth-1))
	case n == 4 && depth > 0:
		return fmt.Sprintf("!(%s)", g.cond(depth-1))
	case n == 5 && depth > 0:
		if f := g.pureHelper(truth); f != nil {
			call, _ := g.call(f, 0)
			return call
		}
	case n == 6 || n == 7:
		if v := g.pickKind(truth); v != nil {
			return oneOf(g, "", "!") + v.text
		}
	case n == 9 && g.pickKind(double) != nil:
		return g.floatComparison()
	case n == 8:
		if v := g.pickKind(failure); v != nil {
			return v.text + oneOf(g, " == nil", " != nil")
		}
		if v := g.pickKind(text); v != nil {
			return fmt.Sprintf(oneOf(g, `%s == ""`, `%s != ""`, `strings.HasPrefix(%s, "12")`), v.text)
		}
	}
	return g.comparison(g.pickNumber())
}

// value returns an expression of any type. If tame is set, integers are mostly bounded.
func (g *generator) value(t typ, tame bool, depth int) string {
	switch t.kind {
	case number:
		if g.chance(15) || tame && g.chance(30) {
			return g.literal(t, true)
		}
		if tame && g.chance(92) {
			return g.bounded(t.elem, depth-1)
		}
		return g.expr(t.elem, depth)
	case truth:
		return g.cond(depth)
	case text:
		return oneOf(g, g.text(), g.text(), g.literal(t, true))
	case single, double:
		if g.chance(85) {
			return g.float(t, depth)
		}
	case pointer, structurePointer:
		to := typ{kind: number, elem: t.elem, record: t.record}
		if t.kind == structurePointer {
			to.kind = structure
		}
		if v := g.pick(func(v *variable) bool { return v.typ == to && v.addressable }); v != nil && g.chance(55) {
			return "&" + v.text
		}
	case structure:
		if v := g.pickType(typ{kind: structurePointer, record: t.record}); v != nil && g.chance(40) {
			return "*" + v.text
		}
	case slice:
		if s := g.derivedSlice(t); s != "" {
			return s
		}
	}
	if v := g.pickType(t); v != nil && g.chance(75) && (!v.frozen || g.chance(15)) {
		return v.text
	}
	return g.literal(t, false)
}

// derivedSlice sometimes returns a slice that is cut from another or newly made.
func (g *generator) derivedSlice(t typ) string {
	from := g.pick(func(v *variable) bool {
		return v.typ == t || v.typ == typ{kind: array, elem: t.elem} && v.addressable
	})
	small := func() string { return fmt.Sprintf("%s&%d", g.pickNumber().text, oneOf(g, 1, 1, 3)) }
	switch n := g.rand.IntN(10); {
	case n == 0:
		return fmt.Sprintf("make(%s, %d+int(%s&%d))", t, oneOf(g, 0, arrayLen, arrayLen), g.pickNumber().text, oneOf(g, 7, 127))
	case n < 5 && from != nil:
		return from.text + "[" + oneOf(g, ":", ":", "1:", small()+":", ":"+g.pickNumber().text, small()+":4", ":3:4") + "]"
	}
	return ""
}

// literal returns a new value of type t. If constant is set, it is made of constants.
func (g *generator) literal(t typ, constant bool) string {
	part := func(t typ, tame bool) string {
		if constant || t.kind != number && g.chance(50) {
			return g.literal(t, true)
		}
		return g.value(t, tame, 0)
	}
	elem := typ{kind: number, elem: t.elem}
	var parts []string
	switch t.kind {
	case number:
		return fmt.Sprintf("%s(%s)", t, g.constant(t.elem))
	case truth:
		return oneOf(g, "true", "false")
	case text:
		return oneOf(g, `"1234"`, `"a1é世\xff"`, `"-129 "`)
	case failure:
		return oneOf(g, "error(nil)", `errors.New("failed")`)
	case single, double:
		return fmt.Sprintf("%s(%s)", t, g.floatConstant())
	case callback:
		return "func() {}"
	case dynamic:
		return g.implementation(t.protocol, part)
	case pointer:
		return fmt.Sprintf("new(%s)", oneOf(g, t.elem.name, part(elem, false)))
	case structurePointer:
		return "&" + g.literal(typ{kind: structure, record: t.record}, constant)
	case structure:
		for _, f := range t.record.fields {
			if g.chance(90) || f.embedded {
				parts = append(parts, f.name+": "+part(f.typ, f.tame))
			}
		}
	case structures:
		for range arrayLen {
			parts = append(parts, g.literal(typ{kind: structure, record: t.record}, true))
		}
	case mapping:
		for _, key := range oneOf(g, []string{"0", "1"}, g.distinct(t.elem, 3)) {
			parts = append(parts, key+": "+part(elem, true))
		}
	case array, slice:
		constant = constant || g.chance(50)
		for i := range arrayLen {
			if i == arrayLen-1 || g.chance(90) {
				parts = append(parts, fmt.Sprint(i, ": ", part(elem, true)))
			}
		}
	}
	return fmt.Sprintf("%s{%s}", t, strings.Join(parts, ", "))
}
