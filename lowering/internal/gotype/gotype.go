// Package gotype maps Go's types to those of the core.
package gotype

import (
	"go/types"
	"slices"

	"github.com/bitrange/bitrange/cmmcore"
)

// A Facet is an integer that the analysis can know about a Go value.
type Facet uint8

// The facets.
const (
	Scalar Facet = iota // an integer or a boolean, or whether an error is not nil
	Len                 // of a string or a slice
	Cap                 // of a slice or a channel
	Up                  // with Down, the two integers that stand for a float
	Down

	NumFacets
)

// addressBits bounds the size of an object on 64-bit targets. The runtime's
// heap has 48 bits; memory mapped by other means has at most 56.
const addressBits = 56

// A Target sizes the types of one architecture.
type Target struct {
	Sizes types.Sizes
}

// Integer returns the core type of an integer type.
func (t Target) Integer(b *types.Basic) cmmcore.Type {
	switch b.Kind() {
	case types.UntypedInt:
		// Only a shift count stays untyped, and the compiler makes it a uint.
		b = types.Typ[types.Uint]
	case types.UntypedRune:
		b = types.Typ[types.Rune]
	}
	width := int(t.Sizes.Sizeof(b)) * 8
	if b.Info()&types.IsUnsigned != 0 {
		return cmmcore.Uint(width)
	}
	return cmmcore.Sint(width)
}

// Length returns the core type of the lengths of a string, slice, array,
// map or channel type. Only elements that take no room can fill an int.
func (t Target) Length(container types.Type) cmmcore.Type {
	width := t.Integer(types.Typ[types.Int]).Width() - 1
	for _, term := range Terms(container) {
		if c, ok := term.(interface{ Elem() types.Type }); ok && !isMap(term) && mayBeEmpty(c.Elem()) {
			return cmmcore.Uint(width)
		}
	}
	return cmmcore.Uint(min(width, addressBits))
}

func isMap(t types.Type) bool {
	_, ok := t.(*types.Map)
	return ok
}

// mayBeEmpty reports whether values of t may have size zero.
func mayBeEmpty(t types.Type) bool {
	if IsParam(t) {
		return !Every(t, func(term types.Type) bool { _, basic := term.(*types.Basic); return basic })
	}
	switch t := t.Underlying().(type) {
	case *types.Array:
		return t.Len() == 0 || mayBeEmpty(t.Elem())
	case *types.Struct:
		for field := range t.Fields() {
			if !mayBeEmpty(field.Type()) {
				return false
			}
		}
		return true
	}
	return false
}

// IsParam reports whether t is a type parameter.
func IsParam(t types.Type) bool {
	_, ok := types.Unalias(t).(*types.TypeParam)
	return ok
}

// Terms returns the underlying types in t's type set: one for an ordinary
// type, and none for a type parameter that admits any.
func Terms(t types.Type) []types.Type {
	if !IsParam(t) {
		return []types.Type{t.Underlying()}
	}
	terms, _ := constraintTerms(t.Underlying())
	return terms
}

func constraintTerms(t types.Type) (terms []types.Type, restricted bool) {
	has := func(list []types.Type, t types.Type) bool {
		return slices.ContainsFunc(list, func(u types.Type) bool { return types.Identical(t, u) })
	}
	switch t := t.Underlying().(type) {
	case *types.Interface:
		for embedded := range t.EmbeddedTypes() {
			switch next, ok := constraintTerms(embedded); {
			case ok && restricted:
				terms = slices.DeleteFunc(terms, func(t types.Type) bool { return !has(next, t) })
			case ok:
				terms, restricted = next, true
			}
		}
		return terms, restricted
	case *types.Union:
		for term := range t.Terms() {
			next, ok := constraintTerms(term.Type())
			if !ok {
				return nil, false
			}
			for _, u := range next {
				if !has(terms, u) {
					terms = append(terms, u)
				}
			}
		}
		return terms, true
	default:
		return []types.Type{t}, true
	}
}

// Every reports whether t's type set is restricted and all its terms satisfy ok.
func Every(t types.Type, ok func(types.Type) bool) bool {
	if !IsParam(t) {
		return ok(t.Underlying())
	}
	terms := Terms(t)
	return len(terms) > 0 && !slices.ContainsFunc(terms, func(t types.Type) bool { return !ok(t) })
}

// Under returns the underlying type that all of t's type set shares, or nil.
func Under(t types.Type) types.Type {
	if !IsParam(t) {
		return t.Underlying()
	}
	if terms := Terms(t); len(terms) == 1 {
		return terms[0]
	}
	return nil
}

// Pointee returns the type that a pointer points to, or nil if t is not a pointer.
func Pointee(t types.Type) types.Type {
	if p, ok := Under(t).(*types.Pointer); ok {
		return p.Elem()
	}
	return nil
}

// Struct returns the struct that t is or points to, or nil.
func Struct(t types.Type) *types.Struct {
	if elem := Pointee(t); elem != nil {
		t = elem
	}
	s, _ := Under(t).(*types.Struct)
	return s
}

// Array returns the array that t is or points to, or nil.
func Array(t types.Type) *types.Array {
	if elem := Pointee(t); elem != nil {
		t = elem
	}
	a, _ := Under(t).(*types.Array)
	return a
}

// Has reports whether t's underlying type is a basic type with one of the properties.
func Has(t types.Type, info types.BasicInfo) bool {
	b, ok := t.Underlying().(*types.Basic)
	return ok && b.Info()&info != 0
}

// MayBeInteger reports whether t's type set has an integer term.
func MayBeInteger(t types.Type) bool {
	return Has(t, types.IsInteger) || IsParam(t) && slices.ContainsFunc(Terms(t), isInteger)
}

// MayBeFloat reports whether t's type set has a floating-point term.
func MayBeFloat(t types.Type) bool {
	return isFloat(t) || IsParam(t) && slices.ContainsFunc(Terms(t), isFloat)
}

func isFloat(t types.Type) bool   { return Has(t, types.IsFloat) }
func isInteger(t types.Type) bool { return Has(t, types.IsInteger) }

var errorType = types.Universe.Lookup("error").Type()

// IsError reports whether t is the predeclared type error.
func IsError(t types.Type) bool { return types.Unalias(t) == errorType }

// IsSequence reports whether t is a string or a slice, whose length is part of its value.
func IsSequence(t types.Type) bool {
	return Every(t, func(t types.Type) bool {
		_, slice := t.(*types.Slice)
		return slice || Has(t, types.IsString)
	})
}

// IsSlice reports whether t is a slice.
func IsSlice(t types.Type) bool {
	return Every(t, func(t types.Type) bool { _, ok := t.(*types.Slice); return ok })
}

// IsChannel reports whether t is a channel.
func IsChannel(t types.Type) bool {
	_, ok := t.Underlying().(*types.Chan)
	return ok
}

// IsUnsafePointer reports whether t is unsafe.Pointer.
func IsUnsafePointer(t types.Type) bool { return Under(t) == types.Typ[types.UnsafePointer] }

// HasFacets reports whether the analysis can know something about values of type t.
func HasFacets(t types.Type) bool {
	return Has(t, types.IsBoolean) || MayBeInteger(t) || IsSequence(t) || IsError(t) || IsChannel(t)
}
