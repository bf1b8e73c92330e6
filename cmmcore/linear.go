package cmmcore

import (
	"slices"

	"github.com/bitrange/bitrange/cmmcore/internal/domain"
)

// A state relates two values at a time, which is cheap to keep but cannot show off+n <= size
// from n <= size-off. A system can: it writes what is known about a few values as linear
// inequalities, and adds up multiples of them. It is built only for a claim that nothing else proves.

const (
	maxAtoms       = 10
	maxVisited     = 24
	maxKnown       = 24
	maxCoefficient = 1 << 24
	maxNesting     = 6  // of the definitions that are written out
	maxCombined    = 5  // inequalities in one proof
	searchFuel     = 48 // sums tried for one claim
)

// A form is a constant plus a multiple of each atom of a system.
type form struct {
	times    [maxAtoms]int64
	constant Int
}

// atoms returns the set of the atoms that f depends on.
func (f *form) atoms() (set uint32) {
	for i, times := range f.times {
		if times != 0 {
			set |= 1 << i
		}
	}
	return set
}

// A system holds linear inequalities that are true in one state.
type system struct {
	in      *interpreter
	s       *state
	atoms   []*Value // the values that are not sums of others
	ranges  []Range  // by atom
	visited []*Value // atoms and sums; those from learnt on have yet to be looked at
	learnt  int
	known   []form // each is at most 0
	fuel    int
}

// system returns an empty system, which replaces the one before.
func (in *interpreter) system(s *state) *system {
	y := &in.scratch
	*y = system{in: in, s: s, atoms: y.atoms[:0], ranges: y.ranges[:0], visited: y.visited[:0], known: y.known[:0]}
	return y
}

// provesAtMost reports whether the leaders satisfy x <= y + slack in s.
func (in *interpreter) provesAtMost(s *state, x, y *Value, slack int64) bool {
	sys := in.system(s)
	f, ok := sys.excess(x, y, slack)
	return ok && sys.proves(f)
}

// fitLinear narrows the exact results of v to the ends of its type that a system shows them to keep to.
func (in *interpreter) fitLinear(s *state, v *Value, exact Range) Range {
	all, sys := v.Type().Range(), in.system(s)
	var result form
	if !sys.addOperands(&result, v, 1, 0) {
		return exact
	}
	if high := result; exact.Hi().Cmp(all.Hi()) > 0 {
		if high.constant = high.constant.Sub(all.Hi()); sys.proves(high) {
			exact = exact.AtMost(all.Hi())
		}
	}
	if exact.Lo().Cmp(all.Lo()) < 0 && !exact.IsEmpty() {
		if low, _ := combine(0, &result, -1, &result); sys.proves(form{low.times, low.constant.Add(all.Lo())}) {
			exact = exact.AtLeast(all.Lo())
		}
	}
	return exact
}

// excess returns the form of x - y - slack.
func (y *system) excess(a, b *Value, slack int64) (f form, ok bool) {
	f.constant = Int64(-slack)
	ok = y.add(&f, a, 1, 0) && y.add(&f, b, -1, 0)
	return f, ok
}

// add adds a multiple of v to f, and reports whether the system has room for that.
func (y *system) add(f *form, v *Value, times int64, nesting int) bool {
	if n, ok := y.in.stored(y.s, v).Single(); ok {
		f.constant = f.constant.Add(domain.Times(n, times))
		return true
	}
	if len(y.visited) < maxVisited && !slices.Contains(y.visited, v) {
		y.visited = append(y.visited, v)
	}
	i := slices.Index(y.atoms, v)
	if i < 0 && v.kind == Apply && nesting < maxNesting && y.in.isExact(y.s, v) {
		if sum := *f; y.addOperands(&sum, v, times, nesting+1) {
			*f = sum
			return true
		}
	}
	if i < 0 {
		r := y.in.read(y.s, v, effort{depth: 1})
		if len(y.atoms) == maxAtoms || r.IsEmpty() {
			return false
		}
		i, y.atoms, y.ranges = len(y.atoms), append(y.atoms, v), append(y.ranges, r)
	}
	f.times[i] += times
	return true
}

// addOperands adds a multiple of v's exact result to f, if that is linear.
func (y *system) addOperands(f *form, v *Value, times int64, nesting int) bool {
	a, b := y.in.arg(v, 0), y.in.arg(v, 1)
	switch v.Op() {
	case Cast:
		return y.add(f, a, times, nesting)
	case Neg:
		return y.add(f, a, -times, nesting)
	case Add:
		return y.add(f, a, times, nesting) && y.add(f, b, times, nesting)
	case Sub:
		return y.add(f, a, times, nesting) && y.add(f, b, -times, nesting)
	case Mul, Shl:
		n, ok := y.factor(v.Op(), b)
		if !ok && v.Op() == Mul {
			n, ok = y.factor(Mul, a)
			a = b
		}
		return ok && isModest(n*times) && y.add(f, a, n*times, nesting)
	}
	return false
}

func isModest(n int64) bool { return -maxCoefficient <= n && n <= maxCoefficient }

// factor returns what an operator multiplies or divides by, if its operand v has one small value.
func (y *system) factor(op Op, v *Value) (int64, bool) {
	only, single := y.in.stored(y.s, v).Single()
	n, small := only.Int64()
	if op == Shl || op == Shr {
		return 1 << (n & 31), single && small && 0 <= n && n <= 24
	}
	return n, single && small && isModest(n)
}

// combine returns a*f + b*g, if its coefficients are modest.
func combine(a int64, f *form, b int64, g *form) (sum form, ok bool) {
	for i := range sum.times {
		if sum.times[i] = a*f.times[i] + b*g.times[i]; !isModest(sum.times[i]) {
			return sum, false
		}
	}
	sum.constant = domain.Times(f.constant, a).Add(domain.Times(g.constant, b))
	return sum, true
}

// most returns the greatest value of a multiple of an atom.
func (y *system) most(i int, times int64) Int {
	if times > 0 {
		return domain.Times(y.ranges[i].Hi(), times)
	}
	return domain.Times(y.ranges[i].Lo(), times)
}

// greatest returns the greatest value of f that the ranges allow.
func (y *system) greatest(f *form) Int {
	sum := f.constant
	for i, times := range f.times[:len(y.atoms)] {
		if times != 0 {
			sum = sum.Add(y.most(i, times))
		}
	}
	return sum
}

// proves reports whether goal is at most 0.
func (y *system) proves(goal form) bool {
	// Among integers that is to be below 1, which unlike the claim itself loses nothing when multiplied.
	goal.constant = goal.constant.Sub(Int64(1))
	if y.greatest(&goal).Sign() < 0 {
		return true
	}
	y.learn()
	y.fuel = searchFuel
	return y.isNegative(&goal, 0, maxCombined)
}

// isNegative searches for a proof that f < 0, which brings back none of the atoms in the set gone.
// It cancels the atom that can add most to f, or else the next.
func (y *system) isNegative(f *form, gone uint32, depth int) bool {
	if y.greatest(f).Sign() < 0 {
		return true
	}
	if depth == 0 {
		return false
	}
	for _, i := range y.worstAtoms(f) {
		if i < 0 {
			break
		}
		for k := range y.known {
			h := &y.known[k]
			if h.times[i]*f.times[i] <= 0 || h.atoms()&gone != 0 {
				continue
			}
			if y.fuel--; y.fuel < 0 {
				return false
			}
			a, b := max(h.times[i], -h.times[i]), max(f.times[i], -f.times[i])
			if a == b {
				a, b = 1, 1
			}
			if rest, ok := combine(a, f, -b, h); ok && y.isNegative(&rest, gone|1<<i, depth-1) {
				return true
			}
		}
		if op := y.atoms[i].Op(); (op == Min && f.times[i] < 0 || op == Max && f.times[i] > 0) && y.eitherWay(f, i, gone, depth-1) {
			return true
		}
	}
	return false
}

// worstAtoms returns the two atoms that can add most to f, or -1.
func (y *system) worstAtoms(f *form) [2]int {
	worst, most := [2]int{-1, -1}, [2]Int{}
	for i, times := range f.times[:len(y.atoms)] {
		if times == 0 {
			continue
		}
		switch n := y.most(i, times); {
		case worst[0] < 0 || n.Cmp(most[0]) > 0:
			worst, most = [2]int{i, worst[0]}, [2]Int{n, most[0]}
		case worst[1] < 0 || n.Cmp(most[1]) > 0:
			worst[1], most[1] = i, n
		}
	}
	return worst
}

// eitherWay reports whether f is negative whichever operand the atom i, a minimum or a maximum, selects.
func (y *system) eitherWay(f *form, i int, gone uint32, depth int) bool {
	for j := range 2 {
		operand, chosen := y.in.arg(y.atoms[i], j), *f
		if y.in.stored(y.s, operand).Meet(y.ranges[i]).IsEmpty() {
			continue
		}
		chosen.times[i] = 0
		if y.fuel--; y.fuel < 0 || !y.add(&chosen, operand, f.times[i], 0) {
			return false
		}
		if y.learn(); !y.isNegative(&chosen, gone, depth) {
			return false
		}
	}
	return true
}
