package likely

import (
	"debug/elf"
	"encoding/binary"
	"strconv"
	"time"
)

func Ticks(samples, each uint32) uint64 {
	return uint64(samples * each) // want `convert to uint64 before multiplying.*overflow, likely`
}

func Multiply32(a, b uint64) uint64 { return uint64(uint32(a) * uint32(b)) }

func Slots(last uint8) []int { return make([]int, last+1) } // want `convert the operand to int first \(overflow, likely`

func NextSlot(slots []int, i uint8) int { return slots[i+1] }

func Cells(dimensions []int) []byte {
	n := 1
	for _, d := range dimensions {
		n *= d // want `overflow, likely`
	}
	return make([]byte, n) // want `mend the wrap`
}

func Combinations(lists [][]string) []byte {
	n := 1
	for _, list := range lists {
		n *= len(list)
	}
	return make([]byte, n)
}

func AppendCount(b []byte, names []string) []byte {
	var n uint16
	for range names {
		n++ // want `overflow, likely`
	}
	return binary.BigEndian.AppendUint16(b, n)
}

func AppendSequence(b []byte, names []string, seq uint16) []byte {
	for range names {
		seq++
	}
	return binary.BigEndian.AppendUint16(b, seq)
}

func DateOf(text string) (time.Time, time.Time) {
	ms, _ := strconv.ParseInt(text, 10, 64)
	now := time.Now().UnixMilli()
	return time.Unix(0, ms*1e6), time.Unix(0, now*1e6) // want `ms\*1e6 may overflow.*time.UnixMilli.*overflow, likely`
}

func Rest(b []byte, long bool) []byte {
	size, header := binary.BigEndian.Uint16(b), uint16(8)
	if size < 8 {
		return nil
	}
	if long {
		header = 12
	}
	return make([]byte, size-header) // want `size-header may overflow.*overflow, likely`
}

func RestAfterHeader(b []byte, long bool) []byte {
	size, header := binary.BigEndian.Uint16(b), uint16(8)
	if long {
		header = 12
	}
	if size < header {
		return nil
	}
	return make([]byte, size-header)
}

func Unpad(b []byte) []byte {
	padding := int(b[len(b)-1])
	return b[:len(b)-padding] // want `bounds, likely`
}

func UnpadChecked(b, from []byte) []byte {
	padding := int(b[len(b)-1])
	if padding > len(from) {
		return nil
	}
	return b[:len(b)-padding]
}

func Shorten(s string, width int) string {
	if len(s) <= width {
		return s
	}
	return s[:width-3] + "..." // want `bounds, likely`
}

func ShortenToSome(s string, width int) string {
	if len(s) <= width || width == 0 {
		return s
	}
	return s[:width-3] + "..."
}

type Shares struct{ open, known map[int]bool }

func NewShares() *Shares { return &Shares{open: make(map[int]bool), known: map[int]bool{0: true}} }

func (s *Shares) Each(total int) (int, int) {
	return total / len(s.open), total / len(s.known) // want `len\(s.open\).*divide, likely`
}

func Entries(s *elf.SectionHeader) (uint64, uint64) {
	return s.Size / s.Entsize, s.Addr + s.Size // want `divide, likely`
}

func Logarithm(n int) (bits int) {
	for 1<<bits < n {
		bits++
	}
	return bits
}

type history struct{ seen [1000]bool }

// A sequence number wraps on purpose, and the remainder keeps it in range.
func (r *history) Mark(b []byte) {
	r.seen[(binary.BigEndian.Uint16(b)+1)%1000] = true
}

type Request struct{ Timeout time.Duration }

func (r *Request) Millis() int32 { return int32(r.Timeout.Milliseconds()) }

func pattern(n int32) uint32 { return uint32(n) }

func SignBit() uint32 { return pattern(-1<<31) + pattern(1) }

func DropLast(parts []string, n int) []string { return parts[:len(parts)-n] } // want `bounds, likely`

type Lease struct {
	Seconds int64
}

func (l *Lease) Span(setting any) (time.Duration, time.Duration) {
	n, _ := setting.(int64)
	return time.Duration(n) * time.Second, time.Duration(l.Seconds) * time.Second // want `Duration\(n\).*overflow, likely`
}
