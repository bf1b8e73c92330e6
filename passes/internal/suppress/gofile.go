package suppress

import (
	"go/ast"
	"go/token"
)

// ForGo returns the suppressions in files, which were parsed with comments.
func ForGo(fset *token.FileSet, files []*ast.File) *Set {
	set := new(Set)
	for _, file := range files {
		for _, group := range file.Comments {
			for _, comment := range group.List {
				if mayHoldDirective(comment.Text) {
					set.addGo(fset.File(comment.Pos()), file, comment)
				}
			}
		}
	}
	return set
}

func (s *Set) addGo(tf *token.File, file *ast.File, comment *ast.Comment) {
	line, endLine := physicalLine(tf, comment.Pos()), physicalLine(tf, comment.End())
	near := neighboursOf(file, comment, tf.LineStart(line))
	for _, d := range parse(comment.Text, near.trailing) {
		c := Comment{Text: comment.Text, Pos: tf.Position(comment.Pos()), End: tf.Position(comment.End()), Trailing: near.trailing}
		switch {
		case near.trailing && d.afterNode && near.previous != nil:
			c.First, c.Last = physicalLine(tf, near.previous.Pos()), endLine
		case near.trailing:
			c.First, c.Last = line, endLine
		case near.next != nil:
			c.First, c.Last = physicalLine(tf, near.next.Pos()), physicalLine(tf, near.next.End())
		}
		sup := &suppression{directive: d, comment: c, file: tf, cutPos: c.Pos, cutEnd: c.End}
		if !near.trailing && comment.Text[1] == '/' && line < tf.LineCount() && !sharesLine(tf, file, comment) {
			sup.cutPos, sup.cutEnd = tf.Position(tf.LineStart(line)), tf.Position(tf.LineStart(line+1))
		}
		s.add(sup)
	}
}

// sharesLine reports whether another comment ends on the line where c starts.
func sharesLine(tf *token.File, file *ast.File, c *ast.Comment) bool {
	lineStart := tf.LineStart(physicalLine(tf, c.Pos()))
	for _, group := range file.Comments {
		if group.End() <= lineStart || group.Pos() >= c.Pos() {
			continue
		}
		for _, other := range group.List {
			if lineStart < other.End() && other.Pos() < c.Pos() {
				return true
			}
		}
	}
	return false
}

// neighbours describes the code around a comment.
type neighbours struct {
	trailing bool     // code comes before it on its line
	previous ast.Node // the largest node that ends before it on its line, inside the same brackets
	next     ast.Node // the largest node that starts right after it, inside the same brackets
}

func neighboursOf(file *ast.File, comment *ast.Comment, lineStart token.Pos) neighbours {
	var near neighbours
	start, limit := file.FileStart, file.FileEnd // of the innermost node around the comment
	ast.Inspect(file, func(n ast.Node) bool {
		if _, isComment := n.(*ast.CommentGroup); n == nil || isComment || n.End() <= lineStart {
			return false
		}
		switch {
		case n.Pos() > comment.Pos():
			if near.next == nil || n.Pos() < near.next.Pos() {
				near.next = n
			}
			return false
		case n.End() <= comment.Pos():
			near.trailing = true
			switch n.(type) {
			case *ast.File, *ast.CaseClause, *ast.CommClause:
				return true // nothing closes these: the comment follows only their last part
			}
			if near.previous == nil || n.Pos() < near.previous.Pos() {
				near.previous = n
			}
			return false
		}
		near.trailing = near.trailing || n.Pos() >= lineStart
		start, limit = max(start, n.Pos()), min(limit, n.End())
		return true
	})
	if near.previous != nil && near.previous.Pos() < start {
		near.previous = nil
	}
	if near.next != nil && near.next.Pos() >= limit {
		near.next = nil
	}
	return near
}

// physicalLine returns the line of pos, ignoring //line directives.
func physicalLine(tf *token.File, pos token.Pos) int {
	return tf.PositionFor(pos, false).Line
}
