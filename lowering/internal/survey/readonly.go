package survey

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// A reader checks that a table is only read.
type reader struct {
	initializer *ssa.Store   // the one store that is allowed
	filled      *ssa.MakeMap // a map whose entries may be set
	shared      bool         // a slice or map within the table may be written
}

// onlyLoaded reports whether these uses of an address leave what is there unchanged.
func (r *reader) onlyLoaded(uses []ssa.Instruction) bool {
	for _, use := range uses {
		switch use := use.(type) {
		case *ssa.DebugRef:
		case *ssa.Store:
			if use != r.initializer {
				return false
			}
		case *ssa.FieldAddr, *ssa.IndexAddr:
			if !r.onlyLoaded(*use.(ssa.Value).Referrers()) {
				return false
			}
		case *ssa.Slice:
			if !r.onlyRead(use) {
				return false
			}
		case *ssa.UnOp:
			r.follow(use)
		default:
			return false
		}
	}
	return true
}

// follow watches a value that was read from the table.
func (r *reader) follow(v ssa.Value) {
	if !r.shared && hasReferences(v.Type()) && !r.onlyRead(v) {
		r.shared = true
	}
}

// onlyRead reports whether the elements of the slices and maps in v stay unchanged.
func (r *reader) onlyRead(v ssa.Value) bool {
	for use := range Uses(v) {
		ok := true
		switch use := use.(type) {
		case *ssa.BinOp:
		case *ssa.MapUpdate:
			ok = v == ssa.Value(r.filled) && use.Value != v
		case *ssa.IndexAddr:
			ok = r.onlyLoaded(*use.Referrers())
		case *ssa.Slice, *ssa.Range:
			ok = r.onlyRead(use.(ssa.Value))
		case *ssa.Index, *ssa.Field, *ssa.Lookup, *ssa.Next, *ssa.Extract:
			r.follow(use.(ssa.Value))
		case *ssa.Call:
			switch Builtin(use.Common()) {
			case "len", "cap":
			case "copy", "append":
				ok = use.Call.Args[0] != v
				components(v.Type(), func(elem types.Type) { r.shared = r.shared || hasReferences(elem) })
			default:
				ok = false
			}
		default:
			ok = false
		}
		if !ok {
			return false
		}
	}
	return true
}

// hasReferences reports whether a copy of a value of type t shares a slice or map with the original.
func hasReferences(t types.Type) (has bool) {
	switch t.Underlying().(type) {
	case *types.Slice, *types.Map:
		return true
	case *types.Struct, *types.Array, *types.Tuple:
		components(t, func(part types.Type) { has = has || hasReferences(part) })
	}
	return has || gotype.IsParam(t)
}

// trusted returns as much of t, which describes a value of type typ, as stays true.
func (r *reader) trusted(t *Table, typ types.Type) *Table {
	if r.shared {
		return t.withoutReferences(typ)
	}
	return t
}

// withoutReferences forgets the elements of the slices and maps within t.
func (t *Table) withoutReferences(typ types.Type) *Table {
	if t == nil || !hasReferences(typ) {
		return t
	}
	kept := &Table{Facets: t.Facets}
	switch typ := typ.Underlying().(type) {
	case *types.Array:
		kept.elem = t.elem.withoutReferences(typ.Elem())
	case *types.Struct:
		for i, field := range t.fields {
			kept.fields = append(kept.fields, field.withoutReferences(typ.Field(i).Type()))
		}
	}
	return kept
}
