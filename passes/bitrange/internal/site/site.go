// Package site applies the checks to the outcomes of Go operations.
package site

import (
	"go/types"
	"iter"
	"slices"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/finding"
)

// A Site is one check on one operation, in one instance of a function.
type Site struct {
	*lowering.Operation
	Func    *lowering.Func
	Result  *cmmcore.Result // the analysis of Func by which it is judged
	Check   finding.Check
	Outcome cmmcore.Outcome // for bounds and float, only Reached is set

	Access   *lowering.Access // for bounds
	Breaches []Breach         // the bounds of Access that may not hold

	Truncation *lowering.Truncation // for float
	Float      lowering.FloatRange  // its operand
}

// All returns the sites of a function.
func All(f *lowering.Func) iter.Seq[Site] {
	return func(yield func(Site) bool) {
		for _, op := range f.Operations {
			for _, s := range Of(f, op) {
				if !yield(s) {
					return
				}
			}
		}
		for _, a := range f.Accesses {
			if !yield(Site{Operation: &a.Operation, Func: f, Check: finding.Bounds, Access: a}.Under(f.Result)) {
				return
			}
		}
		for _, t := range f.Truncations {
			if !yield(Site{Operation: &t.Operation, Func: f, Check: finding.Float, Truncation: t}.Under(f.Result)) {
				return
			}
		}
	}
}

// Of returns the sites of one of f's Operations.
func Of(f *lowering.Func, op *lowering.Operation) []Site {
	s := Site{Operation: op, Func: f}.Under(f.Result)
	var sites []Site
	for _, s.Check = range checks[op.Value.Op()] {
		sites = append(sites, s)
	}
	return sites
}

// Under returns the same site as another analysis of its function judges it.
func (s Site) Under(r *cmmcore.Result) Site {
	s.Result = r
	switch s.Check {
	case finding.Bounds:
		s.Outcome.Reached, s.Breaches = s.Point().Reached(), breaches(s.Point(), s.Access)
	case finding.Float:
		s.Float = s.Func.Float(s.Point(), s.Truncation.Operand)
		s.Outcome.Reached = s.Float.NaN || s.Float.HasNumbers()
	default:
		s.Outcome = r.Outcome(s.Value)
	}
	return s
}

// IsAtomic reports whether the operation is an atomic add. Its Instr is a call, or nil under go or defer.
func (s *Site) IsAtomic() bool {
	if s.Check != finding.Overflow {
		return false
	}
	source, ok := s.Value.Args()[0].Origin.(*lowering.Source)
	return ok && source.Atomic
}

// Point returns what holds just before the operation.
func (s *Site) Point() cmmcore.Point { return s.Result.Before(s.Value) }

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
func (s *Site) MayFail() bool {
	switch s.Check {
	case finding.Bounds:
		return len(s.Breaches) > 0
	case finding.Float:
		return s.Float.NaN || !s.Range().Within(s.Allowed())
	}
	return s.Outcome.Faults&s.faults() != 0
}

// AlwaysFails reports whether the check fails whenever it is reached.
func (s *Site) AlwaysFails() bool {
	switch s.Check {
	case finding.Bounds:
		return slices.ContainsFunc(s.Breaches, func(b Breach) bool { return b.Always })
	case finding.Float:
		return s.Outcome.Reached && s.Range().Meet(s.Allowed()).IsEmpty()
	}
	return s.Outcome.Always(s.faults())
}

// Subject returns the value that the check examines: what is converted, the count or
// the divisor. For an overflow it is the operation itself, and for bounds the subject of
// [Site.Bound]. A float has no integer to show, so there it is the conversion's result.
func (s *Site) Subject() *cmmcore.Value {
	switch s.Check {
	case finding.Bounds:
		return s.Bound().Subject.Value
	case finding.Float:
		return s.Value
	case finding.Conversion:
		return s.Value.Args()[0]
	case finding.Overflow:
		return s.Value
	}
	return s.Value.Args()[1]
}

// Range returns the range of the subject, before any wrap.
// That of a float holds its numbers without their fractions, and may have infinite ends.
func (s *Site) Range() cmmcore.Range {
	switch s.Check {
	case finding.Bounds:
		return s.Point().Range(s.Subject())
	case finding.Float:
		return s.Float.Integers()
	case finding.Conversion:
		return s.Outcome.X
	case finding.Overflow:
		return s.Outcome.Exact
	}
	return s.Outcome.Y
}

// Allowed returns the subjects that pass, whatever their limits are. An end may be infinite.
func (s *Site) Allowed() cmmcore.Range {
	switch s.Check {
	case finding.Bounds:
		return s.withinBounds()
	case finding.Shift:
		return cmmcore.Between(cmmcore.Int{}, cmmcore.Int64(int64(s.Width())-1))
	case finding.Divide:
		return cmmcore.Integer.Range().Without(cmmcore.Int{})
	}
	return s.Value.Type().Range()
}

// Failing returns the subjects that are too low and too high.
// A zero divisor counts as too low, and NaN as neither.
func (s *Site) Failing() (low, high cmmcore.Range) {
	r, allowed, one := s.Range(), s.Allowed(), cmmcore.Int64(1)
	if s.Check == finding.Divide {
		return r.Meet(cmmcore.Between(cmmcore.Int{}, cmmcore.Int{})), cmmcore.Range{}
	}
	if s.Check == finding.Bounds {
		return s.outOfBounds()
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
