package survey

import (
	"go/constant"
	"go/token"
	"go/types"
	"math/big"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// A Table describes data that is built from constants and never written.
// A nil Table, and an empty range in one, says nothing.
type Table struct {
	Facets [gotype.NumFacets]cmmcore.Range
	elem   *Table
	fields []*Table
}

func (t *Table) element() *Table {
	if t == nil {
		return nil
	}
	return t.elem
}

func (t *Table) field(i int) *Table {
	if t == nil || t.fields == nil {
		return nil
	}
	return t.fields[i]
}

// join describes the values of both t and u.
func (t *Table) join(u *Table) *Table {
	if t == nil || u == nil {
		return nil
	}
	joined := &Table{elem: t.elem.join(u.elem)}
	for f, r := range t.Facets {
		if !r.IsEmpty() && !u.Facets[f].IsEmpty() {
			joined.Facets[f] = r.Join(u.Facets[f])
		}
	}
	// What has no elements says nothing against those of the other.
	if t.Facets[gotype.Len] == only(0) {
		joined.elem = u.elem
	} else if u.Facets[gotype.Len] == only(0) {
		joined.elem = t.elem
	}
	for i := range min(len(t.fields), len(u.fields)) {
		joined.fields = append(joined.fields, t.fields[i].join(u.fields[i]))
	}
	return joined
}

func only(n int64) cmmcore.Range { return cmmcore.Between(cmmcore.Int64(n), cmmcore.Int64(n)) }

// Table returns what is known of v, or of what v points to, because it comes
// from a table. For a map lookup it describes the entries that are present.
func (p *Package) Table(v ssa.Value) *Table {
	switch v := v.(type) {
	case *ssa.FieldAddr:
		return p.Table(v.X).field(v.Field)
	case *ssa.Field:
		return p.Table(v.X).field(v.Field)
	case *ssa.IndexAddr:
		return p.Table(v.X).element()
	case *ssa.Index:
		return p.Table(v.X).element()
	case *ssa.Lookup:
		if m, ok := gotype.Under(v.X.Type()).(*types.Map); ok && !v.CommaOk {
			return p.Table(v.X).element().join(zeroTable(m.Elem()))
		}
	case *ssa.Extract:
		return p.extracted(v)
	case *ssa.UnOp:
		if v.Op == token.MUL {
			return p.Table(v.X)
		}
	case *ssa.Global, *ssa.Alloc, *ssa.Slice, *ssa.Const, *ssa.MakeMap:
		t, ok := p.tables[v]
		if !ok {
			p.tables[v] = nil // in case it is defined by itself
			t = p.rootTable(v)
			p.tables[v] = t
		}
		return t
	}
	return nil
}

// Entries returns what is known of the values that are present in a map.
func (p *Package) Entries(m ssa.Value) *Table { return p.Table(m).element() }

func (p *Package) extracted(v *ssa.Extract) *Table {
	switch tuple := v.Tuple.(type) {
	case *ssa.Next:
		if !tuple.IsString && v.Index == 2 {
			return p.Entries(tuple.Iter.(*ssa.Range).X)
		}
	case *ssa.Lookup:
		if v.Index == 0 {
			return p.Entries(tuple.X).join(zeroTable(v.Type()))
		}
	}
	return nil
}

func (p *Package) rootTable(root ssa.Value) *Table {
	var r reader
	switch root := root.(type) {
	case *ssa.Const:
		return p.literal(root)
	case *ssa.Global:
		g := p.globals[root]
		if g == nil || g.initializer == nil || g.late || gotype.Has(g.initializer.Val.Type(), types.IsString) {
			return nil
		}
		if r.initializer = g.initializer; r.onlyLoaded(g.uses) {
			return r.trusted(p.literal(g.initializer.Val), g.initializer.Val.Type())
		}
	case *ssa.Alloc:
		if IsLiteral(root) {
			return p.parts(root).withoutReferences(gotype.Pointee(root.Type()))
		}
		if r.initializer = p.initializer[root]; r.initializer != nil && r.onlyLoaded(*root.Referrers()) {
			// If the value was read from a table, copying it has already made that one shared.
			t := p.literal(r.initializer.Val)
			if t == nil {
				t, r.shared = p.Table(r.initializer.Val), true
			}
			return r.trusted(t, r.initializer.Val.Type())
		}
	case *ssa.MakeMap:
		if r.filled = root; r.onlyRead(root) {
			return r.trusted(p.entries(root), root.Type())
		}
	case *ssa.Slice:
		if array, ok := root.X.(*ssa.Alloc); ok && array.Comment == "slicelit" {
			if r.onlyRead(root) {
				return &Table{elem: r.trusted(p.parts(array), gotype.Pointee(array.Type())).element()}
			}
		} else if elem := p.Table(root.X).element(); elem != nil {
			return &Table{elem: elem}
		}
	}
	return nil
}

// IsListLiteral reports whether alloc is the array behind a slice literal or
// variadic arguments, or the temporary for an array literal.
func IsListLiteral(alloc *ssa.Alloc) bool {
	return alloc.Comment == "slicelit" || alloc.Comment == "varargs" || IsLiteral(alloc) && gotype.Array(alloc.Type()) != nil
}

// IsLiteral reports whether alloc is the temporary in which a composite literal is built.
func IsLiteral(alloc *ssa.Alloc) bool { return alloc.Comment == "complit" && !alloc.Heap }

// literal describes a constant or a composite literal that has just one use.
func (p *Package) literal(v ssa.Value) *Table {
	switch v := v.(type) {
	case *ssa.Const:
		if p.syntax.Suspect(v, nil) {
			return nil
		}
		return constantTable(v)
	case *ssa.ChangeType:
		if countUses(v) == 1 {
			return p.literal(v.X)
		}
	case *ssa.UnOp:
		if alloc, ok := v.X.(*ssa.Alloc); ok && IsLiteral(alloc) && countUses(v) == 1 {
			return p.parts(alloc)
		}
	case *ssa.Slice:
		if array, ok := v.X.(*ssa.Alloc); ok && array.Comment == "slicelit" && countUses(v) == 1 {
			t := &Table{elem: p.parts(array).element()}
			t.Facets[gotype.Len] = only(gotype.Array(array.Type()).Len())
			return t
		}
	case *ssa.MakeMap:
		return p.mapLiteral(v)
	}
	return nil
}

func countUses(v ssa.Value) (n int) {
	for range Uses(v) {
		n++
	}
	return n
}

// parts describes the struct or array that a literal builds in alloc.
func (p *Package) parts(alloc *ssa.Alloc) *Table {
	t := zeroTable(gotype.Pointee(alloc.Type()))
	if t == nil {
		return nil
	}
	zeroElem, stored := t.elem, int64(0)
	for use := range Uses(alloc) {
		part, ok := use.(ssa.Value)
		if _, field := use.(*ssa.FieldAddr); !ok || !field && !isIndexAddr(use) {
			continue
		}
		var value *Table // stays nil unless the part is set as a whole
		for use := range Uses(part) {
			if store, ok := use.(*ssa.Store); ok {
				value = p.literal(store.Val)
			}
		}
		if field, ok := part.(*ssa.FieldAddr); ok {
			t.fields[field.Field] = value
		} else if stored++; stored == 1 {
			t.elem = value
		} else {
			t.elem = t.elem.join(value)
		}
	}
	if array := gotype.Array(alloc.Type()); array != nil && stored < array.Len() {
		t.elem = t.elem.join(zeroElem)
	}
	return t
}

func isIndexAddr(instr ssa.Instruction) bool {
	_, ok := instr.(*ssa.IndexAddr)
	return ok
}

func (p *Package) mapLiteral(m *ssa.MakeMap) *Table {
	// This comes first, since a map with another use may be among its own values.
	if countUses(m) != len(storedIn(m))+1 {
		return nil
	}
	return p.entries(m)
}

func storedIn(m *ssa.MakeMap) (values []ssa.Value) {
	for use := range Uses(m) {
		if update, ok := use.(*ssa.MapUpdate); ok && update.Map == m && update.Value != m {
			values = append(values, update.Value)
		}
	}
	return values
}

// entries describes a map by the values that its own function stores in it.
func (p *Package) entries(m *ssa.MakeMap) *Table {
	t := new(Table)
	for i, v := range storedIn(m) {
		if i == 0 {
			t.elem = p.literal(v)
		} else {
			t.elem = t.elem.join(p.literal(v))
		}
	}
	return t
}

func zeroTable(typ types.Type) *Table {
	t := new(Table)
	switch u := typ.Underlying().(type) {
	case *types.Struct:
		for field := range u.Fields() {
			t.fields = append(t.fields, zeroTable(field.Type()))
		}
	case *types.Array:
		t.elem = zeroTable(u.Elem())
	case *types.Basic, *types.Slice:
		t.Facets[gotype.Scalar], t.Facets[gotype.Len] = only(0), only(0)
	default:
		return nil
	}
	return t
}

func constantTable(c *ssa.Const) *Table {
	if c.Value == nil {
		return zeroTable(c.Type())
	}
	t := new(Table)
	if n, ok := Number(c); ok {
		t.Facets[gotype.Scalar] = cmmcore.Between(n, n)
	} else if c.Value.Kind() == constant.String {
		text := constant.StringVal(c.Value)
		t.Facets[gotype.Len], t.elem = only(int64(len(text))), new(Table)
		for _, b := range []byte(text) {
			t.elem.Facets[gotype.Scalar] = t.elem.Facets[gotype.Scalar].Join(only(int64(b)))
		}
	}
	return t
}

// Number returns the value of an integer or boolean constant.
func Number(c *ssa.Const) (cmmcore.Int, bool) {
	switch {
	case c.Value == nil:
		return cmmcore.Int{}, true
	case c.Value.Kind() == constant.Bool && constant.BoolVal(c.Value):
		return cmmcore.Int64(1), true
	case c.Value.Kind() == constant.Bool:
		return cmmcore.Int{}, true
	case c.Value.Kind() == constant.String:
		return cmmcore.Int{}, false
	}
	switch n := constant.Val(constant.ToInt(c.Value)).(type) {
	case int64:
		return cmmcore.Int64(n), true
	case *big.Int:
		return cmmcore.BigInt(n), true
	}
	return cmmcore.Int{}, false
}
