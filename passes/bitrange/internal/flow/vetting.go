package flow

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// A Vetting says what the code looks at in a value before it relies on it.
type Vetting struct {
	Sides    [2]token.Pos // a test of each side, if there is one
	Zero     bool         // it is compared with 0 for equality
	Sentinel bool         // it is compared with a negative constant for equality
}

// Covers reports whether a side is tested.
func (v Vetting) Covers(side Side) bool { return v.Sides[side].IsValid() }

// Merge adds the tests of w to v.
func (v *Vetting) Merge(w Vetting) {
	for side, pos := range w.Sides {
		if !v.Sides[side].IsValid() {
			v.Sides[side] = pos
		}
	}
	v.Zero, v.Sentinel = v.Zero || w.Zero, v.Sentinel || w.Sentinel
}

func (v *Vetting) cover(side Side, t Test) {
	if !v.Covers(side) {
		// The tests of a range loop have no position.
		v.Sides[side] = max(t.Cmp.Pos(), t.Cmp.Parent().Pos(), 1)
	}
}

// addAnywhere counts a test whose outcome is not known where the value is used.
func (v *Vetting) addAnywhere(t Test) {
	n, constant := Constant(t.Other)
	switch {
	case !IsOrdering(t.Op):
		v.Zero = v.Zero || constant && n == 0 && t.Direct
		v.Sentinel = v.Sentinel || constant && n < 0
		if !constant && t.mustMatch() {
			v.cover(Low, t)
			v.cover(High, t)
		}
	case !t.EndsLoop():
		v.cover(t.Concern(), t)
	}
}

// VettedBefore returns the tests that v, or another read of the same thing, meets on the way to p.
func (g *Graph) VettedBefore(v ssa.Value, p Place) (vetting Vetting) {
	if p.Block == nil {
		return vetting
	}
	for _, twin := range g.Twins(v) {
		for _, t := range g.Tests(twin) {
			if truth, known := t.Outcome(p); known {
				for _, side := range [...]Side{Low, High} {
					if t.Bounds(truth, side) && (IsOrdering(t.Op) || t.Direct) {
						vetting.cover(side, t)
					}
				}
				if !IsOrdering(t.Op) {
					vetting.addAnywhere(t)
				}
			} else if precedes(t.Cmp.Block(), p) {
				vetting.addAnywhere(t)
			}
		}
		for _, use := range Uses(twin) {
			if call, ok := use.(*ssa.Call); ok && precedes(call.Block(), p) {
				vetting.Merge(g.vettedBy(call, twin))
			}
		}
	}
	return vetting
}

// precedes reports whether b, or the condition that it is a part of, lies on every path to p.
func precedes(b *ssa.BasicBlock, p Place) bool {
	if b.Parent() != p.Block.Parent() {
		return false
	}
	if b == p.Block {
		return p.To != nil
	}
	for start := b; start != p.Block; start = start.Idom() {
		if start.Dominates(p.Block) {
			return start == b || p.Block.Comment != "cond.true" && p.Block.Comment != "cond.false"
		}
		if start.Comment != "cond.true" && start.Comment != "cond.false" {
			break
		}
	}
	return false
}

// vettedBy returns the tests that a validator of this package makes of its argument.
func (g *Graph) vettedBy(call *ssa.Call, arg ssa.Value) (vetting Vetting) {
	if IsNumber(call.Type()) {
		return vetting
	}
	for _, fn := range g.Callees(call) {
		if i := slices.Index(Args(call), arg); i >= 0 && i < len(fn.Params) {
			for _, t := range g.Tests(fn.Params[i]) {
				vetting.addAnywhere(t)
			}
		}
	}
	return vetting
}

// A vetter is a function that tests a location.
type vetter struct {
	fn *ssa.Function
	Vetting
}

func (g *Graph) vetters(at Location) []vetter {
	vetters, ok := g.vetted[at]
	if ok {
		return vetters
	}
	for _, read := range g.reads[at] {
		numbers := []ssa.Value{read}
		if !IsNumber(read.Type()) {
			numbers = Lengths(read)
		}
		for _, v := range numbers {
			for _, t := range g.Tests(v) {
				if !t.Direct {
					continue
				}
				// The reads of one function follow each other.
				if len(vetters) == 0 || vetters[len(vetters)-1].fn != read.Parent() {
					vetters = append(vetters, vetter{fn: read.Parent()})
				}
				vetters[len(vetters)-1].addAnywhere(t)
			}
		}
	}
	g.vetted[at] = vetters
	return vetters
}

// VettedAnywhere returns the tests that the package makes of a location, or of its length.
func (g *Graph) VettedAnywhere(at Location) (vetting Vetting) {
	for _, v := range g.vetters(at) {
		vetting.Merge(v.Vetting)
	}
	return vetting
}

// VettedFor returns those of the tests in other functions that may well have run before reader does.
func (g *Graph) VettedFor(at Location, reader *ssa.Function) (vetting Vetting) {
	const maxVetters = 8
	vetters := g.vetters(at)
	for _, v := range vetters {
		if v.fn != reader && (len(vetters) > maxVetters || g.serves(v.fn, reader, at)) {
			vetting.Merge(v.Vetting)
		}
	}
	return vetting
}

// serves guesses whether a function that tests a location does so on behalf of a reader.
func (g *Graph) serves(tester, reader *ssa.Function, at Location) bool {
	above, beside := g.callers(reader, 3), g.callers(tester, 1)
	switch {
	case slices.ContainsFunc(beside, func(fn *ssa.Function) bool { return slices.Contains(above, fn) }):
		return true
	case len(g.calls[tester]) == 0 && (tester.Parent() != nil || len(tester.Params) == 1 && tester.Signature.Results().Len() == 1):
		return true // a validator that is called in ways which the package does not show
	}
	// What is tested as it is filled in is good for all who get it later.
	fills := func(fn *ssa.Function) bool { return g.fills(fn, at) }
	return slices.ContainsFunc(beside, fills) && !fills(reader)
}

// callers returns fn and some of the functions that reach it by a few calls.
func (g *Graph) callers(fn *ssa.Function, depth int) []*ssa.Function {
	const maxCallers = 32
	found := []*ssa.Function{fn}
	for start := 0; depth > 0; depth-- {
		end := len(found)
		for _, fn := range found[start:end] {
			if fn.Parent() != nil {
				found = append(found, fn.Parent())
			}
			for _, call := range g.calls[fn] {
				if len(found) < maxCallers && !slices.Contains(found, call.Parent()) {
					found = append(found, call.Parent())
				}
			}
		}
		start = end
	}
	return found
}

// fills reports whether fn stores to a location, calls a function that does, or calls a general decoder.
func (g *Graph) fills(fn *ssa.Function, at Location) bool {
	const maxWrites = 16
	writes := g.writes[at]
	return g.decoders[fn] || slices.ContainsFunc(writes[:min(len(writes), maxWrites)], func(w Write) bool {
		return !IsConstant(w.Value) && slices.Contains(g.callers(w.Instr.Parent(), 1), fn)
	})
}

// Lengths returns the calls of len on v.
func Lengths(v ssa.Value) (lengths []ssa.Value) {
	for _, use := range Uses(v) {
		if IsBuiltin(use, "len") {
			lengths = append(lengths, use.(ssa.Value))
		}
	}
	return lengths
}
