package stdlib

import (
	"bufio"
	"bytes"
	"cmp"
	"container/ring"
	"crypto/cipher"
	crand "crypto/rand"
	"crypto/subtle"
	"encoding/base32"
	"encoding/base64"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"flag"
	"fmt"
	"hash"
	"image/color"
	"io"
	"io/fs"
	"log"
	"math"
	"math/big"
	"math/bits"
	"math/rand"
	rand2 "math/rand/v2"
	"net"
	"net/netip"
	"os"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"sort"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/summary"
)

// modelled lists the functions that have a model under their own name.
var modelled = []any{
	errors.New, fmt.Errorf, fmt.Fprint, fmt.Fprintf, fmt.Fprintln,
	strconv.ParseInt, strconv.ParseUint, strconv.Itoa, strconv.FormatInt, strconv.FormatUint,

	bits.Len, bits.Len8, bits.Len16, bits.Len32, bits.Len64,
	bits.LeadingZeros, bits.LeadingZeros8, bits.LeadingZeros16, bits.LeadingZeros32, bits.LeadingZeros64,
	bits.TrailingZeros, bits.TrailingZeros8, bits.TrailingZeros16, bits.TrailingZeros32, bits.TrailingZeros64,
	bits.OnesCount, bits.OnesCount8, bits.OnesCount16, bits.OnesCount32, bits.OnesCount64,
	bits.Add, bits.Add32, bits.Add64, bits.Sub, bits.Sub32, bits.Sub64,
	bits.Div, bits.Div32, bits.Div64, bits.Rem, bits.Rem32, bits.Rem64, math.Frexp,
	(*big.Int).Sign, (*big.Int).Cmp, (*big.Int).Bit, (*big.Int).BitLen,
	(*big.Float).Sign, (*big.Float).Cmp, (*big.Rat).Sign, (*big.Rat).Cmp,
	subtle.ConstantTimeCompare, subtle.ConstantTimeByteEq, subtle.ConstantTimeEq,

	strings.Compare, strings.Index, strings.IndexByte, strings.IndexRune, strings.IndexAny, strings.IndexFunc,
	strings.LastIndex, strings.LastIndexByte, strings.LastIndexAny, strings.LastIndexFunc,
	strings.Count, strings.HasPrefix, strings.HasSuffix, strings.Contains, strings.Clone,
	strings.Trim, strings.TrimLeft, strings.TrimRight, strings.TrimSpace, strings.TrimPrefix, strings.TrimSuffix,
	strings.TrimFunc, strings.TrimLeftFunc, strings.TrimRightFunc,
	strings.Cut, strings.CutPrefix, strings.CutSuffix, strings.Fields, strings.Split, strings.SplitAfter,
	bytes.Compare, bytes.Index, bytes.IndexByte, bytes.IndexRune, bytes.IndexAny, bytes.IndexFunc,
	bytes.LastIndex, bytes.LastIndexByte, bytes.LastIndexAny, bytes.LastIndexFunc,
	bytes.Count, bytes.HasPrefix, bytes.HasSuffix, bytes.Contains, bytes.Clone,
	bytes.Trim, bytes.TrimLeft, bytes.TrimRight, bytes.TrimSpace, bytes.TrimPrefix, bytes.TrimSuffix,
	bytes.TrimFunc, bytes.TrimLeftFunc, bytes.TrimRightFunc,
	bytes.Cut, bytes.CutPrefix, bytes.CutSuffix, bytes.Fields, bytes.Split, bytes.SplitAfter,
	strings.SplitN, strings.SplitAfterN, bytes.SplitN, bytes.SplitAfterN, bytes.Equal,
	(*regexp.Regexp).FindIndex, (*regexp.Regexp).FindStringIndex, (*regexp.Regexp).FindSubmatchIndex, (*regexp.Regexp).FindStringSubmatchIndex,
	(*bufio.Reader).Peek, (*bufio.Reader).ReadString, (*bufio.Reader).ReadBytes, (*bytes.Buffer).ReadString, (*bytes.Buffer).ReadBytes,
	sort.Search, sort.Find, sort.SearchInts, sort.SearchStrings, sort.SearchFloat64s,
	sort.Interface.Len, sort.IntSlice.Len, sort.StringSlice.Len, sort.Float64Slice.Len,

	utf8.DecodeRune, utf8.DecodeRuneInString, utf8.DecodeLastRune, utf8.DecodeLastRuneInString,
	utf8.RuneLen, utf8.EncodeRune, utf8.RuneCount, utf8.RuneCountInString, utf8.ValidRune,
	utf16.EncodeRune, utf16.DecodeRune, utf16.RuneLen,
	unicode.ToUpper, unicode.ToLower, unicode.ToTitle, unicode.SimpleFold,
	unicode.IsDigit, unicode.IsLetter, unicode.IsNumber, unicode.IsLower, unicode.IsUpper,
	unicode.IsSpace, unicode.IsPunct, unicode.IsPrint, unicode.IsGraphic,
	(*bufio.Reader).ReadRune, (*bytes.Buffer).ReadRune, (*bytes.Reader).ReadRune, (*strings.Reader).ReadRune, io.RuneReader.ReadRune,

	time.Time.Month, time.Time.Day, time.Time.YearDay, time.Time.Weekday, time.Time.Hour, time.Time.Minute, time.Time.Second,
	time.Time.Nanosecond, time.Time.Compare, time.Time.Date, time.Time.Clock, time.Time.ISOWeek,
	time.Duration.Abs,

	rand.Int, rand.Int31, rand.Int63, rand.Intn, rand.Int31n, rand.Int63n, rand.Source.Int63,
	(*rand.Rand).Int, (*rand.Rand).Int31, (*rand.Rand).Int63, (*rand.Rand).Intn, (*rand.Rand).Int31n, (*rand.Rand).Int63n,
	rand2.Int, rand2.Int32, rand2.Int64, rand2.IntN, rand2.Int32N, rand2.Int64N, rand2.UintN, rand2.Uint32N, rand2.Uint64N,
	(*rand2.Rand).Int, (*rand2.Rand).Int32, (*rand2.Rand).Int64, (*rand2.Rand).IntN, (*rand2.Rand).Int32N, (*rand2.Rand).Int64N,
	(*rand2.Rand).UintN, (*rand2.Rand).Uint32N, (*rand2.Rand).Uint64N, crand.Read,

	binary.PutUvarint, binary.PutVarint, binary.Uvarint, binary.Varint, binary.Size,
	hex.Encode, hex.Decode, (*base64.Encoding).Decode, (*base32.Encoding).Decode,

	io.Reader.Read, io.ReaderAt.ReadAt, io.Writer.Write, io.WriterAt.WriteAt, io.StringWriter.WriteString,
	io.ReadFull, io.ReadAtLeast, io.WriteString, io.Copy, io.CopyN, io.CopyBuffer, io.WriterTo.WriteTo, io.ReaderFrom.ReadFrom,
	(*bytes.Buffer).WriteTo, (*bytes.Buffer).ReadFrom, (*bytes.Reader).WriteTo, (*strings.Reader).WriteTo, (*bufio.Reader).Discard,
	net.PacketConn.ReadFrom, (*net.UDPConn).ReadFrom, (*net.UDPConn).ReadFromUDP, (*net.UDPConn).ReadFromUDPAddrPort,

	(*bytes.Buffer).Len, (*bytes.Buffer).Cap, (*bytes.Buffer).Available, (*strings.Builder).Len, (*strings.Builder).Cap,
	(*bytes.Reader).Len, (*bytes.Reader).Size, (*strings.Reader).Len, (*strings.Reader).Size,
	(*bufio.Reader).Buffered, (*bufio.Reader).Size, (*bufio.Writer).Buffered, (*bufio.Writer).Size, (*bufio.Writer).Available,
	(*ring.Ring).Len, hash.Hash.Size, hash.Hash.BlockSize,
	cipher.Block.BlockSize, cipher.AEAD.NonceSize, cipher.AEAD.Overhead, (*regexp.Regexp).NumSubexp,
	flag.NArg, flag.NFlag, (*flag.FlagSet).NArg, (*flag.FlagSet).NFlag,
	reflect.Value.Len, reflect.Value.Cap, reflect.Value.NumField, reflect.Value.NumMethod, reflect.Value.Kind,
	reflect.Type.Len, reflect.Type.NumField, reflect.Type.NumMethod, reflect.Type.NumIn, reflect.Type.NumOut,
	reflect.Type.Size, reflect.Type.Bits, reflect.Type.Align, reflect.Type.FieldAlign, reflect.Type.Kind,
	runtime.NumCPU, runtime.NumGoroutine, os.Getpagesize, fs.FileMode.Perm, color.Color.RGBA,

	netip.Addr.BitLen, netip.Addr.AsSlice, netip.Prefix.Bits,
	net.IPMask.Size, net.CIDRMask, net.IPv4Mask, net.ParseIP, net.IP.To4, net.IP.To16, net.IP.DefaultMask,

	log.Panic, log.Panicf, log.Panicln, (*log.Logger).Panic, (*log.Logger).Panicf, (*log.Logger).Panicln,
}

// standIns are for the functions that reflection cannot name or safely call.
func standIns() map[string]any {
	funcs := map[string]any{
		"cmp.Compare":             cmp.Compare[int],
		"slices.Index":            slices.Index[[]byte],
		"slices.IndexFunc":        slices.IndexFunc[[]byte],
		"slices.Equal":            slices.Equal[[]bool],
		"slices.Contains":         slices.Contains[[]bool],
		"slices.Clone":            slices.Clone[[]int],
		"slices.BinarySearch":     slices.BinarySearch[[]int],
		"slices.BinarySearchFunc": slices.BinarySearchFunc[[]int, int, int],
		"math/rand/v2.N":          rand2.N[int16],
		"runtime.GOMAXPROCS":      func() int { return runtime.GOMAXPROCS(0) },
		"net.LookupPort":          func(port int32) (int, error) { return net.LookupPort("tcp", fmt.Sprint(port)) },
		clock + ".Unix":           func() int64 { return time.Now().Unix() },
		clock + ".UnixMilli":      func() int64 { return time.Now().UnixMilli() },
		clock + ".UnixMicro":      func() int64 { return time.Now().UnixMicro() },
		clock + ".UnixNano":       func() int64 { return time.Now().UnixNano() },
		clock + ".Year":           func() int { return time.Now().Year() },
	}
	for _, order := range []reflect.Type{reflect.TypeOf(binary.BigEndian), reflect.TypeOf(binary.LittleEndian)} {
		for method := range order.Methods() {
			if strings.Contains(method.Name, "Uint") {
				funcs["encoding/binary."+order.Name()+"."+method.Name] = method.Func.Interface()
			}
		}
	}
	return funcs
}

func nameOf(fn any) string {
	return strings.NewReplacer("(*", "", ")", "").Replace(runtime.FuncForPC(reflect.ValueOf(fn).Pointer()).Name())
}

// endsTheRun matches the functions that would end the process or the test.
var endsTheRun = regexp.MustCompile(`\.(Exit|Goexit|Fatal.*|FailNow|Skip.*)$`)

func TestModelsAgainstTheLibrary(t *testing.T) {
	defer log.SetOutput(log.Writer())
	log.SetOutput(io.Discard)
	funcs := standIns()
	for _, fn := range modelled {
		funcs[nameOf(fn)] = fn
	}
	if strconv.IntSize == 32 {
		delete(funcs, nameOf(binary.Size))
		delete(funcs, nameOf((*big.Int).BitLen))
	}
	g := newGenerator(t)
	library := libraries[strconv.IntSize]()
	for name, model := range library.models {
		fn, ok := funcs[name]
		if delete(funcs, name); !ok {
			if !endsTheRun.MatchString(name) || len(model.Contract.Cases) > 0 {
				t.Errorf("%s has a model but no test", name)
			}
			continue
		}
		g.Rand = rand2.New(rand2.NewPCG(1, 1))
		returned := 0
		for range 400 {
			args := g.arguments(reflect.ValueOf(fn))
			results := invoke(reflect.ValueOf(fn), args)
			if results == nil {
				continue
			}
			if returned++; !holds(model, args, results) {
				t.Errorf("%s%v = %v breaks its model", name, args, results)
				break
			}
		}
		if returned == 0 && len(model.Contract.Cases) > 0 {
			t.Errorf("%s never returned", name)
		}
	}
	for name := range funcs {
		t.Errorf("%s has no model", name)
	}
}

func holds(model *summary.Instance, args, results []reflect.Value) bool {
	var operands []cmmcore.Int
	for _, slot := range model.Slots {
		values := args
		if slot.Result {
			values = results
		}
		operands = append(operands, facet(values[slot.Index], slot.Facet))
	}
	return slices.ContainsFunc(model.Contract.Cases, func(c cmmcore.Case) bool {
		for i, r := range c.Ranges {
			if !r.Contains(operands[i]) {
				return false
			}
		}
		return !slices.ContainsFunc(c.Bounds, func(b cmmcore.Bound) bool {
			return operands[b.X].Cmp(operands[b.Y].Add(cmmcore.Int64(b.Slack))) > 0
		})
	})
}

func facet(v reflect.Value, f gotype.Facet) cmmcore.Int {
	switch {
	case f == gotype.Len:
		return cmmcore.Int64(int64(v.Len()))
	case v.CanInt():
		return cmmcore.Int64(v.Int())
	case v.CanUint():
		return cmmcore.BigInt(new(big.Int).SetUint64(v.Uint()))
	case v.IsZero():
		return cmmcore.Int{}
	}
	return cmmcore.Int64(1)
}

func TestCountsThatOverflowA32BitInt(t *testing.T) {
	for _, name := range []string{"encoding/binary.Size", "math/big.Int.BitLen"} {
		if libraries[32]().models[name] != nil || libraries[64]().models[name] == nil {
			t.Errorf("%s must have a model only if int has 64 bits", name)
		}
	}
}

func TestUnits(t *testing.T) {
	for name, unit := range units {
		for _, d := range []time.Duration{math.MinInt64, -1999999, 0, 999, time.Second, math.MaxInt64} {
			got := reflect.ValueOf(d).MethodByName(strings.TrimPrefix(name, "time.Duration.")).Call(nil)[0].Int()
			if got != int64(d)/unit {
				t.Errorf("%s(%d) = %d", name, d, got)
			}
		}
	}
}
