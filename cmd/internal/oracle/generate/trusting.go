package generate

import (
	"fmt"
	"math/big"
	"strings"
)

// A trusting function leaves the guard of its operation to its callers.
type trusting struct {
	name      string
	param     typ
	subject   variable // a part of the parameter, or a package variable
	lo, hi    *big.Int // its safe values
	validator string   // a condition that holds if it is not among them
}

// trustedName is the parameter of a trusting function, for which callers put their argument.
const trustedName = "trusted"

func (g *generator) declareTrusting() {
	own := g.records[len(g.records)-1]
	f := &trusting{name: g.global("trusting", false)}
	f.param = typ{kind: oneOf(g, structurePointer, structurePointer, structurePointer, structure, slice, text, pointer), record: own, elem: g.integer()}.normal()
	g.scope, g.frame = nil, frame{fn: new(function)}
	g.bind(trustedName, f.param)
	if g.chance(15) {
		g.declare(g.globals[len(g.globals)-1])
		g.declare(g.globals[0])
	}
	v := g.pickNumber()
	f.subject = *v
	var operation string
	operation, f.lo, f.hi = g.hazard(v)

	g.line("func %s(%s %s) {", f.name, trustedName, f.param)
	if g.chance(20) {
		g.mutation()
	}
	g.line("_ = %s", operation)
	if g.chance(20) {
		g.mutation()
	}
	if g.chance(15) {
		g.line("if %s {", g.cond(0))
		g.line("%s(%s)", f.name, trustedName)
		g.line("}")
	}
	g.line("}\n")

	validator := g.global("validate", false)
	g.line("func %s(%s %s) error {", validator, trustedName, f.param)
	g.line("if %s < %s || %[1]s > %[3]s {", v.text, v.elem.nearest(f.lo), v.elem.nearest(f.hi))
	g.line(`return errors.New("out of range")`)
	g.line("}")
	g.line("return nil")
	g.line("}\n")
	f.validator = validator + "(" + trustedName + ") != nil"
	g.trusting = f
	g.functions += 2
}

// trustingCall writes a call of the trusting function, under its guard.
func (g *generator) trustingCall() {
	f := g.trusting
	if f == nil || g.pure {
		g.guardedUse()
		return
	}
	argument := g.pickType(f.param)
	if argument == nil {
		argument = g.define(f.param)
	}
	here := func(text string) string { return strings.ReplaceAll(text, trustedName, argument.text) }
	v := f.subject
	if v.whole != nil {
		v.whole = argument
	}
	if v.text = here(v.text); f.param.kind == structure {
		v.writable, v.addressable = v.writable && argument.writable, v.addressable && argument.addressable
	}
	disturb := func() {}
	if g.chance(50) {
		disturb = g.disturbance(&v)
	}
	use := func() {
		call := fmt.Sprintf("%s(%s)", f.name, argument.text)
		if g.chance(15) {
			g.line("defer %s", oneOf(g, call, "func() { "+call+" }()"))
			disturb()
			return
		}
		disturb()
		g.line(oneOf(g, "%s", "%s", "%s", "%s", "for range 2 { %s }", "func() { %s }()"), call)
	}
	if g.chance(30) {
		g.exitIf(here(f.validator))
		use()
	} else {
		g.guard(&v, f.lo, f.hi, use)
	}
}
