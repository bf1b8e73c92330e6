package lowering

// Cells may ask for more facets of the values that a function stores, long
// after it is lowered. They would keep alive all its syms, places and memories,
// which take more room than the core that was made from them.

// release drops all that the facets of the stored values do not need.
func (l *lowerer) release() {
	detached := make(map[*sym]bool)
	for work := l.stored; len(work) > 0; {
		s := work[len(work)-1]
		if work = work[:len(work)-1]; s == nil || detached[s] {
			continue
		}
		detached[s] = true
		if m := s.merge; m != nil {
			edges, picked := make([]joinEdge, len(m.join.edges)), make([]entry, len(m.join.edges))
			for i := range edges {
				picked[i].value = m.pick(&m.join.edges[i])
				edges[i] = joinEdge{block: m.join.edges[i].block, memory: picked[i : i+1]}
				work = append(work, picked[i].value)
			}
			s.merge = &merge{&join{block: m.join.block, edges: edges}, onlyEntry}
		}
	}
	// Only now, since picking a field looks at the whole.
	for s := range detached {
		s.fields, s.place, s.same = nil, nil, nil
	}
	*l = lowerer{program: l.program, fn: l.fn, info: l.info, types: l.types}
}

func onlyEntry(e *joinEdge) *sym { return e.memory[0].value }
