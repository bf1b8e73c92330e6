package cmmcore

import "slices"

// A Contract says that at least one of its cases holds of a list of operands.
// With no cases, execution does not go on.
type Contract struct {
	Cases []Case
}

// A Case is a conjunction of ranges and bounds.
type Case struct {
	Ranges []Range // by operand; those past the end may have any value
	Bounds []Bound
}

// A Bound says that operand X is at most operand Y plus Slack.
type Bound struct {
	X, Y  int
	Slack int64
}

func (b Bound) samePair(c Bound) bool { return b.X == c.X && b.Y == c.Y }

// slack returns a small c for which the case implies X <= Y + c.
// It needs a range for every operand.
func (c Case) slack(pair Bound) (int64, bool) {
	slack, ok := toSlack(c.Ranges[pair.X].Hi().Sub(c.Ranges[pair.Y].Lo()))
	if i := slices.IndexFunc(c.Bounds, pair.samePair); i >= 0 && (!ok || c.Bounds[i].Slack < slack) {
		return c.Bounds[i].Slack, true
	}
	return slack, ok
}

// join returns a case that follows from both c and d,
// which have a range for every operand.
func (c Case) join(d Case) Case {
	joined := Case{Ranges: make([]Range, len(c.Ranges))}
	for i, r := range c.Ranges {
		joined.Ranges[i] = r.Join(d.Ranges[i])
	}
	for _, pair := range slices.Concat(c.Bounds, d.Bounds) {
		inC, okC := c.slack(pair)
		inD, okD := d.slack(pair)
		if okC && okD && !slices.ContainsFunc(joined.Bounds, pair.samePair) {
			joined.Bounds = append(joined.Bounds, Bound{pair.X, pair.Y, max(inC, inD)})
		}
	}
	return joined
}

// given returns c narrowed to operands in the given ranges, if it can hold of any.
func (c Case) given(operands []Range) (Case, bool) {
	for i, r := range c.Ranges {
		if r.Meet(operands[i]).IsEmpty() {
			return Case{}, false
		}
	}
	ranges := slices.Clone(operands)
	for i, r := range c.Ranges {
		ranges[i] = ranges[i].Meet(r)
	}
	for range 2 { // the second round passes on what the first has learnt
		for _, b := range c.Bounds {
			ranges[b.X] = boundBy(ranges[b.X], upper, ranges[b.Y], b.Slack)
			ranges[b.Y] = boundBy(ranges[b.Y], lower, ranges[b.X], b.Slack)
		}
	}
	return Case{ranges, c.Bounds}, !slices.ContainsFunc(ranges, Range.IsEmpty)
}

// constrain assumes what the cases that can still hold have in common.
// It runs again when a branch narrows a result, which may rule out more.
func (in *interpreter) constrain(s *state, v *Value) *state {
	operands := make([]Range, len(v.args))
	for i := range operands {
		if operands[i] = Integer.Range(); v.args[i] != nil {
			operands[i] = in.read(s, in.arg(v, i), usual)
		}
	}
	var common Case
	holds := false
	for _, c := range v.contract.Cases {
		c, ok := c.given(operands)
		if !ok || in.contradicts(s, v, c) {
			continue
		}
		if holds {
			c = common.join(c)
		}
		common, holds = c, true
	}
	if !holds {
		return dead
	}
	for i, r := range common.Ranges {
		if arg := in.arg(v, i); arg != nil && arg.resultOf == v {
			s, _ = in.narrow(s, arg, r)
		} else if arg != nil {
			s = in.refine(s, arg, r)
		}
	}
	for _, b := range common.Bounds {
		if x, y := in.arg(v, b.X), in.arg(v, b.Y); x != nil && y != nil {
			s = in.relate(s, x, y, b.Slack)
		}
	}
	return s
}

// contradicts reports whether relations known in s rule out one of several cases.
func (in *interpreter) contradicts(s *state, v *Value, c Case) bool {
	return len(v.contract.Cases) > 1 && slices.ContainsFunc(c.Bounds, func(b Bound) bool {
		x, y := in.arg(v, b.X), in.arg(v, b.Y)
		if x == nil || y == nil || x.resultOf == v || y.resultOf == v {
			return false
		}
		excess, ok := in.excess(s, y, x)
		return ok && excess+b.Slack < 0
	})
}
