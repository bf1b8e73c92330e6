package cmmcore

import "slices"

// Where paths meet, a state keeps only what all of them know. Guards such as
// "b != 0 && a > max/b" pass for a different reason on each. So before saying
// that something may fail, a query looks at the paths one by one.

const (
	maxDominators = 24 // that are searched for a useful join
	maxSplitEdges = 4
	maxSplits     = 3   // joins that one query takes apart
	maxBetween    = 128 // values on the paths to a join, all of whose facts each case brings back
	maxInvolved   = 12
)

// joinsBefore returns the nearest joins on every way to b
// whose edges know more about the values, or what they are computed from.
func (in *interpreter) joinsBefore(b *Block, values ...*Value) (joins []*Block) {
	var buffer [maxInvolved]*Value
	involved := buffer[:0]
	add := func(v *Value) {
		if v != nil && v.kind != Const && len(involved) < maxInvolved && !slices.Contains(involved, v) {
			involved = append(involved, v)
		}
	}
	for _, v := range values {
		add(v)
	}
	for i := 0; i < len(involved); i++ {
		if v := involved[i]; v.kind == Apply {
			add(in.arg(v, 0))
			add(in.arg(v, 1))
		}
	}
	for n := 0; b != nil && n < maxDominators && len(joins) < maxSplits; b, n = in.node(b).idom, n+1 {
		if len(b.preds) < 2 || len(b.preds) > maxSplitEdges || !in.revisitable(b) ||
			in.blocks[b.index].firstKey-in.blocks[in.node(b).idom.index].endKey > maxBetween {
			continue
		}
		if slices.ContainsFunc(involved, func(v *Value) bool { return in.edgesTell(b, v) }) {
			joins = append(joins, b)
		}
	}
	return joins
}

// edgesTell reports whether v is a phi of b, or some edge into b knows more about v than their join does.
func (in *interpreter) edgesTell(b *Block, v *Value) bool {
	if v.kind == Phi && v.block == b {
		return true
	}
	joined := in.entry[b.index]
	if joined == dead {
		return false
	}
	known := in.fact(joined, v)
	return slices.ContainsFunc(in.incoming(b), func(e *state) bool { return e != dead && in.fact(e, v) != known })
}

// inEveryCase reports whether a claim holds in s, or else in each of the states
// that s falls into by the edges that it took into the joins.
func (in *interpreter) inEveryCase(s *state, joins []*Block, holds func(*state) bool) bool {
	if len(joins) == 0 {
		return false
	}
	b := joins[0]
	var buffer [maxSplitEdges]*state
	edges := buffer[:len(b.preds)]
	for i, e := range in.incoming(b) {
		for j := range edges {
			edges[j] = dead
		}
		edges[i] = e
		in.draft.begin()
		t := in.cameBy(s, b, edges)
		if in.draft.end(); t != dead && !holds(t) && !in.inEveryCase(t, joins[1:], holds) {
			return false
		}
	}
	return true
}

// outcomeByCases returns the outcome of v if no path to it has any of the faults.
func (in *interpreter) outcomeByCases(v *Value, faults Fault) (all Outcome, ok bool) {
	ok = in.inEveryCase(in.values[v.id].before, in.joinsBefore(v.block, in.arg(v, 0), in.arg(v, 1)), func(s *state) bool {
		o := in.outcome(s, v, thorough)
		if o.Faults&faults != 0 {
			return false
		}
		if o.Reached {
			all = Outcome{true, all.X.Join(o.X), all.Y.Join(o.Y), all.Exact.Join(o.Exact), all.Faults | o.Faults, o.operation}
		}
		return true
	})
	return all, ok
}
