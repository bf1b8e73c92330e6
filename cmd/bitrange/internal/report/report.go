// Package report writes findings as text, JSON, SARIF or HTML.
package report

import (
	"cmp"
	"encoding/json"
	"go/token"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/excerpt"
	"github.com/bitrange/bitrange/passes/finding"
)

// A Run is the outcome of one invocation, over any number of packages or files.
type Run struct {
	finding.Report
	Baselined int      // findings that the baseline hid
	Errors    []string // why some code was not analysed

	Files   *excerpt.Files
	Version string // of bitrange
}

// Add adds the result of one package or file.
func (r *Run) Add(report *finding.Report) {
	r.Findings = append(r.Findings, report.Findings...)
	r.Operations = append(r.Operations, report.Operations...)
	r.Values = append(r.Values, report.Values...)
	r.Summary.Add(report.Summary)
	for check, n := range report.LeftOut {
		if r.LeftOut == nil {
			r.LeftOut = make(map[finding.Check]int)
		}
		r.LeftOut[check] += n
	}
}

// Sort puts everything in the order of the places as they are shown.
func (r *Run) Sort() {
	compare := func(a, b token.Position) int {
		if a.Filename != b.Filename {
			return cmp.Compare(r.Files.Name(a.Filename), r.Files.Name(b.Filename))
		}
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	}
	compareFindings := func(a, b finding.Finding) int { return compare(a.Pos, b.Pos) }
	slices.SortStableFunc(r.Findings, compareFindings)
	slices.SortStableFunc(r.Operations, compareFindings)
	slices.SortStableFunc(r.Values, func(a, b finding.Value) int { return compare(a.Pos, b.Pos) })
}

// proved returns how many operations cannot fail, and how many there are.
func (r *Run) proved() (proved, total int) {
	for _, n := range r.Summary.Levels {
		total += n
	}
	return r.Summary.Levels[finding.Safe] + r.Summary.Levels[finding.Unreachable], total
}

// remarks returns phrases on what the findings leave out.
func (r *Run) remarks() []string {
	var remarks []string
	if len(r.LeftOut) > 0 {
		remarks = append(remarks, r.leftOut())
	}
	if n := r.Summary.Suppressed; n > 0 {
		remarks = append(remarks, grouped(n)+" hidden by comments")
	}
	if r.Baselined > 0 {
		remarks = append(remarks, grouped(r.Baselined)+" in the baseline")
	}
	if n := r.Summary.Coarse; n > 0 {
		remarks = append(remarks, Count(n, "function")+" analysed coarsely")
	}
	return remarks
}

// leftOut says how many unlikely findings are not shown, and how to see them.
// It names each check's own flag, since -level=possible would add far more.
func (r *Run) leftOut() string {
	total := 0
	var flags []string
	for _, check := range slices.Sorted(maps.Keys(r.LeftOut)) {
		total += r.LeftOut[check]
		flags = append(flags, "-"+string(check)+"=possible")
	}
	return Count(total, "unlikely finding") + " left out (show with " + strings.Join(flags, " ") + ")"
}

// sentence returns a finding's message without its closing "(check, level)".
func sentence(f finding.Finding) string {
	return strings.TrimSuffix(f.Message, " ("+string(f.Check)+", "+f.Level.String()+")")
}

// Count returns a phrase such as "1 finding" or "1,200 findings".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + " " + noun
}

// grouped returns a count with commas between its thousands.
func grouped(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// convert maps a slice to one that is never nil, so that JSON shows [] for it.
func convert[T, U any](items []T, f func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = f(item)
	}
	return converted
}
