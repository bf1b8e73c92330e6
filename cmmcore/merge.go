package cmmcore

import "slices"

// Beyond these sizes a merge keeps ranges only.
const (
	maxRelatedEdges = 16
	maxRelatedPhis  = 32
	maxPairedPhis   = 6
)

// merge sets the phis of a block that heads no loop, and returns the state after them.
func (in *interpreter) merge(b *Block) *state {
	if b.index == 0 {
		return nil
	}
	edges, s := in.incoming(b), dead
	for _, e := range edges {
		s = s.join(e)
	}
	if in.entry[b.index] = s; s == dead {
		return dead
	}
	for _, phi := range in.blocks[b.index].phis {
		r := in.joinArgs(phi, edges)
		if r.IsEmpty() {
			return dead
		}
		in.values[phi.id].defined = r
	}
	in.draft.begin()
	for _, o := range in.candidates(b, edges) {
		if slack, ok := in.slackOnEdges(o, b, edges); ok && in.informative(s, o, slack) {
			s = in.record(s, o.x, o.y, slack)
		}
	}
	in.draft.end()
	return s
}

// joinArgs returns the range of a phi when the edges into its block have these states.
func (in *interpreter) joinArgs(phi *Value, edges []*state) (r Range) {
	for i, s := range edges {
		if s != dead {
			r = r.Join(in.read(s, in.arg(phi, i), usual))
		}
	}
	return r
}

// An ordering is the claim x <= y + slack, where x or y is a phi.
type ordering struct {
	x, y  *Value
	slack int64
}

// informative reports whether an ordering says more than the ranges do.
// With equality it may, once a branch has narrowed one of them.
func (in *interpreter) informative(s *state, o ordering, slack int64) bool {
	return slack <= 1 || Int64(slack).Cmp(in.stored(s, o.x).Hi().Sub(in.stored(s, o.y).Lo())) < 0
}

// candidates returns the orderings worth trying for the phis of b: with each
// other, and with earlier values that bound one of their arguments.
func (in *interpreter) candidates(b *Block, edges []*state) (found []ordering) {
	phis := in.blocks[b.index].phis
	if len(edges) > maxRelatedEdges || len(phis) > maxRelatedPhis {
		return nil
	}
	for _, phi := range phis {
		if phi.Type() == Boolean {
			continue
		}
		for _, side := range [...]side{lower, upper} {
			earlier := in.stops(phi)
			for i, s := range edges {
				if s == dead {
					continue
				}
				var c closure
				in.close(s, in.arg(phi, i), side, &c)
				for _, bound := range c.list() {
					if v := bound.other; len(earlier) < maxRelations/2 && in.definedBefore(v, b) && !slices.Contains(earlier, v) {
						earlier = append(earlier, v)
					}
				}
			}
			for _, v := range earlier {
				if side == upper {
					found = append(found, ordering{x: phi, y: v})
				} else {
					found = append(found, ordering{x: v, y: phi})
				}
			}
		}
		for _, other := range phis {
			if other != phi && other.Type() != Boolean && len(phis) <= maxPairedPhis {
				found = append(found, ordering{x: phi, y: other})
			}
		}
	}
	return found
}

// stops returns what a loop's phi, or its next value, is compared with.
// A counter stays on one side of such a limit, if it starts there.
func (in *interpreter) stops(phi *Value) (limits []*Value) {
	if in.node(phi.block).loopEnd == 0 {
		return nil
	}
	add := func(counter *Value) {
		for _, c := range in.comparers[counter.id][:min(len(in.comparers[counter.id]), 2)] {
			if v := in.otherOperand(c, counter); len(limits) < 2 && in.definedBefore(v, phi.block) && !slices.Contains(limits, v) {
				limits = append(limits, v)
			}
		}
	}
	add(phi)
	for i := range phi.args {
		if next := in.arg(phi, i); next.kind == Apply && in.arg(next, 0) == phi {
			add(next)
		}
	}
	return limits
}

// slackOnEdges returns a slack with which o holds on each live edge into b.
func (in *interpreter) slackOnEdges(o ordering, b *Block, edges []*state) (slack int64, ok bool) {
	slack = -maxSlack
	for i, s := range edges {
		if s == dead {
			continue
		}
		c, ok := in.slackBetween(s, in.onEdge(o.x, b, i), in.onEdge(o.y, b, i))
		if !ok {
			return 0, false
		}
		slack = max(slack, c)
	}
	return slack, true
}

// provedOnEdges reports whether a linear proof shows o on each live edge into b.
// It is tried only for a bound by an earlier value.
func (in *interpreter) provedOnEdges(o ordering, b *Block, edges []*state) bool {
	if o.x.block == b && o.y.block == b || o.slack > 1 {
		return false
	}
	for i, s := range edges {
		if x, y := in.onEdge(o.x, b, i), in.onEdge(o.y, b, i); s != dead && !in.provesAtMost(s, x, y, o.slack) {
			return false
		}
	}
	return true
}

// onEdge returns the value that v stands for on edge i into b.
func (in *interpreter) onEdge(v *Value, b *Block, i int) *Value {
	if v.kind == Phi && v.block == b {
		return in.arg(v, i)
	}
	return v
}

// revisitable reports whether the edges into b still describe the values in
// use after it. Those of a loop describe an earlier iteration.
func (in *interpreter) revisitable(b *Block) bool {
	return in.node(b).loopEnd == 0 && len(b.preds) <= maxRelatedEdges && len(in.blocks[b.index].phis) <= maxRelatedPhis
}

// refinePhi uses that a phi has narrowed from old to r. That can tell which
// edge was taken, which is how ok := a && b, tested later, recalls a and b.
func (in *interpreter) refinePhi(s *state, phi *Value, old, r Range) *state {
	if !in.revisitable(phi.block) {
		return s
	}
	edges := slices.Clone(in.incoming(phi.block))
	tells := phi.Type() == Boolean
	for i, e := range edges {
		if e != dead && !tells {
			arg := in.stored(e, in.arg(phi, i))
			tells = arg.Meet(r).IsEmpty() && !arg.Meet(old).IsEmpty()
		}
	}
	if !tells {
		return s
	}
	for i, e := range edges {
		edges[i] = in.refine(e, in.arg(phi, i), r)
	}
	return in.cameBy(s, phi.block, edges)
}

// cameBy adds to s that b was last entered with one of the given edge states.
func (in *interpreter) cameBy(s *state, b *Block, edges []*state) *state {
	joined, live, only := dead, 0, 0
	for i, e := range edges {
		if e != dead {
			joined, live, only = joined.join(e), live+1, i
		}
	}
	if live == 0 {
		return dead
	}
	guard := in.guard
	joined.since(in.entry[b.index], 0, func(key int, f *fact) {
		v := in.keyed[key]
		in.guard = f.guards[lower]
		s, _ = in.narrow(s, v, Integer.Range().AtLeast(f.within.Lo()))
		in.guard = f.guards[upper]
		s, _ = in.narrow(s, v, f.within)
		for _, rel := range f.relations {
			if s != dead {
				s = in.addRelation(s, v, rel)
			}
		}
	})
	in.guard = guard
	for _, phi := range in.blocks[b.index].phis {
		s, _ = in.narrow(s, phi, in.joinArgs(phi, edges))
		if arg := in.arg(phi, only); live == 1 && arg.kind != Const && phi.Type() != Boolean {
			s = in.record(in.record(s, phi, arg, 0), arg, phi, 0)
		}
	}
	return s
}
