package lowering

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/declare"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// This file states ranges in the core's terms: as assumptions, and as clamps.

// A contractKey names a contract about one range.
type contractKey struct {
	shape contractShape
	limit cmmcore.Range
}

type contractShape uint8

const (
	lies    contractShape = iota // x is in the range
	clamps                       // x is the number in the range that is nearest to y
	reveals                      // x is in the range if y is, and else is y
	mends                        // x is in the range, or is y
)

// contract returns a contract on the operands x and, unless the shape is lies, y.
func (c *rangeChecker) contract(shape contractShape, limit cmmcore.Range) *cmmcore.Contract {
	key := contractKey{shape, limit}
	contract := c.declared.contracts[key]
	if contract != nil {
		return contract
	}
	one, equal := cmmcore.Int64(1), []cmmcore.Bound{{X: 0, Y: 1}, {X: 1, Y: 0}}
	below, above := everything.AtMost(limit.Lo().Sub(one)), everything.AtLeast(limit.Hi().Add(one))
	pair := func(x, y cmmcore.Range, bounds []cmmcore.Bound) cmmcore.Case {
		return cmmcore.Case{Ranges: []cmmcore.Range{x, y}, Bounds: bounds}
	}
	contract = new(cmmcore.Contract)
	switch shape {
	case lies:
		contract.Cases = []cmmcore.Case{{Ranges: []cmmcore.Range{limit}}}
	case clamps:
		contract.Cases = []cmmcore.Case{pair(limit, limit, equal), pair(limit.AtMost(limit.Lo()), below, nil), pair(limit.AtLeast(limit.Hi()), above, nil)}
	case reveals:
		contract.Cases = []cmmcore.Case{pair(limit, limit, nil), pair(below, below, equal), pair(above, above, equal)}
	case mends:
		contract.Cases = []cmmcore.Case{pair(limit, everything, nil), pair(below, below, equal), pair(above, above, equal)}
	}
	c.declared.contracts[key] = contract
	return contract
}

// assumeIn assumes that x, which may be nil, lies in limit.
func (c *rangeChecker) assumeIn(block *cmmcore.Block, x *cmmcore.Value, limit cmmcore.Range) {
	if x != nil && x.Kind() != cmmcore.Const {
		block.Constrain(c.contract(lies, limit), 0, x)
	}
}

// orZero returns the least interval that holds a range and zero.
func orZero(r *declare.Range) cmmcore.Range {
	hull := r.Allowed.Join(onlyZero)
	return cmmcore.Between(hull.Lo(), hull.Hi())
}

// leafOf returns the number that a leaf of s is, or nil if it is not followed.
func (c *rangeChecker) leafOf(s *sym, leaf declare.Leaf) *cmmcore.Value {
	if leaf.InArray() {
		return nil
	}
	for _, i := range leaf.Path {
		if gotype.Struct(s.typ) == nil {
			return nil
		}
		s = c.field(s, i)
	}
	return c.facet(s, leaf.Range.Facet)
}

// anyLeaf returns an arbitrary value for a leaf.
func (c *rangeChecker) anyLeaf(block *cmmcore.Block, leaf declare.Leaf) *cmmcore.Value {
	t, _ := c.types.Facet(leaf.Type, leaf.Range.Facet)
	return block.Input(t)
}

// soundLeaf returns an arbitrary value within a leaf's range.
func (c *rangeChecker) soundLeaf(block *cmmcore.Block, leaf declare.Leaf) *cmmcore.Value {
	v := c.anyLeaf(block, leaf)
	v.Limit(&leaf.Range.Allowed)
	return v
}

func (c *rangeChecker) leafOrAny(s *sym, leaf declare.Leaf) *cmmcore.Value {
	if v := c.leafOf(s, leaf); v != nil {
		return v
	}
	return c.anyLeaf(c.block, leaf)
}

// clamped returns s with the leaf at path brought into limit.
func (c *rangeChecker) clamped(s *sym, path []int, f gotype.Facet, limit cmmcore.Range) *sym {
	if len(path) > 0 {
		if path[0] == declare.Each || gotype.Struct(s.typ) == nil {
			return s
		}
		part, whole := c.clamped(c.field(s, path[0]), path[1:], f, limit), *s
		whole.fields, whole.same = slices.Clone(s.fields), nil
		whole.setField(path[0], part)
		return &whole
	}
	v := c.facet(s, f)
	if v == nil {
		return s
	}
	if n, ok := v.Constant(); ok && limit.Contains(n) {
		return s
	}
	inside := c.block.Input(v.Type())
	inside.Origin = &Source{Value: s.source.Value, Length: f == gotype.Len}
	c.block.Constrain(c.contract(clamps, limit), 1, inside, v)
	result := &sym{typ: s.typ, block: c.block, source: s.source, place: s.place, fromCaller: s.fromCaller}
	result.facets[f] = inside
	return result
}

// clamp lets the current instruction see v with a leaf brought into limit.
func (c *rangeChecker) clamp(v ssa.Value, path []int, f gotype.Facet, limit cmmcore.Range) {
	s := c.sym(v)
	if _, saved := c.replaced[v]; !saved {
		c.replaced[v] = c.syms[v]
	}
	c.syms[v] = c.clamped(s, path, f, limit)
}
