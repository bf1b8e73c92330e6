// Package origin answers the first question of the ranking: who chooses a value?
//
// Origins flow through arithmetic, fields, variables, parameters, results,
// closures and the package's own implementations of its interfaces, and
// between packages as facts. They choose levels and notes, and prove nothing.
package origin

import (
	"cmp"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// A Kind says who or what chooses a value. Facts store the numbers.
type Kind uint8

// The kinds.
const (
	Unknown    Kind = iota
	Constant        // the program's text
	Size            // a length, an offset or a count of things in memory
	Counter         // a count of events, or a running total
	Clock           // a date
	Elapsed         // a span between two readings of the clock
	System          // a descriptor, a process id, a port, a file size or a status code
	Enum            // one of a type's constants
	Colour          // a channel of a colour or a pixel
	Scrambled       // a hash or random bits
	Derived         // a sum or a product of input and other things
	Documented      // a library result whose range its manual gives
	Difference      // a subtraction, which may come out negative
	Sentinel        // a negative number that stands for "none"
	Insider         // a parameter of a function that only the same module, or an interface, can call
	Caller          // a parameter of any other exported function
	Setting         // a field that others fill in, or a number from an interface
	Byte            // a byte of data
	Decoded         // a number from binary data or a general decoder
	Parsed          // a number from text

	// These two appear in facts, but never in an answer.
	filled   // what the value holds or points to was filled by a decoder
	argument // whatever is passed for the Params
)

// IsInput reports whether a peer, a file or a user chooses such values.
func (k Kind) IsInput() bool { return k == Byte || k == Decoded || k == Parsed }

// IsParameter reports whether callers in other packages choose such values.
func (k Kind) IsParameter() bool { return k == Insider || k == Caller }

// A Source is one way in which a value is pushed towards one end of its range.
type Source struct {
	Kind Kind
	Side flow.Side

	// Bits is how far it goes in the ordinary course of things:
	// up to 1<<Bits - 1, or down to -1<<Bits. On the low side, 0 means down to 0.
	Bits uint8

	Tested bool   // the code has looked at this side on the way
	Half   bool   // it has looked at the other side
	Zero   bool   // it has compared the value with 0
	Whole  bool   // the value is a fixed-width field as it was decoded
	Mixed  bool   // it has only a share in the value
	Filled bool   // a general decoder has put it into a struct or a variable
	Passed uint8  // how many parameters it has passed through
	Stored uint8  // how many fields and package variables it has passed through
	Params uint32 // of an argument: one bit for each parameter

	at ssa.Instruction // where it enters the package; nil for a parameter
	by token.Pos
}

// At returns the instruction by which the value enters the package, or nil.
func (s Source) At() ssa.Instruction { return s.at }

// Pos returns the place at which the value enters the package.
func (s Source) Pos() token.Pos { return s.by }

// An Origin lists the sources of a value. It is never changed in place.
type Origin []Source

// On returns the sources of one side.
func (o Origin) On(side flow.Side) Origin {
	return o.keep(func(s Source) bool { return s.Side == side })
}

// Has reports whether some source satisfies ok.
func (o Origin) Has(ok func(Source) bool) bool { return slices.ContainsFunc(o, ok) }

func (o Origin) keep(ok func(Source) bool) Origin {
	return o.change(func(s *Source) bool { return ok(*s) })
}

// change edits a copy of each source, and drops those for which edit returns false.
func (o Origin) change(edit func(*Source) bool) Origin {
	for i := range o {
		if s := o[i]; !edit(&s) || s != o[i] {
			changed := append(make(Origin, 0, len(o)), o[:i]...)
			for _, s := range o[i:] {
				if edit(&s) {
					changed = changed.add(s)
				}
			}
			return changed
		}
	}
	return o
}

func compareKeys(s, t Source) int {
	key := func(s Source) int {
		k := int(s.Kind)<<2 | int(s.Side)<<1
		if s.Tested {
			k++
		}
		return k
	}
	return cmp.Compare(key(s), key(t))
}

// stronger returns what to keep of two sources with one key: the one that
// goes further, or else has come the shorter way.
func stronger(s, t Source) Source {
	params, whole := s.Params|t.Params, s.Whole && t.Whole
	if cmp.Or(cmp.Compare(t.Bits, s.Bits), compareBools(s.Mixed, t.Mixed), cmp.Compare(s.Stored, t.Stored), cmp.Compare(s.Passed, t.Passed), cmp.Compare(s.by, t.by)) > 0 {
		s = t
	} else if s.Bits == t.Bits && s.Stored == t.Stored && s.by == t.by {
		s.Half, s.Zero = s.Half || t.Half, s.Zero || t.Zero
	}
	s.Params, s.Whole = params, whole
	return s
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}

// add puts s into o, which it may overwrite.
func (o Origin) add(s Source) Origin {
	i, found := slices.BinarySearchFunc(o, s, compareKeys)
	if !found {
		return slices.Insert(o, i, s)
	}
	o[i] = stronger(o[i], s)
	return o
}

// join returns the sources of both, and o itself if p adds nothing.
func (o Origin) join(p Origin) Origin {
	if len(o) == 0 {
		return p
	}
	owned := false
	for _, s := range p {
		if i, found := slices.BinarySearchFunc(o, s, compareKeys); found && stronger(o[i], s) == o[i] {
			continue
		}
		if !owned {
			o, owned = append(make(Origin, 0, len(o)+len(p)), o...), true
		}
		o = o.add(s)
	}
	return o
}

// from returns the origin of a number that arises at instr and goes from -1<<low to 1<<high - 1.
func from(kind Kind, instr ssa.Instruction, low, high uint8) Origin {
	s := Source{Kind: kind, at: instr}
	if instr != nil {
		s.by = instr.Pos()
	}
	o := Origin{s, s}
	o[0].Bits, o[1].Bits, o[1].Side = low, high, flow.High
	return o
}

// The origins of what has no ssa.Value.
var (
	Anything = from(Unknown, nil, maxBits, maxBits)
	Length   = from(Size, nil, 0, sizeBits)
)

// Counted returns the source of a counter that is kept with atomic operations.
func Counted(side flow.Side) Source { return from(Counter, nil, 0, counterBits)[side] }
