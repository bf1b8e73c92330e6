package cmmcore

import "slices"

const (
	maxCases        = 8 // in a summary, before those with the same booleans are joined
	maxSplitReturns = 32
)

// Summarize returns a contract that holds, at each of the Observe instructions,
// of its first few operands. The first results of those are a function's
// results: cases are told apart by how they arise.
func (r *Result) Summarize(results, operands int, points ...*Value) Contract {
	in := r.in
	var cases []Case
	closures := make([][2]closure, operands)
	for _, point := range points {
		s := in.values[point.id].before
		if s == dead {
			continue
		}
		var pending []*Value
		if len(points) <= maxSplitReturns {
			for i := range results {
				if v := in.arg(point, i); v != nil {
					pending = append(pending, v)
				}
			}
		}
		in.split(s, pending, maxCases, func(s *state) {
			if c, ok := in.describe(s, point, closures); ok {
				cases = append(cases, c)
			}
		})
	}
	if len(cases) > maxCases {
		cases = joinCases(cases, func(a, b Case) bool {
			for i, arg := range points[0].args[:results] {
				if (arg == nil || arg.Type() == Boolean) && a.Ranges[i] != b.Ranges[i] {
					return false
				}
			}
			return true
		})
	}
	return Contract{joinCases(cases, func(a, b Case) bool { return slices.Equal(a.Ranges, b.Ranges) && slices.Equal(a.Bounds, b.Bounds) })}
}

// joinCases joins the cases that are alike, and any beyond maxCases.
func joinCases(cases []Case, alike func(a, b Case) bool) (joined []Case) {
	for _, c := range cases {
		i := slices.IndexFunc(joined, func(d Case) bool { return alike(c, d) })
		if i < 0 && len(joined) < maxCases {
			joined = append(joined, c)
		} else {
			i = max(i, 0)
			joined[i] = joined[i].join(c)
		}
	}
	return joined
}

// split calls yield with at most ways states that together cover s: one for
// each value of a boolean, each edge of a phi, each operand of min or max.
func (in *interpreter) split(s *state, pending []*Value, ways int, yield func(*state)) {
	if s == dead {
		return
	}
	if len(pending) == 0 || ways < 2 {
		yield(s)
		return
	}
	v, rest := pending[0], pending[1:]
	then := func(next *Value) []*Value { return append([]*Value{next}, rest...) }
	_, decided := in.stored(s, v).Single()
	switch {
	case decided:
		in.split(s, rest, ways, yield)
	case v.kind == Phi && in.revisitable(v.block) && len(v.args) <= ways && v.Type() != Boolean:
		for i, e := range in.incoming(v.block) {
			edges := slices.Repeat([]*state{dead}, len(v.args))
			edges[i] = e
			in.split(in.cameBy(s, v.block, edges), then(in.arg(v, i)), ways-len(v.args)+1, yield)
		}
	case v.Type() == Boolean:
		for _, b := range [...]bool{false, true} {
			in.assuming(v)
			in.split(in.refine(s, v, truth(b)), rest, ways/2, yield)
		}
	case v.Op() == Min || v.Op() == Max:
		for i := range v.args {
			chosen := in.arg(v, i)
			in.assuming(v)
			in.split(in.assumeOrder(in.assumeOrder(s, v, chosen, 0), chosen, v, 0), then(chosen), ways/2, yield)
		}
	default:
		in.split(s, rest, ways, yield)
	}
}

// describe returns what s knows about the operands of an Observe, given room for the closures of each.
func (in *interpreter) describe(s *state, point *Value, closures [][2]closure) (Case, bool) {
	operands := len(closures)
	c := Case{Ranges: make([]Range, operands)}
	for i := range operands {
		v := in.arg(point, i)
		closures[i][lower].n, closures[i][upper].n = 0, 0
		if c.Ranges[i] = Integer.Range(); v == nil {
			continue
		}
		if c.Ranges[i] = in.read(s, v, thorough); c.Ranges[i].IsEmpty() {
			return Case{}, false
		}
		in.close(s, v, lower, &closures[i][lower])
		in.close(s, v, upper, &closures[i][upper])
	}
	for x := range closures {
		for y := range closures {
			if slack, ok := linked(&closures[x][upper], &closures[y][lower]); ok && x != y && -maxSlack <= slack && slack <= maxSlack {
				c.Bounds = append(c.Bounds, Bound{x, y, slack})
			}
		}
	}
	return c, true
}
