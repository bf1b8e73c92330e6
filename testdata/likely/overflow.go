package likely

import (
	"encoding/binary"
	"hash"
	"io"
	"strconv"
	"time"
)

func Digits(text string) (n int32) {
	for _, c := range []byte(text) {
		n = n*10 + int32(c&15) // want `n\*10 may overflow.*likely`
	}
	return n
}

func FewDigits(text string) (n int32) {
	if len(text) > 9 {
		return 0
	}
	for _, c := range []byte(text) {
		n = n*10 + int32(c&15)
	}
	return n
}

func Endless(last uint8, n int) {
	for i := uint8(0); i <= last; i++ { // want `overflow, likely`
	}
	for i := uint(len("abc")); i >= 0; i-- { // want `overflow, likely`
	}
	for i := 0; i <= n; i++ {
	}
}

func Drain(left uint16, next func() uint16) {
	for left > 0 {
		left -= next() // want `check that enough is left.*likely`
	}
}

func DrainChecked(left uint16, next func() uint16) {
	for left > 0 {
		left -= min(left, next())
	}
}

func Compare(a, b uint32) int { return int(a - b) } // want `convert to int before subtracting.*likely`

func Ahead(a, b uint32, sum *int) { *sum = int(a - b) }

func Widened(b []byte, n uint32) (int, int, uint64, uint32) {
	return int(b[0] + 2), // want `convert to int before adding.*likely`
		int(b[1] - '0'),
		uint64(n << 10), // want `convert to uint64 before shifting.*likely`
		n << 11
}

func Pause(attempt int) (time.Duration, int64) {
	if attempt < 0 || attempt > 62 {
		return 0, 0
	}
	return time.Second * (1 << attempt), 1000 * (1 << attempt) // want `time.Second.*likely`
}

func Limit(r io.Reader, limit, other int64) (io.Reader, int64) {
	return io.LimitReader(r, limit+1), other + 1 // want `limit\+1.*likely`
}

func Deadline(life time.Duration, offset int64) (int64, int64) {
	now := time.Now().UnixNano()
	return now + int64(life), now + offset // want `now \+ int64\(life\).*likely`
}

func Magnitude(h hash.Hash32, given int32) (int32, int32) {
	return -int32(h.Sum32()), -given // want `-int32.*overflow, likely`
}

func Window(b []byte, limit uint32) uint32 {
	offset, size := binary.BigEndian.Uint32(b), binary.BigEndian.Uint32(b[4:])
	if offset+size > limit { // want `overflow, likely`
		return 0
	}
	return limit + size
}

func Next(b []byte, last uint64) bool { return binary.BigEndian.Uint64(b)+1 > last }

func Body(b []byte) ([]byte, []byte) {
	size, other := binary.BigEndian.Uint16(b), binary.BigEndian.Uint16(b[2:])
	if other == 0 {
		return nil, nil
	}
	return make([]byte, size-4), make([]byte, other-1) // want `size-4.*overflow, likely`
}

type usage struct{ total uint64 }

// What input has only a share in is a total, and nobody sends that much.
func (u *usage) add(b []byte) { u.total += binary.BigEndian.Uint64(b) }

func (u *usage) exceeds(more, limit uint64) bool { return u.total+more > limit }

var kept time.Duration

func Seconds(a, b string) {
	waited, _ := strconv.Atoi(a)
	time.Sleep(time.Duration(waited) * time.Second) // want `check that waited is at most 9223372036.*likely`
	stored, _ := strconv.Atoi(b)
	kept = time.Duration(stored) * time.Second
}

func DigitsCheckedLate(text string) (n int) {
	for _, c := range []byte(text) {
		next := n*10 + int(c&15) // want `n\*10 may overflow.*likely`
		if next < n {
			return -1
		}
		n = next
	}
	return n
}

func DigitsChecked(text string, limit int) (n int) {
	for _, c := range []byte(text) {
		if n > limit {
			return -1
		}
		n = n*10 + int(c&15)
	}
	return n
}

func Clamped(index, last uint16) (int, int) {
	if index > last {
		index = last
	}
	return int(4 * index), int(index + 1) // want `4 \* index.*likely`
}

func Offsets(b []byte, parts [][]byte) {
	var short uint16
	var long uint32
	for _, part := range parts {
		b[short], b[long] = 0, 0
		short += uint16(len(part) & 0xfff) // want `overflow, likely`
		long += uint32(len(part) & 0xfff)
	}
}

func Seek(b []byte) ([]byte, []byte) {
	base := binary.BigEndian.Uint32(b)
	checked, other := binary.BigEndian.Uint32(b[4:])-base, binary.BigEndian.Uint32(b[8:])-base // want `b\[8:\]\)-base.*likely`
	if checked >= uint32(len(b)) {
		return nil, nil
	}
	return b[checked:], b[other:]
}
