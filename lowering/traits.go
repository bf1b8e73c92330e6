package lowering

import (
	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// The traits of a function tell which of the rarer facets are worth following in it.
type traits struct {
	truncates     bool // it converts a float to an integer
	readsCapacity bool
}

func (l *lowerer) traits() *traits {
	if l.fn.traits == nil {
		l.fn.traits = new(traits)
		for _, b := range l.fn.SSA.Blocks {
			for _, instr := range b.Instrs {
				l.fn.traits.note(instr)
			}
		}
	}
	return l.fn.traits
}

func (t *traits) note(instr ssa.Instruction) {
	conversion := func(v, x ssa.Value) {
		t.truncates = t.truncates || gotype.MayBeFloat(x.Type()) && gotype.MayBeInteger(v.Type())
	}
	switch v := instr.(type) {
	case *ssa.Convert:
		conversion(v, v.X)
	case *ssa.MultiConvert:
		conversion(v, v.X)
	case *ssa.ChangeType: // between type parameters
		conversion(v, v.X)
	case *ssa.Call:
		t.readsCapacity = t.readsCapacity || survey.Builtin(v.Common()) == "cap"
	}
}
