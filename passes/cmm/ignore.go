package cmm

import (
	"slices"
	"sort"

	"github.com/bitrange/bitrange/cmmcore/native"
	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/suppress"
)

// ignores holds a program's suppressions in groups that cover separate lines,
// so that a finding is not compared with every comment in the file.
type ignores []ignoreGroup

type ignoreGroup struct {
	last int // line
	set  *suppress.Set
}

func ignoresIn(prog *native.Program) (groups ignores) {
	comments := prog.Comments()
	slices.SortStableFunc(comments, func(a, b native.Comment) int { return a.First - b.First })
	var group []suppress.Comment
	last := 0
	for i, c := range comments {
		group = append(group, suppress.Comment{Text: c.Text, Pos: c.Pos, End: c.End, Trailing: c.Trailing, First: c.First, Last: c.Last})
		if last = max(last, c.Last); i+1 == len(comments) || comments[i+1].First > last {
			groups, group = append(groups, ignoreGroup{last, suppress.New(group)}), nil
		}
	}
	return groups
}

// hide reports whether a comment silences this check on op.
func (groups ignores) hide(op *native.Operation, check finding.Check) (hidden bool) {
	for _, line := range [...]int{op.Pos.Line, op.End.Line} {
		i := sort.Search(len(groups), func(i int) bool { return groups[i].last >= line })
		hidden = i < len(groups) && groups[i].set.Hides(op.Pos, op.End, check) || hidden
	}
	return hidden
}

func (groups ignores) stale() (findings []finding.Finding) {
	for _, group := range groups {
		findings = append(findings, group.set.Stale()...)
	}
	return findings
}
