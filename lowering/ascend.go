package lowering

import (
	"cmp"
	"slices"

	"github.com/bitrange/bitrange/cmmcore"
)

// This file is the solver's second stage, in which the cells grow to a fixpoint.

const (
	// plainGrowths is how often a store may enlarge a cell before it is widened.
	plainGrowths = 1
	// maxStops is how often it may then stop at a constant that the cell is compared with.
	maxStops = 6
	// maxAnalyses is how often a function is analysed before its cells are given up.
	maxAnalyses = 24
)

// ascend is the second stage. Callers go first, since arguments flow down.
func (p *program) ascend() {
	for _, c := range p.cells {
		for _, flow := range c.flows {
			flow.most = flow.value
		}
		if len(c.flows) > 0 {
			c.set(coarsen(c.seed))
		} else {
			c.set(c.seed)
		}
	}
	var queue []*Func
	grow := func(c *cell, r cmmcore.Range) {
		c.set(r)
		for _, f := range c.readers {
			if !f.queued && f.needed {
				f.queued, queue = true, append(queue, f)
			}
		}
	}
	open := func(c *cell) {
		c.seed = everything
		grow(c, everything)
	}
	visit := func(f *Func) {
		if f.queued = false; f.awaitsCaller() || f.outdated() && f.settleFlows() {
			return
		}
		if f.analyses > maxAnalyses && f.outdated() {
			f.Coarse = true
			for _, r := range f.reads {
				open(r.cell)
			}
		}
		p.analyze(f)
		for _, flow := range f.flows {
			if c := flow.cell; !flow.value.Within(c.current) {
				grow(c, flow.enlarge(c.current))
			}
		}
	}
	drain := func() {
		for len(queue) > 0 {
			round := queue
			queue = nil
			// Those that are up to date go first: what they store is known at no cost.
			var rest []*Func
			for _, f := range round {
				if f.outdated() {
					rest = append(rest, f)
				} else {
					visit(f)
				}
			}
			slices.SortFunc(rest, func(f, g *Func) int { return cmp.Compare(g.order, f.order) })
			for _, f := range rest {
				visit(f)
			}
		}
	}
	for _, f := range p.Funcs {
		f.queued, queue = true, append(queue, f)
	}
	drain()

	// A function that nothing reaches today is checked as if anything could.
	for _, f := range slices.Backward(p.Funcs) {
		for _, r := range f.reads {
			if r.cell.current.IsEmpty() && r.cell.variable.Parameter {
				open(r.cell)
			}
		}
		drain()
	}
}

// settleFlows reports whether f's stores cannot enlarge any cell, whatever f reads.
// If so, they go back to the ranges that hold without analysing it again.
func (f *Func) settleFlows() bool {
	if slices.ContainsFunc(f.flows, func(flow *flow) bool { return !flow.most.Within(flow.cell.current) }) {
		return false
	}
	for _, flow := range f.flows {
		if flow.value != flow.most {
			flow.value, flow.cell.stale = flow.most, true
		}
	}
	f.calleeChanged = true // so that they are recomputed, even if its cells come back to what it last saw
	return true
}

// enlarge returns a range that holds r and the flow.
func (f *flow) enlarge(r cmmcore.Range) cmmcore.Range {
	if f.growths++; f.growths <= plainGrowths {
		return coarsen(r.Join(f.value))
	}
	// The flow cannot exceed what it was with every cell open, so go straight there,
	// unless a test for equality may stop it on the way.
	thresholds := []cmmcore.Int{f.most.Lo(), f.most.Hi()}
	if f.growths <= maxStops {
		thresholds = append(thresholds, f.cell.stops...)
	}
	if f.value.Lo().Cmp(r.Lo()) < 0 {
		thresholds = append(thresholds, cmmcore.Int64(-1), cmmcore.Int{}, cmmcore.Int64(1))
	}
	return coarsen(r.Widen(f.value, thresholds, everything))
}

// coarsen forgets the known bits of r, each of which could cost another round.
func coarsen(r cmmcore.Range) cmmcore.Range {
	switch interval := cmmcore.Between(r.Lo(), r.Hi()); {
	case r.IsEmpty():
		return r
	case r.Contains(cmmcore.Int{}):
		return interval
	default:
		return interval.Without(cmmcore.Int{})
	}
}

// awaitsCaller reports whether no call of f has been reached yet.
func (f *Func) awaitsCaller() bool {
	return slices.ContainsFunc(f.reads, func(r read) bool { return r.cell.variable.Parameter && r.cell.current.IsEmpty() })
}
