package lowering

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/declare"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/inlet"
)

// This file checks and assumes declared ranges at loads, stores and addresses.

// rangeAt returns the range of the field or the package variable that addr points to, or nil.
func (c *rangeChecker) rangeAt(addr ssa.Value) *declare.Range {
	switch addr := addr.(type) {
	case *ssa.FieldAddr:
		return c.declared.Of(gotype.Struct(addr.X.Type()).Field(addr.Field))
	case *ssa.Global:
		return c.declared.Of(addr.Object())
	}
	return nil
}

func (c *rangeChecker) afterLoad(load *ssa.UnOp) {
	s, ok := c.locate(load.X)
	if !ok || !anyDoubt(c.doubtsIn(s)) {
		c.arrives(load, c.rangeAt(load.X))
		return
	}
	doubts := c.reveal(load, s.leaves[s.from:s.to], c.doubtsIn(s), len(s.path))
	if c.doubts[load] = doubts; !s.inArray() {
		// A test of what was loaded is a test of the variable.
		c.setDoubts(s, c.exactly(s, doubts))
	}
}

// exactly returns doubts for a span whose leaves are now known to be the values in question.
func (c *rangeChecker) exactly(s span, doubts []*doubt) []*doubt {
	exact := slices.Clone(doubts)
	for i, d := range doubts {
		if d != nil && !s.shared && !s.leaves[s.from+i].InArray() {
			exact[i] = d.then(d.value)
			exact[i].exact = true
		}
	}
	return exact
}

func (c *rangeChecker) beforeStore(store *ssa.Store) {
	v, own := store.Val, c.rangeAt(store.Addr)
	c.checkIdentical(v, gotype.Pointee(store.Addr.Type()))
	c.storeToResult(store)
	_, constant := v.(*ssa.Const)
	s, ok := c.locate(store.Addr)
	if !ok || s.shared || s.inArray() {
		if own == nil || !constant {
			c.use(v)
		}
		if own != nil {
			c.checkOperand(WayStore, own, v)
			c.clamp(v, nil, own.Facet, own.Allowed)
		}
		if ok && !s.inArray() {
			c.setDoubts(s, nil)
		}
		return
	}

	var doubts []*doubt
	if len(c.declared.Leaves(v.Type())) == 0 {
		c.use(v)
	} else if own == nil || !constant {
		doubts = c.doubtsOf(v)
	}
	if own != nil {
		d := c.doubtful(WayStore, own, c.leafOrAny(c.sym(v), declare.Leaf{Type: v.Type(), Range: own}))
		if d.way.Operand = v; anyDoubt(doubts) {
			d.from, d.callers = doubts, doubts[0].callers
		}
		if n, ok := d.value.Constant(); ok && own.Allowed.Contains(n) {
			d = nil
		}
		doubts = []*doubt{d}
	}
	c.setDoubts(s, c.exactly(s, doubts))
	c.mayReturnNow(s)
}

// mayReturnNow checks a result that a recovered panic would return as it is.
func (c *rangeChecker) mayReturnNow(s span) {
	for _, d := range c.doubtsIn(s) {
		if d != nil && s.result {
			c.rely(d, c.block.Observe(), true) // zero is reported once for the function
		}
	}
}

// leafPlace returns where a leaf of a local lies, or nil if it is in an array.
func (c *rangeChecker) leafPlace(v *local, leaf declare.Leaf) *place {
	if leaf.InArray() {
		return nil
	}
	p := c.referent(c.sym(v.addr))
	for _, i := range leaf.Path {
		p = c.fieldPlace(p, gotype.Struct(p.typ), i)
	}
	return p
}

// settleLeaves checks the doubts about those leaves of a span that others are about to rely on.
func (c *rangeChecker) settleLeaves(s span, relied func(leaf int) bool) {
	doubts := slices.Clone(c.doubtsIn(s))
	for i, d := range doubts {
		if d == nil || !relied(i) {
			continue
		}
		c.rely(d, c.block.Observe(), false)
		doubts[i] = nil
		if p := c.leafPlace(s.local, s.leaves[s.from+i]); p != nil {
			if held := lookup(c.memory.entries, p); held != nil {
				c.memory.forget(func(q *place) bool { return q == p })
				c.memory.add(p, c.clamped(held, nil, d.limit.Facet, d.limit.Allowed))
			}
		}
	}
	c.setDoubts(s, doubts)
}

// handOverAddress checks an operand of the current instruction that may be an address.
func (c *rangeChecker) handOverAddress(addr ssa.Value) {
	if _, pointer := addr.Type().(*types.Pointer); !pointer || inlet.IsComparison(c.instr) {
		return
	}
	box, boxed := c.instr.(*ssa.MakeInterface)
	s, isLocal := c.locate(addr)
	switch {
	case isLocal && c.shares(c.instr, addr):
		c.settleLeaves(s, func(int) bool { return true })
		s.shared = true
	case isLocal && boxed:
		t := gotype.Pointee(addr.Type())
		methods, fate := inlet.PrintingMethods, c.inlets().Fate(box)
		if fate.Kind == inlet.Filled {
			methods = inlet.DecodingMethods
		}
		c.settleLeaves(s, func(i int) bool {
			return len(c.declared.Leaves(t)) > 0 && c.inlets().Assumed(t, s.leaves[s.from+i].Path[len(s.path):], methods)
		})
	}
	// A pointer carries the range of its type, but not that of a field or a variable.
	if r := c.rangeAt(addr); r != nil && !boxed && !c.declared.OfType(gotype.Pointee(addr.Type())).Implies(r) {
		c.unchecked(WayAddress, addr, false, r)
	}
}

// fill doubts what a decoder has just been able to set through a pointer.
func (c *rangeChecker) fill(box *ssa.MakeInterface) {
	s, _ := c.locate(box.X)
	t, decoder := gotype.Pointee(box.X.Type()), c.inlets().Fate(box).Decoder
	doubts := slices.Clone(c.doubtsIn(s))
	for i, old := range doubts {
		leaf := s.leaves[s.from+i]
		sets := decoder.Sets(t, leaf.Path[len(s.path):])
		switch {
		case sets && s.shared:
			c.unchecked(WayFilled, nil, false, leaf.Range)
			continue
		case sets:
			value := c.anyLeaf(c.block, leaf)
			if p := c.leafPlace(s.local, leaf); p != nil {
				value = c.facet(c.read(p, c.instr.(ssa.Value)), leaf.Range.Facet)
			}
			doubts[i] = c.doubtful(WayDecoded, leaf.Range, value)
		case old != nil:
			// A method of the type may have given it a value.
			doubts[i] = old.then(c.anyLeaf(c.block, leaf))
			c.block.Constrain(c.contract(mends, leaf.Range.Allowed), 0, doubts[i].value, old.value)
		}
	}
	c.setDoubts(s, doubts)
	c.mayReturnNow(s)
}
