package lowering

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/effect"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// A place is a location in memory: a root, which some pointer, slice or map
// refers to, or a field or element of another place. One place is certainly
// one location; different places may be the same location too.
type place struct {
	placeKey
	root     *place
	fields   []*place
	depth    int
	typ      types.Type // nil for the elements of a slice or map as a whole
	class    effect.Class
	variable *survey.Variable

	// Of roots only.
	pointer    ssa.Value
	escape     *survey.Escape // if it is private only until then
	via        *sym           // that refers to it
	own        bool           // it is a whole variable or allocation, known by name
	global     bool
	private    bool // nothing but stores through this root can change it
	fromCaller bool
}

type placeKey struct {
	parent *place
	field  int  // or mapLength; 0 if index is set
	index  *sym // an identity
}

const mapLength = -1

// referent returns the place that a pointer, slice or map refers to.
func (l *lowerer) referent(s *sym) *place {
	if s.place == nil {
		p := &place{typ: gotype.Pointee(s.typ), pointer: s.source.Value, via: s, fromCaller: s.fromCaller}
		if p.root = p; p.typ != nil {
			p.class = effect.Of(effect.Pointee, p.typ)
		}
		s.place = p
	}
	return s.place
}

// ownPlace makes s refer to a variable or a new allocation.
func (l *lowerer) ownPlace(s *sym, private bool) *place {
	root := l.referent(s)
	root.own, root.private, root.fromCaller = true, private, false
	return root
}

func newPart(key placeKey, t types.Type, class effect.Class, variable *survey.Variable) *place {
	return &place{placeKey: key, root: key.parent.root, depth: key.parent.depth + 1, typ: t, class: class, variable: variable}
}

// element returns the place of an element, a map's entry or a map's length.
func (l *lowerer) element(key placeKey, t types.Type, class effect.Class) *place {
	p := l.elements[key]
	if p == nil {
		if p = newPart(key, t, class, nil); l.elements == nil {
			l.elements = make(map[placeKey]*place)
		}
		l.elements[key] = p
	}
	return p
}

func (l *lowerer) fieldPlace(parent *place, st *types.Struct, i int) *place {
	p := parent.knownField(i)
	if p == nil {
		p = newPart(placeKey{parent: parent, field: i}, st.Field(i).Type(), effect.OfField(st, i), l.survey.Field(st, i))
		parent.fields = append(parent.fields, p)
	}
	return p
}

// knownField returns the place of a field if it has been made, or nil.
func (p *place) knownField(i int) *place {
	if p != nil {
		for _, f := range p.fields {
			if f.field == i {
				return f
			}
		}
	}
	return nil
}

func (l *lowerer) elementPlace(container, index ssa.Value, kind effect.Kind, elem types.Type) *place {
	return l.element(placeKey{parent: l.referent(l.sym(container)), index: l.index(index)}, elem, effect.Of(kind, elem))
}

// isNew reports whether no pointer from the function's caller can lead to the root p.
func (p *place) isNew() bool { return p.own && !p.global }

func (p *place) sealed() bool { return p.variable != nil && p.variable.Sealed }

// changedBy reports whether writes that bypass the function's private variables may change p.
func (p *place) changedBy(writes effect.Set) bool {
	return !p.root.private && writes.Changes(p.class, p.sealed())
}

// disjoint reports whether the addresses alone show that p and q do not overlap.
func (p *place) disjoint(q *place) bool {
	if a, b := p.root, q.root; a != b {
		return a.private || b.private || a.own && b.own || a.isNew() && b.fromCaller || b.isNew() && a.fromCaller
	}
	for p.depth > q.depth {
		p = p.parent
	}
	for q.depth > p.depth {
		q = q.parent
	}
	for ; p != q; p, q = p.parent, q.parent {
		fields := p.index == nil && q.index == nil && p.field != q.field
		constants := p.index != q.index && p.index != nil && q.index != nil && p.index.constant != nil && q.index.constant != nil
		if fields || constants {
			return true
		}
	}
	return false
}

// path returns the fields that lead from the place within to p, if only fields do.
func (p *place) path(within *place) (fields []int, ok bool) {
	if p == within {
		return []int{}, true
	}
	if p.parent == nil || p.index != nil || p.field == mapLength {
		return nil, false
	}
	fields, ok = p.parent.path(within)
	return append(fields, p.field), ok
}
