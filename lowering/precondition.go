package lowering

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/effect"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/summary"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// A precondition is what every call of a function shows about its parameters
// and the memory that it reads. It starts as anything, and is narrowed in
// the solver's last stage, when the ranges at the calls are already proved.
type precondition struct {
	operands []operand
	assumed  *cmmcore.Value // the Constrain at the function's entry
	contract cmmcore.Contract
	calls    []*callPoint
}

// An operand is a number that a caller can find from its arguments.
type operand struct {
	route
	facet gotype.Facet
}

// A route leads from a parameter or a package variable to a value.
type route struct {
	param  int
	global *ssa.Global // in place of a parameter
	steps  []int       // the indexes of fields, mapLength or dereference
}

const dereference = summary.Dereference

func (r route) then(steps ...int) route {
	return route{r.param, r.global, slices.Concat(r.steps, steps)}
}

type callPoint struct {
	caller   *Func
	point    *cmmcore.Value // observes the operands
	operands int
	shown    []cmmcore.Case // by the caller's last analysis
}

// arrival is the part of a lowerer that follows what the function was called with.
type arrival struct {
	routes  map[*sym]route
	initial []entry // places that were read before anything could write them
}

// expectCallers starts the precondition of a function whose calls are all visible.
func (l *lowerer) expectCallers() {
	if l.info.Open || l.isInitializer() {
		return
	}
	pre := &precondition{contract: anything}
	pre.assumed, l.fn.pre = l.block.Constrain(&pre.contract, 0), pre
	l.routes = make(map[*sym]route)
	for i, param := range l.fn.SSA.Params {
		l.routes[l.sym(param)] = route{param: i}
	}
}

// initially returns the contents of p, which v reads, if they are still those of the call, and otherwise nil.
func (l *lowerer) initially(p *place, v ssa.Value) *sym {
	const maxValues, maxSteps = 32, 6
	base, ok := l.routes[p.root.via]
	if p.root.global && l.fn.pre != nil {
		base, ok = route{global: p.root.pointer.(*ssa.Global)}, true
	}
	if !ok || p.changedBy(l.memory.written) {
		return nil
	}
	if s := lookup(l.initial, p); s != nil {
		s.readBy(v)
		return s
	}
	fields, ok := p.path(p.root)
	if p.field == mapLength {
		fields, ok = []int{mapLength}, p.parent == p.root
	}
	if !ok || len(l.initial) == maxValues || len(base.steps)+len(fields) >= maxSteps {
		return nil
	}
	s := l.contents(p, v)
	if s.block = l.fn.core.Entry(); p.field == mapLength {
		s.facets[gotype.Scalar] = s.block.Input(l.types.Length(p.root.via.typ))
		s.facets[gotype.Scalar].Origin = &Source{Value: v, Length: true}
	}
	l.initial, l.routes[s] = append(l.initial, entry{p, s}), base.then(dereference).then(fields...)
	return s
}

// recallEntries puts into memory the length that m had at the call, if m is a map that still has it.
func (l *lowerer) recallEntries(m ssa.Value) {
	if _, isMap := gotype.Under(m.Type()).(*types.Map); !isMap || l.memory.written.All {
		return
	}
	if p := l.lengthPlace(l.referent(l.sym(m))); lookup(l.memory.entries, p) == nil {
		if s := l.initially(p, m); s != nil {
			l.memory.add(p, s)
		}
	}
}

func (l *lowerer) lengthPlace(m *place) *place {
	return l.element(placeKey{parent: m, field: mapLength}, types.Typ[types.Int], effect.Of(effect.Map, nil))
}

// readBy gives s a source, if so far it was only passed on to a callee.
func (s *sym) readBy(v ssa.Value) {
	if s.source.Value != nil {
		return
	}
	s.source.Value = v
	for _, input := range s.facets {
		if input != nil {
			input.Origin.(*Source).Value = v
		}
	}
}

// chooseOperands makes the precondition about the numbers that the function has looked at.
func (l *lowerer) chooseOperands() {
	pre := l.fn.pre
	if pre == nil {
		return
	}
	var values []*cmmcore.Value
	var add func(s *sym, r route)
	add = func(s *sym, r route) {
		if f, ok := l.facetOf(s.typ); ok && s.facets[f] != nil && !gotype.IsError(s.typ) && len(values) < maxSlots {
			pre.operands, values = append(pre.operands, operand{r, f}), append(values, s.facets[f])
		}
		for i, field := range s.fields {
			if field != nil {
				add(field, r.then(i))
			}
		}
	}
	for i, param := range l.fn.SSA.Params {
		add(l.sym(param), route{param: i})
	}
	// Package variables come last, since they are seldom guarded.
	for _, global := range [...]bool{false, true} {
		for _, e := range l.initial {
			if r := l.routes[e.value]; (r.global != nil) == global {
				add(e.value, r)
			}
		}
	}
	// A lone parameter has its cell.
	if len(values) == 0 || len(values) == 1 && pre.operands[0].steps == nil || l.fn.checks() == 0 && l.fn.shows == nil {
		l.fn.pre = nil
		return
	}
	pre.assumed.SetArgs(values...)
}

// showOperands lets the callee's precondition know of a call.
func (l *lowerer) showOperands(callee *survey.Func, instr ssa.CallInstruction) {
	instances := l.instances[callee]
	if len(instances) != 1 {
		l.unshown[callee] = true // it is recursive, or generic over integers
		return
	}
	pre := instances[0].pre
	if pre == nil {
		return
	}
	values := make([]*cmmcore.Value, len(pre.operands))
	for i, o := range pre.operands {
		if s := l.follow(o.route, instr); s != nil {
			values[i] = l.facet(s, o.facet)
		}
	}
	call := &callPoint{caller: l.fn, point: l.block.Observe(values...), operands: len(values)}
	pre.calls, l.fn.shows = append(pre.calls, call), append(l.fn.shows, call)
}

// follow returns the value to which a route leads from the arguments of a call, or nil if it is not known.
func (l *lowerer) follow(r route, instr ssa.CallInstruction) *sym {
	var s *sym
	if r.global != nil {
		s = l.sym(r.global)
	} else {
		s = l.sym(instr.Common().Args[r.param])
	}
	for steps := r.steps; len(steps) > 0; {
		if steps[0] != dereference {
			s, steps = l.field(s, steps[0]), steps[1:]
			continue
		}
		if _, now := instr.(*ssa.Call); !now {
			return nil // memory may change before a deferred or concurrent call runs
		}
		p := l.referent(s)
		for steps = steps[1:]; len(steps) > 0 && steps[0] != dereference; steps = steps[1:] {
			if steps[0] == mapLength {
				p = l.lengthPlace(p)
			} else {
				p = l.fieldPlace(p, gotype.Struct(p.typ), steps[0])
			}
		}
		if s = lookup(l.memory.entries, p); s == nil {
			s = l.initially(p, nil)
		}
		if s == nil {
			return nil
		}
	}
	return s
}

// narrowPrecondition recomputes f's precondition from its calls.
func (p *program) narrowPrecondition(f *Func) {
	pre := f.pre
	if pre == nil || f.failed || p.doubted || p.unshown[p.survey.Func(f.SSA)] {
		return
	}
	p.guardFunc(f.SSA, func() {
		var shown cmmcore.Contract
		for _, call := range pre.calls {
			if call.caller.failed {
				return
			}
			shown.Cases = append(shown.Cases, call.shown...)
		}
		// A function that nothing reaches today is checked as if anything could.
		common, reached := shown.Common()
		if !reached {
			return
		}
		common.Bounds = slices.DeleteFunc(slices.Clone(common.Bounds), func(b cmmcore.Bound) bool {
			return common.Ranges[b.X].Hi().Cmp(common.Ranges[b.Y].Lo().Add(cmmcore.Int64(b.Slack))) <= 0
		})
		news := len(common.Bounds) > 0 || f.Result == nil
		for i, v := range pre.assumed.Args() {
			common.Ranges[i] = coarsen(common.Ranges[i])
			news = news || !f.Result.Before(pre.assumed).Range(v).Within(common.Ranges[i])
		}
		if news {
			pre.contract, f.calleeChanged = cmmcore.Contract{Cases: []cmmcore.Case{common}}, true
		}
	})
}
