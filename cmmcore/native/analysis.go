package native

import (
	"go/token"
	"iter"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/cmmcore/native/internal/cmmfile"
	"github.com/bitrange/bitrange/cmmcore/native/internal/lower"
	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

// An Analysis describes all runs of a program. It is not safe for concurrent use.
type Analysis struct {
	file    *cmmfile.File
	lowered *lower.Program
	result  *cmmcore.Result
}

// A Detail says whether an analysis has [Analysis.Values] and [Analysis.Snapshots].
type Detail = lower.Detail

// Analyze lowers the program to the core and interprets it abstractly.
// It fails only if the program is too large.
func (p *Program) Analyze(detail Detail) (*Analysis, error) {
	lowered, err := lower.Lower(p.tree, detail)
	if err != nil {
		return nil, err
	}
	return &Analysis{p.tree.File, lowered, lowered.Analyze()}, nil
}

// Coarse reports whether some loop exceeded the budget, so that its ranges are sound but wide.
func (a *Analysis) Coarse() bool { return a.result.Coarse() }

// A Hazard is a way in which an operation can raise an exception.
type Hazard = lower.Hazard

// The hazards, with their exceptions.
const (
	Conversion  = lower.Conversion  // converror
	Shift       = lower.Shift       // shifterror
	Divide      = lower.Divide      // divbyzero
	Overflow    = lower.Overflow    // overflow
	OutOfBounds = lower.OutOfBounds // memerror
	Unassigned  = lower.Unassigned  // memerror
	OutOfCells  = lower.OutOfCells  // stkovflw
)

// A Verdict says when an operation raises an exception.
type Verdict uint8

// The verdicts.
const (
	Unreached Verdict = iota
	Never
	Maybe
	Always // whenever it is reached
)

// A Value is an expression and the values that it can have.
type Value struct {
	Pos, End token.Position
	Text     string // on one line, and abridged if it is long
	Range    cmmcore.Range
}

// An Operation is the verdict on one hazard of an expression or declaration.
type Operation struct {
	Value   // its Range is that of the exact result, which may not fit Type
	Hazard  Hazard
	Verdict Verdict

	Type   cmmcore.Type  // of the result
	X, Y   Value         // the operands; an index is X
	Faults cmmcore.Fault // those of the hazard that may occur

	// Examined is the range of the converted value, the count, the divisor,
	// the exact result or the index, and Allowed is where that cannot fail.
	// For a divisor, Allowed is empty, since only zero fails.
	Examined, Allowed cmmcore.Range

	// Guard, if not nil, is a comparison with a literal that bounds what is
	// examined but lets a failing value through. Its Range is that value.
	Guard *Value
}

// Operations yields each hazard of each operation, in order of evaluation.
func (a *Analysis) Operations() iter.Seq[Operation] {
	return func(yield func(Operation) bool) {
		for _, check := range a.lowered.Checks {
			if !yield(a.operation(check)) {
				return
			}
		}
	}
}

func (a *Analysis) value(span cmmfile.Span, r cmmcore.Range) Value {
	return Value{a.file.Position(span.Pos), a.file.Position(span.End), a.file.Quote(span), r}
}

func (a *Analysis) operation(check lower.Check) Operation {
	op := Operation{Value: a.value(check.Node.Extent(), cmmcore.Range{}), Hazard: check.Hazard}
	before, examined := a.result.Before(check.At), check.At.Args()[0]
	switch check.Hazard {
	case Unassigned, OutOfCells:
		op.Verdict = verdictOn(before.Range(examined), only(cmmcore.Int64(1)))
		return op
	case OutOfBounds:
		op.X = a.value(check.X, before.Range(examined))
		op.Examined, op.Allowed = op.X.Range, below(check.Node.(*syntax.Index).Array.Var.Len)
		op.Verdict = verdictOn(op.Examined, op.Allowed)
	default:
		examined = a.arithmetic(&op, check)
	}
	if op.Verdict == Maybe && examined != nil {
		op.Guard = a.leakyGuard(before, examined, &op)
	}
	return op
}

// arithmetic completes op, and returns the operand that it examines, if any.
func (a *Analysis) arithmetic(op *Operation, check lower.Check) (examined *cmmcore.Value) {
	outcome, args := a.result.Outcome(check.At), check.At.Args()
	faults := check.Hazard.Faults(check.Node.(syntax.Expr).Type())
	op.Type, op.Range, op.Faults = check.At.Type(), outcome.Exact, outcome.Faults&faults
	op.X, op.Y = a.value(check.X, outcome.X), a.value(check.Y, outcome.Y)
	switch {
	case !outcome.Reached:
		op.Verdict = Unreached
	case op.Faults == 0:
		op.Verdict = Never
	case outcome.Always(faults):
		op.Verdict = Always
	default:
		op.Verdict = Maybe
	}

	switch check.Hazard {
	case Conversion:
		op.Examined, op.Allowed = outcome.X, op.Type.Range()
		return args[0]
	case Shift:
		op.Examined, op.Allowed = outcome.Y, cmmcore.Nat.Range()
		if width := op.Type.Width(); width > 0 {
			op.Allowed = below(width)
		}
		return args[1]
	case Divide:
		op.Examined = outcome.Y
		return args[1]
	}
	op.Examined, op.Allowed = outcome.Exact, op.Type.Range()
	return nil
}

func only(n cmmcore.Int) cmmcore.Range { return cmmcore.Between(n, n) }

// below returns the numbers from 0 to n-1.
func below(n int) cmmcore.Range { return cmmcore.Between(cmmcore.Int{}, cmmcore.Int64(int64(n-1))) }

func verdictOn(r, allowed cmmcore.Range) Verdict {
	switch {
	case r.IsEmpty():
		return Unreached
	case r.Within(allowed):
		return Never
	case r.Meet(allowed).IsEmpty():
		return Always
	}
	return Maybe
}

// leakyGuard looks for the comparison that set an end of op.Examined at which op fails.
func (a *Analysis) leakyGuard(at cmmcore.Point, examined *cmmcore.Value, op *Operation) *Value {
	lo, hi := at.Guards(examined)
	for i, guard := range [...]*cmmcore.Value{lo, hi} {
		end := [...]cmmcore.Int{op.Examined.Lo(), op.Examined.Hi()}[i]
		fails := !op.Allowed.Contains(end)
		if op.Hazard == Divide {
			fails = end.Sign() == 0
		}
		if !fails || end.IsInf() || guard == nil || guard.Op() != cmmcore.Lt && guard.Op() != cmmcore.Le {
			continue
		}
		if e, ok := guard.Origin.(syntax.Expr); ok && (guard.Args()[0].Kind() == cmmcore.Const || guard.Args()[1].Kind() == cmmcore.Const) {
			return new(a.value(e.Extent(), only(end)))
		}
	}
	return nil
}

// observed returns the range of the operand of an observation.
func (a *Analysis) observed(at *cmmcore.Value) cmmcore.Range {
	return a.result.Before(at).Range(at.Args()[0])
}

// Values yields each numeric expression that may be evaluated, literals aside.
func (a *Analysis) Values() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for _, probe := range a.lowered.Probes {
			r := a.observed(probe.At)
			if probe.Expr.Type().Kind != syntax.Boolean && !r.IsEmpty() && !yield(a.value(probe.Expr.Extent(), r)) {
				return
			}
		}
	}
}

// A Moment says when a snapshot is taken.
type Moment = lower.Moment

// The moments.
const (
	AfterStatement = lower.AfterStatement // an assignment, declaration, step or nop
	AfterIf        = lower.AfterIf
	AfterLoop      = lower.AfterLoop
	InThen         = lower.InThen    // the condition of an if has held
	Invariant      = lower.Invariant // the condition of a loop is about to be tested
	InBody         = lower.InBody    // and has held
	AtExit         = lower.AtExit    // the program has ended without an exception
)

// A Snapshot gives the ranges of the variables that a statement changes or a
// condition tests. At the exit it has every outermost variable.
type Snapshot struct {
	Moment    Moment
	End       token.Position // of the statement or the condition
	Reached   bool
	Variables []Variable // in order of declaration; none unless Reached
}

// A Variable is the state of a variable in a snapshot.
type Variable struct {
	Name            string
	Type            cmmcore.Type
	IsArray         bool
	Range           cmmcore.Range // of the assigned values; empty if there are none
	MayBeUnassigned bool          // always false for an array
}

// Snapshots yields the snapshots in source order.
func (a *Analysis) Snapshots() iter.Seq[Snapshot] {
	return func(yield func(Snapshot) bool) {
		for _, s := range a.lowered.Snapshots {
			if !yield(a.snapshot(s)) {
				return
			}
		}
	}
}

func (a *Analysis) snapshot(s lower.Snapshot) Snapshot {
	snapshot := Snapshot{Moment: s.Moment, End: a.file.Position(s.Span.End), Reached: a.result.Before(s.At).Reached()}
	if !snapshot.Reached {
		return snapshot
	}
	for _, view := range s.Views {
		v := Variable{Name: view.Var.Name, Type: lower.CoreType(view.Var.Type), IsArray: view.Var.Len > 0}
		if view.Value != nil {
			v.Range = a.observed(view.Value)
		}
		if view.Assigned != nil {
			v.MayBeUnassigned = a.observed(view.Assigned).Contains(cmmcore.Int{})
		} else if view.Value == nil {
			v.MayBeUnassigned = !v.IsArray
		}
		if v.Range.IsEmpty() && !v.MayBeUnassigned && !v.IsArray {
			// It holds no value, yet is not unassigned: no run gets here.
			return Snapshot{Moment: s.Moment, End: snapshot.End}
		}
		snapshot.Variables = append(snapshot.Variables, v)
	}
	return snapshot
}
