package evidence

import (
	"math/big"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
)

func (t *search) operation(at position, v *cmmcore.Value, w want) {
	if t.check == finding.Divide && !w.derived && v.Op() == cmmcore.Div {
		if b, ok := v.Origin.(*ssa.BinOp); ok {
			t.note(b.Pos(), !isConstant(v.Args()[1]) || isForeign(b.X), other, "this quotient is 0 when the dividend is the smaller")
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
		next.high, next.derived = w.high != reverses, w.derived || other != nil && !isConstant(other) && !isSmall(at.Range(other)) && !fromOneCall(operand, other)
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

// fromOneCall reports whether a and b are results of the same call, which documents them together.
func fromOneCall(a, b *cmmcore.Value) bool {
	x, _ := a.Origin.(*lowering.Source)
	y, _ := b.Origin.(*lowering.Source)
	return x != nil && y != nil && x.Call != nil && x.Call == y.Call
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
