package cmmcore

import "github.com/bitrange/bitrange/cmmcore/internal/domain"

// A Func is a control-flow graph in SSA form.
// Once analysed it may be analysed again, but must not grow.
type Func struct {
	name      string
	blocks    []*Block
	constants map[constant]*Value
	values    []*Value // by id
	plan      *plan    // set by the first analysis
}

type constant struct {
	typ Type
	n   Int
}

// A Block is a sequence of values with a single entry.
type Block struct {
	fn           *Func
	index        int
	preds        []*Block
	succs        []edge
	cond         *Value // of a branch; nil if either way may be taken
	phis, inputs []*Value
	body         []*Value
}

// An edge leads to a block, whose preds[slot] it leaves.
type edge struct {
	to   *Block
	slot int
}

// A Kind says what computes a value.
type Kind uint8

// The kinds, named after the methods that create them.
const (
	Const Kind = iota
	Input
	Phi
	Apply
	Assert
	Order
	Constrain
	Observe
	Derive
)

// A Value is an instruction and, if it has a type, its result.
type Value struct {
	// Origin is for the front end to say where the value comes from.
	Origin any

	id        int
	key       int // in states, if it can have a fact; otherwise 0
	kind      Kind
	watched   bool
	postponed bool
	operation domain.Operation // its Type is the value's, whatever the kind
	block     *Block           // nil for a constant
	args      []*Value
	limit     *Range    // of a constant or an input
	slack     int64     // of an Order
	contract  *Contract // of a Constrain
	function  Function  // of a Derive
	resultOf  *Value    // the Constrain that this input is a result of
}

// NewFunc returns a function with an empty entry block.
func NewFunc(name string) *Func {
	f := &Func{name: name, constants: make(map[constant]*Value)}
	f.NewBlock()
	return f
}

// Entry returns the block in which execution starts. No edge may lead to it.
func (f *Func) Entry() *Block { return f.blocks[0] }

// NewBlock adds an empty block.
func (f *Func) NewBlock() *Block {
	b := &Block{fn: f, index: len(f.blocks)}
	f.blocks = append(f.blocks, b)
	return b
}

func (f *Func) newValue(kind Kind, t Type, b *Block, args []*Value) *Value {
	v := &Value{id: len(f.values), kind: kind, operation: domain.Operation{Type: t}, block: b, args: args}
	f.values = append(f.values, v)
	return v
}

// Const returns the number n of type t, which any block may use.
func (f *Func) Const(t Type, n Int) *Value {
	v := f.constants[constant{t, n}]
	if v == nil {
		only := domain.Only(n)
		v = f.newValue(Const, t, nil, nil)
		v.limit = &only
		f.constants[constant{t, n}] = v
	}
	return v
}

// Input returns an arbitrary value of type t. It is defined on entry to b,
// however much b already holds.
func (b *Block) Input(t Type) *Value {
	v := b.fn.newValue(Input, t, b, nil)
	b.inputs = append(b.inputs, v)
	return v
}

// Limit confines an input to *r, which is read anew by each analysis.
// It has no effect while *r holds no value of the input's type.
func (v *Value) Limit(r *Range) { v.limit = r }

// Phi returns a phi of b. It needs [Value.SetArgs] before the analysis.
func (b *Block) Phi(t Type) *Value {
	v := b.fn.newValue(Phi, t, b, nil)
	b.phis = append(b.phis, v)
	return v
}

// SetArgs gives a phi one argument for each edge into its block,
// in the order in which the edges were made. It also replaces the values of an Observe.
func (v *Value) SetArgs(args ...*Value) { v.args = args }

func (b *Block) emit(kind Kind, t Type, args []*Value) *Value {
	v := b.fn.newValue(kind, t, b, args)
	b.body = append(b.body, v)
	return v
}

// Apply appends an operation whose result has type t. The faults in traps
// end execution. The operands' types must lie within t, except for a shift
// count and the operands of a cast or a comparison, which may have any.
func (b *Block) Apply(op Op, t Type, traps Fault, args ...*Value) *Value {
	v := b.emit(Apply, t, args)
	v.operation.Op, v.operation.Traps = op, traps
	return v
}

// Assert appends an instruction that ends execution unless cond is true.
// [Result.Before] tells what cond may be there.
func (b *Block) Assert(cond *Value) *Value {
	return b.emit(Assert, Type{}, []*Value{cond}).Watch()
}

// Order appends the assumption that x <= y + slack, computed exactly.
func (b *Block) Order(x, y *Value, slack int64) {
	b.emit(Order, Type{}, []*Value{x, y}).slack = slack
}

// Constrain appends the assumption that *c, which is read anew by each
// analysis, holds of the operands. The first results of them are inputs of b
// that nothing has used yet. A nil operand stands for any value.
func (b *Block) Constrain(c *Contract, results int, operands ...*Value) *Value {
	v := b.emit(Constrain, Type{}, operands)
	v.contract = c
	for _, result := range operands[:results] {
		if result != nil {
			result.resultOf = v
		}
	}
	return v
}

// Observe appends a point at which [Result.Before] knows the values' ranges.
// Nil values are ignored.
func (b *Block) Observe(values ...*Value) *Value {
	return b.emit(Observe, Type{}, values).Watch()
}

// Watch asks for v's [Result.Outcome] and [Result.Before], and returns v.
func (v *Value) Watch() *Value {
	v.watched = true
	return v
}

// Postpone says that an operation may trap only after the instructions that
// follow it, so that they can assume nothing of its operands.
func (v *Value) Postpone() { v.postponed = true }

// Jump ends b with an edge.
func (b *Block) Jump(to *Block) {
	b.succs = append(b.succs, edge{to, len(to.preds)})
	to.preds = append(to.preds, b)
}

// Branch ends b with two edges. If cond is nil, either may be taken.
func (b *Block) Branch(cond *Value, ifTrue, ifFalse *Block) {
	b.cond = cond
	b.Jump(ifTrue)
	b.Jump(ifFalse)
}

// Kind returns what computes v.
func (v *Value) Kind() Kind { return v.kind }

// Type returns the type of v's result.
func (v *Value) Type() Type { return v.operation.Type }

// Op returns the operator of an Apply, and zero otherwise.
func (v *Value) Op() Op { return v.operation.Op }

// Constant returns the number that v is, if it is a constant.
func (v *Value) Constant() (Int, bool) {
	if v.kind != Const {
		return Int{}, false
	}
	return v.limit.Lo(), true
}

// Args returns v's operands, which the caller must not modify.
func (v *Value) Args() []*Value { return v.args }
