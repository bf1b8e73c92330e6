package survey

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// Go orders the calls and receives of a statement, and puts an operand before
// its use. The compiler may put off anything else until the statement ends,
// while go/ssa evaluates it at once.

// Rivals are the instructions that go/ssa puts after some operation, but that may run before it.
type Rivals struct {
	Instrs []ssa.Instruction // in the order of their block
	More   bool              // there may be others, up to the end of the statement
}

// Rivals returns the rivals of v, which the instructions in rest follow in its block.
// They are what remains of its statement and does not need its value,
// up to the first call that does.
func (s *Syntax) Rivals(v ssa.Value, rest []ssa.Instruction) (rivals Rivals) {
	pos := Position(v)
	if from, _ := s.Reversed(pos); from.IsValid() {
		return Rivals{More: true}
	}
	st := s.statementAt(pos)
	if st == nil {
		return rivals
	}
	const lookAhead = 512 // keeps a huge literal linear
	uses, steps := dependents{values: []ssa.Value{v}}, 0
	for _, instr := range rest {
		if _, debug := instr.(*ssa.DebugRef); debug {
			continue
		}
		at := instr.Pos()
		if at.IsValid() && !st.contains(at) {
			return rivals
		}
		if steps++; steps > lookAhead {
			rivals.More = true
			return rivals
		}
		if !uses.add(instr) {
			if acts(instr) {
				rivals.Instrs = append(rivals.Instrs, instr)
			}
		} else if call, ok := instr.(ssa.CallInstruction); ok && Builtin(call.Common()) == "" {
			if from, _ := s.Reversed(at); !from.IsValid() {
				return rivals
			}
		}
	}
	rivals.More = st.lastBranch > pos
	return rivals
}

// acts reports whether it can matter that instr runs early: it may fail, or pass a value on.
func acts(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.Alloc, *ssa.FieldAddr, *ssa.Field, *ssa.Return:
		return false
	case *ssa.UnOp:
		return instr.Op != token.MUL
	case *ssa.MultiConvert:
		return true // go/ssa gives it no position
	}
	return instr.Pos().IsValid()
}

// dependents collects the values that cannot exist before some operation has run.
type dependents struct {
	values  []ssa.Value
	holders []ssa.Value // literals with a part that is among the values
}

// add reports whether instr needs one of the values, and if so adds its result.
func (d *dependents) add(instr ssa.Instruction) bool {
	var fillsPart bool // the other parts of a literal do not wait for this one
	var result ssa.Value
	switch instr := instr.(type) {
	case *ssa.Store:
		fillsPart, result = true, Root(instr.Addr)
	case *ssa.MapUpdate:
		fillsPart, result = true, instr.Map
	case *ssa.FieldAddr, *ssa.IndexAddr:
		fillsPart = true
	}
	var buffer [8]*ssa.Value
	if !slices.ContainsFunc(instr.Operands(buffer[:0]), func(operand *ssa.Value) bool {
		return slices.Contains(d.values, *operand) || !fillsPart && slices.Contains(d.holders, *operand)
	}) {
		return false
	}
	switch result.(type) {
	case nil:
		if v, ok := instr.(ssa.Value); ok {
			d.values = append(d.values, v)
		}
	case *ssa.Alloc, *ssa.MakeMap:
		d.holders = append(d.holders, result)
	}
	return true
}

// Position returns where v is evaluated. An implicit load or
// conversion has no position of its own, and takes that of its use.
func Position(v ssa.Value) token.Pos {
	switch v.(type) {
	case *ssa.UnOp, *ssa.SliceToArrayPointer, *ssa.ChangeType:
		if v.Pos().IsValid() {
			break
		}
		for use := range Uses(v) {
			switch use := use.(type) {
			case ssa.CallInstruction:
				return use.Common().Pos()
			case ssa.Value:
				return Position(use)
			}
			return use.Pos()
		}
	}
	return v.Pos()
}
