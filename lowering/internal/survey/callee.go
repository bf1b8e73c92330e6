package survey

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/effect"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/stdlib"
	"github.com/bitrange/bitrange/lowering/internal/summary"
)

// A Callee is what is known of the target of a call. Any field may be nil.
type Callee struct {
	Object   *types.Func
	TypeArgs []types.Type
	Func     *Func             // if it is in this package
	Imported *summary.Func     // if it is in another package that was analysed
	Model    *summary.Instance // if the standard library documents it
}

var unknownCallee Callee

// Callee returns the target of a call.
func (p *Package) Callee(call *ssa.CallCommon) *Callee {
	if call.IsInvoke() {
		return &Callee{Object: call.Method, Model: p.library.Model(call.Method)}
	}
	fn := call.StaticCallee()
	if fn == nil {
		fn = p.heldFunc(call.Value)
	}
	if fn == nil {
		return &unknownCallee
	}
	c := p.callees[fn]
	if c == nil {
		c = p.staticCallee(fn)
		p.callees[fn] = c
	}
	return c
}

func (p *Package) staticCallee(fn *ssa.Function) *Callee {
	c := &Callee{TypeArgs: fn.TypeArgs(), Func: p.funcs[origin(fn)]}
	obj, _ := origin(fn).Object().(*types.Func)
	if obj == nil || obj.Name() != origin(fn).Name() {
		return c // a function literal, or a wrapper with other parameters than its method
	}
	if p.shadows.funcs[obj.Origin()] {
		return &unknownCallee
	}
	if c.Object = obj.Origin(); obj.Pkg() != p.pkg.Pkg {
		c.Imported = p.imported(c.Object)
	}
	if c.Imported == nil && (c.Func == nil || p.library.InterfaceModel(obj) == nil) {
		c.Model = p.library.Model(c.Object)
	}
	return c
}

// CallEffects returns what a call does to memory.
func (p *Package) CallEffects(call *ssa.CallCommon) summary.Effects {
	if name := Builtin(call); name != "" {
		writes := builtinWrites(name, call.Args)
		return summary.Effects{Writes: writes, WritesOnSuccess: writes, Repeatable: isRepeatable(name, call.Args)}
	}
	if call.IsInvoke() {
		if d := p.Dispatch(call.Method); d != nil {
			return d.joinEffects()
		}
		return summary.Unknown
	}
	switch c := p.Callee(call); {
	case c.Func != nil:
		return c.Func.Effects
	case c.Imported != nil:
		return c.Imported.Effects
	case c.Object != nil && c.Object.Pkg() != p.pkg.Pkg:
		if stdlib.IsGetter(c.Object) {
			return summary.Effects{Repeatable: true}
		}
		args, boxed := argumentTypes(call.Args)
		writes := stdlib.Writes(c.Object, args, boxed)
		return summary.Effects{Writes: writes, WritesOnSuccess: writes, Recovers: stdlib.MayRecover(c.Object)}
	}
	return summary.Unknown
}

func isRepeatable(builtin string, args []ssa.Value) bool {
	if builtin == "len" {
		// Other goroutines change the length of a channel without a race.
		return gotype.Every(args[0].Type(), func(t types.Type) bool { _, channel := t.(*types.Chan); return !channel })
	}
	return builtin == "cap" || builtin == "min" || builtin == "max"
}

func builtinWrites(name string, args []ssa.Value) (writes effect.Set) {
	switch name {
	case "append", "copy", "clear", "delete":
		for _, term := range gotype.Terms(args[0].Type()) {
			if slice, ok := term.(*types.Slice); ok {
				writes.AddElements(slice.Elem())
			} else {
				writes.Add(effect.Of(effect.Map, term))
			}
		}
	case "close":
		return effect.Everything
	}
	return writes
}

// argumentTypes returns the types of a call's arguments, looking through
// interfaces and variadic slices that are made on the spot.
func argumentTypes(values []ssa.Value) (args, boxed []types.Type) {
	var add func(v ssa.Value)
	add = func(v ssa.Value) {
		switch v := v.(type) {
		case *ssa.Const:
			return
		case *ssa.MakeInterface:
			boxed = append(boxed, v.X.Type())
			return
		case *ssa.Slice:
			if array, ok := v.X.(*ssa.Alloc); ok && array.Comment == "varargs" {
				for store := range literalStores(array) {
					add(store.Val)
				}
				return
			}
		}
		args = append(args, v.Type())
	}
	for _, v := range values {
		add(v)
	}
	return args, boxed
}

// literalStores yields the stores to the fields or elements of the
// temporary in which go/ssa builds a composite literal.
func literalStores(literal *ssa.Alloc) func(yield func(*ssa.Store) bool) {
	return func(yield func(*ssa.Store) bool) {
		for use := range Uses(literal) {
			switch part := use.(type) {
			case *ssa.FieldAddr, *ssa.IndexAddr:
				for use := range Uses(part.(ssa.Value)) {
					if store, ok := use.(*ssa.Store); ok && !yield(store) {
						return
					}
				}
			}
		}
	}
}
