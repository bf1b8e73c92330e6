package generate

import (
	"fmt"
	"slices"
	"strings"
)

// A function is the signature of a declared function or a closure.
type function struct {
	name     string
	params   []typ // a method's receiver is the first
	results  []typ
	generic  *integer // its type parameter, if any
	exported bool
	method   bool
	pure     bool // it writes nothing that its caller can see
	meek     bool // nor does this one, but its callers cannot count on that, as it may be overridden
}

// A frame describes the function being written.
type frame struct {
	fn       *function
	param    *integer // the type parameter in scope, if any
	pure     bool
	callable int      // how many of the helpers it can call without recursion
	named    bool     // its results have names
	loops    []string // the labels of the enclosing loops; some are empty
	depth    int      // of blocks
	budget   int      // how many more statements may have blocks
}

func (g *generator) entry() *function {
	f := g.signature(true)
	f.name, f.pure = g.global("entry", true), false
	if f.method {
		f.params, f.method = f.params[1:], false
	}
	f.params = append(f.params, typ{kind: number, elem: g.integer()})
	return f
}

func (g *generator) signature(exported bool) *function {
	f := &function{name: g.global("helper", exported), exported: exported, pure: g.chance(45)}
	g.frame = frame{}
	if g.chance(12) {
		f.generic = g.typeParameter()
		g.param = f.generic
	} else if f.method = g.chance(30); f.method {
		f.params = append(f.params, typ{kind: oneOf(g, structure, structurePointer, structurePointer), record: g.records[len(g.records)-1]})
	}
	g.completeSignature(f)
	g.param = nil
	return f
}

func (g *generator) completeSignature(f *function) {
	n := typ{kind: number, elem: g.integer()}
	f.params = append(f.params, n)
	for range g.rand.IntN(3) {
		f.params = append(f.params, g.anyType(!f.exported))
	}
	if g.chance(30) {
		n.elem = g.integer()
	}
	ok, err := typ{kind: truth}, typ{kind: failure}
	f.results = oneOf(g, [][]typ{{n}, {n}, {n}, {ok}, {err}, {n, ok}, {n, err}, {n, n}, {g.anyType(!f.exported)}, nil}...)
}

// declareFunc writes f, which is the helper with the given index or else comes after them all.
func (g *generator) declareFunc(f *function, index int) {
	g.functions++
	g.scope, g.frame = nil, frame{param: f.generic, pure: f.pure || f.meek, callable: index, budget: 5}
	statements := 4
	if index < len(g.helpers) {
		g.budget, statements = 2, g.rand.IntN(3)
	}
	g.function(f, "", func() {
		params := len(g.scope)
		for _, v := range g.globals {
			if g.chance(40) || v.writable && g.chance(40) {
				g.declare(v)
			}
		}
		for _, v := range g.scope[params:] {
			v.lastUse = 0 // parameters vary more, so they go first
		}
		if len(f.results) > 0 && g.chance(60) {
			g.guardedUse() // which makes it a validator or a clamp
		}
		if g.chance(12) {
			g.deferral()
		}
		if !g.pure && g.chance(50) {
			g.sideEffect()
		}
		g.statements(statements)
	})
	g.line("}\n")
}

// sideEffect writes to memory that the caller can see, perhaps only on the way to a failure.
func (g *generator) sideEffect() {
	v := g.pick(func(v *variable) bool { return v.kind == number && v.writable && !v.owned })
	if v == nil {
		return
	}
	if g.chance(65) {
		g.overwrite(v)
		return
	}
	g.line("if %s {", g.cond(0))
	g.overwrite(v)
	g.exit()
	g.line("}")
}

// function writes f up to its closing brace, with prefix before it.
func (g *generator) function(f *function, prefix string, body func()) {
	outer := g.frame
	g.fn, g.loops, g.named = f, nil, len(f.results) > 0 && g.chance(30)
	g.scoped(func() {
		list := func(prefix string, types []typ, named bool) (list []string) {
			for _, t := range types {
				if named {
					list = append(list, g.bind(g.local(prefix), t).text+" "+t.String())
				} else {
					list = append(list, t.String())
				}
			}
			return list
		}
		params, name := list("p", f.params, true), f.name
		if f.method {
			params, name = params[1:], fmt.Sprintf("(%s) %s", params[0], name)
		}
		if f.generic != nil {
			var terms []string
			for _, t := range f.generic.terms {
				terms = append(terms, "~"+t.name)
			}
			name += "[T " + strings.Join(terms, " | ") + "]"
		}
		g.line("%sfunc %s(%s) (%s) {", prefix, name, strings.Join(params, ", "), strings.Join(list("r", f.results, g.named), ", "))
		body()
		if len(f.results) > 0 {
			g.leave(true)
		}
	})
	outer.budget = g.budget
	g.frame = outer
}

// leave writes a return, whose boolean or error mostly tells of success.
func (g *generator) leave(success bool) {
	if g.named && g.chance(30) {
		g.line("return")
		return
	}
	var results []string
	for _, t := range g.fn.results {
		switch {
		case t.kind == truth && g.chance(75):
			results = append(results, fmt.Sprint(success))
		case t.kind == failure && success && g.chance(85):
			results = append(results, "nil")
		case t.kind == failure && g.chance(70):
			results = append(results, `errors.New("out of range")`)
		default:
			results = append(results, g.value(t, !success, 1))
		}
	}
	g.line("return %s", strings.Join(results, ", "))
}

// pureHelper returns a function that can be part of an expression, or nil.
func (g *generator) pureHelper(result kind) *function {
	candidates := filter(g.helpers[:g.callable], func(f *function) bool {
		return f.pure && len(f.results) == 1 && f.results[0].kind == result
	})
	if len(candidates) == 0 {
		return nil
	}
	return oneOf(g, candidates...)
}

// call returns a call of f, and the types of its results.
func (g *generator) call(f *function, depth int) (string, []typ) {
	return g.callWith(f, func(t typ) string { return g.value(t, g.chance(35), depth) })
}

func (g *generator) callWith(f *function, argument func(typ) string) (string, []typ) {
	name, params, results := f.name, slices.Clone(f.params), slices.Clone(f.results)
	if f.generic != nil {
		term := oneOf(g, f.generic.terms...)
		name += "[" + term.name + "]"
		for _, list := range [][]typ{params, results} {
			for i := range list {
				if list[i].elem == f.generic {
					list[i].elem = term
				}
			}
		}
	}
	var args []string
	for _, t := range params {
		args = append(args, argument(t))
	}
	switch outer := g.embedder(f); {
	case !f.method:
	case outer != nil && g.chance(60):
		name, args = outer.text+"."+name, args[1:]
	case g.chance(10):
		name = fmt.Sprintf("(%s).%s", params[0], name)
	case g.chance(10):
		name, args = fmt.Sprintf("interface{ %s(%s) (%s) }(%s).%[1]s", name, typeList(params[1:]), typeList(results), args[0]), args[1:]
	default:
		name, args = fmt.Sprintf("(%s).%s", args[0], name), args[1:]
	}
	return fmt.Sprintf("%s(%s)", name, strings.Join(args, ", ")), results
}

func typeList(types []typ) string {
	var list []string
	for _, t := range types {
		list = append(list, t.String())
	}
	return strings.Join(list, ", ")
}

// helperCall writes a call of a function that is declared earlier.
func (g *generator) helperCall() {
	if candidates := filter(g.helpers[:g.callable], g.mayCall); len(candidates) > 0 {
		g.receive(g.call(oneOf(g, candidates...), g.rand.IntN(2)))
	}
}

func (g *generator) mayCall(f *function) bool { return f.pure || !g.pure }

// recursion writes a call of this function or a later one, with a smaller argument.
func (g *generator) recursion() {
	candidates := filter(g.helpers[g.callable:], g.mayCall)
	n := g.pick(func(v *variable) bool { return v.plain && v.kind == number })
	if len(candidates) == 0 || n == nil {
		g.helperCall()
		return
	}
	g.line("if %s > %d {", n.text, g.rand.IntN(3))
	g.scoped(func() {
		g.receive(g.callWith(oneOf(g, candidates[0], oneOf(g, candidates...)), func(t typ) string {
			if t.kind == number {
				return fmt.Sprintf("%s(%s %s)", t, n.text, oneOf(g, "- 1", "/ 2", ">> 4"))
			}
			return g.value(t, false, 0)
		}))
		g.leave(true)
	})
	g.line("}")
}

// receive writes a call, keeps its results, and usually tests whether it succeeded.
func (g *generator) receive(call string, results []typ) {
	if len(results) == 0 {
		g.line("%s", call)
		g.use()
		return
	}
	var names []string
	for range results {
		names = append(names, g.local("v"))
	}
	g.line("%s := %s", strings.Join(names, ", "), call)
	var last *variable
	for i, t := range results {
		last = g.bindUsed(names[i], t)
	}
	if g.chance(15) {
		g.mutation()
	}
	if last.kind == truth && g.chance(80) {
		g.exitIf("!" + last.text)
	} else if last.kind == failure && g.chance(80) {
		g.exitIf(last.text + " != nil")
	}
	g.use()
}

// closure writes a function literal, and calls it after something else has happened.
func (g *generator) closure() {
	f, name := new(function), g.local("closure")
	if g.chance(50) {
		g.completeSignature(f)
	}
	g.function(f, name+" := ", g.closureBody)
	g.line("}")
	f.name = name
	if len(f.params) == 0 {
		g.bind(name, typ{kind: callback})
	}
	g.statements(g.rand.IntN(2))
	g.receive(g.call(f, 1))
}

func (g *generator) closureBody() {
	g.use()
	g.block()
}

// storedClosure lets a function literal outlive the block, and perhaps the call, that made it.
func (g *generator) storedClosure() {
	v := g.pick(func(v *variable) bool { return v.kind == callback && v.writable })
	if v == nil {
		v = g.define(typ{kind: callback})
	}
	g.function(new(function), v.text+" = ", g.closureBody)
	g.line("}")
}

func (g *generator) deferral() {
	if candidates := filter(g.helpers[:g.callable], g.mayCall); len(candidates) > 0 && g.chance(30) {
		call, _ := g.call(oneOf(g, candidates...), 0)
		g.line("defer %s", call)
		return
	}
	f := new(function)
	if g.chance(40) {
		g.completeSignature(f)
		f.results = nil
	}
	g.function(f, "defer ", func() {
		switch g.rand.IntN(3) {
		case 0:
			g.line("if recover() != nil {")
			g.block()
			g.line("}")
		case 1:
			g.line("recover()")
			g.statements(g.rand.IntN(2))
		default:
			g.closureBody()
		}
	})
	arguments, _ := g.call(f, 1)
	g.line("}%s", arguments)
}

func (g *generator) attempt() {
	g.surviving(oneOf(g, g.helperCall, g.block))
	g.use()
}

// surviving writes a call of a function literal that recovers from the panics of its body.
func (g *generator) surviving(body func()) {
	g.function(new(function), "", func() {
		g.line("defer func() { recover() }()")
		g.scoped(body)
	})
	g.line("}()")
}
