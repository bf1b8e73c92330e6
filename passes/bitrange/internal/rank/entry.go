package rank

import (
	"slices"
	"sync"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/distance"
	"github.com/bitrange/bitrange/passes/bitrange/internal/effect"
	"github.com/bitrange/bitrange/passes/bitrange/internal/example"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
)

// An Entry is a value on its way into something that takes only some values:
// a declared range, or a function of another package.
type Entry struct {
	Func    *lowering.Func
	Point   *cmmcore.Value
	Instr   ssa.Instruction // may be nil
	Operand distance.Operand
	Allowed cmmcore.Range
}

// RankEntry returns the verdict on an entry that is not proved safe. It is possible or likely.
func (r *Ranker) RankEntry(e Entry) Verdict {
	point := e.Func.Result.Before(e.Point)
	q := r.newSearch(e.Func, point, e.Instr, finding.Range)
	q.test = func(result *cmmcore.Result) (reached, fails bool) {
		values := result.Before(e.Point).Range(e.Operand.Value)
		return !values.IsEmpty(), !values.IsEmpty() && values.Meet(e.Allowed).IsEmpty()
	}
	values := point.Range(e.Operand.Value)
	low, high := values.AtMost(e.Allowed.Lo().Sub(one)), values.AtLeast(e.Allowed.Hi().Add(one))
	for side, failing := range sides(low, high) {
		if !failing.IsEmpty() {
			q.base.Subject, q.base.Side, q.base.Failing = e.Operand.Value, side, failing
			q.add(q.walker.Needs(e.Operand, side, failing)...)
		}
	}
	pos := e.Func.SSA.Pos()
	if e.Instr != nil && e.Instr.Pos().IsValid() {
		pos = e.Instr.Pos()
	}
	return r.decide(finding.Range, q.leads, func() *effect.Effect { return nil }, pos)
}

// An Exposure says that an operation fails if a parameter of an exported function has one of some values.
type Exposure struct {
	Func    *ssa.Function
	Param   int // counting the receiver
	Side    flow.Side
	Failing cmmcore.Range
}

// exposureSteps bounds the way from an operation back to a parameter.
const exposureSteps = 12

// Exposures returns the ways in which other packages can make a conversion, a shift or a division fail,
// and the idiom that it is part of, if any.
func (r *Ranker) Exposures(s *site.Site) (found []Exposure, idiom string) {
	if s.Check != finding.Conversion && s.Check != finding.Shift && s.Check != finding.Divide || s.Choice != "" || !s.MayFail() {
		return nil, ""
	}
	q := r.searchAt(s)
	// The search for exposures leaves the budget for the verdicts alone.
	q.walker.Budget = new(exposureSteps)
	low, high := s.Failing()
	for side, failing := range sides(low, high) {
		if !failing.IsEmpty() {
			found = r.expose(found, s.Func, s.Point(), q.walker.Needs(subjectOf(s), side, failing), example.Fails(s), 0)
		}
	}
	if len(found) > 0 {
		idiom = r.idioms.Deliberate(s, sync.OnceValue(func() *effect.Effect { return r.effectOf(s) }))
	}
	// Of what is done on purpose, only a change of sign is worth a word at the call.
	if idiom != "" && (s.Check != finding.Conversion || s.Width() != s.OperandWidth(r.Sizes)) {
		return nil, ""
	}
	return found, idiom
}

// expose adds the needs that an exported function's parameter meets by itself, here or through a few calls.
func (r *Ranker) expose(found []Exposure, f *lowering.Func, point cmmcore.Point, needs []*distance.Need, test example.Test, depth int) []Exposure {
	const maxDepth, maxCalls = 2, 8
	for _, need := range needs {
		i := slices.Index(f.Params, need.Value)
		if i < 0 || need.Joint || need.Wrapped || isSelected(f, point, i) || decidesPath(f.SSA.Params[i]) {
			continue
		}
		if r.IsOpen(f.SSA) {
			if _, fails := test(f.Result.Assuming(map[*cmmcore.Value]cmmcore.Range{need.Value: need.Failing})); fails {
				found = append(found, Exposure{f.SSA, i, need.Side, need.Failing})
			}
			continue
		}
		source, ok := need.Value.Origin.(*lowering.Source)
		if !ok || depth == maxDepth {
			continue
		}
		for _, store := range source.Stores()[:min(len(source.Stores()), maxCalls)] {
			call, ok := store.Instr.(ssa.CallInstruction)
			if !ok || store.Func.Result == nil || r.InTest(call.Pos()) || i >= len(call.Common().Args) {
				continue
			}
			walker := r.newSearch(store.Func, store.Func.Result.Before(store.Point), call, finding.Range).walker
			walker.Budget = new(exposureSteps)
			passes := func(result *cmmcore.Result) (reached, fails bool) {
				values := result.Before(store.Point).Range(store.Value)
				return !values.IsEmpty(), !values.IsEmpty() && values.Within(need.Failing)
			}
			outer := walker.Needs(distance.Operand{Value: store.Value, SSA: call.Common().Args[i]}, need.Side, need.Failing)
			found = r.expose(found, store.Func, walker.Point, outer, passes, depth+1)
		}
	}
	return found
}

// isSelected reports whether a parameter other than the i'th must have one value for a point to be reached.
// Most callers then do not take that path.
func isSelected(f *lowering.Func, point cmmcore.Point, i int) bool {
	return slices.ContainsFunc(f.Params, func(other *cmmcore.Value) bool {
		if other == nil || other == f.Params[i] {
			return false
		}
		lo, hi := point.Guards(other)
		_, single := point.Range(other).Single()
		return single && (lo != nil || hi != nil)
	})
}

// decidesPath reports whether a parameter is compared with a variable, which may keep
// the failing values away in a manner that ranges do not show.
func decidesPath(param *ssa.Parameter) bool {
	return flow.AnyUse(param, func(use ssa.Instruction) bool {
		test, ok := flow.TestOf(param, use)
		return ok && flow.IsOrdering(test.Op) && !flow.IsConstant(test.Other) && !test.EndsLoop()
	})
}
