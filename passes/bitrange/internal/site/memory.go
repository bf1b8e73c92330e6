package site

import (
	"math/big"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
)

// A size is too large if the runtime would refuse it outright. One that is a modest multiple of
// what the program already holds is not: memory would run out first, which no check is about.
// So here, and only here, the length of something in memory counts as at most heldLength.
var heldLength = cmmcore.Pow2(32)

// lengthType is that of the lengths of elements that take room, on a 64-bit target.
var lengthType = cmmcore.Uint(56)

func fitsMemory(p cmmcore.Point, b *lowering.Bound) bool {
	if !p.Reached() {
		return true
	}
	most, _ := b.Limit.Value.Constant()
	search := sizeSearch{fuel: 64}
	if b.Factor != nil {
		most = quotient(most, search.most(p, b.Factor, 0))
	}
	return p.Range(b.Subject.Value).Hi().Cmp(most) <= 0 || search.most(p, b.Subject.Value, 0).Cmp(most) <= 0
}

// quotient returns n/d for a d that is positive, and otherwise n. Both are finite.
func quotient(n, d cmmcore.Int) cmmcore.Int {
	if d.Sign() <= 0 {
		return n
	}
	return cmmcore.BigInt(new(big.Int).Quo(n.Big(), d.Big()))
}

type sizeSearch struct{ fuel int }

// most returns the greatest value of v at p, if lengths are at most heldLength.
func (z *sizeSearch) most(p cmmcore.Point, v *cmmcore.Value, depth int) cmmcore.Int {
	const maxDepth = 6
	r := p.Range(v)
	if r.IsEmpty() {
		return cmmcore.Int{}
	}
	most := r.Hi()
	lower := func(n cmmcore.Int) {
		if n.Cmp(most) < 0 {
			most = n
		}
	}
	if isHeld(v, r) && r.Lo().Cmp(heldLength) < 0 {
		lower(heldLength)
	}
	if z.fuel--; most.Cmp(heldLength) <= 0 || z.fuel < 0 || depth == maxDepth {
		return most
	}
	for w, slack := range p.Above(v) {
		if n, ok := z.defined(p, w, depth+1); ok {
			lower(n.Add(cmmcore.Int64(slack)))
		}
	}
	return most
}

// isHeld reports whether v is a length, or a count that a model bounds as one.
func isHeld(v *cmmcore.Value, r cmmcore.Range) bool {
	source, ok := v.Origin.(*lowering.Source)
	return v.Type() == lengthType || ok && source.IsHeld() && r.Within(lengthType.Range())
}

// defined is most for what the definition of v shows.
func (z *sizeSearch) defined(p cmmcore.Point, v *cmmcore.Value, depth int) (most cmmcore.Int, ok bool) {
	if r := p.Range(v); isHeld(v, r) && r.Lo().Cmp(heldLength) < 0 {
		return heldLength, true
	}
	args := v.Args()
	natural := func(i int) bool { return p.Range(args[i]).Lo().Sign() >= 0 }
	operand := func(i int) cmmcore.Int { return z.most(p, args[i], depth) }
	join := func(n cmmcore.Int) {
		if !ok || n.Cmp(most) > 0 {
			most, ok = n, true
		}
	}
	// A result that wraps from above is less than the exact one, but one that wraps from below is not.
	noUnderflow := func(lo cmmcore.Int) bool { return lo.Cmp(v.Type().Range().Lo()) >= 0 }
	switch op := v.Op(); {
	case op == cmmcore.Add && noUnderflow(p.Range(args[0]).Lo().Add(p.Range(args[1]).Lo())):
		return operand(0).Add(operand(1)), true
	case op == cmmcore.Sub && noUnderflow(p.Range(args[0]).Lo().Sub(p.Range(args[1]).Hi())):
		return operand(0).Sub(p.Range(args[1]).Lo()), true
	case op == cmmcore.Mul && natural(0) && natural(1):
		return cmmcore.BigInt(new(big.Int).Mul(operand(0).Big(), operand(1).Big())), true
	case op == cmmcore.Shl && natural(0) && p.Range(args[1]).Hi().Cmp(cmmcore.Int64(64)) < 0:
		count, _ := p.Range(args[1]).Hi().Int64()
		return cmmcore.BigInt(new(big.Int).Lsh(operand(0).Big(), uint(max(count, 0)))), true
	case (op == cmmcore.Div || op == cmmcore.Shr) && natural(1):
		join(cmmcore.Int{})
		join(operand(0))
	case op == cmmcore.Max:
		join(operand(0))
		join(operand(1))
	case v.Kind() == cmmcore.Phi && !p.Result().IsLoop(v):
		for i, arg := range args {
			join(z.most(p.Result().Edge(v, i), arg, depth))
		}
	case v.Kind() == cmmcore.Input:
		if source, isSource := v.Origin.(*lowering.Source); isSource && source.IsClosed() {
			join(cmmcore.Int{})
			for _, store := range source.Stores() {
				join(z.most(store.Func.Result.Before(store.Point), store.Value, depth))
			}
		}
	}
	return most, ok
}
