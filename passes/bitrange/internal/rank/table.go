package rank

import (
	"github.com/bitrange/bitrange/passes/bitrange/internal/distance"
	"github.com/bitrange/bitrange/passes/bitrange/internal/effect"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
	"github.com/bitrange/bitrange/passes/bitrange/internal/shape"
	"github.com/bitrange/bitrange/passes/finding"
)

// A rule makes an operation likely if one way for it to fail has all that the rule names.
type rule struct {
	origins origins           // one of these chooses the value, and nobody has tested it; or anyone
	within  distance.Distance // it need be no more extreme than this
	shape   shape.Shape       // the code has this form; or nil
	effects effect.Kind       // the failed value does one of these; or whatever
}

// origins is a set of kinds of origin.
type origins uint32

func (set origins) has(source origin.Source) bool {
	return set == anyone || set>>(source.Kind%32)&1 != 0 && !source.Mixed
}

const (
	anyone origins = 0

	input      origins = 1<<origin.Decoded | 1<<origin.Parsed
	decoded    origins = 1 << origin.Decoded
	parsed     origins = 1 << origin.Parsed
	data       origins = input | 1<<origin.Byte
	caller     origins = 1<<origin.Caller | 1<<origin.Insider
	setting    origins = 1 << origin.Setting
	unknown    origins = 1 << origin.Unknown
	size       origins = 1 << origin.Size
	counter    origins = 1 << origin.Counter
	hash       origins = 1 << origin.Scrambled
	documented origins = 1 << origin.Documented
	colour     origins = 1 << origin.Colour
	sentinel   origins = 1 << origin.Sentinel
)

const (
	near    = distance.Near
	distant = distance.Distant
	far     = distance.Far

	whatever  effect.Kind = 0
	harmful               = effect.Harmful
	unwritten             = ^(effect.Written | effect.Bitwise) // so it is not meant as a signed field or a pattern
	accesses              = effect.Indexes | effect.Sizes | effect.Divides
)

var all, either, not = shape.All, shape.Either, shape.Not

// table decides what is likely. docs/checks.md has the same rows in words.
// The first rule that applies tells the story, so the more specific come first.
var table = map[finding.Check][]rule{
	finding.Conversion: {
		{anyone, far, shape.ShiftedAway, whatever},
		{anyone, distant, shape.OffByOne, whatever},
		{anyone, far, all(shape.Passed, shape.TooHigh), whatever},
		{anyone, far, shape.Passed, unwritten},
		{size | data, near, shape.NarrowedEarly, whatever},
		{input | caller | setting, far, shape.OneSided, whatever},
		{input, distant, all(shape.Itself, shape.Recent), accesses | effect.Times},
		{input, distant, all(shape.Itself, shape.Fresh), effect.Checked},
		{parsed, distant, all(shape.Narrows, shape.Itself, shape.Fresh, not(shape.Replied)), whatever},
		{input, distant, all(shape.Narrows, shape.Short, shape.Itself, shape.Recent, not(shape.Replied), not(shape.TakenApart), not(shape.Encodes)), effect.Kept | effect.Returned},
		{decoded, distant, all(shape.Narrows, shape.Filled, shape.DeclaredWider), whatever},
		{input, distant, all(shape.ToWord, shape.Itself, shape.Fresh, not(shape.Replied)), effect.Returned},
		{sentinel, near, all(shape.Alone, either(shape.Fresh, shape.Unlimited)), unwritten},
		{colour, near, all(shape.Short, shape.Itself, shape.Fresh, shape.Channel), whatever},
		{documented, near, all(shape.Alone, shape.TooHigh), whatever},
		{size, near, all(shape.Short, shape.Alone, shape.TooHigh, shape.Length), effect.Written | effect.Checked | accesses},
		{counter, near, all(shape.Short, shape.Runaway), whatever},
		{setting, distant, all(shape.Narrows, shape.DeclaredWider, shape.Recent), unwritten},
		{input | caller, distant, all(shape.Narrows, shape.TooHigh, shape.RoundsUp), whatever},
		{caller | setting, distant, shape.CheckedLate, whatever},
		{hash, distant, all(shape.Signed, shape.Fresh), effect.Reduced | accesses},
	},
	finding.Shift: {
		{anyone, far, shape.WidenedLate, whatever},
		{anyone, distant, all(shape.OffByOne, not(shape.ZeroIsRight)), whatever},
		{anyone, far, shape.Passed, whatever},
		{anyone, near, shape.Runaway, whatever},
		{data | sentinel, near, all(shape.Alone, shape.Recent, not(shape.ZeroIsRight)), whatever},
		{documented, near, not(shape.ZeroIsRight), whatever},
		{caller | setting, far, shape.OneSided, whatever},
		{anyone, near, shape.Doubles, effect.Times | effect.Sizes | effect.Returned},
	},
	finding.Divide: {
		{anyone, far, shape.Passed, whatever},
		{anyone, near, shape.Quotient, whatever},
		{data, near, all(shape.Alone, shape.Recent, shape.MayBeZero), whatever},
		{size, near, shape.MayBeEmpty, whatever},
	},
	finding.Overflow: {
		{anyone, far, shape.Gathers, whatever},
		{anyone, far, shape.FillsSign, accesses | effect.Checked},
		{anyone, far, shape.Endless, whatever},
		{anyone, far, shape.Drains, whatever},
		{anyone, far, shape.Passed, whatever},
		{anyone, distant, shape.Compares, whatever},
		{anyone, far, shape.WidenedInVain, whatever},
		{anyone, far, shape.WeakCheck, whatever},
		{data | caller | setting | size | unknown, distant, all(shape.Short, shape.WithConstant, shape.WidenedLate), whatever},
		{anyone, distant, all(shape.Short, shape.Magnifies, shape.WidenedLate), whatever},
		{data, distant, all(shape.Short, shape.TooHigh, shape.WidenedLate), whatever},
		{input, distant, all(shape.Fresh, shape.WidenedLate), harmful},
		{input | caller | setting, distant, all(shape.Scales, shape.WidenedLate), whatever},
		{anyone, distant, all(shape.OfVariables, shape.WidenedLate), whatever},
		{data | caller | setting | unknown, distant, all(shape.Short, shape.WithConstant, shape.Measures), whatever},
		{anyone, distant, all(shape.Short, shape.Measures, shape.FitsData), whatever},
		{anyone, near, shape.Doubles, whatever},
		{input | caller | setting, distant, shape.LimitPlusOne, whatever},
		{caller, distant, shape.Deadline, whatever},
		{hash, distant, all(shape.Fresh, shape.Negates), whatever},
		{input, distant, all(shape.Rises, not(shape.Steps), shape.Fresh, not(shape.Absurd)), accesses | effect.Checked | effect.Loops},
		{input, distant, all(shape.Rises, not(shape.Steps), shape.AllInput, not(shape.Absurd)), accesses},
		{input, distant, all(shape.Rises, shape.Narrow, shape.AllInput), effect.Checked | effect.Loops},
		{anyone, distant, all(shape.Narrow, shape.Extent), whatever},
		{anyone, distant, shape.Compounds, accesses | effect.Checked | effect.Loops},
		{size, far, all(shape.Short, shape.Accumulates), accesses},
		{anyone, far, all(shape.Short, shape.Tallies), accesses | effect.Written},
		{data, near, all(shape.Underflows, shape.WithConstant, shape.MayBeZero, shape.Recent), accesses | effect.Loops},
		{input, near, all(shape.Underflows, shape.Narrow, shape.Unordered, shape.Recent), accesses | effect.Loops},
		{parsed, distant, all(shape.Rises, shape.Scales, shape.Fresh, not(shape.Replied)), effect.Times | effect.Returned},
		{setting, distant, all(shape.Rises, shape.Scales, shape.Fresh, shape.Asserted), effect.Returned},
		{input, distant, all(shape.Rises, shape.Fresh, not(shape.Replied), shape.Dates), whatever},
		{input, distant, all(shape.Rises, shape.Multiplies), effect.Times | effect.Returned},
	},
	finding.Bounds: {
		{anyone, far, shape.LastPlusOne, whatever},
		{input, distant, all(shape.Negative, either(shape.Recent, shape.Filled), not(shape.Replied)), whatever},
		{caller | setting, distant, all(shape.Negative, shape.SignedField), whatever},
		{data, near, all(shape.TooSmall, shape.MayBeZero, shape.Recent), whatever},
		{data | caller, near, all(shape.Trims, shape.Recent), whatever},
		{caller | setting, near, all(shape.Cuts, shape.TooSmall, shape.MayBeZero, shape.Recent), whatever},
		{sentinel, near, all(shape.Negative, shape.NotFound), whatever},
		{decoded, distant, all(shape.Allocates, shape.Itself, shape.Recent), whatever},
		{input, distant, all(shape.TooHigh, not(shape.Allocates), shape.Itself, shape.Fresh, shape.Uncut, not(shape.Allotted)), whatever},
		{anyone, near, all(shape.Counts, shape.Shortfall), whatever},
		{anyone, near, all(shape.Counts, shape.Quotient), whatever},
		{anyone, far, shape.Cycles, whatever},
	},
	finding.Float: {
		{anyone, far, shape.RoundedLimit, whatever},
		{anyone, far, shape.Grows, whatever},
		{parsed, far, shape.FromText, whatever},
		{anyone, far, shape.Ratio, whatever},
	},
	// A value that enters a declared range, or another package's function that cannot take it.
	finding.Range: {
		{anyone, distant, shape.OffByOne, whatever},
		{input | documented, distant, all(shape.Alone, shape.Recent), whatever},
		{sentinel, distant, all(shape.Alone, shape.Fresh), whatever},
	},
}

// exhaustion is the one rule for an operation that cannot panic: a size that can be allocated in theory.
var exhaustion = rule{decoded, distant, all(shape.Alone, shape.Recent, not(shape.Encodes)), whatever}

// loopRules is how many of the first rules for overflow are about loops.
const loopRules = 4
