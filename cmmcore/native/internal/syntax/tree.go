// Package syntax defines CMM's syntax tree and parses source text into it.
//
// What people write at length (sequences, else-if chains, runs of operators)
// is a list in the tree, so a walk recurses at most [MaxNesting] levels deep.
// Fields marked "checked" are set by package check.
package syntax

import (
	"math/big"

	"github.com/bitrange/bitrange/cmmcore/native/internal/cmmfile"
)

// The language's limits.
const (
	MaxNesting  = 2000    // statements and expressions inside one another
	MaxWidth    = 4096    // bits of a sint_k or uint_k
	MaxDigits   = 10_000  // of a literal
	MaxArrayLen = 1 << 24 // elements of one array
	MaxCells    = 1 << 24 // live at once; declaring more raises stkovflw
)

// A Program is the content of one file.
type Program struct {
	File     *cmmfile.File
	Body     []Stmt
	Comments []Comment

	// Checked, each in order of declaration.
	Implicit  []*Var // the variables that a .while file does not declare
	Outermost []*Var
	Inputs    []*Var
}

// A Comment is a comment with its markers.
type Comment struct {
	cmmfile.Span
	CodeEnd int // where the last token before it ends, or 0
}

// A Var is a variable, constant, input or array.
type Var struct {
	cmmfile.Span // of the name, where it is declared or else first used
	Name         string
	Type         Type // of the elements, in an array
	Len          int  // 0 unless it is an array
	Const        bool
	Input        bool
	Lo, Hi       *Literal // the range of an input, or nil
}

// Cells returns the number of locations that v takes.
func (v *Var) Cells() int { return max(v.Len, 1) }

// ByPosition orders variables as the source first names them.
func ByPosition(v, w *Var) int { return v.Pos - w.Pos }

// A Node is a statement or an expression.
type Node interface {
	Extent() cmmfile.Span
}

// A Stmt is a *Decl, *Nop, *Assign, *Step, *Block, *If or *While.
type Stmt interface {
	Node
	stmt()
}

// A Decl declares Var up to the end of the enclosing sequence.
type Decl struct {
	cmmfile.Span
	Var  *Var
	Init Expr // or nil
}

// A Nop is "nop", "skip" or "nil".
type Nop struct {
	cmmfile.Span
}

// An Assign is "Target := Value".
type Assign struct {
	cmmfile.Span
	Target Expr // *Name or *Index
	Value  Expr
}

// A Block is a sequence in braces.
type Block struct {
	cmmfile.Span
	Body []Stmt
}

// An If is "if ... then ... else if ... then ... else Else".
type If struct {
	cmmfile.Span
	Arms []Arm
	Else Stmt // or nil
}

// An Arm is "if Cond then Body".
type Arm struct {
	Cond Expr
	Body Stmt
}

// A While is "while Cond do Body".
type While struct {
	cmmfile.Span
	Cond Expr
	Body Stmt
}

func (*Decl) stmt()   {}
func (*Nop) stmt()    {}
func (*Assign) stmt() {}
func (*Step) stmt()   {}
func (*Block) stmt()  {}
func (*If) stmt()     {}
func (*While) stmt()  {}

// An Expr is a *Literal, *Name, *Index, *Step, *Paren, *Cast, *Unary, *Chain or *Logical.
type Expr interface {
	Node
	Type() Type
	SetType(Type)
}

type expr struct {
	cmmfile.Span
	typ Type // checked
}

func (e *expr) Type() Type     { return e.typ }
func (e *expr) SetType(t Type) { e.typ = t }

// A Literal is a number with its sign, or true (1) or false (0).
type Literal struct {
	expr
	Value   *big.Int // nil if it is malformed
	Boolean bool
}

// A Name is a use of a variable.
type Name struct {
	expr
	Text string
	Var  *Var // checked
}

// An Index is "Array[Index]".
type Index struct {
	expr
	Array *Name
	Index Expr
}

// A Step is "X++", "X--", "++X" or "--X".
type Step struct {
	expr
	X      *Name
	Op     Token // Add or Sub
	Prefix bool
}

// A Paren is "(X)".
type Paren struct {
	expr
	X Expr
}

// A Cast is "(To) X", or "cast(To, X)" if it is Numeric.
type Cast struct {
	expr
	To      Type
	X       Expr
	Numeric bool
}

// A Unary is "Op X".
type Unary struct {
	expr
	Op Token // Sub, Complement or Not
	X  Expr
}

// A Chain is a run of arithmetic, bitwise or comparison operators of one
// precedence, applied from left to right.
type Chain struct {
	expr
	First Expr
	Links []Link
}

// A Link applies Op to what precedes it in a chain and to Y. Its span starts
// where the chain does, and its type is that of its result.
type Link struct {
	expr
	Op Token
	Y  Expr
}

// A Logical is two or more operands joined by one short-circuit operator.
type Logical struct {
	expr
	Op       Token // And or Or
	Operands []Expr
}

// Inspect calls visit on n and, if that returns true, on the nodes inside n in source order.
func Inspect(n Node, visit func(Node) bool) {
	if n == nil || !visit(n) {
		return
	}
	each := func(nodes ...Node) {
		for _, child := range nodes {
			Inspect(child, visit)
		}
	}
	switch n := n.(type) {
	case *Decl:
		each(n.Init)
	case *Assign:
		each(n.Target, n.Value)
	case *Block:
		for _, s := range n.Body {
			each(s)
		}
	case *If:
		for _, arm := range n.Arms {
			each(arm.Cond, arm.Body)
		}
		each(n.Else)
	case *While:
		each(n.Cond, n.Body)
	case *Index:
		each(n.Array, n.Index)
	case *Step:
		each(n.X)
	case *Paren:
		each(n.X)
	case *Cast:
		each(n.X)
	case *Unary:
		each(n.X)
	case *Chain:
		each(n.First)
		for _, link := range n.Links {
			each(link.Y)
		}
	case *Logical:
		for _, x := range n.Operands {
			each(x)
		}
	}
}
