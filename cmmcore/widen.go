package cmmcore

import "slices"

// A loopPhi is the part of a loop's invariant that is about one phi.
type loopPhi struct {
	phi     *Value
	assumed Range // of the values that the back edges deliver
	proved  Range // of all its values, once narrowing has begun

	widenings int
	counts    bool     // each value may be computed by arithmetic from the one before
	limits    []*Value // what it is compared with, masked by or reduced to
}

const (
	plainJoins     = 2  // before widening a phi that does not count
	thresholdSteps = 10 // before widening to the whole type
	maxLimits      = 8
)

func (in *interpreter) widen(p *loopPhi, next Range, backs []*state) {
	if p.widenings == 0 {
		in.findLimits(p)
	}
	p.widenings++
	current, all := in.values[p.phi.id].defined, p.phi.Type().Range()
	if !p.counts && p.widenings <= plainJoins {
		p.assumed = current.Join(next)
		return
	}
	var thresholds []Int
	if live := slices.IndexFunc(backs, func(s *state) bool { return s != dead }); live >= 0 && p.widenings <= thresholdSteps {
		s := backs[live]
		thresholds = append(thresholds, Int{})
		for _, limit := range p.limits {
			r := in.stored(s, limit)
			// A counter heads for the far end of its limit's range.
			end := r.Hi()
			if next.Lo().Cmp(current.Lo()) < 0 {
				end = r.Lo()
			}
			thresholds = append(thresholds, end.Sub(Int64(1)), end, end.Add(Int64(1)))
		}
	}
	p.assumed = current.Widen(next, thresholds, all)
}

// findLimits walks from a loop's phi back through what its next value is computed from.
func (in *interpreter) findLimits(p *loopPhi) {
	const maxSteps = 32
	head := p.phi.block
	type visit struct {
		v          *Value
		arithmetic bool
	}
	visited := []visit{{p.phi, false}}
	addLimit := func(v *Value) {
		if len(p.limits) < maxLimits && v != p.phi && !slices.Contains(p.limits, v) {
			p.limits = append(p.limits, v)
		}
	}
	for i := 0; i < len(visited); i++ {
		v, arithmetic := visited[i].v, visited[i].arithmetic
		for _, c := range in.comparers[v.id][:min(len(in.comparers[v.id]), maxLimits)] {
			addLimit(in.otherOperand(c, v))
		}
		switch v.Op() {
		case Add, Sub, Mul, Shl:
			arithmetic = true
		case And, Rem, Min, Max:
			addLimit(in.arg(v, 1))
		}
		if v.kind != Apply && v.kind != Derive && v.kind != Phi || v != p.phi && v.block == head && v.kind == Phi {
			continue
		}
		for j := range v.args {
			switch arg := in.arg(v, j); {
			case arg == p.phi:
				p.counts = p.counts || arithmetic
			case arg == nil || arg.kind == Const || in.definedBefore(arg, head):
			case len(visited) < maxSteps && !slices.Contains(visited, visit{arg, arithmetic}):
				visited = append(visited, visit{arg, arithmetic})
			}
		}
	}
}
