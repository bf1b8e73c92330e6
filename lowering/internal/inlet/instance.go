package inlet

import (
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// Instance returns the generic function that fn is an instance or a wrapper of, and its type arguments; or nil.
func Instance(fn *ssa.Function) (generic *types.Func, args []types.Type) {
	obj, ok := fn.Object().(*types.Func)
	switch {
	case !ok:
		return nil, nil
	case len(fn.TypeArgs()) > 0:
		return obj.Origin(), fn.TypeArgs()
	}
	return methodInstance(obj)
}

func methodInstance(m *types.Func) (generic *types.Func, args []types.Type) {
	if m.Signature().Recv() == nil {
		return nil, nil
	}
	recv, _ := Subject(m.Signature().Recv().Type())
	named, ok := types.Unalias(recv).(*types.Named)
	if !ok || named.TypeArgs().Len() == 0 || types.IsInterface(named) {
		return nil, nil
	}
	return m.Origin(), slices.Collect(named.TypeArgs().Types())
}

// GenericMethods yields the methods of t that are instances of generic ones, as [Instance] does.
func GenericMethods(t types.Type) iter.Seq2[*types.Func, []types.Type] {
	return func(yield func(*types.Func, []types.Type) bool) {
		for selection := range types.NewMethodSet(t).Methods() {
			if generic, args := methodInstance(selection.Obj().(*types.Func)); generic != nil && !yield(generic, args) {
				return
			}
		}
	}
}

// OnlyReturns reports whether what a generic function makes of its type
// parameter i can leave it in no other way than as one of its results.
func OnlyReturns(generic *types.Func, i int) bool {
	sig := generic.Signature()
	if sig.Recv() != nil {
		return false
	}
	param := sig.TypeParams().At(i)
	for other := range sig.TypeParams().TypeParams() {
		if iface := other.Underlying().(*types.Interface); iface.NumMethods() > 0 || other != param && holds(other, param, true) {
			return false
		}
	}
	for _, list := range [...]*types.Tuple{sig.Params(), sig.Results()} {
		for v := range list.Variables() {
			if t := types.Unalias(v.Type()); t != param && (holds(t, param, true) || !gotype.IsParam(t) && isAny(t)) {
				return false
			}
		}
	}
	return true
}
