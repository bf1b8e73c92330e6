package idiom

import (
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
)

// isRangeCheck reports whether the conversion is made to find out if the value fits.
func (r *Recognizer) isRangeCheck(c *conversion) bool {
	switch {
	case isRoundTrip(c.result, c.x):
		return true
	case site.Converted(c.x) != nil && isRoundTrip(c.x, site.Converted(c.x)):
		return site.AnyUse(c.result, isEquality) // the way back
	case c.to < c.from:
		return false
	case c.Value.Type().Signed():
		return isTestedForSign(c.result, 0) // what was too large has become negative
	}
	// What was negative has become large, so one comparison checks both ends.
	var test *ssa.BinOp
	isTest := func(use ssa.Instruction) bool {
		b, ok := use.(*ssa.BinOp)
		if ok && site.IsOrdering(b.Op) && (b.X == c.result || site.Converted(b.X) == nil) {
			test = b
			return true
		}
		return false
	}
	if !site.AnyUse(c.result, isTest) {
		return false
	}
	first := site.Uses(c.result)[0]
	return isTest(first) && site.AllUses(c.result, func(use ssa.Instruction) bool {
		return use == test || use.Block() != test.Block() && test.Block().Dominates(use.Block())
	})
}

func isTestedForSign(v ssa.Value, depth int) bool {
	return site.AnyUse(v, func(use ssa.Instruction) bool {
		if phi, ok := use.(*ssa.Phi); ok {
			return depth == 0 && isTestedForSign(phi, 1)
		}
		b := site.Binary(use, token.LSS, token.GEQ, token.LEQ, token.GTR, token.EQL, token.NEQ)
		return b != nil && b.X == v && (site.Is(b.Y, 0) && site.IsOrdering(b.Op) || site.Is(b.Y, -1))
	})
}

func isEquality(use ssa.Instruction) bool { return site.Binary(use, token.EQL, token.NEQ) != nil }

// isRoundTrip reports whether converted is converted back and compared with original.
func isRoundTrip(converted, original ssa.Value) bool {
	return site.AnyUse(converted, func(use ssa.Instruction) bool {
		back, _ := use.(ssa.Value)
		return site.Converted(use) != nil && site.AnyUse(back, func(use ssa.Instruction) bool {
			b := site.Binary(use, token.EQL, token.NEQ)
			return b != nil && originOf(site.Other(b, back)) == originOf(original)
		})
	})
}

// isSignMask reports whether v is all ones or all zeros, by the sign of a number or by one bit.
func (r *Recognizer) isSignMask(v ssa.Value) bool {
	if b := site.Binary(v, token.SHR); b != nil {
		width := int64(r.width(b))
		return site.Is(b.Y, width-1) || width == 0 && (site.Is(b.Y, 63) || site.Is(b.Y, 31))
	}
	neg, ok := v.(*ssa.UnOp)
	if !ok || neg.Op != token.SUB {
		return false
	}
	bit := site.Binary(site.Unconverted(neg.X), token.AND)
	return bit != nil && site.Is(bit.Y, 1)
}

// isZigzag reports whether v moves a sign to the lowest bit, or back.
func (r *Recognizer) isZigzag(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.BinOp:
		if v.Op == token.XOR {
			return r.isSignMask(site.Unconverted(v.X)) || r.isSignMask(site.Unconverted(v.Y))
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
	b := site.Binary(site.Unconverted(v), token.SHL, token.SHR)
	return b != nil && site.Is(b.Y, 1)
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
		return ok && isHalvedOrDoubled(v) && site.AnyUse(v, inZigzag)
	}
	if site.AnyUse(c.result, inZigzag) || site.AnyUse(c.result, doubledIntoZigzag) {
		return true
	}
	if c.to != c.from {
		return false
	}
	if r.isZigzag(c.x) {
		return true
	}
	// Even the negation of the least int is its magnitude once it is unsigned.
	return !c.Value.Type().Signed() && (isAbsolute(c.x) || isNegation(c.x) && c.AlwaysFails() || site.AnyUse(c.result, func(use ssa.Instruction) bool { return isNegation(use) }))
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
	return isNegation(v) && site.AnyUse(v.(*ssa.UnOp).X, func(use ssa.Instruction) bool {
		b, ok := use.(*ssa.BinOp)
		return ok && site.IsOrdering(b.Op) && site.Is(b.Y, 0)
	})
}

// isReinterpretation reports whether bits pass unchanged into or out of an encoding.
func (r *Recognizer) isReinterpretation(c *conversion) bool {
	if or := site.Binary(c.x, token.OR); or != nil && isConstant(or.Y) && c.AlwaysFails() && c.Range().Within(cmmcore.Uint(c.to).Range()) {
		return true // it has just set the sign bit
	}
	if c.to != c.from {
		return false
	}
	into := site.AllUses(c.result, func(use ssa.Instruction) bool {
		if store, ok := use.(*ssa.Store); ok {
			_, element := store.Addr.(*ssa.IndexAddr)
			return element && c.to == 8 && !c.Value.Type().Signed()
		}
		return takesBits(use) || r.isBitwiseUse(use, c)
	})
	if into {
		return true
	}
	if fn := site.Callee(c.x); fn != nil && fn.FullName() == "(*os.File).Fd" {
		return true // the descriptor is an int, and -1 once the file is closed
	}
	// No format has a field of type int: that is for sizes.
	if site.IsWord(c.Types[0]) || site.IsAmount(c.result) || site.IsAmount(c.x) {
		return false
	}
	signExtended := c.Value.Type().Signed() && site.AllUses(c.result, func(use ssa.Instruction) bool {
		return site.Converted(use) != nil && r.width(use.(ssa.Value)) > c.to
	})
	return signExtended || isDecoded(c.x) || site.IsByteElement(c.x) || c.to < 64 && returns(c.x, isDecoded)
}

func isDecoded(v ssa.Value) bool { return givesBits(v) || site.IsAssembled(v) }

// isBitwiseUse reports whether use treats the result of c as bits rather than as a number.
func (r *Recognizer) isBitwiseUse(use ssa.Instruction, c *conversion) bool {
	if site.Converted(use) != nil {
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
		return b.X == c.result && (site.Binary(c.x, token.SHL) != nil || r.isSignMask(b) || site.AllUses(b, func(use ssa.Instruction) bool { return site.Converted(use) != nil }))
	case token.SHL:
		return b.X == c.result && site.AllUses(b, func(use ssa.Instruction) bool { return site.Binary(use, token.SHR) != nil })
	}
	return false
}

// takesBits reports whether use passes a value to a library function that sees only its bits.
func takesBits(use ssa.Instruction) bool {
	fn := site.Callee(use)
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
	fn := site.Callee(v)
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
