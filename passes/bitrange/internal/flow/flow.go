// Package flow indexes the ways in which values travel through one package:
// fields, variables, calls and closures, and the tests that they meet.
//
// It serves the ranking, so it may miss a way or add one. It proves nothing.
package flow

import (
	"go/token"
	"go/types"
	"iter"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// A Graph is the index of one package. Tests are left out of it,
// since they are no evidence about other code.
type Graph struct {
	Pkg    *ssa.Package
	Sizes  types.Sizes
	InTest func(token.Pos) bool

	writes    map[Location][]Write
	reads     map[Location][]ssa.Value
	loans     map[Location][]Loan
	calls     map[*ssa.Function][]ssa.CallInstruction
	methods   map[string][]*ssa.Function
	bindings  map[*ssa.FreeVar]ssa.Value
	converted map[*types.Named][]ssa.Value
	aliased   map[*types.Var]bool
	decoders  map[*ssa.Function]bool // those that call one
	tests     map[ssa.Value][]Test
	vetted    map[Location][]vetter
}

// A Write puts a value into a location.
type Write struct {
	Instr ssa.Instruction
	Value ssa.Value
}

// A Loan hands the address of a location to a call.
type Loan struct {
	Call ssa.CallInstruction
	Arg  int // counting the receiver
}

// New indexes the functions of pkg that do not lie in tests.
func New(pkg *ssa.Package, sizes types.Sizes, inTest func(token.Pos) bool) *Graph {
	g := &Graph{
		Pkg:       pkg,
		Sizes:     sizes,
		InTest:    inTest,
		writes:    make(map[Location][]Write),
		reads:     make(map[Location][]ssa.Value),
		loans:     make(map[Location][]Loan),
		calls:     make(map[*ssa.Function][]ssa.CallInstruction),
		methods:   make(map[string][]*ssa.Function),
		bindings:  make(map[*ssa.FreeVar]ssa.Value),
		converted: make(map[*types.Named][]ssa.Value),
		aliased:   make(map[*types.Var]bool),
		decoders:  make(map[*ssa.Function]bool),
		tests:     make(map[ssa.Value][]Test),
		vetted:    make(map[Location][]vetter),
	}
	funcs := slices.DeleteFunc(declared(pkg), func(fn *ssa.Function) bool { return inTest(fn.Pos()) })
	for _, fn := range funcs {
		if fn.Signature.Recv() != nil {
			g.methods[fn.Name()] = append(g.methods[fn.Name()], fn)
		}
	}
	for _, fn := range funcs {
		g.add(fn)
	}
	return g
}

// declared returns the functions and methods of pkg, in the order of their names.
func declared(pkg *ssa.Package) (funcs []*ssa.Function) {
	for _, name := range slices.Sorted(maps.Keys(pkg.Members)) {
		switch member := pkg.Members[name].(type) {
		case *ssa.Function:
			funcs = append(funcs, member)
		case *ssa.Type:
			if named, ok := member.Type().(*types.Named); ok {
				for method := range named.Methods() {
					if fn := pkg.Prog.FuncValue(method); fn != nil {
						funcs = append(funcs, fn)
					}
				}
			}
		}
	}
	return funcs
}

func (g *Graph) add(fn *ssa.Function) {
	// The package's initialiser also holds those of its tests' variables.
	mixed := fn.Parent() == nil && !fn.Pos().IsValid()
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			if !mixed || !g.InTest(instr.Pos()) {
				g.note(instr)
			}
		}
	}
	for _, inner := range fn.AnonFuncs {
		if !mixed || !g.InTest(inner.Pos()) {
			g.add(inner)
		}
	}
}

func (g *Graph) note(instr ssa.Instruction) {
	switch instr := instr.(type) {
	case *ssa.Store:
		g.write(instr.Addr, instr, instr.Val)
	case *ssa.MapUpdate:
		g.write(instr.Map, instr, instr.Value)
	case *ssa.Send:
		g.write(instr.Chan, instr, instr.X)
	case *ssa.UnOp, *ssa.Field:
		if v := instr.(ssa.Value); IsNumber(v.Type()) || HasLength(v.Type()) {
			if at := g.ReadFrom(v); at != nil {
				g.reads[at] = append(g.reads[at], v)
			}
		}
	case *ssa.MakeClosure:
		fn := instr.Fn.(*ssa.Function)
		for i, binding := range instr.Bindings {
			g.bindings[fn.FreeVars[i]] = binding
		}
	case *ssa.Convert, *ssa.ChangeType:
		v := instr.(ssa.Value)
		if named, ok := types.Unalias(v.Type()).(*types.Named); ok && instr.Pos().IsValid() {
			g.converted[named] = append(g.converted[named], v)
		}
		g.reinterpret(v.Type())
		g.reinterpret(Converted(v).Type())
	case ssa.CallInstruction:
		g.call(instr)
	}
}

func (g *Graph) reinterpret(t types.Type) {
	if p, ok := t.Underlying().(*types.Pointer); ok {
		t = p.Elem()
	}
	if s, ok := t.Underlying().(*types.Struct); ok {
		for field := range s.Fields() {
			g.aliased[field] = true
		}
	}
}

func (g *Graph) write(addr ssa.Value, instr ssa.Instruction, v ssa.Value) {
	if !IsList(addr) {
		at := g.Location(addr)
		g.writes[at] = append(g.writes[at], Write{instr, v})
	}
}

func (g *Graph) call(call ssa.CallInstruction) {
	for _, fn := range g.Callees(call) {
		g.calls[fn] = append(g.calls[fn], call)
	}
	if IsDecoder(Callee(call)) {
		g.decoders[call.Parent()] = true
	}
	for i, arg := range Args(call) {
		for _, v := range Unpack(arg) {
			if boxed, ok := v.(*ssa.MakeInterface); ok {
				v = boxed.X
			}
			if isLendable(v) {
				at := g.Location(v)
				g.loans[at] = append(g.loans[at], Loan{call, i})
			}
		}
	}
}

// isLendable reports whether a callee may store numbers through v.
func isLendable(v ssa.Value) bool {
	switch v.Type().Underlying().(type) {
	case *types.Pointer:
		return true
	case *types.Interface, *types.Slice:
		_, passedOn := v.(*ssa.Parameter)
		return passedOn
	}
	return false
}

// Writes returns the stores to a location.
func (g *Graph) Writes(at Location) []Write { return g.writes[at] }

// Reads returns the numbers, strings and slices that are read from a location.
func (g *Graph) Reads(at Location) []ssa.Value { return g.reads[at] }

// Loans returns the calls that are given the address of a location.
func (g *Graph) Loans(at Location) []Loan { return g.loans[at] }

// Calls returns the calls that may reach fn.
func (g *Graph) Calls(fn *ssa.Function) []ssa.CallInstruction { return g.calls[fn] }

// Arguments yields the calls that may reach a parameter's function, each with what it passes for the parameter.
func (g *Graph) Arguments(param *ssa.Parameter) iter.Seq2[ssa.CallInstruction, ssa.Value] {
	return func(yield func(ssa.CallInstruction, ssa.Value) bool) {
		i := slices.Index(param.Parent().Params, param)
		for _, call := range g.calls[param.Parent()] {
			if args := Args(call); 0 <= i && i < len(args) && !yield(call, args[i]) {
				return
			}
		}
	}
}

// ConversionsTo returns the conversions to t of anything but a constant.
func (g *Graph) ConversionsTo(t *types.Named) []ssa.Value { return g.converted[t] }

// IsReinterpreted reports whether a field's struct is converted from or to another type, which has stores of its own.
func (g *Graph) IsReinterpreted(field *types.Var) bool { return g.aliased[field] }

// IsOpen reports whether code outside the package can name and call fn.
func (g *Graph) IsOpen(fn *ssa.Function) bool {
	return fn.Object() != nil && fn.Object().Exported() && g.Pkg.Pkg.Name() != "main"
}

// IsPublic reports whether fn is for other modules to call, unless it is not exported itself:
// its package is not internal, and it is no method of an unexported type.
func (g *Graph) IsPublic(fn *ssa.Function) bool {
	if recv := fn.Signature.Recv(); recv != nil {
		if named := Named(recv.Type()); named != nil && !named.Obj().Exported() {
			return false
		}
	}
	return !strings.Contains(g.Pkg.Pkg.Path()+"/", "/internal/")
}

// Callees returns the functions of the package that a call may reach.
func (g *Graph) Callees(call ssa.CallInstruction) []*ssa.Function {
	common := call.Common()
	if !common.IsInvoke() {
		fn := g.function(common.Value)
		if fn == nil || len(fn.Blocks) == 0 || fn.Synthetic != "" && fn.Parent() == nil {
			return nil
		}
		return []*ssa.Function{fn}
	}
	if iface, ok := common.Value.Type().Underlying().(*types.Interface); ok {
		return g.Implementations(iface, common.Method)
	}
	return nil
}

// Implementations returns the package's implementations of a method of its own interface.
// A method that many types have says little about any of them, and gives none.
func (g *Graph) Implementations(iface *types.Interface, method *types.Func) (callees []*ssa.Function) {
	const maxImplementations = 16
	named := g.methods[method.Name()]
	if len(named) > maxImplementations || method.Pkg() != g.Pkg.Pkg {
		return nil
	}
	for _, fn := range named {
		recv := fn.Signature.Recv().Type()
		if fn.TypeParams().Len() == 0 && (types.Implements(recv, iface) || types.Implements(types.NewPointer(recv), iface)) {
			callees = append(callees, fn)
		}
	}
	return callees
}

// function returns the declaration or literal that v plainly is, or nil.
func (g *Graph) function(v ssa.Value) *ssa.Function {
	switch v := v.(type) {
	case *ssa.Function:
		if v.Origin() != nil {
			return v.Origin()
		}
		return v
	case *ssa.MakeClosure:
		return v.Fn.(*ssa.Function)
	case *ssa.UnOp:
		// A local function that other closures use lives in a variable.
		if _, local := g.Location(v.X).(*ssa.Alloc); local {
			if writes := g.writes[g.Location(v.X)]; len(writes) == 1 {
				if _, copied := writes[0].Value.(*ssa.UnOp); !copied {
					return g.function(writes[0].Value)
				}
			}
		}
	}
	return nil
}
