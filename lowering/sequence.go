package lowering

import (
	"go/types"
	"unicode"
	"unicode/utf8"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/effect"
	"github.com/bitrange/bitrange/lowering/internal/float"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// This file lowers what concerns lengths. An operation that would panic is
// followed by the assumption that it did not.

// lengthOf returns the length of a string, a slice, an array or a pointer to one, or nil.
func (l *lowerer) lengthOf(v ssa.Value) *cmmcore.Value {
	if array := gotype.Array(v.Type()); array != nil {
		if l.syntax.SuspectArray(v) {
			return l.block.Input(l.types.Length(array))
		}
		return l.length(array, array.Len())
	}
	s := l.sym(v)
	// A type parameter with arrays among its terms has no facets, but one value has one length.
	// What points to it has none, if it may be a slice.
	if least, most, ok := gotype.ArrayLengths(s.typ); ok && s.facets[gotype.Len] == nil && s.block != nil {
		arrays := gotype.Every(s.typ, gotype.IsArrayOrPointer)
		if arrays || gotype.IsParam(s.typ) && gotype.Pointee(s.typ) == nil {
			s.facets[gotype.Len] = s.block.Input(l.types.Length(s.typ))
		}
		if arrays {
			s.facets[gotype.Len].Limit(new(cmmcore.Between(cmmcore.Int64(least), cmmcore.Int64(most))))
		}
	}
	return l.facet(s, gotype.Len)
}

// asLength returns n as a length of type t, assuming that it is one.
func (l *lowerer) asLength(n *cmmcore.Value, t cmmcore.Type) *cmmcore.Value {
	switch {
	case n == nil:
		return l.block.Input(t)
	case n.Type() == t:
		return n
	case isConstantOf(n, t):
		c, _ := n.Constant()
		return l.fn.core.Const(t, c)
	}
	return l.block.Apply(cmmcore.Cast, t, cmmcore.Overflow, n)
}

func isConstantOf(v *cmmcore.Value, t cmmcore.Type) bool {
	n, ok := v.Constant()
	return ok && t.Range().Contains(n)
}

// asSize is asLength for an operand of v, which panics if it is no length.
func (l *lowerer) asSize(v, operand ssa.Value, t cmmcore.Type) *cmmcore.Value {
	if n := l.scalar(operand); n != nil && n.Type() != t && !isConstantOf(n, t) {
		return l.applyTrapping(v, cmmcore.Cast, t, cmmcore.Overflow, n)
	}
	return l.asLength(l.scalar(operand), t)
}

func (l *lowerer) indexAddr(v *ssa.IndexAddr) *sym {
	if alloc, ok := v.X.(*ssa.Alloc); ok && survey.IsListLiteral(alloc) && !v.Pos().IsValid() {
		return nil
	}
	l.requireIndex(v, v.X, v.Index)
	if survey.IsIndirect(v) {
		return nil
	}
	return l.address(v, l.elementPlace(v.X, v.Index, effect.Element, gotype.Pointee(v.Type())))
}

// indexValue reads from a string or an array value, neither of which can change.
func (l *lowerer) indexValue(v *ssa.Index) *sym {
	l.requireIndex(v, v.X, v.Index)
	if !gotype.Every(v.X.Type(), isValueContainer) {
		return nil // a type parameter that may be a slice
	}
	key := placeKey{parent: l.referent(l.sym(v.X)), index: l.index(v.Index)}
	key.parent.private = true
	return l.fromTable(l.read(l.element(key, v.Type(), effect.Class{}), v), v)
}

func isValueContainer(t types.Type) bool {
	_, array := t.(*types.Array)
	return array || gotype.Has(t, types.IsString)
}

func (l *lowerer) slice(v *ssa.Slice) *sym {
	// A slice can be extended up to its capacity, which is seldom known.
	length := l.extent(v.X, 0)
	capacity := length.Value
	if !gotype.Every(v.X.Type(), isValueContainer) && gotype.Array(v.X.Type()) == nil {
		s := l.sym(v.X)
		if capacity = s.facets[gotype.Cap]; s.merge != nil && v.High != nil && l.traits().readsCapacity {
			capacity = l.facet(s, gotype.Cap)
		}
	}
	l.requireSlice(v, length, capacity)
	t, ok := l.types.Facet(v.Type(), gotype.Len)
	if !ok {
		return nil
	}
	bound := func(index ssa.Value, otherwise *cmmcore.Value) *cmmcore.Value {
		if index == nil {
			return otherwise
		}
		return l.asSize(v, index, t)
	}
	capacity = bound(v.Max, capacity)
	high, low := bound(v.High, length.Value), bound(v.Low, nil)
	if low == l.fn.core.Const(t, cmmcore.Int{}) {
		low = nil
	}

	rest := func(n *cmmcore.Value) *cmmcore.Value {
		if n == nil {
			return nil
		}
		if n = l.asLength(n, t); low != nil {
			n = l.applyTrapping(v, cmmcore.Sub, t, cmmcore.Overflow, n, low)
			n.Origin = v
		}
		return n
	}
	s := l.holding(v, gotype.Len, rest(high))
	if gotype.IsSlice(v.Type()) {
		s.facets[gotype.Cap] = rest(capacity)
	}
	return s
}

func (l *lowerer) makeSlice(v *ssa.MakeSlice) *sym {
	l.requireSize(v, v.Len, v.Cap)
	t := l.types.Length(v.Type())
	s := l.holding(v, gotype.Len, l.asSize(v, v.Len, t))
	if s.facets[gotype.Cap] = s.facets[gotype.Len]; v.Cap != v.Len {
		s.facets[gotype.Cap] = l.asSize(v, v.Cap, t)
	}
	l.ownPlace(s, false)
	return s
}

func (l *lowerer) makeChannel(v *ssa.MakeChan) *sym {
	l.requireSize(v, v.Size, v.Size)
	if !gotype.IsChannel(v.Type()) {
		return nil
	}
	return l.holding(v, gotype.Cap, l.asSize(v, v.Size, l.types.Length(v.Type())))
}

// sumOfLengths returns the length of v, which joins x and y.
func (l *lowerer) sumOfLengths(v, x, y ssa.Value) *cmmcore.Value {
	t := l.types.Length(v.Type())
	sum := l.block.Apply(cmmcore.Add, t, cmmcore.Overflow, l.asLength(l.lengthOf(x), t), l.asLength(l.lengthOf(y), t))
	sum.Origin = v
	return sum
}

// convertSequence lowers the conversions to and from strings.
func (l *lowerer) convertSequence(v, x ssa.Value) *sym {
	if !gotype.IsSequence(v.Type()) {
		return nil
	}
	hasBytes := func(t types.Type) bool {
		slice, ok := t.(*types.Slice)
		return gotype.Has(t, types.IsString) || ok && types.Identical(slice.Elem().Underlying(), types.Typ[types.Byte])
	}
	s := l.unknown(v)
	switch from, to := x.Type(), v.Type(); {
	case gotype.Every(from, hasBytes) && gotype.Every(to, hasBytes):
		s.facets[gotype.Len] = l.lengthOf(x)
	case gotype.Has(from, types.IsString):
		l.block.Constrain(&runeCount, 0, l.facet(s, gotype.Len), l.lengthOf(x))
	case gotype.Has(from, types.IsInteger):
		l.facet(s, gotype.Len).Limit(&runeLengths)
	}
	return s
}

var (
	runeLengths = cmmcore.Between(cmmcore.Int64(1), cmmcore.Int64(utf8.UTFMax))
	runes       = cmmcore.Between(cmmcore.Int{}, cmmcore.Int64(unicode.MaxRune))
	offsets     = cmmcore.Nat.Range()

	none, some = offsets.AtMost(cmmcore.Int{}), offsets.AtLeast(cmmcore.Int64(1))
	// runeCount relates the runes of a text to its bytes.
	runeCount = cmmcore.Contract{Cases: []cmmcore.Case{
		{Ranges: []cmmcore.Range{none, none}},
		{Ranges: []cmmcore.Range{some, some}, Bounds: []cmmcore.Bound{{X: 0, Y: 1}}},
	}}
	isRune = cmmcore.Contract{Cases: []cmmcore.Case{{Ranges: []cmmcore.Range{runes}}}}
)

// limitRune returns s, which was loaded from addr. If that is an element of
// a string made into runes that nothing changes, s is known to be a rune.
func (l *lowerer) limitRune(s *sym, addr ssa.Value) *sym {
	element, ok := addr.(*ssa.IndexAddr)
	if !ok {
		return s
	}
	slice := element.X
	for part, ok := slice.(*ssa.Slice); ok; part, ok = slice.(*ssa.Slice) {
		slice = part.X
	}
	const maxUses = 64
	budget := maxUses
	if text, ok := slice.(*ssa.Convert); ok && gotype.Has(text.X.Type(), types.IsString) && gotype.Has(s.typ, types.IsInteger) && isOnlyRead(text, &budget) {
		l.block.Constrain(&isRune, 0, l.facet(s, gotype.Scalar))
	}
	return s
}

// isOnlyRead reports whether nothing can be written through v, a slice or the address of an element.
func isOnlyRead(v ssa.Value, budget *int) bool {
	for use := range survey.Uses(v) {
		if *budget--; *budget < 0 {
			return false
		}
		switch use := use.(type) {
		case *ssa.UnOp:
		case *ssa.Convert:
			if !gotype.Has(use.Type(), types.IsString) {
				return false
			}
		case *ssa.Slice, *ssa.IndexAddr:
			if !isOnlyRead(use.(ssa.Value), budget) {
				return false
			}
		case *ssa.Call:
			name := survey.Builtin(use.Common())
			if name != "len" && name != "cap" && (name != "append" && name != "copy" || use.Call.Args[0] == v) {
				return false
			}
		default:
			return false
		}
	}
	return true
}

// decoded describes the offset or the rune that ranging over text has produced.
func (l *lowerer) decoded(text ssa.Value, s *sym, isOffset bool) {
	if v := l.facet(s, gotype.Scalar); v != nil && isOffset {
		v.Limit(&offsets)
		l.block.Order(v, l.lengthOf(text), -1)
	} else if v != nil {
		v.Limit(&runes)
	}
}

func (l *lowerer) builtin(call *ssa.Call, name string) *sym {
	args := call.Call.Args
	defer l.clobber(l.survey.Writes(l.info, call))
	switch name {
	case "min":
		return l.extremum(call, cmmcore.Min, float.Min)
	case "max":
		return l.extremum(call, cmmcore.Max, float.Max)
	case "len":
		if n := l.lengthOf(args[0]); n != nil {
			return l.identify(l.holding(call, gotype.Scalar, n), lengthName(l.sym(args[0])))
		}
		if _, isMap := gotype.Under(args[0].Type()).(*types.Map); isMap {
			return l.mapLength(call)
		}
		s := l.anyLength(call)
		if gotype.IsChannel(args[0].Type()) {
			l.block.Order(s.facets[gotype.Scalar], l.facet(l.sym(args[0]), gotype.Cap), 0)
		}
		return s
	case "cap":
		if n := l.facet(l.sym(args[0]), gotype.Cap); n != nil {
			if length := l.lengthOf(args[0]); length != nil {
				l.block.Order(length, n, 0)
			}
			return l.holding(call, gotype.Scalar, n)
		}
		return l.anyLength(call)
	case "Sizeof":
		// Only that of a type parameter is not a constant already.
		if b := l.types.Basic(args[0].Type()); b != nil {
			size := cmmcore.Int64(l.types.Sizes.Sizeof(b))
			return l.holding(call, gotype.Scalar, l.fn.core.Const(l.types.Integer(types.Typ[types.Uintptr]), size))
		}
	case "Slice", "String":
		// The length is not checked against the memory behind it, so one that is too large teaches nothing.
		if t, ok := l.types.Facet(call.Type(), gotype.Len); ok && l.scalar(args[1]) != nil {
			n := l.block.Apply(cmmcore.Cast, t, 0, l.scalar(args[1]))
			n.Origin = call
			s := l.holding(call, gotype.Len, n)
			if name == "Slice" {
				s.facets[gotype.Cap] = n
			}
			return s
		}
	case "append":
		if len(args) == 2 && gotype.IsSlice(call.Type()) {
			return l.holding(call, gotype.Len, l.sumOfLengths(call, args[0], args[1]))
		}
	case "copy":
		t := l.types.Length(args[0].Type())
		n := l.block.Apply(cmmcore.Min, t, 0, l.asLength(l.lengthOf(args[0]), t), l.asLength(l.lengthOf(args[1]), t))
		n.Origin = call
		return l.holding(call, gotype.Scalar, n)
	}
	return nil
}

func lengthName(of *sym) name { return name{text: "len", x: of} }

// anyLength returns the result of a call of len or cap whose argument is not followed.
func (l *lowerer) anyLength(call *ssa.Call) *sym {
	of := call.Call.Args[0]
	n := l.block.Input(l.types.Length(of.Type()))
	n.Origin = &Source{Value: of, Length: true}
	return l.holding(call, gotype.Scalar, n)
}

// mapLength treats the length of a map as one more of its entries.
func (l *lowerer) mapLength(call *ssa.Call) *sym {
	key := placeKey{parent: l.referent(l.sym(call.Call.Args[0])), field: mapLength}
	p := l.element(key, call.Type(), effect.Of(effect.Map, nil))
	if p.changedBy(l.writesBefore(call)) {
		return l.anyLength(call)
	}
	s := lookup(l.memory.entries, p)
	if s == nil {
		s = l.anyLength(call)
		l.memory.add(p, s)
	} else if s.merge != nil {
		return l.holding(call, gotype.Scalar, l.asLength(l.facet(s, gotype.Scalar), l.types.Length(call.Call.Args[0].Type())))
	}
	return s
}
