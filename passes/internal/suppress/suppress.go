// Package suppress reads the comments that silence findings.
//
// These silence every check:
//
//	//bitrange:ignore REASON
//	//nolint:bitrange
//
// These come from gosec, and silence conversions only:
//
//	#nosec
//	#nosec G115
//	//gosec:disable G115
//	//nolint:gosec
//
// After code, a comment covers that line. On a line of its own, it covers the
// next statement or declaration.
package suppress

import (
	"fmt"
	"go/token"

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
			set.suppressions = append(set.suppressions, &suppression{directive: d, comment: c, cutPos: c.Pos, cutEnd: c.End})
		}
	}
	return set
}

// Hides reports whether a comment silences this check on the operation from
// pos to end, and marks each such comment as used. An operation of several
// lines is covered through its first line or its last. For Go, the positions
// must be as [token.FileSet.Position] returns them, offsets included.
func (s *Set) Hides(pos, end token.Position, check finding.Check) bool {
	hidden := false
	for _, sup := range s.suppressions {
		if sup.silences(check) && (sup.covers(pos) || sup.covers(end)) {
			sup.used, hidden = true, true
		}
	}
	return hidden
}

func (s *suppression) covers(pos token.Position) bool {
	if !pos.IsValid() {
		return false
	}
	if s.file == nil {
		return pos.Filename == s.comment.Pos.Filename && s.coversLine(pos.Line)
	}
	if pos.Offset > s.file.Size() {
		return false
	}
	p := s.file.Pos(pos.Offset)
	return s.coversLine(physicalLine(s.file, p)) && s.file.Position(p) == pos
}

func (s *suppression) coversLine(line int) bool {
	return s.comment.First <= line && line <= s.comment.Last
}

// Stale returns a finding for each comment that names bitrange or G115 and
// has hidden nothing. Other comments may be there for another tool.
func (s *Set) Stale() []finding.Finding {
	var stale []finding.Finding
	for _, sup := range s.suppressions {
		if sup.used || sup.audience == anyTool {
			continue
		}
		subject := "operation"
		if sup.conversionsOnly {
			subject = "conversion"
		}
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
