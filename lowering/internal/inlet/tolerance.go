package inlet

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

// A validator must not assume the range that it tests, nor a function that fills
// a value the range of what it fills. This file finds such functions by what
// they do with a parameter. Either answer is sound: it only decides whether the
// function or its callers answer for the range. The rules choose the callers
// wherever the function would lose a proof.

// Tolerance returns that of the function called for its argument i, or nil.
func (f *Finder) Tolerance(call *ssa.Call, i int) *declare.Tolerance {
	if call.Call.IsInvoke() {
		return nil
	}
	callee := f.survey.Callee(call.Common())
	return f.tolerance(callee.Object, callee.Func, i)
}

func (f *Finder) tolerance(obj *types.Func, fn *survey.Func, i int) *declare.Tolerance {
	switch {
	case obj == nil:
		return nil
	case fn != nil:
		return f.OwnTolerance(fn.SSA.Params[i])
	}
	for _, t := range f.ranges.Tolerances(obj) {
		if t.Param == i {
			return t
		}
	}
	return nil
}

// Subject returns the type of the value that a parameter is or points to.
func Subject(param types.Type) (t types.Type, indirect bool) {
	if elem := gotype.Pointee(param); elem != nil {
		return elem, true
	}
	return param, false
}

// OwnTolerance returns that of a function in the package for a parameter, or nil.
func (f *Finder) OwnTolerance(param *ssa.Parameter) *declare.Tolerance {
	tolerance, known := f.tolerances[param]
	if known {
		return tolerance
	}
	fn := param.Parent()
	t, indirect := Subject(param.Type())
	leaves := f.ranges.Leaves(t)
	if len(leaves) == 0 || fn.Object() == nil || fn.TypeParams().Len() > 0 {
		return nil
	}
	f.tolerances[param] = nil // for a cycle
	w := &paramWalk{Finder: f, param: param, leaves: leaves, usage: make([]usage, len(leaves))}
	if indirect {
		w.address(param, nil)
	} else {
		w.value(param, nil)
	}
	if w.escapes {
		return nil
	}
	tolerance = &declare.Tolerance{Param: slices.Index(fn.Params, param), Leaves: make([]declare.Care, len(leaves))}
	for i := range leaves {
		if access := w.access(i); access == declare.Tests {
			tolerance.Leaves[i] = declare.Care{Access: access, Outcome: cmmcore.Contract{Cases: []cmmcore.Case{{}}}}
		} else {
			tolerance.Leaves[i].Access = access
		}
	}
	// To ignore a leaf is of use only to a caller that is still filling the variable.
	helps := indirect && len(slices.Collect(survey.Uses(param))) > 0
	if !slices.ContainsFunc(tolerance.Leaves, func(c declare.Care) bool { return c.Access == declare.Tests || c.Access == declare.Ignores && helps }) {
		return nil
	}
	f.tolerances[param] = tolerance
	return tolerance
}

// A paramWalk follows a parameter through its function.
type paramWalk struct {
	*Finder
	param     *ssa.Parameter
	leaves    []declare.Leaf
	usage     []usage
	escapes   bool
	validates bool // it tests for something that a range rules out
}

// A usage lists what is done with one leaf.
type usage struct {
	stores    []ssa.Instruction
	relies    []ssa.Instruction // may need the range
	relates   bool              // it is compared with something other than a constant
	tested    bool
	low, high []ssa.Instruction // test exactly for an end of the range
}

func (w *paramWalk) access(leaf int) declare.Access {
	u, sig := &w.usage[leaf], w.param.Parent().Signature
	onlyVerdict := sig.Results().Len() == 1 && Verdict(sig) == 0
	describes := sig.Recv() != nil && slices.Contains(PrintingMethods, w.param.Parent().Name())
	after := func(list []ssa.Instruction, use ssa.Instruction) bool {
		return slices.ContainsFunc(list, func(earlier ssa.Instruction) bool { return Precedes(earlier, use) })
	}
	all := w.limits(w.leaves[leaf])
	allowed := w.leaves[leaf].Range.Allowed
	exposed := slices.ContainsFunc(u.relies, func(use ssa.Instruction) bool {
		guarded := (allowed.Lo() == all.Lo() || after(u.low, use)) && (allowed.Hi() == all.Hi() || after(u.high, use))
		return !guarded && !after(u.stores, use)
	})
	switch {
	case len(u.stores)+len(u.relies) == 0 && !u.tested && !u.relates:
		return declare.Ignores
	case w.leaves[leaf].InArray(), exposed, u.relates && !(w.validates && (onlyVerdict || describes || u.low != nil || u.high != nil)):
		return declare.Assumes
	case !u.tested, w.validates, onlyVerdict, describes:
		return declare.Tests
	}
	return declare.Assumes
}

// limits returns the values that a leaf has if nothing is declared, or more.
func (w *paramWalk) limits(leaf declare.Leaf) cmmcore.Range {
	if leaf.Range.Facet == gotype.Len {
		return w.ranges.Target.Length(leaf.Type).Range()
	}
	return w.ranges.Target.Integer(leaf.Type.Underlying().(*types.Basic)).Range()
}

// each visits the usage of the leaves below path.
func (w *paramWalk) each(path []int, visit func(u *usage)) {
	from, to := declare.Under(w.leaves, path)
	for i := from; i < to; i++ {
		visit(&w.usage[i])
	}
}

func (w *paramWalk) rely(path []int, use ssa.Instruction) {
	w.each(path, func(u *usage) { u.relies = append(u.relies, use) })
}

func (w *paramWalk) address(addr ssa.Value, path []int) {
	if from, to := declare.Under(w.leaves, path); from == to {
		return
	}
	for use := range survey.Uses(addr) {
		switch use := use.(type) {
		case *ssa.FieldAddr:
			w.address(use, append(slices.Clip(path), use.Field))
			continue
		case *ssa.IndexAddr:
			w.address(use, append(slices.Clip(path), declare.Each))
			continue
		case *ssa.UnOp:
			w.value(use, path)
			continue
		case *ssa.BinOp:
			continue
		case *ssa.Store:
			if use.Val == w.param && use.Addr == addr {
				continue
			}
			if use.Val != addr {
				w.each(path, func(u *usage) { u.stores = append(u.stores, use) })
				continue
			}
		case *ssa.MakeInterface:
			if fate := w.Fate(use); fate.Kind == Read && !fate.Opened {
				w.rely(path, use)
				continue
			}
		case *ssa.Call:
			if w.passed(use, addr, path) {
				continue
			}
		}
		// A copy of the parameter is the function's own to give away.
		_, indirect := Subject(w.param.Type())
		w.escapes = w.escapes || indirect
		w.rely(path, use)
	}
}

// passed follows v into a function that tolerates it, and reports whether there is one.
func (w *paramWalk) passed(call *ssa.Call, v ssa.Value, path []int) bool {
	tolerance := w.ToleranceOf(call, v)
	from, to := declare.Under(w.leaves, path)
	if tolerance == nil || len(tolerance.Leaves) != to-from {
		return false
	}
	for i, care := range tolerance.Leaves {
		switch u := &w.usage[from+i]; care.Access {
		case declare.Assumes:
			u.relies = append(u.relies, call)
		case declare.Tests:
			u.tested, w.validates = true, true
			if call.Call.Signature().Results().Len() == 1 && gotype.IsError(call.Type()) {
				u.low, u.high = append(u.low, call), append(u.high, call)
			}
		}
	}
	return true
}

// ToleranceOf returns the tolerance of a call for its argument v. It is nil
// if the callee could reach the same variable through another argument.
func (f *Finder) ToleranceOf(call *ssa.Call, v ssa.Value) *declare.Tolerance {
	index := slices.Index(call.Call.Args, v)
	for i, arg := range call.Call.Args {
		if i != index && survey.Root(arg) == survey.Root(v) && (arg == v || len(f.ranges.Reachable(arg.Type())) > 0) {
			return nil
		}
	}
	if index < 0 {
		return nil
	}
	// A range that is the field's own means nothing to a callee that is given a pointer to it.
	if field, ok := v.(*ssa.FieldAddr); ok && f.ranges.Of(gotype.Struct(field.X.Type()).Field(field.Field)) != nil {
		return nil
	}
	return f.Tolerance(call, index)
}

func (w *paramWalk) value(v ssa.Value, path []int) {
	from, to := declare.Under(w.leaves, path)
	if from == to {
		return
	}
	for use := range survey.Uses(v) {
		switch use := use.(type) {
		case *ssa.Field:
			w.value(use, append(slices.Clip(path), use.Field))
			continue
		case *ssa.Store:
			if home, ok := use.Addr.(*ssa.Alloc); ok && v == w.param && home.Pos() == v.Pos() {
				w.address(home, nil)
				continue
			}
		case *ssa.Call:
			if w.passed(use, v, path) {
				continue
			}
		}
		if len(w.leaves[from].Path) > len(path) || !w.test(from, v, use) {
			w.rely(path, use)
		}
	}
}

// test notes a use of a leaf's value v, and reports whether it needs no range.
func (w *paramWalk) test(leaf int, v ssa.Value, use ssa.Instruction) bool {
	u := &w.usage[leaf]
	switch use := use.(type) {
	case *ssa.BinOp:
		if IsComparison(use) {
			w.compared(leaf, v, use)
			return true
		}
	case *ssa.Call:
		if survey.Builtin(use.Common()) == "len" {
			return w.standsFor(leaf, use)
		}
	case *ssa.Convert:
		if w.widens(use.X.Type(), use.Type()) {
			return w.standsFor(leaf, use)
		}
		return false
	case *ssa.ChangeType:
		return w.standsFor(leaf, use)
	}
	call, isCall := use.(*ssa.Call)
	switch purpose := w.PurposeOf(use, v); {
	case purpose == Used:
		return false
	case purpose == Compared && isCall && !slices.ContainsFunc(call.Call.Args, func(arg ssa.Value) bool { return arg != v && !isConst(arg) }):
		w.validates = true // a helper tests it against constants
	case purpose == Compared:
		u.relates = true
	}
	u.tested = true
	return true
}

func isConst(v ssa.Value) bool {
	_, ok := v.(*ssa.Const)
	return ok
}

// standsFor follows v, which is the same number as the leaf.
func (w *paramWalk) standsFor(leaf int, v ssa.Value) bool {
	for use := range survey.Uses(v) {
		if !w.test(leaf, v, use) {
			w.rely(w.leaves[leaf].Path, use)
		}
	}
	return len(w.ranges.Leaves(v.Type())) == 0
}

func (w *paramWalk) widens(from, to types.Type) bool {
	a, _ := from.Underlying().(*types.Basic)
	b, _ := to.Underlying().(*types.Basic)
	return gotype.Has(from, types.IsInteger) && gotype.Has(to, types.IsInteger) && w.ranges.Target.Integer(a).Range().Within(w.ranges.Target.Integer(b).Range())
}

func (w *paramWalk) compared(leaf int, v ssa.Value, test *ssa.BinOp) {
	u, op, other := &w.usage[leaf], test.Op, test.Y
	if other == v {
		op, other = mirrored[op], test.X
	}
	c, _ := other.(*ssa.Const)
	if c == nil {
		u.relates = true
		return
	}
	u.tested = true
	n, ok := survey.Number(c)
	if gotype.IsSequence(c.Type()) {
		n, ok = cmmcore.Int{}, c.Value == nil || c.Value.ExactString() == `""`
	}
	if !ok {
		return
	}
	// An ordering parts the numbers up to cut from those above it.
	allowed, all, one := w.leaves[leaf].Range.Allowed, w.limits(w.leaves[leaf]), cmmcore.Int64(1)
	cut := n
	switch op {
	case token.EQL, token.NEQ:
		if w.validates = w.validates || !allowed.Contains(n); n.Cmp(all.Lo()) != 0 {
			return
		}
	case token.LSS, token.GEQ:
		cut = n.Sub(one)
	}
	w.validates = w.validates || cut.Cmp(allowed.Lo()) < 0 || cut.Cmp(allowed.Hi()) >= 0
	if cut.Add(one).Cmp(allowed.Lo()) == 0 {
		u.low = append(u.low, test)
	}
	if cut.Cmp(allowed.Hi()) == 0 {
		u.high = append(u.high, test)
	}
}

var mirrored = map[token.Token]token.Token{
	token.EQL: token.EQL, token.NEQ: token.NEQ, token.LSS: token.GTR, token.LEQ: token.GEQ, token.GTR: token.LSS, token.GEQ: token.LEQ,
}
