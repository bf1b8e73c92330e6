package lowering

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/declare"
	"github.com/bitrange/bitrange/lowering/internal/inlet"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// Generic code does not know the ranges of its type arguments. This file checks
// each use of an instance against the values that the code makes of them.

// brokenBy returns the ranges that generic code can break in the type argument
// t, and whether that takes more than the code is seen to do.
func (p *program) brokenBy(made inlet.Makes, t types.Type) (broken []*declare.Range, remote bool) {
	add := func(bits inlet.Makes, ranges []*declare.Range) {
		for _, r := range ranges {
			if made&bits != 0 && !slices.Contains(broken, r) {
				broken = append(broken, r)
			}
		}
	}
	if made == 0 {
		return nil, false
	}
	settable, beyond := p.declared.Settable(declare.Decoder{}, t), p.declared.Beyond(declare.Decoder{}, t)
	add(inlet.MakesZero, p.declared.NotZero(t))
	for _, leaf := range p.declared.Leaves(t) {
		add(inlet.MakesAny, []*declare.Range{leaf.Range})
	}
	add(inlet.FillsPointer, settable)
	add(inlet.FillsPointer|inlet.FillsValue, beyond)
	seen := len(broken)
	add(inlet.LosesPointer, settable)
	add(inlet.LosesPointer|inlet.LosesValue, beyond)
	return broken, seen == 0
}

// returnsMade reports whether all that an instance can break of its type argument i is in its results.
func (c *rangeChecker) returnsMade(generic *types.Func, i int, arg types.Type) bool {
	return inlet.OnlyReturns(generic, i) && len(c.declared.Beyond(declare.Decoder{}, arg)) == 0
}

// instantiates checks a use of fn, if that is an instance. The call is nil unless its results can be followed.
func (c *rangeChecker) instantiates(fn *ssa.Function, call *ssa.Call) {
	generic, args := inlet.Instance(fn)
	if generic == nil {
		return
	}
	for i, made := range c.inlets().Makes(generic) {
		if broken, remote := c.brokenBy(made, args[i]); len(broken) > 0 && (call == nil || !c.returnsMade(generic, i, args[i])) {
			c.unchecked(WayGeneric, nil, remote, broken...)
		}
	}
}

// doubtInstance doubts the results that a generic function may have made itself, and returns their indexes.
func (c *rangeChecker) doubtInstance(call *ssa.Call) (doubted map[int]bool) {
	fn, _ := call.Call.Value.(*ssa.Function)
	if fn == nil {
		return nil
	}
	generic, args := inlet.Instance(fn)
	if generic == nil {
		return nil
	}
	doubted = make(map[int]bool)
	for i, made := range c.inlets().Makes(generic) {
		broken, remote := c.brokenBy(made, args[i])
		if len(broken) == 0 || !c.returnsMade(generic, i, args[i]) {
			continue
		}
		results := generic.Signature().Results()
		for k := range results.Len() {
			if types.Unalias(results.At(k).Type()) != generic.Signature().TypeParams().At(i) {
				continue
			}
			doubted[k] = true
			s, leaves := c.resultPart(c.sym(call), k), c.declared.Leaves(args[i])
			doubts := make([]*doubt, len(leaves))
			for n, leaf := range leaves {
				if !slices.Contains(broken, leaf.Range) {
					continue
				}
				value := c.leafOrAny(s, leaf)
				if made == inlet.MakesZero {
					c.assumeIn(c.block, value, orZero(leaf.Range))
				}
				doubts[n] = c.doubtful(WayInstance, leaf.Range, value)
				doubts[n].way.Remote = remote
			}
			if results.Len() == 1 {
				c.doubts[call] = doubts
			}
			for use := range survey.Uses(call) {
				if part, ok := use.(*ssa.Extract); ok && part.Index == k {
					c.doubts[part] = doubts
				}
			}
		}
	}
	return doubted
}
