// Package effect describes the memory that code may write, by classes of
// locations that Go's type system keeps apart.
package effect

import (
	"go/types"
	"slices"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// A Class is a set of locations that hold no struct or array. It is made of
// names alone, so it means the same in every package.
type Class struct {
	Kind  Kind
	Name  string // of a field or a package variable
	Index int    // of a field
	Leaf  Leaf
}

// A Kind says how a location is addressed.
type Kind uint8

// The kinds.
const (
	Pointee Kind = iota // through a plain pointer, so any location but a map's
	Field
	Element // of an array or a slice
	Global
	Map      // the entries and the length
	Anywhere // whatever a call may read
)

// A Leaf is a coarse type. Locations whose leaves differ never overlap.
type Leaf int

// Basic types use their [types.BasicKind], which is less than these.
const (
	anyLeaf Leaf = 0
	slice   Leaf = 100 + iota
	pointer
	other
)

func leafOf(t types.Type) Leaf {
	if gotype.IsParam(t) {
		return anyLeaf
	}
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return Leaf(t.Kind())
	case *types.Slice:
		return slice
	case *types.Pointer:
		return pointer
	}
	return other
}

// Of returns the class of the locations of type t that are addressed in one way.
func Of(kind Kind, t types.Type) Class {
	if kind == Map {
		return Class{Kind: Map}
	}
	return Class{Kind: kind, Leaf: leafOf(t)}
}

// OfField returns the class of a field. It is known by name and position,
// since a pointer conversion gives access to it through another struct type.
func OfField(s *types.Struct, i int) Class {
	return Class{Field, s.Field(i).Name(), i, leafOf(s.Field(i).Type())}
}

// OfGlobal returns the class of a package variable.
func OfGlobal(name string, t types.Type) Class { return Class{Global, name, 0, leafOf(t)} }

// Overlaps reports whether a write to d may change a location of class c.
// If that location is sealed, no plain pointer points to it.
func (c Class) Overlaps(d Class, sealed bool) bool {
	switch {
	case c.Kind == Anywhere:
		return true
	case c.Leaf != d.Leaf && c.Leaf != anyLeaf && d.Leaf != anyLeaf:
		return false
	case c.Kind == d.Kind:
		return c.Index == d.Index && c.Name == d.Name
	case c.Kind == Map || d.Kind == Map:
		return false
	}
	return c.Kind == Pointee || d.Kind == Pointee && !sealed
}

// A Set is the memory that some code may write. The zero value is empty.
type Set struct {
	All     bool // also what other goroutines have written, once it synchronises
	Classes []Class
}

// Everything is the effect of unknown code.
var Everything = Set{All: true}

// maxClasses keeps sets cheap to merge and to export.
const maxClasses = 48

// Add adds a class to s.
func (s *Set) Add(c Class) {
	switch {
	case s.All || slices.Contains(s.Classes, c):
	case len(s.Classes) == maxClasses:
		*s = Everything
	default:
		s.Classes = append(slices.Clip(s.Classes), c)
	}
}

// AddSet adds all of t to s.
func (s *Set) AddSet(t Set) {
	if t.All || s.IsEmpty() {
		*s = t
		return
	}
	for _, c := range t.Classes {
		s.Add(c)
	}
}

// AddStore adds what changes when a value of type t is stored at a location of class c.
func (s *Set) AddStore(c Class, t types.Type) {
	if s.All || c.Kind == Map {
		s.Add(c)
		return
	}
	if gotype.IsParam(t) && !gotype.Every(t, isLeaf) {
		*s = Everything
		return
	}
	switch t := t.Underlying().(type) {
	case *types.Struct:
		for i := range t.NumFields() {
			s.AddStore(OfField(t, i), t.Field(i).Type())
		}
	case *types.Array:
		s.AddElements(t.Elem())
	default:
		s.Add(c)
	}
}

// AddElements adds the elements of arrays and slices of elem.
func (s *Set) AddElements(elem types.Type) { s.AddStore(Of(Element, elem), elem) }

func isLeaf(t types.Type) bool {
	switch t.(type) {
	case *types.Struct, *types.Array:
		return false
	}
	return true
}

// IsEmpty reports whether s writes nothing.
func (s Set) IsEmpty() bool { return !s.All && len(s.Classes) == 0 }

// Exceeds reports whether s, which has grown from t, has more than t.
func (s Set) Exceeds(t Set) bool { return !t.All && (s.All || len(s.Classes) > len(t.Classes)) }

// Changes reports whether s may change a location of class c.
func (s Set) Changes(c Class, sealed bool) bool {
	for _, d := range s.Classes {
		if c.Overlaps(d, sealed) {
			return true
		}
	}
	return s.All
}
