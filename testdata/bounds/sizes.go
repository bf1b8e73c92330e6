package bounds

import (
	"bytes"
	"encoding/binary"
	"math/rand"
	rand2 "math/rand/v2"
	"slices"
	"strings"
	"time"
	"unicode/utf8"
	"unsafe"
)

func AnySize(n int) []byte { return make([]byte, n) } // want `n may be any int, so it may be negative or too large to allocate`

func Sizes(n uint32, m uint64) {
	_ = make([]int64, n)
	_ = make([]struct{}, m>>1)
	_ = make([]byte, m>>16)
	_ = make([]int16, m>>16) // want `too large to allocate`
	_ = make(chan int, n)
	_ = make(chan int, int32(n)) // want `may be negative`
	_ = make([]byte, 1<<50)      // want `panic`
}

func LengthAndCapacity(n uint8) {
	_ = make([]byte, n, 255)
	_ = make([]byte, n, 254) // want `make\(\[\]byte, n, 254\) may panic: n may be any uint8, but it must be at most 254`
	_ = make([]byte, n, int(n)+1)
	_ = make([]byte, 1, n) // want `must be at least 1`
}

func Held(a, b []byte, buf *bytes.Buffer, n int, nothing []struct{}) {
	_ = make([]string, len(a))
	_ = make([]byte, 0, 2*len(a)+len(b)+8)
	_ = make([]byte, (len(a)+7)/8*8)
	_ = make([]byte, buf.Len())
	_ = sized(len(a))
	if n >= 0 && n <= len(a) {
		_ = make([]int, n)
	}
	_ = make([]byte, len(nothing)) // want `too large to allocate`
	_ = make([]byte, len(a)<<20)   // want `allocate`
	_ = make([]byte, len(a)-3)     // want `may be negative; check`
}

func sized(n int) []int { return make([]int, n) }

func Like[T any](s []T) []T { return make([]T, len(s)) }

func Random(n int, r *rand.Rand, u uint) {
	if n >= 0 {
		r.Intn(n) // want `r.Intn\(n\) may panic: n is in \[0, MaxInt64\], but it must be at least 1`
		rand.Intn(n)
	}
	rand2.N(u | 1)
	rand2.N(u) // want `may panic`
}

func Repeats(s string, width uint8, b *strings.Builder, n int32) {
	_ = strings.Repeat(s, int(width))
	_ = strings.Repeat(" ", len(s))
	_ = strings.Repeat(s, len(s))              // want `too large`
	_ = strings.Repeat(" ", int(width)-len(s)) // want `may be negative`
	b.Grow(len(s) + 1)
	b.Grow(int(n)) // want `b.Grow\(int\(n\)\) may panic: int\(n\) is in`
}

func Tickers(d time.Duration, t *time.Ticker) {
	time.NewTicker(max(d, 1))
	defer t.Reset(d)  // want `may panic`
	time.NewTicker(d) // want `may panic`
}

func Unsafe(p *byte, n uint16, m int16) {
	_ = unsafe.Slice(p, n)
	_ = unsafe.String(p, m) // want `may be negative`
}

func Encodings(b []byte, order binary.ByteOrder, r rune, x uint32) {
	if len(b) < 4 {
		return
	}
	binary.BigEndian.PutUint32(b, x)
	order.Uint32(b)
	utf8.EncodeRune(b, r)
	binary.PutUvarint(b, uint64(x>>4))
	binary.PutUvarint(b, uint64(x))   // want `may panic`
	binary.NativeEndian.Uint64(b)     // want `len\(b\) is at least \d, but it must be at least 8`
	binary.LittleEndian.Uint16(b[:1]) // want `always panics`
}

func Deletes(s []int, i int) []int {
	if i >= 0 && i < len(s) {
		return slices.Delete(s, i, i+1)
	}
	return slices.Insert(s, i, 0) // want `may panic`
}
