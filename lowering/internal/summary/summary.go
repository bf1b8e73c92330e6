// Package summary describes a function to its callers. Summaries come from
// analysis or from the models of the standard library, and travel as facts.
package summary

import (
	"slices"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/effect"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// A Func is what callers may assume of a function.
type Func struct {
	Effects
	Instances []*Instance
}

// Effects say what a call does to memory and to control flow.
type Effects struct {
	Writes          effect.Set
	WritesOnSuccess effect.Set // when the last result is a nil error
	Recovers        bool       // it may call recover
	Repeatable      bool       // it writes nothing, and its arguments and memory decide its results
	Field           []int      // if not nil, it is repeatable and returns the pointer in this field of what its argument points to
}

// Unknown are the effects of a function about which nothing is known.
var Unknown = Effects{Writes: effect.Everything, WritesOnSuccess: effect.Everything, Recovers: true}

// An Instance relates arguments and results for one choice of type arguments.
type Instance struct {
	Key      []string // see gotype.Instance.Key
	Slots    []Slot   // the contract's operands, with results first
	Contract cmmcore.Contract

	Forwarded *Instance // a second contract, with more cases, that it has from a callee; may be nil
}

// A Slot names an integer that a caller and its callee can both see.
type Slot struct {
	Result bool
	Index  int // of the result, or of the parameter, counting the receiver

	Indirect bool  // it is in what that points to, when the function returns
	Fields   []int // select from a struct; if Indirect, they may include Dereference
	Facet    gotype.Facet
}

// Dereference stands among the fields of a slot for following a pointer.
const Dereference = -2

// Equal reports whether s and t are the same slot.
func (s Slot) Equal(t Slot) bool {
	return s.Result == t.Result && s.Index == t.Index && s.Indirect == t.Indirect && s.Facet == t.Facet && slices.Equal(s.Fields, t.Fields)
}

// Results returns how many of the slots are direct parts of results.
func (in *Instance) Results() int {
	n := 0
	for n < len(in.Slots) && in.Slots[n].Result && !in.Slots[n].Indirect && len(in.Slots[n].Fields) == 0 {
		n++
	}
	return n
}
