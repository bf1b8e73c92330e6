package distance

import (
	"go/token"
	"math/big"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// An Operand is a number that an instruction uses.
type Operand struct {
	Value  *cmmcore.Value
	SSA    ssa.Value // nil if the source does not spell it out
	Length bool      // the number is the length of SSA

	// The number is operand Index of the expression that go/ssa puts at User.
	User  token.Pos
	Index int
}

// A Need says that an operation fails when one operand, which is not computed
// on the spot, has one of some values.
type Need struct {
	Operand
	Side    flow.Side
	Failing cmmcore.Range

	Path   []*cmmcore.Value // the operations between the operand and the site, outermost first
	Others []Assumption     // about the other operands of those

	Joint   bool // one of those could keep the operation from failing
	Wrapped bool // the failing value arises by a wrap on the way
}

// An Assumption gives an operand a value that is not to blame.
type Assumption struct {
	Operand
	Is cmmcore.Int
}

// Through returns the innermost operation on the path that has one of the operators, or nil.
func (n *Need) Through(ops ...cmmcore.Op) *cmmcore.Value {
	for _, v := range slices.Backward(n.Path) {
		if slices.Contains(ops, v.Op()) {
			return v
		}
	}
	return nil
}

// A Walker finds the needs of the operations at one point of a function.
type Walker struct {
	Func  *lowering.Func
	Point cmmcore.Point

	// Reach returns how large a factor can be made at will, or false if nobody chooses it.
	Reach func(Operand) (cmmcore.Int, bool)

	// Budget is the number of steps left for the whole function. Once
	// they are spent, each walk takes only a few, so long chains stay cheap.
	Budget *int

	needs []*Need
	steps int
}

const maxSteps, fewSteps = 48, 3

// Needs returns the ways in which an operand comes to have one of the failing values.
func (w *Walker) Needs(operand Operand, side flow.Side, failing cmmcore.Range) []*Need {
	w.needs, w.steps = nil, 0
	w.walk(Need{Operand: operand, Side: side, Failing: failing})
	return w.needs
}

// Overflows returns the ways in which the exact result of an operation has one of the failing values.
func (w *Walker) Overflows(op *cmmcore.Value, side flow.Side, failing cmmcore.Range) []*Need {
	w.needs, w.steps = nil, 0
	if operands := OperandsOf(op); operands != nil && !failing.IsEmpty() {
		w.through(op, operands, Need{Side: side, Failing: failing})
	}
	return w.needs
}

// OperandsOf returns the operands of v if the source spells v out, or nil.
func OperandsOf(v *cmmcore.Value) (operands []Operand) {
	var values []ssa.Value
	var pos token.Pos
	switch instr := v.Origin.(type) {
	case *ssa.BinOp:
		values, pos = []ssa.Value{instr.X, instr.Y}, instr.Pos()
	case *ssa.UnOp:
		values, pos = []ssa.Value{instr.X}, instr.Pos()
	case *ssa.Convert, *ssa.ChangeType, *ssa.MultiConvert:
		values, pos = []ssa.Value{flow.Converted(instr)}, instr.(ssa.Value).Pos()
	}
	if v.Kind() != cmmcore.Apply || len(values) != len(v.Args()) {
		return nil
	}
	for i, value := range values {
		if !flow.IsNumber(value.Type()) || flow.IsFloat(value.Type()) {
			return nil
		}
		operands = append(operands, Operand{Value: v.Args()[i], SSA: value, User: pos, Index: i})
	}
	return operands
}

func (w *Walker) walk(n Need) {
	v := n.Value
	if n.Failing = n.Failing.Meet(w.Point.Range(v)); n.Failing.IsEmpty() {
		return
	}
	operands := OperandsOf(v)
	*w.Budget--
	if w.steps++; w.steps > maxSteps || w.steps > fewSteps && *w.Budget < 0 || operands == nil || n.Length || !w.isInvertible(v) {
		w.needs = append(w.needs, &n)
		return
	}
	before := len(w.needs)
	w.through(v, operands, n)
	w.wrapped(v, operands, n)
	if len(w.needs) == before {
		w.needs = append(w.needs, &n)
	}
}

func (w *Walker) isInvertible(v *cmmcore.Value) bool {
	switch v.Op() {
	case cmmcore.Cast, cmmcore.Add, cmmcore.Sub, cmmcore.Mul, cmmcore.Neg, cmmcore.Div, cmmcore.Rem:
		return true
	case cmmcore.Shl, cmmcore.Shr:
		return v.Args()[1].Kind() == cmmcore.Const || v.Op() == cmmcore.Shl && v.Args()[0].Kind() == cmmcore.Const
	}
	return false
}

// wrapped adds the needs for which v gets a failing value by passing the other end of its type.
func (w *Walker) wrapped(v *cmmcore.Value, operands []Operand, n Need) {
	if v.Op() == cmmcore.Div || v.Op() == cmmcore.Rem || v.Op() == cmmcore.Shr || n.Wrapped || !v.Origin.(ssa.Value).Pos().IsValid() {
		return
	}
	room, exact := v.Type().Range(), w.Func.Result.Outcome(v).Exact
	n.Wrapped, n.Side = true, n.Side.Opposite()
	if n.Side == flow.High {
		n.Failing = exact.AtLeast(room.Hi().Add(one))
	} else {
		n.Failing = exact.AtMost(room.Lo().Sub(one))
	}
	if !n.Failing.IsEmpty() {
		w.through(v, operands, n)
	}
}

var one = cmmcore.Int64(1)

// through asks which values of each operand make the exact result of v fail.
func (w *Walker) through(v *cmmcore.Value, operands []Operand, n Need) {
	n.Path = append(slices.Clip(n.Path), v)
	target := n.Nearest().Big()
	if target == nil {
		return
	}
	x := operands[0]
	switch v.Op() {
	case cmmcore.Cast:
		n.Operand = x
		w.walk(n)
	case cmmcore.Neg:
		w.descend(n, x, n.Side.Opposite(), target.Neg(target))
	case cmmcore.Add, cmmcore.Sub:
		w.summand(v, operands, 0, n, target)
		w.summand(v, operands, 1, n, target)
	case cmmcore.Mul:
		w.factor(x, operands[1], n, target)
		w.factor(operands[1], x, n, target)
	case cmmcore.Shl:
		w.shifted(x, operands[1], n, target)
	case cmmcore.Div, cmmcore.Shr:
		w.divided(v, x, operands[1], n, target)
	case cmmcore.Rem:
		if y := operands[1]; n.Side == flow.High {
			w.descend(w.assuming(n, x, target), y, flow.High, target.Add(target, big.NewInt(1)))
		} else {
			w.descend(n, x, flow.Low, target)
		}
	}
}

// descend goes on with the values of an operand from bound outwards.
func (w *Walker) descend(n Need, operand Operand, side flow.Side, bound *big.Int) {
	if operand.Value.Kind() == cmmcore.Const {
		return
	}
	n.Operand, n.Side, n.Failing = operand, side, cmmcore.Integer.Range().AtMost(cmmcore.BigInt(bound))
	if side == flow.High {
		n.Failing = cmmcore.Integer.Range().AtLeast(cmmcore.BigInt(bound))
	}
	w.walk(n)
}

// assuming returns n with the value of one more operand.
func (w *Walker) assuming(n Need, other Operand, is *big.Int) Need {
	if r := w.Point.Range(other.Value); r.Lo() != r.Hi() {
		n.Others = append(slices.Clip(n.Others), Assumption{other, cmmcore.BigInt(is)})
		n.Joint = n.Joint || r.Hi().Sub(r.Lo()).Cmp(cmmcore.Int64(255)) > 0
	}
	return n
}

// closest returns the member of an operand's range that is nearest to n.
func (w *Walker) closest(operand Operand, n cmmcore.Int) *big.Int {
	switch r := w.Point.Range(operand.Value); {
	case r.IsEmpty():
	case n.Cmp(r.Lo()) < 0:
		return r.Lo().Big()
	case n.Cmp(r.Hi()) > 0:
		return r.Hi().Big()
	}
	return n.Big()
}

// summand follows operand i of a sum or a difference. The other is as small as will do.
func (w *Walker) summand(v *cmmcore.Value, operands []Operand, i int, n Need, target *big.Int) {
	operand, other, subtracts := operands[i], operands[1-i], v.Op() == cmmcore.Sub
	side := n.Side
	if subtracts && i == 1 {
		side = side.Opposite()
	}
	r := w.Point.Range(operand.Value)
	if r.IsEmpty() {
		return
	}
	// solve returns the value of the one operand for which the result is the target, given the other.
	solve := func(given *big.Int, first bool) *big.Int {
		switch {
		case subtracts && first:
			return new(big.Int).Add(target, given)
		case subtracts:
			return new(big.Int).Sub(given, target)
		}
		return new(big.Int).Sub(target, given)
	}
	is := w.closest(other, cmmcore.Int{})
	end := r.Lo()
	if side == flow.High {
		end = r.Hi()
	}
	if past := cmmcore.BigInt(solve(is, i == 0)).Cmp(end); past != 0 && (past > 0) == (side == flow.High) {
		// It cannot get there alone, so the other must make up the rest. That one has a need of its own if it is much.
		is = solve(end.Big(), i == 1)
		others := w.Point.Range(other.Value)
		if enough := others.AtLeast(cmmcore.BigInt(is)); subtracts && i == 0 && side == flow.Low && is.BitLen() <= 8 && !enough.IsEmpty() {
			is = enough.Lo().Big() // the size of a header is not to blame
		} else if !others.Contains(cmmcore.BigInt(is)) || is.CmpAbs(end.Big()) > 0 && is.BitLen() > 1 {
			return
		}
	}
	w.descend(w.assuming(n, other, is), operand, side, solve(is, i == 0))
}

// factor follows one operand of a product.
func (w *Walker) factor(operand, other Operand, n Need, target *big.Int) {
	if operand.Value.Kind() == cmmcore.Const {
		return
	}
	is := w.closest(other, cmmcore.Int64(2))
	if _, fixed := w.Point.Range(other.Value).Single(); !fixed && target.BitLen() > nearBits {
		if most, chosen := w.Reach(other); chosen && !w.reaches(operand, target, is) {
			is = w.closest(other, most)
		}
	}
	w.scaled(w.assuming(n, other, is), operand, is, target)
}

// reaches reports whether an operand can be made large enough for the target, times a factor.
func (w *Walker) reaches(operand Operand, target, factor *big.Int) bool {
	most, chosen := w.Reach(operand)
	return chosen && new(big.Int).Mul(w.closest(operand, most), factor).CmpAbs(target) >= 0
}

// scaled follows an operand that is multiplied by a factor.
func (w *Walker) scaled(n Need, operand Operand, factor, target *big.Int) {
	side := n.Side
	switch target, factor = new(big.Int).Set(target), new(big.Int).Set(factor); factor.Sign() {
	case 0:
		return
	case -1:
		side, target, factor = side.Opposite(), target.Neg(target), factor.Neg(factor)
	}
	if side == flow.High {
		target.Add(target, factor).Sub(target, big.NewInt(1))
	}
	w.descend(n, operand, side, target.Div(target, factor))
}

// power returns 1 << count for a count that is a constant, or nil.
func power(count Operand) *big.Int {
	if c, ok := count.Value.Constant(); ok {
		if n, ok := c.Int64(); ok && 0 <= n && n <= 64 {
			return cmmcore.Pow2(int(n)).Big()
		}
	}
	return nil
}

func (w *Walker) shifted(x, count Operand, n Need, target *big.Int) {
	if factor := power(count); factor != nil {
		w.scaled(n, x, factor, target)
		return
	}
	if n.Side == flow.Low || target.Sign() <= 0 {
		return
	}
	is := w.closest(x, one)
	if most := w.Point.Range(x.Value).Hi().Big(); most != nil && most.BitLen() <= 8 {
		is = most // the bits of a byte
	}
	if is.Sign() <= 0 {
		return
	}
	least := max(target.BitLen()-is.BitLen(), 0)
	if new(big.Int).Lsh(is, uint(least)).Cmp(target) < 0 {
		least++
	}
	w.descend(w.assuming(n, x, is), count, flow.High, big.NewInt(int64(least)))
}

func (w *Walker) divided(v *cmmcore.Value, x, y Operand, n Need, target *big.Int) {
	divisor := power(y)
	if v.Op() == cmmcore.Div {
		divisor = w.closest(y, one)
	}
	if divisor == nil || divisor.Sign() <= 0 {
		return
	}
	if v.Op() == cmmcore.Div && n.Side == flow.Low && target.Sign() == 0 {
		// A quotient is also 0 when the divisor is the larger.
		if is := w.closest(x, one); is.Sign() > 0 {
			w.descend(w.assuming(n, x, is), y, flow.High, new(big.Int).Add(is, big.NewInt(1)))
		}
	}
	bound := new(big.Int).Mul(target, divisor)
	if n.Side == flow.Low && (target.Sign() >= 0 || v.Op() == cmmcore.Shr) {
		bound.Add(bound, divisor).Sub(bound, big.NewInt(1))
	}
	w.descend(w.assuming(n, y, divisor), x, n.Side, bound)
}
