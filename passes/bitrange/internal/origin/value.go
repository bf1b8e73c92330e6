package origin

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// compute derives the origin of v from those of its operands. For a pointer or
// a container, that is the origin of the numbers in it.
func (t *Tracer) compute(v ssa.Value) Origin {
	var here flow.Place
	if instr, ok := v.(ssa.Instruction); ok {
		here = flow.At(instr)
	}
	if flow.IsByteElement(v) {
		return t.byteOf(v)
	}
	switch v := v.(type) {
	case *ssa.Parameter:
		return parameter(v)
	case *ssa.BinOp:
		return t.binary(v, t.operand(v.X, here), t.operand(v.Y, here))
	case *ssa.UnOp:
		return t.unary(v, here)
	case *ssa.Convert, *ssa.ChangeType, *ssa.MultiConvert:
		return t.convert(v, t.operand(flow.Converted(v), here))
	case *ssa.Phi:
		return t.phi(v)
	case *ssa.Call:
		return t.call(v, 0, v.Type())
	case *ssa.Extract:
		return t.extract(v)
	case *ssa.FieldAddr:
		return t.field(v, v.X)
	case *ssa.Field:
		return t.field(v, v.X)
	case *ssa.Alloc, *ssa.Global, *ssa.FreeVar, *ssa.MakeSlice, *ssa.MakeMap, *ssa.MakeChan:
		return t.variable(v)
	case *ssa.IndexAddr:
		return t.value(v.X)
	case *ssa.Index:
		return t.read(v, t.value(v.X))
	case *ssa.Lookup:
		return t.read(v, t.value(v.X))
	case *ssa.Slice:
		return t.value(v.X)
	case *ssa.MakeInterface:
		return t.value(v.X).keep(isFilled)
	case *ssa.TypeAssert:
		return t.asserted(v, v)
	}
	return t.unknown(v)
}

func isFilled(s Source) bool { return s.Kind == filled || s.Kind == argument && s.Stored > 0 }

func parameter(v *ssa.Parameter) Origin {
	i := slices.Index(v.Parent().Params, v)
	if i < 0 || i >= maxParams {
		return nil
	}
	o := from(argument, nil, maxBits, maxBits)
	for side := range o {
		o[side].Params, o[side].Whole = 1<<i, true
	}
	return o
}

// holdsNumbers reports whether t is a number, or a pointer to or a container of numbers.
func holdsNumbers(t types.Type) bool {
	const maxDepth = 3
	for range maxDepth {
		container, ok := t.Underlying().(interface{ Elem() types.Type })
		if !ok || flow.IsNumber(t) {
			break
		}
		t = container.Elem()
	}
	return flow.IsNumber(t)
}

// anything returns the origin of a value of type typ that a source of this kind chooses freely.
func (t *Tracer) anything(kind Kind, at ssa.Instruction, typ types.Type) Origin {
	if !holdsNumbers(typ) {
		return nil
	}
	return t.fit(from(kind, at, maxBits, maxBits), typ)
}

func (t *Tracer) unknown(v ssa.Value) Origin {
	instr, _ := v.(ssa.Instruction)
	return t.anything(Unknown, instr, v.Type())
}

// read returns the origin of v, which is taken out of something with the origin o.
func (t *Tracer) read(v ssa.Value, o Origin) Origin {
	if !flow.IsNumber(v.Type()) {
		return o
	}
	o = o.change(func(s *Source) bool {
		if s.Kind == filled {
			s.Kind, s.Filled = Decoded, true
		} else if s.Kind == argument && s.Stored == readPart {
			s.Stored = readNumber
		}
		return true
	})
	field, ok := t.ReadFrom(v).(*types.Var)
	if !ok {
		return o
	}
	if !o.Has(func(s Source) bool { return s.Kind >= Insider && !s.Tested }) {
		return o
	}
	vetting := t.VettedFor(field, v.Parent())
	return o.change(func(s *Source) bool { s.apply(vetting); return true })
}

func (t *Tracer) byteOf(v ssa.Value) Origin {
	var container ssa.Value
	if load, ok := v.(*ssa.UnOp); ok {
		container = load.X.(*ssa.IndexAddr).X
	} else {
		container = v.(*ssa.Index).X
	}
	switch at := t.Location(container).(type) {
	case *ssa.Global, *ssa.Const:
		return from(Constant, nil, 0, 8) // a table
	case *types.Var:
		if at.Pkg() != nil && at.Pkg().Path() == "image" {
			return from(Colour, v.(ssa.Instruction), 0, 8)
		}
	}
	if _, plain := types.Unalias(v.Type()).(*types.Basic); !plain {
		return t.unknown(v)
	}
	return from(Byte, v.(ssa.Instruction), 0, 8).whole()
}

func (o Origin) whole() Origin {
	return o.change(func(s *Source) bool { s.Whole = true; return true })
}

func (t *Tracer) unary(v *ssa.UnOp, here flow.Place) Origin {
	switch v.Op {
	case token.MUL, token.ARROW:
		if o := t.read(v, t.value(v.X)); v.Op == token.MUL {
			return o
		}
		return t.unknown(v)
	case token.SUB:
		return negate(t.operand(v.X, here))
	}
	return t.anything(Unknown, v, v.Type())
}

// field returns the origin of a field of base: what is stored into that field
// of any instance, and what a decoder has put into this one.
func (t *Tracer) field(v, base ssa.Value) Origin {
	field := flow.Field(v)
	if field == nil {
		return t.unknown(v)
	}
	var o Origin
	if field.Pkg() == t.Pkg.Pkg {
		o = t.get(stored{field})
	} else if modelled, ok := libraryField(field, v.(ssa.Instruction)); ok {
		return modelled
	} else {
		o = t.importedField(field, v).join(t.get(stored{field}))
	}
	if field.Exported() || field.Embedded() {
		o = o.join(t.value(base).change(func(s *Source) bool {
			if s.Kind == argument {
				s.Stored = readPart
			}
			return isFilled(*s)
		}))
	}
	return t.read(v, o)
}

func (t *Tracer) variable(v ssa.Value) Origin {
	o := t.get(stored{t.Location(v)})
	if local, ok := t.Location(v).(*ssa.Alloc); ok && local.Parent() != v.Parent() {
		return t.resolve(o, local.Parent())
	}
	if global, ok := v.(*ssa.Global); ok && global.Object() != nil && global.Object().Exported() {
		if global.Object().Pkg().Path() == "syscall" {
			return from(System, nil, 0, descriptorBits)
		}
		return o.join(t.anything(Setting, nil, global.Type()))
	}
	return o
}

func (t *Tracer) extract(v *ssa.Extract) Origin {
	switch tuple := v.Tuple.(type) {
	case *ssa.Call:
		return t.call(tuple, v.Index, v.Type())
	case *ssa.TypeAssert:
		return t.asserted(v, tuple)
	case *ssa.Lookup:
		return t.read(v, t.value(tuple.X))
	case *ssa.Next:
		switch {
		case tuple.IsString && v.Index == 1:
			return from(Size, v, 0, sizeBits)
		case tuple.IsString:
			return from(Byte, tuple.Iter.(*ssa.Range), 0, runeBits)
		case v.Index == 2:
			return t.read(v, t.value(tuple.Iter.(*ssa.Range).X))
		}
	}
	return t.unknown(v)
}

func (t *Tracer) asserted(v ssa.Value, assertion *ssa.TypeAssert) Origin {
	if flow.IsNumber(v.Type()) {
		return t.anything(Setting, assertion, v.Type())
	}
	return t.value(assertion.X).keep(isFilled).join(t.unknown(v))
}

func (t *Tracer) phi(phi *ssa.Phi) (o Origin) {
	b := phi.Block()
	for i, edge := range phi.Edges {
		if c, ok := edge.(*ssa.Const); ok && !flow.IsLoopHead(b) {
			o = o.join(t.constantAt(c, phi))
		} else {
			o = o.join(t.operand(edge, flow.Place{Block: b.Preds[i], To: b}))
		}
	}
	for _, edge := range phi.Edges {
		// A sum over many inputs outgrows each of them.
		if sum := flow.Binary(edge, token.ADD); sum != nil && sum.X == phi && !isPlaced(sum.Y) {
			const turns = 16
			o = o.join(derived(computed(t.operand(sum.Y, flow.At(sum)).keep(func(s Source) bool { return s.Kind == Decoded || s.Kind == Parsed }), turns)))
		}
	}
	if step := flow.Step(phi); step != nil {
		return o.join(t.stepped(phi, step))
	}
	return o
}

// stepped returns how far a loop's counter goes: to the loop's limit, if it has one.
func (t *Tracer) stepped(phi *ssa.Phi, step *ssa.BinOp) Origin {
	if n, _ := flow.Constant(step.Y); n > 0 == (step.Op == token.SUB) {
		return nil
	}
	for _, instr := range phi.Block().Instrs {
		if _, ranges := instr.(*ssa.Next); ranges {
			return from(Size, phi, 0, sizeBits)
		}
		counter, ok := instr.(*ssa.Phi)
		if !ok || !flow.IsNumber(counter.Type()) {
			continue
		}
		for _, test := range t.Tests(counter) {
			if flow.IsOrdering(test.Op) && test.EndsLoop() {
				limit := test.Other
				if test.Bounds(true, flow.Low) {
					limit = counter.Edges[0] // it counts down
				}
				return tested(derived(computed(t.value(limit).On(flow.High), 0)), flow.High)
			}
		}
	}
	return from(Counter, phi, 0, counterBits)
}
