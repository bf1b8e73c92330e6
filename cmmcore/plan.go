package cmmcore

import (
	"slices"

	"github.com/bitrange/bitrange/cmmcore/internal/domain"
)

// A plan is what all analyses of one function share.
type plan struct {
	*graph
	leader    []*Value    // by id: the first value known to be equal, or the value itself
	uses      []int       // by id, of leaders: 0 if the value need not be computed
	blocks    []blockPlan // by Block.index
	comparers [][]*Value  // by id, of leaders: the comparisons that have it as an operand
	keyed     []*Value    // by key
	divides   bool        // some value is a quotient
}

// A blockPlan lists what must be computed in a block.
type blockPlan struct {
	phis, inputs, body []*Value
	firstEdge          int // edges into the block are numbered from here
	firstKey, endKey   int // of its values
}

func newPlan(f *Func) *plan {
	p := &plan{
		graph:     newGraph(f),
		leader:    slices.Clone(f.values),
		keyed:     make([]*Value, 1, len(f.values)/2+1),
		uses:      make([]int, len(f.values)),
		blocks:    make([]blockPlan, len(f.blocks)+1),
		comparers: make([][]*Value, len(f.values)),
	}
	for i, b := range f.blocks {
		p.blocks[i+1].firstEdge = p.blocks[i].firstEdge + len(b.preds)
	}
	p.numberValues()
	p.countUses()
	for _, b := range p.order {
		bp := &p.blocks[b.index]
		bp.phis, bp.inputs, bp.body = p.needed(b.phis), p.needed(b.inputs), p.needed(b.body)
		bp.firstKey = len(p.keyed)
		for _, values := range [...][]*Value{bp.phis, bp.inputs, bp.body} {
			for _, v := range values {
				if p.leader[v.id] == v && v.Type() != (Type{}) {
					v.key, p.keyed = len(p.keyed), append(p.keyed, v)
				}
			}
		}
		bp.endKey = len(p.keyed)
	}
	return p
}

// arg returns the leader of v's operand i, or nil if there is none.
func (p *plan) arg(v *Value, i int) *Value {
	if i >= len(v.args) || v.args[i] == nil {
		return nil
	}
	return p.leader[v.args[i].id]
}

// otherOperand returns the operand of a binary operation that is not v.
func (p *plan) otherOperand(operation, v *Value) *Value {
	if x := p.arg(operation, 0); x != v {
		return x
	}
	return p.arg(operation, 1)
}

// numberValues finds operations that repeat an earlier one, and casts that
// cannot change a value, so that what is learnt of one holds for the other.
func (p *plan) numberValues() {
	type expression struct {
		operation domain.Operation
		x, y      *Value
	}
	type derivation struct {
		function Function
		typ      Type
		args     [len(Operands{})]*Value
	}
	expressions, derivations := make(map[expression]*Value), make(map[derivation]*Value)
	for _, b := range p.order {
		for _, v := range b.body {
			if v.kind == Derive {
				d := derivation{function: v.function, typ: v.Type()}
				for i := range v.args {
					d.args[i] = p.arg(v, i)
				}
				number(p, derivations, d, v)
			}
			if v.kind != Apply {
				continue
			}
			p.divides = p.divides || v.Op() == Div
			e := expression{v.operation, p.arg(v, 0), p.arg(v, 1)}
			if v.Op() == Cast && e.x.Type().Range().Within(v.Type().Range()) {
				p.leader[v.id] = e.x
				continue
			}
			if commutes(v.Op()) && e.x.id > e.y.id {
				e.x, e.y = e.y, e.x
			}
			number(p, expressions, e, v)
		}
	}
}

// number gives v the latest value with the same key as its leader, if that is defined wherever v is.
func number[K comparable](p *plan, latest map[K]*Value, key K, v *Value) {
	if earlier := latest[key]; earlier != nil && p.dominates(earlier.block, v.block) {
		p.leader[v.id] = earlier
	} else {
		latest[key] = v
	}
}

func commutes(op Op) bool {
	switch op {
	case Add, Mul, And, Or, Xor, Min, Max, Eq, Ne:
		return true
	}
	return false
}

func (p *plan) countUses() {
	var work []*Value
	use := func(v *Value) {
		if p.uses[v.id]++; p.uses[v.id] == 1 {
			work = append(work, v)
		}
	}
	for _, b := range p.order {
		for _, v := range b.body {
			if v.watched || v.kind != Apply && v.kind != Derive || mayTrap(v) {
				use(v)
				use(p.leader[v.id])
			}
		}
		if b.cond != nil {
			use(p.leader[b.cond.id])
		}
	}
	for len(work) > 0 {
		v := work[len(work)-1]
		work = work[:len(work)-1]
		for i := range v.args {
			if arg := p.arg(v, i); arg != nil {
				use(arg)
				if v.Op().IsComparison() && arg.kind != Const {
					p.comparers[arg.id] = append(p.comparers[arg.id], v)
				}
			}
		}
	}
}

func mayTrap(v *Value) bool {
	switch v.Op() {
	case Div, Rem, Shl, Shr:
		return true
	}
	return v.operation.Traps != 0 || v.Type() == Nat
}

func (p *plan) needed(values []*Value) []*Value {
	unused := func(v *Value) bool { return p.uses[v.id] == 0 }
	if !slices.ContainsFunc(values, unused) {
		return values
	}
	return slices.DeleteFunc(slices.Clone(values), unused)
}

// computes reports whether the analysis knows the leader v.
func (p *plan) computes(v *Value) bool { return p.uses[v.id] > 0 || v.kind == Const }

// definedBefore reports whether v keeps one value from before b is entered.
func (p *plan) definedBefore(v *Value, b *Block) bool {
	return v.kind != Const && v.block != b && p.dominates(v.block, b)
}
