package cmmcore

import "slices"

const (
	// loopBudget is how often, on average, the blocks of an outermost loop
	// are evaluated before it is solved coarsely.
	loopBudget = 100
	// narrowings is the most passes that follow the widening.
	narrowings = 3
)

// A loop holds the invariant assumed at a loop's head. An inner loop keeps it
// from one pass of the outer loop to the next, which avoids starting over.
type loop struct {
	head      *Block
	phis      []loopPhi
	orderings []ordering
	related   bool // orderings have been chosen
	natural   bool // every way in leads through the head
	adopted   bool // the invariant comes from another analysis, and needs no proof
}

func (in *interpreter) loop(head *Block) *loop {
	l := in.loops[head]
	if l == nil {
		l = &loop{head: head, natural: true}
		for _, p := range head.preds {
			l.natural = l.natural && !(in.isBackEdge(p, head) && !in.dominates(head, p))
		}
		for _, phi := range in.blocks[head.index].phis {
			l.phis = append(l.phis, loopPhi{phi: phi})
		}
		in.adoptInvariant(l)
		if in.loops == nil {
			in.loops = make(map[*Block]*loop)
		}
		in.loops[head] = l
	}
	return l
}

func (in *interpreter) isBackEdge(from, to *Block) bool {
	return in.reachable(from) && in.retreats(from, to)
}

// edgesOf returns the states of the edges into a loop's head, with either the
// back edges or the others made dead.
func (in *interpreter) edgesOf(l *loop, back bool) []*state {
	edges := slices.Clone(in.incoming(l.head))
	for i, p := range l.head.preds {
		if in.isBackEdge(p, l.head) != back {
			edges[i] = dead
		}
	}
	return edges
}

// solveLoop analyses an outermost loop.
func (in *interpreter) solveLoop(head *Block) {
	blocks := in.order[in.node(head).position:in.node(head).loopEnd]
	size := 0
	for _, b := range blocks {
		size += 1 + len(b.phis) + len(b.body)
	}
	if !in.ascend(in.loop(head), in.steps+loopBudget*size) {
		in.coarse = true
		for _, b := range blocks {
			if in.node(b).loopEnd != 0 {
				in.loop(b).giveUp()
			}
		}
		in.sweep(blocks)
	}
	for range narrowings {
		narrowed := false
		for _, b := range blocks {
			if in.node(b).loopEnd != 0 && in.narrowLoop(in.loop(b)) {
				narrowed = true
			}
		}
		if !narrowed {
			break
		}
		in.sweep(blocks)
	}
}

// giveUp replaces the invariant by one that needs no proof.
func (l *loop) giveUp() {
	l.orderings = nil
	for i := range l.phis {
		p := &l.phis[i]
		p.assumed, p.proved = p.phi.Type().Range(), p.phi.Type().Range()
	}
}

// ascend weakens the invariant of l until the back edges confirm it.
// It returns false if it reaches the limit of steps first.
func (in *interpreter) ascend(l *loop, limit int) bool {
	n := in.node(l.head)
	for in.steps < limit {
		entries := in.edgesOf(l, false)
		in.checkOrderings(l, entries)
		in.runBlock(l.head, in.enter(l, entries))
		for i := n.position + 1; i < n.loopEnd; {
			b := in.order[i]
			if in.node(b).loopEnd == 0 {
				in.runBlock(b, in.merge(b))
				i++
			} else if in.ascend(in.loop(b), limit) {
				i = in.node(b).loopEnd
			} else {
				return false
			}
		}
		if !l.natural || l.adopted || in.confirm(l) {
			return true
		}
	}
	return false
}

// sweep evaluates the blocks once, under invariants that are already proved.
func (in *interpreter) sweep(blocks []*Block) {
	for _, b := range blocks {
		if in.node(b).loopEnd == 0 {
			in.runBlock(b, in.merge(b))
		} else {
			in.runBlock(b, in.enter(in.loop(b), in.edgesOf(in.loop(b), false)))
		}
	}
}

// enter sets the phis of a loop's head and returns the state after them.
func (in *interpreter) enter(l *loop, entries []*state) *state {
	if !l.natural {
		// A jump into the body reaches the head without what the entries know.
		for _, p := range l.phis {
			in.values[p.phi.id].defined = p.phi.Type().Range()
		}
		return in.exit[in.node(l.head).idom.index]
	}
	s := dead
	for _, e := range entries {
		s = s.join(e)
	}
	if s == dead {
		return dead
	}
	for _, p := range l.phis {
		r := in.joinArgs(p.phi, entries).Join(p.assumed)
		if !p.proved.IsEmpty() {
			r = r.Meet(p.proved)
		}
		if r.IsEmpty() {
			return dead
		}
		in.values[p.phi.id].defined = r
	}
	in.draft.begin()
	for _, o := range l.orderings {
		s = in.record(s, o.x, o.y, o.slack)
	}
	in.draft.end()
	return s
}

// confirm reports whether the back edges satisfy the invariant, and weakens it if not.
func (in *interpreter) confirm(l *loop) bool {
	backs := in.edgesOf(l, true)
	if !slices.ContainsFunc(backs, func(s *state) bool { return s != dead }) {
		return true
	}
	stable := true
	for i := range l.phis {
		p := &l.phis[i]
		if next := in.joinArgs(p.phi, backs); !next.Within(in.values[p.phi.id].defined) {
			in.widen(p, next, backs)
			stable = false
		} else {
			p.assumed = p.assumed.Join(next)
		}
	}
	if !l.related {
		l.related = true
		in.chooseOrderings(l)
		return stable && len(l.orderings) == 0
	}
	return in.checkOrderings(l, backs) && stable
}

// chooseOrderings picks the orderings that hold on entry and that the first iteration would keep.
func (in *interpreter) chooseOrderings(l *loop) {
	entries, backs := in.edgesOf(l, false), in.edgesOf(l, true)
	assumed := make([]*state, len(backs))
	for _, o := range in.candidates(l.head, in.incoming(l.head)) {
		slack, ok := in.slackOnEdges(o, l.head, entries)
		if !ok {
			continue
		}
		o.slack = max(slack, -1)
		if slack, ok = in.slackOnEdges(o, l.head, backs); ok && slack <= o.slack {
			l.orderings = append(l.orderings, o)
		} else if o.slack <= 1 {
			// The iteration did not know that it held at the start.
			for i, s := range backs {
				assumed[i] = in.record(s, o.x, o.y, o.slack)
			}
			if o, ok = in.weaken(o, l.head, assumed); ok {
				l.orderings = append(l.orderings, o)
			}
		}
	}
}

// checkOrderings reports whether the orderings hold on the edges, and weakens or drops those that do not.
func (in *interpreter) checkOrderings(l *loop, edges []*state) bool {
	hold, kept := true, l.orderings[:0]
	for _, o := range l.orderings {
		weaker, ok := in.weaken(o, l.head, edges)
		if hold = hold && ok && weaker == o; ok {
			kept = append(kept, weaker)
		}
	}
	l.orderings = kept
	return hold
}

// weaken returns o if it holds on the edges into b, or else a relaxed form that does, as from < to <=.
func (in *interpreter) weaken(o ordering, b *Block, edges []*state) (_ ordering, ok bool) {
	slack, ok := in.slackOnEdges(o, b, edges)
	if ok && slack <= o.slack {
		return o, true
	}
	// A slack that is only a little too large is what a counter needs, and is not worth a linear proof.
	if relaxed := (ordering{o.x, o.y, max(o.slack, 0)}); (!ok || slack > 1) && in.provedOnEdges(relaxed, b, edges) {
		if relaxed != o && in.provedOnEdges(o, b, edges) {
			return o, true
		}
		return relaxed, true
	}
	return ordering{o.x, o.y, slack}, ok && slack <= 1
}

// narrowLoop tightens a proved invariant to what the edges now deliver,
// and reports whether that gained anything.
func (in *interpreter) narrowLoop(l *loop) (narrowed bool) {
	if !l.natural || l.adopted {
		return false
	}
	for i := range l.phis {
		p := &l.phis[i]
		next := in.joinArgs(p.phi, in.incoming(l.head)).Meet(in.sources(p.phi))
		if current := in.values[p.phi.id].defined; !next.IsEmpty() {
			p.proved = current.Meet(next)
			narrowed = narrowed || !current.Within(next)
		}
	}
	return narrowed
}

// sources returns the join of the values that phis pass on to a loop's phi.
// A path that leaves it unchanged adds nothing here, whereas in a plain join
// it would keep whatever widening added.
func (in *interpreter) sources(phi *Value) (r Range) {
	const maxPhis = 64
	n := in.node(phi.block)
	phis := []*Value{phi}
	for i := 0; i < len(phis); i++ {
		for slot, s := range in.incoming(phis[i].block) {
			arg := in.arg(phis[i], slot)
			switch {
			case s == dead || slices.Contains(phis, arg):
			case arg.kind == Phi && arg.block != phi.block && len(phis) < maxPhis && in.node(arg.block).position > n.position:
				phis = append(phis, arg)
			default:
				r = r.Join(in.read(s, arg, usual))
			}
		}
	}
	return r
}
