package lowering

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/declare"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// A rangeChecker checks and assumes declared ranges in one function. The
// lowerer calls it around each instruction; a nil one does nothing.
type rangeChecker struct {
	*lowerer
	instr     ssa.Instruction                   // the current one
	replaced  map[ssa.Value]*sym                // the syms of its clamped operands
	unclamped map[*cmmcore.Value]*cmmcore.Value // from its operands that are checked but not clamped, to what they would be

	doubts    map[ssa.Value][]*doubt
	phis      []*ssa.Phi // that have doubts
	loans     []loan     // to the current call
	validated []*doubt   // that were handed to a validator
	reliances []*reliance
	ways      []*way
	locals
	spelling
}

func newRangeChecker(l *lowerer) *rangeChecker {
	if !l.declared.used {
		return nil
	}
	c := &rangeChecker{
		lowerer:   l,
		replaced:  make(map[ssa.Value]*sym),
		unclamped: make(map[*cmmcore.Value]*cmmcore.Value),
		doubts:    make(map[ssa.Value][]*doubt),
		spelling:  newSpelling(l.fn.SSA),
		locals:    newLocals(l.fn.SSA),
	}
	c.enterFunction()
	return c
}

// finish completes the function's ways.
func (c *rangeChecker) finish() {
	if c == nil {
		return
	}
	for _, phi := range c.phis {
		c.closeJoin(phi)
	}
	c.closeLocals()
	c.resolve()
	c.declared.ways = append(c.declared.ways, c.ways...)
	if len(c.ways) > 0 {
		c.fn.stores = true // so that it is analysed
	}
}

// before checks what instr lets into a range.
func (c *rangeChecker) before(instr ssa.Instruction) {
	if c == nil {
		return
	}
	c.instr = instr
	clear(c.unclamped)
	switch instr := instr.(type) {
	case *ssa.DebugRef:
		// To drop a value counts as a use, so that trying out a way in shows what it does.
		if c.noteSpelling(instr); c.dropped[instr.Expr] && !instr.IsAddr {
			c.use(instr.X)
		}
	case *ssa.Phi, *ssa.FieldAddr, *ssa.Field, *ssa.Extract:
		// They pass doubts on.
	case *ssa.Index:
		if c.use(instr.Index); gotype.Array(instr.X.Type()) == nil {
			c.use(instr.X)
		}
	case *ssa.IndexAddr:
		if c.use(instr.Index); gotype.Pointee(instr.X.Type()) == nil {
			c.use(instr.X)
		}
	case *ssa.Store:
		c.beforeStore(instr)
	case ssa.CallInstruction:
		c.beforeCall(instr)
	case *ssa.Return:
		c.beforeReturn(instr)
	case *ssa.Jump, *ssa.If:
		c.leave(instr.Block())
	default:
		if load, ok := instr.(*ssa.UnOp); ok && load.Op == token.MUL {
			return
		}
		var buffer [8]*ssa.Value
		for _, operand := range instr.Operands(buffer[:0]) {
			c.use(*operand)
		}
		c.checkEscapes(instr)
	}
}

// use checks an operand of the current instruction, which gives it no special role.
func (c *rangeChecker) use(v ssa.Value) {
	switch v := v.(type) {
	case nil, *ssa.Builtin:
	case *ssa.Function:
		c.functionValue(v)
	default:
		c.handOverAddress(v)
		c.settle(v)
	}
}

// after assumes what instr reads from a range, and doubts what it makes.
func (c *rangeChecker) after(instr ssa.Instruction) {
	if c == nil {
		return
	}
	for v, s := range c.replaced {
		if c.syms[v] = s; s == nil {
			delete(c.syms, v)
		}
	}
	clear(c.replaced)

	switch v := instr.(type) {
	case *ssa.Return:
		c.afterReturn(v)
	case *ssa.Alloc:
		c.afterAlloc(v)
	case *ssa.Phi:
		c.joinDoubts(v)
	case *ssa.Call:
		c.afterCall(v)
	case *ssa.Field:
		c.selected(v, v.X, v.Field, c.declared.Of(gotype.Struct(v.X.Type()).Field(v.Field)))
	case *ssa.Index:
		c.selected(v, v.X, declare.Each, nil)
	case *ssa.Extract:
		if c.doubts[v] == nil {
			c.arrives(v, nil)
		}
	case *ssa.Lookup:
		c.mayBeMissing(v, v.CommaOk)
	case *ssa.TypeAssert:
		if v.CommaOk {
			c.mayBeMissing(v, true)
		} else {
			c.arrives(v, nil)
		}
	case *ssa.Select:
		c.mayBeMissing(v, true)
	case *ssa.UnOp:
		switch v.Op {
		case token.MUL:
			c.afterLoad(v)
		case token.ARROW:
			c.mayBeMissing(v, v.CommaOk)
		default:
			c.computed(v)
		}
	case *ssa.ChangeType:
		c.converted(v, v.X)
	case *ssa.MultiConvert:
		c.converted(v, v.X)
	case *ssa.BinOp, *ssa.Convert, *ssa.Slice, *ssa.MakeSlice:
		c.computed(v.(ssa.Value))
	}
}

// arrives assumes the range of a value that comes from outside the function: r, or else its type's.
func (c *rangeChecker) arrives(v ssa.Value, r *declare.Range) {
	if r == nil {
		r = c.declared.OfType(v.Type())
	}
	if r != nil {
		c.assumeIn(c.block, c.facet(c.sym(v), r.Facet), r.Allowed)
	}
}

// computed doubts a new value of a type with a range.
func (c *rangeChecker) computed(v ssa.Value) {
	if r := c.declared.OfType(v.Type()); r != nil {
		d := c.doubtful(WayComputed, r, c.leafOrAny(c.sym(v), c.declared.Leaves(v.Type())[0]))
		c.doubts[v], d.way.Operand = []*doubt{d}, v
	}
}

// converted doubts the leaves of v that its operand x does not vouch for.
func (c *rangeChecker) converted(v, x ssa.Value) {
	leaves, had := c.declared.Leaves(v.Type()), c.declared.Leaves(x.Type())
	if c.declared.OfType(v.Type()) != nil || len(leaves) == 0 {
		c.computed(v)
		return
	}
	doubts := make([]*doubt, len(leaves))
	for i, leaf := range leaves {
		from, to := declare.Under(had, leaf.Path)
		if from < to && had[from].Range.Implies(leaf.Range) {
			continue
		}
		value := c.leafOrAny(c.sym(v), leaf)
		if from < to {
			c.assumeIn(c.block, value, had[from].Range.Allowed)
		}
		doubts[i] = c.doubtful(WayComputed, leaf.Range, value)
	}
	c.doubts[v] = doubts
}

// selected passes the doubts about a struct or an array on to its part v. If that is a field with a range, r is set.
func (c *rangeChecker) selected(v, whole ssa.Value, step int, r *declare.Range) {
	leaves := c.declared.Leaves(whole.Type())
	from, to := declare.Under(leaves, []int{step})
	doubts := c.doubtsOf(whole)
	if doubts == nil || !anyDoubt(doubts[from:to]) {
		c.arrives(v, r)
		return
	}
	c.doubts[v] = c.reveal(v, leaves[from:to], doubts[from:to], 1)
}

// reveal returns the doubts about v, which is the part of a value or a variable that
// has the given leaves and doubts. The first steps of their paths lead to it.
func (c *rangeChecker) reveal(v ssa.Value, leaves []declare.Leaf, doubts []*doubt, steps int) []*doubt {
	revealed := slices.Clone(doubts)
	for i, d := range doubts {
		if d == nil {
			continue
		}
		within := leaves[i]
		within.Path = within.Path[steps:]
		x := c.leafOf(c.sym(v), within)
		switch {
		case x == nil || x == d.value:
			continue
		case leaves[i].InArray():
			// The doubt is about some element, which need not be this one.
		case d.exact:
			c.block.Order(x, d.value, 0)
			c.block.Order(d.value, x, 0)
		default:
			c.block.Constrain(c.contract(reveals, d.limit.Allowed), 0, x, d.value)
		}
		revealed[i] = d.then(x)
	}
	return revealed
}

// mayBeMissing doubts the result of a lookup, an assertion or a receive, which is zero if there is none.
func (c *rangeChecker) mayBeMissing(v ssa.Value, commaOk bool) {
	if commaOk {
		c.zeroOnFailure(v, 1, func(int) bool { return false })
	} else if c.doubts[v] = c.missingDoubts(c.sym(v), v.Type()); c.doubts[v] == nil {
		c.arrives(v, nil)
	}
}

// missingDoubts returns the doubts about a value of type t that is in range or zero, or nil if that leaves none.
func (c *rangeChecker) missingDoubts(s *sym, t types.Type) []*doubt {
	if len(c.declared.NotZero(t)) == 0 {
		return nil
	}
	leaves := c.declared.Leaves(t)
	doubts := make([]*doubt, len(leaves))
	for i, leaf := range leaves {
		if !leaf.Range.AllowsZero() {
			doubts[i] = c.known(WayMissing, leaf.Range, c.leafOrAny(s, leaf), cmmcore.Int{})
			c.assumeIn(c.block, doubts[i].value, orZero(leaf.Range))
		}
	}
	return doubts
}

// zeroOnFailure doubts the parts of a tuple, which are zero or in range, and in
// range if the part at verdict is true or a nil error. It leaves some to the caller.
func (c *rangeChecker) zeroOnFailure(tuple ssa.Value, verdict int, skip func(int) bool) {
	var pending []*doubt
	for use := range survey.Uses(tuple) {
		if part, ok := use.(*ssa.Extract); ok && part.Index != verdict && !skip(part.Index) {
			c.doubts[part] = c.missingDoubts(c.field(c.sym(tuple), part.Index), part.Type())
			pending = append(pending, c.doubts[part]...)
		}
	}
	t := tuple.Type().(*types.Tuple).At(verdict).Type()
	if !anyDoubt(pending) || gotype.IsParam(t) {
		return
	}
	failsIf := gotype.IsError(t)
	c.bothWays(tuple, verdict, func(truth bool) {
		for _, d := range pending {
			if d != nil && truth != failsIf {
				c.assumeIn(c.block, d.value, d.limit.Allowed)
			}
		}
	})
}

// bothWays branches on a part of v, a boolean or an error, and calls assume on
// each side. A later test of that part brings back what was assumed.
func (c *rangeChecker) bothWays(v ssa.Value, part int, assume func(truth bool)) {
	verdict := c.resultPart(c.sym(v), part)
	yes, no, after := c.fn.core.NewBlock(), c.fn.core.NewBlock(), c.fn.core.NewBlock()
	c.block.Branch(c.facet(verdict, gotype.Scalar), yes, no)
	for _, c.block = range [...]*cmmcore.Block{yes, no} {
		assume(c.block == yes)
		c.block.Jump(after)
	}
	c.block = after
	flag := c.holding(v, gotype.Scalar, after.Phi(cmmcore.Boolean))
	flag.typ = verdict.typ
	flag.facets[gotype.Scalar].SetArgs(c.truth(true), c.truth(false))
	if _, several := v.Type().(*types.Tuple); several {
		c.sym(v).setField(part, flag)
	} else {
		c.syms[v] = flag
	}
}

// aside returns points at which cond is true and false, in blocks that lead nowhere.
func (c *rangeChecker) aside(cond *cmmcore.Value) (ifTrue, ifFalse *cmmcore.Value) {
	core := c.fn.core
	side, yes, no, rest := core.NewBlock(), core.NewBlock(), core.NewBlock(), core.NewBlock()
	c.block.Branch(nil, side, rest)
	side.Branch(cond, yes, no)
	c.block = rest
	return yes.Observe(), no.Observe()
}
