package cmmcore

import "github.com/bitrange/bitrange/cmmcore/internal/domain"

// An interpreter holds one analysis of a function. Evaluating a block again
// overwrites what it holds for that block.
type interpreter struct {
	*plan
	fn     *Func
	shift  int          // of the states' root
	values []valueState // by id
	edges  []*state     // by edge number
	entry  []*state     // by Block.index: the join of the edges, before the phis
	exit   []*state     // by Block.index: before the branch
	loops  map[*Block]*loop

	guard *Value // the condition or instruction being assumed
	fuel  int    // how many more values that assumption may narrow
	depth int    // of the chain that it is following
	steps int    // values evaluated so far

	stack       []Range // see constrain
	draft       draft
	scratch     system // reused by each linear proof
	multiplying bool   // a search for the bounds of a factor is under way

	pins          map[*Value]Range // of leaders; see Result.Assuming
	allIterations *interpreter     // the analysis without the pins on the phis of loops

	queries int // see recompute
	answers []answer

	coarse bool // some loop ran out of steps
}

type valueState struct {
	defined Range  // holds wherever the value is defined
	before  *state // just before the instruction
	exact   bool   // the operation does not wrap
}

// Analyze computes the ranges in f, which must be valid.
func Analyze(f *Func) *Result { return newInterpreter(f).run() }

func newInterpreter(f *Func) *interpreter {
	if f.plan == nil {
		f.plan = newPlan(f)
	}
	in := &interpreter{
		plan:   f.plan,
		fn:     f,
		shift:  rootShift(len(f.plan.keyed)),
		values: make([]valueState, len(f.values)),
		edges:  make([]*state, f.plan.blocks[len(f.blocks)].firstEdge),
		entry:  make([]*state, len(f.blocks)),
		exit:   make([]*state, len(f.blocks)),
	}
	for i := range in.edges {
		in.edges[i] = dead
	}
	for i, v := range f.values {
		if in.values[i].before = dead; v.kind == Const {
			in.values[i].defined = *v.limit
		}
	}
	return in
}

func (in *interpreter) run() *Result {
	for i := 0; i < len(in.order); {
		if b := in.order[i]; in.node(b).loopEnd != 0 {
			in.solveLoop(b)
			i = in.node(b).loopEnd
		} else {
			in.runBlock(b, in.merge(b))
			i++
		}
	}
	return &Result{in}
}

// incoming returns the states of the edges into b.
func (in *interpreter) incoming(b *Block) []*state {
	return in.edges[in.blocks[b.index].firstEdge:in.blocks[b.index+1].firstEdge]
}

// runBlock evaluates b, whose phis are set, from the state s.
func (in *interpreter) runBlock(b *Block, s *state) {
	bp := &in.blocks[b.index]
	in.steps += 1 + len(bp.phis) + len(bp.body)
	for _, v := range bp.inputs {
		r := v.Type().Range()
		if v.limit != nil {
			if limited := r.Meet(*v.limit); !limited.IsEmpty() {
				r = limited
			}
		}
		in.values[v.id].defined = r
	}
	if in.pins != nil {
		s = in.pinEntry(s, bp)
	}
	for _, v := range bp.body {
		if in.values[v.id].before = s; s != dead {
			in.draft.begin()
			s = in.execute(s, v)
			if in.draft.end(); in.pins != nil {
				s = in.pin(s, v)
			}
		}
	}
	in.exit[b.index] = s
	for i, e := range b.succs {
		taken := s
		if b.cond != nil && s != dead {
			in.assuming(b.cond)
			in.draft.begin()
			taken = in.refine(s, in.leader[b.cond.id], truth(i == 0))
			in.draft.end()
		}
		in.incoming(e.to)[e.slot] = taken
	}
}

func truth(b bool) Range {
	if b {
		return domain.True
	}
	return domain.False
}

// execute returns the state after v.
func (in *interpreter) execute(s *state, v *Value) *state {
	in.assuming(v)
	switch v.kind {
	case Apply:
		return in.apply(s, v)
	case Derive:
		return in.derive(s, v)
	case Assert:
		return in.refine(s, in.arg(v, 0), domain.True)
	case Order:
		return in.assumeOrder(s, in.arg(v, 0), in.arg(v, 1), v.slack)
	case Constrain:
		return in.constrain(s, v)
	}
	return s
}

func (in *interpreter) apply(s *state, v *Value) *state {
	leader, vs := in.leader[v.id], &in.values[v.id]
	if leader != v && (v.Op() == Cast || v.Op().IsComparison()) {
		return s // reading the leader looks at the operands again
	}
	if v.Op().IsComparison() && in.uses[v.id] == 1 && v.block.cond == v {
		vs.defined = Boolean.Range() // the branch decides it
		return s
	}
	x, y, exact := in.evaluate(s, v, usual)
	result := v.operation.Fit(exact)
	if result.IsEmpty() {
		if !v.postponed {
			return dead
		}
		result = v.Type().Range()
	}
	fits := exact.Within(v.Type().Range())
	if leader == v {
		vs.defined = result
		vs.exact = fits || v.operation.Traps&Overflow != 0 || v.Type().Width() == 0
	} else {
		s, _ = in.narrow(s, leader, result)
	}
	if mayTrap(v) && !v.postponed && s != dead {
		if !fits && vs.exact {
			x, y = v.operation.Backward(x, y, result)
		} else if v.operation.OperandFaults(x, y) != 0 {
			x, y = v.operation.Survivors(x, y)
		} else {
			return s
		}
		s = in.refineOperands(s, v, x, y)
	}
	return s
}
