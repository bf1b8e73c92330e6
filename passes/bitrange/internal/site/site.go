// Package site applies the four checks to the outcomes of Go operations.
package site

import (
	"go/token"
	"go/types"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/finding"
)

// A Site is one check on one operation, in one instance of a function.
type Site struct {
	*lowering.Operation
	Func    *lowering.Func
	Check   finding.Check
	Outcome cmmcore.Outcome
}

// Of returns the sites of an operation.
func Of(f *lowering.Func, op *lowering.Operation) []Site {
	s := Site{Operation: op, Func: f, Outcome: f.Result.Outcome(op.Value)}
	var sites []Site
	for _, s.Check = range checks[op.Value.Op()] {
		sites = append(sites, s)
	}
	return sites
}

var checks = map[cmmcore.Op][]finding.Check{
	cmmcore.Cast: {finding.Conversion},
	cmmcore.Add:  {finding.Overflow},
	cmmcore.Sub:  {finding.Overflow},
	cmmcore.Mul:  {finding.Overflow},
	cmmcore.Neg:  {finding.Overflow},
	cmmcore.Div:  {finding.Divide, finding.Overflow},
	cmmcore.Rem:  {finding.Divide},
	cmmcore.Shl:  {finding.Shift, finding.Overflow},
	cmmcore.Shr:  {finding.Shift},
}

func (s *Site) faults() cmmcore.Fault {
	switch s.Check {
	case finding.Shift:
		return cmmcore.NegativeCount | cmmcore.WideCount
	case finding.Divide:
		return cmmcore.ZeroDivisor
	}
	return cmmcore.Overflow
}

// MayFail reports whether the check is not proved to pass.
func (s *Site) MayFail() bool { return s.Outcome.Faults&s.faults() != 0 }

// AlwaysFails reports whether the check fails whenever it is reached.
func (s *Site) AlwaysFails() bool { return s.Outcome.Always(s.faults()) }

// Subject returns the value that the check examines: what is converted, the
// count or the divisor. For an overflow it is the operation itself.
func (s *Site) Subject() *cmmcore.Value {
	switch s.Check {
	case finding.Conversion:
		return s.Value.Args()[0]
	case finding.Overflow:
		return s.Value
	}
	return s.Value.Args()[1]
}

// Range returns the range of the subject, before any wrap.
func (s *Site) Range() cmmcore.Range {
	switch s.Check {
	case finding.Conversion:
		return s.Outcome.X
	case finding.Overflow:
		return s.Outcome.Exact
	}
	return s.Outcome.Y
}

// Allowed returns the subjects that pass.
func (s *Site) Allowed() cmmcore.Range {
	switch s.Check {
	case finding.Shift:
		return cmmcore.Between(cmmcore.Int{}, cmmcore.Int64(int64(s.Width())-1))
	case finding.Divide:
		return cmmcore.Integer.Range().Without(cmmcore.Int{})
	}
	return s.Value.Type().Range()
}

// Failing returns the subjects that are too low and too high.
// A zero divisor counts as too low.
func (s *Site) Failing() (low, high cmmcore.Range) {
	r, allowed, one := s.Range(), s.Allowed(), cmmcore.Int64(1)
	if s.Check == finding.Divide {
		return r.Meet(cmmcore.Between(cmmcore.Int{}, cmmcore.Int{})), cmmcore.Range{}
	}
	return r.AtMost(allowed.Lo().Sub(one)), r.AtLeast(allowed.Hi().Add(one))
}

// Width returns the number of bits in the result.
func (s *Site) Width() int { return s.Value.Type().Width() }

// OperandWidth returns the number of bits in the Go type of the first operand.
func (s *Site) OperandWidth(sizes types.Sizes) int { return Width(s.Types[1], sizes) }

// Width returns the number of bits in an integer type, or 0 for any other type.
func Width(t types.Type, sizes types.Sizes) int {
	b, ok := t.Underlying().(*types.Basic)
	if !ok || b.Info()&types.IsInteger == 0 {
		return 0
	}
	return 8 * int(sizes.Sizeof(types.Default(b)))
}

// Signed reports whether t is a signed integer type.
func Signed(t types.Type) bool {
	b, ok := t.Underlying().(*types.Basic)
	return ok && b.Info()&(types.IsInteger|types.IsUnsigned) == types.IsInteger
}

// IsOrdering reports whether op is <, <=, > or >=.
func IsOrdering(op token.Token) bool {
	return op == token.LSS || op == token.LEQ || op == token.GTR || op == token.GEQ
}
