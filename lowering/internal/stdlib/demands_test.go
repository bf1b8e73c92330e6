package stdlib

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/big"
	"math/rand"
	rand2 "math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf8"
	"unsafe"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

var room [1 << 12]byte

// The race detector's pointer checks would turn the panics of these two into fatal errors.

//go:nocheckptr
func unsafeSlice(_ bool, n int) []byte { return unsafe.Slice(&room[0], n) }

//go:nocheckptr
func unsafeString(_ bool, n int) string { return unsafe.String(&room[0], n) }

// demandingFuncs returns every function that has demands, by name.
func demandingFuncs() map[string]any {
	funcs := map[string]any{
		"math/rand/v2.N":    rand2.N[int16],
		"slices.Repeat":     slices.Repeat[[]int],
		"slices.Grow":       slices.Grow[[]int],
		"slices.Chunk":      slices.Chunk[[]int],
		"slices.Insert":     slices.Insert[[]int],
		"slices.Delete":     slices.Delete[[]int],
		"slices.Replace":    slices.Replace[[]int],
		"slices.Min":        slices.Min[[]int],
		"slices.Max":        slices.Max[[]int],
		"slices.MinFunc":    slices.MinFunc[[]int],
		"slices.MaxFunc":    slices.MaxFunc[[]int],
		"unsafe.Slice":      unsafeSlice,
		"unsafe.String":     unsafeString,
		"time.NewTicker":    func(d time.Duration) { time.NewTicker(d).Stop() },
		"time.Ticker.Reset": func(_ bool, d time.Duration) { t := time.NewTicker(time.Hour); defer t.Stop(); t.Reset(d) },
	}
	for _, fn := range []any{
		rand.Intn, rand.Int31n, rand.Int63n, rand.Perm, (*rand.Rand).Intn, (*rand.Rand).Int31n, (*rand.Rand).Int63n, (*rand.Rand).Perm,
		rand2.IntN, rand2.Int32N, rand2.Int64N, rand2.UintN, rand2.Uint32N, rand2.Uint64N, rand2.Perm,
		(*rand2.Rand).IntN, (*rand2.Rand).Int32N, (*rand2.Rand).Int64N, (*rand2.Rand).UintN, (*rand2.Rand).Uint32N, (*rand2.Rand).Uint64N, (*rand2.Rand).Perm,
		strings.Repeat, bytes.Repeat, (*strings.Builder).Grow, (*bytes.Buffer).Grow, (*bytes.Buffer).Next,
		strconv.FormatInt, strconv.FormatUint, strconv.AppendInt, strconv.AppendUint,
		binary.PutUvarint, binary.PutVarint, utf8.EncodeRune,
	} {
		funcs[nameOf(fn)] = fn
	}
	swap := func(int, int) {}
	funcs["math/rand.Shuffle"] = func(n int8) { rand.Shuffle(int(n), swap) }
	funcs["math/rand/v2.Shuffle"] = func(n int8) { rand2.Shuffle(int(n), swap) }
	funcs["math/rand.Rand.Shuffle"] = func(r *rand.Rand, n int8) { r.Shuffle(int(n), swap) }
	funcs["math/rand/v2.Rand.Shuffle"] = func(r *rand2.Rand, n int8) { r.Shuffle(int(n), swap) }
	for name, fn := range standIns() {
		if demands[name] != nil && strings.Contains(name, "Endian") {
			funcs[name], funcs["encoding/binary.ByteOrder"+name[strings.LastIndexByte(name, '.'):]] = fn, fn
		}
	}
	return funcs
}

func TestDemandsAgainstTheLibrary(t *testing.T) {
	funcs, g := demandingFuncs(), newGenerator(t)
	for name, list := range demands {
		fn := reflect.ValueOf(funcs[name])
		if !fn.IsValid() {
			t.Errorf("%s has demands but no test", name)
			continue
		}
		g.Rand = rand2.New(rand2.NewPCG(1, 1))
		seen := make(map[bool]bool)
		for range 1000 {
			args := g.arguments(fn)
			met, modest := meets(list, args)
			if !modest {
				continue
			}
			if seen[met] = true; (invoke(fn, args) != nil) != met {
				t.Errorf("%s%v: its demands are met: %t, but the call disagrees", name, args, met)
				break
			}
		}
		if len(seen) < 2 {
			t.Errorf("%s: the demands were only ever met: %v", name, seen)
		}
	}
}

// meets reports whether the arguments meet the demands, and whether the call allocates little.
func meets(list []Demand, args []reflect.Value) (met, modest bool) {
	value := func(o Operand) cmmcore.Int {
		switch {
		case o.Arg < 0:
			return cmmcore.Int64(o.Constant)
		case o.Length:
			return facet(args[o.Arg], gotype.Len)
		}
		return facet(args[o.Arg], gotype.Scalar)
	}
	met, modest = true, true
	for _, d := range list {
		subject, limit := value(d.Subject), value(d.Limit)
		switch {
		case d.Allocates:
			modest = subject.Cmp(cmmcore.Int64(1<<12)) <= 0
		case d.SizedBy != nil:
			met = met && slices.ContainsFunc(d.SizedBy.Cases, func(c cmmcore.Case) bool {
				return c.Ranges[1].Contains(limit) && subject.Cmp(c.Ranges[0].Lo()) >= 0
			})
		case d.High:
			met = met && subject.Cmp(limit) <= 0
		default:
			met = met && subject.Cmp(limit) >= 0
		}
	}
	return met, modest
}

func TestParseLimit(t *testing.T) {
	g := rand2.New(rand2.NewPCG(1, 1))
	only := func(n int) cmmcore.Range { return cmmcore.Between(cmmcore.Int64(int64(n)), cmmcore.Int64(int64(n))) }
	for range 20_000 {
		base, size := []int{0, 0, -1, 2, 8, 10, 16, 36, 37}[g.IntN(9)], []int{0, 1, 8, 64}[g.IntN(4)]
		text := []string{"", "", "-", "+", "0x", "-0x", "0b", "0"}[g.IntN(8)] + strings.Repeat(string("179fz"[g.IntN(5)]), g.IntN(4)*g.IntN(24))
		args := cmmcore.Operands{only(len(text)), only(base)}
		limits := ParseLimit{}.Forward(args).Join(ParseLimit{Negative: true}.Forward(args))
		signed, _ := strconv.ParseInt(text, base, size)
		unsigned, _ := strconv.ParseUint(text, base, size)
		if !limits.Contains(cmmcore.Int64(signed)) || !limits.Contains(cmmcore.BigInt(new(big.Int).SetUint64(unsigned))) {
			t.Fatalf("%q in base %d gives %d and %d, not in %s", text, base, signed, unsigned, limits)
		}
	}
}

func TestKinds(t *testing.T) {
	for _, x := range []any{math.MinInt, int8(math.MinInt8), int16(math.MinInt16), int32(math.MinInt32), int64(math.MinInt64),
		^uint(0), ^uint8(0), ^uint16(0), ^uint32(0), ^uint64(0), ^uintptr(0)} {
		v, contract := reflect.ValueOf(x), byKind["Uint"]
		if v.CanInt() {
			contract = byKind["Int"]
		}
		kind := reflect.ValueOf(v).FieldByName("flag").Uint() & KindMask
		if reflect.Kind(kind) != v.Kind() || !slices.ContainsFunc(contract.Cases, func(c cmmcore.Case) bool {
			return c.Ranges[0].Contains(facet(v, gotype.Scalar)) && c.Ranges[1].Contains(cmmcore.Int64(int64(kind)))
		}) {
			t.Errorf("%T: the field says %s, or no case holds %v", x, reflect.Kind(kind), x)
		}
	}
}
