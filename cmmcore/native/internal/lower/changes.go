package lower

import (
	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

// changes lists the stores in a part of the source.
type changes struct {
	vars    []*syntax.Var                 // in order of first store
	targets map[*syntax.Var][]syntax.Expr // the *Name or *Index of each store
}

func changesIn(n syntax.Node) changes {
	c := changes{targets: make(map[*syntax.Var][]syntax.Expr)}
	add := func(name *syntax.Name, target syntax.Expr) {
		if c.targets[name.Var] == nil {
			c.vars = append(c.vars, name.Var)
		}
		c.targets[name.Var] = append(c.targets[name.Var], target)
	}
	syntax.Inspect(n, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Step:
			add(n.X, n.X)
		case *syntax.Assign:
			if element, ok := n.Target.(*syntax.Index); ok {
				add(element.Array, element)
			} else {
				add(n.Target.(*syntax.Name), n.Target)
			}
		}
		return true
	})
	return c
}

// A fill says that each pass of a loop assigns array[counter] and moves the
// counter by one, and that nothing else moves it. The elements that the
// counter has passed are then assigned, even if it has wrapped around.
type fill struct {
	array, counter *syntax.Var
	down           bool
	movesFirst     bool // the counter moves before the store
}

// stretch returns the elements assigned while the counter went from first to now.
func (f fill) stretch(first, now *cmmcore.Value) stretch {
	if f.down {
		return stretch{from: now, openFrom: !f.movesFirst, to: first, openTo: f.movesFirst}
	}
	return stretch{from: first, openFrom: f.movesFirst, to: now, openTo: !f.movesFirst}
}

func fillsIn(loop *syntax.While, c changes) (fills []fill) {
	items := []syntax.Stmt{loop.Body}
	if block, ok := loop.Body.(*syntax.Block); ok {
		items = block.Body
	}
	type move struct {
		item int
		down bool
	}
	moves := make(map[*syntax.Var]move)
	for i, item := range items {
		counter, down := moveOf(item)
		if array, step := steppedElement(item); step != nil && len(c.targets[step.X.Var]) == 1 {
			fills = append(fills, fill{array, step.X.Var, step.Op == syntax.Sub, step.Prefix})
		} else if counter != nil && len(c.targets[counter]) == 1 {
			moves[counter] = move{i, down}
		}
	}
	for i, item := range items {
		for _, e := range surelyAssigned(item) {
			if m, ok := moves[e.index]; ok {
				fills = append(fills, fill{e.array, e.index, m.down, m.item < i})
			}
		}
	}
	return fills
}

// moveOf returns the variable that s adds one to or takes one from, or nil.
func moveOf(s syntax.Stmt) (counter *syntax.Var, down bool) {
	if step, ok := s.(*syntax.Step); ok {
		return step.X.Var, step.Op == syntax.Sub
	}
	assign, ok := s.(*syntax.Assign)
	if !ok {
		return nil, false
	}
	sum, ok := assign.Value.(*syntax.Chain)
	if !ok || len(sum.Links) > 1 {
		return nil, false
	}
	x, op, y := sum.First, sum.Links[0].Op, sum.Links[0].Y
	if op == syntax.Add && isOne(x) {
		x, y = y, x
	}
	if op != syntax.Add && op != syntax.Sub || !isOne(y) || varOf(x) != varOf(assign.Target) {
		return nil, false
	}
	return varOf(x), op == syntax.Sub
}

func isOne(e syntax.Expr) bool {
	literal, ok := e.(*syntax.Literal)
	return ok && literal.Value.IsInt64() && literal.Value.Int64() == 1
}

// varOf returns the variable that e consists of, or nil.
func varOf(e syntax.Expr) *syntax.Var {
	if name, ok := e.(*syntax.Name); ok {
		return name.Var
	}
	return nil
}

// targetElement returns the element that s assigns, or nil.
func targetElement(s syntax.Stmt) *syntax.Index {
	if assign, ok := s.(*syntax.Assign); ok {
		element, _ := assign.Target.(*syntax.Index)
		return element
	}
	return nil
}

// steppedElement takes apart a statement such as A[i++] := e.
func steppedElement(s syntax.Stmt) (array *syntax.Var, step *syntax.Step) {
	if element := targetElement(s); element != nil {
		step, _ = element.Index.(*syntax.Step)
		return element.Array.Var, step
	}
	return nil, nil
}

// An element is array[index].
type element struct {
	array, index *syntax.Var
}

// surelyAssigned returns some elements that s assigns on every path.
func surelyAssigned(s syntax.Stmt) (elements []element) {
	const maxElements = 16
	switch s := s.(type) {
	case *syntax.Assign:
		if e := targetElement(s); e != nil && varOf(e.Index) != nil {
			return []element{{e.Array.Var, varOf(e.Index)}}
		}
	case *syntax.Block:
		for _, item := range s.Body {
			elements = append(elements, surelyAssigned(item)...)
		}
	case *syntax.If:
		elements = surelyAssigned(s.Else)
		for _, arm := range s.Arms {
			elements = common(elements, surelyAssigned(arm.Body))
		}
	}
	return elements[:min(len(elements), maxElements)]
}
