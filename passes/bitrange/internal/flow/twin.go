package flow

import (
	"slices"

	"golang.org/x/tools/go/ssa"
)

// Twins returns v and the other values of its function that are written the same way:
// reads of one field or element, lengths of one slice, conversions of one value, or calls of one getter.
func (g *Graph) Twins(v ssa.Value) []ssa.Value {
	const maxTwins = 16
	twins := g.appendTwins([]ssa.Value{v}, v, 0)
	return twins[:min(len(twins), maxTwins)]
}

func (g *Graph) appendTwins(twins []ssa.Value, v ssa.Value, depth int) []ssa.Value {
	const maxDepth, maxBases, maxUses = 8, 16, 256
	base := baseOf(v)
	if base == nil || depth == maxDepth {
		return twins
	}
	bases := g.appendTwins([]ssa.Value{base}, base, depth+1)
	for _, base := range bases[:min(len(bases), maxBases)] {
		uses := Uses(base)
		if global, ok := base.(*ssa.Global); ok {
			for _, read := range g.reads[global] {
				uses = append(uses, read.(ssa.Instruction))
				if pointer, ok := baseOf(read).(*ssa.UnOp); ok {
					uses = append(uses, pointer) // as for a flag
				}
			}
		}
		for _, use := range uses[:min(len(uses), maxUses)] {
			if w, ok := use.(ssa.Value); ok && w != v && w.Parent() == v.Parent() && baseOf(w) == base && sameStep(v, w) && !slices.Contains(twins, w) {
				twins = append(twins, w)
			}
		}
	}
	return twins
}

// baseOf returns what v is selected, loaded or asked from, or nil.
func baseOf(v ssa.Value) ssa.Value {
	switch v := v.(type) {
	case *ssa.UnOp:
		return v.X
	case *ssa.FieldAddr:
		return v.X
	case *ssa.Field:
		return v.X
	case *ssa.IndexAddr:
		return v.X
	case *ssa.Index:
		return v.X
	case *ssa.TypeAssert:
		return v.X
	case *ssa.Convert:
		return v.X
	case *ssa.Call:
		if args := Args(v); len(args) == 1 {
			return args[0]
		}
	}
	return nil
}

// sameStep reports whether v and w do the same to their bases.
func sameStep(v, w ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.UnOp:
		w, ok := w.(*ssa.UnOp)
		return ok && v.Op == w.Op
	case *ssa.FieldAddr:
		w, ok := w.(*ssa.FieldAddr)
		return ok && v.Field == w.Field
	case *ssa.Field:
		w, ok := w.(*ssa.Field)
		return ok && v.Field == w.Field
	case *ssa.IndexAddr:
		w, ok := w.(*ssa.IndexAddr)
		return ok && Same(v.Index, w.Index)
	case *ssa.Index:
		w, ok := w.(*ssa.Index)
		return ok && Same(v.Index, w.Index)
	case *ssa.TypeAssert:
		_, ok := w.(*ssa.TypeAssert)
		return ok && v.Type() == w.Type()
	case *ssa.Convert:
		_, ok := w.(*ssa.Convert)
		return ok && v.Type() == w.Type()
	case *ssa.Call:
		w, ok := w.(*ssa.Call)
		return ok && (IsBuiltin(v, "len") && IsBuiltin(w, "len") || Callee(v) != nil && Callee(v) == Callee(w))
	}
	return false
}

// Same reports whether v and w are written the same way, conversions aside.
func Same(v, w ssa.Value) bool { return same(v, w, 0) }

func same(v, w ssa.Value, depth int) bool {
	const maxDepth = 10
	if v, w = Unconverted(v), Unconverted(w); v == w {
		return true
	}
	if m, ok := Constant(v); ok {
		return Is(w, m)
	}
	if depth == maxDepth {
		return false
	}
	if a, ok := v.(*ssa.BinOp); ok {
		b := Binary(w, a.Op)
		return b != nil && same(a.X, b.X, depth+2) && same(a.Y, b.Y, depth+2)
	}
	return baseOf(v) != nil && baseOf(w) != nil && sameStep(v, w) && same(baseOf(v), baseOf(w), depth+1)
}
