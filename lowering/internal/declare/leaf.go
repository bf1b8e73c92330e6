package declare

import (
	"go/types"
	"reflect"
	"slices"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// A Leaf is a part of a value that has a range. It is held in the
// value itself, and not behind a pointer, a slice or a map.
type Leaf struct {
	Path  []int // of fields, and Each
	Type  types.Type
	Range *Range // the field's own, or else its type's
}

// Each is the step of a path that stands for every element of an array.
const Each = -1

// InArray reports whether the leaf stands for many locations.
func (l Leaf) InArray() bool { return slices.Contains(l.Path, Each) }

// Leaves returns the leaves of a value of type t, ordered by path.
func (s *Set) Leaves(t types.Type) []Leaf {
	if _, basic := t.(*types.Basic); basic {
		return nil
	}
	leaves, ok := s.leaves[t]
	if ok {
		return leaves
	}
	nest := func(step int, inner []Leaf) {
		for _, leaf := range inner {
			leaf.Path = append([]int{step}, leaf.Path...)
			leaves = append(leaves, leaf)
		}
	}
	switch under := t.Underlying().(type) {
	case *types.Struct:
		for i := range under.NumFields() {
			if field := under.Field(i); s.Of(field) != nil {
				nest(i, []Leaf{{Type: field.Type(), Range: s.Of(field)}})
			} else if field.Name() != "_" {
				nest(i, s.Leaves(field.Type()))
			}
		}
	case *types.Array:
		if under.Len() > 0 {
			nest(Each, s.Leaves(under.Elem()))
		}
	default:
		if r := s.OfType(t); r != nil {
			leaves = []Leaf{{Type: t, Range: r}}
		}
	}
	s.leaves[t] = leaves
	return leaves
}

// Under returns the span of the leaves whose paths begin with the given one.
func Under(leaves []Leaf, path []int) (from, to int) {
	from, _ = slices.BinarySearchFunc(leaves, path, func(l Leaf, path []int) int { return slices.Compare(l.Path, path) })
	for to = from; to < len(leaves) && len(leaves[to].Path) >= len(path) && slices.Equal(leaves[to].Path[:len(path)], path); {
		to++
	}
	return from, to
}

// NotZero returns the ranges that the zero value of t breaks.
func (s *Set) NotZero(t types.Type) (ranges []*Range) {
	for _, leaf := range s.Leaves(t) {
		if !leaf.Range.AllowsZero() && !slices.Contains(ranges, leaf.Range) {
			ranges = append(ranges, leaf.Range)
		}
	}
	return ranges
}

// Reachable returns the ranges in a value of type t, and in what it refers to directly.
func (s *Set) Reachable(t types.Type) (ranges []*Range) {
	switch under := t.Underlying().(type) {
	case *types.Pointer:
		t = under.Elem()
	case *types.Slice:
		t = under.Elem()
	}
	for _, leaf := range s.Leaves(t) {
		if !slices.Contains(ranges, leaf.Range) {
			ranges = append(ranges, leaf.Range)
		}
	}
	return ranges
}

// A Decoder stands for code that sets values by reflection.
type Decoder struct {
	JSON bool // it is known to be encoding/json, which leaves more alone
}

func (d Decoder) enters(st *types.Struct, i int) bool {
	field := st.Field(i)
	_, promotes := field.Type().Underlying().(*types.Basic)
	return (field.Exported() || field.Embedded() && !promotes) && !(d.JSON && reflect.StructTag(st.Tag(i)).Get("json") == "-")
}

// delegates reports whether the decoder leaves a value of type t to a method, which is checked like any other.
func (d Decoder) delegates(t types.Type) bool {
	if _, named := types.Unalias(t).(*types.Named); !named || !d.JSON {
		return false
	}
	return hasDecodingMethod(t, "UnmarshalJSON") || hasDecodingMethod(t, "UnmarshalText")
}

func hasDecodingMethod(t types.Type, name string) bool {
	m, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
	fn, ok := m.(*types.Func)
	return ok && fn.Signature().Params().Len() == 1 && fn.Signature().Results().Len() == 1 &&
		types.Identical(fn.Signature().Params().At(0).Type(), types.NewSlice(types.Typ[types.Byte])) &&
		gotype.IsError(fn.Signature().Results().At(0).Type())
}

// Sets reports whether the decoder can set what lies at path in a variable of type t.
func (d Decoder) Sets(t types.Type, path []int) bool {
	for _, step := range path {
		if d.delegates(t) {
			return false
		}
		if step == Each {
			t = t.Underlying().(*types.Array).Elem()
			continue
		}
		st := t.Underlying().(*types.Struct)
		if t = st.Field(step).Type(); !d.enters(st, step) {
			return false
		}
	}
	return !d.delegates(t)
}

// Settable returns the ranges of the leaves that d can set in a variable of type t.
func (s *Set) Settable(d Decoder, t types.Type) (ranges []*Range) {
	for _, leaf := range s.Leaves(t) {
		if d.Sets(t, leaf.Path) && !slices.Contains(ranges, leaf.Range) {
			ranges = append(ranges, leaf.Range)
		}
	}
	return ranges
}

// Beyond returns the ranges that d can break in what a value of type t refers
// to, by setting a leaf there or by making a zero value.
func (s *Set) Beyond(d Decoder, t types.Type) (ranges []*Range) {
	seen := make(map[types.Type]bool)
	var walk func(t types.Type)
	walk = func(t types.Type) {
		if seen[t] || d.delegates(t) {
			return
		}
		seen[t] = true
		switch under := t.Underlying().(type) {
		case *types.Struct:
			for i := range under.NumFields() {
				if d.enters(under, i) {
					walk(under.Field(i).Type())
				}
			}
		case *types.Array:
			walk(under.Elem())
		case *types.Pointer, *types.Slice, *types.Map, *types.Chan:
			parts(under, func(elem types.Type) {
				// JSON reads a number as a key, and base64 as bytes, whatever their methods.
				d := d
				if m, ok := under.(*types.Map); ok && elem == m.Key() && !hasDecodingMethod(elem, "UnmarshalText") || gotype.IsSlice(under) && types.Identical(elem.Underlying(), types.Typ[types.Byte]) {
					d = Decoder{}
				}
				for _, r := range append(s.Settable(d, elem), s.NotZero(elem)...) {
					if !slices.Contains(ranges, r) {
						ranges = append(ranges, r)
					}
				}
				walk(elem)
			})
		}
	}
	walk(t)
	return ranges
}
