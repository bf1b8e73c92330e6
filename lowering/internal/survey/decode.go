package survey

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// A decoder cannot write an unexported field, but it makes zero values of any
// type that it can reach from a value in an interface.

func (fs *fieldSurvey) box(box *ssa.MakeInterface) {
	if t := box.X.Type(); countUses(box) > 0 {
		fs.boxed[t] = fs.boxed[t] || box.Type().Underlying().(*types.Interface).Empty()
	}
}

// decodeBoxed allows for a decoder being given any of the values in interfaces.
func (fs *fieldSurvey) decodeBoxed() {
	for t, asAny := range fs.boxed {
		// A struct that is only used for its methods, and that offers a decoder nothing, is left alone.
		if s, ok := pointeeOrSelf(t).Underlying().(*types.Struct); ok && !asAny && !fs.reflects && !isFillable(t, s, nil) {
			continue
		}
		fs.decode(t)
	}
}

// isFillable reports whether a decoder can put anything into the struct s, which t is or points to.
func isFillable(t types.Type, s *types.Struct, outer []*types.Struct) bool {
	if named, ok := types.Unalias(pointeeOrSelf(t)).(*types.Named); ok {
		for method := range named.Methods() {
			if name := method.Name(); strings.HasPrefix(name, "Unmarshal") || name == "GobDecode" {
				return true
			}
		}
	}
	for field := range s.Fields() {
		if field.Exported() {
			return true
		}
		if inner := gotype.Struct(field.Type()); field.Embedded() && inner != nil && !slices.Contains(outer, inner) && isFillable(field.Type(), inner, append(outer, s)) {
			return true
		}
	}
	return false
}

func pointeeOrSelf(t types.Type) types.Type {
	if elem := gotype.Pointee(t); elem != nil {
		return elem
	}
	return t
}

// decode records that reflection may make zero values of t, and of all that it can reach from there.
func (fs *fieldSurvey) decode(t types.Type) {
	if t = types.Unalias(t); fs.decodable[t] {
		return
	}
	fs.decodable[t] = true
	named, _ := t.(*types.Named)
	if named != nil && named.Obj().Pkg() != fs.pkg && named.TypeArgs().Len() == 0 {
		return // it cannot be made of this package's types
	}
	if fs.zero(t); named != nil {
		// The declared methods, since those of an instance can name ever larger types.
		for method := range named.Origin().Methods() {
			if method.Exported() {
				fs.decode(method.Signature().Params())
			}
		}
	}
	switch u := t.Underlying().(type) {
	case *types.Pointer:
		fs.decode(u.Elem())
	case *types.Struct:
		for field := range u.Fields() {
			if field.Exported() || field.Embedded() || fs.reflects {
				fs.decode(field.Type())
			}
		}
	case *types.Signature:
		fs.decode(u.Params()) // a dispatcher decodes the arguments of a handler
	default:
		components(t, fs.decode)
	}
}
