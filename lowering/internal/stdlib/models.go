package stdlib

import (
	"fmt"
	"go/types"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/summary"
)

var (
	result = ret(0)
	input  = arg(0).length() // of the first argument
)

func newLibrary(word int) *Library {
	l := &Library{models: make(map[string]*summary.Instance), word: word}
	l.control()
	l.parsing()
	l.bitCounts()
	l.searches()
	l.runes()
	l.clocks()
	l.random()
	l.encodings()
	l.streams()
	l.sizes()
	l.networks()
	return l
}

func (l *Library) control() {
	// With no case, the function does not return.
	l.define("os syscall", "Exit")
	l.define("runtime", "Goexit")
	l.define("log log.Logger", "Fatal Fatalf Fatalln Panic Panicf Panicln")
	l.define("testing.common testing.TB", "Fatal Fatalf FailNow Skip Skipf SkipNow")

	l.define("errors", "New", when{result.isTrue()})
	l.define("fmt", "Errorf", when{result.isTrue()})
}

func (l *Library) parsing() {
	// The result fits the bit size even with an error. An invalid size gives 0.
	parse := func(name string, fits func(k int) cmmcore.Type) {
		size := arg(2)
		cases := []when{
			{size.is(0), result.within(fits(l.word).Range())},
			{size.upTo(-1), result.is(0)},
			{size.from(65), result.is(0)},
		}
		for k := 1; k <= 64; k++ {
			cases = append(cases, when{size.is(int64(k)), result.within(fits(k).Range())})
		}
		l.define("strconv", name, cases...)
	}
	parse("ParseInt", cmmcore.Sint)
	parse("ParseUint", cmmcore.Uint)
	l.define("strconv", "Itoa", when{result.length().in(1, 20)})
	l.define("strconv", "FormatInt FormatUint", when{result.length().in(1, 65)})
}

func (l *Library) bitCounts() {
	for suffix, width := range map[string]int{"": l.word, "8": 8, "16": 16, "32": 32, "64": 64} {
		x, all := arg(0), int64(width)
		length := []when{{x.is(0), result.is(0)}}
		leading := []when{{x.is(0), result.is(all)}}
		trailing := []when{{x.is(0), result.is(all)}}
		ones := []when{{x.is(0), result.is(0)}}
		for k := 1; k <= width; k++ {
			kBits := x.within(cmmcore.Uint(k).Range().AtLeast(cmmcore.Pow2(k - 1)))
			length = append(length, when{kBits, result.is(int64(k))})
			leading = append(leading, when{kBits, result.is(all - int64(k))})
			trailing = append(trailing, when{kBits, result.in(0, int64(k)-1)})
			ones = append(ones, when{kBits, result.in(1, int64(k))})
		}
		l.define("math/bits", "Len"+suffix, length...)
		l.define("math/bits", "LeadingZeros"+suffix, leading...)
		l.define("math/bits", "TrailingZeros"+suffix, trailing...)
		l.define("math/bits", "OnesCount"+suffix, ones...)
	}
	for _, suffix := range []string{"", "32", "64"} {
		l.define("math/bits", fmt.Sprintf("Add%s Sub%[1]s", suffix), when{arg(2).in(0, 1), ret(1).in(0, 1)}, when{arg(2).from(2)})
		l.define("math/bits", "Div"+suffix, when{ret(1).below(arg(2))})
		l.define("math/bits", "Rem"+suffix, when{result.below(arg(2))})
	}
	l.define("math", "Frexp", when{ret(1).in(-1073, 1024)})
	l.returns("cmp strings bytes", "Compare", -1, 1)
	l.returns("math/big.Int math/big.Float math/big.Rat", "Sign Cmp", -1, 1)
	l.returns("math/big.Int", "Bit", 0, 1)
	l.returns("crypto/subtle", "ConstantTimeCompare ConstantTimeByteEq ConstantTimeEq", 0, 1)
}

func (l *Library) searches() {
	element := when{result.from(-1), result.below(input)}
	l.define("strings bytes", "IndexByte IndexRune IndexAny IndexFunc LastIndexByte LastIndexAny LastIndexFunc", element)
	l.define("slices", "Index IndexFunc", element)
	// The empty string is found at the very end too.
	sep := arg(1).length()
	l.define("strings bytes", "Index LastIndex",
		when{sep.is(0), result.from(0), result.atMost(input)},
		when{sep.from(1), result.from(-1), result.below(input)})
	l.define("strings bytes", "Count",
		when{sep.is(0), result.from(1), clause{x: result, y: input, slack: 1}},
		when{sep.from(1), result.from(0), result.atMost(input)})
	l.define("strings bytes", "HasPrefix HasSuffix Contains", when{result.isTrue(), sep.atMost(input)}, when{result.isFalse()})

	shorter := result.length().atMost(input)
	l.define("strings bytes", "Trim TrimLeft TrimRight TrimSpace TrimPrefix TrimSuffix TrimFunc TrimLeftFunc TrimRightFunc CutPrefix CutSuffix", when{shorter})
	l.define("strings bytes", "Cut", when{shorter, ret(1).length().atMost(input)})
	l.define("strings bytes", "Fields", when{shorter})
	l.define("strings bytes", "Split SplitAfter", when{sep.is(0), shorter}, when{sep.from(1), result.length().from(1), clause{x: result.length(), y: input, slack: 1}})
	parts, most := result.length(), arg(2)
	l.define("strings bytes", "SplitN SplitAfterN",
		when{most.is(0), parts.is(0)},
		when{sep.is(0), shorter},
		when{sep.from(1), most.upTo(-1), parts.from(1), clause{x: parts, y: input, slack: 1}},
		when{sep.from(1), parts.from(1), parts.atMost(most), clause{x: parts, y: input, slack: 1}})
	l.define("bytes slices", "Equal", when{result.isTrue(), sep.atMost(input), input.atMost(sep)}, when{result.isFalse()})
	l.define("slices", "Contains", when{result.isTrue(), input.from(1)}, when{result.isFalse()})
	l.define("regexp.Regexp", "FindIndex FindStringIndex", when{parts.is(0)}, when{parts.is(2)})
	l.define("regexp.Regexp", "FindSubmatchIndex FindStringSubmatchIndex", when{parts.is(0)}, when{parts.from(2)})
	l.define("bufio.Reader", "Peek", when{ret(1).isFalse(), parts.atMost(arg(1)), arg(1).atMost(parts)}, when{ret(1).isTrue()})
	l.define("bufio.Reader bytes.Buffer", "ReadString ReadBytes", when{ret(1).isFalse(), parts.from(1)}, when{ret(1).isTrue()})
	l.define("strings bytes slices", "Clone", when{shorter, input.atMost(result.length())})

	l.define("sort", "Search Find", when{arg(0).from(0), result.from(0), result.atMost(arg(0))}, when{arg(0).upTo(-1), result.is(0)})
	l.define("sort", "SearchInts SearchStrings SearchFloat64s", when{result.from(0), result.atMost(input)})
	l.define("slices", "BinarySearch BinarySearchFunc",
		when{ret(1).isTrue(), result.from(0), result.below(input)},
		when{ret(1).isFalse(), result.from(0), result.atMost(input)})
}

func (l *Library) runes() {
	r, size := arg(0), ret(1)
	valid := result.in(0, unicode.MaxRune)
	l.define("unicode/utf8", "DecodeRune DecodeRuneInString DecodeLastRune DecodeLastRuneInString",
		when{input.is(0), result.is(utf8.RuneError), size.is(0)},
		when{valid, size.in(1, utf8.UTFMax), size.atMost(input)})
	l.define("unicode/utf8", "RuneLen",
		when{r.upTo(-1), result.is(-1)},
		when{r.in(0, 0x7f), result.is(1)},
		when{r.in(0x80, 0x7ff), result.is(2)},
		when{r.in(0x800, 0xffff), result.is(3)},
		when{r.in(0xd800, 0xdfff), result.is(-1)},
		when{r.in(0x10000, unicode.MaxRune), result.is(4)},
		when{r.from(unicode.MaxRune + 1), result.is(-1)})
	l.define("unicode/utf8", "EncodeRune", when{result.in(1, utf8.UTFMax), result.atMost(input)})
	l.define("unicode/utf8", "RuneCount RuneCountInString", when{input.is(0), result.is(0)}, when{result.from(1), result.atMost(input)})
	l.define("unicode/utf8", "ValidRune", when{result.isTrue(), r.in(0, unicode.MaxRune)}, when{result.isFalse()})
	l.define("unicode/utf16", "EncodeRune", when{result.in(0xd800, utf8.RuneError), ret(1).in(0xdc00, utf8.RuneError)})
	l.define("unicode/utf16", "DecodeRune", when{valid})
	l.returns("unicode/utf16", "RuneLen", -1, 2)
	l.define("unicode", "ToUpper ToLower ToTitle SimpleFold",
		when{r.in(0, unicode.MaxRune), valid}, when{r.upTo(-1)}, when{r.from(unicode.MaxRune + 1)})
	l.define("unicode", "IsDigit IsLetter IsNumber IsLower IsUpper IsSpace IsPunct IsPrint IsGraphic",
		when{result.isTrue(), r.in(0, unicode.MaxRune)}, when{result.isFalse()})
	l.define("bufio.Reader bytes.Buffer bytes.Reader strings.Reader", "ReadRune", when{valid, size.in(0, utf8.UTFMax)})
	l.define("io.RuneReader", "ReadRune", when{ret(2).isFalse(), valid, size.from(0)}, when{ret(2).isTrue()})
}

func (l *Library) clocks() {
	l.returns("time.Time", "Month", 1, 12)
	l.returns("time.Time", "Day", 1, 31)
	l.returns("time.Time", "YearDay", 1, 366)
	l.returns("time.Time", "Weekday", 0, 6)
	l.returns("time.Time", "Hour", 0, 23)
	l.returns("time.Time", "Minute Second", 0, 59)
	l.returns("time.Time", "Nanosecond", 0, 1<<30-1) // UnmarshalBinary lets more than a second through
	l.returns("time.Time", "Compare", -1, 1)
	l.define("time.Time", "Date", when{ret(1).in(1, 12), ret(2).in(1, 31)})
	l.define("time.Time", "Clock", when{result.in(0, 23), ret(1).in(0, 59), ret(2).in(0, 59)})
	l.define("time.Time", "ISOWeek", when{ret(1).in(1, 53)})
	l.counts("time.Duration", "Abs")

	// The clock is assumed to read between 1970 and 2262, the span of UnixNano.
	for name, unit := range map[string]int64{"Unix": 1e9, "UnixMilli": 1e6, "UnixMicro": 1e3, "UnixNano": 1} {
		l.returns(clock, name, 0, math.MaxInt64/unit)
	}
	l.returns(clock, "Year", 1969, 2262) // west of Greenwich, the epoch is in 1969
}

// clock stands for a time.Time that is a reading of the clock.
const clock = "time.Now()"

// ClockModel returns the contract of a method of time.Time
// whose receiver is the result of time.Now, or nil.
func (l *Library) ClockModel(method *types.Func) *summary.Instance {
	return l.models[strings.Replace(Name(method), "time.Time.", clock+".", 1)]
}

func (l *Library) random() {
	const v1, v2 = "math/rand", "math/rand/v2"
	below := func(limit term) when { return when{result.from(0), result.below(limit)} }
	l.define(v1, "Intn Int31n Int63n", below(arg(0)))
	l.define(v1+".Rand", "Intn Int31n Int63n", below(arg(1)))
	l.define(v2, "N IntN Int32N Int64N UintN Uint32N Uint64N", below(arg(0)))
	l.define(v2+".Rand", "IntN Int32N Int64N UintN Uint32N Uint64N", below(arg(1)))
	l.counts(v1+" "+v1+".Rand", "Int Int31 Int63")
	l.counts(v1+".Source", "Int63")
	l.counts(v2+" "+v2+".Rand", "Int Int32 Int64")
	l.define("crypto/rand", "Read", when{result.from(0), result.atMost(input)})
}

func (l *Library) encodings() {
	const binary = "encoding/binary"
	l.define(binary, "PutUvarint PutVarint", when{result.in(1, 10), result.atMost(input)})
	l.define(binary, "Uvarint Varint", when{ret(1).in(-11, 10), ret(1).atMost(input)})
	if l.word == 64 { // with a 32-bit int, the size of a slice can overflow
		l.define(binary, "Size", when{result.from(-1)})
	}
	for name, size := range map[string]int64{"16": 2, "32": 4, "64": 8} {
		orders := binary + ".bigEndian " + binary + ".littleEndian"
		l.define(orders, "Uint"+name+" PutUint"+name, when{arg(1).length().from(size)})
		l.define(orders, "AppendUint"+name, when{
			{x: result.length(), y: arg(1).length(), slack: size},
			{x: arg(1).length(), y: result.length(), slack: -size},
		})
	}
	l.define("encoding/hex", "Encode Decode", when{result.from(0), result.atMost(input)})
	l.define("encoding/base64.Encoding encoding/base32.Encoding", "Decode", when{result.from(0)})
}

func (l *Library) streams() {
	part := when{result.from(0), result.atMost(arg(1).length())}
	l.define("io.Reader", "Read", part)
	l.define("io.ReaderAt", "ReadAt", part)
	l.define("io.Writer", "Write", part)
	l.define("io.WriterAt", "WriteAt", part)
	l.define("io.StringWriter", "WriteString", part)
	l.define("io", "ReadFull ReadAtLeast WriteString", part)
	l.define("net.PacketConn net.UDPConn", "ReadFrom", part)
	l.define("net.UDPConn", "ReadFromUDP ReadFromUDPAddrPort", part)
	l.counts("io", "Copy CopyN CopyBuffer")
	l.counts("io.WriterTo bytes.Buffer bytes.Reader strings.Reader", "WriteTo")
	l.counts("io.ReaderFrom bytes.Buffer", "ReadFrom")
	l.counts("fmt", "Fprint Fprintf Fprintln")
	l.define("bufio.Reader", "Discard", when{result.from(0)})
}

// holders lists the methods that count the bytes which their receiver holds in memory.
var holders = map[string]string{
	"bytes.Buffer strings.Builder": "Len Cap",
	"bytes.Buffer bufio.Writer":    "Available",
	"bytes.Reader strings.Reader":  "Len Size",
	"bufio.Reader bufio.Writer":    "Buffered Size",
}

// CountsHeld reports whether fn returns a count of the bytes that its receiver holds in memory.
func CountsHeld(fn *types.Func) bool {
	receiver, _ := strings.CutSuffix(Name(fn), "."+fn.Name())
	for prefixes, names := range holders {
		if slices.Contains(strings.Fields(prefixes), receiver) && slices.Contains(strings.Fields(names), fn.Name()) {
			return true
		}
	}
	return false
}

func (l *Library) sizes() {
	// What is held in memory is bounded as lengths are.
	held := when{result.within(cmmcore.Uint(min(l.word-1, 56)).Range())}
	for prefixes, names := range holders {
		l.define(prefixes, names, held)
	}
	l.counts("container/ring.Ring sort.Interface sort.IntSlice sort.StringSlice sort.Float64Slice", "Len")
	// A list that is copied or reset while it has elements can count below zero, and so has no model.
	// With a 32-bit int, the bits of a large number overflow.
	if l.word == 64 {
		l.counts("math/big.Int", "BitLen")
	}
	l.counts("hash.Hash", "Size BlockSize")
	l.counts("crypto/cipher.Block", "BlockSize")
	l.counts("crypto/cipher.AEAD", "NonceSize Overhead")
	l.counts("regexp.Regexp", "NumSubexp")
	l.counts("flag flag.FlagSet", "NArg NFlag")

	l.counts("reflect.Value", "Len Cap NumField NumMethod")
	l.counts("reflect.Type", "Len NumField NumMethod NumIn NumOut")
	l.define("reflect.Type", "Size", when{result.within(cmmcore.Uint(min(l.word, 56)).Range())})
	l.returns("reflect.Type", "Bits", 8, 128)
	l.returns("reflect.Type", "Align FieldAlign", 1, math.MaxUint8)
	l.returns("reflect.Type reflect.Value", "Kind", 0, 31)

	l.returns("runtime", "NumCPU NumGoroutine GOMAXPROCS", 1, math.MaxInt32)
	l.returns("os", "Getpagesize", 1, math.MaxInt32)
	l.returns("io/fs.FileMode", "Perm", 0, 0o777)
	l.define("image/color.Color", "RGBA", when{result.in(0, 0xffff), ret(1).in(0, 0xffff), ret(2).in(0, 0xffff), ret(3).in(0, 0xffff)})
}

func (l *Library) networks() {
	l.returns("net/netip.Addr", "BitLen", 0, 128)
	l.returns("net/netip.Prefix", "Bits", -1, 128)
	l.define("net/netip.Addr", "AsSlice", when{result.length().in(0, 16)})
	// A mask of the caller's own making can have any length, even one whose bits overflow an int.
	bits := ret(1)
	longest, _ := cmmcore.Sint(l.word - 3).Range().Hi().Int64()
	var masks []when
	for _, size := range [][2]int64{{0, 4}, {5, 16}, {17, longest}} {
		masks = append(masks, when{input.in(size[0], size[1]), result.from(0), result.atMost(bits), bits.in(0, 8*size[1])})
	}
	l.define("net.IPMask", "Size", append(masks, when{input.from(longest + 1)})...)
	l.define("net", "CIDRMask", when{result.length().in(0, 16)})
	l.define("net", "IPv4Mask", when{result.length().is(4)})
	none := when{result.length().is(0)}
	l.define("net", "ParseIP", none, when{result.length().is(16)})
	l.define("net.IP", "To4 DefaultMask", none, when{result.length().is(4)})
	l.define("net.IP", "To16", none, when{result.length().is(16)})
	l.returns("net", "LookupPort", 0, math.MaxUint16)
}

var nilIfEmpty = words(`net.ParseIP net.IP.To4 net.IP.To16 net.IP.DefaultMask regexp.Regexp.FindIndex regexp.Regexp.FindStringIndex
	regexp.Regexp.FindSubmatch regexp.Regexp.FindStringSubmatch regexp.Regexp.FindSubmatchIndex regexp.Regexp.FindStringSubmatchIndex`)

// IsNilIfEmpty reports whether fn returns a slice that is nil unless it has elements.
func IsNilIfEmpty(fn *types.Func) bool { return nilIfEmpty[Name(fn)] }

// A Formula says how the result of a function follows from arithmetic on its arguments.
type Formula uint8

// The formulas.
const (
	Found    Formula = iota + 1 // it is -1, or the second argument fits into the first from there
	Repeated                    // its length is that of the first argument times the second
	Doubled                     // it is twice the argument, or its length is twice the argument's
	Halved                      // it is half the argument
	Encoded                     // for an argument n that is a length, it is from 0 to 2*n+8
)

var formulas = map[string]map[string]Formula{
	"strings":         {"Index": Found, "LastIndex": Found, "Repeat": Repeated},
	"bytes":           {"Index": Found, "LastIndex": Found, "Repeat": Repeated},
	"slices":          {"Repeat": Repeated},
	"encoding/hex":    {"EncodedLen": Doubled, "EncodeToString": Doubled, "DecodedLen": Halved},
	"encoding/base64": {"EncodedLen": Encoded, "DecodedLen": Encoded},
	"encoding/base32": {"EncodedLen": Encoded, "DecodedLen": Encoded},
}

// FormulaOf returns the formula of fn, or 0.
func FormulaOf(fn *types.Func) Formula {
	if fn.Pkg() == nil {
		return 0
	}
	return formulas[fn.Pkg().Path()][fn.Name()]
}

// units lists the methods that divide their receiver by a constant.
var units = map[string]int64{
	"time.Duration.Nanoseconds":  1,
	"time.Duration.Microseconds": 1e3,
	"time.Duration.Milliseconds": 1e6,
}

// Unit returns what fn divides its only operand by, or 0 if it does something else.
func Unit(fn *types.Func) int64 {
	if fn == nil || fn.Pkg() == nil || fn.Pkg().Path() != "time" {
		return 0
	}
	return units[Name(fn)]
}

var sentinelPackages = words("bufio context database/sql errors io io/fs net net/http os strconv")

// IsSentinel reports whether a variable of type error is one that the library documents, such as io.EOF.
func IsSentinel(v types.Object) bool {
	return v != nil && v.Exported() && sentinelPackages[v.Pkg().Path()]
}
