package probe

import (
	"math"
	"reflect"
	"unsafe"
)

// These probes perform the real operation, which fails if it panics.

// watch runs an operation that has no operand to record.
func watch(site int, operation func()) {
	passes := false
	defer func() { note(site, nil, passes) }()
	operation()
	passes = true
}

// Within reports whether i is an index for the length n.
func Within[I Integer](site int, i I, n int) bool {
	passes := i >= 0 && uint64(i) < uint64(n) //bitrange:ignore n is a length
	note(site, set(&a, i), passes)
	return passes
}

// Index is i, if that is an index for the length n.
func Index[I Integer](site int, i I, n int) I {
	if !Within(site, i, n) {
		panic("index out of range")
	}
	return i
}

// Elem is &s[i].
func Elem[S ~[]E, E any, I Integer](site int, s S, i I) *E { return &s[Index(site, i, len(s))] }

// Byte is s[i].
func Byte[S ~string, I Integer](site int, s S, i I) byte { return s[Index(site, i, len(s))] }

// Then is x. The probes in its second argument run after those in its first.
func Then[T any](x T, _ bool) T { return x }

// A Bound is an operand of a slice expression or of make. The zero Bound is one that is left out.
type Bound struct {
	n     int
	given bool
}

// Given makes a Bound. Like -1, an operand that is too large for an int always panics.
func Given[I Integer](i I) Bound {
	if i < 0 || uint64(i) > math.MaxInt {
		return Bound{-1, true}
	}
	return Bound{int(i), true}
}

func (b Bound) or(n int) int {
	if b.given {
		return b.n
	}
	return n
}

// Slice is s[low:high:limit].
func Slice[S ~[]E, E any](site int, s S, low, high, limit Bound) S {
	watch(site, func() { s = s[low.or(0):high.or(len(s)):limit.or(cap(s))] })
	return s
}

// Substring is s[low:high].
func Substring[S ~string](site int, s S, low, high Bound) S {
	watch(site, func() { s = s[low.or(0):high.or(len(s))] })
	return s
}

// Array is s, if that can be converted to an array of length n.
func Array[S ~[]E, E any](site, n int, s S) S {
	watch(site, func() { _ = s[:n:len(s)] })
	return s
}

// Make is make(S, length, capacity).
func Make[S ~[]E, E any](site int, length, capacity Bound) (s S) {
	afford[E](capacity.or(length.n))
	watch(site, func() { s = make(S, length.n, capacity.or(length.n)) })
	return s
}

// Buffer is n, if that can be the size of a channel of E.
func Buffer[E any](site int, n Bound) int {
	afford[E](n.n)
	watch(site, func() { _ = make(chan E, n.n) })
	return n.n
}

// afford halts rather than let the runtime try to find room for many values.
// It refuses with a panic only what is beyond the addresses of its heap.
func afford[E any](n int) {
	const many, heap = 1 << 16, min(1<<48, math.MaxUint)
	if size := uint64(unsafe.Sizeof(*new(E))); n > many && size > 0 && uint64(n) <= heap/size {
		halt()
	}
}

// Extent is n, if that can be the length in a call of unsafe.Slice.
func Extent(site int, n Bound) int {
	afford[byte](n.n)
	watch(site, func() { _ = unsafe.Slice(new(struct{}), n.n) })
	return n.n
}

// Call is the function f, of the standard library.
func Call[F any](site int, f F) F {
	function := reflect.ValueOf(f)
	return reflect.MakeFunc(function.Type(), func(args []reflect.Value) (results []reflect.Value) {
		watch(site, func() { results = function.Call(args) })
		return results
	}).Interface().(F)
}
