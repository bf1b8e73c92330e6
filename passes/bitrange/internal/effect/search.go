package effect

import (
	"go/token"
	"go/types"
	"math/bits"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// A search visits the values that are made from one, nearest first.
type search struct {
	*Finder
	Effect
	start  ssa.Value
	wrap   Wrap
	inward bool            // stay out of the callers and of the fields' readers
	after  *ssa.BasicBlock // count only what comes after this block, in its function

	queue      []step
	seen       map[ssa.Value]bool
	turnedAway bool
}

// A step is a value that holds the failed one, or is made from it.
type step struct {
	value   ssa.Value
	changes int                 // by arithmetic with other variables
	far     bool                // so much lies between that the value means something else by now
	lost    bool                // it is a number that lacks a digit, which makes it no more extreme
	hops    int                 // through fields, calls and results
	entered ssa.CallInstruction // the call into its function, if the search came that way
}

const (
	maxSteps = 96
	maxHops  = 3
)

func (f *Finder) newSearch(start ssa.Value, wrap Wrap) *search {
	return &search{Finder: f, start: start, wrap: wrap, seen: make(map[ssa.Value]bool)}
}

func (s *search) run(starts ...ssa.Value) {
	for _, v := range starts {
		s.follow(step{}, v)
	}
	for len(s.queue) > 0 {
		at := s.queue[0]
		s.queue = s.queue[1:]
		guards := s.rejecting(at.value)
		for _, use := range flow.Uses(at.value) {
			if !s.isGuarded(at.value, use, guards) {
				s.use(at, use)
			}
		}
		s.turnedAway = s.turnedAway || len(guards) > 0
	}
}

func (s *search) follow(at step, v ssa.Value) {
	switch {
	case s.seen[v]:
	case len(s.seen) == maxSteps:
		s.Kinds |= Kept
	default:
		at.value, s.seen[v] = v, true
		s.queue = append(s.queue, at)
	}
}

// hop goes on with values in other functions.
func (s *search) hop(at step, entered ssa.CallInstruction, values ...ssa.Value) {
	if at.hops == maxHops || s.after != nil {
		s.Kinds |= Kept
		return
	}
	at.hops, at.entered, at.far = at.hops+1, entered, at.far || at.hops == maxHops-1
	for _, v := range values {
		s.follow(at, v)
	}
}

func (s *search) record(at step, kinds Kind, instr ssa.Instruction) {
	if s.after != nil && (instr.Block() == s.after || !s.after.Dominates(instr.Block())) {
		return
	}
	at.far = at.far || at.lost && kinds&Harmful != 0
	fresh := kinds &^ s.Kinds
	if !at.far {
		fresh, s.Near = kinds&^s.Near, s.Near|kinds
	}
	for ; fresh != 0; fresh &= fresh - 1 {
		s.first[bits.TrailingZeros16(uint16(fresh))] = instr
	}
	if s.Kinds |= kinds; kinds&(Indexes|Sizes|Divides) != 0 && !at.far && !slices.Contains(s.Accesses, instr) {
		s.Accesses = append(s.Accesses, instr)
	}
}

func (s *search) use(at step, use ssa.Instruction) {
	v := at.value
	switch use := use.(type) {
	case *ssa.Convert, *ssa.ChangeType, *ssa.MultiConvert, *ssa.Phi:
		s.follow(at, use.(ssa.Value))
	case *ssa.UnOp:
		s.follow(at, use)
	case *ssa.BinOp:
		s.binary(at, use)
	case *ssa.IndexAddr, *ssa.Index, *ssa.Slice:
		s.record(at, Indexes, use)
	case *ssa.MakeSlice, *ssa.MakeChan:
		s.record(at, Sizes, use)
	case *ssa.Store:
		s.store(at, use)
	case *ssa.Return:
		s.returned(at, use)
	case ssa.CallInstruction:
		s.call(at, use, slices.Index(flow.Args(use), v))
	case *ssa.MakeInterface:
		if flow.AnyUse(use, func(use ssa.Instruction) bool { return flow.Name(use) == "encoding/binary.Write" }) {
			s.record(at, Written, flow.Uses(use)[0])
		} else if !flow.AllUses(use, isListed) {
			s.record(at, Kept, use)
		}
	default:
		s.record(at, Kept, use)
	}
}

// isListed reports whether use makes a value a variadic argument, which is how messages are formatted.
func isListed(use ssa.Instruction) bool {
	store, ok := use.(*ssa.Store)
	return ok && flow.IsList(store.Addr)
}

func (s *search) binary(at step, b *ssa.BinOp) {
	if test, ok := flow.TestOf(at.value, b); ok {
		switch {
		case !flow.IsOrdering(test.Op):
			s.record(at, Matched, b)
		case test.EndsLoop():
			s.record(at, Loops, b)
		case flow.Is(test.Other, 0), isThreeWay(test, at.value), isTerm(test.Other, s.start):
			s.record(at, Matched, b)
		default:
			s.record(at, Checked, b)
		}
		return
	}
	if !flow.IsConstant(flow.Other(b, at.value)) {
		const maxChanges = 3
		at.changes++
		at.far = at.far || at.changes > maxChanges
		at.lost = at.lost || s.wrap == Zero && b.Op == token.OR
	}
	switch first := b.X == at.value; {
	case b.Op == token.ADD || b.Op == token.SUB || b.Op == token.MUL:
	case !first && (b.Op == token.QUO || b.Op == token.REM):
		s.record(at, Divides, b)
		return
	case b.Op == token.QUO || b.Op == token.REM:
		if b.Op == token.QUO || len(s.rejecting(b)) == 0 {
			s.record(at, Reduced, b)
		}
		if b.Op == token.REM && flow.IsUnsigned(b.Type()) {
			return // it is back in range, as a sequence number in a ring is
		}
	case !first && (b.Op == token.SHL || b.Op == token.SHR):
		s.record(at, Counts, b)
		return
	case b.Op == token.AND:
		s.record(at, Bitwise, b)
		return
	case b.Op != token.SHL:
		s.record(at, Bitwise, b)
	}
	s.follow(at, b)
}

func (s *search) store(at step, store *ssa.Store) {
	if _, element := store.Addr.(*ssa.IndexAddr); element {
		if s.Width(store.Val.Type()) == 8 && flow.IsUnsigned(store.Val.Type()) {
			s.record(at, Written, store)
		} else {
			s.record(at, Kept, store)
		}
		return
	}
	location := s.Location(store.Addr)
	reads := s.Reads(location)
	if _, local := location.(*ssa.Alloc); local && len(reads) > 0 {
		for _, read := range reads {
			if s.after == nil || read.Parent() == s.start.Parent() {
				s.follow(at, read)
			}
		}
		return
	}
	if s.isRejectedAfter(store, reads) {
		s.turnedAway = true
		return
	}
	s.record(at, Kept, store)
	for _, read := range reads {
		if read.Parent() == store.Parent() && read.Pos() > store.Pos() && flow.Reaches(store.Block(), read.(ssa.Instruction).Block()) {
			s.follow(at, read)
		}
	}
	if at.far = true; !s.inward && at.changes == 0 {
		s.hop(at, nil, reads...)
	}
}

func (s *search) returned(at step, ret *ssa.Return) {
	fn, index := ret.Parent(), slices.Index(ret.Results, at.value)
	calls := s.Calls(fn)
	switch {
	case at.entered != nil:
		// Back to the one call that it came from, which takes no new hop.
		calls, at.hops = []ssa.CallInstruction{at.entered}, at.hops-1
	case s.inward:
		s.record(at, Returned, ret)
		return
	case s.IsOpen(fn):
		s.record(at, Returned, ret)
	case len(calls) == 0:
		s.record(at, Kept, ret)
	}
	for _, call := range calls {
		s.hop(at, nil, results(call, index)...)
	}
}

// results returns the values that hold one result of a call.
func results(call ssa.CallInstruction, index int) (values []ssa.Value) {
	v := call.Value()
	if v == nil {
		return nil
	}
	if _, several := v.Type().(*types.Tuple); !several {
		return []ssa.Value{v}
	}
	for _, use := range flow.Uses(v) {
		if part, ok := use.(*ssa.Extract); ok && part.Index == index {
			values = append(values, part)
		}
	}
	return values
}

func (s *search) call(at step, call ssa.CallInstruction, arg int) {
	if flow.IsBuiltin(call, "min", "max") {
		s.record(at, Checked, call)
		s.follow(at, call.Value())
		return
	}
	if kind := libraryEffect(call, at.value); kind != 0 {
		s.record(at, kind, call)
		return
	}
	if callees := s.Callees(call); len(callees) > 0 && arg >= 0 {
		for _, fn := range callees {
			if arg < len(fn.Params) {
				s.hop(at, call, fn.Params[arg])
			}
		}
		return
	}
	var kinds []Kind
	if fn := flow.Callee(call); fn != nil {
		kinds = s.Imported(fn)
	}
	if arg < 0 || arg >= len(kinds) || kinds[arg] == 0 {
		s.record(at, Kept, call)
		return
	}
	// What another package compares it with is that package's affair.
	if rest := kinds[arg] &^ (Returned | Checked | Matched); rest != 0 {
		s.record(at, rest, call)
	}
	if kinds[arg]&Returned != 0 {
		for _, v := range results(call, 0) {
			s.follow(at, v)
		}
	} else {
		s.Kinds |= kinds[arg] & Matched
	}
}
