package cmmcore

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bitrange/bitrange/cmmcore/internal/domain"
)

var graphs = flag.Int("graphs", 4000, "number of random control-flow graphs to test")

// randomFunc builds a function on four 4-bit variables whose jumps go
// anywhere, so that loops nest, overlap and have several entries.
func randomFunc(r *rand.Rand) (f *Func, exits []*Value) {
	f = NewFunc("random")
	types := []Type{Sint(4), Uint(4)}
	t := types[r.IntN(2)]
	blocks := []*Block{f.Entry()}
	for range 2 + r.IntN(7) {
		blocks = append(blocks, f.NewBlock())
	}
	targets := make([][]*Block, len(blocks))
	edgesInto := make(map[*Block]int)
	for i := range blocks[:len(blocks)-1] {
		targets[i] = []*Block{blocks[i+1]}
		if r.IntN(4) > 0 {
			targets[i] = slices.Insert(targets[i], r.IntN(2), blocks[1+r.IntN(len(blocks)-1)])
		}
		for _, to := range targets[i] {
			edgesInto[to]++
		}
	}
	constant := func() *Value { return f.Const(t, Int64(r.Int64N(8)*r.Int64N(2)|r.Int64N(2))) }
	params := []*Value{f.Entry().Input(t), f.Entry().Input(t)}
	atEnd := make([][]*Value, len(blocks))
	for i, b := range blocks {
		vars := []*Value{params[0], params[1], constant(), constant()}
		if edgesInto[b] > 1 {
			for j := range vars {
				vars[j] = b.Phi(t)
			}
		} else if i > 0 {
			vars = slices.Clone(atEnd[i-1])
		}
		operand := func() *Value {
			return []*Value{constant(), params[r.IntN(2)], vars[r.IntN(4)], vars[r.IntN(4)]}[r.IntN(4)]
		}
		for range r.IntN(4) {
			op := []Op{Add, Add, Sub, Sub, Add + Op(r.IntN(int(Cast)))}[r.IntN(5)]
			args, traps := []*Value{vars[r.IntN(4)], operand()}, Fault(0)
			if op.IsUnary() {
				args = args[:1]
			}
			if op == Cast {
				args[0] = b.Apply(Cast, types[r.IntN(2)], 0, args[0]).Watch()
			}
			if r.IntN(4) == 0 {
				traps = Overflow | WideCount
			}
			vars[r.IntN(4)] = b.Apply(op, t, traps, args...).Watch()
		}
		b.Observe(vars...)
		switch atEnd[i] = vars; len(targets[i]) {
		case 0:
			exits = append(exits, b.Observe(vars[0], vars[1], params[0], params[1]))
		case 1:
			b.Jump(targets[i][0])
		default:
			b.Branch(b.Apply(Eq+Op(r.IntN(4)), Boolean, 0, vars[r.IntN(4)], operand()), targets[i][0], targets[i][1])
		}
	}
	for _, b := range blocks {
		for j, phi := range b.phis {
			for _, p := range b.preds {
				phi.args = append(phi.args, atEnd[p.index][j])
			}
		}
	}
	return f, exits
}

// run executes f, with the domain's arithmetic on single numbers,
// and calls visit before each instruction.
func run(f *Func, r *rand.Rand, visit func(v *Value, env []Range)) {
	env := make([]Range, len(f.values))
	for _, v := range f.values {
		if v.kind == Const {
			env[v.id] = *v.limit
		} else if v.kind == Input {
			env[v.id] = domain.Wrap(v.Type(), domain.Only(Int64(r.Int64N(16))))
		}
	}
	at := edge{to: f.Entry()}
	for range 60 {
		b, old := at.to, slices.Clone(env)
		for _, phi := range b.phis {
			env[phi.id] = old[phi.args[at.slot].id]
		}
		for _, v := range b.body {
			if visit(v, env); v.kind == Apply {
				if env[v.id] = v.operation.Forward(env[v.args[0].id], env[v.args[len(v.args)-1].id]); env[v.id].IsEmpty() {
					return
				}
			}
		}
		if len(b.succs) == 0 {
			return
		}
		if at = b.succs[0]; b.cond != nil && env[b.cond.id] == domain.False {
			at = b.succs[1]
		}
	}
}

// provedOrders returns some of the orders that are proved between neighbours in a list of values.
func provedOrders(p Point, values []*Value) (proved []Bound) {
	for x := range values {
		if b := (Bound{x, (x + 1) % len(values), int64(x%2 - 1)}); p.AtMost(values[b.X], values[b.Y], b.Slack) {
			proved = append(proved, b)
		}
	}
	return proved
}

func TestRandomGraphs(t *testing.T) {
	for seed := range *graphs {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		f, exits := randomFunc(r)
		if err := f.Validate(); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, f)
		}
		result := Analyze(f)
		summary := result.Summarize(2, 4, exits...)
		claims, outcomes := make(map[*Value][]Range), make(map[*Value]Outcome)
		orders := make(map[*Value][]Bound)
		for _, v := range f.values {
			if v.watched {
				for _, arg := range v.args {
					claims[v] = append(claims[v], result.Before(v).Range(arg))
				}
				if v.kind == Observe && seed%4 == 0 {
					orders[v] = provedOrders(result.Before(v), v.args)
				}
				if v.kind == Apply {
					outcomes[v] = result.Outcome(v)
				}
			}
		}
		for range 12 {
			run(f, r, func(v *Value, env []Range) {
				var operands []Range
				for i, claim := range claims[v] {
					if operands = append(operands, env[v.args[i].id]); !operands[i].Within(claim) {
						t.Fatalf("seed %d: %s: operand %d is %s, not in %s\n%s", seed, v, i, operands[i], claim, f)
					}
				}
				for _, b := range orders[v] {
					if operands[b.X].Lo().Cmp(operands[b.Y].Lo().Add(Int64(b.Slack))) > 0 {
						t.Fatalf("seed %d: %s: the operands %v break %v\n%s", seed, v, operands, b, f)
					}
				}
				if o, ok := outcomes[v]; ok {
					if exact := v.operation.Exact(operands[0], operands[len(operands)-1]); !o.Reached || !exact.Within(o.Exact) {
						t.Fatalf("seed %d: %s is %s, not in %s\n%s", seed, v, exact, o.Exact, f)
					}
				}
				holds := func(c Case) bool { return c.given(operands, make([]Range, len(operands))) }
				if v == exits[0] && !slices.ContainsFunc(summary.Cases, holds) {
					t.Fatalf("seed %d: %v breaks the summary %v\n%s", seed, operands, summary, f)
				}
			})
		}
	}
}
