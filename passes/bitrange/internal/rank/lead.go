package rank

import (
	"iter"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/distance"
	"github.com/bitrange/bitrange/passes/bitrange/internal/example"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
	"github.com/bitrange/bitrange/passes/bitrange/internal/shape"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
)

// A search lists the ways in which one operation can fail.
type search struct {
	*Ranker
	base   shape.Case
	test   example.Test
	walker distance.Walker
	leads  []*Lead
}

func (r *Ranker) newSearch(f *lowering.Func, point cmmcore.Point, instr ssa.Instruction, check finding.Check) *search {
	q := &search{Ranker: r, base: shape.Case{Tracer: r.origins, Func: f, Point: point, Check: check}}
	if instr != nil {
		q.base.Place = flow.At(instr)
	}
	q.walker = distance.Walker{Func: f, Point: point, Reach: q.reach, Budget: &r.budgetOf(f).steps}
	return q
}

func (r *Ranker) searchAt(s *site.Site) *search {
	instr, _ := s.Instr.(ssa.Instruction)
	if s.Access != nil {
		instr = s.Access.Instruction
	}
	q := r.newSearch(s.Func, s.Point(), instr, s.Check)
	q.base.Site, q.test = s, example.Fails(s)
	return q
}

var one = cmmcore.Int64(1)

// leads returns the ways in which a site can fail.
func (r *Ranker) leads(s *site.Site) []*Lead {
	q := r.searchAt(s)
	if s.Check == finding.Bounds {
		for _, breach := range s.Breaches {
			q.breach(breach.Bound)
		}
		return q.leads
	}
	low, high := s.Failing()
	for side, failing := range sides(low, high) {
		q.base.Subject, q.base.Side, q.base.Failing = s.Subject(), side, failing
		switch {
		case s.Check == finding.Float:
			// No example is sought, as the operand is no integer.
			q.test = nil
			if !failing.IsEmpty() || s.Float.NaN && low.IsEmpty() && high.IsEmpty() {
				q.add(&distance.Need{Operand: distance.Operand{Value: s.Value, SSA: s.Truncation.Operand, User: s.Pos}, Side: side, Failing: failing})
			}
		case failing.IsEmpty():
		case s.IsAtomic():
			q.base.Need = &distance.Need{Operand: distance.Operand{Value: s.Value}, Side: side, Failing: failing}
			q.lead(origin.Counted(side))
		case s.Check == finding.Overflow:
			q.add(q.walker.Overflows(s.Value, side, failing)...)
		default:
			q.add(q.walker.Needs(subjectOf(s), side, failing)...)
		}
	}
	return q.leads
}

// sides yields the failing values of each side. Too high comes first, as it makes the plainer example.
func sides(low, high cmmcore.Range) iter.Seq2[flow.Side, cmmcore.Range] {
	return func(yield func(flow.Side, cmmcore.Range) bool) {
		_ = yield(flow.High, high) && yield(flow.Low, low)
	}
}

// subjectOf returns what is converted, the count or the divisor.
func subjectOf(s *site.Site) distance.Operand {
	operand := distance.Operand{Value: s.Subject(), SSA: flow.Converted(s.Instr), User: s.Pos}
	if b, ok := s.Instr.(*ssa.BinOp); ok {
		operand.SSA, operand.Index = b.Y, 1
	}
	return operand
}

func (q *search) term(t lowering.Term) distance.Operand {
	return distance.Operand{Value: t.Value, SSA: t.Operand, Length: t.Length, User: q.base.Site.Pos, Index: t.Place}
}

// breach adds the ways in which a bound is broken while its limit has its least extreme value.
func (q *search) breach(b *lowering.Bound) {
	subject, limit := q.base.Point.Range(b.Subject.Value), q.base.Point.Range(b.Limit.Value)
	if subject.IsEmpty() || limit.IsEmpty() {
		return
	}
	is := limit.AtLeast(cmmcore.Int{}).Lo()
	if limit.Hi().Sign() < 0 {
		is = limit.Hi()
	}
	q.base.Bound, q.base.Subject, q.base.Side = b, b.Subject.Value, flow.Low
	if q.base.Failing = subject.AtMost(is.Sub(one)); b.High {
		q.base.Side, q.base.Failing = flow.High, subject.AtLeast(site.Passing(q.base.Point, b).Hi().Add(one))
	}
	if q.base.Failing.IsEmpty() {
		return
	}
	needs := q.walker.Needs(q.term(b.Subject), q.base.Side, q.base.Failing)
	if limit.Lo() != limit.Hi() && !b.Memory {
		for _, need := range needs {
			if b.High || !isAmong(need.Others, b.Limit.Value) {
				need.Others = append(need.Others[:len(need.Others):len(need.Others)], distance.Assumption{Operand: q.term(b.Limit), Is: is})
			}
		}
	}
	q.add(needs...)
}

func isAmong(assumed []distance.Assumption, v *cmmcore.Value) bool {
	for _, a := range assumed {
		if a.Value == v {
			return true
		}
	}
	return false
}

// add makes a lead of each source of each need.
func (q *search) add(needs ...*distance.Need) {
	for _, q.base.Need = range needs {
		o := q.originOf(q.base.Need.Operand)
		before := len(q.leads)
		for _, source := range o {
			if source.Side == q.base.Need.Side {
				q.lead(source)
			}
		}
		if len(q.leads) == before {
			q.lead(origin.Source{Kind: o[0].Kind, Side: q.base.Need.Side, Tested: true})
		}
	}
}

func (q *search) lead(source origin.Source) {
	lead := &Lead{Case: q.base, Distance: distance.Of(q.base.Need, source), test: q.test, budget: q.budgetOf(q.base.Func)}
	lead.Source = source
	q.leads = append(q.leads, lead)
}

// originOf returns the sources of an operand, of which there is at least one.
func (q *search) originOf(operand distance.Operand) origin.Origin {
	switch source, _ := operand.Value.Origin.(*lowering.Source); {
	case operand.Length:
		return origin.Length
	case operand.SSA == nil:
		return origin.Anything
	case source != nil && isSameNumber(source, operand.SSA):
		// The analysis has seen through memory to the very value, but tests may be of either.
		return q.origins.Vetted(operand.SSA, q.origins.Of(source.Value, q.base.Place), q.base.Place)
	}
	return q.origins.Of(operand.SSA, q.base.Place)
}

// isSameNumber reports whether source is another value that v, a read of memory, is known to equal.
func isSameNumber(source *lowering.Source, v ssa.Value) bool {
	return source.Value != nil && source.Value != v && !source.Length && source.Value.Type() == v.Type()
}

// reach returns how large input can make an operand.
func (q *search) reach(operand distance.Operand) (most cmmcore.Int, chosen bool) {
	if operand.SSA == nil {
		return most, false
	}
	bits := 0
	for _, source := range q.originOf(operand) {
		if source.Kind.IsInput() && source.Side == flow.High && !source.Tested {
			bits = max(bits, int(source.Bits))
		}
	}
	return cmmcore.Pow2(bits).Sub(one), bits > 0
}

// hugeSize is the least number of elements that no input should get allocated unasked.
var hugeSize = cmmcore.Pow2(31).Sub(cmmcore.Pow2(16))

// uncapped returns a lead if input decides a size for make that cannot panic, but can exhaust memory.
func (r *Ranker) uncapped(s *site.Site) *Lead {
	if s.Access == nil || s.Access.Kind != lowering.MakeSize {
		return nil
	}
	for i := range s.Access.Bounds {
		b := &s.Access.Bounds[i]
		huge := s.Point().Range(b.Subject.Value).AtLeast(hugeSize)
		if !b.Memory || huge.IsEmpty() {
			continue
		}
		q := r.searchAt(s)
		q.base.Bound, q.base.Subject, q.base.Side, q.base.Failing, q.test = b, b.Subject.Value, flow.High, huge, nil
		q.add(q.walker.Needs(q.term(b.Subject), flow.High, huge)...)
		for _, lead := range q.leads {
			if _, ok := exhaustion.applies(lead, nil); ok {
				return lead
			}
		}
	}
	return nil
}
