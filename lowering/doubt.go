package lowering

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/declare"
)

// A doubt says that one leaf of a value or of a variable is not known to be in its range.
type doubt struct {
	limit *declare.Range

	// value is the leaf if that is out of range, and otherwise some number in range.
	// For the elements of an array it is any one of them.
	value *cmmcore.Value
	exact bool // it is the leaf in any case

	way     *way     // by which it came, or nil
	from    []*doubt // the earlier doubts that it may stem from
	callers bool     // it may stem from a parameter that a caller is yet to validate
	tested  bool
}

// then returns the doubt about the same leaf at a later point.
func (d *doubt) then(value *cmmcore.Value) *doubt {
	return &doubt{limit: d.limit, value: value, from: []*doubt{d}, callers: d.callers}
}

// trace visits d and all that it may stem from.
func (d *doubt) trace(seen map[*doubt]bool, visit func(*doubt)) {
	if !seen[d] {
		seen[d] = true
		visit(d)
		for _, earlier := range d.from {
			earlier.trace(seen, visit)
		}
	}
}

func anyDoubt(doubts []*doubt) bool {
	return slices.ContainsFunc(doubts, func(d *doubt) bool { return d != nil })
}

// doubtful returns the doubt about a value that enters r here.
func (c *rangeChecker) doubtful(kind WayKind, r *declare.Range, value *cmmcore.Value) *doubt {
	return &doubt{limit: r, value: value, way: c.check(kind, r, value)}
}

// known returns the doubt about a value that is out of its range only by being n.
func (c *rangeChecker) known(kind WayKind, r *declare.Range, value *cmmcore.Value, n cmmcore.Int) *doubt {
	w := c.newWay(kind, r)
	w.Values, w.fixed = cmmcore.Between(n, n), true
	return &doubt{limit: r, value: value, way: w}
}

// zeroDoubts returns the doubts about the zero value of t.
func (c *rangeChecker) zeroDoubts(t types.Type) []*doubt {
	leaves := c.declared.Leaves(t)
	doubts := make([]*doubt, len(leaves))
	for i, leaf := range leaves {
		if !leaf.Range.AllowsZero() {
			core, _ := c.types.Facet(leaf.Type, leaf.Range.Facet)
			doubts[i] = c.known(WayZero, leaf.Range, c.fn.core.Const(core, cmmcore.Int{}), cmmcore.Int{})
		}
	}
	return doubts
}

// doubtsOf returns the doubts about v, by leaf. A value that
// was read from a field with a range has one, whatever its type.
func (c *rangeChecker) doubtsOf(v ssa.Value) []*doubt {
	constant, ok := v.(*ssa.Const)
	doubts, known := c.doubts[v]
	if known || !ok || len(c.declared.Leaves(v.Type())) == 0 {
		return doubts
	}
	if r := c.declared.OfType(v.Type()); r == nil || c.isImplicitZero(constant) {
		doubts = c.zeroDoubts(v.Type())
	} else if value := c.facet(c.sym(v), r.Facet); value.Kind() != cmmcore.Const {
		doubts = []*doubt{c.doubtful(WayConstant, r, value)}
	} else if n, _ := value.Constant(); !r.Allowed.Contains(n) {
		doubts = []*doubt{c.known(WayConstant, r, value, n)}
	}
	for _, d := range doubts {
		if d != nil {
			if d.way.Expr = c.written[v]; d.way.Kind == WayConstant {
				d.way.Index = operandIndex(c.instr, v)
			}
		}
	}
	c.doubts[v] = doubts
	return doubts
}

// operandIndex returns the place of v among the arguments or results of instr in the source, or -1.
func operandIndex(instr ssa.Instruction, v ssa.Value) int {
	switch instr := instr.(type) {
	case *ssa.Return:
		return slices.Index(instr.Results, v)
	case ssa.CallInstruction:
		common := instr.Common()
		return max(-1, slices.Index(common.Args, v)-len(common.Args)+common.Signature().Params().Len())
	}
	return -1
}

// rely records that the current instruction needs a doubted leaf to be in range at point.
func (c *rangeChecker) rely(d *doubt, point *cmmcore.Value, zeroOK bool) *reliance {
	point.SetArgs(append(point.Args(), d.value)...)
	r := &reliance{doubt: d, point: point, instr: c.instr, pos: c.position(c.instr), zeroOK: zeroOK}
	c.reliances = append(c.reliances, r)
	return r
}

// joinDoubts gives a phi a doubt for each leaf that an edge may bring one for.
func (c *rangeChecker) joinDoubts(phi *ssa.Phi) {
	leaves := c.declared.Leaves(phi.Type())
	doubts := make([]*doubt, len(leaves))
	for k, edge := range phi.Edges {
		// What comes round a loop is not known yet.
		var incoming []*doubt
		later := c.ends[phi.Block().Preds[k].Index] == nil
		if !later {
			incoming = c.doubtsOf(edge)
		}
		for i, leaf := range leaves {
			if !later && (incoming == nil || incoming[i] == nil) {
				continue
			}
			if doubts[i] == nil {
				doubts[i] = &doubt{limit: leaf.Range, value: c.leafOrAny(c.sym(phi), leaf)}
			}
			doubts[i].callers = doubts[i].callers || !later && incoming[i].callers
		}
	}
	if anyDoubt(doubts) {
		c.doubts[phi], c.phis = doubts, append(c.phis, phi)
	}
}

// edgeFrom returns the value that a phi takes from one of its block's predecessors.
func edgeFrom(phi *ssa.Phi, pred *ssa.BasicBlock) ssa.Value {
	return phi.Edges[max(0, slices.Index(phi.Block().Preds, pred))]
}

// closeJoin connects the doubts of a phi to those of its edges.
func (c *rangeChecker) closeJoin(phi *ssa.Phi) {
	leaves := c.declared.Leaves(phi.Type())
	for _, e := range c.joins[phi.Block().Index].edges {
		edge := edgeFrom(phi, e.from)
		c.instr, c.block = phi, e.block
		incoming := c.doubtsOf(edge)
		for i, d := range c.doubts[phi] {
			switch {
			case d == nil:
			case incoming != nil && incoming[i] != nil:
				d.from = append(d.from, incoming[i])
			case len(leaves[i].Path) > 0:
				// Nothing has been assumed of a struct's fields until one is selected.
				c.assumeIn(e.block, c.leafOf(c.sym(edge), leaves[i]), d.limit.Allowed)
			}
		}
	}
}

// resolve tells each way of the places that rely on its value, and whether that is tested.
func (c *rangeChecker) resolve() {
	seen := make(map[*doubt]bool)
	tested := func(d *doubt) {
		if d != nil && d.tested {
			d.trace(seen, func(d *doubt) {
				if d.way != nil {
					d.way.tested = true
				}
			})
		}
	}
	for _, doubts := range c.doubts {
		for _, d := range doubts {
			tested(d)
		}
	}
	for _, d := range c.validated {
		tested(d)
	}
	for _, r := range c.reliances {
		r.doubt.trace(make(map[*doubt]bool), func(d *doubt) {
			switch {
			case r.shown && (d.way == nil || d.way.tested):
				// A value that has failed its test may well be printed.
			case d.way != nil:
				d.way.reliance = append(d.way.reliance, r)
			case d.callers && d.from == nil:
				c.instr = r.instr
				w := c.newWay(WayUnvalidated, d.limit)
				w.Point, w.Value, w.tested, w.reliance = r.point, r.doubt.value, true, []*reliance{r}
			}
		})
	}
}
