// Package stdlib models the standard library by its documented contracts.
//
// The library's source is not analysed on behalf of other packages. It relies
// on the runtime and on unsafe in ways that an analysis cannot see, and its
// undocumented behaviour may change.
package stdlib

import (
	"go/types"
	"strings"
	"sync"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/summary"
)

// A Library holds the models for one size of int.
type Library struct {
	models map[string]*summary.Instance // by name, as in "time.Time.Hour"
	word   int
}

var libraries = map[int]func() *Library{
	32: sync.OnceValue(func() *Library { return newLibrary(32) }),
	64: sync.OnceValue(func() *Library { return newLibrary(64) }),
}

// For returns the models for a target.
func For(t gotype.Target) *Library {
	return libraries[t.Integer(types.Typ[types.Int]).Width()]()
}

// Name returns the name by which models know fn: "strings.Index" or "bytes.Buffer.Len".
func Name(fn *types.Func) string {
	if fn.Pkg() == nil {
		return fn.Name()
	}
	name := fn.Pkg().Path() + "."
	if recv := fn.Signature().Recv(); recv != nil {
		t := recv.Type()
		if elem := gotype.Pointee(t); elem != nil {
			t = elem
		}
		if named, ok := types.Unalias(t).(*types.Named); ok {
			name += named.Obj().Name() + "."
		}
	}
	return name + fn.Name()
}

// Model returns the contract of a function or method of the standard library, or nil.
func (l *Library) Model(fn *types.Func) *summary.Instance {
	if m := l.models[Name(fn)]; m != nil {
		return m
	}
	return l.InterfaceModel(fn)
}

// InterfaceModel returns the contract that a method of the standard library has
// by implementing a standard interface, or nil. Anyone else's method
// of that name may mean something else.
func (l *Library) InterfaceModel(fn *types.Func) *summary.Instance {
	if want, ok := interfaceMethods[fn.Name()]; ok && fn.Signature().Recv() != nil && implementers[fn.Pkg().Path()] && shape(fn.Signature()) == want.shape {
		return l.models[want.model]
	}
	return nil
}

var interfaceMethods = map[string]struct{ shape, model string }{
	"Read":        {"[]byte -> int error", "io.Reader.Read"},
	"ReadAt":      {"[]byte int64 -> int error", "io.ReaderAt.ReadAt"},
	"Write":       {"[]byte -> int error", "io.Writer.Write"},
	"WriteAt":     {"[]byte int64 -> int error", "io.WriterAt.WriteAt"},
	"WriteString": {"string -> int error", "io.StringWriter.WriteString"},
	"RGBA":        {"-> uint32 uint32 uint32 uint32", "image/color.Color.RGBA"},
}

// implementers lists the packages whose types and interfaces have those methods.
var implementers = words(`
	archive/tar archive/zip bufio bytes compress/flate compress/gzip compress/lzw compress/zlib
	crypto/cipher crypto/sha3 crypto/tls fmt hash/maphash image image/color io io/fs log/syslog
	math/rand math/rand/v2 mime/multipart mime/quotedprintable net net/http net/http/httptest
	os strings text/tabwriter
`)

// shape writes the types of a signature without names.
func shape(sig *types.Signature) string {
	var words []string
	for v := range sig.Params().Variables() {
		words = append(words, v.Type().String())
	}
	words = append(words, "->")
	for v := range sig.Results().Variables() {
		words = append(words, v.Type().String())
	}
	return strings.ReplaceAll(strings.Join(words, " "), "uint8", "byte")
}
