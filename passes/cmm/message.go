package cmm

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/cmmcore/native"
	"github.com/bitrange/bitrange/passes/finding"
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
		return fmt.Sprintf("the result %s %s %s", is(op.Range), but, holds(op.Type))
	case native.OutOfBounds:
		return fmt.Sprintf("%s %s the array has indexes %s", state("the index", op.X), but, interval(op.Allowed))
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
		causes = append(causes, fmt.Sprintf("%s %s %s allows %s", state("the count", op.Y), but, op.Type, interval(op.Allowed)))
	}
	if op.Faults&cmmcore.NegativeOperand != 0 {
		causes = append(causes, state("the left operand", op.X)+" but must not be negative")
	}
	if op.Faults&cmmcore.Overflow != 0 {
		causes = append(causes, fmt.Sprintf("the result %s but %s", is(op.Range), holds(op.Type)))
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
	return name + " " + is(v.Range)
}

func holds(t cmmcore.Type) string { return fmt.Sprintf("%s holds %s", t, interval(t.Range())) }

func is(r cmmcore.Range) string {
	if n, ok := r.Single(); ok {
		return "is " + number(n)
	}
	if r.IsEmpty() {
		return "is never computed"
	}
	return "is in " + interval(r) + exceptZero(r)
}

func exceptZero(r cmmcore.Range) string {
	if r.Lo().Sign() < 0 && r.Hi().Sign() > 0 && !r.Contains(cmmcore.Int{}) {
		return " except 0"
	}
	return ""
}

func interval(r cmmcore.Range) string { return fmt.Sprintf("[%s, %s]", number(r.Lo()), number(r.Hi())) }

func span(r cmmcore.Range) *finding.Span {
	if r.IsEmpty() {
		return nil
	}
	return &finding.Span{Lo: r.Lo().String(), Hi: r.Hi().String()}
}

// number writes n for a message: by the name of a type's limit if it is large and near one.
func number(n cmmcore.Int) string {
	x := n.Big()
	if x == nil || x.BitLen() < 31 {
		return n.String()
	}
	one := cmmcore.Int64(1)
	bits := (x.BitLen() + 4) / 8 * 8
	for _, limit := range []struct {
		name  string
		value cmmcore.Int
	}{
		{"MaxUint", cmmcore.Pow2(bits).Sub(one)},
		{"MaxInt", cmmcore.Pow2(bits - 1).Sub(one)},
		{"MinInt", cmmcore.Int{}.Sub(cmmcore.Pow2(bits - 1))},
	} {
		switch offset, ok := n.Sub(limit.value).Int64(); {
		case bits > cmmcore.MaxWidth:
		case ok && offset == 0:
			return fmt.Sprintf("%s%d", limit.name, bits)
		case ok && -1024 <= offset && offset <= 1024:
			return fmt.Sprintf("%s%d%+d", limit.name, bits, offset)
		}
	}
	if x.BitLen() > 64 {
		return "about " + new(big.Float).SetPrec(53).SetInt(x).Text('e', 2)
	}
	return n.String()
}
