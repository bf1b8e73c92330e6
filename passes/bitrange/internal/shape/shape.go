// Package shape recognises the forms of code that are evidence in themselves,
// such as a guard that is off by one or a sum that is widened too late.
//
// It goes by data flow and by calls of the standard library, never by the
// names in the user's code. It proves nothing.
package shape

import (
	"go/token"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/distance"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
)

// A Case is one way for an operation to fail: what it needs of one operand, and one source of that operand.
type Case struct {
	*origin.Tracer
	Func  *lowering.Func
	Point cmmcore.Point
	Place flow.Place
	Check finding.Check

	Site    *site.Site      // nil if the failure lies in another function
	Bound   *lowering.Bound // that is broken, for the check of bounds
	Subject *cmmcore.Value  // what fails
	Side    flow.Side
	Failing cmmcore.Range

	Need   *distance.Need
	Source origin.Source
}

// A Shape reports whether a case has some form.
type Shape func(*Case) (Match, bool)

// A Match is what a reader should be told of a shape.
type Match struct {
	Pos    token.Pos // of the note; invalid if the operation speaks for itself
	Note   string
	Valued string // the note with %s for the operand's value, once an example has confirmed one
	Advice string // what to change, if it is not to check the operand

	// Given is the call whose arguments make the operation fail.
	Given ssa.Instruction
}

func plainly(ok bool) (Match, bool) { return Match{}, ok }

// All returns the shape that has each of some shapes. The last one that has something to tell tells it.
func All(shapes ...Shape) Shape {
	return func(c *Case) (match Match, ok bool) {
		for _, shape := range shapes {
			m, ok := shape(c)
			if !ok {
				return Match{}, false
			}
			if m != (Match{}) {
				match = m
			}
		}
		return match, true
	}
}

// Either returns the shape that has one of two shapes.
func Either(first, second Shape) Shape {
	return func(c *Case) (Match, bool) {
		if m, ok := first(c); ok {
			return m, true
		}
		return second(c)
	}
}

// Not returns the shape of the cases that lack a shape.
func Not(shape Shape) Shape {
	return func(c *Case) (Match, bool) {
		_, ok := shape(c)
		return plainly(!ok)
	}
}

// Alone holds when no other operand could keep the operation from failing.
func Alone(c *Case) (Match, bool) { return plainly(!c.Need.Joint && !c.Need.Wrapped) }

// Itself holds when the operand fails alone, and is not divided on the way, as it would be to take it apart.
func Itself(c *Case) (Match, bool) {
	if _, told := ToldWidth(c); told {
		return Match{}, false
	}
	return plainly(!c.Need.Joint && !c.Need.Wrapped && c.Need.Through(cmmcore.Div, cmmcore.Shr, cmmcore.Rem) == nil)
}

// Replied holds when a number is parsed by another package's function that is not handed
// the text. That is how a client reads the replies of a server which it trusts.
func Replied(c *Case) (Match, bool) {
	fn := flow.Callee(c.Source.At())
	if fn == nil || c.Source.Kind != origin.Parsed || fn.Pkg() == c.Pkg.Pkg {
		return Match{}, false
	}
	return plainly(fn.Signature().Recv() != nil && fn.Signature().Params().Len() == 0 && fn.Pkg().Path() != "encoding/json")
}

// Absurd holds when it takes a flag or an environment variable that alone overflows 64 bits.
// Whoever starts the program chooses those, and gains nothing by it.
func Absurd(c *Case) (Match, bool) {
	at, _ := c.Source.At().(*ssa.Call)
	if at == nil || c.Site.Width() < 64 {
		return Match{}, false
	}
	if strings.HasPrefix(flow.Name(at), "strconv.") {
		at, _ = flow.ResultOf(at.Call.Args[0])
	}
	return plainly(at != nil && (strings.HasPrefix(flow.Name(at), "flag.") || flow.Name(at) == "os.Getenv" || flow.Name(at) == "os.LookupEnv"))
}

// TooHigh holds when the failing values lie above those that pass.
func TooHigh(c *Case) (Match, bool) { return plainly(c.Side == flow.High) }

// Negative holds when it is too low because its operand is negative.
func Negative(c *Case) (Match, bool) {
	return plainly(c.Side == flow.Low && c.Need.Through(cmmcore.Div, cmmcore.Shr) == nil && c.Need.Side == flow.Low && c.Need.Nearest().Sign() < 0 && !c.Need.Wrapped)
}

// TooSmall holds when the subject is too low because its operand is less than some constant, such as the size of a header.
func TooSmall(c *Case) (Match, bool) {
	small := c.Side == flow.Low && c.Need.Side == flow.Low && c.Need.Nearest().Sign() >= 0 && !c.Need.Length
	return plainly(small && len(c.Need.Others) == 0 && !c.Need.Wrapped && c.Need.Through(cmmcore.Div, cmmcore.Shr) == nil)
}

// Fresh holds when the value has passed through no field or package variable, and few calls.
func Fresh(c *Case) (Match, bool) {
	return plainly(c.Source.Stored == 0 && (c.Source.Passed == 0 || c.Source.Passed <= 2 && !c.Source.Filled))
}

// Uncut holds when no mask or remainder has cut the value down, as it would be to fit a table.
func Uncut(c *Case) (Match, bool) { return plainly(c.Source.Whole || c.Source.Bits >= 31) }

// Allotted holds when the function has given the field that it slices a new slice of this very size.
func Allotted(c *Case) (Match, bool) {
	slice, slicing := c.Site.Access.Instruction.(*ssa.Slice)
	return plainly(slicing && c.Need.SSA != nil && flow.AnyUse(c.Need.SSA, func(use ssa.Instruction) bool {
		made, ok := use.(*ssa.MakeSlice)
		return ok && made.Block().Dominates(c.Place.Block) && flow.AnyUse(made, func(use ssa.Instruction) bool {
			store, ok := use.(*ssa.Store)
			return ok && c.Location(store.Addr) != nil && c.Location(store.Addr) == c.ReadFrom(slice.X)
		})
	}))
}

// Filled holds when a general decoder, such as that of JSON, has stored the value.
func Filled(c *Case) (Match, bool) { return plainly(c.Source.Filled) }

// Asserted holds when the value has come out of an interface, as those of a configuration do.
func Asserted(c *Case) (Match, bool) {
	_, ok := c.Source.At().(*ssa.TypeAssert)
	return plainly(ok)
}

// Recent holds when the value has passed through no more than one.
func Recent(c *Case) (Match, bool) { return plainly(c.Source.Stored <= 1 && c.Source.Passed <= 2) }

// operation returns the site's instruction if it has one of the operators, or nil.
func (c *Case) operation(ops ...token.Token) *ssa.BinOp { return flow.Binary(c.Site.Instr, ops...) }

// leaf returns the operand that the need is about, without conversions.
func (c *Case) leaf() ssa.Value { return flow.Unconverted(c.Need.SSA) }

var one = cmmcore.Int64(1)
