package native

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

var (
	boolean = syntax.Type{Kind: syntax.Boolean}
	integer = syntax.Type{Kind: syntax.Integer}
	nat     = syntax.Type{Kind: syntax.Nat}

	numericTypes = []syntax.Type{
		integer, nat,
		{Kind: syntax.Signed, Bits: 8}, {Kind: syntax.Unsigned, Bits: 8},
		{Kind: syntax.Signed, Bits: 16}, {Kind: syntax.Unsigned, Bits: 32},
		{Kind: syntax.Signed, Bits: 64}, {Kind: syntax.Unsigned, Bits: 64},
		{Kind: syntax.Signed, Bits: 72}, {Kind: syntax.Unsigned, Bits: 136},
	}
)

// A generator writes well-typed random programs that use the whole language.
type generator struct {
	*rand.Rand
	types   []syntax.Type // few, so that variables meet often
	visible []*syntax.Var
	names   int
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func generate(r *rand.Rand) string {
	g := &generator{Rand: r, types: []syntax.Type{pick(r, numericTypes...), pick(r, numericTypes...)}}
	var items []string
	for _, t := range g.types {
		items = append(items, g.input(t), g.input(t))
	}
	return strings.Join(items, ";\n") + ";\n" + g.sequence(4+g.IntN(8), 3)
}

// valueIn returns a value between two bounds, which may be nil. It favours small values and the ends.
func valueIn(r *rand.Rand, lo, hi *big.Int) *big.Int {
	x := big.NewInt(r.Int64N(9))
	switch r.IntN(12) {
	case 0:
		x.Neg(x)
	case 1:
		x.SetInt64(r.Int64N(512) - 256)
	case 2:
		x.Lsh(big.NewInt(r.Int64N(7)-3), r.UintN(140))
	case 3:
		if hi != nil {
			x.Sub(hi, x.Rsh(x, 2))
		}
	case 4:
		if lo != nil {
			x.Add(lo, x.Rsh(x, 2))
		}
	}
	if lo != nil && x.Cmp(lo) < 0 {
		return lo
	}
	if hi != nil && x.Cmp(hi) > 0 {
		return hi
	}
	return x
}

func (g *generator) value(t syntax.Type) *big.Int {
	lo, hi := t.Bounds()
	return valueIn(g.Rand, lo, hi)
}

func (g *generator) numeric() syntax.Type { return pick(g.Rand, g.types...) }

func (g *generator) anyType() syntax.Type {
	if g.oneIn(6) {
		return boolean
	}
	return g.numeric()
}

// declare makes v visible under a new name, or one that shadows another.
func (g *generator) declare(v *syntax.Var) string {
	g.names++
	v.Name = fmt.Sprint("v", g.names)
	if len(g.visible) > 0 && !v.Input && g.oneIn(8) {
		v.Name = pick(g.Rand, g.visible...).Name
	}
	g.visible = slices.DeleteFunc(slices.Clone(g.visible), func(w *syntax.Var) bool { return w.Name == v.Name })
	g.visible = append(g.visible, v)
	return fmt.Sprintf("%s : %s", v.Name, v.Type)
}

// find returns a visible variable that satisfies ok, or nil.
func (g *generator) find(ok func(*syntax.Var) bool) *syntax.Var {
	for _, i := range g.Perm(len(g.visible)) {
		if ok(g.visible[i]) {
			return g.visible[i]
		}
	}
	return nil
}

func (g *generator) input(t syntax.Type) string {
	text := "input " + g.declare(&syntax.Var{Type: t, Input: true})
	if t == boolean || g.oneIn(3) {
		return text
	}
	bounds := []*big.Int{g.value(t), g.value(t)}
	slices.SortFunc(bounds, (*big.Int).Cmp)
	return fmt.Sprintf("%s in [%d, %d]", text, bounds[0], bounds[1])
}

func (g *generator) declaration() string {
	t := g.anyType()
	switch g.IntN(10) {
	case 0:
		return "var " + g.declare(&syntax.Var{Type: t})
	case 1:
		return g.input(t)
	case 2, 3, 4:
		return g.array(t)
	}
	init, isConst := g.expr(t, g.IntN(3)), g.oneIn(5)
	keyword := map[bool]string{false: "var", true: "const"}[isConst]
	return fmt.Sprintf("%s %s = %s", keyword, g.declare(&syntax.Var{Type: t, Const: isConst}), init)
}

func (g *generator) array(t syntax.Type) string {
	v := &syntax.Var{Type: t, Len: pick(g.Rand, 1, 3, 4, 8, 9, 40, 100)}
	if g.oneIn(30) {
		v.Len = syntax.MaxCells - g.IntN(8)
	}
	text := fmt.Sprintf("var %s[%d]", g.declare(v), v.Len)
	if g.oneIn(2) {
		return text + ";\n" + g.countedLoop(v, 1)
	}
	for i := range min(v.Len, pick(g.Rand, 0, 3, 9, 40)) {
		if !g.oneIn(20) {
			text += fmt.Sprintf("; %s[%d] := %s", v.Name, i, g.scalar(t))
		}
	}
	return text
}

func (g *generator) sequence(length, depth int) string {
	defer func(outer []*syntax.Var) { g.visible = outer }(g.visible)
	items := make([]string, length)
	for i := range items {
		if g.oneIn(3) {
			items[i] = g.declaration()
		} else {
			items[i] = g.statement(depth)
		}
	}
	return strings.Join(items, ";\n")
}

func (g *generator) statement(depth int) string {
	if depth <= 0 || g.oneIn(2) {
		return g.assignment()
	}
	switch g.IntN(8) {
	case 0:
		return g.block(depth)
	case 1:
		return fmt.Sprintf("while %s do %s", g.expr(boolean, 2), g.block(depth))
	case 2, 3:
		return g.countedLoop(g.find(func(v *syntax.Var) bool { return v.Len > 0 }), depth)
	}
	var arms []string
	for range pick(g.Rand, 1, 1, 2, 4) {
		arms = append(arms, fmt.Sprintf("if %s then %s", g.expr(boolean, 2), g.block(depth)))
	}
	if g.oneIn(2) {
		arms = append(arms, g.statement(depth-1))
	}
	return strings.Join(arms, "\nelse ")
}

func (g *generator) block(depth int) string {
	return "{\n" + g.sequence(g.IntN(4), depth-1) + "\n}"
}

// countedLoop returns a loop that fills an array, if there is one, or nearly does.
func (g *generator) countedLoop(array *syntax.Var, depth int) string {
	defer func(outer []*syntax.Var) { g.visible = outer }(g.visible)
	g.names++
	counter := &syntax.Var{Name: fmt.Sprint("i", g.names), Type: g.numeric()}
	g.visible = append(slices.Clip(g.visible), counter)
	i, length := counter.Name, 5
	if array != nil {
		length = min(array.Len, 100)
	}

	first, last := pick(g.Rand, 0, 0, 0, 1), max(0, length-pick(g.Rand, 1, 1, 1, 1, 2, 0))
	cond, step := fmt.Sprintf("%s <= %d", i, last), pick(g.Rand, "@++", "++@", "@ := @ + 1", "@ := 1 + @", "@ := @ + 2")
	if g.oneIn(4) {
		first, cond, step = last, fmt.Sprintf("%s > %d", i, first), pick(g.Rand, "@--", "@ := @ - 1", "@ := 1 - @")
	}
	if g.oneIn(8) {
		cond += " and " + g.expr(boolean, 1)
	}
	body := []string{strings.ReplaceAll(step, "@", i)}
	if array != nil {
		fill := fmt.Sprintf("%s[%s] := %s", array.Name, i, g.expr(array.Type, pick(g.Rand, 0, 0, 1)))
		if g.oneIn(8) {
			fill = fmt.Sprintf("if %s then %s", g.expr(boolean, 1), fill)
		}
		body = slices.Insert(body, pick(g.Rand, 0, 0, 0, 0, 1), fill)
	}
	if array == nil || g.oneIn(3) {
		body = slices.Insert(body, g.IntN(len(body)+1), g.statement(depth-1))
	}
	return fmt.Sprintf("{ var %s : %s = %d;\nwhile %s do {\n%s\n} }", i, counter.Type, first, cond, strings.Join(body, ";\n"))
}

func (g *generator) assignment() string {
	v := g.find(func(v *syntax.Var) bool { return !v.Const })
	switch {
	case v == nil || g.oneIn(30):
		return pick(g.Rand, "nop", "skip")
	case v.Len == 0 && v.Type != boolean && g.oneIn(6):
		return g.step(v)
	}
	return g.place(v, 1) + " := " + g.expr(v.Type, g.IntN(4))
}

func (g *generator) step(v *syntax.Var) string {
	return fmt.Sprintf(pick(g.Rand, "%s++", "++%s", "%s--", "--%s"), v.Name)
}

// place returns a scalar or an element of an array.
func (g *generator) place(v *syntax.Var, depth int) string {
	switch {
	case v.Len == 0:
		return v.Name
	case depth < 0 || g.oneIn(3):
		return fmt.Sprintf("%s[%d]", v.Name, g.IntN(min(v.Len, 9)))
	case g.oneIn(2):
		return fmt.Sprintf("%s[(uint_8) %s %% %d]", v.Name, g.expr(g.numeric(), depth), min(v.Len, 100))
	}
	return fmt.Sprintf("%s[%s]", v.Name, g.expr(g.numeric(), depth))
}

// scalar returns a variable or a constant of exactly type t.
func (g *generator) scalar(t syntax.Type) string {
	if v := g.find(func(v *syntax.Var) bool { return v.Type == t && v.Len == 0 }); v != nil && !g.oneIn(5) {
		return v.Name
	}
	if t == boolean {
		return pick(g.Rand, "true", "false")
	}
	return fmt.Sprintf("(%s) %d", t, g.value(t))
}

// expr returns an expression of exactly type t that needs no parentheses as an operand.
func (g *generator) expr(t syntax.Type, depth int) string {
	if depth <= 0 {
		v := g.find(func(v *syntax.Var) bool { return v.Type == t })
		switch {
		case v != nil && v.Len > 0:
			return g.place(v, depth-g.IntN(2))
		case v != nil && !v.Const && t != boolean && g.oneIn(12):
			return g.step(v)
		}
		return g.scalar(t)
	}
	if t == boolean {
		return g.condition(depth)
	}
	switch g.IntN(10) {
	case 0:
		return fmt.Sprintf("(%s) %s", t, g.expr(g.anyType(), depth-1))
	case 1:
		return fmt.Sprintf("cast(%s, %s)", t, g.expr(g.numeric(), depth-1))
	case 2:
		if t == integer {
			return fmt.Sprintf("%s(%s)", pick(g.Rand, "-", "~"), g.expr(pick(g.Rand, nat, integer), depth-1))
		} else if t != nat {
			return fmt.Sprintf("%s(%s)", pick(g.Rand, "-", "~"), g.expr(t, depth-1))
		}
	}
	text := g.expr(t, depth-1)
	for range pick(g.Rand, 1, 1, 1, 2) {
		text += " " + pick(g.Rand, "+", "+", "-", "*", "/", "%", "&", "&", "|", "^", "<<", ">>") + " " + g.operand(t, depth-1)
	}
	return "(" + text + ")"
}

// operand returns what can stand beside an expression of type t without changing the result's type.
func (g *generator) operand(t syntax.Type, depth int) string {
	switch {
	case g.oneIn(2):
		return g.value(t).String()
	case t == integer && g.oneIn(4):
		return g.expr(nat, depth)
	}
	return g.expr(t, depth)
}

func (g *generator) condition(depth int) string {
	switch g.IntN(10) {
	case 0:
		return "(not " + g.expr(boolean, depth-1) + ")"
	case 1:
		return "(boolean) " + g.expr(g.anyType(), depth-1)
	case 2, 3:
		text := g.expr(boolean, depth-1)
		for range 1 + g.IntN(2) {
			text += pick(g.Rand, " and ", " or ") + g.expr(boolean, depth-1)
		}
		return "(" + text + ")"
	}
	t := g.numeric()
	return fmt.Sprintf("(%s %s %s)", g.expr(t, g.IntN(depth)), pick(g.Rand, "=", "!=", "<", "<=", ">", ">="), g.operand(t, 0))
}
