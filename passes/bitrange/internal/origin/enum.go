package origin

import (
	goconstant "go/constant"
	"go/types"
	"math/bits"

	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// An enum is the range of a type's constants.
type enum struct {
	most     uint64
	negative bool
}

// asEnum takes it that a value of an enumeration is one of its constants,
// wherever the package does not show otherwise.
func (t *Tracer) asEnum(o Origin, typ types.Type) Origin {
	e := t.enumOf(typ)
	if e == nil {
		return o
	}
	unseen := func(s Source) bool {
		return s.Kind == Unknown || (s.Kind.IsParameter() || s.Kind == Setting) && !s.Half
	}
	if len(o) > 0 && !o.Has(unseen) {
		return o
	}
	constants := from(Enum, nil, 0, bitLen(e.most))
	if e.negative {
		constants[flow.Low].Bits = 1
	}
	return o.keep(func(s Source) bool { return !unseen(s) }).join(constants)
}

// enumOf returns nil unless typ has constants that are numbered in turn or are
// flags, and the package converts no number to it.
func (t *Tracer) enumOf(typ types.Type) *enum {
	named, ok := types.Unalias(typ).(*types.Named)
	if !ok || t.Width(named) == 0 || named.Obj().Pkg() == nil || flow.IsDuration(named) || t.IsConvertedTo(named) {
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
	var e enum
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
	}
	return nil
}
