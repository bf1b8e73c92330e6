// Package generic hands types with ranges to generic code.
package generic

import (
	"encoding/json"
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"fixtures/declared/lib"
)

//bitrange:range Rank in [1, 9]
type Rank int

//bitrange:range Kind in [0, 3]
type Kind int

func take(...Rank) {}

func same[T any](x T) T   { return x }
func zero[T any]() (x T)  { return }
func twice[T ~int](x T) T { return x + x }
func odd[T ~int](x T) T   { return x&7 | 1 }
func bump[T ~int](p *T)   { *p++ }
func outer[T ~int](p *T)  { bump(p) }
func reset[T any](p *T)   { *p = zero[T]() }

func first[T any](list []T) (T, error) {
	for _, x := range list {
		return x, nil
	}
	var none T
	return none, errors.New("empty")
}

func get[T any](m map[int]T) (T, bool) {
	x, ok := m[0]
	return x, ok
}

func Functions(r Rank, k Kind, p *Rank, q *Kind, list []Rank, m map[int]Rank) Kind {
	take(same(r), odd(r))
	take(twice(r))     // want `generic code makes the result`
	take(zero[Rank]()) // want `generic code makes the result`
	outer(p)           // want `the generic code makes values of its type argument unchecked`
	reset(p)           // want `the generic code makes values`
	reset(q)
	if r, err := first(list); err == nil {
		take(r)
	}
	if r, ok := get(m); ok {
		take(r)
	}
	_ = func(f func(Rank) Rank) {}
	return zero[Kind]()
}

var Twice, Same = twice[Rank], same[Rank] // want `the generic code makes values`

func Library(list []Rank, m map[Rank]Rank, r Rank, p *atomic.Pointer[Rank]) {
	slices.Sort(list)
	take(slices.Max(list), *p.Load())
	take(slices.Collect(maps.Keys(m))...)
	take(rand.N(r))           // want `generic code makes the result`
	slices.Delete(list, 0, 1) // want `unlikely|generic code`
}

func Imported(r Rank, p *Rank) {
	take(lib.Same(r))
	lib.Clear(p) // want `the generic code makes values`
}

type Stack[T any] struct {
	items []T
	depth int //bitrange:range depth in [0, 99]
}

func (s *Stack[T]) Push(x T) {
	s.items = append(s.items, x)
	s.depth++ // want `Stack.depth`
}

func (s *Stack[T]) Drop()        { s.items = s.items[:len(s.items)-1] }
func (s *Stack[T]) Grow()        { s.items = make([]T, 4) }
func (s *Stack[T]) Depth() uint8 { return uint8(s.depth) }

type node[T any] struct {
	value T
	next  *node[T]
}

func link[T any](x T, next *node[T]) *node[T] { return &node[T]{value: x, next: next} }
func blank[T any](next *node[T]) *node[T]     { return &node[T]{next: next} }

func Types(s *Stack[Rank], kinds *Stack[Kind], r Rank) interface{ Grow() } {
	s.Push(r)
	s.Push(0) // want `0 breaks`
	s.Drop()
	s.Grow() // want `the generic code makes values`
	kinds.Grow()
	s.depth = 100       // want `Stack.depth`
	blank(link(r, nil)) // want `blank.* the generic code makes values`
	return s            // want `the generic code makes values`
}

type Settings struct {
	Port int //bitrange:range Port in [0, 65535]
}

func load[T any](data []byte) T {
	var x T
	json.Unmarshal(data, &x)
	return x
}

func Load(data []byte) (a, b Settings) {
	if a = load[Settings](data); a.Port < 0 || a.Port > 65535 {
		a.Port = 80
	}
	return a, load[Settings](data) // want `Settings.Port`
}

//bitrange:range n in [0, 7]
func Bit[T ~int8 | ~int](n T) uint8 { return 1 << n }

func Parameter(n int) uint8 { return Bit(n&7) | Bit(n) } // want `n of Bit`

// A result that is a type parameter may be an error, beside which the others may be zero.
func apply[A, B any](f func() (A, B), g func(A)) {
	a, _ := f()
	g(a)
}

func forward[A, B any](f func() (A, B)) (A, B) { return f() }

func concrete[B any](f func() (Rank, B)) {
	r, _ := f() // want `may be zero if it fails`
	take(r)
}

func Verdicts(f func() (Rank, error), g func(Rank)) {
	apply(f, g) // want `the generic code makes values`
	if r, err := forward(f); err == nil {
		g(r)
	}
}

func build[S ~struct{ Port int }](n int) S { return S{Port: n} }
func port[S ~struct{ Port int }](s S) int  { return struct{ Port int }(s).Port }

func Constraints(n int, s Settings) (Settings, int) {
	return build[Settings](n), port(s) // want `build.* generic code makes the result`
}
