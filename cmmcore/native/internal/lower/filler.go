package lower

import (
	"slices"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/cmmcore/internal/domain"
)

// A filler is a phi's argument for a path on which its variable is unassigned.
// No execution reads it, so any number is sound, and one that a nearby
// statement stores anyway does not widen the variable's range.
type filler struct {
	*variable
	seen  int // how many of the variable's stores come before it
	side  side
	input *cmmcore.Value
	limit cmmcore.Range // a single number
}

// A side says where the stores are that reach a phi.
type side bool

const (
	behind side = false // where branches meet
	ahead  side = true  // at the head of a loop
)

func (l *lowerer) noteStore(x *variable, value *cmmcore.Value) {
	if x.startsEmpty {
		x.stores = append(x.stores, l.observe(value))
	}
}

func (l *lowerer) orFiller(x *variable, value *cmmcore.Value, stores side) *cmmcore.Value {
	if value != nil {
		return value
	}
	if f := x.lastFiller; f == nil || f.seen != len(x.stores) || f.side != stores {
		f = &filler{x, len(x.stores), stores, l.Func.Entry().Input(x.typ), domain.Only(cmmcore.Int{})}
		f.input.Limit(&f.limit)
		x.lastFiller, l.fillers = f, append(l.fillers, f)
	}
	return x.lastFiller.input
}

// sources returns the stores to take a number from, nearest first.
func (f *filler) sources() []*cmmcore.Value {
	const most = 4
	if f.side == ahead {
		return f.stores[f.seen:min(f.seen+most, len(f.stores))]
	}
	stores := slices.Clone(f.stores[max(0, f.seen-most):f.seen])
	slices.Reverse(stores)
	return stores
}

// guessFillers uses the constants that are stored, which often saves a second analysis.
func (l *lowerer) guessFillers() {
	for _, f := range l.fillers {
		if stores := f.sources(); len(stores) > 0 {
			if n, ok := folded(stores[0].Args()[0]); ok {
				f.limit = domain.Only(n)
			}
		}
	}
}

// Analyze runs the core's interpreter, again if that suggests better fillers.
func (p *Program) Analyze() *cmmcore.Result {
	const maxRepeats = 2
	result := cmmcore.Analyze(p.Func)
	for range maxRepeats {
		changed := false
		for _, f := range p.fillers {
			changed = f.improve(result) || changed
		}
		if !changed {
			break
		}
		result = cmmcore.Analyze(p.Func)
	}
	return result
}

// improve moves f into the range of the nearest store that is reached, and
// reports whether it was outside.
func (f *filler) improve(result *cmmcore.Result) bool {
	for _, store := range f.sources() {
		stored := result.Before(store).Range(store.Args()[0])
		if stored.IsEmpty() {
			continue
		}
		if f.limit.Within(stored) {
			return false
		}
		for _, n := range [...]cmmcore.Int{stored.Lo(), stored.Hi(), cmmcore.Int64(1)} {
			if !n.IsInf() {
				f.limit = domain.Only(n)
				return true
			}
		}
	}
	return false
}
