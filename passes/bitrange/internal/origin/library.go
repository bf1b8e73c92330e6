package origin

import (
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// This file says who chooses the numbers that the standard library hands out.

// A model is the kind of a result, and how far it goes on each side.
type model struct {
	kind      Kind
	low, high uint8
}

const (
	descriptorBits = 20
	fileSizeBits   = 46
	uptimeBits     = 55 // a year, in nanoseconds
)

// models describes the first result of a function, or a field.
var models = map[string]model{
	"time.Time.Unix":      {Clock, 0, 32}, // past 1<<31 in 2038
	"time.Time.UnixMilli": {Clock, 0, 42},
	"time.Time.UnixMicro": {Clock, 0, 52},
	"time.Time.UnixNano":  {Clock, 0, 62},
	"time.Time.Year":      {Clock, 0, 12},
	"time.Time.Date":      {Clock, 0, 12},
	"time.Time.Sub":       {Elapsed, 0, uptimeBits},
	"time.Since":          {Elapsed, 0, uptimeBits},
	"time.Until":          {Difference, uptimeBits, uptimeBits},
	"time.ParseDuration":  {Parsed, 63, 63},

	"image.Point.X":      {Size, sizeBits, sizeBits},
	"image.Point.Y":      {Size, sizeBits, sizeBits},
	"image.Rectangle.Dx": {Size, 0, sizeBits},
	"image.Rectangle.Dy": {Size, 0, sizeBits},

	"os.Getpid":                    {System, 0, 22},
	"os.Getppid":                   {System, 0, 22},
	"syscall.Getpid":               {System, 0, 22},
	"syscall.Getppid":              {System, 0, 22},
	"syscall.Gettid":               {System, 0, 22},
	"os.Process.Pid":               {System, 0, 22},
	"os.Getuid":                    {System, 0, 31},
	"os.Geteuid":                   {System, 0, 31},
	"os.Getgid":                    {System, 0, 31},
	"os.Getegid":                   {System, 0, 31},
	"os.Getpagesize":               {System, 0, 17},
	"syscall.Getpagesize":          {System, 0, 17},
	"os.File.Fd":                   {System, 0, descriptorBits},
	"syscall.Open":                 {System, 0, descriptorBits},
	"syscall.Socket":               {System, 0, descriptorBits},
	"syscall.Accept":               {System, 0, descriptorBits},
	"syscall.Dup":                  {System, 0, descriptorBits},
	"runtime.NumCPU":               {System, 0, 12},
	"runtime.GOMAXPROCS":           {System, 0, 12},
	"runtime.NumGoroutine":         {Size, 0, sizeBits},
	"io/fs.FileInfo.Size":          {System, 0, fileSizeBits},
	"os.File.Seek":                 {System, 0, fileSizeBits},
	"io.Seeker.Seek":               {System, 0, fileSizeBits},
	"io.Copy":                      {System, 0, fileSizeBits},
	"io.CopyN":                     {System, 0, fileSizeBits},
	"io.CopyBuffer":                {System, 0, fileSizeBits},
	"net.TCPAddr.Port":             {System, 0, 16},
	"net.UDPAddr.Port":             {System, 0, 16},
	"net.Interface.Index":          {System, 0, 24},
	"net.Interface.MTU":            {System, 0, 17},
	"syscall.SockaddrInet4.Port":   {System, 0, 16},
	"syscall.SockaddrInet6.Port":   {System, 0, 16},
	"net/http.Response.StatusCode": {System, 0, 10},
	"net/http.Response.ProtoMajor": {System, 0, 4},
	"net/http.Response.ProtoMinor": {System, 0, 4},
	"net/http.Request.ProtoMajor":  {System, 0, 4},
	"net/http.Request.ProtoMinor":  {System, 0, 4},
	"encoding/json.Number.Int64":   {Parsed, 63, 63},
	"encoding/json.Number.Float64": {Parsed, maxBits, maxBits},
	"strconv.ParseFloat":           {Parsed, maxBits, maxBits},
	"encoding/binary.Uvarint":      {Decoded, 0, 64},
	"encoding/binary.ReadUvarint":  {Decoded, 0, 64},
	"encoding/binary.Varint":       {Decoded, 63, 63},
	"encoding/binary.ReadVarint":   {Decoded, 63, 63},
	"archive/tar.Header.Size":      {Decoded, 0, 63},
	"unicode/utf8.DecodeRune":      {Byte, 0, runeBits},
	"unicode/utf8.DecodeLastRune":  {Byte, 0, runeBits},
	"unicode/utf8.RuneCount":       {Size, 0, sizeBits},
	"net.IPMask.Size":              {Documented, 0, 8},
	"net/netip.Prefix.Bits":        {Documented, 1, 8},
	"net/netip.Addr.BitLen":        {Documented, 0, 8},
	"os.ProcessState.ExitCode":     {Documented, 1, 8},

	"archive/zip.FileHeader.UncompressedSize64": {Decoded, 0, 64},
	"unicode/utf8.DecodeRuneInString":           {Byte, 0, runeBits},
	"unicode/utf8.DecodeLastRuneInString":       {Byte, 0, runeBits},
	"unicode/utf8.RuneCountInString":            {Size, 0, sizeBits},
}

// units gives the bits that a Duration's methods take off it.
var units = map[string]int{
	"Nanoseconds": 0, "Abs": 0, "Round": 0, "Truncate": 0, "Microseconds": 9, "Milliseconds": 19, "Seconds": 29, "Minutes": 35, "Hours": 41,
}

// library returns the origin of a result, if the standard library gives it.
func (t *Tracer) library(call *ssa.Call, index int, typ types.Type) (Origin, bool) {
	fn := flow.Callee(call)
	if fn == nil {
		return nil, false
	}
	path, name, args := fn.Pkg().Path(), fn.Name(), flow.Args(call)
	if path == "flag" && (strings.HasPrefix(name, "Int") || strings.HasPrefix(name, "Uint") || name == "Duration" || name == "Float64") {
		return from(Parsed, call, maxBits, maxBits), true
	}
	if path == "regexp" && strings.HasSuffix(name, "Index") {
		return from(Size, call, 0, sizeBits), true
	}
	if !flow.IsNumber(typ) {
		return nil, false
	}
	if m, ok := models[flow.Name(call)]; ok && (index == 0 || m.kind == Documented) {
		return from(m.kind, call, m.low, m.high), true
	} else if ok {
		return from(Size, call, 0, 4), true // the bytes taken, or a small part of a date
	}
	if name == "RGBA" && fn.Signature().Results().Len() == 4 {
		return from(Colour, call, 0, 16), true // a method of color.Color
	}
	if flow.IsScrambled(call) {
		return t.anything(Scrambled, call, typ), true
	}
	switch path {
	case "strconv":
		if name == "Atoi" || name == "ParseInt" || name == "ParseUint" {
			return t.parsed(call, name), true
		}
	case "encoding/binary", "internal/byteorder":
		if strings.Contains(name, "Uint") {
			return t.anything(Decoded, call, typ).whole(), true
		}
		return from(Size, call, 0, sizeBits), true
	case "strings", "bytes", "slices", "sort", "bufio", "io", "container/list", "encoding/hex", "encoding/base64":
		switch {
		case strings.Contains(name, "Index"):
			return from(Size, call, 0, sizeBits).join(from(Sentinel, call, 1, 0)[:1]), true
		case name == "ReadByte" || name == "ReadRune" && index == 0:
			return t.fit(from(Byte, call, 0, runeBits), typ).whole(), true
		case name != "Compare" && name != "Max" && name != "Min":
			return from(Size, call, 0, sizeBits), true
		}
	case "syscall", "golang.org/x/sys/unix", "golang.org/x/sys/windows":
		return from(System, call, 0, fileSizeBits), true
	case "reflect":
		if name != "Int" && name != "Uint" && name != "Float" && !strings.Contains(name, "Pointer") {
			return from(Size, call, 0, sizeBits), true
		}
	case "math/rand", "math/rand/v2":
		return t.anything(Documented, call, typ), true
	case "math/bits":
		if flow.IsWord(typ) && !flow.IsUnsigned(typ) {
			return from(Size, call, 0, 7), true
		}
	case "math":
		if strings.HasSuffix(name, "frombits") {
			return t.operand(args[0], flow.At(call)), true
		} else if name == "Floor" || name == "Ceil" || name == "Round" || name == "Trunc" || name == "Abs" {
			return computed(t.operand(args[0], flow.At(call)), 0), true
		}
	case "time":
		if unit, ok := units[name]; ok && flow.IsDuration(args[0].Type()) {
			return computed(t.operand(args[0], flow.At(call)), -unit), true
		}
	case "sync/atomic":
		if len(args) > 0 {
			return t.variable(args[0]), true
		}
	}
	return nil, false
}

// isSizeMethod reports whether a call has the name and the shape of the
// standard library's methods that count bytes or elements.
func isSizeMethod(call *ssa.Call) bool {
	fn := flow.Callee(call)
	if fn == nil || fn.Signature().Recv() == nil || fn.Signature().Results().Len() == 0 || fn.Signature().Results().At(0).Type() != types.Typ[types.Int] {
		return false
	}
	switch fn.Name() {
	case "Len", "Size", "Read", "Write", "WriteString", "ReadAt", "WriteAt", "ReadFrom", "WriteTo", "BlockSize", "Overhead", "NonceSize":
		return true
	}
	return false
}

// libraryField returns the origin of a field of the standard library, which instr reads.
func libraryField(field *types.Var, instr ssa.Instruction) (Origin, bool) {
	var owner types.Type
	switch instr := instr.(type) {
	case *ssa.FieldAddr:
		owner = instr.X.Type().Underlying().(*types.Pointer).Elem()
	case *ssa.Field:
		owner = instr.X.Type()
	}
	named, ok := types.Unalias(owner).(*types.Named)
	if !ok || field.Pkg() == nil || !flow.IsNumber(field.Type()) {
		return nil, false
	}
	path := field.Pkg().Path()
	if m, ok := models[path+"."+named.Obj().Name()+"."+field.Name()]; ok {
		return from(m.kind, instr, m.low, m.high), true
	}
	switch {
	case path == "net/http" && field.Name() == "ContentLength":
		return from(Parsed, instr, 0, 63).join(from(Sentinel, instr, 1, 0)[:1]), true
	case strings.HasPrefix(path, "debug/") && types.Unalias(field.Type()) == field.Type().Underlying() && flow.IsUnsigned(field.Type()):
		// A header of an executable file, which the library has decoded and kept.
		return from(Decoded, instr, 0, maxBits).whole().change(func(s *Source) bool { s.Stored = 1; return true }), true
	case path == "image/color":
		return from(Colour, instr, 0, 16), true
	case path == "syscall" || path == "runtime" || strings.HasPrefix(path, "golang.org/x/sys/"):
		return from(System, instr, 0, fileSizeBits), true
	}
	return nil, false
}

// libraryStores returns what a library function puts into a location that it is lent.
func (t *Tracer) libraryStores(loan flow.Loan) Origin {
	fn, args := flow.Callee(loan.Call), flow.Args(loan.Call)
	path, name := fn.Pkg().Path(), fn.Name()
	isReceiver := loan.Arg == 0 && fn.Signature().Recv() != nil
	switch {
	case path == "sync/atomic" && loan.Arg == 0 && len(args) > 1:
		v := args[len(args)-1]
		o := t.resolve(t.operand(v, flow.At(loan.Call)), loan.Call.Parent())
		if strings.HasPrefix(name, "Add") {
			return from(Counter, loan.Call, 0, counterBits).join(derived(o.On(flow.High).keep(func(s Source) bool { return s.Kind.IsInput() })))
		}
		return o
	case isReceiver:
		return nil
	case path == "fmt" && strings.Contains(name, "can"), path == "flag" && strings.HasSuffix(name, "Var"):
		return from(Parsed, loan.Call, maxBits, maxBits)
	case flow.IsDecoder(fn) && flow.IsAny(args[loan.Arg].Type()):
		return from(filled, loan.Call, maxBits, maxBits)
	}
	return nil
}

// isDescriptorCallback reports whether fn is handed to a syscall.RawConn.
func isDescriptorCallback(fn *ssa.Function) bool {
	if fn.Parent() == nil || len(fn.Params) != 1 || fn.Params[0].Type() != types.Typ[types.Uintptr] {
		return false
	}
	isRawConn := func(use ssa.Instruction) bool { return strings.HasPrefix(flow.Name(use), "syscall.RawConn.") }
	return flow.AnyUse(fn, func(use ssa.Instruction) bool {
		closure, ok := use.(*ssa.MakeClosure)
		return isRawConn(use) || ok && flow.AnyUse(closure, isRawConn)
	})
}
