package declare

import (
	"cmp"
	"go/types"
	"slices"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// This file compares the ranges of two types that Go lets a value pass between.

// Unshared returns a range that only one of two types has, in memory that a
// value of type from would share with its conversion to type to; or nil.
func (s *Set) Unshared(from, to types.Type) *Range { return s.differ(from, to, false) }

// Unmatched returns a range that only one of two identical types has, or nil.
// Struct and interface types without names are identical whatever they declare.
func (s *Set) Unmatched(from, to types.Type) *Range { return s.differ(from, to, true) }

func (s *Set) differ(a, b types.Type, shared bool) *Range {
	if a, b = types.Unalias(a), types.Unalias(b); a == b {
		return nil
	}
	if gotype.IsParam(a) || gotype.IsParam(b) {
		if ranges := append(s.Reachable(a), s.Reachable(b)...); shared && len(ranges) > 0 {
			return ranges[0]
		}
		if a, b = gotype.Under(a), gotype.Under(b); a == nil || b == nil {
			return nil
		}
	}
	x, _ := a.(*types.Named)
	y, _ := b.(*types.Named)
	if x != nil && y != nil && x.Obj() == y.Obj() {
		return s.differParts(x, y)
	}
	if r := unequal(s.OfType(a), s.OfType(b)); r != nil && shared {
		return r
	}
	switch a := a.Underlying().(type) {
	case *types.Struct:
		b, ok := b.Underlying().(*types.Struct)
		for i := 0; ok && i < min(a.NumFields(), b.NumFields()); i++ {
			if r := unequal(s.Of(a.Field(i)), s.Of(b.Field(i))); r != nil && shared {
				return r
			}
			if r := s.differ(a.Field(i).Type(), b.Field(i).Type(), shared); r != nil {
				return r
			}
		}
	case *types.Array:
		if b, ok := b.Underlying().(*types.Array); ok {
			return s.differ(a.Elem(), b.Elem(), shared)
		}
	case *types.Interface:
		if types.IsInterface(b) && shared {
			return cmp.Or(s.Unkept(a, b, nil), s.Unkept(b, a, nil))
		}
	default:
		return s.differParts(a, b.Underlying())
	}
	return nil
}

func (s *Set) differParts(a, b types.Type) *Range {
	var left, right []types.Type
	parts(a, func(t types.Type) { left = append(left, t) })
	parts(b, func(t types.Type) { right = append(right, t) })
	for i := range min(len(left), len(right)) {
		if r := s.differ(left[i], right[i], true); r != nil {
			return r
		}
	}
	return nil
}

func unequal(a, b *Range) *Range {
	switch {
	case a != nil && !b.Implies(a):
		return a
	case b != nil && !a.Implies(b):
		return b
	}
	return nil
}

// Method returns the method of t that has the name of m, or nil.
func Method(t types.Type, m *types.Func) *types.Func {
	obj, _, _ := types.LookupFieldOrMethod(t, true, m.Pkg(), m.Name())
	fn, _ := obj.(*types.Func)
	return fn
}

// promises reports whether fn, or the type concerned, declares all that r does of another function.
func (s *Set) promises(fn *types.Func, r *Range) bool {
	list := fn.Signature().Params()
	if r.Result {
		list = fn.Signature().Results()
	}
	return r.Index != Receiver && (s.OfType(list.At(r.Index).Type()).Implies(r) ||
		slices.ContainsFunc(s.OfFunc(fn), func(own *Range) bool { return own.Index == r.Index && own.Result == r.Result && own.Implies(r) }))
}

// Unkept returns a range that may be broken once a value of type from is used as
// the interface to, or nil. That is a parameter's range that the interface's
// callers do not know of, or a result's range that the method does not keep. If
// keeps is not nil, it tells of results that are known by other means.
//
// A method that from lacks can be any, as after a type assertion.
func (s *Set) Unkept(from, to types.Type, keeps func(*types.Func, *Range) bool) *Range {
	iface, ok := to.Underlying().(*types.Interface)
	if !ok {
		return nil
	}
	for m := range iface.Methods() {
		impl, required := Method(from, m), s.guarded[methodKey(m)]
		if impl != nil && methodKey(impl) != methodKey(m) && !gotype.IsParam(from) && types.IsInterface(from) {
			continue // the assertion cannot succeed
		}
		if impl != nil {
			required = s.OfFunc(impl)
		}
		for _, r := range required {
			if !r.Result && !s.promises(m, r) {
				return r
			}
		}
		for _, r := range s.OfFunc(m) {
			switch {
			case !r.Result:
			case impl == nil && !m.Exported() && m.Pkg() == s.pkg:
				// All that can implement it is in this package, and has inherited the range.
			case impl == nil, !s.promises(impl, r) && (keeps == nil || !keeps(impl, r)):
				return r
			}
		}
	}
	return nil
}

// Guarded returns the range of a parameter of some exported method of t, or nil.
func (s *Set) Guarded(t types.Type) *Range {
	if len(s.guarded) == 0 {
		return nil
	}
	for selection := range types.NewMethodSet(t).Methods() {
		for _, r := range s.OfFunc(selection.Obj().(*types.Func)) {
			if !r.Result && selection.Obj().Exported() {
				return r
			}
		}
	}
	return nil
}

// inherit gives the package's methods the results' ranges of the interfaces that they implement.
func (s *Set) inherit(seen map[types.Type]bool) {
	var interfaces []*types.Interface
	var own []types.Type
	for t := range seen {
		switch t := t.(type) {
		case *types.Interface:
			for m := range t.Methods() {
				if slices.ContainsFunc(s.OfFunc(m), func(r *Range) bool { return r.Result }) {
					interfaces = append(interfaces, t)
					break
				}
			}
		case *types.Named:
			if t.Obj().Pkg() == s.pkg && !types.IsInterface(t) {
				own = append(own, types.NewPointer(t))
			}
		}
	}
	heirs := make(map[*types.Func][]*Range)
	for _, iface := range interfaces {
		for _, t := range own {
			missing, _ := types.MissingMethod(t, iface, true)
			for m := range iface.Methods() {
				// An unexported method may serve a type that embeds t, unseen by an assertion.
				impl := Method(t, m)
				if missing != nil && (impl == nil || m.Exported() || methodKey(impl) != methodKey(m)) {
					continue
				}
				impl = impl.Origin()
				for _, r := range s.OfFunc(m) {
					if r.Result && impl.Pkg() == s.pkg && !types.IsInterface(impl.Signature().Recv().Type()) && !s.promises(impl, r) {
						heirs[impl] = append(heirs[impl], r)
					}
				}
			}
		}
	}
	for impl, ranges := range heirs {
		// The order of a map must not show in findings or facts.
		slices.SortFunc(ranges, func(a, b *Range) int { return cmp.Or(cmp.Compare(a.Where, b.Where), cmp.Compare(a.Name, b.Name)) })
		for _, r := range slices.CompactFunc(ranges, func(a, b *Range) bool { return *a == *b }) {
			inherited := *r
			inherited.Inherited = true
			s.ranges[impl] = append(s.ranges[impl], &inherited)
		}
	}
}
