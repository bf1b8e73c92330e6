package p

import (
	"encoding/binary"
	"strconv"
)

func Narrow(n int) uint8 { return uint8(n) }

func OffByOne(n uint) uint8 {
	if n > 256 {
		return 0
	}
	return uint8(n)
}

func Length(body []byte) uint32 { return uint32(len(body)) }

func Shift(x, n uint) uint { return x >> n }

func Divide(x, n int) int { return x / n }

func Megabytes(text string) int {
	n, _ := strconv.Atoi(text)
	return n * 1024 * 1024
}

func Widened(b []byte) uint64 {
	if len(b) < 4 {
		return 0
	}
	return uint64(binary.BigEndian.Uint32(b) * 8)
}

func Ignored(n int) uint8 { return uint8(n) } //bitrange:ignore a checksum

func Gosec(n int) uint8 { return uint8(n) } // #nosec G115

func Stale(n int) uint8 { return uint8(n & 15) } //bitrange:ignore no longer needed
