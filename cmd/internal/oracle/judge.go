package oracle

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bitrange/bitrange/cmd/internal/oracle/instrument"
)

// A Violation is a claim of the analyzer that an execution contradicts.
type Violation struct {
	File     string
	Line     int
	Message  string
	Function string // its source
}

func (v Violation) String() string {
	return fmt.Sprintf("%s:%d: %s\n%s", v.File, v.Line, v.Message, v.Function)
}

// A Tally counts checks on operations: x / y has two, as it has two verdicts.
type Tally struct {
	Operations, Proved int // proved safe or unreachable
	Ran, RanProved     int
	Failed             int // at least once
	Values             int // other expressions whose range was compared
	Panics             int // lines without probes that have panicked

	Declared, Upheld, Broken int // declared ranges that were read; with no finding; with a value outside
}

// Add adds the counts of u to t.
func (t *Tally) Add(u Tally) {
	*t = Tally{t.Operations + u.Operations, t.Proved + u.Proved, t.Ran + u.Ran, t.RanProved + u.RanProved, t.Failed + u.Failed, t.Values + u.Values, t.Panics + u.Panics,
		t.Declared + u.Declared, t.Upheld + u.Upheld, t.Broken + u.Broken}
}

func (t Tally) String() string {
	percent := func(part, whole int) float64 { return 100 * float64(part) / float64(max(whole, 1)) }
	return fmt.Sprintf("%d operations, %.1f%% proved; %d ran, of which %.1f%% were proved and %.1f%% failed; %d other values and %d panicking lines compared; %d declared ranges, %d proved and %d broken",
		t.Operations, percent(t.Proved, t.Operations), t.Ran, percent(t.RanProved, t.Ran), percent(t.Failed, t.Ran), t.Values, t.Panics, t.Declared, t.Upheld, t.Broken)
}

// A claim is an operation, a value or a finding in the analyzer's JSON.
type claim struct {
	File         string
	Line, Column int
	EndColumn    int `json:"end_column"`
	Check, Level string
	Expr         string
	Message      string

	Operand, Range *span
}

type span struct{ Lo, Hi string }

func (s *span) String() string {
	if s == nil {
		return "an empty range"
	}
	return "[" + s.Lo + ", " + s.Hi + "]"
}

func (s *span) covers(lo, hi *big.Int) bool {
	if lo.Cmp(hi) > 0 {
		return true
	}
	if s == nil {
		return false
	}
	least, _ := new(big.Int).SetString(s.Lo, 10)
	most, _ := new(big.Int).SetString(s.Hi, 10)
	return (s.Lo == "-inf" || least != nil && least.Cmp(lo) <= 0) && (s.Hi == "+inf" || most != nil && hi.Cmp(most) <= 0)
}

// A key tells sites apart. Many start at one position, so an operation
// is known by its end as well, and a value, which is given no end, by its text.
type key struct {
	file                    string
	line, column, endColumn int
	check, text             string
}

func (c *claim) key() key {
	if c.Range != nil {
		return key{filepath.ToSlash(c.File), c.Line, c.Column, 0, instrument.Value, withoutSpace(c.Expr)}
	}
	return key{filepath.ToSlash(c.File), c.Line, c.Column, c.EndColumn, c.Check, ""}
}

func (s *site) key() key {
	if s.Check == instrument.Value {
		return key{s.Pos.Filename, s.Pos.Line, s.Pos.Column, 0, s.Check, withoutSpace(s.Text)}
	}
	return key{s.Pos.Filename, s.Pos.Line, s.Pos.Column, s.End.Column, s.Check, ""}
}

func withoutSpace(text string) string { return strings.ReplaceAll(text, " ", "") }

// ask runs the analyzer on the plain program.
func (e *Experiment) ask(analyzer string, args ...string) (map[key]*claim, error) {
	output, err := e.command(e.dir, analyzer, append(args, "-format=json", "-test=false", "./...")...)
	const statusFindings = 3
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || exit.ExitCode() != statusFindings) {
		return nil, err
	}
	var report struct{ Operations, Values, Findings []*claim }
	if err := json.Unmarshal(output, &report); err != nil {
		return nil, fmt.Errorf("reading the analyzer's output: %w", err)
	}
	claims := make(map[key]*claim)
	for _, c := range slices.Concat(report.Operations, report.Values, report.Findings) {
		if c.Check == "internal" {
			return nil, fmt.Errorf("%s:%d: %s", c.File, c.Line, c.Message)
		}
		claims[c.key()] = c
	}
	return claims, nil
}

// Judge compares the experiment with the claims of an analyzer binary.
// It is an error if the analyzer fails on any function.
func (e *Experiment) Judge(analyzer string) (tally Tally, violations []Violation, err error) {
	verdicts, err := e.ask(analyzer, "ranges")
	if err != nil {
		return tally, nil, err
	}
	// Listing ranges makes the analyzer follow more values, so the ordinary run is a different one.
	findings, err := e.ask(analyzer, "-level=all")
	if err != nil {
		return tally, nil, err
	}
	warned, reported := warnedGroups(findings), make(map[key]bool)
	for k := range findings {
		reported[key{file: k.file, line: k.line, check: k.check}] = true
	}
	for i := range e.sites {
		s := &e.sites[i]
		tally.countDeclared(s, warned[group(s.Pos.Filename)])
		if warned[group(s.Pos.Filename)] {
			continue // its proofs rest on a range that is said not to hold
		}
		var problem string
		if s.IsLine() {
			if add(&tally.Panics, s.ran()); s.ran() && !reported[s.key()] {
				problem = "has panicked in a line with no such finding"
			}
		} else {
			tally.count(s, verdicts[s.key()])
			problem = s.contradiction(verdicts[s.key()], findings[s.key()])
		}
		if problem != "" {
			message := fmt.Sprintf("%s (%s) %s: it passed %d and failed %d times, on [%s, %s]", s.Text, s.Check, problem, s.passes, s.failures, &s.lo, &s.hi)
			violations = append(violations, Violation{s.Pos.Filename, s.Pos.Line, message, s.Function})
		}
	}
	return tally, violations, nil
}

func (s *site) ran() bool { return s.passes+s.failures > 0 }

// contradiction says what is wrong with the claims about s, if anything. Either may be nil.
func (s *site) contradiction(verdict, finding *claim) string {
	switch {
	case !s.ran():
	case s.breaksDeclaration():
		return "leaves its declared range " + s.declared.String() + ", and there is no range finding"
	case s.Check == instrument.Value:
		// The list of values is not meant to be complete.
		if verdict != nil && !verdict.Range.covers(&s.lo, &s.hi) {
			return "is said to be in " + verdict.Range.String()
		}
	case verdict == nil && s.Check == instrument.Bounds && s.failures == 0:
		// There is none where constants alone settle it, as in make(chan int, 1).
	case verdict == nil:
		return "has no verdict"
	case verdict.Level == "unreachable", verdict.Level == "safe" && s.failures > 0, verdict.Level == "certain" && s.passes > 0:
		return "is called " + verdict.Level
	case !verdict.Operand.covers(&s.lo, &s.hi):
		return "is said to have its operand in " + verdict.Operand.String()
	case finding == nil && s.failures > 0:
		return "is not reported at -level=all"
	case finding != nil && finding.Level == "certain" && s.passes > 0:
		return "is reported as certain"
	}
	return ""
}

func add(n *int, cond bool) {
	if cond {
		*n++
	}
}

func (t *Tally) count(s *site, verdict *claim) {
	if s.Check == instrument.Value {
		add(&t.Values, s.ran() && verdict != nil)
		return
	}
	if verdict == nil {
		return
	}
	proved := verdict.Level == "safe" || verdict.Level == "unreachable"
	t.Operations++
	add(&t.Proved, proved)
	add(&t.Ran, s.ran())
	add(&t.RanProved, s.ran() && proved)
	add(&t.Failed, s.failures > 0)
}
