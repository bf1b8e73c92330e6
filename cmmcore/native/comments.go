package native

import (
	"go/token"

	"github.com/bitrange/bitrange/cmmcore/native/internal/cmmfile"
	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

// A Comment is a comment and the lines that it is about: its own if it follows
// code, and otherwise those of the next statement or declaration in its block.
type Comment struct {
	Text        string // with its markers
	Pos, End    token.Position
	Trailing    bool // code comes before it on its line
	First, Last int  // both included; zero for none
}

// Comments returns the program's comments in order.
func (p *Program) Comments() []Comment {
	file := p.tree.File
	comments := make([]Comment, len(p.tree.Comments))
	for i, c := range p.tree.Comments {
		pos, end := file.Position(c.Pos), file.Position(c.End)
		comments[i] = Comment{Text: file.Text[c.Pos:c.End], Pos: pos, End: end}
		if c.CodeEnd > 0 && file.Position(c.CodeEnd).Line == pos.Line {
			comments[i].Trailing, comments[i].First, comments[i].Last = true, pos.Line, end.Line
		}
	}

	pending := comments
	// reach gives the comments before offset the subject, unless that is nil.
	reach := func(offset int, subject syntax.Node) {
		for ; len(pending) > 0 && pending[0].Pos.Offset < offset; pending = pending[1:] {
			if c := &pending[0]; !c.Trailing && subject != nil {
				c.First, c.Last = file.Position(subject.Extent().Pos).Line, file.Position(subject.Extent().End).Line
			}
		}
	}
	var visit func(syntax.Node) bool
	visit = func(n syntax.Node) bool {
		reach(n.Extent().Pos, n)
		switch n := n.(type) {
		case *syntax.Block:
			for _, s := range n.Body {
				syntax.Inspect(s, visit)
			}
			reach(n.End, nil)
			return false
		case *syntax.If:
			for _, arm := range n.Arms {
				whole := cmmfile.Span{Pos: arm.Cond.Extent().Pos, End: arm.Body.Extent().End}
				reach(whole.Pos, whole)
				syntax.Inspect(arm.Cond, visit)
				syntax.Inspect(arm.Body, visit)
			}
			syntax.Inspect(n.Else, visit)
			return false
		}
		return len(pending) > 0
	}
	for _, s := range p.tree.Body {
		syntax.Inspect(s, visit)
	}
	return comments
}
