package survey

// eachCycle visits the strongly connected components of a graph of functions,
// each after those that it leads to. This is Tarjan's algorithm.
func eachCycle(funcs []*Func, next func(*Func) []*Func, visit func(cycle []*Func)) {
	type mark struct {
		search, link int
		finished     bool
	}
	var (
		marks  = make([]mark, len(funcs))
		stack  []*Func
		clock  int
		search func(f *Func)
	)
	search = func(f *Func) {
		clock++
		m, start := &marks[f.index], len(stack)
		m.search, m.link = clock, clock
		stack = append(stack, f)
		for _, g := range next(f) {
			if marks[g.index].search == 0 {
				search(g)
			}
			if !marks[g.index].finished {
				m.link = min(m.link, marks[g.index].link)
			}
		}
		if m.link == m.search {
			for _, g := range stack[start:] {
				marks[g.index].finished = true
			}
			visit(stack[start:])
			stack = stack[:start]
		}
	}
	for _, f := range funcs {
		if marks[f.index].search == 0 {
			search(f)
		}
	}
}
