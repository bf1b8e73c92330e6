package generate

import (
	"fmt"
	"strings"
)

// goroutine writes a go statement with arguments, and waits for it at once.
func (g *generator) goroutine() {
	t, results := typ{kind: number, elem: g.integer()}, g.local("results")
	f := new(function)
	g.completeSignature(f)
	f.results = nil
	g.line("%s := make(chan %s, 1)", results, t)
	done := g.start(f, "", func() {
		g.closureBody()
		g.line("%s <- %s", results, g.value(t, true, 1))
	})
	g.line("<-%s", done)
	g.line("close(%s)", results)
	g.receive("<-"+results, oneOf(g, []typ{t}, []typ{t, {kind: truth}}))
}

// waitingWriter starts a goroutine that will overwrite v, and returns what lets it and waits for it.
func (g *generator) waitingWriter(v *variable) func() {
	turn := g.local("turn")
	g.line("%s := make(chan bool, 1)", turn)
	done := g.start(new(function), turn, func() { g.overwrite(v) })
	return func() {
		// In a loop, the goroutine has its turn only once.
		g.line("select {")
		g.line("case %s <- true:", turn)
		g.line("default:")
		g.line("}")
		switch g.rand.IntN(4) {
		case 0:
			g.line("for range %s {", done)
			g.line("}")
		case 1:
			group := g.local("group")
			g.line("var %s sync.WaitGroup", group)
			g.line("%s.Go(func() { <-%s })", group, done)
			g.line("%s.Wait()", group)
		default:
			g.line("<-%s", done)
		}
	}
}

// start writes a goroutine that first receives from turn, unless that is empty.
// It returns the channel that the goroutine closes when it ends.
func (g *generator) start(f *function, turn string, body func()) (done string) {
	done = g.local("done")
	g.line("%s := make(chan bool)", done)
	g.function(f, "go ", func() {
		g.line("defer close(%s)", done)
		if turn != "" {
			g.line("<-%s", turn)
		}
		g.line("defer func() { recover() }()")
		body()
	})
	arguments, _ := g.call(f, 1)
	g.line("}%s", arguments)
	return done
}

// atomicAdd writes an add to a counter, which is an ordinary variable or of a type from sync/atomic.
func (g *generator) atomicAdd() {
	t := g.number(oneOf(g, "int32", "int32", "uint32", "int64", "uint64"))
	name, delta := strings.ToUpper(t.elem.name[:1])+t.elem.name[1:], oneOf(g, "1", g.operand(t.elem, 1))
	if v := g.pick(func(v *variable) bool { return v.typ == t && v.addressable && v.writable }); v != nil && g.chance(70) {
		g.receive(fmt.Sprintf("atomic.Add%s(&%s, %s)", name, v.text, delta), []typ{t})
		return
	}
	counter := g.local("counter")
	g.line("var %s atomic.%s", counter, name)
	if g.chance(70) {
		g.line("%s.Store(%s)", counter, g.operand(t.elem, 0))
	}
	g.receive(fmt.Sprintf("%s.Add(%s)", counter, delta), []typ{t})
}
