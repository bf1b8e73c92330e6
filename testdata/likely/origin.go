package likely

import (
	"encoding/binary"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"regexp"
	"strconv"

	"fixtures/likely/lib"
)

// The cases of this file differ in who chooses the value.

func Parsed(text string, n int) (uint16, uint16, uint16) {
	parsed, _ := strconv.Atoi(text)
	return uint16(parsed), // want `likely`
		uint16(lib.Setting(text)), // want `likely`
		uint16(n)
}

func Scanned(text string, given int) (uint8, uint8) {
	var scanned int
	fmt.Sscanf(text, "%d", &scanned)
	return uint8(scanned), uint8(given) // want `uint8\(scanned\).*likely`
}

var port = flag.Int("port", 0, "")

func Flag() uint16 { return uint16(*port) } // want `likely`

type Limits struct{ Retries int }

func load(b []byte, into any) { _ = json.Unmarshal(b, into) }

// One decoded instance does not make every instance decoded.
func Instances(b []byte, other *Limits) (uint8, uint8, uint8) {
	var here, there Limits
	load(b, &here)
	lib.Load(b, &there)
	return uint8(here.Retries), // want `likely`
		uint8(there.Retries), // want `likely`
		uint8(other.Retries)
}

type frame struct{ size, flags uint32 }

func (f *frame) decode(b []byte) { f.size = binary.BigEndian.Uint32(b) }

func newFrame(flags uint32) *frame { return &frame{flags: flags} }

func Frames(b []byte, flags uint32) func() (uint16, uint16) {
	f := newFrame(flags)
	f.decode(b)
	return func() (uint16, uint16) {
		return uint16(f.size), uint16(f.flags) // want `uint16\(f.size\).*likely`
	}
}

// Origins come with the fields of other packages too.
func Imported(h *lib.Header) (uint16, uint16) {
	return uint16(h.Length), uint16(h.Spare) // want `uint16\(h.Length\).*likely`
}

type sizer interface {
	size() int
	weight() int
}

type text string

func (t text) size() int   { n, _ := strconv.Atoi(string(t)); return n }
func (t text) weight() int { return len(t) - 3 }

func Dispatch(s sizer) (uint8, uint8) {
	return uint8(s.size()), uint8(s.weight()) // want `uint8\(s.size\(\)\).*likely`
}

func orDefault(n, otherwise int) int {
	if n == 0 {
		return otherwise
	}
	return n
}

// A helper's callers do not share their origins.
func Helper(text string, given int) (uint8, uint8) {
	parsed, _ := strconv.Atoi(text)
	return uint8(orDefault(parsed, 1)), uint8(orDefault(given, 1)) // want `parsed, 1\).*likely`
}

type checked struct{ index, other int }

func (c *checked) decode(r io.ByteReader, limit int) bool {
	a, _ := binary.ReadVarint(r)
	b, _ := binary.ReadVarint(r)
	c.index, c.other = int(a), int(b)
	return c.index >= 0 && c.index < limit
}

// What is tested as it is decoded is taken to be good.
func (c *checked) pick(names []string) (string, string) {
	return names[c.index], names[c.other] // want `names\[c.other\].*likely`
}

var (
	twoDigits = regexp.MustCompile(`^(\d\d)$`)
	anyDigits = regexp.MustCompile(`^(\d+)$`)
)

func Matched(text string) (uint8, uint8) {
	few, _ := strconv.Atoi(twoDigits.FindStringSubmatch(text)[1])
	many, _ := strconv.Atoi(anyDigits.FindStringSubmatch(text)[1])
	return uint8(few), uint8(many) // want `uint8\(many\).*likely`
}

// A client trusts the replies of its server until they have an effect.
func Replies(c *lib.Conn, names []string) (int8, string) {
	kept, used := c.ReadInt(), c.ReadInt()
	return int8(kept), names[int8(used)] // want `^int8\(used\).*conversion, likely`
}

func narrow(n int) uint8 { return uint8(n) }

func Narrow(n int) uint8 { return narrow(n) }

func pointerTo(n int) *int { return &n }

func Boxed(text string, given int) (uint8, uint8) {
	parsed, _ := strconv.Atoi(text)
	return uint8(*pointerTo(parsed)), uint8(*pointerTo(given)) // want `parsed\)\) may.*likely`
}

type message struct{ size uint32 }

func (m *message) decode(b []byte) { m.size = binary.BigEndian.Uint32(b) }

func (m *message) body() []byte { return make([]byte, m.size) } // want `exhaust`

// An encoder is given what the program has made.
func (m *message) encode() []byte {
	return binary.BigEndian.AppendUint32(make([]byte, 0, m.size), m.size)
}

func FromInterface(s lib.Source) ([]byte, []byte) {
	return make([]byte, s.Next()), make([]byte, s.Left()) // want `s.Next\(\)\) may exhaust memory`
}

func tableSize(entries uint32) uint64 { return 8 + 4*uint64(entries) }

func Table(s lib.Source, size uint64) []uint32 {
	entries := s.Next()
	if tableSize(entries) != size {
		return nil
	}
	return make([]uint32, entries)
}
