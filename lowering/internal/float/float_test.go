package float

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/bitrange/bitrange/cmmcore"
)

const trials = 3000

type sampler struct{ *rand.Rand }

func newSampler() sampler { return sampler{rand.New(rand.NewPCG(1, 2))} }

var edges = []float64{0, 0.5, 1, 2, 3, 10, 255, 709.5, 1023, 0x1p24, 0x1p31, 0x1p53, 0x1p63, 0x1p-1074, 0x1p-1030, 0x1p-149, math.MaxFloat32, math.MaxFloat64, inf}

func (g sampler) number() float64 {
	x := edges[g.IntN(len(edges))]
	switch g.IntN(6) {
	case 0:
		x = above(x)
	case 1:
		x = below(x)
	case 2:
		x = math.Ldexp(g.Float64(), g.IntN(16)-4)
	case 3:
		x = ranked(g.Int64N(infinityRank))
	}
	if g.IntN(3) == 0 {
		return -x
	}
	return x
}

// member returns a float of precision p, and a set that holds it.
func (g sampler) member(p Precision) (float64, Set) {
	x := g.number()
	if p == Single {
		x = single(x)
	}
	if g.IntN(12) == 0 {
		x = math.NaN()
	}
	s := Only(x)
	for range g.IntN(3) {
		s = s.join(Only(g.number()))
	}
	return x, s.orNaN(g.IntN(4) == 0)
}

var functions = map[Op][]func(x, y float64) float64{
	Add:         {func(x, y float64) float64 { return x + y }},
	Sub:         {func(x, y float64) float64 { return x - y }},
	Mul:         {func(x, y float64) float64 { return x * y }},
	Div:         {func(x, y float64) float64 { return x / y }},
	Min:         {func(x, y float64) float64 { return min(x, y) }},
	Max:         {func(x, y float64) float64 { return max(x, y) }},
	Neg:         {func(x, _ float64) float64 { return -x }},
	Convert:     {func(x, _ float64) float64 { return x }},
	Abs:         unary(math.Abs),
	Floor:       unary(math.Floor),
	Ceil:        unary(math.Ceil),
	Trunc:       unary(math.Trunc),
	Round:       unary(math.Round),
	RoundToEven: unary(math.RoundToEven),
	Sqrt:        unary(math.Sqrt),
	Log:         unary(math.Log),
	Log2:        unary(math.Log2),
	Log10:       unary(math.Log10),
	Exp:         unary(math.Exp),
	Exp2:        unary(math.Exp2),
	Wave:        append(unary(math.Sin), unary(math.Cos)...),
	Pow:         {math.Pow},
	Mod:         {math.Mod},
	MathMin:     {math.Min},
	MathMax:     {math.Max},
}

func unary(f func(float64) float64) []func(x, y float64) float64 {
	return []func(x, y float64) float64{func(x, _ float64) float64 { return f(x) }}
}

func TestOperations(t *testing.T) {
	g := newSampler()
	for op := Add; op <= MathMax; op++ {
		for range trials {
			o, from := Operation{Op: op, Part: Part(g.IntN(2)), Precision: Double}, Double
			if op <= Convert && g.IntN(2) == 0 {
				if o.Precision = Single; op != Convert {
					from = Single
				}
			}
			x, xs := g.member(from)
			y, ys := g.member(from)
			if o.Square = op == Mul && g.IntN(4) == 0; o.Square {
				y, ys = x, xs
			}
			result := functions[op][g.IntN(len(functions[op]))](x, y)
			if o.Precision == Single {
				result = float64(float32(result))
			}
			want := Only(result).Range(o.Part)
			if !want.Within(o.Forward(ranges(xs, ys))) {
				t.Fatalf("%+v of %v in %v and %v in %v is %v, not in %v", o, x, xs, y, ys, result, o.apply(xs, ys))
			}
			if a, b := operands(o.Backward(ranges(xs, ys), want)); !a.Contains(x) || !b.Contains(y) {
				t.Fatalf("%+v of %v in %v and %v in %v is %v, but they narrow to %v and %v", o, x, xs, y, ys, result, a, b)
			}
		}
	}
}

func TestFusedSum(t *testing.T) {
	g := newSampler()
	for range 10 * trials {
		x, y := g.number(), g.number()
		z, zs := g.member(Double)
		product := float64(x * y)
		if g.IntN(2) == 0 {
			z, zs = -product, Only(-product)
		}
		sum := Operation{Op: Add, Precision: Double, Products: [2]bool{true, false}}.apply(Only(product), zs)
		if fused := math.FMA(x, y, z); !sum.Contains(fused) {
			t.Fatalf("%v*%v + %v is %v when fused, not in %v", x, y, z, fused, sum)
		}
	}
}

func TestTests(t *testing.T) {
	g := newSampler()
	for range 5 * trials {
		x, xs := g.member(Double)
		y, ys := g.member(Double)
		for test, outcome := range map[Test]bool{Less: x < y, LessOrEqual: x <= y, Equal: x == y, IsNaN: math.IsNaN(x), IsInf: math.IsInf(x, 0)} {
			want := cmmcore.Between(cmmcore.Int{}, cmmcore.Int{})
			if outcome {
				want = cmmcore.Between(cmmcore.Int64(1), cmmcore.Int64(1))
			}
			a, b := operands(test.Backward(ranges(xs, ys), want))
			if !want.Within(test.Forward(ranges(xs, ys))) || !a.Contains(x) || test < IsNaN && !b.Contains(y) {
				t.Fatalf("test %d of %v in %v and %v in %v is %t, but they narrow to %v and %v", test, x, xs, y, ys, outcome, a, b)
			}
		}
	}
}

func TestFromInteger(t *testing.T) {
	g := newSampler()
	integer := func() int64 { return (1<<g.IntN(64) + 1<<g.IntN(64) + g.Int64N(3) - 2) * (1 - 2*g.Int64N(2)) }
	for range trials {
		n, other := integer(), integer()
		signed, unsigned := cmmcore.Int64(n), cmmcore.BigInt(new(big.Int).SetUint64(uint64(n)))
		for _, c := range []struct {
			FromInteger
			n      cmmcore.Int
			result float64
		}{
			{FromInteger{Up, Double, 0}, signed, float64(n)},
			{FromInteger{Down, Single, 0}, signed, float64(float32(n))},
			{FromInteger{Down, Double, 0}, unsigned, float64(uint64(n))},
			{FromInteger{Up, Single, 0}, unsigned, float64(float32(uint64(n)))},
			{FromInteger{Up, Double, time.Second}, signed, time.Duration(n).Seconds()},
			{FromInteger{Up, Double, time.Minute}, signed, time.Duration(n).Minutes()},
			{FromInteger{Down, Double, time.Hour}, signed, time.Duration(n).Hours()},
		} {
			args := cmmcore.Operands{cmmcore.Between(c.n, c.n).Join(cmmcore.Between(cmmcore.Int64(other), cmmcore.Int64(other)))}
			if want := Only(c.result).Range(c.Part); !want.Within(c.Forward(args)) || !c.Backward(args, want)[0].Contains(c.n) {
				t.Fatalf("%+v fails within %v", c, args[0])
			}
		}
	}
}

func TestToInteger(t *testing.T) {
	for _, c := range []struct {
		from Set
		to   cmmcore.Type
		want string
	}{
		{Set{Lo: -0.9, Hi: 9.9}, cmmcore.Uint(8), "[0, 9]"},
		{Set{Lo: -1, Hi: 9.9}, cmmcore.Uint(8), "[0, 255]"},
		{Set{Lo: 1, Hi: 2, NaN: true}, cmmcore.Uint(8), "[0, 255]"},
		{Set{Lo: 1, Hi: below(0x1p63)}, cmmcore.Sint(64), "[1, 9223372036854774784]"},
		{Set{Lo: 1, Hi: 0x1p63}, cmmcore.Sint(64), cmmcore.Sint(64).Range().String()},
		{Only(inf), cmmcore.Uint(64), cmmcore.Uint(64).Range().String()},
	} {
		if got := (ToInteger{Type: c.to}).Forward(ranges(c.from, none)); got.String() != c.want {
			t.Errorf("%v as %s: got %s, want %s", c.from, c.to, got, c.want)
		}
	}
}
