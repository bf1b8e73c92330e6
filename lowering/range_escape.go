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
	"github.com/bitrange/bitrange/lowering/internal/stdlib"
	"github.com/bitrange/bitrange/lowering/internal/summary"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// This file finds the instructions after which a range can be broken by code
// that does not know of it, or by zero values that no variable stands for.

func (c *rangeChecker) checkEscapes(instr ssa.Instruction) {
	switch v := instr.(type) {
	case *ssa.MakeInterface:
		c.checkMethods(v.X, v.Type())
		c.checkBox(v)
	case *ssa.ChangeInterface:
		c.checkMethods(v.X, v.Type())
		c.checkHiddenPointer(v)
	case *ssa.TypeAssert:
		if !gotype.IsParam(v.AssertedType) {
			c.checkMethods(v.X, v.AssertedType)
		}
		if call, ok := v.X.(*ssa.Call); ok && calledObject(call.Common()) != nil && stdlib.Name(calledObject(call.Common())) == "reflect.Value.Interface" {
			c.madeByReflection(v.AssertedType)
		}
	case *ssa.ChangeType:
		c.checkConversion(v, v.X)
	case *ssa.MultiConvert:
		c.checkConversion(v, v.X)
	case *ssa.Convert:
		switch from, to := v.X.Type(), v.Type(); {
		case gotype.IsUnsafePointer(from) && gotype.Pointee(to) != nil:
			c.unchecked(WayUnsafe, nil, false, c.declared.Reachable(to)...)
		case gotype.IsUnsafePointer(to) && gotype.Pointee(from) != nil:
			c.unchecked(WayUnsafe, nil, true, c.declared.Reachable(from)...)
		case gotype.IsSlice(to):
			c.unchecked(WayOpaque, nil, false, c.elementRanges(to)...) // from a string
		}
	case *ssa.MakeSlice:
		c.checkMake(v, v.Len)
	case *ssa.Slice:
		c.checkSlice(v)
	case *ssa.Send:
		c.checkElement(v.X, v.Chan)
	case *ssa.Select:
		for _, state := range v.States {
			if state.Send != nil {
				c.checkElement(state.Send, state.Chan)
			}
		}
	case *ssa.MapUpdate:
		if c.checkElement(v.Value, v.Map); gotype.Under(v.Map.Type()) != nil {
			c.checkIdentical(v.Key, gotype.Under(v.Map.Type()).(*types.Map).Key())
		}
	}
}

// elementRanges returns the ranges in the elements of a slice type.
func (c *rangeChecker) elementRanges(list types.Type) (ranges []*declare.Range) {
	for _, term := range gotype.Terms(list) {
		if _, ok := term.(*types.Slice); ok {
			ranges = append(ranges, c.declared.Reachable(term)...)
		}
	}
	return ranges
}

// zeroElements returns the ranges that a zero element of a slice type breaks.
func (c *rangeChecker) zeroElements(list types.Type) []*declare.Range {
	return slices.DeleteFunc(c.elementRanges(list), (*declare.Range).AllowsZero)
}

// madeSlice returns the slice of an array that stands for make with a constant capacity, or nil.
func madeSlice(array *ssa.Alloc) *ssa.Slice {
	for use := range survey.Uses(array) {
		if slice, ok := use.(*ssa.Slice); ok && array.Comment == "makeslice" && slice.Pos() == array.Pos() {
			return slice
		}
	}
	return nil
}

func (c *rangeChecker) checkMake(list, length ssa.Value) {
	if broken := c.zeroElements(list.Type()); len(broken) > 0 && !inlet.IsFilled(list) {
		c.uncheckedAt(c.exceeds(c.scalar(length), c.length(list.Type(), 0)), WayElements, nil, false, broken)
	}
}

// exceeds returns a point that is reached if x may be greater than y. Either may be nil.
func (c *rangeChecker) exceeds(x, y *cmmcore.Value) *cmmcore.Value {
	if x == nil || y == nil {
		return c.block.Observe()
	}
	point, _ := c.aside(c.block.Apply(cmmcore.Lt, cmmcore.Boolean, 0, y, x))
	return point
}

// checkSlice looks for a slice that grows into its capacity, where elements may be zero.
func (c *rangeChecker) checkSlice(v *ssa.Slice) {
	if array, ok := v.X.(*ssa.Alloc); ok && madeSlice(array) == v {
		c.checkMake(v, v.High)
		return
	}
	broken := c.zeroElements(v.X.Type())
	if len(broken) == 0 || v.High == nil {
		return
	}
	grows := false
	switch high := v.High.(type) {
	case *ssa.BinOp:
		grows = high.Op == token.ADD
	case *ssa.Call:
		grows = survey.Builtin(high.Common()) == "cap"
	}
	_, made := v.X.(*ssa.MakeSlice)
	if from, ok := v.X.(*ssa.Slice); ok {
		_, made = from.X.(*ssa.Alloc)
	}
	c.uncheckedAt(c.exceeds(c.scalar(v.High), c.lengthOf(v.X)), WayReslice, nil, !grows && !made, broken)
}

func (c *rangeChecker) checkBuiltin(instr ssa.CallInstruction) {
	switch args := instr.Common().Args; survey.Builtin(instr.Common()) {
	case "clear":
		c.unchecked(WayElements, nil, false, c.zeroElements(args[0].Type())...)
	case "append", "copy":
		to, _ := gotype.Under(args[0].Type()).(*types.Slice)
		if from, ok := gotype.Under(args[len(args)-1].Type()).(*types.Slice); ok && to != nil {
			c.unshared(nil, c.declared.Unmatched(from.Elem(), to.Elem()))
		}
	case "Slice":
		if _, reported := args[0].(*ssa.Convert); !reported {
			c.unchecked(WayUnsafe, nil, false, c.declared.Reachable(args[0].Type())...)
		}
	}
}

func (c *rangeChecker) unshared(about ssa.Value, r *declare.Range) {
	if r != nil {
		c.unchecked(WayShared, about, false, r)
	}
}

// checkIdentical checks a value that passes to type t without a conversion.
func (c *rangeChecker) checkIdentical(v ssa.Value, t types.Type) {
	if t != nil && v.Type() != t && types.Identical(v.Type(), t) {
		c.unshared(v, c.declared.Unmatched(v.Type(), t))
	}
}

func (c *rangeChecker) checkElement(v, container ssa.Value) {
	if t, ok := gotype.Under(container.Type()).(interface{ Elem() types.Type }); ok {
		c.checkIdentical(v, t.Elem())
	}
}

func (c *rangeChecker) checkConversion(v, x ssa.Value) {
	if types.IsInterface(v.Type()) && !gotype.IsParam(v.Type()) {
		c.checkMethods(x, v.Type())
	} else {
		c.unshared(nil, c.declared.Unshared(x.Type(), v.Type()))
	}
}

// checkMethods checks that x can be used as a value of type t, if that is an interface.
func (c *rangeChecker) checkMethods(x ssa.Value, t types.Type) {
	if r := c.declared.Unkept(x.Type(), t, c.keeps); r != nil {
		if _, asserted := c.instr.(*ssa.TypeAssert); asserted {
			x = nil // the assertion is the place
		}
		c.unchecked(methodWay(r), x, false, r)
	}
}

// keeps reports whether the summary of another package's method shows that a result lies in r.
func (p *program) keeps(method *types.Func, r *declare.Range) bool {
	if types.IsInterface(method.Signature().Recv().Type()) {
		return false
	}
	var instances []*summary.Instance
	if imported := p.config.Import(method.Origin()); imported != nil {
		instances = imported.Func.Instances
	} else if model := p.library.Model(method); model != nil && method.Pkg() != p.config.Pkg {
		instances = append(instances, model)
	}
	for _, instance := range instances {
		slot := slices.IndexFunc(instance.Slots, func(s summary.Slot) bool {
			return s.Result && s.Index == r.Index && !s.Indirect && len(s.Fields) == 0 && s.Facet == r.Facet
		})
		if slot < 0 || slices.ContainsFunc(instance.Contract.Cases, func(c cmmcore.Case) bool {
			return slot >= len(c.Ranges) || !c.Ranges[slot].Within(r.Allowed)
		}) {
			return false
		}
	}
	return len(instances) > 0
}

// functionValue checks a function that is not called here.
func (c *rangeChecker) functionValue(fn *ssa.Function) {
	c.instantiates(fn, nil)
	about := ssa.Value(fn)
	if closure, ok := c.instr.(*ssa.MakeClosure); ok && closure.Fn == fn {
		about = nil
		if uses := slices.Collect(survey.Uses(closure)); len(uses) > 0 && !slices.ContainsFunc(uses, func(use ssa.Instruction) bool {
			call, ok := use.(ssa.CallInstruction)
			return !ok || slices.Contains(call.Common().Args, ssa.Value(closure))
		}) {
			return // each call is checked
		}
	}
	obj, _ := fn.Object().(*types.Func)
	for _, r := range c.declared.OfFunc(obj) {
		if !r.Result {
			c.unchecked(WayFuncValue, about, false, r)
		}
	}
}

// checkBox checks what reflection may do with a value in an interface.
func (c *rangeChecker) checkBox(box *ssa.MakeInterface) {
	t := box.X.Type()
	if _, basic := t.(*types.Basic); basic {
		return
	}
	fate := c.inlets().Fate(box)
	for method, args := range inlet.GenericMethods(t) {
		for i, made := range c.inlets().Makes(method) {
			broken, remote := c.brokenBy(made, args[i])
			c.unchecked(WayGeneric, box.X, remote || fate.Kind == inlet.Read && !fate.Opened, broken...)
		}
	}
	if fate.Remade {
		c.madeByReflection(t)
		return
	}
	// A value in an interface with methods is there for them.
	hasMethods := box.Type().Underlying().(*types.Interface).NumMethods() > 0
	if fate.Kind == inlet.Read || fate.Kind == inlet.Kept && hasMethods {
		if r := c.rangeAt(box.X); r != nil && (fate.Opened || fate.Lost) {
			c.unchecked(WayAddress, box.X, false, r)
		}
		return
	}
	if fate.Lost {
		fate.Decoder = declare.Decoder{}
	}
	broken := c.declared.Beyond(fate.Decoder, t)
	if elem := gotype.Pointee(t); elem != nil {
		// The variable is there already, so no zero value is made of it.
		broken = c.declared.Beyond(fate.Decoder, elem)
		s, isLocal := c.locate(box.X)
		switch r := c.rangeAt(box.X); {
		case isLocal && !c.shares(box, box.X) && !s.inArray():
			for _, call := range fate.Fillers {
				c.fills[call] = append(c.fills[call], box)
			}
		case r != nil && fate.Kind == inlet.Kept:
			c.unchecked(WayAddress, box.X, false, r)
		case r != nil:
			broken = append(broken, r)
		default:
			broken = append(broken, c.declared.Settable(fate.Decoder, elem)...)
		}
	}
	switch guarded := c.declared.Guarded(t); {
	case fate.Kind == inlet.Filled:
		c.filledBy(fate.Fillers, broken)
	case len(broken) == 0 && guarded != nil:
		c.unchecked(WayCallers, box.X, fate.Kind == inlet.Kept, guarded)
	default:
		c.unchecked(WayReflection, box.X, fate.Kind == inlet.Kept, broken...)
	}
}

// madeByReflection adds the ways for a value of type t that reflection may have made from nothing.
func (c *rangeChecker) madeByReflection(t types.Type) {
	c.unchecked(WayReflection, nil, false, c.declared.Beyond(declare.Decoder{}, types.NewPointer(t))...)
}

// filledBy adds ways for the ranges that some calls of decoders can break.
func (c *rangeChecker) filledBy(calls []*ssa.Call, broken []*declare.Range) {
	box := c.instr
	for _, c.instr = range calls {
		c.unchecked(WayFilled, nil, false, broken...)
	}
	c.instr = box
}

// checkHiddenPointer checks an interface with methods that is handed to a
// decoder. It may hold a pointer to any of the package's types that has them.
func (c *rangeChecker) checkHiddenPointer(v *ssa.ChangeInterface) {
	fate := c.inlets().Fate(v)
	if _, seen := v.X.(*ssa.MakeInterface); seen || fate.Kind != inlet.Filled {
		return
	}
	scope := c.config.Pkg.Scope()
	for _, name := range scope.Names() {
		if obj, ok := scope.Lookup(name).(*types.TypeName); ok {
			t := obj.Type()
			if missing, _ := types.MissingMethod(types.NewPointer(t), v.X.Type().Underlying().(*types.Interface), true); missing == nil {
				c.filledBy(fate.Fillers, append(c.declared.Settable(fate.Decoder, t), c.declared.Beyond(fate.Decoder, t)...))
			}
		}
	}
}
