// Package example finds values with which an operation fails.
//
// Each is checked by analysing the function again with those values fixed:
// the operation must still be reached, and must then always fail.
package example

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/distance"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
)

// An Example gives values to some operands. The first is the one to blame.
type Example struct {
	Inputs []distance.Assumption
	Result *cmmcore.Result // the analysis with those values
}

// A Test reports whether, in an analysis, some operation is reached and whether it always fails.
type Test func(*cmmcore.Result) (reached, fails bool)

// Fails returns the test of a site.
func Fails(s *site.Site) Test {
	return func(r *cmmcore.Result) (reached, fails bool) {
		under := s.Under(r)
		return under.Outcome.Reached, under.Outcome.Reached && under.AlwaysFails()
	}
}

type pins = map[*cmmcore.Value]cmmcore.Range

func only(n cmmcore.Int) cmmcore.Range { return cmmcore.Between(n, n) }

// Find returns an example for a need, or nil. It also reports whether the need
// may be met at all: the operation is reached with some of the failing values.
func Find(f *lowering.Func, need *distance.Need, test Test) (e *Example, feasible bool) {
	for _, n := range candidates(need) {
		// An example says least when the other operands do not matter.
		inputs := append([]distance.Assumption{{Operand: need.Operand, Is: n}}, need.Others...)
		for _, count := range slices.Compact([]int{1, len(inputs)}) {
			chosen := make(pins)
			for _, input := range inputs[:count] {
				if earlier, ok := chosen[input.Value]; ok && earlier != only(input.Is) {
					return nil, true
				}
				chosen[input.Value] = only(input.Is)
			}
			result := f.Result.Assuming(chosen)
			reached, fails := test(result)
			if fails {
				return &Example{inputs[:count], result}, true
			}
			if feasible = feasible || reached; !reached {
				break
			}
		}
	}
	if !feasible {
		feasible, _ = test(f.Result.Assuming(pins{need.Value: need.Failing}))
	}
	return nil, feasible
}

// candidates returns the nearest and the farthest of the failing values that the operand takes.
func candidates(need *distance.Need) (list []cmmcore.Int) {
	far := need.Failing.Lo()
	if need.Side == flow.High {
		far = need.Failing.Hi()
	}
	s, strides := strideOf(need.SSA)
	add := func(n cmmcore.Int, inwards flow.Side) {
		if strides && !n.IsInf() {
			n = s.from(n, inwards)
		}
		if !n.IsInf() && need.Failing.Contains(n) {
			list = append(list, n)
		}
	}
	add(need.Nearest(), need.Side)
	add(far, need.Side.Opposite())
	return slices.Compact(list)
}

// Given returns the example that one call of f makes with its arguments, or nil if the operation need not fail then.
func Given(f *lowering.Func, need *distance.Need, call ssa.Instruction, test Test) *Example {
	chosen := make(pins)
	for _, param := range f.Params {
		if param == nil {
			continue
		}
		source, ok := param.Origin.(*lowering.Source)
		if !ok {
			continue
		}
		for _, store := range source.Stores() {
			if store.Instr == call && store.Func.Result != nil {
				chosen[param] = chosen[param].Join(store.Func.Result.Before(store.Point).Range(store.Value))
			}
		}
	}
	n, single := chosen[need.Value].Single()
	if !single {
		return nil
	}
	result := f.Result.Assuming(chosen)
	if _, fails := test(result); !fails {
		return nil
	}
	return &Example{[]distance.Assumption{{Operand: need.Operand, Is: n}}, result}
}

// Yields returns the result of a site that wraps in an example, if the example settles it.
func (e *Example) Yields(s *site.Site) (cmmcore.Int, bool) {
	if s.Access != nil || s.Truncation != nil {
		return cmmcore.Int{}, false
	}
	outcome := s.Under(e.Result).Outcome
	exact, single := outcome.Exact.Single()
	if !single || exact.IsInf() || outcome.Faults&(cmmcore.ZeroDivisor|cmmcore.NegativeCount) != 0 {
		return cmmcore.Int{}, false
	}
	least := s.Value.Type().Range().Lo()
	n := exact.Sub(least).Big()
	return cmmcore.BigInt(n.Mod(n, cmmcore.Pow2(s.Width()).Big())).Add(least), true
}
