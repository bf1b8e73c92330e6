package lower

import (
	"slices"

	"github.com/bitrange/bitrange/cmmcore"
)

// A coverage lists some elements of an array that are surely assigned. An
// element never becomes unassigned again, so a coverage never goes stale.
type coverage struct {
	runs      []run     // in order, with gaps between them
	stretches []stretch // oldest first
}

// Each read of an element is compared with every run and stretch, so they are few.
const (
	maxRuns      = 4
	maxStretches = 3
)

// A run is the indexes from first to last.
type run struct {
	first, last int
}

// A stretch is the indexes between two values, each included unless it is open.
type stretch struct {
	from, to         *cmmcore.Value
	openFrom, openTo bool
}

func (c coverage) withIndex(i int) coverage {
	added := run{i, i}
	var runs []run
	for _, r := range c.runs {
		if r.last+1 < i || i < r.first-1 {
			runs = append(runs, r)
		} else {
			added = run{min(added.first, r.first), max(added.last, r.last)}
		}
	}
	c.runs = longestRuns(append(runs, added))
	return c
}

func longestRuns(runs []run) []run {
	slices.SortStableFunc(runs, func(r, s run) int { return (s.last - s.first) - (r.last - r.first) })
	runs = runs[:min(len(runs), maxRuns)]
	slices.SortFunc(runs, func(r, s run) int { return r.first - s.first })
	return runs
}

// withStretch adds s. Stretches of one element are counted apart, so that
// they do not push out those of loops.
func (c coverage) withStretch(s stretch) coverage {
	if slices.Contains(c.stretches, s) {
		return c
	}
	c.stretches = append(slices.Clip(c.stretches), s)
	var alike []int
	for i, t := range c.stretches {
		if (t.from == t.to) == (s.from == s.to) {
			alike = append(alike, i)
		}
	}
	if len(alike) > maxStretches {
		c.stretches = slices.Delete(c.stretches, alike[0], alike[0]+1)
	}
	return c
}

func (c coverage) intersect(d coverage) coverage {
	var runs []run
	for _, r := range c.runs {
		for _, s := range d.runs {
			if both := (run{max(r.first, s.first), min(r.last, s.last)}); both.first <= both.last {
				runs = append(runs, both)
			}
		}
	}
	return coverage{longestRuns(runs), common(c.stretches, d.stretches)}
}

// covered returns a boolean that is true if c has the index, and otherwise arbitrary.
func (l *lowerer) covered(c coverage, index *cmmcore.Value) *cmmcore.Value {
	var stretches []stretch
	for _, r := range c.runs {
		stretches = append(stretches, stretch{from: l.number(cmmcore.Integer, r.first), to: l.number(cmmcore.Integer, r.last)})
	}
	before := func(x, y *cmmcore.Value, strictly bool) *cmmcore.Value {
		if strictly {
			return l.compare(cmmcore.Lt, x, y)
		}
		return l.compare(cmmcore.Le, x, y)
	}

	m := meeting{l, l.newBlock()}
	var flags []*cmmcore.Value
	for _, s := range append(stretches, c.stretches...) {
		started, outside := l.newBlock(), l.newBlock()
		l.block.Branch(before(s.from, index, s.openFrom), started, outside)
		l.block = started
		started.Branch(before(index, s.to, s.openTo), m.at, outside)
		l.block, flags = outside, append(flags, l.yes)
	}
	flags = append(flags, l.block.Input(cmmcore.Boolean))
	l.block.Jump(m.at)
	l.block = m.at
	return m.phi(cmmcore.Boolean, flags...)
}
