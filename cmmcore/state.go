package cmmcore

import (
	"math/bits"
	"slices"
)

// A fact is what a program point knows of a value beyond its definition.
// Facts are never modified.
type fact struct {
	within    Range
	relations []relation
	guards    [2]*Value // by side: the instruction or condition that set the bound
}

// A side is an end of a range.
type side int

const (
	lower side = iota
	upper
)

// A relation bounds a value x: x <= other + slack on the upper side,
// and x >= other - slack on the lower.
type relation struct {
	other *Value
	slack int64
	side  side
}

// maxRelations is the most that one value keeps; the oldest give way.
const maxRelations = 8

// with returns the relations that result from adding r.
func with(relations []relation, r relation) (_ []relation, changed bool) {
	i := slices.IndexFunc(relations, r.samePair)
	switch {
	case i >= 0 && relations[i].slack <= r.slack:
		return relations, false
	case i >= 0:
		relations = slices.Clone(relations)
		relations[i] = r
		return relations, true
	case len(relations) == maxRelations:
		relations = relations[1:]
	}
	return append(slices.Clip(relations), r), true
}

func (r relation) samePair(s relation) bool { return r.other == s.other && r.side == s.side }

func joinFacts(a, b *fact) *fact {
	if a == b {
		return a
	}
	if a == nil || b == nil {
		return nil
	}
	joined := &fact{within: a.within.Join(b.within), guards: a.guards}
	if joined.within.Lo() != a.within.Lo() {
		joined.guards[lower] = b.guards[lower]
	}
	if joined.within.Hi() != a.within.Hi() {
		joined.guards[upper] = b.guards[upper]
	}
	for _, r := range a.relations {
		if i := slices.IndexFunc(b.relations, r.samePair); i >= 0 {
			r.slack = max(r.slack, b.relations[i].slack)
			joined.relations = append(joined.relations, r)
		}
	}
	return joined
}

// A state maps the keys of values to facts. It is a persistent trie, so that saving
// a state costs nothing, and joining two costs only as much as they differ.
// The nil state knows nothing.
type state struct {
	children [fanOut]*state
	facts    [fanOut]*fact // in the last level
}

const (
	levelBits = 3
	fanOut    = 1 << levelBits
)

// dead is the state of a point that execution does not reach.
var dead = new(state)

// rootShift returns the shift that selects a child of the root when there are n keys.
func rootShift(n int) int { return max(bits.Len(uint(max(n, 1)-1))-1, 0) / levelBits * levelBits }

// slot returns the child or fact that leads to key in a node at the level of shift.
func slot(key, shift int) int { return key >> (shift & 63) & (fanOut - 1) }

func (s *state) get(key, shift int) *fact {
	for ; s != nil && shift > 0; shift -= levelBits {
		s = s.children[slot(key, shift)]
	}
	if s == nil {
		return nil
	}
	return s.facts[slot(key, 0)]
}

// A draft lists the nodes that were made since it began. Nothing else refers to them
// yet, so one assumption can set several facts without copying a path for each.
// Until the draft ends, a state that has been passed to set must not be used again.
type draft struct {
	nodes [12]*state
	n     int
	open  bool
}

func (d *draft) begin() { d.open = true }
func (d *draft) end()   { d.open, d.n = false, 0 }

// own returns s if it belongs to the draft, and otherwise a copy.
func (d *draft) own(s *state) *state {
	if s != nil && slices.Contains(d.nodes[:d.n], s) {
		return s
	}
	t := new(state)
	if s != nil {
		*t = *s
	}
	if d.open && d.n < len(d.nodes) {
		d.nodes[d.n] = t
		d.n++
	}
	return t
}

func (s *state) set(key, shift int, f *fact, d *draft) *state {
	t := d.own(s)
	if i := slot(key, shift); shift == 0 {
		t.facts[i] = f
	} else {
		t.children[i] = t.children[i].set(key, shift-levelBits, f, d)
	}
	return t
}

// join returns what both s and t know.
func (s *state) join(t *state) *state {
	switch {
	case s == t || t == dead:
		return s
	case s == dead:
		return t
	case s == nil || t == nil:
		return nil
	}
	var joined state
	for i := range fanOut {
		joined.children[i] = s.children[i].join(t.children[i])
		joined.facts[i] = joinFacts(s.facts[i], t.facts[i])
	}
	switch joined {
	case state{}:
		return nil
	case *s:
		return s
	case *t:
		return t
	}
	result := joined
	return &result
}

// since calls visit for each fact of s that old does not share.
// The keys below s start with the digits in prefix.
func (s *state) since(old *state, prefix int, visit func(key int, f *fact)) {
	if s == old || s == nil {
		return
	}
	if old == nil {
		old = dead // has no children or facts
	}
	for i := range fanOut {
		s.children[i].since(old.children[i], prefix*fanOut+i, visit)
		if f := s.facts[i]; f != nil && f != old.facts[i] {
			visit(prefix*fanOut+i, f)
		}
	}
}
