package rank

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/passes/bitrange/internal/effect"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
	"github.com/bitrange/bitrange/passes/bitrange/internal/shape"
)

// A Summary is what the ranking in other packages needs to know of a function. It can be encoded with gob.
type Summary struct {
	Origins *origin.Summary
	Effects []effect.Kind
	Accepts []shape.Acceptance
}

// Summarize describes an exported function.
func (r *Ranker) Summarize(fn *ssa.Function) *Summary {
	return &Summary{r.origins.Summarize(fn), r.effects.Summarize(fn), shape.Acceptances(fn)}
}

// SummarizeMethod describes a method of an interface by the package's implementations. It returns nil if there are none.
func (r *Ranker) SummarizeMethod(iface *types.Interface, method *types.Func) *Summary {
	fns := r.Implementations(iface, method)
	if len(fns) == 0 {
		return nil
	}
	s := &Summary{Origins: r.origins.SummarizeAny(fns), Effects: make([]effect.Kind, len(fns[0].Params))}
	for _, fn := range fns {
		for i, kinds := range r.effects.Summarize(fn) {
			s.Effects[i] |= kinds
		}
	}
	return s
}

// SummarizeField returns the origin of an exported field, or nil if the package stores nothing there.
func (r *Ranker) SummarizeField(field *types.Var) origin.Origin {
	return r.origins.SummarizeField(field)
}

func (r *Ranker) imported(fn *types.Func) Summary {
	if s := r.config.Func(fn); s != nil {
		return *s
	}
	return Summary{}
}

func (r *Ranker) acceptances(call ssa.CallInstruction) []shape.Acceptance {
	if callees := r.Callees(call); len(callees) == 1 {
		return shape.Acceptances(callees[0])
	} else if fn := flow.Callee(call); fn != nil {
		return r.imported(fn).Accepts
	}
	return nil
}
