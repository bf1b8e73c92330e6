// Package generate writes random Go programs that are rich in integer operations.
//
// The programs compile, and the order in which their expressions are evaluated
// does not matter: whatever writes memory is a statement of its own. They may
// panic, and need not terminate.
package generate

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
)

// Module is the path of the module that the programs belong to.
const Module = "generated"

// A Program is one file in each of two packages, of which app imports lib.
// Programs with different seeds can share those packages.
type Program struct {
	Lib, App  string
	Functions int // declared ones; function literals do not count
}

// New returns the program for a seed, on a target whose int has wordSize bits.
func New(seed uint64, wordSize int) Program {
	g := &generator{rand: rand.New(rand.NewPCG(seed, 0)), seed: seed, integers: basicIntegers(wordSize)}
	g.palette = []*integer{g.basic("int"), oneOf(g, g.integers...), oneOf(g, g.integers...)}
	for range 4 {
		g.favorites = append(g.favorites, g.landmark())
	}
	lib := g.file("lib", 0)
	g.importAll()
	app := g.file("app", 4)
	return Program{lib, app, g.functions}
}

type generator struct {
	rand      *rand.Rand
	seed      uint64
	integers  []*integer
	palette   []*integer // most values have these types, so that they meet
	favorites []*big.Int // and most constants are near these

	out       strings.Builder
	indent    int
	names     int
	clock     int // counts the uses of variables
	functions int

	library bool   // the file is in the imported package
	loader  string // a function that returns what its argument points to
	records []*record
	globals []variable
	helpers []*function

	scope []*variable
	frame
}

func (g *generator) chance(percent int) bool { return g.rand.IntN(100) < percent }

func oneOf[T any](g *generator, choices ...T) T { return choices[g.rand.IntN(len(choices))] }

// local returns a new name for use within a function.
func (g *generator) local(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

// global returns a name that no other program has.
func (g *generator) global(prefix string, exported bool) string {
	if exported {
		prefix = strings.ToUpper(prefix[:1]) + prefix[1:]
	}
	return fmt.Sprint(g.local(prefix), "_", g.seed)
}

// line writes a line, indented by the braces so far.
func (g *generator) line(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if strings.HasPrefix(text, "}") {
		g.indent--
	}
	depth := g.indent
	if strings.HasSuffix(text, ":") {
		depth--
	}
	g.out.WriteString(strings.Repeat("\t", depth) + text + "\n")
	if strings.HasSuffix(text, "{") {
		g.indent++
	}
}

// file writes types, variables and helpers, and then some more exported functions to use them.
func (g *generator) file(pkg string, entries int) string {
	g.out.Reset()
	g.scope, g.frame = nil, frame{}
	if g.library = pkg == "lib"; !g.library {
		named := *oneOf(g, g.integers...)
		underlying := named.name
		named.name = g.global("Num", true)
		g.line("type %s %s\n", named.name, underlying)
		g.palette = append(g.palette, g.palette[0], g.palette[1], &named)
	}
	g.declareRecord()
	g.declareGlobals()
	g.loader = g.global("load", false)
	g.line("func %s[T any](p *T) T { return *p }\n", g.loader)

	first := len(g.helpers)
	for range 4 {
		g.helpers = append(g.helpers, g.signature(g.chance(10) != g.library))
	}
	for i := first; i < len(g.helpers); i++ {
		g.declareFunc(g.helpers[i], i)
	}
	for range entries {
		g.declareFunc(g.entry(), len(g.helpers))
	}

	header := fmt.Sprintf("package %s\n\n", pkg)
	for _, path := range []string{"errors", "math/bits", "strconv", "strings", "unicode/utf8", Module + "/lib"} {
		if strings.Contains(g.out.String(), path[strings.LastIndex(path, "/")+1:]+".") {
			header += fmt.Sprintf("import %q\n", path)
		}
	}
	return header + "\n" + g.out.String()
}

func (g *generator) declareRecord() {
	r := &record{exported: g.library || g.chance(30)}
	r.name = g.global("rec", r.exported)
	mixed := r.exported || g.chance(20)
	for i := range 2 + g.rand.IntN(3) {
		t := typ{kind: number, elem: g.integer()}
		if i >= 2 {
			t.kind = oneOf(g, number, truth, array, slice, text, pointer)
			if len(g.records) > 0 && g.chance(30) {
				t = typ{kind: structure, record: g.records[0]}
			}
		}
		exported := mixed && g.chance(50)
		r.fields = append(r.fields, field{g.global("f", exported), t.normal(), exported, !exported && g.chance(70)})
	}
	g.line("type %s struct {", r.name)
	for _, f := range r.fields {
		g.line("%s %s", f.name, f.typ)
	}
	g.line("}\n")
	g.records = append(g.records, r)
}

func (g *generator) declareGlobals() {
	declare := func(prefix string, t typ, writable bool) {
		exported := g.chance(10) || g.library && g.chance(40)
		v := variable{text: g.global(prefix, exported), typ: t, writable: writable, addressable: writable, exported: exported, tame: g.chance(70)}
		v.frozen = !writable
		if t.kind == number && g.chance(30) {
			g.line("var %s %s\n", v.text, t)
		} else {
			g.line("var %s = %s\n", v.text, g.literal(t, true))
		}
		g.globals = append(g.globals, v)
	}
	declare("g", typ{kind: number, elem: g.integer()}, true)
	declare("g", g.anyType(true), true)
	declare("table", typ{kind: oneOf(g, array, array, slice, slice, mapping, number), elem: g.integer()}, false)
	if g.chance(40) {
		declare("table", typ{kind: oneOf(g, structure, structures), record: oneOf(g, g.records...)}, false)
	}
}

// importAll turns what lib has declared into what app sees of it.
func (g *generator) importAll() {
	for _, r := range g.records {
		r.name, r.imported = "lib."+r.name, true
		r.fields = filter(r.fields, func(f field) bool { return f.exported })
	}
	g.globals = filter(g.globals, func(v variable) bool { return v.exported })
	for i := range g.globals {
		g.globals[i].text = "lib." + g.globals[i].text
	}
	g.helpers = filter(g.helpers, func(f *function) bool { return f.exported })
	for _, f := range g.helpers {
		if !f.method {
			f.name = "lib." + f.name
		}
	}
}

func filter[T any](list []T, keep func(T) bool) (kept []T) {
	for _, x := range list {
		if keep(x) {
			kept = append(kept, x)
		}
	}
	return kept
}
