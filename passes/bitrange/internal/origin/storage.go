package origin

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// farthest is where the count of a source's steps stops.
const farthest = 6

// given returns the origin of what instr stores, passes or returns, in terms of its function's parameters.
func (t *Tracer) given(v ssa.Value, instr ssa.Instruction) Origin {
	if c, ok := v.(*ssa.Const); ok {
		return t.constantAt(c, instr)
	}
	return t.operand(v, flow.At(instr))
}

// stored returns the origin of all that the package puts into a location.
// That of a local variable is in terms of its function's parameters.
func (t *Tracer) stored(at flow.Location) (o Origin) {
	computes := 0
	for _, w := range t.Writes(at) {
		given := t.given(w.Value, w.Instr)
		if step := t.selfStep(w.Value, at); step != nil {
			given = t.accumulated(step, w.Instr)
		}
		if local, ok := at.(*ssa.Alloc); !ok || local.Parent() != w.Instr.Parent() {
			given = t.resolve(given, w.Instr.Parent())
		}
		o = o.join(given)
		if _, constant := w.Value.(*ssa.Const); !constant {
			computes++
		}
	}
	for _, loan := range t.Loans(at) {
		if lent := t.lent(loan); len(lent) > 0 {
			o, computes = o.join(lent), max(computes, 1)
		}
	}
	switch at := at.(type) {
	case *types.Var:
		if at.Exported() && at.Pkg() == t.Pkg.Pkg && computes == 0 {
			o = o.join(t.setting(at))
		}
		if t.IsReinterpreted(at) {
			o = o.join(t.anything(Unknown, nil, at.Type()))
		}
		// A field that is written in many places holds many kinds of thing.
		const many = 6
		if computes > many {
			o = derived(o)
		}
	case *ssa.Global:
	default:
		return o
	}
	return o.change(func(s *Source) bool { s.Stored = min(s.Stored+1, farthest); return true })
}

func (t *Tracer) setting(field *types.Var) Origin {
	o := t.anything(Setting, nil, field.Type())
	if field.Pkg() != t.Pkg.Pkg {
		return o // sources are ordered by position, and that of an import depends on the driver
	}
	return o.change(func(s *Source) bool { s.by = field.Pos(); return true })
}

// selfStep returns v if it adds to or takes from what is in the location, or nil.
func (t *Tracer) selfStep(v ssa.Value, at flow.Location) *ssa.BinOp {
	if step := flow.Binary(v, token.ADD, token.SUB); step != nil && t.ReadFrom(step.X) == at {
		return step
	}
	return nil
}

// accumulated returns the origin of a running total. What is taken from it was added before.
func (t *Tracer) accumulated(step *ssa.BinOp, store ssa.Instruction) Origin {
	if step.Op == token.SUB {
		return nil
	}
	total := from(Counter, store, 0, counterBits)
	if _, local := t.ReadFrom(step.X).(*ssa.Alloc); local {
		total = from(Size, store, 0, sizeBits)
	}
	added := t.operand(step.Y, flow.At(step)).keep(func(s Source) bool { return s.Kind != Difference })
	return total.join(derived(computed(added, 0)))
}

// lent returns what a call puts into a location whose address it is given.
func (t *Tracer) lent(loan flow.Loan) (o Origin) {
	for _, fn := range t.Callees(loan.Call) {
		if loan.Arg < len(fn.Params) {
			o = o.join(t.get(stored{fn.Params[loan.Arg]}))
		}
	}
	callee := flow.Callee(loan.Call)
	if callee == nil || callee.Pkg() == t.Pkg.Pkg {
		return o
	}
	if fact := t.facts.Func(callee); fact != nil && loan.Arg < maxParams && fact.Fills>>loan.Arg&1 != 0 {
		return from(filled, loan.Call, maxBits, maxBits)
	}
	return t.libraryStores(loan)
}

// passed returns the origin of all that a parameter is given.
func (t *Tracer) passed(param *ssa.Parameter) (o Origin) {
	fn := param.Parent()
	for call, list := range t.Arguments(param) {
		for _, arg := range flow.Unpack(list) {
			o = o.join(t.resolve(t.given(arg, call), call.Parent()))
		}
	}
	o = o.change(func(s *Source) bool { s.Passed = min(s.Passed+1, farthest); return true })
	kind := Unknown
	switch {
	case isDescriptorCallback(fn):
		return from(System, nil, 0, descriptorBits)
	case t.IsOpen(fn) && t.IsPublic(fn):
		kind = Caller
	case t.IsOpen(fn):
		kind = Insider
	case len(t.Calls(fn)) > 0:
		return o
	}
	return o.join(t.anything(kind, nil, param.Type()).change(func(s *Source) bool { s.by = param.Pos(); return true }))
}

// returned returns the origin of one result of fn, when it succeeds.
func (t *Tracer) returned(fn *ssa.Function, index int) (o Origin) {
	for ret := range flow.Returns(fn) {
		if index < len(ret.Results) && !signalsFailure(ret, index) {
			o = o.join(t.given(ret.Results[index], ret))
		}
	}
	return o
}

// signalsFailure reports whether a result is a mere constant beside an error or a false "ok".
func signalsFailure(ret *ssa.Return, index int) bool {
	last := ret.Results[len(ret.Results)-1]
	if _, constant := ret.Results[index].(*ssa.Const); !constant || index == len(ret.Results)-1 {
		return false
	}
	if c, ok := last.(*ssa.Const); ok {
		return c.Value != nil && c.Value.String() == "false"
	}
	return types.IsInterface(last.Type())
}

// call returns the origin of one result of a call.
func (t *Tracer) call(call *ssa.Call, index int, typ types.Type) Origin {
	if builtin, ok := call.Call.Value.(*ssa.Builtin); ok {
		return t.builtin(call, builtin.Name())
	}
	if o, ok := t.library(call, index, typ); ok {
		return o
	}
	args := flow.Args(call)
	arg := func(i int) Origin {
		if i >= len(args) {
			return nil
		}
		return t.given(args[i], call)
	}
	var o Origin
	if len(t.Loans(call))+len(t.Writes(call)) > 0 {
		o = t.get(stored{call}) // what the caller then puts there
	}
	if callees := t.Callees(call); len(callees) > 0 {
		for _, fn := range callees {
			o = o.join(substitute(t.get(returned{fn, index}), arg))
		}
		return o
	}
	if callee := flow.Callee(call); callee != nil {
		if fact := t.facts.Func(callee); fact != nil && index < len(fact.Results) {
			return o.join(substitute(entering(fact.Results[index], call), arg))
		}
	}
	if isSizeMethod(call) {
		return from(Size, call, 0, sizeBits)
	}
	return o.join(t.anything(Unknown, call, typ))
}

func (t *Tracer) builtin(call *ssa.Call, name string) (o Origin) {
	switch name {
	case "len", "cap", "copy", "Sizeof", "Offsetof", "Alignof":
		return from(Size, call, 0, sizeBits)
	case "min", "max", "append":
		for _, list := range call.Call.Args {
			for _, arg := range flow.Unpack(list) {
				o = o.join(t.operand(arg, flow.At(call)))
			}
		}
		if name == "min" {
			return tested(o, flow.High)
		} else if name == "max" {
			return tested(o, flow.Low)
		}
		return o
	}
	return t.unknown(call)
}
