package deliberate

import (
	"encoding/binary"
	"math"
	"math/rand"
)

// The cases of this file are told apart by what the wrapped value does.

func RejectedNext(n, m uint64, items []int) (bool, []int) {
	count := int(n) // want `every value that wraps is rejected next`
	if count != len(items) {
		return false, nil
	}
	end := int(m) // want `possible`
	if end > len(items) {
		return false, nil
	}
	return true, items[:end]
}

func ShiftRejected(tries uint) (int64, int64) {
	wait := int64(1000) << tries // want `rejected next`
	if wait <= 0 {
		return 0, 0
	}
	return wait, min(int64(2000)<<tries, 1e9) // want `possible`
}

type connection struct{ remaining, stamp int64 }

// A field that is used as a length elsewhere is no mere bit pattern.
func (c *connection) header(b []byte) {
	c.remaining = int64(binary.BigEndian.Uint64(b)) // want `possible`
	c.stamp = int64(binary.BigEndian.Uint64(b[8:])) // want `deliberate`
}

func (c *connection) body(b []byte) ([]byte, int64) { return b[:c.remaining], c.stamp }

func Captured(b []byte) func() []byte {
	var size int32
	read := func() { size = int32(binary.BigEndian.Uint32(b)) } // want `likely`
	return func() []byte { read(); return make([]byte, size) }
}

func word(b []byte) uint64 { return binary.BigEndian.Uint64(b) }

func put(out []byte, n uint32) []byte { return binary.BigEndian.AppendUint32(out, n) }

func OwnHelpers(b []byte, delta int32, size int) ([]byte, []byte, float64) {
	bits := int64(word(b))        // want `deliberate`
	return put(b, uint32(delta)), // want `deliberate`
		put(b, uint32(size)), // want `possible`
		math.Float64frombits(uint64(bits)) // want `deliberate`
}

func RoundUp(n int, m int32) (uint32, uint32) {
	a := uint32(n - 1) // want `likely`
	b := uint32(m - 1) // want `possible`
	a |= a >> 16
	b |= b >> 16
	return a, b
}

func RandomInRange(r *rand.Rand) int8 {
	if n := r.Int(); n < 129 {
		return int8(n) // want `likely`
	}
	return int8(r.Int()) // want `deliberate`
}

func WholeNumber(f, g float64) (bool, bool) {
	return float64(int64(f)) == f, // want `float, deliberate`
		float64(int64(g)) == f // want `float, possible`
}

func LowHalf(n, m uint64) (uint64, uint64) {
	short := uint32(m)                      // want `possible`
	return uint64(uint32(n)), uint64(short) // want `deliberate`
}

func Narrowest(b []byte, n int64) uint16 {
	switch {
	case n >= 0 || n < math.MinInt32:
	case n >= math.MinInt8:
		return uint16(n) // want `certain`
	case n >= math.MinInt16:
		binary.BigEndian.PutUint16(b, uint16(n)) // want `deliberate`
	default:
		binary.BigEndian.PutUint16(b, uint16(n)) // want `certain`
	}
	return 0
}
