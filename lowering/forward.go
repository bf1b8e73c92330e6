package lowering

import (
	"slices"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/summary"
)

// A summary has room for a few cases, while the model of strconv.ParseInt has
// one for each bit size. A wrapper that passes on its arguments and returns
// the result gets a copy of such a model, restated in its own slots.

// manyCases is more than a summary keeps apart.
const manyCases = 9

// A detailedCall is a call whose contract has many cases, with its first result as the first operand.
type detailedCall struct {
	contract *cmmcore.Contract
	operands []*cmmcore.Value
}

// forwardContract sets the summary's Forwarded, if each return gives the result of one detailed call or a constant.
func (l *lowerer) forwardContract() {
	slots := l.fn.summary.Slots
	if l.fn.summary.Results() == 0 {
		return
	}
	for _, call := range l.detailed {
		var returned []*cmmcore.Value // the values of the slots where the call's result is returned
		var others []cmmcore.Case
		for _, e := range l.exits {
			values := e.call.Point.Args()
			if uncast(values[0]) == call.operands[0] {
				returned = values
			} else if n, ok := constantOf(values[0]); ok {
				others = append(others, cmmcore.Case{Ranges: []cmmcore.Range{cmmcore.Between(n, n)}})
			} else {
				returned = nil
				break
			}
		}
		if returned == nil {
			continue
		}
		forwarded := &summary.Instance{Slots: slots[:1:1]}
		renamed := slices.Repeat([]int{-1}, len(call.operands))
		renamed[0] = 0
		for i, operand := range call.operands {
			for j, slot := range slots {
				if i > 0 && operand != nil && !slot.Result && !slot.Indirect && returned[j] == uncast(operand) {
					renamed[i], forwarded.Slots = len(forwarded.Slots), append(forwarded.Slots, slot)
					break
				}
			}
		}
		if len(forwarded.Slots) == 1 {
			continue
		}
		for _, c := range others {
			c.Ranges = append(c.Ranges, slices.Repeat([]cmmcore.Range{everything}, len(forwarded.Slots)-1)...)
			forwarded.Contract.Cases = append(forwarded.Contract.Cases, c)
		}
		for _, c := range call.contract.Cases {
			if c, ok := call.restate(c, renamed, len(forwarded.Slots)); ok {
				forwarded.Contract.Cases = append(forwarded.Contract.Cases, c)
			}
		}
		l.fn.summary.Forwarded = forwarded
		return
	}
}

// restate returns what a case says of the operands that have a new index, unless a constant operand rules it out.
func (call detailedCall) restate(c cmmcore.Case, renamed []int, slots int) (restated cmmcore.Case, ok bool) {
	restated.Ranges = slices.Repeat([]cmmcore.Range{everything}, slots)
	for i, r := range c.Ranges {
		if n, constant := constantOf(call.operands[i]); constant && !r.Contains(n) {
			return restated, false
		}
		if renamed[i] >= 0 {
			restated.Ranges[renamed[i]] = r
		}
	}
	for _, b := range c.Bounds {
		if b.X, b.Y = renamed[b.X], renamed[b.Y]; b.X >= 0 && b.Y >= 0 {
			restated.Bounds = append(restated.Bounds, b)
		}
	}
	return restated, true
}

// uncast returns v, which may be nil, without the casts that cannot change it.
func uncast(v *cmmcore.Value) *cmmcore.Value {
	for v != nil && v.Op() == cmmcore.Cast && v.Args()[0].Type().Range().Within(v.Type().Range()) {
		v = v.Args()[0]
	}
	return v
}

func constantOf(v *cmmcore.Value) (cmmcore.Int, bool) {
	if v == nil {
		return cmmcore.Int{}, false
	}
	return uncast(v).Constant()
}
