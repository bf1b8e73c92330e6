package lowering

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/declare"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/inlet"
	"github.com/bitrange/bitrange/lowering/internal/survey"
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

// newWay adds a way at the current instruction.
func (c *rangeChecker) newWay(kind WayKind, r *declare.Range) *way {
	w := &way{Way: Way{Declaration: declaration(r), Kind: kind, Pos: c.position(c.instr), Index: -1, Func: c.fn, Instr: c.instr}}
	c.ways = append(c.ways, w)
	return w
}

// check adds a way by which value enters r here.
func (c *rangeChecker) check(kind WayKind, r *declare.Range, value *cmmcore.Value) *way {
	w := c.newWay(kind, r)
	if w.Value = value; value == nil {
		w.Kind = WayOpaque
	} else if r.Facet == gotype.Scalar {
		// The operands may be known better than as the results of their own arithmetic.
		const deep = 6
		for _, depth := range [...]int{1, deep} {
			if exact := c.unbounded(value, depth); exact != value && exact != c.unclamped[value] {
				w.unbound = append(w.unbound, exact)
			}
		}
	}
	w.Point = c.block.Observe(append([]*cmmcore.Value{value}, w.unbound...)...)
	return w
}

// checkOperand is check for an operand of the current instruction.
func (c *rangeChecker) checkOperand(kind WayKind, r *declare.Range, v ssa.Value) *way {
	w := c.check(kind, r, c.facet(c.sym(v), r.Facet))
	w.Operand = v
	return w
}

// unbounded returns v as it would be if the last few 64-bit operations did not wrap.
func (c *rangeChecker) unbounded(v *cmmcore.Value, depth int) *cmmcore.Value {
	const wide = 64
	switch op := v.Op(); {
	case c.unclamped[v] != nil:
		return c.unclamped[v]
	case depth == 0 || v.Type().Width() != wide:
	case op == cmmcore.Cast && v.Args()[0].Type() == v.Type():
		if exact := c.unbounded(v.Args()[0], depth); exact != v.Args()[0] {
			return exact
		}
	case op == cmmcore.Add, op == cmmcore.Mul, op == cmmcore.Sub && v.Type().Signed():
		return c.block.Apply(op, cmmcore.Integer, 0, c.unbounded(v.Args()[0], depth-1), c.unbounded(v.Args()[1], depth-1))
	case op == cmmcore.Min, op == cmmcore.Max, op == cmmcore.Div && v.Args()[1].Kind() == cmmcore.Const:
		if x, y := c.unbounded(v.Args()[0], depth-1), c.unbounded(v.Args()[1], depth-1); x != v.Args()[0] || y != v.Args()[1] {
			return c.block.Apply(op, cmmcore.Integer, 0, x, y)
		}
	}
	return v
}

// unchecked adds ways at the current instruction that fail if it is reached.
func (c *rangeChecker) unchecked(kind WayKind, about ssa.Value, remote bool, ranges ...*declare.Range) {
	if len(ranges) > 0 {
		c.uncheckedAt(c.block.Observe(), kind, about, remote, ranges)
	}
}

func (c *rangeChecker) uncheckedAt(point *cmmcore.Value, kind WayKind, about ssa.Value, remote bool, ranges []*declare.Range) {
	for _, r := range ranges {
		w := c.newWay(kind, r)
		w.Point, w.Expr, w.Remote = point, c.written[about], remote
	}
}

// doubtful returns the doubt about a value that enters r here.
func (c *rangeChecker) doubtful(kind WayKind, r *declare.Range, value *cmmcore.Value) *doubt {
	return &doubt{limit: r, value: value, way: c.check(kind, r, value)}
}

// known returns the doubt about a value that is out of its range only by being n.
func (c *rangeChecker) known(kind WayKind, r *declare.Range, value *cmmcore.Value, n cmmcore.Int) *doubt {
	w := c.newWay(kind, r)
	w.Values, w.fixed, w.lenient = cmmcore.Between(n, n), true, true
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
	if r := c.declared.OfType(v.Type()); r == nil || inlet.IsZero(constant) && c.written[v] != nil && !c.assigned[v] {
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
func (c *rangeChecker) rely(d *doubt, point *cmmcore.Value, zeroOK bool) {
	point.SetArgs(append(point.Args(), d.value)...)
	c.reliances = append(c.reliances, &reliance{d, point, c.instr, c.position(c.instr), zeroOK})
}

// settle checks the doubts about an operand of the current instruction, unless that can do without the range.
func (c *rangeChecker) settle(v ssa.Value) {
	doubts := c.doubtsOf(v)
	if !anyDoubt(doubts) {
		return
	}
	leaves := c.declared.Leaves(v.Type())
	for i, d := range doubts {
		if d == nil {
			continue
		}
		var path []int
		if len(leaves) > 0 {
			path = leaves[i].Path
		}
		if c.canDoWithout(v, d, path) {
			continue
		}
		c.rely(d, c.block.Observe(), false)
		// To clamp the counter of a loop could keep it from ever ending.
		if _, counts := v.(*ssa.Phi); !counts || !c.recomputes(v) || !d.tested && !inlet.IsCompared(c.instr) {
			c.clamp(v, path, d.limit.Facet, d.limit.Allowed)
		} else {
			c.unclamped[d.value] = c.facet(c.clamped(c.sym(v), nil, d.limit.Facet, d.limit.Allowed), d.limit.Facet)
		}
	}
}

// canDoWithout reports whether the current instruction may be given an operand with a leaf out of range.
func (c *rangeChecker) canDoWithout(v ssa.Value, d *doubt, path []int) bool {
	typed := len(c.declared.Leaves(v.Type())) > 0
	if box, ok := c.instr.(*ssa.MakeInterface); ok {
		fate := c.inlets().Fate(box)
		return !typed || fate.Kind == inlet.Read && !fate.Opened && !c.inlets().Assumed(v.Type(), path, inlet.PrintingMethods)
	}
	if inlet.IsComparison(c.instr) || len(path) == 0 && c.isRecomputed(v) {
		d.tested = true
		return true
	}
	if typed && (len(path) > 0 || !consumes(c.instr)) {
		return false // the value goes where its type vouches for it
	}
	if purpose := c.inlets().PurposeOf(c.instr, v); purpose != inlet.Used {
		d.tested = d.tested || purpose == inlet.Compared
		return true
	}
	if !typed && c.testsOrCorrects(d) || isIndexStep(c.instr, v) {
		d.tested = true
		return true
	}
	_, constant := v.(*ssa.Const)
	return d.callers || constant
}

// testsOrCorrects reports whether the current instruction is a call that gives
// a verdict on a field's value, or a new value for the field.
func (c *rangeChecker) testsOrCorrects(d *doubt) bool {
	call, ok := c.instr.(*ssa.Call)
	if !ok || len(c.declared.OfFunc(calledObject(call.Common()))) > 0 {
		return false
	}
	if addr := inlet.Corrected(call); addr != nil {
		return c.rangeAt(addr) == d.limit
	}
	// What the package's own helpers do with it is known.
	sig := call.Call.Signature()
	return c.survey.Callee(call.Common()).Imported != nil && sig.Results().Len() == 1 && inlet.Verdict(sig) == 0
}

// isIndexStep reports whether v is computed only to be the index of instr, as in names[k-1].
func isIndexStep(instr ssa.Instruction, v ssa.Value) bool {
	if _, computed := v.(*ssa.BinOp); !computed || len(slices.Collect(survey.Uses(v))) != 1 {
		return false
	}
	switch instr := instr.(type) {
	case *ssa.Index:
		return instr.Index == v
	case *ssa.IndexAddr:
		return instr.Index == v
	}
	return false
}

// consumes reports whether instr makes something new of its operands, and keeps no copy of them.
func consumes(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.BinOp, *ssa.UnOp, *ssa.Convert, *ssa.MultiConvert, *ssa.ChangeType,
		*ssa.Index, *ssa.IndexAddr, *ssa.Lookup, *ssa.Slice, *ssa.MakeSlice, *ssa.MakeMap, *ssa.MakeChan, *ssa.Range:
		return true
	case *ssa.Call:
		name := survey.Builtin(instr.Common())
		return name != "" && name != "panic"
	}
	return false
}

// recomputes reports whether the current instruction makes a value with the same range as its operand v.
func (c *rangeChecker) recomputes(v ssa.Value) bool {
	result, ok := c.instr.(ssa.Value)
	return ok && consumes(c.instr) && c.declared.OfType(v.Type()) != nil && c.declared.OfType(result.Type()) == c.declared.OfType(v.Type())
}

// isRecomputed reports whether v is a step towards the current instruction's
// result, which is checked against the same range in its place.
func (c *rangeChecker) isRecomputed(v ssa.Value) bool {
	if !c.recomputes(v) {
		return false
	}
	_, computed := v.(*ssa.BinOp)
	computed = computed && len(slices.Collect(survey.Uses(v))) == 1
	switch instr := c.instr.(type) {
	case *ssa.BinOp:
		switch instr.Op {
		case token.AND, token.AND_NOT:
			return true
		case token.REM, token.SHR:
			return instr.Y != v
		case token.QUO, token.SHL:
			return instr.Y != v && computed
		}
		return computed
	case *ssa.Call:
		name := survey.Builtin(instr.Common())
		return name == "min" || name == "max" || name == "append"
	}
	return false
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
	lenient := func(d *doubt) {
		if d != nil && d.tested {
			d.trace(seen, func(d *doubt) {
				if d.way != nil {
					d.way.lenient = true
				}
			})
		}
	}
	for _, doubts := range c.doubts {
		for _, d := range doubts {
			lenient(d)
		}
	}
	for _, d := range c.validated {
		lenient(d)
	}
	for _, r := range c.reliances {
		r.doubt.trace(make(map[*doubt]bool), func(d *doubt) {
			switch {
			case d.way != nil:
				d.way.reliance = append(d.way.reliance, r)
			case d.callers && d.from == nil:
				c.instr = r.instr
				w := c.newWay(WayUnvalidated, d.limit)
				w.Point, w.Value, w.lenient, w.reliance = r.point, r.doubt.value, true, []*reliance{r}
			}
		})
	}
}
