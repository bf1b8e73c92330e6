package cmmcore

// A Function is a total function on integers that the operators cannot express,
// given by what it does to ranges. It must be comparable, and equal Functions
// must give equal results for equal operands.
type Function interface {
	// Forward returns a range that holds the result for any operands in args.
	Forward(args Operands) Range
	// Backward returns ranges that hold the operands in args whose result lies in want.
	Backward(args Operands, want Range) Operands
}

// Operands holds the ranges of a Function's operands. Those past the last are empty.
type Operands [4]Range

// Derive appends the result of fn, which has type t.
func (b *Block) Derive(fn Function, t Type, args ...*Value) *Value {
	v := b.emit(Derive, t, args)
	v.function = fn
	return v
}

// derivedFrom returns the operands of a Derive. It is false if one has no value.
func (in *interpreter) derivedFrom(s *state, v *Value, e effort) (args Operands, ok bool) {
	for i := range v.args {
		if args[i] = in.read(s, in.arg(v, i), e); args[i].IsEmpty() {
			return args, false
		}
	}
	return args, true
}

// derived returns the result of a Derive.
// With up to four operands at each step, it cannot afford to look far behind them.
func (in *interpreter) derived(s *state, v *Value, e effort) Range {
	args, ok := in.derivedFrom(s, v, effort{depth: min(e.depth, 1)})
	if !ok {
		return Range{}
	}
	return v.function.Forward(args).Meet(v.Type().Range())
}

func (in *interpreter) derive(s *state, v *Value) *state {
	result := in.derived(s, v, usual)
	if result.IsEmpty() {
		return dead
	}
	if leader := in.leader[v.id]; leader != v {
		s, _ = in.narrow(s, leader, result)
	} else {
		in.values[v.id].defined = result
	}
	return s
}

func (in *interpreter) refineDerived(s *state, v *Value, want Range) *state {
	args, ok := in.derivedFrom(s, v, effort{})
	if !ok {
		return dead
	}
	args = v.function.Backward(args, want)
	for i := range v.args {
		s = in.refine(s, in.arg(v, i), args[i])
	}
	return s
}
