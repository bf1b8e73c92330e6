package flow

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"
)

// A Location is a field, as a *types.Var and for all instances of its struct,
// or else the ssa.Value that makes a variable or a container. It includes the
// elements of what it holds, and what that points to.
type Location interface{ Pos() token.Pos }

// Location returns what an address, a slice, a map or a channel refers to.
func (g *Graph) Location(v ssa.Value) Location {
	for {
		switch x := v.(type) {
		case *ssa.FieldAddr, *ssa.Field:
			if field := Field(x); field != nil {
				return field
			}
			return x
		case *ssa.IndexAddr:
			v = x.X
		case *ssa.Slice:
			v = x.X
		case *ssa.ChangeType:
			v = x.X
		case *ssa.UnOp:
			v = x.X
		case *ssa.FreeVar:
			if v = g.bindings[x]; v == nil {
				return x
			}
		default:
			return v
		}
	}
}

// ReadFrom returns the location that v is read from as a whole, or nil.
func (g *Graph) ReadFrom(v ssa.Value) Location {
	switch v := v.(type) {
	case *ssa.Field:
		return g.Location(v)
	case *ssa.UnOp:
		if _, element := v.X.(*ssa.IndexAddr); v.Op == token.MUL && !element {
			return g.Location(v.X)
		}
	}
	return nil
}

// Field returns the field that v selects or is the address of, or nil.
func Field(v ssa.Value) *types.Var {
	var t types.Type
	var i int
	switch v := v.(type) {
	case *ssa.Field:
		t, i = v.X.Type(), v.Field
	case *ssa.FieldAddr:
		p, ok := v.X.Type().Underlying().(*types.Pointer)
		if !ok {
			return nil
		}
		t, i = p.Elem(), v.Field
	default:
		return nil
	}
	if s, ok := t.Underlying().(*types.Struct); ok {
		return s.Field(i).Origin()
	}
	return nil
}

// Args returns the arguments of a call, with any receiver first.
func Args(call ssa.CallInstruction) []ssa.Value {
	common := call.Common()
	if common.IsInvoke() {
		return append([]ssa.Value{common.Value}, common.Args...)
	}
	return common.Args
}

// IsList reports whether addr is an element of the slice that go/ssa makes for variadic arguments.
func IsList(addr ssa.Value) bool {
	element, ok := addr.(*ssa.IndexAddr)
	if !ok {
		return false
	}
	list, ok := element.X.(*ssa.Alloc)
	return ok && list.Comment == "varargs"
}

// Unpack returns the variadic arguments that arg holds, or else arg itself.
func Unpack(arg ssa.Value) (args []ssa.Value) {
	slice, ok := arg.(*ssa.Slice)
	if !ok {
		return []ssa.Value{arg}
	}
	list, ok := slice.X.(*ssa.Alloc)
	if !ok || list.Comment != "varargs" {
		return []ssa.Value{arg}
	}
	for _, use := range Uses(list) {
		if element, ok := use.(*ssa.IndexAddr); ok {
			for _, use := range Uses(element) {
				if store, ok := use.(*ssa.Store); ok {
					args = append(args, store.Val)
				}
			}
		}
	}
	return args
}
