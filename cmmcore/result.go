package cmmcore

import (
	"iter"

	"github.com/bitrange/bitrange/cmmcore/internal/domain"
)

// A Result is what [Analyze] found. It is not safe for concurrent use.
type Result struct {
	in *interpreter
}

// Coarse reports whether a loop exceeded the budget of steps,
// so that its ranges are sound but wide.
func (r *Result) Coarse() bool { return r.in.coarse }

// A Point is what holds at one place in a function.
type Point struct {
	in    *interpreter
	s     *state
	block *Block // that it is in, or at the end of
}

// Before returns the point just before a watched instruction.
func (r *Result) Before(v *Value) Point { return Point{r.in, r.in.values[v.id].before, v.block} }

// Edge returns the point at which a phi takes its argument i.
// The phi must be among the values that a watched instruction depends on.
func (r *Result) Edge(phi *Value, i int) Point {
	return Point{r.in, r.in.incoming(phi.block)[i], phi.block.preds[i]}
}

// IsLoop reports whether v is a phi at the head of a loop.
func (r *Result) IsLoop(v *Value) bool { return v.kind == Phi && r.in.node(v.block).loopEnd != 0 }

// Result returns the analysis that p belongs to.
func (p Point) Result() *Result { return &Result{p.in} }

// Reached reports whether execution may get to p.
func (p Point) Reached() bool { return p.s != dead }

// Range returns the values that v can have at p, where it must be defined.
// It is empty if p is not reached. A value that nothing watched depends on
// has its type's whole range.
func (p Point) Range(v *Value) Range {
	switch v = p.in.leader[v.id]; {
	case p.s == dead:
		return Range{}
	case !p.in.computes(v):
		return v.Type().Range()
	}
	if v.kind != Apply && v.kind != Derive {
		return p.in.read(p.s, v, thorough)
	}
	return p.in.recompute(p.s, v)
}

// An answer is the range that a query has found for a value in a state.
type answer struct {
	s *state
	v *Value
	r Range
}

// recompute reads v thoroughly. Explaining a finding asks for the same few values
// many times over, so once a function is asked often it keeps the latest answers.
func (in *interpreter) recompute(s *state, v *Value) Range {
	const kept = 128
	if in.queries++; in.queries == kept {
		in.answers = make([]answer, kept)
	}
	if in.answers == nil {
		return in.read(s, v, thorough)
	}
	a := &in.answers[v.key%kept]
	if a.s != s || a.v != v {
		*a = answer{s, v, in.read(s, v, thorough)}
	}
	return a.r
}

// Excess returns the least c for which relations show x <= y + c at p,
// where both must be defined. It is false if they are not related:
// what follows from their ranges alone is left to [Point.Range].
func (p Point) Excess(x, y *Value) (c int64, ok bool) {
	x, y = p.in.leader[x.id], p.in.leader[y.id]
	if p.s == dead || !p.in.computes(x) || !p.in.computes(y) {
		return 0, false
	}
	return p.in.excess(p.s, x, y)
}

// AtMost reports whether x <= y + slack is proved at p, where both must be defined.
// It searches further than [Point.Excess] does, and uses ranges too.
func (p Point) AtMost(x, y *Value, slack int64) bool {
	in := p.in
	x, y = in.leader[x.id], in.leader[y.id]
	holds := func(s *state) bool {
		p := Point{in, s, p.block}
		xs, ys := p.Range(x), p.Range(y)
		if xs.IsEmpty() || ys.IsEmpty() || xs.Hi().Cmp(ys.Lo().Add(Int64(slack))) <= 0 {
			return true
		}
		if !in.computes(x) || !in.computes(y) {
			return false
		}
		c, ok := in.excess(s, x, y)
		return ok && c <= slack || in.provesAtMost(s, x, y, slack)
	}
	return holds(p.s) || in.inEveryCase(p.s, in.joinsBefore(p.block, x, y), holds)
}

// Above returns a few values y, each with a c for which relations show v <= y + c at p.
func (p Point) Above(v *Value) iter.Seq2[*Value, int64] {
	return func(yield func(*Value, int64) bool) {
		var c closure
		if v := p.in.leader[v.id]; p.s != dead && p.in.uses[v.id] > 0 {
			p.in.close(p.s, v, upper, &c)
		}
		for _, bound := range c.list() {
			if !yield(bound.other, bound.slack) {
				return
			}
		}
	}
}

// Guards returns what set the bounds of v at p: the condition of a branch,
// or an instruction. Each is nil where the bound is that of v's definition.
// They are evidence for messages, and no part of any proof.
func (p Point) Guards(v *Value) (lo, hi *Value) {
	if f := p.in.fact(p.s, p.in.leader[v.id]); f != nil {
		return f.guards[lower], f.guards[upper]
	}
	return nil, nil
}

// An Outcome describes all executions of an operation.
type Outcome struct {
	Reached bool
	X, Y    Range // the operands
	Exact   Range // the result before any wrap, for operands that do not trap
	Faults  Fault // those that may occur, whether they trap or not

	operation domain.Operation
}

// Outcome returns the outcome of a watched Apply.
func (r *Result) Outcome(v *Value) Outcome {
	s, faults := r.in.values[v.id].before, ^NegativeOperand|v.operation.Traps
	o := r.in.outcome(s, v, usual)
	if o.Faults&faults != 0 {
		o = r.in.outcome(s, v, thorough)
	}
	if o.Faults&faults != 0 {
		if safe, ok := r.in.outcomeByCases(v, faults); ok {
			return safe
		}
	}
	return o
}

func (in *interpreter) outcome(s *state, v *Value, e effort) Outcome {
	if s == dead {
		return Outcome{}
	}
	x, y, exact := in.evaluate(s, v, e)
	if x.IsEmpty() || y.IsEmpty() && !v.Op().IsUnary() {
		return Outcome{}
	}
	if e.thorough && !exact.Within(v.Type().Range()) {
		if exact = in.fitLinear(s, v, exact); v.Op() == Cast && !exact.IsEmpty() {
			x = exact
		}
	}
	faults := v.operation.OperandFaults(x, y)
	if !exact.Within(v.Type().Range()) {
		faults |= Overflow
	}
	return Outcome{true, x, y, exact, faults, v.operation}
}

// Always reports whether every execution has one of the faults.
func (o Outcome) Always(faults Fault) bool {
	if o.Faults&faults == 0 {
		return false
	}
	x, y := o.operation.Avoiding(faults, o.X, o.Y)
	if x.IsEmpty() || y.IsEmpty() && !o.operation.Op.IsUnary() {
		return true
	}
	// An execution that traps for another reason does not overflow.
	traps := o.operation.Traps | ZeroDivisor | NegativeCount
	return faults&Overflow != 0 && o.Faults&traps&^faults == 0 && o.Exact.Meet(o.operation.Type.Range()).IsEmpty()
}
