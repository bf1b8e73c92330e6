package origin

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// Facts tell what other packages have found out. Both return nil if nothing is known.
type Facts struct {
	Func  func(*types.Func) *Summary
	Field func(*types.Var) Origin
}

// A Summary tells callers where a function's numbers come from. It can be encoded with gob.
type Summary struct {
	Results []Origin
	Fills   uint32 // one bit for each parameter that it hands to a decoder
}

// Summarize describes fn to other packages.
func (t *Tracer) Summarize(fn *ssa.Function) *Summary {
	s := new(Summary)
	for i := range fn.Signature.Results().Len() {
		var o Origin
		if typ := fn.Signature.Results().At(i).Type(); mayCarry(typ) && !isError(typ) {
			o = leaving(t.answer(func() Origin { return t.get(returned{fn, i}) }))
		}
		s.Results = append(s.Results, o)
	}
	for i, param := range fn.Params[:min(len(fn.Params), maxParams)] {
		if len(t.Loans(param))+len(t.Writes(param)) > 0 && t.answer(func() Origin { return t.get(stored{param}) }).Has(isDecodedWhole) {
			s.Fills |= 1 << i
		}
	}
	return s
}

// SummarizeAny describes a call that may reach any of some functions, which have one signature.
func (t *Tracer) SummarizeAny(fns []*ssa.Function) *Summary {
	all := t.Summarize(fns[0])
	for _, fn := range fns[1:] {
		s := t.Summarize(fn)
		for i, o := range s.Results {
			all.Results[i] = all.Results[i].join(o)
		}
		all.Fills |= s.Fills
	}
	return all
}

func isDecodedWhole(s Source) bool { return s.Kind == filled || s.Kind == Decoded || s.Kind == Parsed }

func isError(t types.Type) bool { return t == types.Universe.Lookup("error").Type() }

// SummarizeField describes a field to other packages. It returns nil if the package only reads it.
func (t *Tracer) SummarizeField(field *types.Var) Origin {
	if !mayCarry(field.Type()) || len(t.Writes(field))+len(t.Loans(field)) == 0 {
		return nil
	}
	vetting := t.VettedAnywhere(field)
	o := t.answer(func() Origin { return t.get(stored{field}) })
	return leaving(o.change(func(s *Source) bool { s.apply(vetting); return true }))
}

// leaving strips o of the places, which mean nothing in another package.
func leaving(o Origin) Origin {
	return o.change(func(s *Source) bool { s.at, s.by = nil, 0; return true })
}

// entering puts the sources of a fact at the instruction that brings them into the package.
func entering(o Origin, instr ssa.Instruction) Origin {
	return o.change(func(s *Source) bool { s.at, s.by = instr, instr.Pos(); return true })
}

// importedField returns the origin of another package's field, which v selects.
func (t *Tracer) importedField(field *types.Var, v ssa.Value) Origin {
	instr := v.(ssa.Instruction)
	if o := t.facts.Field(field); o != nil {
		return entering(o, instr)
	}
	for _, w := range t.Writes(field) {
		if !flow.IsConstant(w.Value) {
			return nil
		}
	}
	if len(t.Loans(field)) > 0 {
		return nil
	}
	return t.anything(Setting, instr, field.Type())
}
