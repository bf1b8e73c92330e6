package generate

import (
	"fmt"
	"math/big"
	"slices"
)

// An integer is an integer type. For a type parameter,
// it describes what all the terms have in common.
type integer struct {
	name   string
	bits   int
	lo, hi *big.Int
	terms  []*integer
}

func basicIntegers(wordSize int) (list []*integer) {
	add := func(suffix string, bits int) {
		list = append(list,
			&integer{name: "int" + suffix, bits: bits, lo: new(big.Int).Neg(power(bits - 1)), hi: plus(power(bits-1), -1)},
			&integer{name: "uint" + suffix, bits: bits, lo: new(big.Int), hi: plus(power(bits), -1)})
	}
	for _, bits := range []int{8, 16, 32, 64} {
		add(fmt.Sprint(bits), bits)
	}
	add("", wordSize)
	uintptr := *list[len(list)-1]
	uintptr.name = "uintptr"
	return append(list, &uintptr)
}

func power(n int) *big.Int { return new(big.Int).SetBit(new(big.Int), n, 1) }

func plus(x *big.Int, n int) *big.Int { return new(big.Int).Add(x, big.NewInt(int64(n))) }

func (t *integer) holds(n *big.Int) bool { return t.lo.Cmp(n) <= 0 && n.Cmp(t.hi) <= 0 }

// nearest returns the value of t that is closest to n.
func (t *integer) nearest(n *big.Int) *big.Int {
	switch {
	case n.Cmp(t.lo) < 0:
		return t.lo
	case n.Cmp(t.hi) > 0:
		return t.hi
	}
	return n
}

func (g *generator) basic(name string) *integer {
	for _, t := range g.integers {
		if t.name == name {
			return t
		}
	}
	panic("no integer type is called " + name)
}

// integer returns a type for a new value.
func (g *generator) integer() *integer {
	if g.param != nil && g.chance(60) {
		return g.param
	}
	return oneOf(g, g.palette...)
}

func (g *generator) typeParameter() *integer {
	p := &integer{name: "T"}
	for _, t := range []*integer{oneOf(g, g.palette[:3]...), oneOf(g, g.integers...), oneOf(g, g.integers...)} {
		if !slices.Contains(p.terms, t) {
			p.terms = append(p.terms, t)
		}
	}
	p.bits = slices.MinFunc(p.terms, func(a, b *integer) int { return a.bits - b.bits }).bits
	// In T(c), the type checker wants c to fit an int as well.
	limits := append(slices.Clone(p.terms), g.basic("int"))
	p.lo = slices.MaxFunc(limits, func(a, b *integer) int { return a.lo.Cmp(b.lo) }).lo
	p.hi = slices.MinFunc(limits, func(a, b *integer) int { return a.hi.Cmp(b.hi) }).hi
	return p
}

// landmark returns a small number, or one near the limit of some type.
func (g *generator) landmark() *big.Int {
	n := big.NewInt(int64(oneOf(g, 0, 1, 2, 3, 4, 5, 7, 10, 12, 100, 200, 1000)))
	if g.chance(55) {
		n = plus(power(oneOf(g, 3, 4, 5, 6, 7, 7, 8, 8, 15, 16, 31, 32, 63, 64)), oneOf(g, -1, -1, 0))
	}
	if g.chance(15) {
		n.Neg(n)
	}
	return n
}

// constant returns a value of type t.
func (g *generator) constant(t *integer) *big.Int {
	for {
		n := g.landmark()
		if g.chance(40) {
			n = plus(oneOf(g, g.favorites...), oneOf(g, -1, 0, 0, 0, 1))
		}
		if t.holds(n) {
			return n
		}
	}
}

func (g *generator) nonzero(t *integer) *big.Int {
	for {
		if n := g.constant(t); n.Sign() != 0 {
			return n
		}
	}
}

// distinct returns up to n different constants.
func (g *generator) distinct(t *integer, n int) (list []string) {
	for range n {
		if c := g.constant(t).String(); !slices.Contains(list, c) {
			list = append(list, c)
		}
	}
	return list
}

type kind int

const (
	number kind = iota
	truth
	text
	failure  // error
	callback // func()
	single   // float32
	double   // float64
	dynamic  // an interface
	pointer  // to an integer, as are the elements of the next three
	array
	slice
	mapping
	structure
	structurePointer
	structures // a slice of them
)

// arrayLen is the length of every array, and the least of most slices.
const arrayLen = 4

// A typ is any type of the generated programs. Identical types are equal.
type typ struct {
	kind     kind
	elem     *integer
	record   *record
	protocol *protocol
}

type record struct {
	name               string
	fields             []field
	embeds             *record // by value or by pointer, as its last field
	exported, imported bool
}

type field struct {
	name                     string
	typ                      typ
	exported, tame, embedded bool
}

// normal clears the parts of t that its kind does not use.
func (t typ) normal() typ {
	if t.kind != dynamic {
		t.protocol = nil
	}
	switch {
	case t.kind >= structure:
		t.elem = nil
	case t.kind == number || t.kind >= pointer:
		t.record = nil
	default:
		t.elem, t.record = nil, nil
	}
	return t
}

func (t typ) String() string {
	switch t.kind {
	case number:
		return t.elem.name
	case truth:
		return "bool"
	case text:
		return "string"
	case failure:
		return "error"
	case callback:
		return "func()"
	case single:
		return "float32"
	case double:
		return "float64"
	case dynamic:
		return t.protocol.name
	case pointer:
		return "*" + t.elem.name
	case array:
		return fmt.Sprintf("[%d]%s", arrayLen, t.elem.name)
	case slice:
		return "[]" + t.elem.name
	case mapping:
		return fmt.Sprintf("map[%s]%[1]s", t.elem.name)
	case structure:
		return t.record.name
	case structurePointer:
		return "*" + t.record.name
	}
	return "[]" + t.record.name
}

// anyType returns a type, which mentions an unexported one only if private is set.
func (g *generator) anyType(private bool) typ {
	// Only generated code can make the value of an interface, so the entries of app take none.
	if len(g.protocols) > 0 && (private || g.library) && g.chance(15) {
		return typ{kind: dynamic, protocol: oneOf(g, g.protocols...)}
	}
	return typ{
		kind: oneOf(g, number, number, number, number, truth, text, callback, single, double, pointer, pointer, array, slice, slice,
			mapping, structure, structurePointer, structurePointer, structurePointer, structures),
		elem:   g.integer(),
		record: oneOf(g, filter(g.records, func(r *record) bool { return private || r.exported })...),
	}.normal()
}
