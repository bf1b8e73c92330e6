package generate

import (
	"fmt"
	"strings"
)

// This file lists what can have a declared range, and the ways into each. Many of them break it.

func (g *generator) declaration() declaration {
	return oneOf(g, declaredParameter, declaredResult, declaredField, declaredField, declaredVariable, declaredType, declaredType, declaredLength)(g)
}

// each puts every one of the ways into format. Their declarations stay at the end.
func each(format string, ways ...string) (list []string) {
	for _, way := range ways {
		way, own, _ := strings.Cut(way, "\n\n")
		list = append(list, fmt.Sprintf(format, way)+"\n\n"+own)
	}
	return list
}

func declaredParameter(g *generator) declaration {
	calls := []string{
		"$F(n)", "$F(n)", "$F(n)", "$F(n + 1)", "$F($HI)", "$F(min(max(wild, $LO), $HI))", "defer $F(n)",
		"f := $F; f(wild)", "func(f func($T)) { f(wild) }($F)",
		"$F(func() $T { return wild }())",
		"done := make(chan bool); go func() { defer close(done); $F(n) }(); <-done",
	}
	via := func(function string) []string { return replace(calls, "$F", function) }
	switch g.rand.IntN(4) {
	case 0:
		return declaration{source: `type Box$S struct{}

//bitrange:range size $RANGE
func (Box$S) Put$S(size $T) {
	_ = uint8(size) $READ
}`, ways: append(via("$QBox$S{}.Put$S"),
			"$QBox$S.Put$S($QBox$S{}, wild)",
			"struct{ $QBox$S }{}.Put$S(wild)",
			"interface{ Put$S($T) }($QBox$S{}).Put$S(wild)",
			"interface{ Put$S($T) }(&struct{ $QBox$S }{}).Put$S(wild)",
			"any($QBox$S{}).(interface{ Put$S($T) }).Put$S(wild)",
			"put$U($QBox$S{}, wild)\n\nfunc put$U[B interface{ Put$S($T) }](b B, n $T) { b.Put$S(n) }")}
	case 1:
		return declaration{source: `type Putter$S interface {
	//bitrange:range size $RANGE
	Put$S(size $T)
}

type box$S struct{}

//bitrange:range size $RANGE
func (box$S) Put$S(size $T) {
	_ = uint8(size) $READ
}

func New$S() Putter$S { return box$S{} }`, ways: append(via("$QNew$S().Put$S"),
			"$QPutter$S.Put$S($QNew$S(), wild)",
			"interface{ Put$S($T) }($QNew$S()).Put$S(wild)",
			"struct{ $QPutter$S }{$QNew$S()}.Put$S(wild)",
			"put$U($QNew$S(), wild)\n\nfunc put$U[B $QPutter$S](b B, n $T) { b.Put$S(n) }")}
	}
	return declaration{source: `//bitrange:range size $RANGE
func Put$S(size $T) {
	_ = uint8(size) $READ
}`, ways: via("$QPut$S")}
}

// replace returns the texts with each old string replaced by the new one after it.
func replace(texts []string, oldnew ...string) (list []string) {
	for _, text := range texts {
		list = append(list, strings.NewReplacer(oldnew...).Replace(text))
	}
	return list
}

func declaredResult(g *generator) declaration {
	bodies := []string{
		"return n", "return n", "return n", "return n - 1", "return min(max(wild, $LO), $HI)",
		"if wild > 3 { return $HI + 1 }; return $LO",
		"r = n; if wild > 3 { r++ }; return",
		"if wild > 3 { return }; return n",
		"defer func() { r = wild }(); return n",
		"defer func() { recover() }(); _ = 1 / wild; return n",
		"for range func(yield func() bool) { yield() } { return wild }; return n",
	}
	result := oneOf(g, "return", "r")
	if g.chance(50) {
		return declaration{source: `//bitrange:range ` + result + ` $RANGE
func get$S(n, wild $T) (r $T) {
	if n < $LO || n > $HI {
		return $LO
	}
	` + oneOf(g, bodies...) + `
}

func Read$S(n, wild $T) {
	_ = uint8(get$S(n, wild)) $READ
}`, ways: []string{"$QRead$S(n, wild)"}}
	}
	method := "\n\ntype source$U struct{}\n\nfunc (source$U) Get$S(n, wild $T) (r $T) { if n < $LO || n > $HI { return $LO }; %s }"
	value := oneOf(g, "source$U{}", "source$U{}", "&struct{ source$U }{}", "any(source$U{}).($QGetter$S)", "interface{ Get$S(n, wild $T) $T }(source$U{})")
	return declaration{source: `type Getter$S interface {
	//bitrange:range ` + result + ` $RANGE
	Get$S(n, wild $T) (r $T)
}

func Read$S(g Getter$S, n, wild $T) {
	_ = uint8(g.Get$S(n, wild)) $READ
}`, ways: each("$QRead$S("+value+", n, wild)"+method, bodies...)}
}

// stores put a value in the place $P, whose type is $E.
var stores = []string{
	"$P = $E(n)", "$P = $E(n)", "$P = $E(n)", "$P = $E(wild)", "$P = $HI", "$P = $HI + 1",
	"$P = $E(n); $P++", "$P = $E(n); if $P < $HI { $P++ }", "$P = $E(n); if $P >= $LO { $P-- }",
	"$P += $E(n)", "$P >>= 1", "$P |= $E(wild)", "$P = -$P", "$P = ^$P", "$P = $E(n) &^ 1",
	"$P, _ = $E(n), 0", "$P, _ = func() ($E, bool) { return $E(wild), true }()",
	"$P, _ = map[bool]$E{true: $E(n)}[wild > 3]",
	"for $P = range $E(n) { break }", "for _, $P = range []$E{$E(wild)} {}",
	"queue := make(chan $E, 1); queue <- $E(wild); select { case $P = <-queue: default: }",
	"p := &$P; *p = $E(wild)", "*(*$T)(&$P) = wild", "func() { $P = $E(n) }()",
	"set$U(&$P, wild)\n\nfunc set$U[E ~$T](p *E, n $T) { *p = E(n) }",
	"fmt.Sscan(fmt.Sprint(wild), &$P)",
}

// zeros make c the zero value of the type $C, of which $GOOD is a value in range.
var zeros = []string{
	"var c $C", "c := *new($C)", "c := make([]$C, 1)[0]", "c := [2]$C{$GOOD}[wild&1]", "c := []$C{1: $GOOD}[wild&1]",
	"c := map[bool]$C{true: $GOOD}[wild > 3]", "c, _ := any(n).($C)",
	"queue := make(chan $C); close(queue); c := <-queue",
	"c := struct{ x $C; y int }{y: 1}.x",
	"all := []$C{$GOOD}; clear(all); c := all[0]",
	"c := append(make([]$C, 0, 2), $GOOD)[:2][1]",
	"all := append([]$C{$GOOD, $GOOD}, $GOOD); c := all[:cap(all)][cap(all)-1]",
	"c := func() (r $C) { return }()",
	"c := func() $C { defer func() { recover() }(); _ = 1 / wild; return $GOOD }()",
	"c := $GOOD; if wild > 3 { c = zero$U[$C]() }\n\nfunc zero$U[Z any]() (z Z) { return z }",
	"c, _ := func() ($C, error) { return *new($C), errors.New(\"failed\") }()",
	"c := first$U(func() (c $C, ok bool) { return })\n\nfunc first$U[A, B any](f func() (A, B)) A { a, _ := f(); return a }",
	"c := global$U\n\nvar global$U $C",
}

// zeroWays returns the ways to read a zero value.
func zeroWays(carrier, good string) []string {
	return replace(each("%s; $QRead$S(c)", zeros...), "$C", carrier, "$GOOD", good)
}

func declaredField(g *generator) declaration {
	const decode = "json.Unmarshal(fmt.Appendf(nil, `{\"Size\": %d}`, wild), &c); "
	holder := oneOf(g, "c := $QNew$S(); %s; $QRead$S(*c)", "c := *$QNew$S(); %s; $QRead$S(c)", "c := struct{ *$QConfig$S }{$QNew$S()}; %s; $QRead$S(*c.Config$S)")
	ways := oneOf(g,
		each(holder, replace(stores, "$P", "c.Size", "$E", "$T")...),
		zeroWays("$QConfig$S", "*$QNew$S()"),
		each("%s; $QRead$S(c)",
			"c := $QConfig$S{Size: n}", "c := $QConfig$S{n, true}", "c := $QConfig$S{Size: wild}", "c := $QConfig$S{Other: true}",
			"c := *[]*$QConfig$S{{Size: n}}[0]",
			"c := $QConfig$S(struct{ Size $T; Other bool }{wild, true})",
			"c := *$QNew$S(); (*struct{ Size $T; Other bool })(&c).Size = wild",
			"c := make$U[$QConfig$S](wild)\n\nfunc make$U[S ~struct{ Size $T; Other bool }](n $T) S { return S{Size: n} }",
			"type twin $QConfig$S; c := $QConfig$S(twin{Size: wild})",
			"var c $QConfig$S; c.Size = n", "var c $QConfig$S; if wild > 3 { c.Size = n }",
			"c := *$QNew$S(); "+decode+"_ = n",
			"var c $QConfig$S; "+decode+"if c.Size < $LO || c.Size > $HI { return }",
			"var c $QConfig$S; "+decode+"if c.Size < $LO || c.Size > $HI+1 { return }",
			"var c $QConfig$S; "+decode+"if c.Size < $LO || c.Size > $HI { return }; c.Other = true; json.Unmarshal([]byte(`{\"Size\": 127}`), &c)"))
	return declaration{source: `type Config$S struct {
	` + oneOf(g, "//bitrange:range Size $RANGE\n\tSize $T", "Size $T //bitrange:range Size $RANGE") + `
	Other bool
}

func New$S() *Config$S { return &Config$S{Size: $HI} }

func Read$S(c Config$S) {
	_ = uint8(c.Size) $READ
}`, ways: ways}
}

func declaredVariable(g *generator) declaration {
	return declaration{source: `//bitrange:range Limit$S $RANGE
var Limit$S $T` + mostly(g, " = $HI", "", " = $HI + 1", " = func() $T { return $HI + 1 }()") + `

func Read$S() {
	_ = uint8(Limit$S) $READ
}`, ways: each("$QRead$S(); %s; $QRead$S()", replace(stores, "$P", "$QLimit$S", "$E", "$T")...)}
}

func declaredType(g *generator) declaration {
	ways := oneOf(g,
		each("c := $QLast$S; %s; $QRead$S(c)", replace(stores, "$P", "c", "$E", "$QKind$S")...),
		zeroWays("$QKind$S", "$QLast$S"),
		[]string{
			"$QRead$S($QKind$S(n))", "$QRead$S($HI + 1)", "$QRead$S($QLast$S + 1)", "$QRead$S(1 << (wild & 7))",
			"$QRead$S($QKind$S(float64(wild & 127)))", "$QRead$S(max($QKind$S(n), $HI+1))",
			"for c := range $QLast$S { $QRead$S(c) }",
			"for c := $QKind$S($LO); c < $QLast$S; c++ { $QRead$S(c) }",
			"if c := $QKind$S(wild); c >= $LO && c <= $QLast$S { $QRead$S(c) }",
			"$QRead$S(*(*$QKind$S)(&wild))",
			"$QRead$S(next$U($QKind$S(n)))\n\nfunc next$U[E ~$T](e E) E { return e + 1 }",
			"var all []$QKind$S; json.Unmarshal(fmt.Appendf(nil, `[%d]`, wild), &all); $QRead$S(all[0])",
		})
	return declaration{source: `//bitrange:range Kind$S in [$LO, Last$S]
type Kind$S $T

const Last$S Kind$S = $HI

func Read$S(k Kind$S) {
	_ = uint8(k) $READ
}`, ways: ways}
}

func declaredLength(g *generator) declaration {
	values := []string{"make([]byte, n)", "make([]byte, n)", "make([]byte, 0, n)", "append(make([]byte, n), 1)", "make([]byte, n)[1:]", "nil", "[]byte(fmt.Sprint(wild))"}
	if g.chance(50) {
		return declaration{source: `//bitrange:range len(name) $RANGE
func Put$S(name []byte) {
	_ = uint8(len(name)) $READ
}`, ways: each("$QPut$S(%s)", values...), length: true}
	}
	return declaration{source: `type Label$S struct {
	//bitrange:range len(Name) $RANGE
	Name []byte
}

func Read$S(c *Label$S) {
	_ = uint8(len(c.Name)) $READ
}`, ways: append(each("$QRead$S(&$QLabel$S{Name: %s})", values...),
		each("c := &$QLabel$S{make([]byte, n)}; %s; $QRead$S(c)",
			"c.Name = append(c.Name, 1)", "if len(c.Name) < $HI { c.Name = append(c.Name, 1) }", "c.Name = c.Name[1:]",
			"*c = $QLabel$S{}", "p := &c.Name; *p = nil")...), length: true}
}
