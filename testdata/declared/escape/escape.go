// Package escape has the ways into a range that cannot be checked.
package escape

import (
	"encoding/gob"
	"flag"
	"fmt"
	"reflect"
	"sync"
	"unsafe"
)

type Pool struct {
	Size  int //bitrange:range Size in [0, 64]
	Kind  Kind
	Spare int
}

type private struct {
	size int //bitrange:range size in [0, 64]
}

//bitrange:range Kind in [0, 3]
type Kind int

//bitrange:range Limit in [0, 9]
var Limit int

func Addresses(p *Pool) (*int, *int, *Kind) {
	flag.IntVar(&Limit, "limit", 1, "") // want `&Limit may break .* a store through this pointer is not checked`
	flag.IntVar(&p.Spare, "spare", 1, "")
	if &p.Size == &Limit {
		size := &p.Size
		*size = 3
		*size = 65 // want `Pool.Size`
	}
	return &p.Size, &p.Spare, &p.Kind // want `&p.Size may break`
}

func Chosen(p *Pool, spare bool) {
	field := &p.Size // want `a store through this pointer`
	if spare {
		field = &p.Spare
	}
	*field = 100
}

type twin struct {
	Size  int
	Kind  Kind
	Spare int
}

type same struct {
	Size  int //bitrange:range Size in [0, 64]
	Kind  Kind
	Spare int
}

type derived Pool

func Conversions(p *Pool, t *twin, k *Kind, n *int) {
	_ = (*twin)(p) // want `only one of the two types has the range`
	_ = (*Pool)(t) // want `only one of the two types`
	_, _, _ = (*same)(p), (*derived)(p), twin(*p)
	*p = Pool(same(*p))
	*p = Pool(*t)  // want `Pool\(\*t\) may break`
	_ = (*int)(k)  // want `Kind is declared`
	_ = (*Kind)(n) // want `Kind is declared`

	(*derived)(p).Size = 65 // want `Pool.Size`
}

type Server struct {
	Listen struct {
		Port int //bitrange:range Port in [0, 65535]
	}
}

func Anonymous(s, t *Server, n int) uint16 {
	s.Listen = t.Listen
	s.Listen = struct{ Port int }{n} // want `Server.Listen.Port`
	return uint16(t.Listen.Port)
}

//bitrange:range Letter in ['a', 'z']
type Letter byte

func FromString(s string) ([]Letter, []byte) {
	return []Letter(s), []byte(s) // want `Letter is declared`
}

func Unsafe(b *byte, p *Pool, t *twin) {
	_ = (*Pool)(unsafe.Pointer(b)) // want `through an unsafe pointer`
	_ = (*byte)(unsafe.Pointer(p)) // want `unlikely, as it needs a write through the pointer`
	_ = unsafe.Slice(&p.Kind, 2)   // want `through an unsafe pointer`
	_ = unsafe.Sizeof(*p)
}

func Reflection(p *Pool, q *private, pool *sync.Pool, list []Kind, printf func(string, ...any), keep func(...any)) {
	reflect.ValueOf(p).Elem().Field(0).SetInt(-1) // want `reflection can set any value .* ranges \(range`
	reflect.ValueOf(list).Index(0).SetInt(-1)     // want `Kind is declared`
	reflect.ValueOf(*p)
	reflect.ValueOf(q)
	reflect.DeepEqual(p, q)
	logf("%v", p)
	printf("%v", p)
	keep(p)     // want `unlikely`
	pool.Put(p) // want `unlikely, as it needs code that sets the value by reflection`
	pool.Put(q)
	set(p) // want `reflection can set any value`
}

func Made(t reflect.Type) {
	_ = reflect.New(t).Interface().(*Pool) // want `reflection can set any value`
	_ = reflect.New(t).Interface().(*private)
	reflect.TypeAssert[Kind](reflect.Zero(t)) // want `reflection can set any value`
	gob.Register(Pool{})                      // want `reflection can set any value`
	gob.Register(private{})
}

func Panics(p *Pool, q *private) {
	if p == nil {
		panic(q)
	}
	panic(p) // want `unlikely`
}

func logf(format string, args ...any) { fmt.Printf(format, args...) }
func set(v any)                       { reflect.ValueOf(v).Elem().Field(0).SetInt(-1) }

//bitrange:range n in [0, 7]
func Bit(n int) uint8 { return 1 << n }

//bitrange:range return in [0, 7]
func Three() int { return 3 }

//bitrange:range n in [0, 7]
func (p *Pool) Bit(n int) uint8 { return 1 << n }

type Outer struct{ *Pool }

var Table = []func(int) uint8{
	Bit, // want `Bit may break .* calls of a function value are not checked`
	func(n int) uint8 { return Bit(n & 7) },
}

func Values(p *Pool, o Outer, apply func(any), n int) func() int {
	apply(p.Bit)       // want `calls of a function value`
	apply(o.Bit)       // want `calls of a function value`
	apply((*Pool).Bit) // want `calls of a function value`
	f := Bit           // want `Bit may break`
	_ = f
	_ = p.Bit // want `calls of a function value`
	o.Bit(7)
	o.Bit(8) // want `8 breaks`
	bound := p.Bit
	bound(7)
	bound(8) // want `8 breaks`
	Outer.Bit(o, 7)
	Outer.Bit(o, 8) // want `8 breaks`
	return Three
}
