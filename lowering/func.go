package lowering

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/effect"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/summary"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// A lowerer translates one instance of a function.
type lowerer struct {
	*program
	fn    *Func
	info  *survey.Func
	types gotype.Instance

	joins     []join // by the index of the ssa block
	syms      map[ssa.Value]*sym
	names     map[name]*sym
	elements  map[placeKey]*place
	openPhis  []openPhi
	exits     []exit
	stored    []*sym // the values that it has contributed to variables
	held      *heldStore
	detailed  []detailedCall
	loopSteps int // see loopWrites

	block  *cmmcore.Block // the one being filled
	memory memory
	sequencing
	arrival
	escapes

	ranges *rangeChecker // nil unless the package uses a declared range
}

// A join is the start of a block, with the edges that have reached it so far.
type join struct {
	block *cmmcore.Block
	edges []joinEdge
	done  bool
}

type joinEdge struct {
	from    *ssa.BasicBlock // nil within an instruction
	block   *cmmcore.Block
	memory  []entry
	written effect.Set
}

func lowerFunc(p *program, f *survey.Func, types gotype.Instance) *Func {
	core := cmmcore.NewFunc(f.SSA.Name())
	l := &lowerer{
		program: p,
		fn:      &Func{SSA: f.SSA, core: core, summary: summary.Instance{Key: types.Key(), Contract: anything}},
		info:    f,
		types:   types,
		joins:   make([]join, len(f.SSA.Blocks)),
		syms:    make(map[ssa.Value]*sym, size(f.SSA)/2),
		block:   core.Entry(),
	}
	for i := range l.joins {
		l.joins[i].block = core.NewBlock()
	}
	l.parameters()
	l.expectCallers()
	l.ranges = newRangeChecker(l)
	if l.isInitializer() {
		l.foldedConversions()
	}

	order := reversePostorder(f.SSA)
	if recovered := f.SSA.Recover; recovered != nil && f.Resumes {
		// Nothing is known there, so the edge may as well leave from the start.
		l.block.Branch(nil, l.joins[0].block, l.joins[recovered.Index].block)
		order = append(order, recovered)
	} else {
		l.block.Jump(l.joins[0].block)
	}
	for _, b := range order {
		l.enter(b)
		l.ranges.enter(b)
		for _, instr := range b.Instrs {
			l.ranges.before(instr)
			l.instruction(instr)
			l.ranges.after(instr)
		}
	}
	l.ranges.finish()
	l.describeExits()
	l.closePhis()
	l.forwardContract()
	l.chooseOperands()
	l.release()
	return l.fn
}

func size(fn *ssa.Function) (instructions int) {
	for _, b := range fn.Blocks {
		instructions += len(b.Instrs)
	}
	return instructions
}

func (l *lowerer) isInitializer() bool { return l.fn.SSA.Synthetic == "package initializer" }

// anything is the contract of a function about which nothing is known.
var anything = cmmcore.Contract{Cases: []cmmcore.Case{{}}}

func reversePostorder(fn *ssa.Function) []*ssa.BasicBlock {
	order := make([]*ssa.BasicBlock, 0, len(fn.Blocks))
	seen := make([]bool, len(fn.Blocks))
	var visit func(b *ssa.BasicBlock)
	visit = func(b *ssa.BasicBlock) {
		seen[b.Index] = true
		for _, next := range slices.Backward(b.Succs) {
			if !seen[next.Index] {
				visit(next)
			}
		}
		order = append(order, b)
	}
	visit(fn.Blocks[0])
	slices.Reverse(order)
	return order
}

func (l *lowerer) parameters() {
	for _, param := range l.fn.SSA.Params {
		s := l.unknown(param)
		s.variable, s.fromCaller = l.parameter(l.info, param), true
		l.syms[param] = s
		var v *cmmcore.Value
		if l.types.Basic(s.typ) != nil {
			v = l.facet(s, gotype.Scalar)
		}
		l.fn.Params = append(l.fn.Params, v)
	}
	for _, free := range l.fn.SSA.FreeVars {
		s := l.unknown(free)
		s.fromCaller = true
		l.syms[free] = s
		if local := l.survey.Local(free); local != nil {
			root := l.ownPlace(s, local.Final)
			if root.variable = local.Stores; local.Final {
				root.variable = l.parameter(l.info, free)
			}
		}
	}
}

// enter starts a block with what all the edges into it know about memory.
func (l *lowerer) enter(b *ssa.BasicBlock) {
	l.findEscaped(b)
	j := &l.joins[b.Index]
	l.block, l.memory = j.block, l.mergeMemory(j)
	if b.Index == 0 && l.fn.pre != nil {
		l.memory.written = effect.Set{}
	}
	if len(j.edges) < len(b.Preds) {
		l.enterLoop(b, j)
	}
	j.done = true
}

// edgeTo records that the current block has just been given an edge to j.
func (l *lowerer) edgeTo(j *join, from *ssa.BasicBlock) {
	j.edges = append(j.edges, joinEdge{from, l.block, l.memory.snapshot(), l.memory.written})
}

func (l *lowerer) jump(b *ssa.BasicBlock) {
	to := &l.joins[b.Succs[0].Index]
	l.block.Jump(to.block)
	l.edgeTo(to, b)
}

func (l *lowerer) branch(instr *ssa.If) {
	b := instr.Block()
	yes, no := &l.joins[b.Succs[0].Index], &l.joins[b.Succs[1].Index]
	var cond *cmmcore.Value
	// An unknown condition that is tested only here is not worth a value.
	if s := l.sym(instr.Cond); !s.isOpaque() || !isComparison(instr.Cond) || len(*instr.Cond.Referrers()) > 1 {
		cond = l.facet(s, gotype.Scalar)
	}
	l.noteStop(cond)
	if l.held != nil {
		l.branchWithHeldStore(instr, cond)
		return
	}
	l.block.Branch(cond, yes.block, no.block)
	l.edgeTo(yes, b)
	l.edgeTo(no, b)
}

func isComparison(v ssa.Value) bool {
	_, ok := v.(*ssa.BinOp)
	return ok
}

func (l *lowerer) phi(phi *ssa.Phi) *sym {
	if local := l.survey.Local(phi); local != nil {
		return l.syms[local.Home]
	}
	var byPred map[*ssa.BasicBlock]ssa.Value
	s := l.merged(phi.Type(), &l.joins[phi.Block().Index], func(e *joinEdge) *sym {
		const few = 16
		for i, pred := range phi.Block().Preds[:min(len(phi.Edges), few)] {
			if pred == e.from {
				return l.sym(phi.Edges[i])
			}
		}
		if byPred == nil {
			byPred = make(map[*ssa.BasicBlock]ssa.Value)
			for i, pred := range phi.Block().Preds {
				byPred[pred] = phi.Edges[i]
			}
		}
		return l.sym(byPred[e.from])
	})
	s.source.Value = phi
	return s
}
