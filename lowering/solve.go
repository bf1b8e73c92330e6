package lowering

import (
	"reflect"
	"slices"

	"github.com/bitrange/bitrange/cmmcore"
)

// Cells and summaries depend on each other. They are solved in three stages:
//
//  1. Callees first, with the cells wide open. That gives summaries that hold
//     for any caller.
//  2. With those summaries fixed, the cells grow from their seeds until they
//     cover all their stores. Only now can a field be bounded by induction.
//  3. All that is now proved, so recomputing a summary or a cell from the rest
//     is sound, and is done a few times for precision. So is a precondition.
//
// A function is analysed only when something waits for its summary or its
// stores, and at the end; and again only when something that it reads has changed.

// solving is the part of a Func that the solver uses.
type solving struct {
	pre     *precondition // nil if it has none
	reads   []read
	flows   []*flow
	callers []*Func
	callees []*Func
	stores  bool         // into some cell
	shows   []*callPoint // its calls of functions that have a precondition

	needed        bool
	order         int
	analyses      int
	queued        bool
	failed        bool
	calleeChanged bool
	unsummarized  bool
}

// A read stands for the inputs that a cell limits.
type read struct {
	cell *cell
	all  cmmcore.Range // of their types
	seen cmmcore.Range // by the last analysis
}

func (r *read) now() cmmcore.Range {
	if r.cell.current.IsEmpty() {
		return cmmcore.Range{}
	}
	return r.all.Meet(r.cell.current)
}

func (f *Func) read(c *cell, input *cmmcore.Value) {
	if c.variable.Open {
		return
	}
	input.Limit(&c.current)
	if len(c.readers) == 0 || c.readers[len(c.readers)-1] != f {
		c.readers = append(c.readers, f)
		f.reads = append(f.reads, read{cell: c})
	}
	for i := len(f.reads) - 1; ; i-- {
		if r := &f.reads[i]; r.cell == c {
			r.all = r.all.Join(input.Type().Range())
			return
		}
	}
}

func (f *Func) calledBy(caller *Func) {
	if len(f.callers) == 0 || f.callers[len(f.callers)-1] != caller {
		f.callers, caller.callees = append(f.callers, caller), append(caller.callees, f)
	}
}

func (f *Func) outdated() bool {
	return !f.failed && (f.analyses == 0 || f.calleeChanged || slices.ContainsFunc(f.reads, func(r read) bool { return r.now() != r.seen }))
}

// dropIdle removes the functions whose ranges nobody would ask for.
func (p *program) dropIdle() {
	var need func(f *Func)
	need = func(f *Func) {
		if !f.needed {
			f.needed = true
			for _, callee := range f.callees {
				need(callee)
			}
		}
	}
	for _, f := range p.Funcs {
		if f.stores || f.shows != nil || f.checks()+len(f.Calls)+len(f.Expressions) > 0 || p.isExported(f.SSA) {
			need(f)
		}
	}
	p.Funcs = slices.DeleteFunc(p.Funcs, func(f *Func) bool { return !f.needed })
	for _, f := range p.Funcs {
		f.callers = slices.DeleteFunc(f.callers, func(f *Func) bool { return !f.needed })
	}
}

func (p *program) solve() {
	p.dropIdle()
	for _, c := range p.cells {
		if len(c.flows) == 0 && !c.seed.IsEmpty() {
			c.set(c.seed)
		}
	}
	for i, f := range p.Funcs {
		if f.order = i; len(f.flows) > 0 || p.isSummarized(f) {
			p.analyze(f)
			p.summarize(f)
		}
	}
	p.ascend()
	for _, f := range p.Funcs {
		p.descend(f, len(f.flows) > 0 || p.isSummarized(f))
	}
	for _, f := range slices.Backward(p.Funcs) {
		p.narrowPrecondition(f)
		p.descend(f, len(f.flows) > 0 || f.shows != nil)
	}
	for _, f := range p.Funcs {
		if p.descend(f, len(f.flows) > 0 || p.isSummarized(f) || p.keepsResult(f)); !p.keepsResult(f) {
			f.Result = nil
		}
	}
	p.Funcs = slices.DeleteFunc(p.Funcs, func(f *Func) bool { return f.failed })
}

// keepsResult reports whether f's result outlives the solver. The rest can be computed again if they are asked for.
func (p *program) keepsResult(f *Func) bool {
	return !p.config.Sparse || p.declared.used || f.checks()+len(f.Expressions) > 0
}

// Analysis returns f.Result, and first computes it if [Config.Sparse] has left
// it out. It is nil if the analysis has failed. It is not safe for concurrent use.
func (f *Func) Analysis() *cmmcore.Result {
	if f.Result == nil && !f.failed {
		f.Result = cmmcore.Analyze(f.core)
	}
	return f.Result
}

// analyze brings f's result and flows up to date.
func (p *program) analyze(f *Func) {
	if !f.outdated() {
		return
	}
	for i := range f.reads {
		f.reads[i].seen = f.reads[i].now()
	}
	f.analyses++
	f.calleeChanged, f.unsummarized = false, true
	f.failed = !p.guardFunc(f.SSA, func() {
		f.Result = cmmcore.Analyze(f.core)
		f.Coarse = f.Coarse || f.Result.Coarse()
		for _, flow := range f.flows {
			if r := f.Result.Before(flow.Point).Range(flow.Value); r != flow.value {
				flow.value, flow.cell.stale = r, true
			}
		}
		for _, call := range f.shows {
			call.shown = f.Result.Summarize(0, call.operands, call.point).Cases
		}
	})
	if !p.keepsResult(f) && !p.isSummarized(f) {
		f.Result = nil
	}
	if f.failed {
		for _, flow := range f.flows {
			flow.value, flow.cell.stale = everything, true
		}
	}
}

func (p *program) isSummarized(f *Func) bool { return len(f.callers) > 0 || p.isExported(f.SSA) }

func (p *program) summarize(f *Func) {
	if !f.unsummarized || f.failed || !p.isSummarized(f) {
		return
	}
	f.unsummarized = false
	points := make([]*cmmcore.Value, len(f.Returns))
	for i, r := range f.Returns {
		points[i] = r.Point
	}
	f.failed = !p.guardFunc(f.SSA, func() {
		contract := f.Result.Summarize(f.summary.Results(), len(f.summary.Slots), points...)
		if !reflect.DeepEqual(contract, f.summary.Contract) {
			f.summary.Contract = contract
			for _, caller := range f.callers {
				caller.calleeChanged = true
			}
		}
	})
}

// descend is one step of the third stage. It analyses f only if something waits for that.
func (p *program) descend(f *Func, awaited bool) {
	for _, r := range f.reads {
		r.cell.narrow()
	}
	if awaited {
		p.analyze(f)
		p.summarize(f)
	}
}

func (c *cell) narrow() {
	if !c.stale {
		return
	}
	c.stale = false
	r := c.seed
	for _, flow := range c.flows {
		r = r.Join(flow.value)
	}
	if r = coarsen(r).Meet(c.current); !r.IsEmpty() {
		c.set(r)
	}
}
