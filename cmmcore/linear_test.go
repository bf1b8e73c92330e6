package cmmcore

import (
	"math/rand/v2"
	"testing"

	"github.com/bitrange/bitrange/cmmcore/internal/domain"
)

// guardedSums builds a function that computes with three small inputs, and
// reaches its last block only past some guards, a few of which have two ways through.
func guardedSums(r *rand.Rand) (f *Func, end *Value) {
	f, t := NewFunc("sums"), Sint(6+r.IntN(3))
	b := f.Entry()
	values := []*Value{b.Input(Uint(3)), b.Input(Uint(3)), b.Input(Sint(3))}
	pick := func() *Value { return values[r.IntN(len(values))] }
	compare := func(b *Block) *Value { return b.Apply([]Op{Lt, Le, Le, Eq, Ne}[r.IntN(5)], Boolean, 0, pick(), pick()) }
	for range 3 + r.IntN(8) {
		op, y := []Op{Add, Add, Add, Sub, Sub, Sub, Mul, Mul, Div, Div, Shl, Shr, Rem, And, Min, Max}[r.IntN(16)], pick()
		if r.IntN(3) == 0 || op == Shl || op == Shr {
			y = f.Const(t, Int64(1+r.Int64N(4)))
		}
		values = append(values, b.Apply(op, t, 0, pick(), y).Watch())
		if r.IntN(3) == 0 {
			next, otherwise := f.NewBlock(), f.NewBlock()
			if b.Branch(compare(b), next, otherwise); r.IntN(3) == 0 {
				otherwise.Branch(compare(otherwise), next, f.NewBlock())
			}
			b = next
		}
	}
	return f, b.Observe(values...)
}

// executions calls visit with the values of each execution of f that reaches end.
func executions(f *Func, end *Value, visit func(env []Range)) {
	env := make([]Range, len(f.values))
	for _, v := range f.values {
		if v.kind == Const {
			env[v.id] = *v.limit
		}
	}
inputs:
	for n := range int64(1 << 9) {
		for i, v := range f.Entry().inputs {
			env[v.id] = domain.Wrap(v.Type(), only(n>>(3*i)&7))
		}
		for b := f.Entry(); ; {
			for _, v := range b.body {
				if v == end {
					visit(env)
				} else if env[v.id] = v.operation.Forward(env[v.args[0].id], env[v.args[1].id]); env[v.id].IsEmpty() {
					continue inputs
				}
			}
			switch {
			case len(b.succs) == 0:
				continue inputs
			case env[b.cond.id] == domain.True:
				b = b.succs[0].to
			default:
				b = b.succs[1].to
			}
		}
	}
}

// TestOrdersByEnumeration finds by how much each value can really exceed each other one.
// Less than that must not be proved.
func TestOrdersByEnumeration(t *testing.T) {
	beyondRelations := 0
	for seed := range *graphs / 10 {
		f, end := guardedSums(rand.New(rand.NewPCG(uint64(seed), 1)))
		if err := f.Validate(); err != nil {
			t.Fatal(err)
		}
		n := len(end.args)
		var excess []int64
		executions(f, end, func(env []Range) {
			for i := range n * n {
				d, _ := env[end.args[i/n].id].Lo().Sub(env[end.args[i%n].id].Lo()).Int64()
				if i == len(excess) {
					excess = append(excess, d)
				}
				excess[i] = max(excess[i], d)
			}
		})
		p := Analyze(f).Before(end)
		for i, most := range excess {
			x, y := end.args[i/n], end.args[i%n]
			if p.AtMost(x, y, most-1) {
				t.Fatalf("seed %d: %s can exceed %s by %d, but less is proved\n%s", seed, x.name(), y.name(), most, f)
			}
			c, related := p.Excess(x, y)
			if (!related || c > most) && p.Range(x).Hi().Sub(p.Range(y).Lo()) != Int64(most) && p.AtMost(x, y, most) {
				beyondRelations++
			}
		}
	}
	if beyondRelations < *graphs/10 {
		t.Errorf("only %d orders needed more than ranges and relations", beyondRelations)
	}
}
