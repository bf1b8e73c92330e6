// Package cmm turns the analysis of a native CMM program into findings, and
// into a listing of its ranges.
package cmm

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/bitrange/bitrange/cmmcore/native"
	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/phrase"
	"github.com/bitrange/bitrange/passes/internal/suppress"
)

// Check analyses a program. Unless opts say otherwise, every check reports from "possible" up.
func Check(prog *native.Program, opts finding.Options) (*finding.Report, error) {
	opts.Level = cmp.Or(opts.Level, "possible")
	analysis, err := prog.Analyze(native.Detail{Values: opts.Ranges})
	if err != nil {
		return nil, err
	}
	report := new(finding.Report)
	if analysis.Coarse() {
		report.Summary.Coarse = 1
	}
	ignores := ignoresIn(prog)
	for op := range analysis.Operations() {
		check, level := hazards[op.Hazard].check, levelOf(&op)
		report.Summary.Levels[level]++
		if opts.Ranges {
			report.Operations = append(report.Operations, describe(&op))
		}
		// A comment is not stale just because a threshold hides its finding too.
		hidden := level > finding.Safe && ignores.Hides(op.Pos, op.End, check)
		switch {
		case !opts.Selects(check, level):
		case hidden:
			report.Summary.Suppressed++
		default:
			report.Findings = append(report.Findings, describe(&op))
		}
	}
	if opts.StaleIgnores {
		report.Findings = append(report.Findings, ignores.Stale()...)
	}
	if opts.RequireReason {
		report.Findings = append(report.Findings, ignores.Unexplained()...)
	}
	if len(report.Findings) > 0 && suppress.Excluded(opts.Exclude, report.Findings[0].Pos.Filename, "") {
		report.Findings = nil
	}
	slices.SortStableFunc(report.Findings, func(a, b finding.Finding) int { return a.Pos.Offset - b.Pos.Offset })
	for v := range analysis.Values() {
		report.Values = append(report.Values, finding.Value{Pos: v.Pos, Expr: v.Text, Range: *phrase.Span(v.Range)})
	}
	return report, nil
}

func ignoresIn(prog *native.Program) *suppress.Set {
	var comments []suppress.Comment
	for _, c := range prog.Comments() {
		comments = append(comments, suppress.Comment{Text: c.Text, Pos: c.Pos, End: c.End, Trailing: c.Trailing, First: c.First, Last: c.Last})
	}
	return suppress.New(comments)
}

func levelOf(op *native.Operation) finding.Level {
	switch {
	case op.Verdict == native.Unreached:
		return finding.Unreachable
	case op.Verdict == native.Never:
		return finding.Safe
	case op.Verdict == native.Always:
		return finding.Certain
	case op.Guard != nil:
		return finding.Likely
	}
	return finding.Possible
}

func describe(op *native.Operation) finding.Finding {
	f := finding.Finding{
		Pos:     op.Pos,
		End:     op.End,
		Check:   hazards[op.Hazard].check,
		Level:   levelOf(op),
		Expr:    op.Text,
		Operand: phrase.Span(op.Examined),
		Allowed: phrase.Span(op.Allowed),
	}
	f.Message = fmt.Sprintf("%s (%s, %s)", message(op), f.Check, f.Level)
	if guard := op.Guard; guard != nil {
		f.Related = []finding.Note{{Pos: guard.Pos, Message: fmt.Sprintf("this check lets %s through", phrase.Number(guard.Range.Lo()))}}
	}
	return f
}
