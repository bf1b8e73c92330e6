package cmmcore

import (
	"strings"
	"testing"
)

// countUp builds: for i := 0; i < limit; i++ { uint_8(i) }.
func countUp(limit int64) (f *Func, cast *Value) {
	f = NewFunc("countUp")
	t := Sint(64)
	head, body, done := f.NewBlock(), f.NewBlock(), f.NewBlock()
	f.Entry().Jump(head)
	i := head.Phi(t)
	head.Branch(head.Apply(Lt, Boolean, 0, i, f.Const(t, Int64(limit))), body, done)
	cast = body.Apply(Cast, Uint(8), 0, i).Watch()
	i.SetArgs(f.Const(t, Int64(0)), body.Apply(Add, t, Overflow, i, f.Const(t, Int64(1))))
	body.Jump(head)
	return f, cast
}

func TestLoopBound(t *testing.T) {
	for limit, want := range map[int64]Fault{256: 0, 257: Overflow} {
		f, cast := countUp(limit)
		if err := f.Validate(); err != nil {
			t.Fatal(err)
		}
		o := Analyze(f).Outcome(cast)
		if o.Faults != want || o.X != Between(Int64(0), Int64(limit-1)) || o.Always(Overflow) {
			t.Errorf("limit %d: got %+v", limit, o)
		}
	}
}

func TestString(t *testing.T) {
	f, _ := countUp(10)
	const want = `func countUp
b0:
	jump b1
b1: from b0 b2
	v0 : sint_64 = phi 0 v6
	v2 : boolean = lt v0 10
	if v2 then b2 else b3
b2: from b1
	v3 : uint_8 = cast v0
	v6 : sint_64 = add v0 1 trap overflow
	jump b1
b3: from b1
	stop
`
	if got := f.String(); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestValidate(t *testing.T) {
	for want, build := range map[string]func(f *Func, b *Block){
		"leads to the entry": func(f *Func, b *Block) { b.Jump(b) },
		"not a boolean":      func(f *Func, b *Block) { b.Branch(b.Input(Integer), f.NewBlock(), f.NewBlock()) },
		"does not fit":       func(f *Func, b *Block) { b.Observe(f.Const(Uint(8), Int64(256))) },
		"has type sint_8":    func(f *Func, b *Block) { b.Apply(Neg, Uint(8), 0, b.Input(Sint(8))) },
		"number of operands": func(f *Func, b *Block) { b.Apply(Add, Nat, 0, b.Input(Nat)) },
		"another function":   func(f *Func, b *Block) { b.Observe(NewFunc("g").Entry().Input(Nat)) },
		"has no result":      func(f *Func, b *Block) { b.Observe(b.Observe()) },
		"0 arguments for 1": func(f *Func, b *Block) {
			next := f.NewBlock()
			b.Jump(next)
			next.Phi(Nat)
		},
		"not defined on every path": func(f *Func, b *Block) {
			then, done := f.NewBlock(), f.NewBlock()
			b.Branch(nil, then, done)
			then.Jump(done)
			done.Observe(then.Input(Nat))
		},
	} {
		f := NewFunc("f")
		build(f, f.Entry())
		if err := f.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
