// Package generate writes random Go programs that are rich in integer operations.
//
// The programs compile. They may panic, except during initialisation, and need not
// terminate. Their goroutines take turns. Except in the files named [AsIs], the order
// of evaluation does not matter to a probe: whatever writes memory is a statement of its own.
package generate

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"path"
	"strings"
)

// Module is the path of the module that the programs belong to.
const Module = "generated"

// AsIs ends the name, before ".go", of a file that must be run without probes.
const AsIs = ".asis"

// A Program has a file in each of two packages, of which app imports lib.
// Programs with different seeds can share those packages. It may have further
// packages to itself, for code that bears on what is known about a whole package.
type Program struct {
	Files     map[string]string // by paths such as "app/seed1.go"
	Functions int               // declared ones; function literals do not count
}

// New returns the program for a seed, on a target whose int has wordSize bits.
func New(seed uint64, wordSize int) Program {
	g := &generator{rand: rand.New(rand.NewPCG(seed, 0)), seed: seed, integers: basicIntegers(wordSize), files: make(map[string]string)}
	g.palette = []*integer{g.basic("int"), oneOf(g, g.integers...), oneOf(g, g.integers...)}
	for range 4 {
		g.favorites = append(g.favorites, g.landmark())
	}
	name := fmt.Sprint("seed", seed)
	// These come first, since they cannot use what lib and app declare.
	if g.chance(20) {
		g.file(fmt.Sprint("start", seed), name, g.initialisers)
	}
	if g.chance(8) {
		g.file(fmt.Sprint("decode", seed), name, g.decoding)
	}
	g.unordered(name)
	for _, letter := range "ab" {
		g.declaredRange(name + string(letter))
	}
	g.file("lib", name, func() { g.declarations(0) })
	g.importAll()
	g.file("app", name, func() { g.declarations(4) })
	if g.chance(25) {
		g.file("app", name+".sealed", g.sealedCall)
	}
	return Program{g.files, g.functions}
}

type generator struct {
	rand      *rand.Rand
	seed      uint64
	integers  []*integer
	palette   []*integer // most values have these types, so that they meet
	favorites []*big.Int // and most constants are near these

	files     map[string]string
	out       strings.Builder
	indent    int
	names     int
	clock     int // counts the uses of variables
	functions int

	library   bool   // the file is in the imported package
	loader    string // a function that returns what its argument points to
	records   []*record
	protocols []*protocol
	trusting  *trusting // may be nil
	globals   []variable
	helpers   []*function

	scope []*variable
	frame
}

func (g *generator) chance(percent int) bool { return g.rand.IntN(100) < percent }

func oneOf[T any](g *generator, choices ...T) T { return choices[g.rand.IntN(len(choices))] }

// mostly returns right, or now and then one of the others.
func mostly[T any](g *generator, right T, wrong ...T) T {
	if g.chance(85) {
		return right
	}
	return oneOf(g, wrong...)
}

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

// imports are the packages that a file may mention.
var imports = []string{
	"encoding/binary", "encoding/json", "errors", "fmt", "math", "math/bits", "math/rand",
	"strconv", "strings", "sync", "sync/atomic", "time", "unicode/utf8", Module + "/declared", Module + "/lib",
}

// file adds a file to a package, with the declarations that write makes.
func (g *generator) file(pkg, name string, write func()) {
	g.out.Reset()
	g.scope, g.frame, g.library = nil, frame{}, pkg == "lib"
	g.loader = g.global("load", false)
	write()
	if strings.Contains(g.out.String(), g.loader) {
		g.line("func %s[T any](p *T) T { return *p }", g.loader)
	}
	header := fmt.Sprintf("package %s\n\n", pkg)
	for _, imported := range imports {
		if strings.Contains(g.out.String(), path.Base(imported)+".") {
			header += fmt.Sprintf("import %q\n", imported)
		}
	}
	g.files[pkg+"/"+name+".go"] = header + "\n" + g.out.String()
}

// declarations writes types, variables and helpers, and then some more exported functions to use them.
func (g *generator) declarations(entries int) {
	if !g.library {
		named := *oneOf(g, g.integers...)
		underlying := named.name
		named.name = g.global("Num", true)
		g.line("type %s %s\n", named.name, underlying)
		g.palette = append(g.palette, g.palette[0], g.palette[1], &named)
	}
	first := len(g.helpers)
	for range oneOf(g, 1, 1, 2) {
		g.declareRecord()
	}
	if g.chance(45) {
		g.declareProtocol()
	}
	g.declareGlobals()
	if g.chance(15) {
		g.receiverChangedByArgument()
	}
	if g.library {
		g.declareFloats()
	}
	g.declareLinear()
	g.trusting = nil
	if !g.library && g.chance(60) {
		g.declareTrusting()
	}
	for range 4 {
		g.helpers = append(g.helpers, g.signature(g.chance(10) != g.library))
	}
	for i := first; i < len(g.helpers); i++ {
		g.declareFunc(g.helpers[i], i)
	}
	for range entries {
		g.declareFunc(g.entry(), len(g.helpers))
	}
}

func (g *generator) declareRecord() {
	r := &record{exported: g.library || g.chance(30)}
	r.name = g.global("rec", r.exported)
	mixed := r.exported || g.chance(20)
	for i := range 2 + g.rand.IntN(3) {
		t := typ{kind: number, elem: g.integer()}
		if i >= 2 {
			t.kind = oneOf(g, number, truth, array, slice, text, pointer, double)
			if len(g.records) > 0 && g.chance(30) {
				t = typ{kind: structure, record: g.records[0]}
			}
		}
		exported := mixed && g.chance(50)
		r.fields = append(r.fields, field{name: g.global("f", exported), typ: t.normal(), exported: exported, tame: !exported && g.chance(70)})
	}
	g.line("type %s struct {", r.name)
	for _, f := range r.fields {
		g.line("%s %s", f.name, f.typ)
	}
	if len(g.records) > 0 && g.chance(50) {
		r.embeds = oneOf(g, g.records...)
		t := typ{kind: oneOf(g, structure, structure, structurePointer), record: r.embeds}
		r.fields = append(r.fields, field{name: strings.TrimPrefix(r.embeds.name, "lib."), typ: t, exported: r.embeds.exported, embedded: true})
		g.line("%s", t)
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
	for _, p := range g.protocols {
		p.name, p.imported = "lib."+p.name, true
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
