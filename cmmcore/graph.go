package cmmcore

import "slices"

// A graph holds the dominators and the loops of a function's reachable blocks.
type graph struct {
	nodes []graphNode // by Block.index
	order []*Block    // a weak topological order: each loop is a run that starts with its head
}

type graphNode struct {
	search    interval // in the depth-first search; zero if unreachable
	dominance interval // in the dominator tree
	idom      *Block
	position  int // in order
	loopEnd   int // the position after the loop that this block heads, or 0
}

// An interval numbers a tree node so that it encloses those of its descendants.
type interval struct{ enter, leave int }

func (a interval) encloses(b interval) bool { return a.enter <= b.enter && b.leave <= a.leave }

func (g *graph) node(b *Block) *graphNode { return &g.nodes[b.index] }
func (g *graph) reachable(b *Block) bool  { return g.node(b).search.enter != 0 }

func (g *graph) dominates(a, b *Block) bool {
	return g.reachable(a) && g.node(a).dominance.encloses(g.node(b).dominance)
}

// retreats reports whether an edge from a reachable block closes a loop.
func (g *graph) retreats(from, to *Block) bool {
	return g.node(to).search.encloses(g.node(from).search)
}

func newGraph(f *Func) *graph {
	g := &graph{nodes: make([]graphNode, len(f.blocks))}
	postorder := g.search(f.Entry())
	g.findDominators(postorder)
	g.arrange(postorder, g.findLoops(postorder))
	return g
}

func (g *graph) search(entry *Block) (postorder []*Block) {
	type frame struct {
		block *Block
		left  int // successors not yet visited
	}
	clock := 1
	g.node(entry).search.enter = clock
	for stack := []frame{{entry, len(entry.succs)}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		clock++
		if top.left == 0 {
			g.node(top.block).search.leave = clock
			postorder = append(postorder, top.block)
			stack = stack[:len(stack)-1]
			continue
		}
		top.left--
		if next := top.block.succs[top.left].to; !g.reachable(next) {
			g.node(next).search.enter = clock
			stack = append(stack, frame{next, len(next.succs)})
		}
	}
	return postorder
}

// findDominators follows Cooper, Harvey and Kennedy, "A Simple, Fast Dominance Algorithm".
func (g *graph) findDominators(postorder []*Block) {
	entry := postorder[len(postorder)-1]
	finish := func(b *Block) int { return g.node(b).search.leave }
	var preds []*Block
	for changed := true; changed; {
		changed = false
		for _, b := range slices.Backward(postorder[:len(postorder)-1]) {
			// Taking the deepest first climbs a long chain of branches only once.
			preds = append(preds[:0], b.preds...)
			slices.SortFunc(preds, func(p, q *Block) int { return finish(p) - finish(q) })
			var idom *Block
			for _, p := range preds {
				if p != entry && g.node(p).idom == nil {
					continue
				}
				for idom != nil && idom != p {
					if finish(idom) < finish(p) {
						idom = g.node(idom).idom
					} else {
						p = g.node(p).idom
					}
				}
				idom = p
			}
			changed = changed || g.node(b).idom != idom
			g.node(b).idom = idom
		}
	}

	// A block follows its dominator in reverse postorder, so two sweeps number the tree.
	size := make([]int, len(g.nodes))
	for _, b := range postorder {
		if size[b.index]++; b != entry {
			size[g.node(b).idom.index] += size[b.index]
		}
	}
	free := make([]int, len(g.nodes))
	for _, b := range slices.Backward(postorder) {
		enter := 1
		if b != entry {
			parent := g.node(b).idom.index
			enter = free[parent]
			free[parent] += size[b.index]
		}
		g.node(b).dominance = interval{enter, enter + size[b.index]}
		free[b.index] = enter + 1
	}
}

// findLoops returns, for each block, the head of the innermost loop around it
// other than its own. It follows Havlak, "Nesting of Reducible and Irreducible
// Loops": inner loops are found first, and collapsed into their heads.
func (g *graph) findLoops(postorder []*Block) (parent []*Block) {
	parent = make([]*Block, len(g.nodes))
	collapsed := make([]*Block, len(g.nodes))
	find := func(b *Block) *Block {
		root := b
		for collapsed[root.index] != nil {
			root = collapsed[root.index]
		}
		for b != root {
			b, collapsed[b.index] = collapsed[b.index], root
		}
		return root
	}
	sideEntries := make(map[*Block][]*Block)
	var work []*Block
	for _, head := range postorder {
		for _, p := range head.preds {
			if g.reachable(p) && g.retreats(p, head) {
				g.node(head).loopEnd = -1 // arrange sets it
				work = append(work, p)
			}
		}
		for len(work) > 0 {
			b := find(work[len(work)-1])
			work = work[:len(work)-1]
			switch {
			case b == head || !g.reachable(b):
			case !g.retreats(b, head):
				sideEntries[head] = append(sideEntries[head], b)
			default:
				parent[b.index], collapsed[b.index] = head, head
				work = append(append(work, b.preds...), sideEntries[b]...)
			}
		}
	}
	return parent
}

// arrange orders the blocks as in reverse postorder, but with each loop kept together.
func (g *graph) arrange(postorder []*Block, parent []*Block) {
	size := make([]int, len(g.nodes))
	for _, b := range postorder {
		if size[b.index]++; parent[b.index] != nil {
			size[parent[b.index].index] += size[b.index]
		}
	}
	g.order = make([]*Block, len(postorder))
	free, topLevel := make([]int, len(g.nodes)), 0
	for _, b := range slices.Backward(postorder) {
		next := &topLevel
		if head := parent[b.index]; head != nil {
			next = &free[head.index]
		}
		n := g.node(b)
		n.position, free[b.index] = *next, *next+1
		*next += size[b.index]
		if g.order[n.position] = b; n.loopEnd != 0 {
			n.loopEnd = *next
		}
	}
}
