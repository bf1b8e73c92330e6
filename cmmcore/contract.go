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
	c.Ranges = slices.Clone(c.Ranges)
	c.absorb(d)
	return c
}

// absorb is join in place. It overwrites c's ranges, but not its bounds.
func (c *Case) absorb(d Case) {
	var bounds []Bound
	for _, list := range [...][]Bound{c.Bounds, d.Bounds} {
		for _, pair := range list {
			inC, okC := c.slack(pair)
			inD, okD := d.slack(pair)
			if okC && okD && !slices.ContainsFunc(bounds, pair.samePair) {
				bounds = append(bounds, Bound{pair.X, pair.Y, max(inC, inD)})
			}
		}
	}
	for i, r := range d.Ranges {
		c.Ranges[i] = c.Ranges[i].Join(r)
	}
	c.Bounds = bounds
}

// given narrows c to operands in the given ranges, and reports whether it can hold of any.
// It puts the narrowed ranges into a slice as long as operands.
func (c Case) given(operands, narrowed []Range) bool {
	for i := range c.Ranges {
		if narrowed[i] = operands[i].Meet(c.Ranges[i]); narrowed[i].IsEmpty() {
			return false
		}
	}
	copy(narrowed[len(c.Ranges):], operands[len(c.Ranges):])
	for range 2 { // the second round passes on what the first has learnt
		for _, b := range c.Bounds {
			boundBy(&narrowed[b.X], upper, &narrowed[b.Y], b.Slack)
			boundBy(&narrowed[b.Y], lower, &narrowed[b.X], b.Slack)
		}
	}
	return !slices.ContainsFunc(narrowed, Range.IsEmpty)
}

// constrain assumes what the cases that can still hold have in common.
// It runs again when a branch narrows a result, which may rule out more.
func (in *interpreter) constrain(s *state, v *Value) *state {
	if cases := v.contract.Cases; len(cases) == 1 && len(cases[0].Ranges)+len(cases[0].Bounds) == 0 {
		return s
	}
	// Assumptions nest, so their ranges are kept on a stack.
	n, top := len(v.args), len(in.stack)
	in.stack = slices.Grow(in.stack, 3*n)[:top+3*n]
	s = in.constrainWith(s, v, in.stack[top:][:n], in.stack[top+n:][:n], in.stack[top+2*n:])
	in.stack = in.stack[:top]
	return s
}

// constrainWith is constrain, given room for three ranges of each operand.
func (in *interpreter) constrainWith(s *state, v *Value, operands, narrowed, joined []Range) *state {
	for i := range operands {
		if operands[i] = Integer.Range(); v.args[i] != nil {
			operands[i] = in.read(s, in.arg(v, i), usual)
		}
	}
	var common Case
	holds := false
	for _, c := range v.contract.Cases {
		switch {
		case !c.given(operands, narrowed) || in.contradicts(s, v, c):
		case holds:
			common.absorb(Case{narrowed, c.Bounds})
		default:
			copy(joined, narrowed)
			common, holds = Case{joined, c.Bounds}, true
		}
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
