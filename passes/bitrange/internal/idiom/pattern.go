package idiom

import (
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/effect"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
)

// isRangeCheck reports whether the conversion is made to find out if the value fits.
func (r *Recognizer) isRangeCheck(c *conversion) bool {
	switch {
	case isRoundTrip(c.result, c.x):
		return true
	case flow.Converted(c.x) != nil && isRoundTrip(c.x, flow.Converted(c.x)):
		return flow.AnyUse(c.result, isEquality) // the way back
	case c.to < c.from:
		return false
	case c.Value.Type().Signed():
		// What was too large has become negative.
		return isTestedForSign(c.result, 0) && c.does().Kinds&(effect.Indexes|effect.Sizes|effect.Checked) == 0
	}
	// What was negative has become large, so one comparison checks both ends.
	var test *ssa.BinOp
	isTest := func(use ssa.Instruction) bool {
		b, ok := use.(*ssa.BinOp)
		if ok && flow.IsOrdering(b.Op) && (b.X == c.result || flow.Converted(b.X) == nil) {
			test = b
			return true
		}
		return false
	}
	if !flow.AnyUse(c.result, isTest) {
		return false
	}
	first := flow.Uses(c.result)[0]
	return isTest(first) && flow.AllUses(c.result, func(use ssa.Instruction) bool {
		return use == test || use.Block() != test.Block() && test.Block().Dominates(use.Block())
	})
}

func isTestedForSign(v ssa.Value, depth int) bool {
	return flow.AnyUse(v, func(use ssa.Instruction) bool {
		if phi, ok := use.(*ssa.Phi); ok {
			return depth == 0 && isTestedForSign(phi, 1)
		}
		b := flow.Binary(use, token.LSS, token.GEQ, token.LEQ, token.GTR, token.EQL, token.NEQ)
		return b != nil && b.X == v && (flow.Is(b.Y, 0) && flow.IsOrdering(b.Op) || flow.Is(b.Y, -1))
	})
}

func isEquality(use ssa.Instruction) bool { return flow.Binary(use, token.EQL, token.NEQ) != nil }

// isRoundTrip reports whether converted is converted back and compared with original.
func isRoundTrip(converted, original ssa.Value) bool {
	return flow.AnyUse(converted, func(use ssa.Instruction) bool {
		back, _ := use.(ssa.Value)
		return flow.Converted(use) != nil && flow.AnyUse(back, func(use ssa.Instruction) bool {
			b := flow.Binary(use, token.EQL, token.NEQ)
			return b != nil && identityOf(flow.Other(b, back)) == identityOf(original)
		})
	})
}

// isSignMask reports whether v is all ones or all zeros, by the sign of a number or by one bit.
func (r *Recognizer) isSignMask(v ssa.Value) bool {
	if b := flow.Binary(v, token.SHR); b != nil {
		width := int64(r.width(b))
		return flow.Is(b.Y, width-1) || width == 0 && (flow.Is(b.Y, 63) || flow.Is(b.Y, 31))
	}
	neg, ok := v.(*ssa.UnOp)
	if !ok || neg.Op != token.SUB {
		return false
	}
	bit := flow.Binary(flow.Unconverted(neg.X), token.AND)
	return bit != nil && flow.Is(bit.Y, 1)
}

// isZigzag reports whether v moves a sign to the lowest bit, or back.
func (r *Recognizer) isZigzag(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.BinOp:
		if v.Op == token.XOR {
			return r.isSignMask(flow.Unconverted(v.X)) || r.isSignMask(flow.Unconverted(v.Y))
		}
	case *ssa.Phi:
		// x << 1 on one edge, and its complement on another.
		for _, edge := range v.Edges {
			if not, ok := edge.(*ssa.UnOp); ok && not.Op == token.XOR && isHalvedOrDoubled(not.X) {
				return true
			}
		}
	}
	return false
}

func isHalvedOrDoubled(v ssa.Value) bool {
	b := flow.Binary(flow.Unconverted(v), token.SHL, token.SHR)
	return b != nil && flow.Is(b.Y, 1)
}

// isSignCoding recognises zigzag coding, sign masks and magnitudes.
func (r *Recognizer) isSignCoding(c *conversion) bool {
	if r.isSignMask(c.x) {
		return true
	}
	if c.to < c.from {
		return false
	}
	inZigzag := func(use ssa.Instruction) bool {
		v, ok := use.(ssa.Value)
		return ok && r.isZigzag(v)
	}
	doubledIntoZigzag := func(use ssa.Instruction) bool {
		v, ok := use.(ssa.Value)
		return ok && isHalvedOrDoubled(v) && flow.AnyUse(v, inZigzag)
	}
	if flow.AnyUse(c.result, inZigzag) || flow.AnyUse(c.result, doubledIntoZigzag) {
		return true
	}
	if c.to != c.from {
		return false
	}
	if r.isZigzag(c.x) {
		return true
	}
	// Even the negation of the least int is its magnitude once it is unsigned.
	return !c.Value.Type().Signed() && (isAbsolute(c.x) || isNegation(c.x) && c.AlwaysFails() || flow.AnyUse(c.result, func(use ssa.Instruction) bool { return isNegation(use) }))
}

func isNegation(v any) bool {
	neg, ok := v.(*ssa.UnOp)
	return ok && neg.Op == token.SUB
}

// isAbsolute reports whether v is the negation of a number that was found negative, or else that number.
func isAbsolute(v ssa.Value) bool {
	if phi, ok := v.(*ssa.Phi); ok && len(phi.Edges) == 2 {
		a, b := phi.Edges[0], phi.Edges[1]
		return negatesTested(a) && a.(*ssa.UnOp).X == b || negatesTested(b) && b.(*ssa.UnOp).X == a
	}
	return negatesTested(v)
}

func negatesTested(v ssa.Value) bool {
	return isNegation(v) && flow.AnyUse(v.(*ssa.UnOp).X, func(use ssa.Instruction) bool {
		b, ok := use.(*ssa.BinOp)
		return ok && flow.IsOrdering(b.Op) && flow.Is(b.Y, 0)
	})
}

// isReinterpretation reports whether bits pass unchanged into or out of an encoding.
func (r *Recognizer) isReinterpretation(c *conversion) bool {
	if or := flow.Binary(c.x, token.OR); or != nil && flow.IsConstant(or.Y) && c.AlwaysFails() && c.Range().Within(cmmcore.Uint(c.to).Range()) {
		return true // it has just set the sign bit
	}
	if negative := c.AlwaysFails() && c.Range().Within(cmmcore.Sint(c.to).Range()); negative && c.does().Kinds&^effect.Bitwise == effect.Written {
		return true // an encoder has chosen the narrowest field that holds it
	}
	if c.to != c.from || flow.AnyUse(c.result, func(use ssa.Instruction) bool { return flow.IsSmear(use) }) {
		return false
	}
	into := flow.AllUses(c.result, func(use ssa.Instruction) bool {
		if store, ok := use.(*ssa.Store); ok {
			_, element := store.Addr.(*ssa.IndexAddr)
			return element && c.to == 8 && !c.Value.Type().Signed()
		}
		return takesBits(use) || r.isBitwiseUse(use, c)
	})
	if into {
		return true
	}
	if fn := flow.Callee(c.x); fn != nil && fn.FullName() == "(*os.File).Fd" {
		return true // the descriptor is an int, and -1 once the file is closed
	}
	// No format has a field of type int: that is for sizes.
	if flow.IsWord(c.Types[0]) {
		return false
	}
	if kinds := c.does().Kinds; kinds != 0 && kinds&^(effect.Written|effect.Bitwise|effect.Returned) == 0 && kinds != effect.Returned && !flow.IsWord(c.Types[1]) {
		return true // through a helper, or by way of another type
	}
	signExtended := c.Value.Type().Signed() && flow.AllUses(c.result, func(use ssa.Instruction) bool {
		return flow.Converted(use) != nil && r.width(use.(ssa.Value)) > c.to
	})
	return (signExtended || givesBits(c.x) || r.isField(c)) && !c.isLength()
}

// isField reports whether all that is converted comes whole from a field of its width in some data.
func (r *Recognizer) isField(c *conversion) bool {
	sources := r.Of(c.x, flow.At(c.result.(ssa.Instruction))).On(flow.High)
	isField := func(s origin.Source) bool { return s.Kind.IsInput() && s.Whole && int(s.Bits) == c.to && s.Stored == 0 }
	return sources.Has(isField) && !sources.Has(func(s origin.Source) bool { return s.Kind.IsInput() && !isField(s) })
}

// isBitwiseUse reports whether use treats the result of c as bits rather than as a number.
func (r *Recognizer) isBitwiseUse(use ssa.Instruction, c *conversion) bool {
	if flow.Converted(use) != nil {
		// The lowest piece of a value that is split up.
		to := r.width(use.(ssa.Value))
		return to > 0 && to < c.to && r.continues(c.Func.SSA, c.result, to, 0)
	}
	if rest, ok := use.(*ssa.Phi); ok {
		// A loop takes it apart, as for a varint.
		return slices.ContainsFunc(rest.Edges, func(edge ssa.Value) bool { whole, by := shifted(edge); return whole == rest && by >= 7 })
	}
	b, ok := use.(*ssa.BinOp)
	if !ok {
		return false
	}
	switch b.Op {
	case token.XOR, token.AND, token.AND_NOT:
		return true
	case token.SHR:
		// Sign extension, a sign bit, a piece, or a logical shift that is converted back.
		return b.X == c.result && (flow.Binary(c.x, token.SHL) != nil || r.isSignMask(b) || flow.AllUses(b, func(use ssa.Instruction) bool { return flow.Converted(use) != nil }))
	case token.SHL:
		return b.X == c.result && flow.AllUses(b, func(use ssa.Instruction) bool { return flow.Binary(use, token.SHR) != nil })
	}
	return false
}

// takesBits reports whether use passes a value to a library function that sees only its bits.
func takesBits(use ssa.Instruction) bool {
	fn := flow.Callee(use)
	if fn == nil {
		return false
	}
	switch name := fn.Name(); fn.Pkg().Path() {
	case "encoding/binary", "internal/byteorder":
		return strings.Contains(name, "PutUint") || strings.Contains(name, "AppendUint")
	case "math":
		return strings.HasSuffix(name, "frombits")
	case "syscall", "golang.org/x/sys/unix":
		return strings.HasPrefix(name, "Syscall") || strings.HasPrefix(name, "RawSyscall") // into a register
	case "math/bits":
		return strings.HasPrefix(name, "Rotate") || strings.HasPrefix(name, "Reverse") || strings.HasPrefix(name, "OnesCount") || strings.HasPrefix(name, "TrailingZeros")
	}
	return false
}

// givesBits reports whether v is a bit pattern that a library function has returned.
func givesBits(v ssa.Value) bool {
	fn := flow.Callee(v)
	if fn == nil {
		return false
	}
	switch name := fn.Name(); fn.Pkg().Path() {
	case "encoding/binary", "internal/byteorder":
		return strings.Contains(name, "Uint")
	case "math":
		return strings.HasSuffix(name, "bits")
	case "math/bits":
		return strings.HasPrefix(name, "Rotate") || strings.HasPrefix(name, "Reverse")
	}
	return false
}
