// Package suppress reads the comments that silence findings, and tells which
// files are excluded.
//
// These silence every check:
//
//	//bitrange:ignore REASON
//	//nolint:bitrange
//
// These come from gosec, and silence conversions only:
//
//	// #nosec
//	// #nosec G115
//	//gosec:disable G115
//	//nolint:gosec
//
// Those that name gosec's rule G602 silence the bounds check.
//
// After code, a comment covers that line. On a line of its own, it covers the
// next statement or declaration.
package suppress

import (
	"cmp"
	"fmt"
	"go/token"
	"slices"

	"github.com/bitrange/bitrange/passes/finding"
)

// A Comment is a comment in any language, and the lines that it would cover.
type Comment struct {
	Text        string // with its // or /* */ markers
	Pos, End    token.Position
	Trailing    bool // code comes before it on its line
	First, Last int  // the covered lines, both included; zero for none
}

// A Set holds the suppressions of one package or file, and remembers which of
// them were used. It is not safe for concurrent use.
type Set struct {
	suppressions []*suppression
	files        []*fileIndex
}

// A fileIndex finds the suppressions of one file by the lines that they cover.
type fileIndex struct {
	name   string
	file   *token.File // nil outside Go
	byLine map[int][]*suppression
}

// A suppression is a directive in its place.
type suppression struct {
	directive
	comment Comment
	used    bool

	// In Go, the covered lines are those of file itself, whatever //line
	// directives call them.
	file *token.File
	// Removing the whole comment deletes this text.
	cutPos, cutEnd token.Position
}

// New returns the suppressions among comments.
func New(comments []Comment) *Set {
	set := new(Set)
	for _, c := range comments {
		for _, d := range parse(c.Text, c.Trailing) {
			set.add(&suppression{directive: d, comment: c, cutPos: c.Pos, cutEnd: c.End})
		}
	}
	return set
}

// add records a suppression. Those of one file come one after another.
func (s *Set) add(sup *suppression) {
	s.suppressions = append(s.suppressions, sup)
	name := sup.comment.Pos.Filename
	if last := len(s.files) - 1; last < 0 || s.files[last].file != sup.file || s.files[last].name != name {
		s.files = append(s.files, &fileIndex{name, sup.file, make(map[int][]*suppression)})
	}
	index := s.files[len(s.files)-1]
	for line := sup.comment.First; line <= sup.comment.Last; line++ {
		index.byLine[line] = append(index.byLine[line], sup)
	}
}

// Hides reports whether a comment silences this check on the operation from
// pos to end, and marks each such comment as used. An operation of several
// lines is covered through its first line or its last. For Go, the positions
// must be as [token.FileSet.Position] returns them, offsets included.
func (s *Set) Hides(pos, end token.Position, check finding.Check) bool {
	hidden := false
	for _, index := range s.files {
		for _, sup := range slices.Concat(index.covering(pos), index.covering(end)) {
			if sup.silences(check) {
				sup.used, hidden = true, true
			}
		}
	}
	return hidden
}

// HidesFinding is like [Set.Hides] for all the operations that a finding stands
// for: a comment on any one of them silences it.
func (s *Set) HidesFinding(f *finding.Finding) bool {
	hidden := s.Hides(f.Pos, f.End, f.Check)
	for _, part := range f.Includes {
		hidden = s.Hides(part.Pos, part.End, part.Check) || hidden
	}
	return hidden
}

func (x *fileIndex) covering(pos token.Position) []*suppression {
	switch {
	case !pos.IsValid():
	case x.file == nil && pos.Filename == x.name:
		return x.byLine[pos.Line]
	case x.file != nil && pos.Offset <= x.file.Size():
		// The position is in this file if its offset leads back to it.
		if p := x.file.Pos(pos.Offset); x.file.Position(p) == pos {
			return x.byLine[physicalLine(x.file, p)]
		}
	}
	return nil
}

// Stale returns a finding for each comment that names bitrange or G115 and
// has hidden nothing. Other comments may be there for another tool.
func (s *Set) Stale() []finding.Finding {
	var stale []finding.Finding
	for _, sup := range s.suppressions {
		if sup.used || sup.audience == anyTool {
			continue
		}
		subject := cmp.Or(string(sup.only), "operation")
		stale = append(stale, finding.Finding{
			Pos:   sup.comment.Pos,
			End:   sup.comment.End,
			Check: finding.StaleIgnore,
			Level: finding.Certain,
			Message: fmt.Sprintf("%s hides nothing: it covers no %s that may fail (%s, %s)",
				sup.name, subject, finding.StaleIgnore, finding.Certain),
			Expr: sup.name,
			Fix:  sup.removal(),
		})
	}
	return stale
}

// Unexplained returns a finding for each //bitrange:ignore that gives no reason.
func (s *Set) Unexplained() []finding.Finding {
	var unexplained []finding.Finding
	for _, sup := range s.suppressions {
		if sup.lacksReason {
			unexplained = append(unexplained, finding.Finding{
				Pos:   sup.comment.Pos,
				End:   sup.comment.End,
				Check: finding.MissingReason,
				Level: finding.Certain,
				Message: fmt.Sprintf("%s gives no reason; say after it why the operation cannot fail, or may (%s, %s)",
					sup.name, finding.MissingReason, finding.Certain),
				Expr: sup.name,
			})
		}
	}
	return unexplained
}

// removal returns the fix that deletes a directive of ours, or nil.
func (s *suppression) removal() *finding.Fix {
	if s.audience != bitrangeAlone {
		return nil
	}
	if s.file != nil && s.file.Name() != s.comment.Pos.Filename {
		return nil // the file is generated from another, as by cgo
	}
	fix := &finding.Fix{Message: "Remove " + s.name, Pos: s.cutPos, End: s.cutEnd}
	if s.remainder != "" {
		fix.Pos, fix.End, fix.NewText = s.comment.Pos, s.comment.End, s.remainder
	}
	return fix
}
