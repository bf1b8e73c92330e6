package generate

import (
	"fmt"
	"math/big"
	"strings"
)

// A declaration is a kind of thing that can have a declared range. Its texts are Go
// source in which $T is an integer type, $LO and $HI are the ends, and $RANGE is both.
// Names end in $S to be unique, and other packages put $Q before them.
type declaration struct {
	source string   // it has a function that reads the thing, in a line that ends in $READ
	ways   []string // statements that put n, which is guarded, or wild, which is not, in it and call that function
	length bool     // the range is that of a length
}

// declaredRange writes a declaration in one file and a way or two into it in another.
// The names of both begin with name. Few ways keep one finding from excusing much.
func (g *generator) declaredRange(name string) {
	d, t := g.declaration(), typ{kind: number, elem: g.integer()}
	lo := big.NewInt(oneOf[int64](g, 0, 0, 1, 1, 2, -3))
	if d.length || !t.elem.holds(lo) {
		lo.Abs(lo)
	}
	hi := plus(lo, 1+g.rand.IntN(oneOf(g, 4, 100)))
	pkg, qualifier := "declared", ""
	if g.chance(50) {
		pkg, qualifier = "client", "declared."
	}
	expand := strings.NewReplacer(
		"$T", t.String(), "$LO", lo.String(), "$HI", hi.String(), "$S", g.global("", false), "$Q", qualifier,
		"$RANGE", fmt.Sprintf("in [%s, %s]", lo, hi), "$READ", fmt.Sprintf("// declared in [%s, %s]", lo, hi),
	).Replace

	g.file("declared", name, func() { g.out.WriteString(expand(d.source) + "\n") })
	g.file(pkg, name+".ways", func() {
		for range oneOf(g, 1, 1, 2) {
			g.functions++
			g.scope, g.frame = nil, frame{fn: new(function)}
			// A way may have declarations of its own.
			way, own, _ := strings.Cut(oneOf(g, d.ways...), "\n\n")
			unique := strings.NewReplacer("$U", g.global("", false)).Replace
			g.line("func %s(n, wild %s) {", g.global("way", true), t)
			g.guard(g.bind("n", t), lo, hi, func() { g.line("%s", unique(expand(way))) })
			g.line("}\n\n%s\n", unique(expand(own)))
		}
	})
}
