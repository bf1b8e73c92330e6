package survey

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// A Local describes a local variable that go/ssa keeps in memory.
type Local struct {
	// Home is the first Alloc of the variable. A for loop makes a new copy for
	// each iteration, but unless one escapes they act as a single variable.
	Home *ssa.Alloc

	Private bool // only its own function's stores change it, and it cannot escape
	Final   bool // it is private, and never changes once a closure has captured it

	// Stores stands for the variable in closures if it is not Final.
	// It is nil unless closures capture it and it cannot escape.
	Stores *Variable

	holds *ssa.Function // see onlyFunc
}

var (
	stackLocal   = Local{Private: true}
	escapedLocal = Local{}
)

// Local returns the local variable that addr is the address of, or nil.
func (p *Package) Local(addr ssa.Value) *Local {
	switch v := addr.(type) {
	case *ssa.Alloc:
		if !v.Heap && p.locals[v] == nil {
			return &stackLocal
		}
	case *ssa.FreeVar, *ssa.Phi:
	default:
		return nil
	}
	return p.locals[addr]
}

// scanAlloc surveys a new variable, which the instructions in rest follow.
func (p *Package) scanAlloc(alloc *ssa.Alloc, rest []ssa.Instruction) {
	if _, found := slices.BinarySearch(p.syntax.namesakes, alloc.Pos()); found {
		alloc.Comment = "" // which is all that tells a temporary from a variable
	}
	t := gotype.Pointee(alloc.Type())
	store, fields := initialization(alloc, rest)
	switch s, _ := t.Underlying().(*types.Struct); {
	case store != nil:
		p.initializer[alloc] = store
	case s != nil:
		p.fields.structure(s).each(func(i int, v *Variable) { v.Zero = v.Zero || !slices.Contains(fields, i) })
		components(t, p.fields.zero)
	default:
		p.fields.zero(t)
	}
	if p.UsesShadow(alloc.Parent()) {
		p.locals[alloc] = &escapedLocal
	} else if alloc.Heap && p.locals[alloc] == nil {
		p.followLocal(alloc)
	}
}

// initialization returns the store that sets all of a new variable before
// anything else uses it, or else the fields that are set in that way.
func initialization(alloc *ssa.Alloc, rest []ssa.Instruction) (whole *ssa.Store, fields []int) {
	for use := range Uses(alloc) {
		if use.Block() == alloc.Parent().Recover {
			return nil, nil // a result, which is read after a panic at any point
		}
	}
	const lookAhead = 256
	var buffer [8]*ssa.Value
	for _, instr := range rest[:min(len(rest), lookAhead)] {
		switch instr := instr.(type) {
		case *ssa.DebugRef:
			continue
		case *ssa.FieldAddr:
			if instr.X == alloc {
				continue
			}
		case *ssa.Store:
			if Root(instr.Val) == alloc {
				return nil, fields
			}
			if instr.Addr == alloc {
				return instr, nil
			}
			if addr, ok := instr.Addr.(*ssa.FieldAddr); ok && addr.X == alloc {
				fields = append(fields, addr.Field)
				continue
			}
		}
		for _, operand := range instr.Operands(buffer[:0]) {
			if *operand != nil && Root(*operand) == alloc {
				return nil, fields
			}
		}
	}
	return nil, fields
}

// A localWalk follows every use of a variable's address.
type localWalk struct {
	names    []ssa.Value // the Allocs, phis and free variables that stand for it
	stores   []*ssa.Store
	captures []*ssa.MakeClosure
	escapes  bool
	shared   bool // a closure writes it
}

func (p *Package) followLocal(alloc *ssa.Alloc) {
	var w localWalk
	if w.follow(alloc, false); w.escapes {
		p.locals[alloc] = &escapedLocal
		return
	}
	local := &Local{Home: alloc, Private: !w.shared, Final: !w.shared && !w.changesAfterCapture(), holds: w.onlyFunc()}
	if len(w.captures) > 0 && !local.Final {
		local.Stores = &Variable{Sealed: true, Zero: p.initializer[alloc] == nil}
	}
	for _, name := range w.names {
		if phi, ok := name.(*ssa.Phi); ok {
			local.Home = phi.Edges[0].(*ssa.Alloc) // a goto can put the other copy in an earlier block
		}
		p.locals[name] = local
	}
}

func (w *localWalk) follow(name ssa.Value, inClosure bool) {
	if !slices.Contains(w.names, name) {
		w.names = append(w.names, name)
		w.followPart(name, true, inClosure)
	}
}

func (w *localWalk) followPart(addr ssa.Value, whole, inClosure bool) {
	for use := range Uses(addr) {
		switch use := use.(type) {
		case *ssa.UnOp:
		case *ssa.FieldAddr, *ssa.IndexAddr:
			w.escapes = w.escapes || IsIndirect(use)
			w.followPart(use.(ssa.Value), false, inClosure)
		case *ssa.Store:
			w.escapes = w.escapes || use.Val == addr
			w.shared = w.shared || inClosure
			w.stores = append(w.stores, use)
		case *ssa.MakeClosure:
			fn := use.Fn.(*ssa.Function)
			if w.escapes = w.escapes || fn.Parent() == nil || !whole; !inClosure {
				w.captures = append(w.captures, use)
			}
			for i, binding := range use.Bindings {
				if binding == addr && !w.escapes {
					w.follow(fn.FreeVars[i], true)
				}
			}
		case *ssa.Phi:
			if w.escapes = w.escapes || !whole || !isLoopVariable(use); !w.escapes {
				w.follow(use, false)
				for _, copy := range use.Edges {
					w.follow(copy, false)
				}
			}
		default:
			w.escapes = true
		}
		if w.escapes {
			return
		}
	}
}

// isLoopVariable reports whether phi selects among the copies of a for loop's variable.
func isLoopVariable(phi *ssa.Phi) bool {
	if len(phi.Edges) != 2 {
		return false
	}
	first, ok1 := phi.Edges[0].(*ssa.Alloc)
	next, ok2 := phi.Edges[1].(*ssa.Alloc)
	return ok1 && ok2 && first != next && first.Pos().IsValid() && first.Pos() == next.Pos() && first.Pos() == phi.Pos()
}

// changesAfterCapture reports whether a store may change a variable that a closure already holds.
func (w *localWalk) changesAfterCapture() bool {
	const maxSteps = 2000
	steps := 0
	for _, capture := range w.captures {
		held := w.boundBy(capture)
		if len(w.names) > 1 && isCopy(held, w.names) {
			return true // captured by the loop's own init or post statement
		}
		// Passing the Alloc or the phi again makes a new variable.
		birth := held.(ssa.Instruction).Block()
		later := make(map[*ssa.BasicBlock]bool)
		for _, store := range w.stores {
			if Root(store.Addr) != held {
				continue
			}
			if store.Block() == capture.Block() && precedes(capture, store) {
				return true
			}
			if store.Block() == birth {
				continue
			}
			for work := slices.Clone(capture.Block().Succs); len(work) > 0; steps++ {
				b := work[len(work)-1]
				if work = work[:len(work)-1]; b != birth && !later[b] {
					later[b] = true
					work = append(work, b.Succs...)
				}
				if steps > maxSteps {
					return true
				}
			}
			if later[store.Block()] {
				return true
			}
		}
	}
	return false
}

// boundBy returns the name by which a closure captures the variable.
func (w *localWalk) boundBy(capture *ssa.MakeClosure) ssa.Value {
	for _, v := range capture.Bindings {
		if slices.Contains(w.names, v) {
			return v
		}
	}
	panic("closure does not capture the variable")
}

// isCopy reports whether v is an operand of one of the phis among names.
func isCopy(v ssa.Value, names []ssa.Value) bool {
	return slices.ContainsFunc(names, func(name ssa.Value) bool {
		phi, ok := name.(*ssa.Phi)
		return ok && slices.Contains(phi.Edges, v)
	})
}

// precedes reports whether a comes before b in their block.
func precedes(a, b ssa.Instruction) bool {
	for _, instr := range a.Block().Instrs {
		if instr == a || instr == b {
			return instr == a
		}
	}
	return false
}
