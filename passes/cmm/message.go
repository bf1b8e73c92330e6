package cmm

import (
	"fmt"
	"strings"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/cmmcore/native"
	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/phrase"
)

var hazards = [...]struct {
	check     finding.Check
	exception string
}{
	native.Conversion:  {finding.Conversion, "converror"},
	native.Shift:       {finding.Shift, "shifterror"},
	native.Divide:      {finding.Divide, "divbyzero"},
	native.Overflow:    {finding.Overflow, "overflow"},
	native.OutOfBounds: {finding.Memory, "memerror"},
	native.Unassigned:  {finding.Memory, "memerror"},
	native.OutOfCells:  {finding.Memory, "stkovflw"},
}

var verbs = [...]string{native.Never: "cannot raise", native.Maybe: "may raise", native.Always: "raises"}

func message(op *native.Operation) string {
	if op.Verdict == native.Unreached {
		return op.Text + " is never reached"
	}
	subject := op.Text
	if op.Hazard == native.Unassigned {
		subject = "reading " + subject
	}
	return fmt.Sprintf("%s %s %s: %s", subject, verbs[op.Verdict], hazards[op.Hazard].exception, cause(op))
}

func cause(op *native.Operation) string {
	but := "but"
	if op.Verdict == native.Never {
		but = "and"
	}
	switch op.Hazard {
	case native.Conversion:
		return fmt.Sprintf("%s %s %s", state("the value", op.X), but, holds(op.Type))
	case native.Shift:
		return shiftCause(op, but)
	case native.Divide:
		return state("the divisor", op.Y)
	case native.Overflow:
		return fmt.Sprintf("the result %s %s %s", phrase.Is(op.Range), but, holds(op.Type))
	case native.OutOfBounds:
		return fmt.Sprintf("%s %s the array has indexes %s", state("the index", op.X), but, phrase.Interval(op.Allowed))
	case native.OutOfCells:
		return fmt.Sprintf("more than the limit of %d cells would be live", native.MaxCells)
	}
	return [...]string{
		native.Never:  "it has been assigned",
		native.Maybe:  "it may not have been assigned",
		native.Always: "it has not been assigned",
	}[op.Verdict]
}

func shiftCause(op *native.Operation, but string) string {
	var causes []string
	if op.Faults == 0 || op.Faults&(cmmcore.NegativeCount|cmmcore.WideCount) != 0 {
		causes = append(causes, fmt.Sprintf("%s %s %s allows %s", state("the count", op.Y), but, op.Type, phrase.Interval(op.Allowed)))
	}
	if op.Faults&cmmcore.NegativeOperand != 0 {
		causes = append(causes, state("the left operand", op.X)+" but must not be negative")
	}
	if op.Faults&cmmcore.Overflow != 0 {
		causes = append(causes, fmt.Sprintf("the result %s but %s", phrase.Is(op.Range), holds(op.Type)))
	}
	return strings.Join(causes, "; ")
}

// state gives an operand's range under its own words, or under its role if it is just a number.
func state(role string, v native.Value) string {
	name := role + " " + v.Text
	if strings.Trim(v.Text, "-0123456789") == "" {
		name = role
	} else if role == "the value" {
		name = v.Text
	}
	return name + " " + phrase.Is(v.Range)
}

func holds(t cmmcore.Type) string { return fmt.Sprintf("%s holds %s", t, phrase.Interval(t.Range())) }
