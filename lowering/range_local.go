package lowering

import (
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/declare"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/inlet"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// This file follows the variables whose leaves may be in doubt: those that the
// function has made and not yet shared, and those that a validator is given.

// A local is such a variable.
type local struct {
	addr   ssa.Value // an Alloc or a Parameter
	leaves []declare.Leaf

	sharedAt map[*ssa.BasicBlock]bool // the blocks on entry to which others may have its address
	shared   bool                     // they may at the current instruction
	changes  bool                     // something may put one of its leaves in doubt
	result   bool                     // it is returned as it is after a recovered panic
}

// locals is the part of a rangeChecker that follows them.
type locals struct {
	byAddress map[ssa.Value]*local
	all       []*local
	state     localDoubts   // at the current instruction
	ends      []localDoubts // by block, and nil until that is lowered
	merges    []localMerge
	fills     map[*ssa.Call][]*ssa.MakeInterface // the addresses that a decoder is given
}

// localDoubts holds the doubts of each variable, by leaf. The slices are never changed.
type localDoubts map[*local][]*doubt

// A localMerge is a doubt at the start of a block, whose phi awaits its arguments.
type localMerge struct {
	doubt *doubt
	block *ssa.BasicBlock
	of    *local
	leaf  int
}

func newLocals(fn *ssa.Function) locals {
	return locals{
		byAddress: make(map[ssa.Value]*local),
		state:     make(localDoubts),
		ends:      make([]localDoubts, len(fn.Blocks)),
		fills:     make(map[*ssa.Call][]*ssa.MakeInterface),
	}
}

// A span is the part of a local that an address points to.
type span struct {
	*local
	path     []int
	from, to int // of its leaves
}

// locate returns what addr points to, if that is part of a local and has leaves.
func (c *rangeChecker) locate(addr ssa.Value) (s span, ok bool) {
	if s.local = c.byAddress[survey.Root(addr)]; s.local == nil {
		return s, false
	}
	for addr != s.addr {
		switch step := addr.(type) {
		case *ssa.FieldAddr:
			s.path, addr = append(s.path, step.Field), step.X
		case *ssa.IndexAddr:
			s.path, addr = append(s.path, declare.Each), step.X
		}
	}
	slices.Reverse(s.path)
	s.from, s.to = declare.Under(s.leaves, s.path)
	return s, s.from < s.to
}

func (s span) inArray() bool { return slices.Contains(s.path, declare.Each) }

// doubtsIn returns the doubts about a span, by leaf.
func (c *rangeChecker) doubtsIn(s span) []*doubt {
	if doubts := c.state[s.local]; doubts != nil {
		return doubts[s.from:s.to]
	}
	return make([]*doubt, s.to-s.from)
}

// setDoubts replaces the doubts about a span. Those that are not given are gone.
func (c *rangeChecker) setDoubts(s span, doubts []*doubt) {
	all := make([]*doubt, len(s.leaves))
	copy(all, c.state[s.local])
	clear(all[s.from:s.to])
	copy(all[s.from:s.to], doubts)
	if c.state[s.local] = all; !anyDoubt(all) {
		delete(c.state, s.local)
	}
}

// followLocal starts to follow the variable at addr.
func (c *rangeChecker) followLocal(addr ssa.Value) span {
	v := &local{addr: addr, leaves: c.declared.Leaves(gotype.Pointee(addr.Type())), sharedAt: make(map[*ssa.BasicBlock]bool)}
	c.byAddress[addr], c.all = v, append(c.all, v)
	return span{local: v, to: len(v.leaves)}
}

func (c *rangeChecker) afterAlloc(alloc *ssa.Alloc) {
	t := gotype.Pointee(alloc.Type())
	if len(c.declared.Leaves(t)) == 0 || madeSlice(alloc) != nil {
		return
	}
	if survey.IsListLiteral(alloc) || alloc.Comment == "complit" && gotype.Array(t) != nil {
		if !inlet.IsComplete(alloc) {
			c.unchecked(WayElements, nil, false, c.declared.NotZero(t)...)
		}
		return
	}
	whole := c.followLocal(alloc)
	c.surveyLocal(whole.local, alloc)
	if !c.isUnnamedResult(alloc) && (gotype.Array(t) == nil || !inlet.IsFilled(alloc)) {
		c.setDoubts(whole, c.zeroDoubts(t))
	}
}

// isUnnamedResult reports whether alloc holds a result that only a return statement can set or read.
func (c *rangeChecker) isUnnamedResult(alloc *ssa.Alloc) bool {
	for v := range c.fn.SSA.Signature.Results().Variables() {
		if v.Name() == "" && v.Pos() == alloc.Pos() && v.Pos().IsValid() {
			return true
		}
	}
	return false
}

// surveyLocal finds what the uses of an address within v do to it.
func (c *rangeChecker) surveyLocal(v *local, addr ssa.Value) {
	if _, ok := c.locate(addr); !ok {
		return
	}
	for use := range survey.Uses(addr) {
		switch use := use.(type) {
		case *ssa.FieldAddr, *ssa.IndexAddr:
			c.surveyLocal(v, use.(ssa.Value))
			continue
		case *ssa.UnOp:
			v.result = v.result || c.info.Resumes && use.Block() == c.fn.SSA.Recover
			continue
		case *ssa.Phi:
			for i, pred := range use.Block().Preds {
				if use.Edges[i] == addr {
					v.shareAfter(pred)
				}
			}
		}
		if v.changes = true; c.shares(use, addr) {
			v.shareAfter(use.Block())
		}
	}
}

// shareAfter records that others have the variable's address once b has run.
func (v *local) shareAfter(b *ssa.BasicBlock) {
	for _, next := range b.Succs {
		// Passing the Alloc again makes a new variable.
		if !v.sharedAt[next] && next != v.addr.(*ssa.Alloc).Block() {
			v.sharedAt[next] = true
			v.shareAfter(next)
		}
	}
}

// shares reports whether addr can be used once the instruction use is over.
func (c *rangeChecker) shares(use ssa.Instruction, addr ssa.Value) bool {
	switch use := use.(type) {
	case *ssa.Store:
		return use.Val == addr
	case *ssa.BinOp:
		return false
	case *ssa.Call:
		return c.inlets().ToleranceOf(use, addr) == nil
	case *ssa.MakeInterface:
		fate := c.inlets().Fate(use)
		return fate.Lost || fate.Opened || fate.Kind == inlet.Reflected
	}
	return true
}

// enter starts a block with the doubts that its edges bring.
func (c *rangeChecker) enter(b *ssa.BasicBlock) {
	if c == nil || b.Index == 0 {
		return
	}
	edges := c.joins[b.Index].edges
	inLoop := len(edges) < len(b.Preds)
	c.state = make(localDoubts)
	for _, v := range c.all {
		if alloc, ok := v.addr.(*ssa.Alloc); ok {
			if alloc.Block() == b || !alloc.Block().Dominates(b) {
				continue
			}
			v.shared = v.sharedAt[b]
		}
		if len(edges) == 0 {
			continue
		}
		whole := span{local: v, to: len(v.leaves)}
		doubts := make([]*doubt, len(v.leaves))
		for i, leaf := range v.leaves {
			first, differ, callers := c.doubtAtEnd(edges[0].from, v, i), false, false
			for _, e := range edges {
				d := c.doubtAtEnd(e.from, v, i)
				differ, callers = differ || d != first, callers || d != nil && d.callers
			}
			if doubts[i] = first; differ || inLoop && v.changes && (first != nil || !v.shared) {
				t, _ := c.types.Facet(leaf.Type, leaf.Range.Facet)
				doubts[i] = &doubt{limit: leaf.Range, value: c.joins[b.Index].block.Phi(t), callers: callers}
				c.merges = append(c.merges, localMerge{doubts[i], b, v, i})
			}
		}
		c.setDoubts(whole, doubts)
	}
}

func (c *rangeChecker) doubtAtEnd(b *ssa.BasicBlock, v *local, leaf int) *doubt {
	if doubts := c.ends[b.Index][v]; doubts != nil {
		return doubts[leaf]
	}
	return nil
}

// leave ends a block that has successors.
func (c *rangeChecker) leave(b *ssa.BasicBlock) {
	jump := c.instr
	for _, next := range b.Succs {
		for _, instr := range next.Instrs {
			phi, ok := instr.(*ssa.Phi)
			if !ok {
				break
			}
			edge := edgeFrom(phi, b)
			c.instr = phi
			c.checkIdentical(edge, phi.Type())
			if fn, ok := edge.(*ssa.Function); ok {
				c.functionValue(fn)
			}
			c.handOverAddress(edge)
		}
	}
	c.instr, c.ends[b.Index] = jump, maps.Clone(c.state)
}

// closeLocals gives the phis of the merged doubts their arguments.
func (c *rangeChecker) closeLocals() {
	for _, m := range c.merges {
		var args []*cmmcore.Value
		for _, e := range c.joins[m.block.Index].edges {
			leaf, d := m.of.leaves[m.leaf], c.doubtAtEnd(e.from, m.of, m.leaf)
			if d == nil {
				args = append(args, c.soundLeaf(e.block, leaf))
				continue
			}
			m.doubt.from = append(m.doubt.from, d)
			if t := m.doubt.value.Type(); d.value.Type().Range().Within(t.Range()) {
				args = append(args, d.value)
			} else {
				args = append(args, c.anyLeaf(e.block, leaf))
			}
		}
		m.doubt.value.SetArgs(args...)
	}
}
