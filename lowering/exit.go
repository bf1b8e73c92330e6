package lowering

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/summary"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// An exit is a return statement.
type exit struct {
	call    *Call
	results []*sym
	memory  []entry
}

// maxSlots bounds a summary, in which every pair of slots may be related.
const maxSlots = 16

func (l *lowerer) exit(instr *ssa.Return) {
	// go/ssa has no RunDefers if only the bodies of range-over-func loops defer.
	l.clobber(l.info.Deferred)
	if l.fn.SSA.Recover != nil {
		for _, result := range instr.Results {
			if load, ok := result.(*ssa.UnOp); ok && load.Op == token.MUL {
				l.syms[load] = l.load(load) // of the result's variable
			}
		}
	}
	e := exit{call: &Call{Instr: instr, Point: l.block.Observe()}, memory: l.memory.snapshot()}
	for _, result := range instr.Results {
		e.results = append(e.results, l.sym(result))
	}
	l.exits = append(l.exits, e)
}

// describeExits chooses what the function's summary will be about,
// and observes that at each return.
func (l *lowerer) describeExits() {
	var dispatch *survey.Dispatch
	if method, ok := l.fn.SSA.Object().(*types.Func); ok {
		dispatch = l.survey.Dispatch(method)
	}
	for _, e := range l.exits {
		for i, result := range e.results {
			var v *cmmcore.Value
			if l.types.Basic(result.typ) != nil {
				v = l.facet(result, gotype.Scalar)
			}
			e.call.Args = append(e.call.Args, v)
			if variable := l.results[resultKey{l.info, i}]; variable != nil {
				l.contribute(variable, result, e.call.Instr, e.call.Point)
			}
			if dispatch != nil {
				l.contribute(l.dispatchResult(dispatch, i), result, e.call.Instr, e.call.Point)
			}
		}
		l.fn.Returns = append(l.fn.Returns, e.call)
	}

	// The results come first, since asking for them may bring parameters into play.
	slots := l.resultSlots()
	for _, e := range l.exits {
		for _, slot := range slots {
			l.atExit(e, slot)
		}
	}
	l.closePhis()
	slots = l.pointeeSlots(l.parameterSlots(slots))
	slots = slots[:min(len(slots), maxSlots)]

	l.fn.summary.Slots = slots
	for _, e := range l.exits {
		operands := make([]*cmmcore.Value, len(slots))
		for i, slot := range slots {
			operands[i] = l.atExit(e, slot)
		}
		e.call.Point.SetArgs(operands...)
	}
}

func (l *lowerer) facetOf(t types.Type) (gotype.Facet, bool) {
	if _, ok := l.types.Facet(t, gotype.Scalar); ok {
		return gotype.Scalar, true
	}
	return gotype.Len, gotype.IsSequence(t)
}

func (l *lowerer) resultSlots() (slots []summary.Slot) {
	results := l.fn.SSA.Signature.Results()
	for i := range results.Len() {
		if f, ok := l.facetOf(results.At(i).Type()); ok {
			slots = append(slots, summary.Slot{Result: true, Index: i, Facet: f})
		}
	}
	const maxFields = 4
	for i := range results.Len() {
		if st, ok := results.At(i).Type().Underlying().(*types.Struct); ok && st.NumFields() <= maxFields {
			for j := range st.NumFields() {
				if l.types.Basic(st.Field(j).Type()) != nil {
					slots = append(slots, summary.Slot{Result: true, Index: i, Fields: []int{j}})
				}
			}
		}
	}
	return slots
}

// parameterSlots adds the parts of the parameters that the function has looked at.
func (l *lowerer) parameterSlots(slots []summary.Slot) []summary.Slot {
	var add func(s *sym, slot summary.Slot)
	add = func(s *sym, slot summary.Slot) {
		if f, ok := l.facetOf(s.typ); ok && s.facets[f] != nil {
			slot.Facet = f
			slots = append(slots, slot)
		}
		for i, field := range s.fields {
			if field != nil {
				add(field, summary.Slot{Index: slot.Index, Fields: append(slices.Clip(slot.Fields), i)})
			}
		}
	}
	for i, param := range l.fn.SSA.Params {
		add(l.sym(param), summary.Slot{Index: i})
	}
	return slots
}

// pointeeSlots adds what is known at some return about the memory
// that a parameter or a result points to.
func (l *lowerer) pointeeSlots(slots []summary.Slot) []summary.Slot {
	const maxDepth = 2
	var add func(e exit, pointer *sym, slot summary.Slot, depth int)
	add = func(e exit, pointer *sym, slot summary.Slot, depth int) {
		if pointer.place == nil || pointer.place.typ == nil || gotype.IsParam(pointer.typ) {
			return
		}
		start := slot.Fields
		for _, known := range e.memory {
			if known.place.root != pointer.place.root || len(slots) >= maxSlots {
				continue
			}
			fields, ok := known.place.path(pointer.place)
			if !ok {
				continue
			}
			if slot.Fields = slices.Concat(start, fields); gotype.Pointee(known.place.typ) != nil && depth < maxDepth {
				slot.Fields = append(slot.Fields, dereference)
				add(e, known.value, slot, depth+1)
				continue
			}
			f, ok := l.facetOf(known.place.typ)
			if !ok || known.value.facets[f] == nil && known.value.merge == nil || gotype.IsError(known.place.typ) {
				continue
			}
			if slot.Facet, slot.Indirect = f, true; !slices.ContainsFunc(slots, slot.Equal) {
				slots = append(slots, slot)
			}
		}
	}
	for _, e := range l.exits {
		for i, param := range l.fn.SSA.Params {
			add(e, l.sym(param), summary.Slot{Index: i}, 0)
		}
		for i, result := range e.results {
			add(e, result, summary.Slot{Result: true, Index: i}, 0)
		}
	}
	return slots
}

// atExit returns the value of a slot at a return, or nil if it is not known.
func (l *lowerer) atExit(e exit, slot summary.Slot) *cmmcore.Value {
	var s *sym
	if slot.Result {
		s = e.results[slot.Index]
	} else {
		s = l.sym(l.fn.SSA.Params[slot.Index])
	}
	if slot.Indirect {
		p := s.place
		for _, i := range slot.Fields {
			if i != dereference {
				p = p.knownField(i)
			} else if pointer := lookup(e.memory, p); pointer != nil {
				p = pointer.place
			} else {
				return nil
			}
		}
		if !slot.Result && l.readsAsZero(p, e) {
			return l.facet(&sym{typ: p.typ, zero: true}, slot.Facet)
		}
		if s = lookup(e.memory, p); s == nil {
			return nil
		}
		return l.facet(s, slot.Facet)
	}
	for _, i := range slot.Fields {
		s = l.field(s, i)
	}
	return l.facet(s, slot.Facet)
}

// readsAsZero reports whether p lies behind a parameter that is nil at a return.
// No program can read such a place, so callers may as well take it to hold zero,
// unless its range says otherwise. Then a getter that allows for nil always returns its field.
func (l *lowerer) readsAsZero(p *place, e exit) bool {
	if p == nil || l.declared.used {
		return false
	}
	// Another package may have a range for its unexported field.
	mayBeZero := p == p.root || token.IsExported(p.class.Name) || p.variable != nil && (p.variable.Zero || p.variable.Open)
	param, isParam := p.root.pointer.(*ssa.Parameter)
	return isParam && mayBeZero && survey.IsNil(param, e.call.Instr.Block())
}
