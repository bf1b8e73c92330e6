package shape

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
	"github.com/bitrange/bitrange/passes/finding"
)

// This file has the shapes in which a guard would do, but for something that no program does.

// SecondCall holds when the operand is the result of a getter whose earlier result was checked.
func SecondCall(c *Case) (Match, bool) {
	call, ok := c.leaf().(*ssa.Call)
	if !ok || flow.Callee(call) == nil {
		return Match{}, false
	}
	failing := c.Need.Failing
	for _, earlier := range c.Twins(call)[1:] {
		for _, test := range c.Tests(earlier) {
			if truth, known := test.Outcome(c.Place); known {
				failing = failing.Meet(test.Passing(truth))
			}
		}
	}
	return plainly(failing.IsEmpty())
}

// An Acceptance is what a validator lets through, provided that the exported errors which it returns are not nil.
// It can be encoded with gob.
type Acceptance struct {
	Param  int
	Field  string // of the parameter; empty for the parameter itself
	Length bool
	Range  cmmcore.Range
}

// Acceptances returns what fn accepts, if it refuses values by returning an exported variable.
func Acceptances(fn *ssa.Function) (accepted []Acceptance) {
	for _, b := range fn.Blocks {
		if !returnsExportedError(b) {
			continue
		}
		for _, pred := range b.Preds {
			branch, ok := pred.Instrs[len(pred.Instrs)-1].(*ssa.If)
			if !ok {
				continue
			}
			cmp, ok := branch.Cond.(*ssa.BinOp)
			if !ok {
				continue
			}
			for _, v := range []ssa.Value{cmp.X, cmp.Y} {
				base, a := selection(v)
				param, _ := base.(*ssa.Parameter)
				if test, ok := flow.TestOf(v, cmp); ok && param != nil && flow.IsNumber(v.Type()) && flow.IsConstant(test.Other) {
					a.Param, a.Range = slices.Index(fn.Params, param), test.Passing(pred.Succs[0] != b)
					accepted = append(accepted, a)
				}
			}
		}
	}
	return accepted
}

func returnsExportedError(b *ssa.BasicBlock) bool {
	ret, ok := b.Instrs[len(b.Instrs)-1].(*ssa.Return)
	if !ok || len(ret.Results) == 0 {
		return false
	}
	load, ok := ret.Results[len(ret.Results)-1].(*ssa.UnOp)
	if !ok || !types.IsInterface(load.Type()) {
		return false
	}
	global, ok := load.X.(*ssa.Global)
	return ok && global.Object() != nil && global.Object().Exported()
}

// selection writes v as base, base.Field, or the length of either.
func selection(v ssa.Value) (base ssa.Value, a Acceptance) {
	if v = flow.Unconverted(v); flow.IsBuiltin(v, "len") {
		v, a.Length = v.(*ssa.Call).Call.Args[0], true
	}
	if load, ok := v.(*ssa.UnOp); ok {
		if addr, ok := load.X.(*ssa.FieldAddr); ok && flow.Field(addr) != nil {
			v, a.Field = addr.X, flow.Field(addr).Name()
		}
	}
	return v, a
}

// Validated returns the shape in which a validator has refused the failing values with an exported error.
func Validated(acceptances func(ssa.CallInstruction) []Acceptance) Shape {
	return func(c *Case) (Match, bool) {
		base, want := selection(c.Need.SSA)
		failing := c.Need.Failing
		for _, given := range []ssa.Value{base, c.leaf()} {
			for _, twin := range c.Twins(given) {
				for _, use := range flow.Uses(twin) {
					call, ok := use.(*ssa.Call)
					if !ok || call.Block() == c.Place.Block || !call.Block().Dominates(c.Place.Block) || len(flow.Uses(call)) == 0 {
						continue
					}
					for _, a := range acceptances(call) {
						if args := flow.Args(call); a.Param < len(args) && args[a.Param] == twin && a.Field == want.Field && a.Length == want.Length {
							failing = failing.Meet(a.Range)
						}
					}
				}
			}
			want = Acceptance{}
		}
		return plainly(failing.IsEmpty())
	}
}

// Element holds when the operand is an element that reflection reads from a slice or an array, whose type the code knows.
func Element(c *Case) (Match, bool) {
	name := flow.Name(c.leaf())
	return plainly((name == "reflect.Value.Uint" || name == "reflect.Value.Int") && flow.Name(c.leaf().(*ssa.Call).Call.Args[0]) == "reflect.Value.Index")
}

// Blended holds when a channel of a colour fails only together with others, which premultiplied colours do not.
func Blended(c *Case) (Match, bool) {
	return plainly(c.Source.Kind == origin.Colour && c.Need.Through(cmmcore.Add, cmmcore.Sub, cmmcore.Mul, cmmcore.Div, cmmcore.Shr) != nil)
}

// ToldWidth holds when the operand is the result of a helper that is given the conversion's
// width or its greatest value as a constant, or of a reader that is asked for no more bits.
func ToldWidth(c *Case) (Match, bool) {
	call, _ := flow.ResultOf(c.Need.SSA)
	if call == nil || flow.Callee(call) == nil || c.Check != finding.Conversion || len(c.Need.Path) > 0 || strings.HasPrefix(flow.Name(call), "strconv.") {
		return Match{}, false
	}
	width := int64(c.Site.Width())
	return plainly(width < 64 && slices.ContainsFunc(call.Call.Args, func(arg ssa.Value) bool {
		n, constant := flow.Constant(arg)
		readsBits := c.Source.Kind == origin.Derived || c.Source.Kind == origin.Unknown || c.Source.Kind == origin.Constant
		return constant && (n == width || c.Side == flow.High && cmmcore.Int64(n) == c.Site.Allowed().Hi() || readsBits && 0 < n && n < width && len(flow.Args(call)) == 2)
	}))
}

// Digit holds when the code turns a number of its own making into the character for one digit.
func Digit(c *Case) (Match, bool) {
	if c.Check != finding.Conversion || c.Site.Instr == nil || c.Site.Width() != 8 || c.Source.Kind >= origin.Caller && !c.Source.Mixed {
		return Match{}, false
	}
	addsZero := func(v any) bool {
		b := flow.Binary(v, token.ADD)
		return b != nil && (flow.Is(b.X, '0') || flow.Is(b.Y, '0'))
	}
	return plainly(slices.ContainsFunc(c.Need.Path, func(v *cmmcore.Value) bool { return addsZero(v.Origin) }) ||
		flow.AllUses(c.Site.Instr, func(use ssa.Instruction) bool { return addsZero(use) }))
}
