// Package declare reads //bitrange:range directives, carries them from one
// package to the next, and says which of them bear on a type.
//
// It knows declarations and types, but no function's code.
package declare

import (
	"go/token"
	"go/types"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// A Range is what one directive declares.
type Range struct {
	Name    string        // of what it is about, such as "Config.Size" or "len(name) of Slot"
	Text    string        // its ends as they were written
	Allowed cmmcore.Range // an interval within the type
	Facet   gotype.Facet
	Where   string // the package, file and line of the directive

	// For a function or a method only.
	Index  int // of the parameter or the result, or Receiver
	Result bool

	// Inherited marks a result's range that a method has from an interface.
	// It is checked, but the method's own callers do not assume it.
	Inherited bool
}

// Receiver is the Index of a method's receiver.
const Receiver = -1

// AllowsZero reports whether a zero value lies in r.
func (r *Range) AllowsZero() bool { return r.Allowed.Contains(cmmcore.Int{}) }

// Implies reports whether all that lies in r lies in s. A nil range implies none.
func (r *Range) Implies(s *Range) bool { return r != nil && r.Allowed.Within(s.Allowed) }

// A Directive is a comment in the package, which either declares a range or is at fault.
type Directive struct {
	Pos, End token.Pos
	Range    *Range
	Object   types.Object // that has the range; for a parameter or a result, the function
	Subject  string       // as it was written
	Fault    string
}

// A Set holds the ranges that one package can see.
type Set struct {
	Directives []Directive
	Target     gotype.Target

	pkg        *types.Package
	ranges     map[types.Object][]*Range
	tolerances map[types.Object][]*Tolerance
	imported   map[objectName][]*Entry
	guarded    map[string][]*Range // the parameters' ranges of all methods, by methodKey
	packages   []Package           // that have been imported
	leaves     map[types.Type][]Leaf
	used       bool
}

// Used reports whether any range bears on the package.
func (s *Set) Used() bool { return s.used }

// Of returns the range of a field, a package variable or a named type, or nil.
func (s *Set) Of(obj types.Object) *Range {
	if field, ok := obj.(*types.Var); ok {
		obj = field.Origin()
	}
	if ranges := s.ranges[obj]; len(ranges) > 0 {
		return ranges[0]
	}
	return nil
}

// OfType returns the range of all values of type t, or nil.
func (s *Set) OfType(t types.Type) *Range {
	if named, ok := types.Unalias(t).(*types.Named); ok {
		return s.Of(named.Obj())
	}
	return nil
}

// OfFunc returns the ranges of the parameters and results of fn, which may be nil.
func (s *Set) OfFunc(fn *types.Func) []*Range {
	if fn == nil {
		return nil
	}
	return s.ranges[fn.Origin()]
}

// A Tolerance says that a function can be given a value, or a pointer to one,
// that is yet to be validated or filled. The function keeps no such pointer.
type Tolerance struct {
	Param  int    // counting the receiver
	Leaves []Care // as in Set.Leaves
}

// Care is what a function does about one leaf of a parameter.
type Care struct {
	Access Access

	// Outcome relates three operands for a leaf that is tested: the function's
	// last result if that is an error or a boolean, the leaf on return, and the
	// leaf on entry.
	Outcome cmmcore.Contract
}

// An Access is a way to treat a leaf.
type Access uint8

// The kinds of access.
const (
	Assumes Access = iota // it must be in range
	Ignores               // it is neither read nor written
	Tests                 // it may be out of range, and the function may reject or replace it
)

// Tolerances returns those of a function in another package.
func (s *Set) Tolerances(fn *types.Func) []*Tolerance { return s.tolerances[fn] }

// Publish records tolerances of a function in this package, for Export.
func (s *Set) Publish(fn *types.Func, t *Tolerance) { s.tolerances[fn] = append(s.tolerances[fn], t) }
