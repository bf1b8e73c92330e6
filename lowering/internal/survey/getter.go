package survey

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// returnedField returns the path to the pointer that fn reads through its only
// parameter and returns, or nil. It may return nil if that parameter is nil.
func returnedField(fn *ssa.Function) (path []int) {
	if results := fn.Signature.Results(); len(fn.Params) != 1 || results.Len() != 1 || gotype.IsParam(results.At(0).Type()) || gotype.Pointee(results.At(0).Type()) == nil {
		return nil
	}
	for _, b := range fn.Blocks {
		r, ok := b.Instrs[len(b.Instrs)-1].(*ssa.Return)
		if !ok {
			continue
		}
		if c, ok := r.Results[0].(*ssa.Const); ok && c.IsNil() && IsNil(fn.Params[0], b) {
			continue
		}
		fields := fieldsRead(r.Results[0], fn.Params[0])
		if fields == nil || path != nil && !slices.Equal(fields, path) {
			return nil
		}
		path = fields
	}
	return path
}

// fieldsRead returns the path of the field that v is read from, if that lies behind pointer.
func fieldsRead(v, pointer ssa.Value) (path []int) {
	load, ok := v.(*ssa.UnOp)
	if !ok || load.Op != token.MUL {
		return nil
	}
	for addr := load.X; addr != pointer; {
		field, ok := addr.(*ssa.FieldAddr)
		if !ok {
			return nil
		}
		addr, path = field.X, slices.Insert(path, 0, field.Field)
	}
	return path
}
