package shape

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
)

// floatPart returns a value that satisfies ok among those that the converted float is worked out from.
func (c *Case) floatPart(ok func(ssa.Value) bool) ssa.Value {
	const maxParts = 24
	parts := []ssa.Value{c.Site.Truncation.Operand}
	for i := 0; i < len(parts) && i < maxParts; i++ {
		v := parts[i]
		if c.VettedBefore(v, c.Place).Covers(flow.High) {
			continue
		}
		if ok(v) {
			return v
		}
		var next []ssa.Value
		switch v := v.(type) {
		case *ssa.BinOp:
			if next = []ssa.Value{v.X}; v.Op != token.QUO {
				next = append(next, v.Y)
			}
		case *ssa.Phi:
			for i, edge := range v.Edges {
				if !c.VettedBefore(edge, flow.Place{Block: v.Block().Preds[i], To: v.Block()}).Covers(flow.High) {
					next = append(next, edge)
				}
			}
		case *ssa.Convert, *ssa.ChangeType:
			next = []ssa.Value{flow.Converted(v)}
		case *ssa.Call:
			if slices.Contains([]string{"math.Floor", "math.Ceil", "math.Round", "math.Trunc", "math.Abs"}, flow.Name(v)) {
				next = v.Call.Args
			}
		}
		for _, v := range next {
			if flow.IsFloat(v.Type()) && !slices.Contains(parts, v) {
				parts = append(parts, v)
			}
		}
	}
	return nil
}

// Grows holds when a float is a power with an open exponent, or a product that a loop keeps multiplying.
func Grows(c *Case) (Match, bool) {
	part := c.floatPart(func(v ssa.Value) bool {
		switch flow.Name(v) {
		case "math.Pow":
			return c.isOpen(v.(*ssa.Call).Call.Args[1])
		case "math.Exp", "math.Exp2", "math.Pow10":
			return c.isOpen(v.(*ssa.Call).Call.Args[0])
		}
		product := flow.Binary(v, token.MUL)
		if product == nil {
			return false
		}
		phi, ok := product.X.(*ssa.Phi)
		return ok && flow.IsLoopHead(phi.Block()) && flow.LeadsTo(product, phi) && len(c.Tests(phi))+len(c.Tests(product)) == 0 && !c.isBounded(flow.Loop(phi.Block()), phi)
	})
	if part == nil {
		return Match{}, false
	}
	return Match{Pos: part.Pos(), Note: "it grows here without bound", Advice: "limit the float before converting it"}, true
}

// isOpen reports whether an exponent is a count that nobody limits.
func (c *Case) isOpen(exponent ssa.Value) bool {
	exponent = flow.Unconverted(exponent)
	if b := flow.Binary(exponent, token.ADD, token.SUB); b != nil && flow.IsConstant(b.Y) {
		exponent = flow.Unconverted(b.X)
	}
	if flow.IsBuiltin(exponent, "min") || flow.Name(exponent) == "math.Min" || c.VettedBefore(exponent, c.Place).Covers(flow.High) {
		return false
	}
	const enough = 6 // bits
	return c.Of(exponent, c.Place).Has(func(s origin.Source) bool {
		// A wait grows with a count of retries, however that is limited.
		chosen := s.Kind == origin.Counter || s.Kind >= origin.Insider && !s.Tested || flow.IsDuration(c.Site.Types[0]) && s.Kind != origin.Constant
		return s.Side == flow.High && s.Bits >= enough && chosen
	})
}

// Ratio holds when a float is a quotient whose divisor may be 0, or, for a span of time, next to 0.
func Ratio(c *Case) (Match, bool) {
	part := c.floatPart(func(v ssa.Value) bool {
		b := flow.Binary(v, token.QUO)
		if b == nil || !flow.IsFloat(b.Type()) {
			return false
		}
		divisor := flow.Unconverted(b.Y)
		if _, constant := divisor.(*ssa.Const); constant {
			return false
		}
		r := c.Func.Float(c.Point, b.Y)
		if flow.Converted(b.Y) != nil && !flow.IsFloat(flow.Converted(b.Y).Type()) && wholeUnits(divisor).IsValid() {
			return r.Lo <= 0
		}
		if r.Lo > 1e-9 || r.Hi < -1e-9 {
			return false
		}
		chosen := c.Of(divisor, c.Place).Has(func(s origin.Source) bool {
			return s.Kind > origin.Insider && !s.Mixed && s.Stored <= 1 && s.Passed <= 1 || s.Kind == origin.Elapsed
		})
		if flow.IsFloat(divisor.Type()) && flow.IsDuration(c.Site.Types[0]) {
			chosen = c.Of(divisor, c.Place).Has(func(s origin.Source) bool { return s.Kind >= origin.Insider })
			return chosen && flow.Callee(divisor) == nil // a rate, which is a legal way to say "next to never"
		}
		probe, need := *c, *c.Need
		probe.Need, need.SSA = &need, divisor
		_, untested := MayBeZero(&probe)
		if flow.IsBuiltin(divisor, "len") {
			_, chosen = MayBeEmpty(&probe)
		}
		return untested && chosen && r.Lo <= 0
	})
	if part == nil {
		return Match{}, false
	}
	return Match{Pos: part.Pos(), Note: "this quotient has no bound as its divisor nears 0", Advice: "limit the float before converting it"}, true
}

// FromText holds when a float is parsed, and nobody tests how large it is.
func FromText(c *Case) (Match, bool) {
	return plainly(c.floatPart(func(v ssa.Value) bool {
		_, computed := v.(*ssa.BinOp)
		return !computed && (flow.Converted(v) == nil || flow.IsFloat(flow.Converted(v).Type())) && c.Of(v, c.Place).Has(func(s origin.Source) bool {
			return s.Kind == origin.Parsed && s.Side == flow.High && !s.Tested && s.Stored == 0 && s.Pos() == c.Source.Pos()
		})
	}) != nil)
}
