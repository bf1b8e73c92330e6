package stdlib

import (
	"bufio"
	"bytes"
	"container/list"
	"container/ring"
	"crypto/aes"
	"crypto/cipher"
	"crypto/sha256"
	"encoding/base32"
	"encoding/base64"
	"flag"
	"image/color"
	"io"
	"log"
	"math"
	"math/big"
	"math/rand"
	rand2 "math/rand/v2"
	"net"
	"net/netip"
	"reflect"
	"regexp"
	"sort"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode"
)

// A generator makes arguments that tend to lie at the edges.
type generator struct {
	*rand2.Rand
	samples []func() any
	types   []reflect.Type // of the samples
}

func newGenerator(t *testing.T) *generator {
	block, _ := aes.NewCipher(make([]byte, 16))
	aead, _ := cipher.NewGCM(block)
	conn, err := net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })

	pattern := regexp.MustCompile(`(a)|9`)
	g := &generator{Rand: rand2.New(rand2.NewPCG(0, 0))}
	anything := func() any {
		return []any{1, uint8(2), 3i, "four", [5]int16{}, make([]int, 6, 7), struct{ A, B int }{}, strings.Cut, time.Now()}[g.IntN(9)]
	}
	address := func() netip.Addr {
		addr, _ := netip.AddrFromSlice(make([]byte, []int{0, 4, 16}[g.IntN(3)]))
		return addr
	}
	g.samples = []func() any{
		func() any { return bytes.NewBufferString(g.text()) },
		func() any { return bytes.NewReader([]byte(g.text())) },
		func() any { return strings.NewReader(g.text()) },
		func() any { return bufio.NewReader(strings.NewReader(g.text())) },
		func() any { return bufio.NewWriter(io.Discard) },
		func() any { return io.NewOffsetWriter(discardAt{}, 0) },
		func() any { return new(strings.Builder) },
		func() any { return log.New(io.Discard, "", 0) },
		func() any { return time.Unix(g.number(), g.number()).In(time.FixedZone("", g.IntN(90000)-45000)) },
		func() any { return big.NewInt(g.number()) },
		func() any { return big.NewFloat(g.NormFloat64()) },
		func() any { return big.NewRat(g.number(), 3) },
		func() any { return rand.New(rand.NewSource(g.number())) },
		func() any { return g.Rand },
		func() any { return base64.StdEncoding },
		func() any { return base32.StdEncoding },
		func() any { return list.New() },
		func() any { return ring.New(g.IntN(3)) },
		func() any { return sort.IntSlice(g.Perm(g.IntN(3))) },
		func() any { return sha256.New() },
		func() any { return block },
		func() any { return aead },
		func() any { return endsTheRun },
		func() any { return pattern },
		func() any { return flag.CommandLine },
		func() any { return reflect.ValueOf(anything()) },
		func() any { return reflect.TypeOf(anything()) },
		func() any { return address() },
		func() any { return netip.PrefixFrom(address(), g.IntN(140)-5) },
		func() any { return net.CIDRMask(g.IntN(33), 32+96*g.IntN(2)) },
		func() any { return net.IP(address().AsSlice()) },
		func() any { return color.YCbCr{Y: byte(g.Uint32()), Cb: byte(g.Uint32()), Cr: byte(g.Uint32())} },
		func() any { return color.NRGBA64{R: 0xffff, A: uint16(g.Uint32())} },
		func() any {
			// The connection sends itself the packet that it is about to read.
			conn.SetDeadline(time.Now().Add(time.Second))
			conn.WriteTo([]byte(g.text()), conn.LocalAddr())
			return conn
		},
	}
	for _, sample := range g.samples {
		g.types = append(g.types, reflect.TypeOf(sample()))
	}
	return g
}

type discardAt struct{}

func (discardAt) WriteAt(p []byte, _ int64) (int, error) { return len(p), nil }

func (g *generator) number() int64 {
	switch g.IntN(4) {
	case 0:
		return g.Int64N(70) - 3
	case 1:
		return []int64{0, 1, 2, 8, 10, 16, 0xd800, unicode.MaxRune + 1}[g.IntN(8)]
	case 2:
		return g.Int64() >> g.IntN(64)
	}
	return (1<<g.IntN(64) + g.Int64N(3) - 1) * (1 - 2*g.Int64N(2))
}

func (g *generator) text() string {
	if g.IntN(4) == 0 {
		return strconv.FormatInt(g.number(), 10)
	}
	var b strings.Builder
	for range g.IntN(4) * g.IntN(5) {
		b.WriteString([]string{"a", "b", " ", "9", "é", "\U0010ffff", "\xff", "\x80\x80\x80\x80", "::1"}[g.IntN(9)])
	}
	return b.String()
}

func (g *generator) value(t reflect.Type) reflect.Value {
	v := reflect.New(t).Elem()
	if t.Kind() == reflect.Pointer || t.Kind() == reflect.Interface || t.PkgPath() != "" && !v.CanInt() && !v.CanUint() {
		for _, i := range g.Perm(len(g.samples)) {
			if g.types[i].AssignableTo(t) && !readsForever(g.types[i], t) {
				v.Set(reflect.ValueOf(g.samples[i]()))
				return v
			}
		}
	}
	switch {
	case v.CanInt(), v.CanUint():
		v.Set(reflect.ValueOf(g.number()).Convert(t))
	case v.CanFloat():
		v.SetFloat(math.Float64frombits(uint64(g.number())))
	case t.Kind() == reflect.Bool:
		v.SetBool(g.IntN(2) == 0)
	case t.Kind() == reflect.String, t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8:
		v.Set(reflect.ValueOf(g.text()).Convert(t))
	case t.Kind() == reflect.Slice:
		for range g.IntN(4) {
			v.Set(reflect.Append(v, g.value(t.Elem())))
		}
	case t.Kind() == reflect.Func:
		v.Set(reflect.MakeFunc(t, func([]reflect.Value) []reflect.Value { return []reflect.Value{g.value(t.Out(0))} }))
	}
	return v
}

// readsForever keeps the sources that never end from being read as streams.
func readsForever(sample, wanted reflect.Type) bool {
	return wanted == reflect.TypeFor[io.Reader]() && (sample == reflect.TypeFor[*net.UDPConn]() || sample == reflect.TypeFor[*rand.Rand]())
}

func (g *generator) arguments(fn reflect.Value) (args []reflect.Value) {
	for in := range fn.Type().Ins() {
		args = append(args, g.value(in))
	}
	return args
}

// invoke returns the results of fn, which are nil only if it panics.
func invoke(fn reflect.Value, args []reflect.Value) (results []reflect.Value) {
	defer func() { _ = recover() }()
	if fn.Type().IsVariadic() {
		return append([]reflect.Value{}, fn.CallSlice(args)...)
	}
	return append([]reflect.Value{}, fn.Call(args)...)
}
