package flow

import (
	"go/constant"
	"go/token"
	"go/types"
	"iter"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
)

// This file has the small questions about SSA that the heuristics share.

// Uses returns the instructions that use v.
func Uses(v ssa.Value) []ssa.Instruction {
	if v.Referrers() == nil {
		return nil
	}
	isDebug := func(instr ssa.Instruction) bool { _, ok := instr.(*ssa.DebugRef); return ok }
	uses := *v.Referrers()
	if slices.ContainsFunc(uses, isDebug) {
		uses = slices.DeleteFunc(slices.Clone(uses), isDebug)
	}
	return uses
}

// AllUses reports whether v is used, and only in ways that satisfy ok.
func AllUses(v ssa.Value, ok func(ssa.Instruction) bool) bool {
	uses := Uses(v)
	return len(uses) > 0 && !slices.ContainsFunc(uses, func(use ssa.Instruction) bool { return !ok(use) })
}

// AnyUse reports whether some use of v satisfies ok.
func AnyUse(v ssa.Value, ok func(ssa.Instruction) bool) bool { return slices.ContainsFunc(Uses(v), ok) }

// Converted returns the operand of v if v is a conversion, or nil.
func Converted(v any) ssa.Value {
	switch v := v.(type) {
	case *ssa.Convert:
		return v.X
	case *ssa.MultiConvert:
		return v.X
	case *ssa.ChangeType:
		return v.X
	}
	return nil
}

// Unconverted returns v without the conversions around it.
func Unconverted(v ssa.Value) ssa.Value {
	for Converted(v) != nil {
		v = Converted(v)
	}
	return v
}

// Binary returns v if it is a binary operation with one of the operators, or nil.
func Binary(v any, ops ...token.Token) *ssa.BinOp {
	if b, ok := v.(*ssa.BinOp); ok && slices.Contains(ops, b.Op) {
		return b
	}
	return nil
}

// Other returns the operand of b that is not v.
func Other(b *ssa.BinOp, v ssa.Value) ssa.Value {
	if b.X == v {
		return b.Y
	}
	return b.X
}

// Constant returns the low 64 bits of v if it is an integer constant, perhaps converted.
func Constant(v ssa.Value) (int64, bool) {
	c, ok := Unconverted(v).(*ssa.Const)
	if !ok || c.Value == nil {
		return 0, ok
	}
	n := constant.ToInt(c.Value)
	if n.Kind() != constant.Int {
		return 0, false
	}
	if i, exact := constant.Int64Val(n); exact {
		return i, true
	}
	u, _ := constant.Uint64Val(n)
	//bitrange:ignore the bit pattern is what is wanted
	return int64(u), true
}

// Number returns the value of v if it is an integer constant, perhaps converted.
func Number(v ssa.Value) (cmmcore.Int, bool) {
	n, ok := Constant(v)
	if ok && n < 0 && IsUnsigned(Unconverted(v).Type()) {
		return cmmcore.Int64(n).Add(cmmcore.Pow2(64)), true
	}
	return cmmcore.Int64(n), ok
}

// Is reports whether v is the constant n.
func Is(v ssa.Value, n int64) bool {
	c, ok := Constant(v)
	return ok && c == n
}

// Callee returns the function or method that v calls or is a result of, or nil.
func Callee(v any) *types.Func {
	if e, ok := v.(*ssa.Extract); ok {
		v = e.Tuple
	}
	call, ok := v.(ssa.CallInstruction)
	if !ok {
		return nil
	}
	fn := call.Common().Method
	if static := call.Common().StaticCallee(); static != nil {
		fn, _ = static.Object().(*types.Func)
	}
	if fn == nil || fn.Pkg() == nil {
		return nil
	}
	return fn
}

// IsBuiltin reports whether v calls a built-in function with one of the names.
func IsBuiltin(v any, names ...string) bool {
	call, ok := v.(*ssa.Call)
	if !ok {
		return false
	}
	b, ok := call.Call.Value.(*ssa.Builtin)
	return ok && slices.Contains(names, b.Name())
}

// Name returns "path.Func" or "path.Type.Method" for what v calls, or "".
func Name(v any) string {
	fn := Callee(v)
	if fn == nil {
		return ""
	}
	if recv := fn.Signature().Recv(); recv != nil && Named(recv.Type()) != nil {
		return fn.Pkg().Path() + "." + Named(recv.Type()).Obj().Name() + "." + fn.Name()
	}
	return fn.Pkg().Path() + "." + fn.Name()
}

// IsOrdering reports whether op is <, <=, > or >=.
func IsOrdering(op token.Token) bool {
	return op == token.LSS || op == token.LEQ || op == token.GTR || op == token.GEQ
}

// IsConstant reports whether v is an integer constant, perhaps converted.
func IsConstant(v ssa.Value) bool {
	_, ok := Constant(v)
	return ok
}

// IsByteElement reports whether v is read from a byte slice, a byte array or a string.
func IsByteElement(v ssa.Value) bool {
	if b, ok := v.Type().Underlying().(*types.Basic); !ok || b.Kind() != types.Byte {
		return false
	}
	switch v := v.(type) {
	case *ssa.Index:
		return true
	case *ssa.UnOp:
		_, ok := v.X.(*ssa.IndexAddr)
		return ok
	}
	return false
}

// IsScrambled reports whether v is a hash, a checksum or random bits from the standard library.
func IsScrambled(v any) bool {
	fn := Callee(v)
	if fn == nil {
		return false
	}
	switch path, name := fn.Pkg().Path(), fn.Name(); {
	case name == "Sum32" || name == "Sum64":
		return fn.Signature().Recv() != nil || strings.HasPrefix(path, "hash")
	case path == "hash" || strings.HasPrefix(path, "hash/"):
		return name != "Size" && name != "BlockSize" && !strings.HasPrefix(name, "Write")
	case path == "math/rand" || path == "math/rand/v2":
		return !strings.HasSuffix(name, "N") && !strings.HasSuffix(name, "n") && name != "Read"
	case path == "math/bits":
		return strings.HasPrefix(name, "RotateLeft")
	}
	return false
}

// IsAssembled reports whether v is put together from shifted bytes.
func IsAssembled(v ssa.Value) bool {
	const maxBytes = 8
	for range maxBytes {
		b := Binary(v, token.OR, token.ADD)
		if b == nil || !isShiftedByte(b.Y) {
			return false
		}
		if v = b.X; isShiftedByte(v) {
			return true
		}
	}
	return false
}

func isShiftedByte(v ssa.Value) bool {
	if shift := Binary(v, token.SHL); shift != nil {
		if n, ok := Constant(shift.Y); !ok || n%8 != 0 {
			return false
		}
		v = shift.X
	}
	return Converted(v) != nil && IsByteElement(Unconverted(v))
}

// IsDecoder reports whether fn is one of the standard library's general decoders, or
// follows their convention. Such a function works by reflection, which leaves no other trace.
func IsDecoder(fn *types.Func) bool {
	if fn == nil {
		return false
	}
	name := fn.Name()
	named := strings.HasPrefix(name, "Unmarshal") || strings.HasPrefix(name, "Decode") || name == "Read" && fn.Pkg().Path() == "encoding/binary"
	return named && slices.ContainsFunc(slices.Collect(fn.Signature().Params().Variables()), func(p *types.Var) bool { return IsAny(p.Type()) })
}

// ResultOf returns the call that v is a result of, or nil, and which result it is.
func ResultOf(v ssa.Value) (call *ssa.Call, index int) {
	if part, ok := v.(*ssa.Extract); ok {
		v, index = part.Tuple, part.Index
	}
	call, _ = v.(*ssa.Call)
	return call, index
}

// Returns yields the return statements of fn.
func Returns(fn *ssa.Function) iter.Seq[*ssa.Return] {
	return func(yield func(*ssa.Return) bool) {
		for _, b := range fn.Blocks {
			if ret, ok := b.Instrs[len(b.Instrs)-1].(*ssa.Return); ok && !yield(ret) {
				return
			}
		}
	}
}

// IsSmear reports whether v is the shift in n |= n >> k, which rounds a number up rather than taking it apart.
func IsSmear(v any) bool {
	shift := Binary(v, token.SHR)
	return shift != nil && AllUses(shift, func(use ssa.Instruction) bool {
		or := Binary(use, token.OR)
		return or != nil && Other(or, shift) == shift.X
	})
}
