package survey

import (
	"go/types"

	"github.com/bitrange/bitrange/lowering/internal/summary"
)

// Only this package can declare a method with an unexported name of its own.
// Other packages can implement an interface that has one, but only by
// embedding, so a call through it always arrives at a method declared here.

// A Dispatch stands for the methods that a call through an interface may reach.
type Dispatch struct {
	Methods []*Func

	incomplete bool // some have no body that can be seen
	effects    *summary.Effects
}

// A methodKey is what the methods that may be mistaken for each other have in
// common. Their types may differ in their type parameters.
type methodKey struct {
	name            string
	params, results int
}

func (p *Package) keyOf(method *types.Func) (key methodKey, ok bool) {
	sig := method.Signature()
	return methodKey{method.Name(), sig.Params().Len(), sig.Results().Len()}, sig.Recv() != nil && !method.Exported() && method.Pkg() == p.pkg.Pkg
}

// addMethod records the declaration of a function, which is nil if its body cannot be seen.
func (p *Package) addMethod(method *types.Func, f *Func) {
	key, ok := p.keyOf(method)
	if !ok {
		return
	}
	d := p.dispatch[key]
	if d == nil {
		d = new(Dispatch)
		p.dispatch[key] = d
	}
	if f == nil {
		d.incomplete = true
	} else {
		d.Methods = append(d.Methods, f)
	}
}

// Dispatch returns what a call of the method through an interface may reach, or nil if that is not known.
func (p *Package) Dispatch(method *types.Func) *Dispatch {
	key, ok := p.keyOf(method)
	if d := p.dispatch[key]; ok && d != nil && !d.incomplete && p.dynamic[key.name] {
		return d
	}
	return nil
}

// joinEffects returns effects that cover those of all the methods.
func (d *Dispatch) joinEffects() summary.Effects {
	if d.effects != nil {
		return *d.effects
	}
	joined, final := summary.Effects{Repeatable: true}, true
	for _, f := range d.Methods {
		joined.Writes.AddSet(f.Writes)
		joined.WritesOnSuccess.AddSet(f.WritesOnSuccess)
		joined.Recovers, joined.Repeatable = joined.Recovers || f.Recovers, joined.Repeatable && f.Repeatable
		final = final && f.settled
	}
	if final {
		d.effects = &joined
	}
	return joined
}
