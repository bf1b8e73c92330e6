package likely

import (
	"encoding/binary"
	"hash/crc32"
	"math/rand"
	"net/http"
	"strconv"
	"strings"

	"fixtures/likely/lib"
)

func ShiftedAway(n uint16) (byte, byte) {
	return byte(n << 8), byte(n << 4) // want `byte\(n << 8\).*always 0.*likely`
}

func Guards(a, b, c, d int) (uint8, uint8, uint8, uint8) {
	if a < 0 || a > 256 || b > 255 || c < 0 || d < 0 || d > 1000000 {
		return 0, 0, 0, 0
	}
	return uint8(a), // want `likely`
		uint8(b), // want `likely`
		uint8(c), uint8(d)
}

func scale(n int) uint8 { return uint8(n) } // want `likely`

func scaleIf(narrow int, n int) uint8 {
	if narrow == 0 {
		return 0
	}
	return uint8(n)
}

func Callers(n int, text string) {
	println(scale(n&7), scale(300))
	println(scaleIf(0, 300), scaleIf(1, 3))
	println(lib.Flag(31), lib.Flag(n), lib.Share(n, 1), lib.Low(300))
	println(lib.Flag(32))                // want `lib.Flag\(32\) may fail: n is 32 but 1 << n \(fixtures/likely/lib/lib.go:\d+\) fails when it is at least 32; pass at most 31 \(shift, likely\)`
	println(lib.Flag(lib.Setting(text))) // want `shift, likely`
	println(lib.Share(n, 0))             // want `parts is 0.*\(divide, likely\)`
	println(lib.PutSigned(nil, -1))
}

func NarrowedEarly(hex string) (uint8, uint8) {
	return uint8(len(hex)) / 2, uint8(len(hex) / 2) // want `uint8\(len\(hex\)\).*divide before converting.*likely`
}

type record struct{ stamp int64 }

func SignedLength(b []byte, r *record) []byte {
	r.stamp = int64(binary.BigEndian.Uint64(b))
	n := int64(binary.BigEndian.Uint64(b[8:])) // want `conversion, likely`
	if n > int64(len(b)) {
		return nil
	}
	return b[:n] // want `bounds, likely`
}

func ToWord(text string) (uint, uint64) {
	n, _ := strconv.Atoi(text)
	return uint(n), uint64(n) // want `uint\(n\).*likely`
}

func Fields(b []byte) (uint8, uint8, uint32) {
	whole, word := binary.BigEndian.Uint32(b), binary.BigEndian.Uint32(b[4:])
	return uint8(whole), uint8(word), word >> 12 // want `uint8\(whole\).*likely`
}

func NotFound(s string, r *http.Response) (uint, uint, uint64) {
	return uint(strings.Index(s, ":")), // want `likely`
		uint(strings.Index(s, ":") + 1),
		uint64(r.ContentLength) // want `likely`
}

func find(s []int) int {
	for i := range s {
		if s[i] == 0 {
			return i
		}
	}
	return -1
}

func Handled(a, b []int, complain func()) (uint, uint) {
	i, j := find(a), find(b)
	if j < 0 {
		complain()
	}
	return uint(i), uint(j) // want `uint\(i\).*likely`
}

func Documented() uint16 { return uint16(1024 + rand.Intn(65535)) } // want `likely`

func Written(out, body []byte) []byte {
	out = binary.BigEndian.AppendUint32(out, uint32(len(body)))
	return binary.BigEndian.AppendUint16(out, uint16(len(body))) // want `likely`
}

func WrittenElsewhere(out, body []byte) []byte {
	return lib.Put16(out, uint16(len(body))) // want `likely`
}

func OnlyKept(body []byte) uint16 { return uint16(len(body)) }

func Counted(next func() bool, last uint8) (found bool) {
	for i := 0; next(); i++ {
		found = uint8(i) == last // want `likely`
	}
	for i, n := 0, 0; i < 9 && next(); i, n = i+1, n+100 {
		found = uint8(n) == last
	}
	return found
}

type Options struct {
	Quota int64
	Count int
}

func Declared(o *Options) (int32, int32) {
	return int32(o.Quota), int32(o.Count) // want `int32\(o.Quota\).*likely`
}

func CheckedLate(n int) uint16 {
	small := uint16(n) // want `check the value before converting it.*likely`
	if small > 1000 {
		return 0
	}
	return small
}

func Hashed(b []byte) (int32, int32) {
	return int32(crc32.ChecksumIEEE(b)) % 10, int32(crc32.ChecksumIEEE(b[1:])) // want `IEEE\(b\)\).*likely`
}

func Certain() uint8 {
	n := 300
	return uint8(n) // want `certain`
}

func CertainForEveryType[T int8 | uint8]() T {
	n := T(100)
	return n * n // want `certain`
}

func FineForFloats[T int8 | float64]() T {
	n := T(100)
	return n * n // want `when T is int8.*likely`
}
