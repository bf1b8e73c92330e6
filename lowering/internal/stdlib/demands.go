package stdlib

import (
	"go/types"
	"math"
	"strings"
	"unicode"

	"github.com/bitrange/bitrange/cmmcore"
)

// A Demand is a condition on the arguments of a function, which panics if it is not met:
// that Subject is at least Limit or, if High, at most that.
type Demand struct {
	Subject, Limit Operand
	High           bool

	// Allocates says instead that there must be room for Subject elements of the
	// result, or else bytes. If Limit is a length, it is that many times as much.
	Allocates bool
	// SizedBy, if set, relates the least Subject to the argument in Limit.
	SizedBy *cmmcore.Contract
}

// An Operand is an argument (the receiver is the first), its length, or a constant.
type Operand struct {
	Arg      int // -1 for a constant
	Length   bool
	Constant int64
}

func count(i int) Operand      { return Operand{Arg: i} }
func lengthOf(i int) Operand   { return Operand{Arg: i, Length: true} }
func constant(n int64) Operand { return Operand{Arg: -1, Constant: n} }

func (o Operand) from(n int64) Demand          { return o.atLeast(constant(n)) }
func (o Operand) atLeast(limit Operand) Demand { return Demand{Subject: o, Limit: limit} }
func (o Operand) atMost(limit Operand) Demand  { return Demand{Subject: o, Limit: limit, High: true} }

// allocates demands a count that is not negative, and room for that many times factor.
func (o Operand) allocates(factor Operand) []Demand {
	return []Demand{o.from(0), {Subject: o, Limit: factor, Allocates: true}}
}

// holds demands room for the encoding of an argument. Each step is a size and the arguments that have it.
func (o Operand) holds(value Operand, steps ...[3]cmmcore.Int) Demand {
	sizes := new(cmmcore.Contract)
	for _, step := range steps {
		sizes.Cases = append(sizes.Cases, cmmcore.Case{Ranges: []cmmcore.Range{cmmcore.Between(step[0], step[0]), cmmcore.Between(step[1], step[2])}})
	}
	return Demand{Subject: o, Limit: value, SizedBy: sizes}
}

func step(size, lo, hi int64) [3]cmmcore.Int {
	return [3]cmmcore.Int{cmmcore.Int64(size), cmmcore.Int64(lo), cmmcore.Int64(hi)}
}

// varintSteps gives each size to the numbers of up to seven bits a byte that no smaller size holds.
func varintSteps(fits func(bits int) cmmcore.Type) (steps [][3]cmmcore.Int) {
	one, smaller := cmmcore.Int64(1), fits(7).Range()
	steps = append(steps, [3]cmmcore.Int{one, smaller.Lo(), smaller.Hi()})
	for size := 2; size <= 10; size++ {
		r, n := fits(7*size).Range(), cmmcore.Int64(int64(size))
		steps = append(steps, [3]cmmcore.Int{n, smaller.Hi().Add(one), r.Hi()}, [3]cmmcore.Int{n, r.Lo(), smaller.Lo().Sub(one)})
		smaller = r
	}
	return steps
}

var demands = func() map[string][]Demand {
	table := make(map[string][]Demand)
	define := func(prefixes, names string, list ...Demand) {
		for prefix := range strings.FieldsSeq(prefixes) {
			for name := range strings.FieldsSeq(names) {
				table[prefix+"."+name] = list
			}
		}
	}
	once := constant(1)

	const v1, v2 = "math/rand", "math/rand/v2"
	const bounded1, bounded2 = "Intn Int31n Int63n", "IntN Int32N Int64N UintN Uint32N Uint64N"
	define(v1, bounded1, count(0).from(1))
	define(v1+".Rand", bounded1, count(1).from(1))
	define(v2, bounded2+" N", count(0).from(1))
	define(v2+".Rand", bounded2, count(1).from(1))
	define(v1+" "+v2, "Shuffle", count(0).from(0))
	define(v1+".Rand "+v2+".Rand", "Shuffle", count(1).from(0))
	define(v1+" "+v2, "Perm", count(0).allocates(once)...)
	define(v1+".Rand "+v2+".Rand", "Perm", count(1).allocates(once)...)

	define("strings bytes slices", "Repeat", count(1).allocates(lengthOf(0))...)
	define("strings.Builder bytes.Buffer slices", "Grow", count(1).allocates(once)...)
	define("bytes.Buffer", "Next", count(1).from(0))
	define("slices", "Chunk", count(1).from(1))
	define("slices", "Insert", count(1).from(0), count(1).atMost(lengthOf(0)))
	define("slices", "Delete Replace", count(1).from(0), count(2).atLeast(count(1)), count(2).atMost(lengthOf(0)))
	define("slices", "Min Max MinFunc MaxFunc", lengthOf(0).from(1))

	define("time", "NewTicker", count(0).from(1))
	define("time.Ticker", "Reset", count(1).from(1))
	define("strconv", "FormatInt FormatUint", count(1).from(2), count(1).atMost(constant(36)))
	define("strconv", "AppendInt AppendUint", count(2).from(2), count(2).atMost(constant(36)))

	const binary = "encoding/binary"
	for bits, size := range map[string]int64{"16": 2, "32": 4, "64": 8} {
		define(binary+".bigEndian "+binary+".littleEndian "+binary+".ByteOrder", "Uint"+bits+" PutUint"+bits, lengthOf(1).from(size))
	}
	define(binary, "PutUvarint", lengthOf(0).holds(count(1), varintSteps(cmmcore.Uint)...))
	define(binary, "PutVarint", lengthOf(0).holds(count(1), varintSteps(cmmcore.Sint)...))
	// What is no rune is written as utf8.RuneError.
	define("unicode/utf8", "EncodeRune", lengthOf(0).holds(count(1), step(3, math.MinInt32, -1), step(1, 0, 0x7f), step(2, 0x80, 0x7ff),
		step(3, 0x800, 0xffff), step(4, 0x10000, unicode.MaxRune), step(3, unicode.MaxRune+1, math.MaxInt32)))

	define("unsafe", "Slice String", count(1).allocates(once)...)
	return table
}()

// demanding holds the last words of the names in demands, which saves building most names.
var demanding = func() map[string]bool {
	set := make(map[string]bool)
	for name := range demands {
		set[name[strings.LastIndexByte(name, '.')+1:]] = true
	}
	return set
}()

// Demands returns what a function or method of the standard library demands of its arguments, or nil.
func Demands(fn *types.Func) []Demand {
	if !demanding[fn.Name()] {
		return nil
	}
	return demands[Name(fn)]
}

// UnsafeDemands returns the same for a built-in function, of which only those of unsafe have any.
func UnsafeDemands(builtin string) []Demand { return demands["unsafe."+builtin] }

// IsAtomicAdd reports whether fn adds its second operand to what the first points to, and returns the sum.
func IsAtomicAdd(fn *types.Func) bool {
	return strings.HasPrefix(fn.Name(), "Add") && fn.Pkg() != nil && fn.Pkg().Path() == "sync/atomic"
}
