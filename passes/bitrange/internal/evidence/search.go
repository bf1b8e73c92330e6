package evidence

import (
	"fmt"
	"go/token"
	"go/types"
	"math/big"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/phrase"
)

// A search follows the failing values of one site.
type search struct {
	*Finder
	check  finding.Check
	pos    token.Pos
	width  int  // of the site's result
	signed bool // of the same
	inTest bool // so what tests pass counts as evidence
	local  bool // stay out of the callers

	steps     int
	seen      map[*cmmcore.Value][2]bool
	best      *Cause
	exposures []Exposure
}

// A position is a program point.
type position struct {
	fn *lowering.Func
	cmmcore.Point
}

// A want is the question of how a value can come to fail.
type want struct {
	failing cmmcore.Range
	high    bool // the failing values are too high, not too low
	derived bool // arithmetic with another unknown lies between the value and the site
	remote  bool // so does a call or a store
}

// nearest returns the failing value that is closest to passing.
func (w want) nearest() cmmcore.Int {
	if w.high {
		return w.failing.Lo()
	}
	return w.failing.Hi()
}

const maxSteps = 120

func (f *Finder) newSearch(check finding.Check, width int, pos token.Pos) *search {
	return &search{Finder: f, check: check, pos: pos, width: width, inTest: f.InTest(pos)}
}

// offer keeps the first strong cause, or else the first of any.
func (t *search) offer(c *Cause) {
	if c != nil && c.Pos.IsValid() && (t.best == nil || c.Strong && !t.best.Strong) {
		t.best = c
	}
}

func (t *search) note(pos token.Pos, strong bool, k kind, format string, args ...any) {
	if t.best == nil || strong && !t.best.Strong {
		t.offer(&Cause{pos, fmt.Sprintf(format, args...), strong, k})
	}
}

func (t *search) follow(at position, v *cmmcore.Value, w want) {
	if t.steps++; t.steps > maxSteps || w.failing.IsEmpty() || !at.Reached() {
		return
	}
	r := at.Range(v)
	if w.failing = w.failing.Meet(r); w.failing.IsEmpty() || t.revisit(v, w) {
		return
	}
	t.guards(at, v, r, w)
	switch v.Kind() {
	case cmmcore.Input:
		t.input(at, v, w)
	case cmmcore.Phi:
		t.phi(at, v, w)
	case cmmcore.Apply:
		t.operation(at, v, w)
	}
}

func (t *search) revisit(v *cmmcore.Value, w want) bool {
	side := 0
	if w.high {
		side = 1
	}
	seen := t.seen[v]
	if seen[side] {
		return true
	}
	if seen[side] = true; t.seen == nil {
		t.seen = make(map[*cmmcore.Value][2]bool)
	}
	t.seen[v] = seen
	return false
}

// guards looks for a check on v that is off, or that covers only the other side.
func (t *search) guards(at position, v *cmmcore.Value, r cmmcore.Range, w want) {
	near, far := at.Guards(v)
	end := r.Lo()
	if w.high {
		near, far, end = far, near, r.Hi()
	}
	direct := !w.derived && !w.remote
	if pos, exact := describeGuard(near); pos.IsValid() {
		t.note(pos, exact && direct && isNearMiss(t.check, end, w.nearest()), other, "this check lets %s through", phrase.Number(end))
	} else if pos, exact := describeGuard(far); pos.IsValid() && exact && direct && t.check != finding.Divide && t.check != finding.Overflow {
		side := map[bool]string{true: "lower", false: "upper"}[w.high]
		t.note(pos, t.isOneSided(r, w) && !isRune(far), other, "this check sets only the %s bound", side)
	}
}

// isNearMiss reports whether a guard that lets end through was meant to stop at limit.
func isNearMiss(check finding.Check, end, limit cmmcore.Int) bool {
	gap, ok := end.Sub(limit).Int64()
	switch {
	case !ok:
		return false
	case check == finding.Shift:
		return -2 < gap && gap <= 64
	case check == finding.Divide:
		return gap == 0
	}
	// One too many, or the limit of the type with the other signedness.
	return -2 < gap && gap < 2 || limit.Sign() > 0 && end == limit.Add(limit).Sub(cmmcore.Int64(1))
}

// isOneSided reports whether the side that was checked shows that the code meant to check the range.
func (t *search) isOneSided(r cmmcore.Range, w want) bool {
	if w.high {
		return false // n >= 0 and n > 0 are tested for many reasons
	}
	if t.check == finding.Shift {
		return r.Hi().Cmp(cmmcore.Int64(int64(t.width)-2)) >= 0 && r.Hi().Cmp(cmmcore.Int64(int64(t.width))) <= 0
	}
	for _, bits := range []int{t.width, t.width - 1} {
		if bits > 0 && bits < 63 && r.Hi() == cmmcore.Pow2(bits).Sub(cmmcore.Int64(1)) {
			return true
		}
	}
	return false
}

// isRune reports whether a condition compares runes, which are seldom negative.
func isRune(cond *cmmcore.Value) bool {
	b, ok := cond.Origin.(*ssa.BinOp)
	return ok && b.X.Type() == types.Universe.Lookup("rune").Type()
}

// describeGuard returns the position of a condition or a validating call,
// and whether it is a comparison with a constant.
func describeGuard(guard *cmmcore.Value) (pos token.Pos, exact bool) {
	if guard == nil {
		return token.NoPos, false
	}
	switch origin := guard.Origin.(type) {
	case *ssa.BinOp:
		if site.IsOrdering(origin.Op) {
			_, constantX := site.Constant(origin.X)
			_, constantY := site.Constant(origin.Y)
			return origin.Pos(), constantX || constantY
		}
	case *lowering.Source:
		if origin.Call != nil && (origin.Call.Target != nil || !isLibrary(origin.Call.Callee)) {
			return origin.Call.Instr.Pos(), true
		}
	}
	return token.NoPos, false
}

func (t *search) phi(at position, phi *cmmcore.Value, w want) {
	result := at.fn.Result
	counts := result.IsLoop(phi) && t.counter(at, phi, w)
	const maxEdges = 16
	for i, arg := range phi.Args()[:min(len(phi.Args()), maxEdges)] {
		edge := position{at.fn, result.Edge(phi, i)}
		if n, ok := arg.Constant(); ok && edge.Reached() && w.failing.Contains(n) && !counts {
			if source, ok := phi.Origin.(ssa.Value); ok && source != nil {
				t.note(source.Pos(), false, other, "this variable may still be %s", phrase.Number(n))
			}
		}
		t.follow(edge, arg, w)
	}
}

// counter reports whether a loop's phi steps towards the failing values, and notes it.
func (t *search) counter(at position, phi *cmmcore.Value, w want) bool {
	for _, arg := range phi.Args() {
		if arg.Op() != cmmcore.Add || arg.Args()[0] != phi {
			continue
		}
		step, ok := arg.Args()[1].Constant()
		if !ok || step.Sign() <= 0 {
			continue
		}
		if !w.high {
			return true // it gets there only by wrapping
		}
		pos := token.NoPos
		if source, ok := phi.Origin.(ssa.Value); ok && source != nil {
			pos = source.Pos()
		}
		if r := at.Range(phi); isUnbounded(r.Hi(), phi.Type()) {
			reachable := t.check == finding.Shift || t.check == finding.Conversion && t.width <= 16
			t.note(pos, reachable && !w.derived && !w.remote && !hasBoundedCompanion(phi), other, "nothing bounds this counter")
		} else {
			t.note(pos, false, other, "this counter reaches %s", phrase.Number(r.Hi()))
		}
		return true
	}
	return false
}

// hasBoundedCompanion reports whether another counter of the same loop is
// compared with a constant, or shrinks to nothing, which probably bounds this one too.
func hasBoundedCompanion(counter *cmmcore.Value) bool {
	phi, ok := counter.Origin.(*ssa.Phi)
	if !ok {
		return false
	}
	isBounded := func(v ssa.Value) bool {
		return slices.ContainsFunc(site.Uses(v), func(use ssa.Instruction) bool {
			test := site.Binary(use, token.LSS, token.LEQ, token.GTR, token.GEQ, token.EQL)
			if test == nil {
				return false
			}
			n, constant := site.Constant(site.Other(test, v))
			return constant && n > 1
		})
	}
	for _, instr := range phi.Block().Instrs {
		if other, ok := instr.(*ssa.Phi); ok && other != phi {
			for _, edge := range other.Edges {
				step := site.Binary(edge, token.ADD, token.SHR, token.SHL, token.QUO, token.AND, token.AND_NOT)
				if step != nil && step.X == other && (step.Op != token.ADD || isBounded(other) || isBounded(step)) {
					return true
				}
			}
		}
	}
	return false
}

// isUnbounded reports whether hi is the limit of its type or of lengths, give or take a step.
func isUnbounded(hi cmmcore.Int, t cmmcore.Type) bool {
	return hi.Cmp(cmmcore.Pow2(min(t.Width()-2, 55))) > 0
}

func (t *search) operation(at position, v *cmmcore.Value, w want) {
	if t.check == finding.Divide && !w.derived && v.Op() == cmmcore.Div {
		if b, ok := v.Origin.(*ssa.BinOp); ok {
			t.note(b.Pos(), !isConstant(v.Args()[1]) || !w.remote, other, "this quotient is 0 when the dividend is the smaller")
		}
	}
	if _, resliced := v.Origin.(*ssa.Slice); resliced || isBuiltin(v.Origin, "append") {
		t.length(v.Origin.(ssa.Value), w)
		return
	}
	t.through(at, v, w)
}

func isBuiltin(v any, name string) bool {
	call, ok := v.(*ssa.Call)
	if !ok {
		return false
	}
	b, ok := call.Call.Value.(*ssa.Builtin)
	return ok && b.Name() == name
}

// through asks which operand values would make the result of v fail.
func (t *search) through(at position, v *cmmcore.Value, w want) {
	if w.failing.IsEmpty() {
		return
	}
	x, y := v.Args()[0], v.Args()[len(v.Args())-1]
	// mapped follows an operand for which the result is f(operand), where f is monotone.
	mapped := func(operand *cmmcore.Value, inverse func(cmmcore.Int) cmmcore.Int, reverses bool, other *cmmcore.Value) {
		next, bound := w, inverse(w.nearest())
		next.high, next.derived = w.high != reverses, w.derived || other != nil && !isConstant(other) && !isSmall(at.Range(other))
		switch _, single := w.failing.Single(); {
		case single && t.check == finding.Divide && v.Op() != cmmcore.Shr && v.Op() != cmmcore.Div:
			next.failing = cmmcore.Between(bound, bound)
		case next.high:
			next.failing = cmmcore.Integer.Range().AtLeast(bound)
		default:
			next.failing = cmmcore.Integer.Range().AtMost(bound)
		}
		t.follow(at, operand, next)
	}
	switch v.Op() {
	case cmmcore.Cast:
		t.follow(at, x, w)
		if t.check == finding.Overflow && !w.high && v.Type().Signed() {
			// A negative value may be one that was too large.
			w.failing, w.high = cmmcore.Integer.Range().AtLeast(v.Type().Range().Hi().Add(cmmcore.Int64(1))), true
			t.follow(at, x, w)
		}
	case cmmcore.Min, cmmcore.Max:
		t.follow(at, x, w)
		t.follow(at, y, w)
	case cmmcore.Or:
		if b, ok := v.Origin.(*ssa.BinOp); ok && site.IsAssembled(b) {
			t.note(b.Pos(), !w.derived, decoded, "it is decoded here from bytes")
		}
	case cmmcore.Add:
		a, b := typical(at.Range(x)), typical(at.Range(y))
		mapped(x, func(n cmmcore.Int) cmmcore.Int { return n.Sub(b) }, false, y)
		mapped(y, func(n cmmcore.Int) cmmcore.Int { return n.Sub(a) }, false, x)
	case cmmcore.Sub:
		a, b := typical(at.Range(x)), typical(at.Range(y))
		if r := at.Range(x); isSmall(r) {
			a = r.Hi()
		}
		mapped(y, func(n cmmcore.Int) cmmcore.Int { return a.Sub(n) }, true, x)
		mapped(x, func(n cmmcore.Int) cmmcore.Int { return n.Add(b) }, false, y)
	case cmmcore.Neg:
		mapped(x, func(n cmmcore.Int) cmmcore.Int { return cmmcore.Int{}.Sub(n) }, true, nil)
	case cmmcore.Rem:
		if !w.high && w.nearest().Sign() < 0 {
			mapped(x, func(cmmcore.Int) cmmcore.Int { return cmmcore.Int64(-1) }, false, nil)
		}
	case cmmcore.Mul, cmmcore.Div, cmmcore.Shl, cmmcore.Shr:
		if isConstant(x) && v.Op() == cmmcore.Mul {
			x, y = y, x
		}
		if factor := scale(v.Op(), y); factor != nil {
			mapped(x, func(n cmmcore.Int) cmmcore.Int { return unscale(v.Op(), n, factor, w.high) }, false, nil)
		} else if v.Op() == cmmcore.Shl && t.check == finding.Divide {
			t.emptiedBy(at, v, w)
		}
	}
}

// emptiedBy notes a divisor that a shift by too much makes zero.
func (t *search) emptiedBy(at position, shift *cmmcore.Value, w want) {
	w.failing, w.high = cmmcore.Integer.Range().AtLeast(cmmcore.Int64(int64(shift.Type().Width()))), true
	t.follow(at, shift.Args()[1], w)
}

// typical returns the member of r that is least to blame: the nearest to zero.
func typical(r cmmcore.Range) cmmcore.Int {
	switch {
	case r.Lo().Sign() > 0:
		return r.Lo()
	case r.Hi().Sign() < 0:
		return r.Hi()
	}
	return cmmcore.Int{}
}

// isSmall reports whether r is so narrow that the code knows its bounds.
func isSmall(r cmmcore.Range) bool { return r.Hi().Sub(r.Lo()).Cmp(cmmcore.Int64(255)) < 0 }

// scale returns the positive constant that an operator multiplies or divides by, or nil.
func scale(op cmmcore.Op, by *cmmcore.Value) *big.Int {
	n, ok := by.Constant()
	if !ok || n.Sign() <= 0 {
		return nil
	}
	if op == cmmcore.Mul || op == cmmcore.Div {
		return n.Big()
	}
	if count, ok := n.Int64(); ok && 0 < count && count < 64 {
		return cmmcore.Pow2(int(count)).Big()
	}
	return nil
}

// unscale returns the operand nearest to passing for which the result is n or worse.
func unscale(op cmmcore.Op, n cmmcore.Int, factor *big.Int, high bool) cmmcore.Int {
	z := n.Big()
	if z == nil {
		return n
	}
	slack := new(big.Int).Sub(factor, big.NewInt(1))
	if op == cmmcore.Mul || op == cmmcore.Shl {
		if high {
			z.Add(z, slack)
		}
		return cmmcore.BigInt(z.Div(z, factor))
	}
	if z.Mul(z, factor); !high {
		z.Add(z, slack)
	}
	return cmmcore.BigInt(z)
}

// isLibrary reports whether fn looks like a function of the standard library.
func isLibrary(fn *types.Func) bool {
	return fn != nil && fn.Pkg() != nil && libraries[fn.Pkg().Path()]
}
