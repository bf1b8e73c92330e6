package lowering

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/effect"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// mergeMemory returns the entries that every edge so far has, with a phi where they differ.
func (l *lowerer) mergeMemory(j *join) memory {
	switch len(j.edges) {
	case 0:
		return memory{written: effect.Everything}
	case 1:
		return memory{entries: j.edges[0].memory, written: j.edges[0].written}
	}
	merged := memory{owned: true}
	for _, edge := range j.edges {
		merged.written.AddSet(edge.written)
	}
entries:
	for i, e := range j.edges[0].memory {
		same := true
		for _, edge := range j.edges[1:] {
			if i < len(edge.memory) && edge.memory[i] == e {
				continue
			}
			other := lookup(edge.memory, e.place)
			if other == nil {
				continue entries
			}
			same = same && other == e.value
		}
		if !same {
			e.value = l.memoryPhi(j, e)
		}
		merged.entries = append(merged.entries, e)
	}
	return merged
}

func (l *lowerer) memoryPhi(j *join, e entry) *sym {
	s := l.merged(e.place.typ, j, func(edge *joinEdge) *sym { return lookup(edge.memory, e.place) })
	s.variable = e.place.variable
	return s
}

// enterLoop gives a phi to each entry that the loop may change.
func (l *lowerer) enterLoop(head *ssa.BasicBlock, j *join) {
	if len(l.memory.entries) == 0 && l.memory.written.All {
		return
	}
	latches := slices.DeleteFunc(slices.Clone(head.Preds), func(b *ssa.BasicBlock) bool { return l.joins[b.Index].done })
	if slices.ContainsFunc(latches, func(b *ssa.BasicBlock) bool { return !head.Dominates(b) }) {
		l.memory = memory{written: effect.Everything} // a goto leads into the loop
		return
	}
	writes, roots, complete := l.loopWrites(head, latches)
	if l.memory.written.AddSet(writes); !complete {
		l.memory.written = effect.Everything
	}
	l.memory.own()
	for i, e := range l.memory.entries {
		if !complete || e.place.changedBy(writes) || roots[e.place.root] {
			l.memory.entries[i].value = l.memoryPhi(j, e)
		}
	}
}

// loopWrites returns what a loop may write, and the private variables that it
// stores to. Deeply nested loops would each be searched many times, so it
// gives up past a budget for the function.
func (l *lowerer) loopWrites(head *ssa.BasicBlock, latches []*ssa.BasicBlock) (writes effect.Set, roots map[*place]bool, complete bool) {
	const stepsPerBlock = 16
	roots = make(map[*place]bool)
	seen := map[*ssa.BasicBlock]bool{head: true}
	scan := func(b *ssa.BasicBlock) {
		for _, instr := range b.Instrs {
			if store, ok := instr.(*ssa.Store); ok {
				root := survey.Root(store.Addr)
				local := l.survey.Local(root)
				if local != nil && local.Home != nil {
					root = local.Home
				}
				if _, isGlobal := root.(*ssa.Global); isGlobal || local != nil {
					if s := l.syms[root]; s != nil && s.place.private {
						roots[s.place] = true
						continue
					}
				}
				if alloc, ok := root.(*ssa.Alloc); ok && alloc.Parent() == head.Parent() && l.syms[alloc] == nil {
					continue // made within the loop
				}
			}
			if !writes.All {
				writes.AddSet(l.survey.Writes(l.info, instr))
			}
		}
	}
	scan(head)
	for work := latches; len(work) > 0; {
		b := work[len(work)-1]
		if work = work[:len(work)-1]; seen[b] {
			continue
		}
		if l.loopSteps++; l.loopSteps > stepsPerBlock*len(l.joins) {
			return writes, roots, false
		}
		seen[b] = true
		scan(b)
		work = append(work, b.Preds...)
	}
	return writes, roots, true
}
