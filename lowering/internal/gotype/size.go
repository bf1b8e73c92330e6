package gotype

import (
	"go/types"
	"math"
)

const (
	heapBits = 48 // the runtime refuses to allocate more than 1<<heapBits bytes at once

	// openSize is the most bytes that a type is taken to have if a type parameter leaves that open.
	openSize = 1 << 16
	// channelHeader is at least what a channel needs besides its elements.
	channelHeader = 128
)

// MaxElements returns the most elements of a string, slice or channel type that make accepts.
// If that is not exact, it may accept more.
func (in Instance) MaxElements(container types.Type) (most int64, exact bool) {
	bytes, most := int64(1<<heapBits), int64(math.MaxInt64)
	if in.Integer(types.Typ[types.Int]).Width() == 32 {
		bytes, most = math.MaxInt32, math.MaxInt32
	}
	for _, term := range Terms(container) {
		size, room := int64(1), bytes
		if c, ok := term.(interface{ Elem() types.Type }); ok {
			size = in.sizeOf(c.Elem())
			exact = size < openSize
		}
		if _, ok := term.(*types.Chan); ok {
			room -= channelHeader
		}
		if size > 0 {
			most = min(most, room/size)
		}
	}
	return most, exact && !IsParam(container) && bytes > math.MaxInt32
}

// sizeOf returns the size of t, or at least openSize if it is not known.
func (in Instance) sizeOf(t types.Type) int64 {
	if b := in.Basic(t); b != nil {
		t = b
	}
	if !hasOpenSize(t) {
		if size := in.Sizes.Sizeof(t); size >= 0 {
			return size
		}
		return math.MaxInt64 // the compiler rejects such a type
	}
	if array, ok := t.Underlying().(*types.Array); ok {
		return min(max(array.Len(), 1), math.MaxInt32) * min(in.sizeOf(array.Elem()), math.MaxInt32)
	}
	return openSize
}

func hasOpenSize(t types.Type) bool {
	switch u := t.Underlying().(type) {
	case *types.Array:
		return hasOpenSize(u.Elem())
	case *types.Struct:
		for field := range u.Fields() {
			if hasOpenSize(field.Type()) {
				return true
			}
		}
	}
	return IsParam(t)
}

// IsArrayOrPointer reports whether t is an array or a pointer to one, whatever its type parameters are.
func IsArrayOrPointer(t types.Type) bool {
	if elem := Pointee(t); elem != nil {
		t = elem
	}
	return Every(t, func(t types.Type) bool { return Array(t) != nil })
}

// ArrayLengths returns the least and the greatest length of the arrays in t's type set, or pointed to by it.
// It is false if there are none.
func ArrayLengths(t types.Type) (least, most int64, ok bool) {
	least = math.MaxInt64
	for _, term := range Terms(t) {
		if pointer, isPointer := term.(*types.Pointer); isPointer {
			term = pointer.Elem()
		}
		for _, term := range Terms(term) {
			if array, isArray := term.(*types.Array); isArray {
				least, most, ok = min(least, array.Len()), max(most, array.Len()), true
			}
		}
	}
	return least, most, ok
}
