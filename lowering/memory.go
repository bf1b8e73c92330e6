package lowering

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/effect"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/stdlib"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// A memory lists the places whose contents are known, oldest first.
// Structs are kept field by field, and arrays element by element.
type memory struct {
	entries []entry
	owned   bool // no snapshot shares entries

	// written holds what may have changed since the call. Only a precondition
	// needs that, so in a function without one it is everything.
	written effect.Set
}

type entry struct {
	place *place
	value *sym
}

// These bound the work per instruction.
const (
	maxEntries = 96
	maxLeaves  = 24 // that are followed when a struct is copied
)

func (m *memory) snapshot() []entry {
	m.owned = false
	return m.entries
}

func lookup(entries []entry, p *place) *sym {
	for _, e := range slices.Backward(entries) {
		if e.place == p {
			return e.value
		}
	}
	return nil
}

func (m *memory) own() {
	if !m.owned {
		m.entries, m.owned = append(make([]entry, 0, len(m.entries)+4), m.entries...), true
	}
}

// add records the contents of a place that has no entry.
func (m *memory) add(p *place, value *sym) {
	if m.own(); len(m.entries) == maxEntries {
		m.entries = slices.Delete(m.entries, 0, maxEntries/4)
	}
	m.entries = append(m.entries, entry{p, value})
}

func (m *memory) forget(changed func(*place) bool) {
	stale := func(e entry) bool { return changed(e.place) }
	if slices.ContainsFunc(m.entries, stale) {
		m.own()
		m.entries = slices.DeleteFunc(m.entries, stale)
	}
}

// clobber forgets what a call or a channel operation may change.
func (l *lowerer) clobber(writes effect.Set) {
	if !writes.IsEmpty() {
		l.memory.written.AddSet(writes)
		l.memory.forget(func(p *place) bool { return p.changedBy(writes) })
	}
}

// read returns the contents of p, which the instruction v asks for.
func (l *lowerer) read(p *place, v ssa.Value) *sym {
	budget := maxLeaves
	return l.readPart(p, v, &budget)
}

func (l *lowerer) readPart(p *place, v ssa.Value, budget *int) *sym {
	if s := lookup(l.memory.entries, p); s != nil {
		return s
	}
	s := l.contents(p, v)
	switch t := gotype.Under(p.typ).(type) {
	case *types.Struct:
		if p.class.Kind == effect.Map {
			l.memory.add(p, s) // an entry of a map is only ever written as a whole
			break
		}
		for i := range t.NumFields() {
			if worthFollowing(t.Field(i).Type(), budget) {
				s.setField(i, l.readPart(l.fieldPlace(p, t, i), v, budget))
			}
		}
	case *types.Array:
	default:
		if l.isSingleLocation(p.typ) {
			if initial := l.initially(p, v); initial != nil {
				s = initial
			}
			l.memory.add(p, s)
		}
	}
	return s
}

// contents returns a sym for whatever p may hold.
func (l *lowerer) contents(p *place, v ssa.Value) *sym {
	return &sym{typ: p.typ, block: l.block, variable: p.variable, source: Source{Value: v, Root: p.root.pointer}}
}

// isSingleLocation rules out type parameters that may stand for a struct or an array.
func (l *lowerer) isSingleLocation(t types.Type) bool {
	return !gotype.IsParam(t) || l.types.Basic(t) != nil || gotype.IsSequence(t)
}

func worthFollowing(field types.Type, budget *int) bool {
	if _, isStruct := field.Underlying().(*types.Struct); *budget <= 0 || !isStruct && !gotype.HasFacets(field) {
		return false
	}
	*budget--
	return true
}

// write stores value at p, and forgets whatever that may overwrite.
func (l *lowerer) write(p *place, value *sym) {
	var writes effect.Set
	if !p.root.private && (len(l.memory.entries) > 0 || !l.memory.written.All) {
		writes.AddStore(p.class, p.typ)
	}
	if !p.root.isNew() {
		l.memory.written.AddSet(writes)
	}
	if l.info.Unsafe && !p.root.private {
		l.clobber(effect.Everything)
	}
	l.memory.forget(func(q *place) bool {
		if q.root != p.root && (!writes.Changes(q.class, q.sealed()) || p.sealed() && p.class.Kind != effect.Pointee && q.class.Kind == effect.Pointee) {
			return false
		}
		return !q.disjoint(p)
	})
	budget := maxLeaves
	l.remember(p, value, &budget)
}

func (l *lowerer) remember(p *place, value *sym, budget *int) {
	switch t := gotype.Under(p.typ).(type) {
	case *types.Struct:
		if p.class.Kind == effect.Map {
			l.memory.add(p, value)
			break
		}
		for i := range t.NumFields() {
			if worthFollowing(t.Field(i).Type(), budget) {
				l.remember(l.fieldPlace(p, t, i), l.field(value, i), budget)
			}
		}
	case *types.Array:
	default:
		if l.isSingleLocation(p.typ) {
			l.memory.add(p, value)
		}
	}
}

func (l *lowerer) alloc(alloc *ssa.Alloc) *sym {
	local := l.survey.Local(alloc)
	if local.Home != nil && local.Home != alloc {
		return l.syms[local.Home]
	}
	s := l.unknown(alloc)
	root := l.ownPlace(s, local.Private)
	if root.variable = local.Stores; !local.Private {
		l.keepPrivate(root, alloc)
	}
	budget := maxLeaves
	l.remember(root, &sym{typ: root.typ, zero: true}, &budget)
	return s
}

func (l *lowerer) load(load *ssa.UnOp) *sym {
	if g, ok := load.X.(*ssa.Global); ok && gotype.IsError(load.Type()) && g.Pkg != l.fn.SSA.Pkg && stdlib.IsSentinel(g.Object()) {
		return l.holding(load, gotype.Scalar, l.truth(true))
	}
	p := l.referent(l.sym(load.X))
	if p.typ == nil {
		return l.unknown(load)
	}
	s := l.readUnlessReordered(p, load)
	if alloc, ok := load.X.(*ssa.Alloc); ok && survey.IsLiteral(alloc) {
		l.memory.forget(func(q *place) bool { return q.root == p }) // it has served its purpose
	}
	return l.fromTable(s, load)
}

// fromTable adds what is known of v, whose sym is s, because it comes from a table.
func (l *lowerer) fromTable(s *sym, v ssa.Value) *sym {
	if s.table == nil && s.facets == [gotype.NumFacets]*cmmcore.Value{} && gotype.HasFacets(s.typ) {
		s.table = l.survey.Table(v)
	}
	return s
}

func (l *lowerer) store(store *ssa.Store) {
	if alloc, ok := survey.Root(store.Addr).(*ssa.Alloc); ok && survey.IsListLiteral(alloc) {
		return // new, and only ever read as a whole or through a slice
	}
	p, value := l.referent(l.sym(store.Addr)), l.sym(store.Val)
	if p.typ == nil {
		l.clobber(effect.Everything)
		return
	}
	if p.variable != nil && !l.hold(store, p.variable, value) {
		l.contribute(p.variable, value, store, nil)
	}
	l.write(p, value)
}
