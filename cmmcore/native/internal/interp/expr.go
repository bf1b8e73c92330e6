package interp

import (
	"fmt"
	"math/big"

	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

// maxBits is the size of the largest integer or nat that a run can compute.
const maxBits = 1 << 20

// Values are never modified, so they can be shared. Booleans are 0 and 1.
var zero, one = big.NewInt(0), big.NewInt(1)

func truth(holds bool) *big.Int {
	if holds {
		return one
	}
	return zero
}

func (m *machine) evaluate(e syntax.Expr) (value *big.Int, err error) {
	switch e := e.(type) {
	case *syntax.Literal:
		return e.Value, nil
	case *syntax.Paren:
		return m.evaluate(e.X)
	case *syntax.Chain:
		return m.chain(e)
	case *syntax.Name, *syntax.Index:
		value, err = m.read(e)
	case *syntax.Step:
		value, err = m.increment(e)
	case *syntax.Cast:
		value, err = m.cast(e)
	case *syntax.Unary:
		value, err = m.unary(e)
	case *syntax.Logical:
		value, err = m.logical(e)
	default:
		panic(fmt.Sprintf("no rule for %T", e))
	}
	if err != nil {
		return nil, err
	}
	return value, m.step(Evaluate, e, value)
}

// locate finds the cell that a name or an element of an array stands for.
func (m *machine) locate(e syntax.Expr) (b *binding, index int, err error) {
	element, ok := e.(*syntax.Index)
	if !ok {
		return m.mem.visible[e.(*syntax.Name).Text], 0, nil
	}
	b = m.mem.visible[element.Array.Text]
	i, err := m.evaluate(element.Index)
	if err != nil {
		return nil, 0, err
	}
	if i.Sign() < 0 || i.Cmp(big.NewInt(int64(b.Len))) >= 0 {
		return nil, 0, m.raise(e, MemError, "%s is outside the array: the index is %s, not in [0, %d]", m.quote(e), brief(i), b.Len-1)
	}
	return b, int(i.Int64()), nil
}

func (m *machine) read(e syntax.Expr) (*big.Int, error) {
	b, index, err := m.locate(e)
	if err != nil {
		return nil, err
	}
	value := b.load(index)
	switch {
	case value != nil:
		return value, nil
	case b.Len > 0:
		return nil, m.raise(e, MemError, "%s reads element %d, which was never assigned", m.quote(e), index)
	}
	return nil, m.raise(e, MemError, "%s was never assigned", m.quote(e))
}

func (m *machine) increment(e *syntax.Step) (*big.Int, error) {
	before, err := m.evaluate(e.X)
	if err != nil {
		return nil, err
	}
	after, err := m.binary(e, e.Op, before, one)
	if err != nil {
		return nil, err
	}
	m.mem.store(m.mem.visible[e.X.Text], 0, after)
	if e.Prefix {
		return after, nil
	}
	return before, nil
}

func (m *machine) cast(e *syntax.Cast) (*big.Int, error) {
	x, err := m.evaluate(e.X)
	if err != nil {
		return nil, err
	}
	if e.To.Kind == syntax.Boolean {
		return truth(x.Sign() != 0), nil
	}
	return m.fit(e, x, ConvError)
}

func (m *machine) unary(e *syntax.Unary) (*big.Int, error) {
	x, err := m.evaluate(e.X)
	if err != nil {
		return nil, err
	}
	switch e.Op {
	case syntax.Not:
		return truth(x.Sign() == 0), nil
	case syntax.Complement:
		return m.fit(e, new(big.Int).Not(x), Overflow)
	}
	return m.fit(e, new(big.Int).Neg(x), Overflow)
}

func (m *machine) logical(e *syntax.Logical) (value *big.Int, err error) {
	for _, x := range e.Operands {
		if value, err = m.evaluate(x); err != nil {
			return nil, err
		}
		if holds := value.Sign() != 0; holds == (e.Op == syntax.Or) {
			break
		}
	}
	return value, nil
}

func (m *machine) chain(e *syntax.Chain) (*big.Int, error) {
	x, err := m.evaluate(e.First)
	if err != nil {
		return nil, err
	}
	for i := range e.Links {
		link := &e.Links[i]
		y, err := m.evaluate(link.Y)
		if err != nil {
			return nil, err
		}
		if x, err = m.binary(link, link.Op, x, y); err != nil {
			return nil, err
		}
		if err := m.step(Evaluate, link, x); err != nil {
			return nil, err
		}
	}
	return x, nil
}

// binary applies the operator of e.
func (m *machine) binary(e syntax.Expr, op syntax.Token, x, y *big.Int) (*big.Int, error) {
	if op.IsComparison() {
		m.steps += words(x) / wordsPerStep
		return truth(compare(op, x.Cmp(y))), nil
	}
	if op == syntax.Mul || op == syntax.Div || op == syntax.Rem {
		m.steps += words(x) * words(y) / (4 * wordsPerStep)
	}
	if (op == syntax.Div || op == syntax.Rem) && y.Sign() == 0 {
		return nil, m.raise(e, DivByZero, "%s divides by zero", m.quote(e))
	}
	z := new(big.Int)
	switch op {
	case syntax.Shl, syntax.Shr:
		return m.shift(e, op, x, y)
	case syntax.Add:
		z.Add(x, y)
	case syntax.Sub:
		z.Sub(x, y)
	case syntax.Mul:
		z.Mul(x, y)
	case syntax.Div:
		z.Quo(x, y)
	case syntax.Rem:
		z.Rem(x, y)
	case syntax.BitAnd:
		z.And(x, y)
	case syntax.BitOr:
		z.Or(x, y)
	case syntax.BitXor:
		z.Xor(x, y)
	}
	return m.fit(e, z, Overflow)
}

func compare(op syntax.Token, order int) bool {
	switch op {
	case syntax.Eq:
		return order == 0
	case syntax.Ne:
		return order != 0
	case syntax.Lt:
		return order < 0
	case syntax.Le:
		return order <= 0
	case syntax.Gt:
		return order > 0
	}
	return order >= 0
}

func (m *machine) shift(e syntax.Expr, op syntax.Token, x, count *big.Int) (*big.Int, error) {
	t := e.Type()
	switch {
	case count.Sign() < 0:
		return nil, m.raise(e, ShiftError, "%s shifts by a negative count, %s", m.quote(e), brief(count))
	case t.Bits > 0 && count.Cmp(big.NewInt(int64(t.Bits))) >= 0:
		return nil, m.raise(e, ShiftError, "%s shifts by %s, but %s has %d bits", m.quote(e), brief(count), t, t.Bits)
	case x.Sign() < 0:
		return nil, m.raise(e, ShiftError, "%s shifts a negative value, %s", m.quote(e), brief(x))
	}
	// Every larger count has the same outcome: zero, or a number past the limit.
	n := uint(maxBits + 1)
	if count.Cmp(big.NewInt(maxBits)) <= 0 {
		n = uint(count.Uint64())
	}
	if op == syntax.Shr {
		return m.fit(e, new(big.Int).Rsh(x, n), ShiftError)
	}
	return m.fit(e, new(big.Int).Lsh(x, n), ShiftError)
}

// fit turns the exact result of e into a value of its type, or raises the named exception.
func (m *machine) fit(e syntax.Expr, exact *big.Int, exception string) (*big.Int, error) {
	m.steps += words(exact) / wordsPerStep
	switch t := e.Type(); {
	case exact.BitLen() > maxBits:
		cause := fmt.Sprintf("the value of %s is larger than the limit of %d bits", m.quote(e), maxBits)
		return nil, &LimitError{m.position(e), false, cause}
	case t.Holds(exact):
		return exact, nil
	case t.Kind == syntax.Unsigned:
		// In two's complement, keeping k bits reduces modulo 2^k.
		_, mask := t.Bounds()
		return mask.And(mask, exact), nil
	default:
		return nil, m.raise(e, exception, "%s would be %s, but %s holds %s", m.quote(e), brief(exact), t, t.Values())
	}
}

// wordsPerStep sets how many extra steps work on a long number counts for,
// so that the step limit bounds time as well.
const wordsPerStep = 16

// words returns the length of x in 64-bit words, whatever the machine's.
func words(x *big.Int) int64 { return int64(x.BitLen() / 64) }

// brief returns x in decimal, or its size if that is too long for a message.
func brief(x *big.Int) string {
	switch {
	case x.BitLen() <= 256:
		return x.String()
	case x.Sign() < 0:
		return fmt.Sprintf("a negative number of %d bits", x.BitLen())
	}
	return fmt.Sprintf("a number of %d bits", x.BitLen())
}
