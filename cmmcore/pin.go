package cmmcore

import (
	"maps"
	"slices"
)

// Assuming analyses the function again, for the executions in which each pinned
// value lies in its pin. A path is dead from where the two cannot agree.
// The result replaces r's pins by its own, and r stays valid.
//
// A pin on the phi of a loop selects the iterations in which it holds, whatever
// the earlier ones were. Any other pin holds each time its value is computed.
// Pins on constants, and on values that nothing watched depends on, are ignored.
func (r *Result) Assuming(pins map[*Value]Range) *Result {
	in := newInterpreter(r.in.fn)
	in.pins = make(map[*Value]Range, len(pins))
	for v, pin := range pins {
		v = in.leader[v.id]
		if earlier, ok := in.pins[v]; ok {
			pin = pin.Meet(earlier)
		}
		in.pins[v] = pin
	}
	others := maps.Clone(in.pins)
	maps.DeleteFunc(others, func(v *Value, _ Range) bool { return r.IsLoop(v) })
	if len(others) < len(in.pins) {
		if in.allIterations = r.in; len(others) > 0 || r.in.pins != nil {
			in.allIterations = r.Assuming(others).in
		}
	}
	return in.run()
}

// pinEntry applies the pins of the values that are defined on entry to a block.
func (in *interpreter) pinEntry(s *state, bp *blockPlan) *state {
	for _, v := range bp.inputs {
		if pin, ok := in.pins[v]; ok {
			if pin = pin.Meet(in.values[v.id].defined); pin.IsEmpty() {
				return dead
			}
			in.values[v.id].defined = pin
		}
	}
	for _, phi := range bp.phis {
		s = in.pin(s, phi)
	}
	return s
}

func (in *interpreter) pin(s *state, v *Value) *state {
	pin, ok := in.pins[v]
	if !ok {
		return s
	}
	in.assuming(nil)
	return in.refine(s, v, pin)
}

// adoptInvariant gives a loop with a pinned phi the invariant of all its
// iterations, which the pinned ones alone would not establish.
func (in *interpreter) adoptInvariant(l *loop) {
	if !slices.ContainsFunc(l.phis, func(p loopPhi) bool { _, ok := in.pins[p.phi]; return ok }) {
		return
	}
	l.adopted = true
	l.orderings = slices.Clone(in.allIterations.loop(l.head).orderings)
	for i := range l.phis {
		p := &l.phis[i]
		p.assumed = in.allIterations.values[p.phi.id].defined
	}
}
