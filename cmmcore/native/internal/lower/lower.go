// Package lower translates a checked CMM program into the core's SSA form,
// and records where in it each check and each range can be read off.
//
// A variable becomes two SSA values: what it holds, and whether it has been
// assigned. An exception is an operation that traps or an assertion that fails.
package lower

import (
	"fmt"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/cmmcore/internal/domain"
	"github.com/bitrange/bitrange/cmmcore/native/internal/cmmfile"
	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

// maxSize is the most instructions and blocks that a program may need.
const maxSize = 10_000_000

// A Program is a lowered program.
type Program struct {
	Func   *cmmcore.Func
	Checks []Check

	// Each only if the Detail asks for it.
	Probes    []Probe
	Snapshots []Snapshot // the last is at the program's exit

	fillers []*filler
}

// A Hazard is a way in which an operation can raise an exception.
type Hazard uint8

// The hazards.
const (
	Conversion Hazard = iota
	Shift
	Divide
	Overflow
	OutOfBounds
	Unassigned
	OutOfCells
)

// A Check is one hazard of one operation.
type Check struct {
	Hazard Hazard
	Node   syntax.Node
	X, Y   cmmfile.Span // the operands, where the source has them

	// At is the operation itself; for OutOfBounds, a point that observes the
	// index; for Unassigned and OutOfCells, an assertion.
	At *cmmcore.Value
}

// A Detail selects what is observed besides the checks.
type Detail struct {
	Values    bool // the value of each expression
	Snapshots bool // the variables around each statement
}

// Lower translates a checked program.
func Lower(tree *syntax.Program, detail Detail) (prog *Program, err error) {
	fn := cmmcore.NewFunc(tree.File.Name)
	l := &lowerer{
		Program: &Program{Func: fn},
		path:    path{block: fn.Entry()},
		detail:  detail,
		byVar:   make(map[*syntax.Var]*variable),
	}
	l.yes, l.no = l.number(cmmcore.Boolean, 1), l.number(cmmcore.Boolean, 0)
	defer func() {
		if l.size > maxSize {
			recover()
			err = fmt.Errorf("%s: the program is too large to analyse: it needs more than the limit of %d core instructions",
				tree.File.Position(l.offset), maxSize)
		}
	}()

	for _, v := range tree.Implicit {
		l.declare(v, v, nil)
	}
	for _, s := range tree.Body {
		l.statement(s)
	}
	if detail.Snapshots {
		l.snapshot(AtExit, cmmfile.Span{}, tree.Outermost)
	}
	l.guessFillers()
	return l.Program, nil
}

type lowerer struct {
	*Program
	path // where instructions go now

	detail  Detail
	byVar   map[*syntax.Var]*variable
	yes, no *cmmcore.Value

	cells       int64 // live at this point of the source
	size        int
	choicesMade int // against choiceBudget
	offset      int // of the current statement
}

// grow counts an instruction or a block. [Lower] recovers from its panic.
func (l *lowerer) grow() {
	if l.size++; l.size > maxSize {
		panic("too large")
	}
}

// CoreType returns the core's name for t.
func CoreType(t syntax.Type) cmmcore.Type {
	switch t.Kind {
	case syntax.Boolean:
		return cmmcore.Boolean
	case syntax.Nat:
		return cmmcore.Nat
	case syntax.Signed:
		return cmmcore.Sint(t.Bits)
	case syntax.Unsigned:
		return cmmcore.Uint(t.Bits)
	}
	return cmmcore.Integer
}

func (l *lowerer) newBlock() *cmmcore.Block {
	l.grow()
	return l.Func.NewBlock()
}

func (l *lowerer) constant(t cmmcore.Type, n cmmcore.Int) *cmmcore.Value {
	v := l.Func.Const(t, n)
	if v.Origin == nil {
		v.Origin = n
	}
	return v
}

// folded returns the number that v is, if it is computed from literals alone.
// Such a value has the number as its Origin; any other comparison has its syntax.
func folded(v *cmmcore.Value) (n cmmcore.Int, ok bool) {
	n, ok = v.Origin.(cmmcore.Int)
	return n, ok
}

func (l *lowerer) number(t cmmcore.Type, n int) *cmmcore.Value {
	return l.constant(t, cmmcore.Int64(int64(n)))
}

// apply appends an operation. It notes a constant result, because a constant
// index picks out one element of an array.
func (l *lowerer) apply(op cmmcore.Op, t cmmcore.Type, traps cmmcore.Fault, args ...*cmmcore.Value) *cmmcore.Value {
	l.grow()
	v := l.block.Apply(op, t, traps, args...)
	var operands [2]cmmcore.Range
	for i, arg := range args {
		n, ok := folded(arg)
		if !ok {
			return v
		}
		operands[i] = domain.Only(n)
	}
	if n, ok := (domain.Operation{Op: op, Type: t, Traps: traps}).Forward(operands[0], operands[1]).Single(); ok {
		v.Origin = n
	}
	return v
}

func (l *lowerer) compare(op cmmcore.Op, x, y *cmmcore.Value) *cmmcore.Value {
	return l.apply(op, cmmcore.Boolean, 0, x, y)
}

// require raises the hazard's exception at n unless cond is true.
func (l *lowerer) require(cond *cmmcore.Value, hazard Hazard, n syntax.Node) {
	l.Checks = append(l.Checks, Check{Hazard: hazard, Node: n, At: l.block.Assert(cond)})
}
