package origin

import (
	"go/types"
	"math/bits"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// A Tracer finds the origins of one package's values, as they are asked for.
type Tracer struct {
	*flow.Graph
	facts Facts

	enums   map[*types.Named]*enum
	nodes   map[any]*node
	current *node // being evaluated
	depth   int
	open    []*node // found since the last answer
	queue   []*node
}

// New returns a Tracer for the package of g.
func New(g *flow.Graph, facts Facts) *Tracer {
	return &Tracer{Graph: g, facts: facts, nodes: make(map[any]*node), enums: make(map[*types.Named]*enum)}
}

// A node holds the origin of an ssa.Value, of an *enum, or of one of the three things below.
type node struct {
	key     any
	origin  Origin
	readers []*node
	queued  bool
	final   bool
}

type (
	// stored is what is put into a location.
	stored struct{ at flow.Location }
	// passed is what a parameter is given.
	passed struct{ param *ssa.Parameter }
	// returned is a result, in terms of the function's parameters.
	returned struct {
		fn    *ssa.Function
		index int
	}
)

// Of returns the origin of the number v where it is used.
func (t *Tracer) Of(v ssa.Value, use flow.Place) Origin {
	o := t.answer(func() Origin { return t.Vetted(v, t.resolve(t.value(v), v.Parent()), use) })
	if o = t.asEnum(o, v.Type()); len(o) == 0 {
		return Anything
	}
	return o
}

// answer evaluates a question until all that it depends on is settled.
func (t *Tracer) answer(question func() Origin) Origin {
	o := question()
	for len(t.open) > 0 {
		for len(t.queue) > 0 {
			n := t.queue[0]
			t.queue, n.queued = t.queue[1:], false
			t.evaluate(n)
		}
		for _, n := range t.open {
			n.final, n.readers = true, nil
		}
		t.open = t.open[:0]
		o = question()
	}
	return o
}

// get returns what is known so far, and arranges for the asker to hear of more.
func (t *Tracer) get(key any) Origin {
	n := t.nodes[key]
	if n == nil {
		n = &node{key: key}
		t.nodes[key], t.open = n, append(t.open, n)
		const maxDepth = 200
		if t.depth < maxDepth {
			t.evaluate(n)
		} else {
			t.enqueue(n)
		}
	}
	if last := len(n.readers) - 1; !n.final && t.current != nil && (last < 0 || n.readers[last] != t.current) {
		n.readers = append(n.readers, t.current)
	}
	return n.origin
}

func (t *Tracer) enqueue(n *node) {
	if !n.queued {
		n.queued, t.queue = true, append(t.queue, n)
	}
}

func (t *Tracer) evaluate(n *node) {
	asker := t.current
	t.current = n
	t.depth++
	var o Origin
	switch key := n.key.(type) {
	case ssa.Value:
		o = t.fit(t.compute(key), key.Type())
	case stored:
		o = t.stored(key.at)
	case passed:
		o = t.passed(key.param)
	case *enum:
		o = t.members(key)
	case returned:
		o = t.returned(key.fn, key.index)
	}
	t.current = asker
	t.depth--
	if o = n.origin.join(o); !slices.Equal(o, n.origin) {
		// Each reader signs up again when it is evaluated.
		readers := n.readers
		n.origin, n.readers = o, nil
		for _, reader := range readers {
			t.enqueue(reader)
		}
	}
}

// value returns the origin of v in terms of its function's parameters.
func (t *Tracer) value(v ssa.Value) Origin {
	if c, ok := v.(*ssa.Const); ok {
		return constant(c)
	}
	if !mayCarry(v.Type()) {
		return nil
	}
	return t.get(v)
}

// mayCarry reports whether a value of type t can hold a number or lead to one.
func mayCarry(t types.Type) bool {
	switch u := t.Underlying().(type) {
	case *types.Basic:
		return flow.IsNumber(u)
	case *types.Signature:
		return false
	}
	return true
}

// operand returns the origin of v as an instruction at use sees it.
func (t *Tracer) operand(v ssa.Value, use flow.Place) Origin { return t.Vetted(v, t.value(v), use) }

// Vetted marks the sides of o that the code tests between v and its use.
func (t *Tracer) Vetted(v ssa.Value, o Origin, use flow.Place) Origin {
	matters := func(s Source) bool { return !s.Tested && s.Kind >= Difference && s.Kind != filled }
	if _, constant := v.(*ssa.Const); constant || !flow.IsNumber(v.Type()) || !o.Has(matters) {
		return o
	}
	vetting := t.VettedBefore(v, use)
	return o.change(func(s *Source) bool {
		// These are only there to be tested for.
		if (s.Kind == Sentinel || s.Kind == Difference) && s.Side == flow.Low && (vetting.Covers(flow.Low) || s.Kind == Sentinel && vetting.Sentinel) {
			*s = Source{Kind: Constant}
		}
		s.apply(vetting)
		return true
	})
}

func (s *Source) apply(vetting flow.Vetting) {
	if s.Kind >= Insider {
		s.Tested = s.Tested || vetting.Covers(s.Side) || vetting.Zero && s.Side == flow.Low && s.Bits == 0
		s.Half = s.Half || vetting.Covers(s.Side.Opposite())
		s.Zero = s.Zero || vetting.Zero
	}
}

// resolve replaces the parameters of fn in o by what they are given.
func (t *Tracer) resolve(o Origin, fn *ssa.Function) Origin {
	if fn == nil {
		return o
	}
	return substitute(o, func(i int) Origin {
		if i >= len(fn.Params) {
			return nil
		}
		return t.get(passed{fn.Params[i]})
	})
}

// substitute replaces the parameters in o by the origins of their arguments.
func substitute(o Origin, arg func(i int) Origin) Origin {
	result := o.keep(func(s Source) bool { return s.Kind != argument })
	for _, p := range o {
		for rest := p.Params; rest != 0; rest &= rest - 1 {
			given := arg(bits.TrailingZeros32(rest))
			if p.Mixed {
				given = derived(given)
			}
			result = result.join(given.change(func(s *Source) bool {
				s.Bits, s.Whole = min(s.Bits, p.Bits), s.Whole && p.Whole
				s.Tested, s.Half = s.Tested || p.Tested && s.Kind >= Insider, s.Half || p.Half
				// A parameter's fields are as decoded as it is, but have no other share in its origin.
				if p.Stored > 0 {
					if s.Kind == argument {
						s.Stored = p.Stored
					} else if s.Kind != filled {
						return false
					} else if p.Stored == readNumber {
						s.Kind, s.Filled = Decoded, true
						if p.Mixed {
							s.Kind = Derived
						}
					}
				}
				return s.Side == p.Side && !((s.Kind == Sentinel || s.Kind == Difference) && (p.Tested || p.Bits == 0))
			}))
		}
	}
	return result
}

// The Stored of an argument says how the value is got from it.
const (
	readPart   = 1 + iota // it is a struct, a pointer or a container in one of its fields
	readNumber            // it is a number in one of its fields
)

const maxParams = 32
