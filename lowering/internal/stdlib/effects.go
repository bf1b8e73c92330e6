package stdlib

import (
	"go/types"
	"slices"
	"strings"

	"github.com/bitrange/bitrange/lowering/internal/effect"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// selfContained lists the packages whose functions touch the program only
// through their arguments, and promise no synchronisation.
var selfContained = words(`
	bytes cmp crypto/md5 crypto/sha1 crypto/sha256 crypto/sha512 crypto/subtle
	encoding/base32 encoding/base64 encoding/binary encoding/hex errors
	hash/adler32 hash/crc32 hash/crc64 hash/fnv image/color internal/byteorder math math/big math/bits math/cmplx
	math/rand math/rand/v2 net/netip path slices sort strconv strings time unicode unicode/utf16 unicode/utf8
`)

// So do these functions of other packages.
var selfContainedFuncs = words(`
	fmt.Errorf fmt.Sprint fmt.Sprintf fmt.Sprintln fmt.Append fmt.Appendf
	net.IPMask.Size net.IP.To4 net.IP.To16 net.CIDRMask net.ParseIP
	os.Getenv os.LookupEnv os.Getpid os.Getpagesize runtime.NumCPU
	path/filepath.Base path/filepath.Clean path/filepath.Dir path/filepath.Ext path/filepath.Join
`)

// readers write nothing at all, although their arguments lead to memory that they could.
var readers = words(`
	net.IP.Equal net.IP.String net.IP.Mask net.IPNet.Contains net.IPNet.String net.HardwareAddr.String
	net.JoinHostPort net.SplitHostPort net/url.Values.Get net/url.Values.Has net/http.Header.Get
	reflect.TypeOf reflect.ValueOf reflect.Value.Kind reflect.Value.Type reflect.Value.IsNil reflect.Value.IsValid
	reflect.Value.Index reflect.Value.Field reflect.Value.Elem
	regexp.Regexp.Match regexp.Regexp.MatchString regexp.Regexp.Find regexp.Regexp.FindString
	regexp.Regexp.FindIndex regexp.Regexp.FindStringIndex regexp.Regexp.FindSubmatch regexp.Regexp.FindStringSubmatch
	regexp.Regexp.FindAllString regexp.Regexp.FindAllStringSubmatch regexp.Regexp.ReplaceAllString regexp.Regexp.Split
	strings.Join encoding/hex.EncodeToString encoding/base64.Encoding.EncodeToString encoding/base64.Encoding.DecodeString
	hash/crc32.ChecksumIEEE hash/crc32.Checksum crypto/sha256.Sum256 crypto/subtle.ConstantTimeCompare
	net/netip.AddrFromSlice
`)

// getters write nothing, and return the same until something else is written.
var getters = words(`
	bytes.Buffer.Len bytes.Buffer.Cap bytes.Reader.Len bytes.Reader.Size
	strings.Builder.Len strings.Builder.Cap strings.Reader.Len strings.Reader.Size
	bufio.Reader.Buffered bufio.Reader.Size bufio.Writer.Buffered bufio.Writer.Available bufio.Writer.Size
	container/list.List.Len math/big.Int.BitLen math/big.Int.Sign math/big.Int.Int64 math/big.Int.Uint64
	net/netip.Addr.BitLen net/netip.Prefix.Bits net/netip.AddrPort.Port
	reflect.Value.Int reflect.Value.Uint reflect.Value.NumField
	time.Time.Unix time.Time.UnixMilli time.Time.UnixMicro time.Time.UnixNano time.Time.Year
	time.Duration.Nanoseconds time.Duration.Microseconds time.Duration.Milliseconds
	unicode/utf8.RuneCount unicode/utf8.RuneCountInString unicode/utf8.RuneLen
	encoding/binary.bigEndian.Uint16 encoding/binary.bigEndian.Uint32 encoding/binary.bigEndian.Uint64
	encoding/binary.littleEndian.Uint16 encoding/binary.littleEndian.Uint32 encoding/binary.littleEndian.Uint64
`)

// IsGetter reports whether fn writes nothing, and its arguments and memory decide its results.
func IsGetter(fn *types.Func) bool { return fn.Pkg().Path() == "math/bits" || getters[Name(fn)] }

func words(text string) map[string]bool {
	set := make(map[string]bool)
	for word := range strings.FieldsSeq(text) {
		set[word] = true
	}
	return set
}

// Writes returns what a function of the standard library may write, given the
// types of its arguments. Those that are interfaces with a known dynamic type
// are given by that type, in boxed.
func Writes(fn *types.Func, args, boxed []types.Type) effect.Set {
	if readers[Name(fn)] {
		return effect.Set{}
	}
	if !selfContained[fn.Pkg().Path()] && !selfContainedFuncs[Name(fn)] {
		return effect.Everything
	}
	var w walker
	for _, t := range boxed {
		// The callee can find and call the methods of what an interface holds.
		if _, basic := t.Underlying().(*types.Basic); !basic || hasMethods(t) {
			return effect.Everything
		}
	}
	for _, t := range args {
		w.reach(t)
	}
	if !w.writes.All && onlyReads(fn) {
		return effect.Set{}
	}
	return w.writes
}

// onlyReads reports whether fn leaves the slices that it is given unchanged.
func onlyReads(fn *types.Func) bool {
	switch name := fn.Name(); fn.Pkg().Path() {
	case "bytes":
		return fn.Signature().Recv() == nil
	case "unicode/utf8":
		return name != "EncodeRune" && name != "AppendRune"
	case "encoding/binary":
		return strings.HasPrefix(name, "Uint") || name == "Uvarint" || name == "Varint"
	case "slices":
		return name == "Contains" || name == "Index" || name == "Equal" || name == "BinarySearch"
	}
	return false
}

// MayRecover reports whether deferring fn might stop a panic.
func MayRecover(fn *types.Func) bool {
	path := fn.Pkg().Path()
	return !selfContained[path] && path != "sync" && path != "sync/atomic" && path != "os"
}

func hasMethods(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.NumMethods() > 0
}

// A walker collects the memory that can be written through a value.
type walker struct {
	writes effect.Set
	seen   []types.Type
}

func (w *walker) reach(t types.Type) {
	if gotype.Has(t, types.IsNumeric|types.IsString|types.IsBoolean) || w.writes.All || slices.Contains(w.seen, t) {
		return
	}
	w.seen = append(w.seen, t)
	switch t := t.Underlying().(type) {
	case *types.Pointer:
		w.writes.AddStore(effect.Of(effect.Pointee, t.Elem()), t.Elem())
		w.reach(t.Elem())
	case *types.Slice:
		w.writes.AddElements(t.Elem())
		w.reach(t.Elem())
	case *types.Array:
		w.reach(t.Elem())
	case *types.Struct:
		for field := range t.Fields() {
			// A time's location is never changed in a way that a program can see.
			if field.Name() != "loc" || field.Pkg().Path() != "time" {
				w.reach(field.Type())
			}
		}
	default:
		w.writes = effect.Everything // functions, interfaces and channels lead anywhere
	}
}

// MakesError reports whether fn always returns an error that is not nil.
func MakesError(fn types.Object) bool {
	if fn.Pkg() == nil {
		return false
	}
	path, name := fn.Pkg().Path(), fn.Name()
	return path == "errors" && name == "New" || path == "fmt" && name == "Errorf"
}

var zeroMakers = words("New NewAt Zero MakeSlice MakeMap MakeMapWithSize MakeChan SetZero SetLen Grow Clear")

// MakesZero reports whether fn makes zero values of a type that is chosen at run time.
func MakesZero(fn types.Object) bool {
	return fn.Pkg() != nil && fn.Pkg().Path() == "reflect" && zeroMakers[fn.Name()]
}
