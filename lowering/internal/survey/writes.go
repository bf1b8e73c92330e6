package survey

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/effect"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/stdlib"
)

// Root returns the pointer or slice from which addr is reached by selecting fields and elements.
func Root(addr ssa.Value) ssa.Value {
	for {
		switch a := addr.(type) {
		case *ssa.FieldAddr:
			addr = a.X
		case *ssa.IndexAddr:
			if IsIndirect(a) {
				return addr
			}
			addr = a.X
		default:
			return addr
		}
	}
}

// IsIndirect reports whether addr is an element of a variable whose type may be
// an array, but also a slice or a pointer. It need not lie within that variable.
func IsIndirect(addr ssa.Instruction) bool {
	element, ok := addr.(*ssa.IndexAddr)
	if !ok {
		return false
	}
	t := gotype.Pointee(element.X.Type())
	return t != nil && !gotype.Every(t, func(t types.Type) bool { _, array := t.(*types.Array); return array })
}

// ClassOf returns the class of the location that addr points to.
func ClassOf(addr ssa.Value) effect.Class {
	t := gotype.Pointee(addr.Type())
	switch addr := addr.(type) {
	case *ssa.FieldAddr:
		return effect.OfField(gotype.Struct(addr.X.Type()), addr.Field)
	case *ssa.IndexAddr:
		return effect.Of(effect.Element, t)
	case *ssa.Global:
		return effect.OfGlobal(addr.Name(), t)
	}
	if t == nil {
		return effect.Class{}
	}
	return effect.Of(effect.Pointee, t)
}

// Writes returns the memory that an instruction of f may change, or may
// show to have been changed by another goroutine.
func (p *Package) Writes(f *Func, instr ssa.Instruction) (writes effect.Set) {
	switch instr := instr.(type) {
	case *ssa.Store:
		writes.AddStore(ClassOf(instr.Addr), instr.Val.Type())
	case *ssa.MapUpdate:
		writes.Add(effect.Of(effect.Map, nil))
	case *ssa.Call:
		writes = p.CallEffects(instr.Common()).Writes
	case *ssa.Go:
		writes = p.CallEffects(instr.Common()).Writes
	case *ssa.RunDefers:
		writes = f.Deferred
	case *ssa.Send, *ssa.Select:
		writes = effect.Everything
	case *ssa.UnOp:
		writes.All = instr.Op == token.ARROW
	}
	if f.Unsafe && !writes.IsEmpty() {
		return effect.Everything
	}
	return writes
}

// findEffects sets the effects of the functions in one cycle of references.
func (p *Package) findEffects(cycle []*Func) {
	var boxes, dispatches bool
	for _, f := range cycle {
		f.Recovers = callsRecover(f.SSA)
		boxes = boxes || f.boxes || slices.ContainsFunc(f.refs, func(g *Func) bool { return g.boxes })
		for _, b := range f.SSA.Blocks {
			dispatches = dispatches || slices.ContainsFunc(b.Instrs, p.dispatches)
		}
	}
	// Calls within the cycle are at first taken to write less than they may.
	first := cycle[0]
	recursive := len(cycle) > 1 || slices.Contains(first.refs, first) || slices.Contains(first.targets, first)
	const maxRounds = 8
	for round := 1; p.growWrites(cycle) && recursive; round++ {
		if round == maxRounds {
			for _, f := range cycle {
				f.Writes, f.WritesOnSuccess = effect.Everything, effect.Everything
			}
		}
	}
	first.Repeatable = !recursive && first.Writes.IsEmpty() && p.isRepeatable(first)
	if first.Repeatable {
		first.Field = returnedField(first.SSA)
	}
	for _, f := range cycle {
		f.boxes, f.dispatches, f.settled = boxes, dispatches, true
	}
}

// growWrites adds to each function's writes those that its callees are known to have, and reports whether any grew.
func (p *Package) growWrites(cycle []*Func) (grew bool) {
	for _, f := range slices.Backward(cycle) {
		writes, onSuccess := f.Writes, f.WritesOnSuccess
		p.findDeferred(f, f.SSA)
		if !onSuccess.All {
			p.findWrites(f)
		}
		grew = grew || f.Writes.Exceeds(writes) || f.WritesOnSuccess.Exceeds(onSuccess)
	}
	return grew
}

// isRepeatable reports whether f, which writes nothing, has no other source of variation.
func (p *Package) isRepeatable(f *Func) bool {
	if f.Unsafe || f.SSA.Recover != nil || len(f.SSA.FreeVars) > 0 {
		return false
	}
	for _, b := range f.SSA.Blocks {
		for _, instr := range b.Instrs {
			switch instr := instr.(type) {
			case *ssa.Call:
				if !p.CallEffects(instr.Common()).Repeatable {
					return false
				}
			case *ssa.Next:
				if !instr.IsString {
					return false // the order of a map
				}
			case *ssa.Convert:
				if gotype.IsUnsafePointer(instr.X.Type()) {
					return false // an address, and stacks move
				}
			case *ssa.Go:
				return false
			}
		}
	}
	return true
}

func callsRecover(fn *ssa.Function) bool {
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			if call, ok := instr.(ssa.CallInstruction); ok && Builtin(call.Common()) == "recover" {
				return true
			}
		}
	}
	// The body of a range-over-func loop is part of the function.
	return slices.ContainsFunc(fn.AnonFuncs, func(anon *ssa.Function) bool { return anon.Synthetic != "" && callsRecover(anon) })
}

// findDeferred adds to f the calls that fn defers: fn is f itself, or
// the body of one of its range-over-func loops.
func (p *Package) findDeferred(f *Func, fn *ssa.Function) {
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			if d, ok := instr.(*ssa.Defer); ok {
				effects := p.CallEffects(d.Common())
				f.Deferred.AddSet(effects.Writes)
				f.Resumes = f.Resumes || effects.Recovers
			}
		}
	}
	for _, anon := range fn.AnonFuncs {
		if anon.Synthetic != "" {
			p.findDeferred(f, anon)
		}
	}
}

// findWrites collects what f's callers can see it write. A path that ends in
// a panic does not count, so a function that recovers may have written anything.
func (p *Package) findWrites(f *Func) {
	if f.Resumes {
		f.Writes, f.WritesOnSuccess = effect.Everything, effect.Everything
		return
	}
	returns := reaching(f.SSA, func(*ssa.Return) bool { return true })
	succeeds := returns
	if ReturnsError(f.SSA) {
		succeeds = reaching(f.SSA, func(r *ssa.Return) bool { return !isFailure(r.Results[len(r.Results)-1], r.Block()) })
	}
	f.Writes.AddSet(f.Deferred)
	f.WritesOnSuccess.AddSet(f.Deferred)
	for _, b := range f.SSA.Blocks {
		if !returns[b.Index] {
			continue
		}
		for _, instr := range b.Instrs {
			if f.WritesOnSuccess.All {
				break
			}
			if store, ok := instr.(*ssa.Store); ok {
				if _, fresh := Root(store.Addr).(*ssa.Alloc); fresh {
					continue
				}
			}
			writes := p.Writes(f, instr)
			f.Writes.AddSet(writes)
			if call, ok := instr.(*ssa.Call); ok && !writes.IsEmpty() && !f.Unsafe && propagates(call, succeeds) {
				writes = p.CallEffects(call.Common()).WritesOnSuccess
			}
			if succeeds[b.Index] {
				f.WritesOnSuccess.AddSet(writes)
			}
		}
	}
}

// ReturnsError reports whether fn's last result is an error.
func ReturnsError(fn *ssa.Function) bool {
	results := fn.Signature.Results()
	return results.Len() > 0 && gotype.IsError(results.At(results.Len()-1).Type())
}

// reaching reports for each block whether it leads to one of the wanted returns.
func reaching(fn *ssa.Function, wanted func(*ssa.Return) bool) []bool {
	reaches := make([]bool, len(fn.Blocks))
	var work []*ssa.BasicBlock
	for _, b := range fn.Blocks {
		if r, ok := b.Instrs[len(b.Instrs)-1].(*ssa.Return); ok && wanted(r) {
			work = append(work, b)
		}
	}
	for len(work) > 0 {
		b := work[len(work)-1]
		if work = work[:len(work)-1]; !reaches[b.Index] {
			reaches[b.Index] = true
			work = append(work, b.Preds...)
		}
	}
	return reaches
}

// isFailure reports whether err is plainly not nil in block b.
func isFailure(err ssa.Value, b *ssa.BasicBlock) bool {
	switch err := err.(type) {
	case *ssa.MakeInterface:
		return !gotype.IsParam(err.X.Type())
	case *ssa.Call:
		if fn := err.Common().StaticCallee(); fn != nil && fn.Object() != nil && stdlib.MakesError(fn.Object()) {
			return true
		}
	}
	return len(b.Preds) == 1 && whenNotNil(err, b.Preds[0]) == b
}

// IsNil reports whether b is entered only by a test that finds v to be nil.
func IsNil(v ssa.Value, b *ssa.BasicBlock) bool {
	if len(b.Preds) != 1 {
		return false
	}
	other := whenNotNil(v, b.Preds[0])
	return other != nil && other != b
}

// whenNotNil returns where b goes if err is not nil, if b ends by testing that.
func whenNotNil(err ssa.Value, b *ssa.BasicBlock) *ssa.BasicBlock {
	if branch, ok := b.Instrs[len(b.Instrs)-1].(*ssa.If); ok {
		if test, ok := branch.Cond.(*ssa.BinOp); ok && test.X == err {
			if c, ok := test.Y.(*ssa.Const); ok && c.IsNil() {
				if test.Op == token.NEQ {
					return b.Succs[0]
				}
				return b.Succs[1]
			}
		}
	}
	return nil
}

// propagates reports whether the function fails whenever this call does.
func propagates(call *ssa.Call, succeeds []bool) bool {
	results := call.Common().Signature().Results()
	last := results.Len() - 1
	if last < 0 || !gotype.IsError(results.At(last).Type()) {
		return false
	}
	var err ssa.Value = call
	for use := range Uses(call) {
		if e, ok := use.(*ssa.Extract); ok && e.Index == last {
			err = e
		}
	}
	b := call.Block()
	if r, ok := b.Instrs[len(b.Instrs)-1].(*ssa.Return); ok {
		return ReturnsError(b.Parent()) && r.Results[len(r.Results)-1] == err
	}
	failed := whenNotNil(err, b)
	return failed != nil && !succeeds[failed.Index]
}
