package origin

import (
	goconstant "go/constant"
	"go/types"
	"math/bits"

	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// An enum is the range of a type's constants.
type enum struct {
	named    *types.Named
	most     uint64
	negative bool
}

// asEnum takes it that a value of an enumeration whose source the package does not show
// is one of its constants, or else one of the numbers that the package converts to it.
func (t *Tracer) asEnum(o Origin, typ types.Type) Origin {
	e := t.enumOf(typ)
	unseen := func(s Source) bool {
		return s.Kind == Unknown || (s.Kind.IsParameter() || s.Kind == Setting) && !s.Half
	}
	if e == nil || len(o) > 0 && !o.Has(unseen) {
		return o
	}
	return o.keep(func(s Source) bool { return !unseen(s) }).join(t.answer(func() Origin { return t.get(e) }))
}

// members returns the origin of all the values of an enumeration that the package makes.
func (t *Tracer) members(e *enum) Origin {
	o := from(Enum, nil, 0, bitLen(e.most))
	if e.negative {
		o[flow.Low].Bits = 1
	}
	for _, v := range t.ConversionsTo(e.named) {
		// That they can get here is a guess, so they tell no story.
		o = o.join(t.resolve(t.value(v), v.Parent()).change(func(s *Source) bool { s.Mixed = true; return true }))
	}
	return o
}

// enumOf returns nil unless typ has constants that are numbered in turn, are flags, or are many.
func (t *Tracer) enumOf(typ types.Type) *enum {
	named, ok := types.Unalias(typ).(*types.Named)
	if !ok || t.Width(named) == 0 || named.Obj().Pkg() == nil || flow.IsDuration(named) {
		return nil
	}
	e, known := t.enums[named]
	if !known {
		e = findEnum(named)
		t.enums[named] = e
	}
	return e
}

func findEnum(named *types.Named) *enum {
	e := enum{named: named}
	var flags uint64
	values := make(map[int64]bool)
	inTurn, singleBits := 0, 0
	scope := named.Obj().Pkg().Scope()
	for _, name := range scope.Names() {
		c, ok := scope.Lookup(name).(*types.Const)
		if !ok || !types.Identical(c.Type(), named) {
			continue
		}
		n, exact := goconstant.Int64Val(c.Val())
		if !exact {
			return nil
		}
		if values[n] = true; n < 0 {
			e.negative = true
		} else {
			e.most, flags = max(e.most, uint64(n)), flags|uint64(n)
		}
	}
	for n := range values {
		if values[n-1] || values[n+1] {
			inTurn++
		}
		if n > 0 && bits.OnesCount64(uint64(n)) == 1 {
			singleBits++
		}
	}
	switch {
	case len(values) >= 2 && 2*inTurn > len(values) && inTurn >= singleBits:
		return &e
	case singleBits >= 3 && 2*singleBits > len(values):
		e.most = flags
		return &e
	case len(values) >= 4 && e.most < 1<<31:
		return &e
	}
	return nil
}
