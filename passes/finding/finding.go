// Package finding defines what bitrange reports, for Go and CMM alike, and
// the options that select it.
package finding

import (
	"fmt"
	"go/token"
)

// A Check is a way in which an operation can fail.
type Check string

// The checks on operations.
const (
	Conversion Check = "conversion"
	Shift      Check = "shift"
	Divide     Check = "divide"
	Overflow   Check = "overflow"
	Bounds     Check = "bounds"
	Float      Check = "float"
	Range      Check = "range"
	Memory     Check = "memory" // CMM only
)

// Findings of these kinds are not about an operation, and no threshold hides them.
const (
	Internal      Check = "internal"       // the analyzer failed on a function
	StaleIgnore   Check = "stale-ignore"   // a suppression hides nothing
	MissingReason Check = "missing-reason" // a suppression gives no reason
)

// A Level is the verdict on an operation. Higher levels are graver.
type Level int

// The levels. An operation at Safe or below is proved not to fail.
const (
	Unreachable Level = iota
	Safe
	Deliberate
	Possible
	Likely
	Certain
)

var levelNames = [...]string{"unreachable", "safe", "deliberate", "possible", "likely", "certain"}

func (l Level) String() string {
	if l < Unreachable || l > Certain {
		return fmt.Sprintf("Level(%d)", int(l))
	}
	return levelNames[l]
}

// A Finding is the verdict of one check on one operation.
type Finding struct {
	Pos, End token.Position // the operation's expression, after //line directives
	Check    Check
	Level    Level
	Message  string // ends with "(check, level)"

	Package  string // import path; empty for CMM
	Function string // enclosing declaration, such as "Encode" or "Buffer.Len"; may be empty
	Expr     string // the operation as source text, on one line

	// Operand is the range of what the check examines: the converted value,
	// the count, the divisor or the exact result. Allowed is the range in which
	// it cannot fail; a divisor has none, since only zero fails.
	Operand, Allowed *Span

	// Unlikely says what extreme thing a Possible finding needs, such as
	// "it needs a length of 2 GiB". It is empty if the finding is plausible.
	Unlikely string

	Example *Example
	Related []Note
	Fix     *Fix

	// Includes lists the other operations of the function that belong to the
	// same fault, such as the rest of a chain of arithmetic.
	Includes []Part
}

// An Example is a choice of inputs with which the operation is reached, and fails.
type Example struct {
	Inputs []Input
	Result string // what the operation then yields; empty if it panics, or if that depends on more
}

// An Input gives a value to an expression that the operation depends on.
type Input struct {
	Pos   token.Position
	Expr  string
	Value string // a decimal number
}

// A Part is an operation that is told of in another one's finding.
type Part struct {
	Pos, End token.Position
	Check    Check
	Expr     string
}

// A Span is a closed range of integers.
type Span struct {
	Lo, Hi string // a decimal number, "-inf" or "+inf"
	Text   string // as messages write it, such as "[0, MaxUint32]" or "7"
}

// A Note points to a cause of a finding.
type Note struct {
	Pos     token.Position
	Message string
}

// A Fix replaces the text from Pos up to End.
type Fix struct {
	Message  string
	Pos, End token.Position
	NewText  string
}

// A Value is the range of a variable or expression at one place in the source.
type Value struct {
	Pos      token.Position
	Function string
	Expr     string
	Range    Span
}

// A Report is the result of analysing one package or CMM file.
type Report struct {
	Findings []Finding // those that the options select and no comment suppresses
	Summary  Summary
	LeftOut  map[Check]int // counts the unlikely findings that the threshold "plausible" left out

	// With Options.Ranges: every verdict, proofs included, and every integer value.
	Operations []Finding
	Values     []Value
}

// A Summary counts verdicts, whatever the thresholds.
type Summary struct {
	Levels     [Certain + 1]int // indexed by Level
	Unlikely   int              // those among the Possible ones that are unlikely
	Suppressed int              // findings that a comment hid
	Coarse     int              // functions past the budget, analysed with less precision
}

// Add adds the counts of t to s.
func (s *Summary) Add(t Summary) {
	for level, n := range t.Levels {
		s.Levels[level] += n
	}
	s.Unlikely += t.Unlikely
	s.Suppressed += t.Suppressed
	s.Coarse += t.Coarse
}
