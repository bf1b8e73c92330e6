package cmmcore

import "testing"

func only(n int64) Range { return Between(Int64(n), Int64(n)) }

func TestAssumingAnInput(t *testing.T) {
	f, word := NewFunc("f"), Sint(64)
	entry, then := f.Entry(), f.NewBlock()
	x, y := entry.Input(word), entry.Input(word)
	entry.Branch(entry.Apply(Lt, Boolean, 0, x, y), then, f.NewBlock())
	cast := then.Apply(Cast, Uint(8), 0, x).Watch()
	r := Analyze(f)

	if o := r.Assuming(map[*Value]Range{x: only(256)}).Outcome(cast); !o.Always(Overflow) {
		t.Errorf("x is 256: got %+v", o)
	}
	if o := r.Assuming(map[*Value]Range{x: only(256), y: only(256)}).Outcome(cast); o.Reached {
		t.Errorf("both are 256: got %+v", o)
	}
	if o := r.Outcome(cast); o.Faults != Overflow || o.Always(Overflow) {
		t.Errorf("the first result changed to %+v", o)
	}
	if c, ok := r.Before(cast).Excess(x, y); !ok || c != -1 {
		t.Errorf("x exceeds y by %d, %t; want -1", c, ok)
	}
	if c, ok := r.Before(cast).Excess(y, x); ok {
		t.Errorf("y exceeds x by %d, want no bound", c)
	}
}

func TestAssumingAnIteration(t *testing.T) {
	f, cast := countUp(300)
	r, i := Analyze(f), cast.Args()[0]
	for n, want := range map[int64]Range{255: only(255), 256: only(256), 300: {}, -1: {}} {
		if o := r.Assuming(map[*Value]Range{i: only(n)}).Outcome(cast); o.X != want {
			t.Errorf("i is %d: got %+v", n, o)
		}
	}
}
