package domain

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// number returns a member of t that tends to lie near a power of two.
func number(r *rand.Rand, t Type) Int {
	for {
		size := t.Width()
		if size == 0 {
			size = []int{4, 66, 200}[r.IntN(3)]
		}
		n := new(big.Int).SetBit(new(big.Int), []int{r.IntN(size + 1), size, size - 1, 0}[r.IntN(4)], 1)
		if r.IntN(3) == 0 {
			n.Mul(n, new(big.Int).SetUint64(r.Uint64())).Rsh(n, 64)
		}
		if n.Add(n, big.NewInt(r.Int64N(7)-3)); r.IntN(2) == 0 {
			n.Neg(n)
		}
		if t.Range().Contains(BigInt(n)) {
			return BigInt(n)
		}
	}
}

// around returns some range within t that holds n. Joining single numbers
// leaves known bits and holes.
func around(r *rand.Rand, t Type, n Int) Range {
	s := Only(n)
	for range r.IntN(3) {
		s = s.Join(Only(number(r, t)))
	}
	switch r.IntN(6) {
	case 0:
		return Between(t.Range().lo, s.hi)
	case 1:
		return Between(s.lo, t.Range().hi)
	case 2:
		return Between(s.lo, s.hi)
	}
	return s
}

var wideTypes = []Type{Sint(8), Uint(8), Sint(32), Sint(64), Uint(64), Sint(128), Uint(128), Uint(200), Integer, Nat}

func TestAgainstMathBig(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 10000 {
		typ, target := wideTypes[r.IntN(len(wideTypes))], wideTypes[r.IntN(len(wideTypes))]
		for _, op := range allOps {
			a, b := number(r, typ), number(r, typ)
			if (op == Shl || op == Shr) && b.Sign() > 0 {
				b = Int64(r.Int64N(128))
			}
			x, y := around(r, typ, a), around(r, typ, b)
			for _, o := range operations(op, typ, target) {
				exact, value, faults := concrete(o, a.Big(), b.Big())
				fail := func(what string, got ...any) {
					t.Fatalf("%v on %s in %s and %s in %s gives %v: %s is %v", o, a, x, b, y, value, what, got)
				}
				if got := o.OperandFaults(x, y); faults&^got != 0 {
					fail("OperandFaults", got)
				}
				if got := o.Exact(x, y); exact != nil && !got.Contains(BigInt(exact)) {
					fail("Exact", got)
				}
				if value == nil {
					continue
				}
				if got := o.Forward(x, y); !got.Contains(BigInt(value)) {
					fail("Forward", got)
				}
				want := around(r, o.Type, BigInt(value))
				if p, q := o.Backward(x, y, want); !p.Contains(a) || !q.Contains(b) {
					fail("Backward", want, p, q)
				}
			}
		}
	}
}

func TestLattice(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 20000 {
		typ := wideTypes[r.IntN(len(wideTypes))]
		a, b := number(r, typ), number(r, typ)
		x, y, z := around(r, typ, a), around(r, typ, b), around(r, typ, a)
		if got := x.Join(y); !got.Contains(a) || !got.Contains(b) || !x.Within(got) || !y.Within(got) {
			t.Fatalf("%s join %s = %s", x, y, got)
		}
		if got := x.Widen(y, []Int{number(r, typ)}, typ.Range()); !x.Within(got) || !y.Within(got) {
			t.Fatalf("%s widen %s = %s", x, y, got)
		}
		if got := x.Meet(z); !got.Contains(a) || !got.Within(x) || !got.Within(z) {
			t.Fatalf("%s meet %s = %s", x, z, got)
		}
		if x.Within(y) && !y.Contains(a) {
			t.Fatalf("%s is within %s, which lacks %s", x, y, a)
		}
		var decoded Range
		data, _ := x.MarshalBinary()
		if err := decoded.UnmarshalBinary(data); err != nil || !decoded.Within(x) || !x.Within(decoded) {
			t.Fatalf("%s decodes as %s, %v", x, decoded, err)
		}
	}
}

func TestPrecision(t *testing.T) {
	in := func(lo, hi int64) Range { return Between(Int64(lo), Int64(hi)) }
	int64s := Sint(64).Range()
	backward := func(o Operation, x, y, want Range) Range {
		x, _ = o.Backward(x, y, want)
		return x
	}
	for _, test := range []struct {
		got  Range
		want string
	}{
		{Wrap(Uint(8), in(256, 260)), "[0, 4]"},
		{Wrap(Uint(8), in(250, 260)), "[0, 255]"},
		{Wrap(Sint(8), in(1, 200)), "[-128, 127] except 0"},
		{Operation{Op: Or, Type: Sint(8)}.Forward(Sint(8).Range(), True), "[-127, 127] except 0"},
		{Operation{Op: And, Type: Integer}.Forward(Integer.Range(), in(0, 255)), "[0, 255]"},
		{Operation{Op: Rem, Type: Sint(64)}.Forward(int64s, in(60, 60)), "[-59, 59]"},
		{Operation{Op: Shl, Type: Uint(8)}.Forward(True, in(0, 7)), "[1, 128]"},
		{backward(Operation{Op: Cast, Type: Uint(64)}, int64s, Range{}, in(0, 255)), "[0, 255]"},
		{backward(Operation{Op: Sub, Type: Uint(8)}, in(0, 255), in(48, 48), in(0, 9)), "[48, 57]"},
		{backward(Operation{Op: Shr, Type: Sint(64)}, int64s, in(8, 8), False), "[0, 255]"},
		{backward(Operation{Op: AndNot, Type: Sint(64)}, int64s, in(255, 255), False), "[0, 255]"},
	} {
		if test.got.String() != test.want {
			t.Errorf("got %s, want %s", test.got, test.want)
		}
	}
}

func TestMachineTypesDoNotAllocate(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for _, typ := range []Type{Sint(8), Uint(32), Sint(64), Uint(64)} {
		var ranges []Range
		for range 40 {
			ranges = append(ranges, around(r, typ, number(r, typ)))
		}
		for _, op := range allOps {
			for _, o := range operations(op, typ, Sint(64)) {
				allocs := testing.AllocsPerRun(1, func() {
					for _, x := range ranges {
						for _, y := range ranges {
							o.Backward(x, y, o.Forward(x, y))
							o.Backward(x, y, y.Meet(o.Type.Range()))
							x.Widen(y, nil, typ.Range())
						}
					}
				})
				if allocs != 0 {
					t.Errorf("%v allocates %v times", o, allocs)
				}
			}
		}
	}
}

func BenchmarkForward(b *testing.B) {
	x, y := Between(Int64(-1000), Int64(1<<40)), Between(Int64(3), Int64(17))
	for _, op := range allOps {
		b.Run(op.String(), func(b *testing.B) {
			b.ReportAllocs()
			o := operations(op, Sint(64), Uint(32))[0]
			for b.Loop() {
				o.Forward(x, y)
			}
		})
	}
}
