package generate

import (
	"fmt"
)

func (g *generator) floatType() typ { return typ{kind: oneOf(g, double, double, single)} }

// floatConstant returns an untyped constant that a float32 can come near.
func (g *generator) floatConstant() string {
	if g.chance(50) {
		return g.landmark().String() + oneOf(g, ".0", ".0", ".5", ".999")
	}
	return oneOf(g, "0.0", "0.1", "0.5", "-0.5", "1.0", "-1.0", "1.5", "2.0", "10.0", "1e-30", "1e9", "1e30", "-1e30", "16777217.0", "9007199254740993.0")
}

func (g *generator) pickFloat() *variable {
	return g.pick(func(v *variable) bool { return v.kind == single || v.kind == double })
}

// floatAtom returns a float variable or a converted integer.
func (g *generator) floatAtom(t typ) string {
	v := g.pickFloat()
	switch {
	case v == nil || g.chance(25):
		return fmt.Sprintf("%s(%s)", t, oneOf(g, g.atom, func(t *integer) string { return g.bounded(t, 0) })(g.integer()))
	case v.typ != t:
		return fmt.Sprintf("%s(%s)", t, v.text)
	}
	return v.text
}

// float returns an expression of the float type t that is not constant.
func (g *generator) float(t typ, depth int) string {
	if depth <= 0 || g.chance(15) {
		return g.floatAtom(t)
	}
	depth--
	operand := func(t typ) string {
		if g.chance(60) {
			return g.floatConstant()
		}
		return g.float(t, depth)
	}
	switch g.rand.IntN(10) {
	case 0, 1, 2:
		return fmt.Sprintf("(%s %s %s)", g.float(t, depth), oneOf(g, "+", "-", "*", "*", "/"), operand(t))
	case 3:
		return fmt.Sprintf("(%s %s %s)", operand(t), oneOf(g, "-", "/"), g.float(t, depth))
	case 4:
		return fmt.Sprintf("%s(%s, %s)", oneOf(g, "min", "max"), g.float(t, depth), operand(t))
	case 5:
		return fmt.Sprintf("%s(%s(%s))", t, oneOf(g, "-", ""), g.float(g.floatType(), depth))
	}
	wide := typ{kind: double}
	var call string
	switch g.rand.IntN(8) {
	case 0:
		call = fmt.Sprintf("math.%s(%s, %s)", oneOf(g, "Min", "Max", "Mod"), g.float(wide, depth), operand(wide))
	case 1:
		call = fmt.Sprintf("math.Pow(%s, %s)", oneOf(g, "2", "10", "0.5", "-2", operand(wide)), oneOf(g, "2", "-1", "0.5", g.float(wide, 0), g.float(wide, 0)))
	case 2:
		call = fmt.Sprintf("time.Duration(%s).%s()", g.expr(g.integer(), depth), oneOf(g, "Seconds", "Seconds", "Minutes", "Hours"))
	case 3:
		call = oneOf(g, "rand.Float64()", "rand.Float64()", "rand.Float32()", "math.Inf(1)", "math.Inf(-1)", "math.NaN()")
	default:
		name := oneOf(g, "Floor", "Ceil", "Trunc", "Round", "RoundToEven", "Abs", "Abs", "Sqrt", "Log2")
		call = fmt.Sprintf("math.%s(%s)", name, g.float(wide, depth))
	}
	return fmt.Sprintf("%s(%s)", t, call)
}

// floatComparison returns a condition on floats, where NaN makes the opposite of < differ from >=.
func (g *generator) floatComparison() string {
	t := g.floatType()
	f := g.floatAtom(t)
	if g.chance(15) {
		return fmt.Sprintf(oneOf(g, "math.IsNaN(float64(%s))", "math.IsInf(float64(%s), 0)", "math.IsInf(float64(%s), 1)", "%s != %[1]s"), f)
	}
	return fmt.Sprintf("%s %s %s", f, oneOf(g, "<", "<=", ">", ">=", "==", "!="), oneOf(g, g.floatConstant(), g.floatConstant(), g.floatAtom(t)))
}

// truncation writes the conversion of a computed float, and a use of the integer.
func (g *generator) truncation() {
	t := typ{kind: number, elem: g.integer()}
	g.receive(fmt.Sprintf("%s(%s)", t, g.float(g.floatType(), 1+g.rand.IntN(3))), []typ{t})
}

// guardedTruncation writes the conversion of a float under a guard, which may let
// NaN pass, or have an end that is rounded to a float beyond the integer's range.
func (g *generator) guardedTruncation() {
	v, to := g.pickFloat(), oneOf(g, g.integers...)
	if v == nil || g.chance(25) {
		v = g.define(g.floatType())
	}
	lo, hi := to.lo.String(), to.hi.String()
	inside := oneOf(g,
		"%[1]s >= %[2]s && %[1]s <= %[3]s", "%[1]s >= %[2]s && %[1]s < %[3]s", "%[1]s > %[2]s-1 && %[1]s < %[3]s+1",
		mostly(g, "%[1]s >= 0 && %[1]s <= 100", "%[1]s >= %[2]s-1 && %[1]s < %[3]s", "%[1]s >= %[2]s && %[1]s <= %[3]s+1"))
	outside := oneOf(g, "%[1]s != %[1]s || ", "math.IsNaN(float64(%[1]s)) || ", "") + oneOf(g, "%[1]s < %[2]s || %[1]s > %[3]s", "%[1]s < %[2]s || %[1]s >= %[3]s")
	operand := v.text
	if g.chance(15) {
		operand = fmt.Sprintf("min(max(%s, %s), %s)", v.text, lo, hi)
	} else {
		g.exitIf(fmt.Sprintf(oneOf(g, "!("+inside+")", outside), v.text, lo, hi))
	}
	g.meddle(v)
	if g.chance(30) {
		operand = fmt.Sprintf(oneOf(g, "math.Round(float64(%s))", "math.Ceil(float64(%s))", "math.Floor(float64(%s))", "float32(%s)", "%s + 0.5"), operand)
	}
	g.receive(fmt.Sprintf("%s(%s)", to.name, operand), []typ{{kind: number, elem: to}})
}

// growingFloat writes a loop that compounds a float, and caps it before or after.
func (g *generator) growingFloat() {
	t, f := g.floatType(), g.local("v")
	g.line("%s := %s(%s)", f, t, g.floatConstant())
	g.bind(f, t)
	g.loop("range "+g.limit(g.basic("int")), func() {
		g.line("%s %s %s", f, oneOf(g, "*=", "*=", "+=", "-="), oneOf(g, g.floatConstant(), g.floatAtom(t)))
		if g.chance(50) {
			g.line(oneOf(g, "%s = min(%[1]s, %s)", "if %s > %s { %[1]s = %[2]s }"), f, g.floatConstant())
		}
	})
	g.line("_ = %s(%s)", oneOf(g, g.integers...).name, f)
}

// declareFloats writes a function that does little but narrow its floats and convert
// what it computes from them. Little there can panic or return, so nearly all of it runs.
func (g *generator) declareFloats() {
	g.functions++
	g.scope, g.frame = nil, frame{}
	params := []typ{{kind: number, elem: g.integer()}, {kind: double}, g.floatType()}
	g.function(&function{name: g.global("floats", true), params: params}, "", func() {
		for range 3 {
			v, lo, hi := g.pickFloat(), oneOf(g, "0", "-2.5", "-100", "1"), oneOf(g, "3", "7.5", "255", g.floatConstant())
			g.line("if "+oneOf(g, "%s >= %s && %[1]s <= %[3]s", "%s > %s && %[1]s < %[3]s", "!(%s < %s || %[1]s > %[3]s)")+" {", v.text, lo, hi)
			for range 3 {
				g.line("_ = %s(%s)", oneOf(g, g.integers...).name, g.float(g.floatType(), 1+g.rand.IntN(2)))
			}
			g.line("}")
		}
		g.line("_ = %s(min(max(%s, 0), %s))", oneOf(g, g.integers...).name, g.pickFloat().text, oneOf(g, "100", g.floatConstant()))
	})
	g.line("}\n")
}
