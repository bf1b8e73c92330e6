// Package effect answers the third question of the ranking: what does a failed value do next?
//
// It follows the value forwards through arithmetic, variables, fields, calls
// and results, for a limited number of steps. It proves nothing.
package effect

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// A Kind is a set of things that are done with a value. Facts store the numbers.
type Kind uint16

// The kinds, gravest first.
const (
	Indexes  Kind = 1 << iota // it is an index or a slice bound
	Sizes                     // it says how much to make, read or repeat
	Divides                   // it is a divisor
	Checked                   // it is what a check sees
	Loops                     // it is the limit of a loop
	Times                     // it is a time to wait
	Written                   // it goes into binary data
	Reduced                   // it is divided, or its remainder is taken
	Counts                    // it is the count of a shift
	Matched                   // it is compared for equality
	Returned                  // other packages get it
	Bitwise                   // it serves as a pattern of bits
	Kept                      // it is stored, or goes where it cannot be followed

	numKinds = iota
)

// Harmful are the kinds in which a wrong value changes what the program does.
const Harmful = Indexes | Sizes | Divides | Checked | Loops | Times

// An Effect is all that a failed value was seen to do.
type Effect struct {
	Kinds    Kind
	Near     Kind // those within its function, or a call or a return away
	Rejected bool // a test turns every failed value away before it does anything

	// Accesses are the near indexes, slices, sizes and divisions that it reaches.
	Accesses []ssa.Instruction

	first [numKinds]ssa.Instruction // a near one, if there is any
}

// First returns the gravest of the given kinds that e has, and the nearest instruction with it.
func (e *Effect) First(kinds Kind) (Kind, ssa.Instruction) {
	for i, instr := range e.first {
		if kind := Kind(1) << i; kinds&e.Kinds&kind != 0 {
			return kind, instr
		}
	}
	return 0, nil
}

// A Wrap says what the failed values of an operation have in common.
type Wrap uint8

// The ways to wrap.
const (
	Anything Wrap = iota
	Negative
	Huge // the top bit of an unsigned type is set
	Zero
	Large // a signed result that fell short by little, so it is in the upper half of the positive values
)

// A Finder follows the values of one package.
type Finder struct {
	*flow.Graph

	// Imported returns what another package's function does with each parameter.
	Imported func(*types.Func) []Kind
}

// Of returns what the result of an operation does when it has failed.
func (f *Finder) Of(result ssa.Value, wrap Wrap) *Effect {
	s := f.newSearch(result, wrap)
	s.run(result)
	s.Rejected = s.turnedAway && s.Kinds == 0
	// The check was there to protect something, which then uses the operands themselves.
	if _, check := s.First(Checked); check != nil && check.Parent() == result.Parent() && len(s.Accesses) == 0 {
		guarded := f.newSearch(result, Anything)
		guarded.after = check.Block()
		for _, operand := range result.(ssa.Instruction).Operands(nil) {
			if !flow.IsConstant(*operand) && flow.IsNumber((*operand).Type()) {
				guarded.run(f.Twins(flow.Unconverted(*operand))...)
			}
		}
		if kind, instr := guarded.First(Indexes | Sizes); kind != 0 {
			s.record(step{}, kind, instr)
			s.Accesses = guarded.Accesses
		}
	}
	return &s.Effect
}

// Summarize returns what fn does with each of its parameters, or nil if there is nothing to tell.
func (f *Finder) Summarize(fn *ssa.Function) (kinds []Kind) {
	for i, param := range fn.Params {
		if f.Width(param.Type()) == 0 {
			continue
		}
		s := f.newSearch(param, Negative)
		s.inward = true
		if s.run(param); s.Kinds&^Kept != 0 {
			kinds = append(append(kinds, make([]Kind, i-len(kinds))...), s.Kinds)
		}
	}
	return kinds
}
