package generate

import (
	"fmt"
	"strings"
)

// An orderer writes statements whose order of evaluation matters, and which Go
// leaves open. Their file gets no probes, so the order is the compiler's. What
// happens shows in their panics, and in the observers that they call.
type orderer struct {
	*generator
	observers []string // their declarations
}

// unordered writes a file of such statements, and another of their observers.
func (g *generator) unordered(name string) {
	o := &orderer{generator: g}
	g.file("order", name+AsIs, func() {
		for range 3 {
			o.function()
		}
	})
	g.file("order", name, func() { g.line("%s", strings.Join(o.observers, "\n\n")) })
}

func (o *orderer) function() {
	o.functions++
	o.line("func %s(s []int, t string, small int8, p *struct{ N int }, rows []struct{ N int }) (x, y int) {", o.global("order", true))
	o.line("i, array, m, c := int(small), [4]int{1, 2, 3, 4}, map[int]int{}, make(chan int, 99)")
	o.line("_, _, _ = i, array, m")
	o.line("x, y, p.N = 1, 1, 1")
	o.line("c <- 1")
	if o.chance(40) {
		o.line("if len(s) < 2 { return }")
	}
	if o.chance(30) {
		o.line("defer func() { _, _ = %s, %s }()", o.observed(o.variable()), o.observed(o.variable()))
	}
	o.line("%s", o.statement())
	o.line("return %s, %s", o.observed(o.variable()), o.observed(o.variable()))
	o.line("}\n")
}

// statement gives each operand a line of its own, since a panic is known only by its line.
func (o *orderer) statement() string {
	format := oneOf(o.generator,
		"_ = $E +\n$E", "_ = $E +\n$E +\n$E", "_, _ = $E,\n$E", "x, y = $E,\n$E",
		"$P =\n$E", "$P =\n$E", "$P +=\n$E", "$P /=\n$E", "$P,\n$P =\n$E,\n$E", "$P,\n$P =\n$E,\n$E",
		"$P,\n$P = func() (int, int) {\nreturn $E,\n$E }()", "$P, _ = m[\n$E]",
		"_ = []int{$E,\n$E,\n$E}", "_ = &struct{ a, b int }{b: $E,\na: $E}", "m = map[int]int{$E:\n$E,\n$E:\n$E}", "array = [4]int{$E,\n$E}",
		"_ = min($E,\n$E)", "_ = append(s[:0:0], $E,\n$E)", "func(...int) {}($E,\n$E)", "defer func(a, b int) {}($E,\n$E)",
		"if $E <\n$E { x++ }", "switch $E {\ncase $E,\n$E:\n}", "[]chan int{c}[0*\n$E] <-\n$E",
		"if i != 100 { return $E,\n$E }", "for $P,\n$P = range []int{\n$E} {}")
	for strings.Contains(format, "$") {
		format = strings.Replace(format, "$E", o.operand(2), 1)
		format = strings.Replace(format, "$P", o.target(), 1)
	}
	return format
}

func (o *orderer) variable() string {
	return oneOf(o.generator, "i", "i", "i", "x", "y", "p.N", "len(s)", "len(t)", "len(rows)")
}

func (o *orderer) target() string {
	index := oneOf(o.generator, "0", "i", o.operand(1))
	return oneOf(o.generator, "x", "i", "p.N", "s["+index+"]", "s["+index+"]", "array["+index+"]", "rows["+index+"].N", "m["+index+"]")
}

// operand returns an int that may panic, be observed, or write what others read.
func (o *orderer) operand(depth int) string {
	if depth == 0 {
		return o.variable()
	}
	inner := o.operand(o.rand.IntN(depth))
	switch o.rand.IntN(12) {
	case 0, 1, 2, 3:
		return fmt.Sprintf(oneOf(o.generator, "s[%s]", "s[%s]", "int(t[%s])", "array[%s]", "rows[%s].N", "(100 / %s)", "(100 %% %s)", "(y << %s)",
			"len(s[%s:])", "len(t[:%s])", "len(make([]int, %s%%9))", "[4]int(s)[%s&3]"), inner)
	case 4, 5, 6:
		return o.observed(inner)
	case 7:
		form := oneOf(o.generator, [2]string{"string", `"0123"`}, [2]string{"[]int", "make([]int, 4)"}, [2]string{"[4]int", "[4]int{}"})
		return fmt.Sprintf("int(%s(%s)[%s])", o.observer(form[0], form[1]), o.variable(), inner)
	case 8, 9:
		form := oneOf(o.generator, []struct{ read, write string }{
			{"x", "x = i"}, {"y", "y = 0"}, {"p.N", "p.N = i"}, {"i", "i = -i"}, {"len(t)", "t = t[:0]"}, {"len(s)", "s = s[:len(s)/2]"},
		}...)
		write := fmt.Sprintf("func() int { %s; return 1 }()", form.write)
		if o.chance(30) {
			return o.observed(form.read + " + " + write)
		}
		return write
	case 10:
		return fmt.Sprintf("map[bool]int{true: 1}[%s > 0 %s %s > 0]", inner, oneOf(o.generator, "&&", "||"), o.operand(depth-1))
	}
	return inner
}

func (o *orderer) observed(value string) string { return o.observer("int", "n") + "(" + value + ")" }

// observer declares a function for one call, so that what is claimed of its parameter is about that call.
func (o *orderer) observer(resultType, result string) (name string) {
	name = o.global("see", false)
	o.observers = append(o.observers, fmt.Sprintf("func %s(n int) %s {\n\t_ = uint8(n)\n\treturn %s\n}", name, resultType, result))
	return name
}
