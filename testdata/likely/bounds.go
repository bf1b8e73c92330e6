package likely

import (
	"encoding/binary"
	"math/rand"
	"strconv"
	"strings"
	"sync/atomic"
)

func LastPlusOne(names []string, i, j int) (string, string) {
	if i < 0 || i > len(names) {
		return "", ""
	}
	return names[i], names[j] // want `names\[i\].*likely`
}

func Sign(names []string, text string, given int) (string, string) {
	parsed, _ := strconv.Atoi(text)
	if parsed >= len(names) || given >= len(names) {
		return "", ""
	}
	return names[parsed], names[given] // want `names\[parsed\].*likely`
}

func Upper(b, table []byte) ([]byte, byte) {
	size, slot := binary.BigEndian.Uint16(b), binary.BigEndian.Uint16(b[2:])&63
	return b[:size], table[slot] // want `b\[:size\].*likely`
}

func UpperTested(b []byte, rest int) []byte {
	size := int(binary.BigEndian.Uint16(b))
	if size > rest {
		return nil
	}
	return b[:size]
}

func Header(b []byte) []byte {
	size := int(binary.BigEndian.Uint16(b))
	if size > len(b) {
		return nil
	}
	return b[4:size] // want `likely`
}

func Key(line string) string { return line[:strings.Index(line, "=")] } // want `likely`

func FoundKey(line string) string {
	if !strings.Contains(line, "=") {
		return ""
	}
	return line[:strings.Index(line, "=")]
}

func Allocate(b []byte) ([]byte, []byte) {
	wide, short := binary.BigEndian.Uint32(b), binary.BigEndian.Uint16(b[4:])
	return make([]byte, wide), make([]byte, short) // want `make\(\[\]byte, wide\) may exhaust memory.*likely`
}

func AllocateCapped(b []byte, limit uint32) []byte {
	if size := binary.BigEndian.Uint32(b); size <= limit {
		return make([]byte, size)
	}
	return nil
}

func Pad(text string, width int) string { return text + strings.Repeat(" ", width-len(text)) } // want `compare the two.*likely`

func PadToTab(text string) string { return text + strings.Repeat(" ", 8-len(text)%8) }

func Jitter(pause, other int64) (int64, int64) {
	return rand.Int63n(pause / 2), rand.Int63n(other) // want `pause / 2.*likely`
}

type ring struct {
	signed atomic.Int32
	wide   atomic.Int64
	cells  [8]string
}

func (r *ring) next() (string, string) {
	return r.cells[r.signed.Add(1)%8], r.cells[r.wide.Add(1)%8] // want `r.signed.*count in an unsigned type.*likely`
}

func Marks(ids, others []int) (string, string) {
	if len(others) == 0 {
		return "", ""
	}
	return strings.Repeat("?,", len(ids)-1), strings.Repeat("?,", len(others)-1) // want `len\(ids\)-1.*likely`
}

type Message struct{ Body, Spare []byte }

func (m *Message) ReadBody(text string, read func([]byte) bool) {
	size, _ := strconv.ParseUint(text, 10, 32)
	m.Body = make([]byte, size)
	for read(m.Body[:size]) {
	}
}

func (m *Message) ReadSpare(text string, read func([]byte) bool) {
	size, _ := strconv.ParseUint(text, 10, 32)
	m.Body = make([]byte, size)
	for read(m.Spare[:size]) { // want `bounds, likely`
	}
}
