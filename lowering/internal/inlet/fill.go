package inlet

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// IsComplete reports whether the literal of an array or a slice gives every element a value.
func IsComplete(literal *ssa.Alloc) bool {
	var given int64
	for use := range survey.Uses(literal) {
		if _, ok := use.(*ssa.IndexAddr); ok {
			given++ // the compiler rejects an index that is given twice
		}
	}
	return given == gotype.Array(literal.Type()).Len()
}

// IsFilled reports whether a new slice, or a new array, has all its elements
// set by a loop or by copy before anything can read one.
func IsFilled(list ssa.Value) bool {
	uses := slices.Collect(survey.Uses(list))
	for _, use := range uses {
		var done func(ssa.Instruction) bool
		switch use := use.(type) {
		case *ssa.Call:
			if survey.Builtin(use.Common()) == "copy" && use.Call.Args[0] == list && use.Call.Args[1] != list && isLengthOf(madeLength(list), use.Call.Args[1]) {
				done = func(later ssa.Instruction) bool { return Precedes(use, later) }
			}
		case *ssa.IndexAddr:
			done = fillingLoop(list, use)
		}
		if done != nil && !slices.ContainsFunc(uses, func(other ssa.Instruction) bool { return other != use && !isHarmless(other) && !done(other) }) {
			return true
		}
	}
	return isSetInTurn(list, uses)
}

// isHarmless reports whether a use of a list reads none of its elements.
func isHarmless(use ssa.Instruction) bool {
	switch use := use.(type) {
	case *ssa.Call:
		return survey.Builtin(use.Common()) == "len" || survey.Builtin(use.Common()) == "cap"
	case *ssa.IndexAddr:
		return soleStore(use) != nil
	case *ssa.UnOp:
		return !slices.ContainsFunc(slices.Collect(survey.Uses(use)), func(ssa.Instruction) bool { return true })
	}
	return false
}

// soleStore returns the store to an element, if that is all that is done with its address.
func soleStore(element *ssa.IndexAddr) *ssa.Store {
	if uses := slices.Collect(survey.Uses(element)); len(uses) == 1 {
		if store, ok := uses[0].(*ssa.Store); ok && store.Val != element {
			return store
		}
	}
	return nil
}

// madeLength returns the length that a new slice was given, or nil for an array.
func madeLength(list ssa.Value) ssa.Value {
	switch list := list.(type) {
	case *ssa.MakeSlice:
		return list.Len
	case *ssa.Slice:
		return list.High
	}
	return nil
}

// fixedLength returns the length of a new list, if it is a constant.
func fixedLength(list ssa.Value) (int64, bool) {
	if array := gotype.Array(list.Type()); array != nil {
		return array.Len(), true
	}
	return constantOf(madeLength(list))
}

func constantOf(v ssa.Value) (int64, bool) {
	if c, ok := v.(*ssa.Const); ok {
		if n, ok := survey.Number(c); ok {
			return n.Int64()
		}
	}
	return 0, false
}

func isConstant(v ssa.Value, want int64) bool {
	n, ok := constantOf(v)
	return ok && n == want
}

// lengthArgument returns x if n is len(x) for a string or a slice, and else nil.
func lengthArgument(n ssa.Value) ssa.Value {
	if call, ok := n.(*ssa.Call); ok && survey.Builtin(call.Common()) == "len" && gotype.IsSequence(call.Call.Args[0].Type()) {
		return call.Call.Args[0]
	}
	return nil
}

func isLengthOf(n, list ssa.Value) bool {
	of := lengthArgument(n)
	return of != nil && sameRead(of, list)
}

// sameRead reports whether a and b are one value, or loads of one field with no call or store between them.
func sameRead(a, b ssa.Value) bool {
	if a == b {
		return true
	}
	x, _ := a.(*ssa.UnOp)
	y, _ := b.(*ssa.UnOp)
	if x == nil || y == nil || x.Op != token.MUL || y.Op != token.MUL || x.Block() != y.Block() || !sameAddress(x.X, y.X) {
		return false
	}
	if Precedes(y, x) {
		x, y = y, x
	}
	_, after := Around(x)
	next := slices.IndexFunc(after, func(instr ssa.Instruction) bool { return instr == y || mayWrite(instr) })
	return next >= 0 && after[next] == y
}

func mayWrite(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.Call:
		return survey.Builtin(instr.Common()) != "len"
	case *ssa.UnOp:
		return instr.Op == token.ARROW
	case *ssa.Store, *ssa.Send, *ssa.Select, *ssa.RunDefers:
		return true
	}
	return false
}

func sameAddress(a, b ssa.Value) bool {
	x, _ := a.(*ssa.FieldAddr)
	y, _ := b.(*ssa.FieldAddr)
	return a == b || x != nil && y != nil && x.Field == y.Field && sameAddress(x.X, y.X)
}

// covers reports whether n is the length of a new list.
func covers(n, list ssa.Value) bool {
	if length, ok := fixedLength(list); ok && isConstant(n, length) {
		return true
	}
	of := lengthArgument(n)
	return n == madeLength(list) || of != nil && (of == list || isLengthOf(madeLength(list), of))
}

// fillingLoop recognises a loop that counts through a new list and stores to
// element in every round. It returns a test for the instructions that can run
// only once the loop has ended by its condition, or nil.
func fillingLoop(list ssa.Value, element *ssa.IndexAddr) (done func(ssa.Instruction) bool) {
	store := soleStore(element)
	// A range over a list counts from -1, and steps before its test.
	counter, start := element.Index, int64(0)
	if step, ok := counter.(*ssa.BinOp); ok && step.Op == token.ADD && isConstant(step.Y, 1) {
		counter, start = step.X, -1
	}
	phi, ok := counter.(*ssa.Phi)
	if store == nil || !ok || !list.(ssa.Instruction).Block().Dominates(phi.Block()) || list.(ssa.Instruction).Block() == phi.Block() {
		return nil
	}
	head := phi.Block()
	// exit returns where b goes once index has reached the length, if b ends by testing that.
	exit := func(b *ssa.BasicBlock, isIndex func(ssa.Value) bool) *ssa.BasicBlock {
		if branch, ok := b.Instrs[len(b.Instrs)-1].(*ssa.If); ok {
			if test, ok := branch.Cond.(*ssa.BinOp); ok && test.Op == token.LSS && isIndex(test.X) && covers(test.Y, list) {
				return b.Succs[1]
			}
		}
		return nil
	}
	var tests []*ssa.BasicBlock
	end := exit(head, func(v ssa.Value) bool { return v == element.Index })
	if end != nil {
		tests = append(tests, head)
	}
	atHead := end != nil
	for i, pred := range head.Preds {
		edge := phi.Edges[i]
		if step, ok := edge.(*ssa.BinOp); head.Dominates(pred) {
			if !ok || step.Op != token.ADD || step.X != phi || !isConstant(step.Y, 1) || !store.Block().Dominates(pred) {
				return nil
			}
		} else if !isConstant(edge, start) {
			return nil
		}
		if !atHead {
			// A range over an integer tests on each edge into its body.
			next := exit(pred, func(v ssa.Value) bool { return v == edge || isConstant(v, 0) && isConstant(edge, 0) })
			if start != 0 || next == nil || end != nil && next != end {
				return nil
			}
			end, tests = next, append(tests, pred)
		}
	}
	if slices.ContainsFunc(end.Preds, func(b *ssa.BasicBlock) bool { return !slices.Contains(tests, b) || b.Succs[0] == end }) {
		return nil // a break leads there too
	}
	return func(later ssa.Instruction) bool { return end.Dominates(later.Block()) }
}

// isSetInTurn reports whether each element of a short list is stored by its constant index before any is read.
func isSetInTurn(list ssa.Value, uses []ssa.Instruction) bool {
	const short = 64
	length, ok := fixedLength(list)
	if !ok || length > short {
		return false
	}
	for i := range length {
		sets := func(use ssa.Instruction) bool {
			element, ok := use.(*ssa.IndexAddr)
			return ok && isConstant(element.Index, i) && soleStore(element) != nil &&
				!slices.ContainsFunc(uses, func(other ssa.Instruction) bool { return !isHarmless(other) && !Precedes(soleStore(element), other) })
		}
		if !slices.ContainsFunc(uses, sets) {
			return false
		}
	}
	return true
}
