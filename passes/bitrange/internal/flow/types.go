package flow

import (
	"go/types"

	"golang.org/x/tools/go/ssa"
)

func has(t types.Type, info types.BasicInfo) bool {
	b, ok := t.Underlying().(*types.Basic)
	return ok && b.Info()&info != 0
}

// IsNumber reports whether t is an integer or a float, or a type parameter, which may be one.
func IsNumber(t types.Type) bool {
	_, param := types.Unalias(t).(*types.TypeParam)
	return param || has(t, types.IsInteger|types.IsFloat)
}

// IsFloat reports whether t is a floating-point type.
func IsFloat(t types.Type) bool { return has(t, types.IsFloat) }

// IsUnsigned reports whether t is an unsigned integer type.
func IsUnsigned(t types.Type) bool { return has(t, types.IsUnsigned) }

// HasLength reports whether t is a string or a slice.
func HasLength(t types.Type) bool {
	_, slice := t.Underlying().(*types.Slice)
	return slice || has(t, types.IsString)
}

// IsWord reports whether t has the size of the target's word.
func IsWord(t types.Type) bool {
	b, ok := t.Underlying().(*types.Basic)
	return ok && (b.Kind() == types.Int || b.Kind() == types.Uint || b.Kind() == types.Uintptr)
}

// IsDuration reports whether t is time.Duration.
func IsDuration(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Name() == "Duration" && named.Obj().Pkg().Path() == "time"
}

// Width returns the number of bits in an integer type, or 0 for any other type.
func (g *Graph) Width(t types.Type) int {
	if !has(t, types.IsInteger) {
		return 0
	}
	return 8 * int(g.Sizes.Sizeof(types.Default(t.Underlying())))
}

// IsAny reports whether t is the empty interface.
func IsAny(t types.Type) bool {
	iface, ok := t.Underlying().(*types.Interface)
	return ok && iface.Empty()
}

// Named returns the named type that t is or points to, or nil.
func Named(t types.Type) *types.Named {
	if p, ok := t.(*types.Pointer); ok {
		t = p.Elem()
	}
	named, _ := types.Unalias(t).(*types.Named)
	return named
}

// IsRune reports whether v has the type rune by that name, which says that it is not negative.
func IsRune(v ssa.Value) bool { return v != nil && v.Type() == runeType }

var runeType = types.Universe.Lookup("rune").Type()
