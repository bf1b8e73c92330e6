package likely

import (
	"encoding/binary"
	"errors"
	"flag"
	"hash"
	"log"
	"math"
	"os"
	"strconv"
)

// In this file, each function that has no finding stands beside a twin that lacks its guard.

var (
	errRange = errors.New("out of range")
	MaxFrame = int32(1 << 20)
)

func CappedByVariable(b []byte) []byte {
	n := int32(binary.BigEndian.Uint32(b))
	if n <= 4 || n > MaxFrame {
		return nil
	}
	return make([]byte, n)
}

func CappedBySign(b []byte) []byte {
	n := int32(binary.BigEndian.Uint32(b))
	if n <= 4 {
		return nil
	}
	return make([]byte, n) // want `may exhaust memory`
}

func NullOrLength(b []byte) (int, error) {
	n := int(int16(binary.BigEndian.Uint16(b)))
	if n < -1 || n > len(b) {
		return 0, errRange
	}
	return n, nil
}

func AnyLength(b []byte) (int, error) {
	n := int(int16(binary.BigEndian.Uint16(b))) // want `conversion, likely`
	if n > len(b) {
		return 0, errRange
	}
	return n, nil
}

func Ordered(b []byte, previous, end int64) error {
	offset := binary.BigEndian.Uint64(b)
	if int64(offset) > end || int64(offset) < previous {
		return errRange
	}
	return nil
}

func BelowEnd(b []byte, end int64) error {
	offset := binary.BigEndian.Uint64(b)
	if int64(offset) > end { // want `conversion, likely`
		return errRange
	}
	return nil
}

func Search(b []byte, want int64) int {
	switch got := binary.BigEndian.Uint64(b); {
	case int64(got) < want:
		return -1
	case int64(got) > want:
		return 1
	}
	return 0
}

func Bucket(h hash.Hash32, buckets int32) int32 {
	i := int32(h.Sum32()) % buckets
	if i < 0 {
		i = -i
	}
	return i
}

func SignedBucket(h hash.Hash32, buckets int32) int32 {
	return int32(h.Sum32()) % buckets // want `conversion, likely`
}

type Machine struct{ top uint32 }

func (m *Machine) Hash(h hash.Hash32) { m.top = h.Sum32() }

// Many things pass through such a field.
func (m *Machine) Remainder(by int32) int32 { return int32(m.top) % by }

type window struct{ size, most int32 }

func (w *window) Grow(b []byte) {
	w.size = int32(binary.BigEndian.Uint32(b) >> 1)
	w.size *= 2
	if w.size < 0 {
		w.size = math.MaxInt32
	}
	w.size = min(w.size, w.most)
}

type unrepaired window

func (w *unrepaired) Grow(b []byte) int32 {
	size := int32(binary.BigEndian.Uint32(b) >> 1)
	return min(size*2, w.most) // want `overflow, likely`
}

type screen struct{ columns, rows int }

func NewScreen(columns, rows string) *screen {
	s := new(screen)
	w, _ := strconv.Atoi(columns)
	if w == 0 {
		w = 80
	}
	s.columns = w
	s.rows, _ = strconv.Atoi(rows)
	return s
}

func (s *screen) CellWidth(pixels int) int  { return pixels / s.columns }
func (s *screen) CellHeight(pixels int) int { return pixels / s.rows } // want `divide, likely`

func RowFromEnvironment(cells []rune) bool {
	w, _ := strconv.Atoi(os.Getenv("COLUMNS"))
	return w*4 < len(cells)
}

func RowFromText(cells []rune, columns string) bool {
	w, _ := strconv.Atoi(columns)
	return w*4 < len(cells) // want `overflow, likely`
}

var (
	testedFlag   = flag.Int("tested", 1, "")
	untestedFlag = flag.Int("untested", 1, "")
)

func Buffers() ([]byte, []byte) {
	if *testedFlag <= 0 {
		log.Fatal("too small")
	}
	return make([]byte, *testedFlag),
		make([]byte, *untestedFlag) // want `bounds, likely`
}

func UnderflowCapped(b [4]byte) ([]byte, error) {
	n := int(int32(binary.BigEndian.Uint32(b[:])) - 4)
	if n < 4 || n > 10000 {
		return nil, errRange
	}
	return make([]byte, n), nil
}

func UnderflowFloored(b [4]byte) ([]byte, error) {
	n := int(int32(binary.BigEndian.Uint32(b[:])) - 4) // want `overflow, likely`
	if n < 4 {
		return nil, errRange
	}
	return make([]byte, n), nil // want `may exhaust memory`
}

func BorrowCapped(b [2]byte, body *[4000]byte) []byte {
	n := binary.BigEndian.Uint16(b[:]) - 4
	if n > 4000 {
		return nil
	}
	return body[:n]
}

func BorrowFloored(b [2]byte, body *[4000]byte) []byte {
	n := binary.BigEndian.Uint16(b[:]) - 4 // want `overflow, likely`
	if n < 4 {
		return nil
	}
	return body[:n] // want `bounds, likely`
}

func CarryFloored(b [2]byte) (int, error) {
	n := int(int16(binary.BigEndian.Uint16(b[:])) + 4)
	if n < 4 {
		return 0, errRange
	}
	return n, nil
}

func CarryCapped(b [2]byte) (int, error) {
	n := int(int16(binary.BigEndian.Uint16(b[:])) + 4) // want `conversion, likely` `overflow, likely`
	if n > 4000 {
		return 0, errRange
	}
	return n, nil
}

func NegatedCount(b byte) (int, error) {
	if b < 0x80 {
		return 1, nil
	}
	n := -int(int8(b))
	if n > 8 {
		return 0, errRange
	}
	return n, nil
}

func NegativeCount(b byte) (int, error) {
	if b < 0x80 {
		return 1, nil
	}
	n := int(int8(b)) // want `conversion, certain`
	if n > 8 {
		return 0, errRange
	}
	return n, nil
}

func SignedWithin(b [2]byte) (int8, error) {
	n := int16(binary.BigEndian.Uint16(b[:]))
	if n < math.MinInt8 {
		return 0, errRange
	} else if n > math.MaxInt8 {
		return 0, errRange
	}
	return int8(n), nil
}

func BorrowWidened(b [2]byte, body *[4000]byte) ([]byte, error) {
	n := int(binary.BigEndian.Uint16(b[:]) - 4)
	if n > 4000 {
		return nil, errRange
	}
	return body[:n], nil
}

func BorrowWidenedPast(b [2]byte, body *[70000]byte) ([]byte, error) {
	n := int(binary.BigEndian.Uint16(b[:]) - 4) // want `overflow, likely`
	if n > 70000 {
		return nil, errRange
	}
	return body[:n], nil
}

func BorrowTestedWide(b [2]byte, body *[4000]byte) ([]byte, error) {
	n := binary.BigEndian.Uint16(b[:]) - 4
	if int(n) > 4000 {
		return nil, errRange
	}
	return body[:n], nil
}

func BorrowTestedSigned(b [2]byte, body *[4000]byte) ([]byte, error) {
	n := binary.BigEndian.Uint16(b[:]) - 4 // want `overflow, likely`
	if int16(n) > 4000 {                   // want `conversion, likely`
		return nil, errRange
	}
	return body[:n], nil // want `bounds, likely`
}

func ShortBorrowWithinData(b [1]byte, body []byte) ([]byte, error) {
	n := int(b[0] - 2) // want `overflow, likely`
	if n > len(body) {
		return nil, errRange
	}
	return body[:n], nil
}
