package flow

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
)

// A Side is one end of a range.
type Side uint8

// The sides.
const (
	Low Side = iota
	High
)

// Opposite returns the other side.
func (s Side) Opposite() Side { return High - s }

// A Test is a comparison of a value with something else.
type Test struct {
	Cmp    *ssa.BinOp
	Op     token.Token // as if the value stood on the left
	Other  ssa.Value
	Branch *ssa.If // that it decides; nil if it is stored or returned
	Direct bool    // what is compared is the value itself, not a sum or a product with it
}

var mirrored = map[token.Token]token.Token{
	token.LSS: token.GTR, token.LEQ: token.GEQ, token.GTR: token.LSS, token.GEQ: token.LEQ, token.EQL: token.EQL, token.NEQ: token.NEQ,
}

// TestOf returns the test that use makes of v, if it is a comparison.
func TestOf(v ssa.Value, use ssa.Instruction) (Test, bool) {
	b, ok := use.(*ssa.BinOp)
	if !ok || mirrored[b.Op] == token.ILLEGAL {
		return Test{}, false
	}
	t := Test{Cmp: b, Op: b.Op, Other: Other(b, v), Direct: true}
	if b.X != v {
		t.Op = mirrored[b.Op]
	}
	for _, use := range Uses(b) {
		if branch, ok := use.(*ssa.If); ok {
			t.Branch = branch
		}
	}
	return t, true
}

// Tests returns the comparisons of v, also after conversions and a little arithmetic.
func (g *Graph) Tests(v ssa.Value) []Test {
	tests, ok := g.tests[v]
	if !ok {
		tests = appendTests(nil, v, true, 0)
		g.tests[v] = tests
	}
	return tests
}

func appendTests(tests []Test, v ssa.Value, direct bool, depth int) []Test {
	const maxDepth, maxTests = 4, 24
	for _, use := range Uses(v) {
		if len(tests) >= maxTests {
			break
		}
		if t, ok := TestOf(v, use); ok {
			t.Direct = direct
			tests = append(tests, t)
		} else if depth == maxDepth {
			continue
		} else if Converted(use) != nil {
			tests = appendTests(tests, use.(ssa.Value), direct, depth+1)
		} else if b := Binary(use, token.ADD, token.MUL, token.SUB, token.QUO, token.SHL, token.SHR); b != nil && (b.X == v || b.Op == token.ADD || b.Op == token.MUL) {
			tests = appendTests(tests, b, false, depth+1)
		} else if isFormula(use) {
			tests = appendTests(tests, use.(ssa.Value), false, depth+1)
		}
	}
	return tests
}

// isFormula reports whether use calls a short function of this package that only works out a number.
func isFormula(use ssa.Instruction) bool {
	call, ok := use.(*ssa.Call)
	if !ok || !IsNumber(call.Type()) || call.Call.StaticCallee() == nil {
		return false
	}
	const maxBlocks = 8
	blocks := call.Call.StaticCallee().Blocks
	return len(blocks) > 0 && len(blocks) <= maxBlocks && !slices.ContainsFunc(blocks, func(b *ssa.BasicBlock) bool {
		return slices.ContainsFunc(b.Instrs, func(instr ssa.Instruction) bool {
			switch instr.(type) {
			case *ssa.Store, *ssa.IndexAddr, *ssa.Index, *ssa.Slice, *ssa.Lookup:
				return true
			}
			return false
		})
	})
}

// A Place is a block, or the edge from it to another.
type Place struct{ Block, To *ssa.BasicBlock }

// At returns the place of an instruction.
func At(instr ssa.Instruction) Place { return Place{Block: instr.Block()} }

// Outcome returns the result that the test had on every path to p, if they agree.
func (t Test) Outcome(p Place) (truth, known bool) {
	if t.Branch == nil || p.Block == nil || t.Branch.Parent() != p.Block.Parent() {
		return false, false
	}
	from := t.Branch.Block()
	for i, next := range from.Succs {
		if p.Block == from && p.To == next || isOnlyWayIn(from, next) && next.Dominates(p.Block) {
			return i == 0, true
		}
	}
	return false, false
}

// isOnlyWayIn reports whether the other edges into b all close loops.
func isOnlyWayIn(from, b *ssa.BasicBlock) bool {
	return !slices.ContainsFunc(b.Preds, func(pred *ssa.BasicBlock) bool { return pred != from && !b.Dominates(pred) })
}

// Bounds reports whether the given outcome of the test limits the value on a side.
func (t Test) Bounds(truth bool, side Side) bool {
	switch t.Op {
	case token.EQL, token.NEQ:
		return truth == (t.Op == token.EQL)
	case token.LSS, token.LEQ:
		return truth == (side == High)
	}
	return truth == (side == Low)
}

// Passing returns the values for which a comparison with a constant has the given outcome.
// It is every integer for any other test.
func (t Test) Passing(truth bool) cmmcore.Range {
	all := cmmcore.Integer.Range()
	n, ok := Number(t.Other)
	if !ok || !t.Direct {
		return all
	}
	op, one := t.Op, cmmcore.Int64(1)
	if !truth {
		op = negated[op]
	}
	switch op {
	case token.LSS:
		return all.AtMost(n.Sub(one))
	case token.LEQ:
		return all.AtMost(n)
	case token.GTR:
		return all.AtLeast(n.Add(one))
	case token.GEQ:
		return all.AtLeast(n)
	case token.EQL:
		return cmmcore.Between(n, n)
	}
	return all.Without(n)
}

var negated = map[token.Token]token.Token{
	token.LSS: token.GEQ, token.LEQ: token.GTR, token.GTR: token.LEQ, token.GEQ: token.LSS, token.EQL: token.NEQ, token.NEQ: token.EQL,
}

// Concern guesses which end of the value's range an ordering is there to catch.
func (t Test) Concern() Side {
	if n, ok := Constant(t.Other); ok && -1 <= n && n <= 1 {
		return Low
	}
	if n, ok := Constant(t.Other); ok && t.Branch == nil && n < 64 && t.Bounds(true, Low) {
		return Low // a predicate that asks for at least a little
	}
	if t.Branch != nil {
		succs := t.Branch.Block().Succs
		clamps := slices.ContainsFunc(succs[0].Instrs, func(instr ssa.Instruction) bool {
			store, ok := instr.(*ssa.Store)
			return ok && Same(store.Val, t.Other)
		})
		if yes, no := Leaves(succs[0]) || clamps, Leaves(succs[1]); yes != no && t.Bounds(no, Low) {
			return Low
		}
	}
	return High
}

// mustMatch reports whether a test for equality leaves the function if it fails, and only then.
func (t Test) mustMatch() bool {
	if t.Branch == nil {
		return false
	}
	equal, other := t.Branch.Block().Succs[0], t.Branch.Block().Succs[1]
	if t.Op == token.NEQ {
		equal, other = other, equal
	}
	_, decides := other.Instrs[0].(*ssa.Phi)
	return Leaves(other) && !decides && (t.Op == token.NEQ || !Leaves(equal))
}

// EndsLoop reports whether the test decides if a loop goes round again.
func (t Test) EndsLoop() bool {
	if t.Branch == nil {
		return false
	}
	b := t.Branch.Block()
	return IsLoopHead(b) && b.Comment != "for.body" && b.Comment != "rangeint.body" ||
		b.Succs[0].Comment == "rangeint.body" || b.Succs[0].Comment == "for.body"
}

// Leaves reports whether b returns or panics at once.
func Leaves(b *ssa.BasicBlock) bool { return len(b.Succs) == 0 }

// Fails reports whether b returns an error at once.
func Fails(b *ssa.BasicBlock) bool {
	ret, ok := b.Instrs[len(b.Instrs)-1].(*ssa.Return)
	if !ok || len(ret.Results) == 0 {
		return false
	}
	last := ret.Results[len(ret.Results)-1]
	_, isNil := last.(*ssa.Const)
	return !isNil && last.Type() == types.Universe.Lookup("error").Type()
}
