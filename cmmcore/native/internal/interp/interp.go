// Package interp is CMM's reference interpreter. It walks the syntax tree and
// follows the dynamic semantics rule by rule.
//
// It looks names up itself and computes with math/big alone, sharing nothing
// with the lowering or the abstract domain, so that each can test the other.
package interp

import (
	"fmt"
	"go/token"
	"math/big"

	"github.com/bitrange/bitrange/cmmcore/native/internal/cmmfile"
	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

// The names of the exceptions.
const (
	ConvError  = "converror"
	ShiftError = "shifterror"
	DivByZero  = "divbyzero"
	Overflow   = "overflow"
	MemError   = "memerror"
	StkOvflw   = "stkovflw"
)

// An Exception ends a program, as the language defines.
type Exception struct {
	Pos   token.Position
	Span  cmmfile.Span // the operation
	Name  string
	Cause string
}

func (e *Exception) Error() string { return fmt.Sprintf("%s: %s: %s", e.Pos, e.Name, e.Cause) }

// A LimitError ends a run that takes too many steps or too much memory.
type LimitError struct {
	Pos   token.Position
	Steps bool // the limit is [Config.MaxSteps]
	Cause string
}

func (e *LimitError) Error() string { return fmt.Sprintf("%s: %s", e.Pos, e.Cause) }

// A Config describes one run.
type Config struct {
	Inputs   map[string]*big.Int // a value in range for each input; see [ParseInputs]
	MaxSteps int64               // 0 for no limit

	// Observe, if not nil, is called after each step. An error from it ends the run.
	Observe func(Step, *Memory) error
}

// A Rule is a kind of step.
type Rule uint8

// The rules.
const (
	Evaluate Rule = iota // an expression yields Value
	Declare
	Assign
	Skip
	Branch // a condition with this Value chooses what runs next
	Push
	Pop
)

// A Step is the application of one rule to one node.
type Step struct {
	Rule  Rule
	Node  syntax.Node
	Value *big.Int
}

// Run executes a checked program and returns its final memory.
// An error is an [*Exception], a [*LimitError], or the observer's.
func Run(prog *syntax.Program, config Config) (*Memory, error) {
	m := &machine{Config: config, file: prog.File, mem: newMemory()}
	for _, v := range prog.Implicit {
		if err := m.declare(v, v, nil); err != nil {
			return nil, err
		}
	}
	if err := m.sequence(prog.Body); err != nil {
		return nil, err
	}
	return m.mem, nil
}

type machine struct {
	Config
	file  *cmmfile.File
	mem   *Memory
	steps int64
}

func (m *machine) quote(n syntax.Node) string { return m.file.Quote(n.Extent()) }

func (m *machine) position(n syntax.Node) token.Position { return m.file.Position(n.Extent().Pos) }

func (m *machine) raise(n syntax.Node, name, format string, args ...any) error {
	return &Exception{m.position(n), n.Extent(), name, fmt.Sprintf(format, args...)}
}

// step accounts for a rule that has just been applied.
func (m *machine) step(rule Rule, n syntax.Node, value *big.Int) error {
	if m.steps++; m.MaxSteps > 0 && m.steps > m.MaxSteps {
		return &LimitError{m.position(n), true, fmt.Sprintf("the program is still running at the limit of %d steps", m.MaxSteps)}
	}
	if m.mem.bytes > maxStoreBytes {
		return &LimitError{m.position(n), false, fmt.Sprintf("the stored numbers take more than the limit of %d MiB", maxStoreBytes>>20)}
	}
	if m.Observe == nil {
		return nil
	}
	return m.Observe(Step{rule, n, value}, m.mem)
}

func (m *machine) sequence(body []syntax.Stmt) error {
	for _, s := range body {
		if err := m.execute(s); err != nil {
			return err
		}
	}
	return nil
}

func (m *machine) execute(s syntax.Stmt) error {
	switch s := s.(type) {
	case *syntax.Nop:
		return m.step(Skip, s, nil)
	case *syntax.Decl:
		return m.declare(s, s.Var, s.Init)
	case *syntax.Assign:
		return m.assign(s)
	case *syntax.Step:
		_, err := m.evaluate(s)
		return err
	case *syntax.Block:
		return m.block(s)
	case *syntax.If:
		return m.choose(s)
	case *syntax.While:
		return m.loop(s)
	}
	panic(fmt.Sprintf("no rule for %T", s))
}

func (m *machine) declare(at syntax.Node, v *syntax.Var, init syntax.Expr) (err error) {
	var value *big.Int
	if v.Input {
		value = m.Inputs[v.Name]
	} else if init != nil {
		if value, err = m.evaluate(init); err != nil {
			return err
		}
	}
	if live := m.mem.cells + v.Cells(); live > syntax.MaxCells {
		return m.raise(at, StkOvflw, "declaring %s makes %d cells live, and the limit is %d", m.quote(v), live, syntax.MaxCells)
	}
	if b := m.mem.allocate(v); value != nil {
		m.mem.store(b, 0, value)
	}
	return m.step(Declare, at, value)
}

func (m *machine) assign(s *syntax.Assign) error {
	b, index, err := m.locate(s.Target)
	if err != nil {
		return err
	}
	value, err := m.evaluate(s.Value)
	if err != nil {
		return err
	}
	m.mem.store(b, index, value)
	return m.step(Assign, s, value)
}

func (m *machine) block(s *syntax.Block) error {
	m.mem.push()
	if err := m.step(Push, s, nil); err != nil {
		return err
	}
	err := m.sequence(s.Body)
	if _, raised := err.(*Exception); err != nil && !raised {
		return err
	}
	m.mem.pop()
	popErr := m.step(Pop, s, nil)
	if err != nil {
		return err
	}
	return popErr
}

func (m *machine) choose(s *syntax.If) error {
	for _, arm := range s.Arms {
		holds, err := m.test(arm.Cond)
		if err != nil {
			return err
		}
		if holds {
			return m.execute(arm.Body)
		}
	}
	if s.Else == nil {
		return nil
	}
	return m.execute(s.Else)
}

func (m *machine) loop(s *syntax.While) error {
	for {
		holds, err := m.test(s.Cond)
		if err != nil || !holds {
			return err
		}
		if err := m.execute(s.Body); err != nil {
			return err
		}
	}
}

func (m *machine) test(cond syntax.Expr) (bool, error) {
	value, err := m.evaluate(cond)
	if err != nil {
		return false, err
	}
	return value.Sign() != 0, m.step(Branch, cond, value)
}
