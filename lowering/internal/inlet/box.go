package inlet

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/bitrange/bitrange/lowering/internal/declare"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/stdlib"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// A Fate is what becomes of a value in an interface, as far as reflection goes.
type Fate struct {
	Kind    FateKind
	Fillers []*ssa.Call // the calls during which it is filled
	Decoder declare.Decoder

	// Lost says that it also goes where it cannot be followed, whatever the Kind.
	Lost bool
	// Opened says that code in the package may take it out, or call its methods.
	Opened bool
	// Remade says that a decoder learns its type, and can make other values of it.
	Remade bool

	wrapped bool // fmt.Errorf is given it
	logged  bool // so is a logger, whose code is not known
}

// A FateKind is the worst that is seen to happen to a value.
type FateKind uint8

// The kinds, in order.
const (
	Read      FateKind = iota // it is printed, encoded or compared
	Kept                      // it goes where it cannot be followed
	Filled                    // a decoder sets it, and is done when the call returns
	Reflected                 // reflection may set it at any time
)

func (f *Fate) add(g Fate) {
	if g.Kind == Filled {
		f.Decoder.JSON = g.Decoder.JSON && (f.Fillers == nil || f.Decoder.JSON)
	}
	f.Kind, f.Fillers = max(f.Kind, g.Kind), append(slices.Clip(f.Fillers), g.Fillers...)
	f.Lost, f.Opened, f.Remade = f.Lost || g.Lost || g.Kind == Kept, f.Opened || g.Opened, f.Remade || g.Remade
	f.wrapped, f.logged = f.wrapped || g.wrapped, f.logged || g.logged
}

// Fate follows v, which is an interface or a list of variadic arguments.
func (f *Finder) Fate(v ssa.Value) Fate {
	fate, ok := f.fates[v]
	if ok {
		return fate
	}
	f.fates[v] = Fate{Kind: Kept, Lost: true} // for a cycle
	for use := range survey.Uses(v) {
		fate.add(f.fateAt(v, use))
	}
	if box, ok := v.(*ssa.MakeInterface); ok {
		t := box.X.Type()
		fate.Opened = fate.Opened || fate.wrapped && types.Implements(t, errorType) || fate.logged && f.isAsserted(t)
	}
	f.fates[v] = fate
	return fate
}

var errorType = types.Universe.Lookup("error").Type().Underlying().(*types.Interface)

// isAsserted reports whether the package takes a value of type t out of an interface anywhere.
func (f *Finder) isAsserted(t types.Type) bool {
	if f.asserted == nil {
		f.asserted = new(typeutil.Map)
		for _, fn := range f.survey.Funcs {
			for _, b := range fn.SSA.Blocks {
				for _, instr := range b.Instrs {
					if assertion, ok := instr.(*ssa.TypeAssert); ok {
						f.asserted.Set(assertion.AssertedType, true)
					}
				}
			}
		}
	}
	return f.asserted.At(t) != nil
}

func (f *Finder) fateAt(v ssa.Value, use ssa.Instruction) (fate Fate) {
	switch use := use.(type) {
	case *ssa.BinOp:
		return Fate{}
	case *ssa.TypeAssert:
		if types.IsInterface(use.AssertedType) {
			fate = f.Fate(use)
		}
		fate.Opened = true
		return fate
	case *ssa.Extract:
		if use.Index > 0 {
			return Fate{}
		}
		return f.Fate(use)
	case *ssa.Phi:
		fate = f.Fate(use)
		fate.Lost = true // a call that fills the phi may fill another value
		return fate
	case *ssa.ChangeInterface, *ssa.ChangeType, *ssa.Slice, *ssa.IndexAddr:
		return f.Fate(use.(ssa.Value))
	case *ssa.UnOp:
		if use.Op == token.MUL {
			return f.Fate(use)
		}
	case *ssa.Store:
		if use.Val != v {
			return Fate{}
		}
		if list := variadic(use.Addr); list != nil {
			return f.Fate(list)
		}
	case ssa.CallInstruction:
		if use.Common().Value == v {
			fate.Opened = true
		}
		for i, arg := range use.Common().Args {
			if arg == v {
				fate.add(f.fateAsArgument(use, i))
			}
		}
		return fate
	}
	return Fate{Kind: Kept}
}

// variadic returns the list of variadic arguments that addr is an element of, or nil.
func variadic(addr ssa.Value) *ssa.Slice {
	if element, ok := addr.(*ssa.IndexAddr); ok {
		if array, ok := element.X.(*ssa.Alloc); ok && array.Comment == "varargs" {
			for use := range survey.Uses(array) {
				if list, ok := use.(*ssa.Slice); ok {
					return list
				}
			}
		}
	}
	return nil
}

func (f *Finder) fateAsArgument(instr ssa.CallInstruction, i int) Fate {
	common := instr.Common()
	fate := Fate{Kind: Kept}
	switch callee := f.survey.Callee(common); {
	case survey.Builtin(common) == "len", survey.Builtin(common) == "print", survey.Builtin(common) == "println":
		return Fate{}
	case callee.Func != nil && len(callee.Func.SSA.Params) == len(common.Args):
		fate = f.Fate(callee.Func.SSA.Params[i])
	case callee.Object != nil && isStandard(callee):
		fate = libraryFate(callee.Object)
	case looksLikePrintf(common.Signature()) && i == len(common.Args)-1:
		return Fate{logged: true}
	case looksLikeDecoder(common.Signature()) && isAny(common.Args[i].Type()):
		fate = Fate{Kind: Filled}
	}
	if fate.Kind != Filled {
		return fate
	}
	call, now := instr.(*ssa.Call)
	if !now {
		return Fate{Kind: Reflected}
	}
	fate.Fillers = []*ssa.Call{call}
	return fate
}

func isStandard(callee *survey.Callee) bool {
	pkg := callee.Object.Pkg()
	if pkg == nil || callee.Imported != nil {
		return false
	}
	first, _, _ := strings.Cut(pkg.Path(), "/")
	isMethod := callee.Object.Signature().Recv() != nil && types.IsInterface(callee.Object.Signature().Recv().Type())
	return !strings.Contains(first, ".") && (!isMethod || pkg.Path() == "testing")
}

// isAny reports whether t is an interface without methods, or a list of them.
func isAny(t types.Type) bool {
	if list, ok := t.Underlying().(*types.Slice); ok {
		t = list.Elem()
	}
	iface, ok := t.Underlying().(*types.Interface)
	return ok && iface.NumMethods() == 0
}

// looksLikePrintf reports whether a function takes a text and then any values, and returns nothing.
func looksLikePrintf(sig *types.Signature) bool {
	n := sig.Params().Len()
	return sig.Variadic() && n >= 2 && sig.Results().Len() == 0 && isAny(sig.Params().At(n-1).Type()) && gotype.Has(sig.Params().At(n-2).Type(), types.IsString)
}

// looksLikeDecoder reports whether a function can fail, and does not return an encoding.
func looksLikeDecoder(sig *types.Signature) bool {
	results := sig.Results()
	return results.Len() > 0 && gotype.IsError(results.At(results.Len()-1).Type()) && !gotype.IsSequence(results.At(0).Type())
}

func libraryFate(fn *types.Func) Fate {
	path, name := fn.Pkg().Path(), fn.Name()
	begins := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
	}
	switch full := stdlib.Name(fn); {
	case full == "reflect.DeepEqual", full == "reflect.TypeOf", full == "errors.As", full == "errors.Is", path == "sort":
		return Fate{}
	case path == "encoding/gob" && begins("Register"):
		return Fate{Remade: true}
	case path == "reflect", path == "net/rpc", path == "testing/quick":
		return Fate{Kind: Reflected}
	case path == "fmt" && strings.Contains(strings.ToLower(name), "scan"), path == "database/sql" && name == "Scan":
		return Fate{Kind: Filled}
	case strings.HasPrefix(path, "encoding/") && begins("Unmarshal", "Decode", "Read"):
		return Fate{Kind: Filled, Decoder: declare.Decoder{JSON: path == "encoding/json"}}
	case full == "fmt.Errorf":
		return Fate{wrapped: true}
	case path == "log/slog" && fn.Signature().Results().Len() == 0:
		return Fate{logged: true}
	case path == "fmt", path == "log", path == "testing", strings.HasPrefix(path, "encoding/"), begins("Execute"):
		return Fate{}
	}
	return Fate{Kind: Kept}
}

// DecodingMethods are those that a decoder may call on the variable that it fills.
var DecodingMethods = []string{
	"UnmarshalJSON", "UnmarshalText", "UnmarshalBinary", "UnmarshalXML", "UnmarshalXMLAttr", "UnmarshalYAML", "UnmarshalTOML", "GobDecode", "Scan",
}

// PrintingMethods are those that printing or encoding a value may call on it.
var PrintingMethods = []string{
	"String", "Error", "IsZero", "Format", "GoString", "LogValue",
	"MarshalJSON", "MarshalText", "MarshalBinary", "MarshalXML", "MarshalXMLAttr", "AppendText", "AppendBinary", "GobEncode",
}

// Assumed reports whether one of the named methods, of t or of a part of t on
// the way to a leaf, assumes the leaf's range.
func (f *Finder) Assumed(t types.Type, path []int, methods []string) bool {
	for {
		for _, name := range methods {
			obj, index, _ := types.LookupFieldOrMethod(t, true, nil, name)
			m, ok := obj.(*types.Func)
			if !ok || len(index) > 1 {
				continue // a promoted method is met further on
			}
			leaf, _ := declare.Under(f.ranges.Leaves(t), path)
			if tolerance := f.tolerance(m, f.body(m), 0); tolerance == nil || tolerance.Leaves[leaf].Access == declare.Assumes {
				return true
			}
		}
		if len(path) == 0 {
			return false
		}
		if path[0] == declare.Each {
			t = t.Underlying().(*types.Array).Elem()
		} else {
			t = t.Underlying().(*types.Struct).Field(path[0]).Type()
		}
		if path = path[1:]; len(f.ranges.Leaves(t)) == 0 {
			return false // the range is the field's, which its type's methods do not know
		}
	}
}
