package likely

import (
	"encoding/binary"
	"math"
)

type arena struct{ size uint32 }

func (a *arena) holds(offset, n uint32) bool {
	return uint64(offset+n) <= uint64(a.size) // want `convert to uint64 before adding.*overflow, likely`
}

// Here the conversion only makes the types agree.
func (a *arena) precedes(offset, n uint32, b []byte) bool { return int(offset+n) <= len(b) }

func Holds(a *arena, b, c []byte) bool {
	return a.holds(uint32(len(b)), uint32(len(c))) && a.precedes(uint32(len(b)), uint32(len(c)), b)
}

type scaled struct{ exponent int32 }

func (s *scaled) Add(n int32) { s.exponent += n }

func (s scaled) Gap(t scaled) error {
	if gap := int64(s.exponent - t.exponent); gap > math.MaxInt32 { // want `convert to int64 before subtracting.*overflow, likely`
		return errRange
	}
	return nil
}

func (s scaled) IsFarFrom(t scaled) bool { return int64(s.exponent-t.exponent) > 100 }

func Extent(offset, size uint32, b []byte) error {
	if offset+size > uint32(len(b)) { // want `offset\+size may overflow.*overflow, likely`
		return errRange
	}
	return nil
}

func ExtentOfLittle(offset, size uint32, b []byte) error {
	if offset+size > uint32(len(b)) || size > 4096 {
		return errRange
	}
	return nil
}

func Times(s string, times int) (int, error) {
	if times < 1 {
		return 0, nil
	}
	size := len(s) * times // want `before multiplying.*overflow, likely`
	if size < 0 {
		return 0, errRange
	}
	return size, nil
}

func TimesAndBack(s string, times int) (int, error) {
	if times < 1 {
		return 0, nil
	}
	size := len(s) * times
	if size < 0 || size/times != len(s) {
		return 0, errRange
	}
	return size, nil
}

// With a negative factor, the test is about the sign.
func IsOpposite(a, b int) bool { return a*b < 0 }

func Decuple(n uint64) (uint64, bool) {
	more := n * 10 // want `overflow, likely`
	if more < n {
		return 0, false
	}
	return more, true
}

func Double(n uint64) (uint64, bool) {
	more := n * 2
	if more < n {
		return 0, false
	}
	return more, true
}

func Whole(f float64) int64 {
	if f >= math.MinInt64 && f <= math.MaxInt64 {
		return int64(f) // want `check that f is below 1<<63 \(float, likely`
	}
	return 0
}

// Only NaN is left.
func WholeOrNaN(f float64) int64 {
	if f < math.MinInt64 || f >= math.MaxInt64 {
		return 0
	}
	return int64(f)
}

func Name(b []byte) []byte {
	n := b[0]
	if len(b) < 1+int(n) {
		return nil
	}
	return b[1 : 1+n] // want `1\+n may overflow.*convert the operand to int first \(overflow, likely`
}

func ShortName(b []byte) []byte {
	n := b[0]
	if n > 63 || len(b) < 1+int(n) {
		return nil
	}
	return b[1 : 1+n]
}

func Partition(all []string, id int32) string {
	if int(id) >= len(all) {
		return ""
	}
	return all[id] // want `check that id is not negative \(bounds, likely`
}

// Whoever passes a negative int has made a mistake of their own.
func Nth(all []string, i int) string {
	if i >= len(all) {
		return ""
	}
	return all[i]
}

func LongForm(b []byte, digits, most int) bool {
	if digits > 8 {
		return false
	}
	var size int64
	for i := 0; i < digits; i++ {
		size = size<<8 | int64(b[i]) // want `gather them in an unsigned type.*overflow, likely`
	}
	return size <= int64(most)
}

func LongFormWithSign(b []byte, digits, most int) bool {
	if digits > 8 {
		return false
	}
	var size int64
	for i := 0; i < digits; i++ {
		size = size<<8 | int64(b[i])
	}
	return size >= 0 && size <= int64(most)
}

func firstLetter(b []byte) int {
	for i, c := range b {
		if c != ' ' {
			return i
		}
	}
	return -1
}

func IsObject(b []byte, valid func([]byte) bool) bool {
	return valid(b) && b[firstLetter(b)] == '{' // want `bounds, likely`
}

func IsList(b []byte) bool {
	i := firstLetter(b)
	return i != -1 && b[i] == '['
}

func AddWithCarry(b []byte, low bool) (sum uint32, carry bool) {
	x := binary.BigEndian.Uint32(b)
	if sum = x + binary.BigEndian.Uint32(b[4:]); low {
		sum &= 0xff
	}
	return sum, sum < x
}

func AddWithLimit(b []byte, low bool, limit uint32) (sum uint32, fits bool) {
	x := binary.BigEndian.Uint32(b)
	if sum = x + binary.BigEndian.Uint32(b[4:]); low { // want `overflow, likely`
		sum &= 0xff
	}
	return sum, sum < limit
}
