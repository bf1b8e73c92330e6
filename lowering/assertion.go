package lowering

import (
	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/effect"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// assertion lowers a type assertion. What an interface holds cannot change,
// so all assertions of one value to one type give the same.
func (l *lowerer) assertion(v *ssa.TypeAssert) *sym {
	if !gotype.HasFacets(v.AssertedType) || gotype.IsParam(v.AssertedType) {
		return nil
	}
	box := l.referent(l.sym(v.X))
	box.private = true
	kind := l.identify(new(sym), name{text: "assertion", typ: v.AssertedType}).identity()
	held := l.read(l.element(placeKey{parent: box, index: kind}, v.AssertedType, effect.Class{}), v)
	if !v.CommaOk {
		return held
	}
	tuple := l.unknown(v)
	tuple.setField(0, held)
	return tuple
}
