// Package unlikely has each reason for which a finding is left out by default.
// A line with "want" is a near twin that is still reported, and a line with
// "unlikely:" is reported at the threshold possible, with that reason.
package unlikely

import (
	"encoding/binary"
	"errors"
	"image/color"
	"io/fs"
	"net"
	"os"
	"reflect"
	"time"

	"fixtures/unlikely/internal/inner"
)

func Lengths(b []byte, n int) {
	println(int32(len(b)))      // unlikely: it needs a length of 2 GiB
	println(uint32(len(b) + 4)) // unlikely: it needs a length of 4 GiB
	println(uint16(len(b)))     // want `possible`
	println(int32(n))           // want `possible`
}

func Negative(parts [][]byte, used int) {
	sum := 0
	for _, part := range parts {
		sum += len(part)
	}
	println(uint64(sum))        // unlikely: it needs a negative size or count
	println(uint64(sum - used)) // want `possible`
}

type Stats struct{ events, sent uint64 }

func (s *Stats) Note(b []byte) { s.events, s.sent = s.events+1, binary.BigEndian.Uint64(b) }

func (s *Stats) Report(earlier uint64) {
	println(int64(s.events))           // unlikely: it needs a count or a total of MaxInt64+1
	println(uint32(s.events))          // want `possible`
	println(int64(s.events - earlier)) // want `possible`
	println(int64(s.sent))             // want `possible`
}

func Clock(t time.Time) {
	println(uint64(t.Unix()))      // unlikely: it needs a date before 1970
	println(uint32(t.Unix()))      // unlikely: it needs a date after 2100
	println(int32(t.Unix()))       // want `possible`
	println(uint64(time.Since(t))) // unlikely: it needs the clock to run backwards
	println(uint64(time.Until(t))) // want `possible`
}

func System(info fs.FileInfo, addr *net.TCPAddr) {
	println(uint32(os.Getpid())) // unlikely: it needs a number that the system does not give
	println(uint16(os.Getpid())) // want `possible`
	println(uint16(addr.Port))   // unlikely: it needs a number that the system does not give
	println(uint8(addr.Port))    // want `possible`
	println(uint64(info.Size())) // unlikely: it needs a number that the system does not give
	println(uint32(info.Size())) // want `possible`
}

type Kind int

type Level int

const (
	Plain Kind = iota
	Sealed
)

const (
	Quiet Level = iota
	Loud
)

func LevelOf(n int) Level { return Level(n) }

func Enumerations(k Kind, l Level) {
	println(uint8(k)) // unlikely: it needs a value outside the constants of Kind
	println(uint8(l)) // want `possible`
}

var ErrRange = errors.New("out of range")

func check(n, most int) error {
	if n < 0 || n > 255 {
		return ErrRange
	}
	return nil
}

func Validated(n, m, k int) {
	if check(n, m) != nil || inner.Check(k) != nil {
		return
	}
	println(uint8(n)) // unlikely: it needs someone to set an exported error variable to nil
	println(int8(n))  // want `possible`
	println(uint8(m)) // want `possible`
	println(uint8(k)) // unlikely: it needs someone to set an exported error variable to nil
}

type Sized interface{ Weight() uint }

func Getter(a, b Sized) {
	if a.Weight() > 255 {
		return
	}
	println(uint8(a.Weight())) // unlikely: it needs a second call to differ from the one that was checked
	println(int8(a.Weight()))  // want `possible`
	println(uint8(b.Weight())) // want `possible`
}

func Reflected(v reflect.Value) {
	println(byte(v.Index(0).Uint())) // unlikely: it needs elements of a wider type than the code expects
	println(byte(v.Uint()))          // want `possible`
}

func Colours(c, d color.Color) {
	r, _, _, a := c.RGBA()
	under, _, _, _ := d.RGBA()
	println(uint8((under*(0xffff-a)/0xffff + r) >> 8)) // unlikely: it needs a colour that is brighter than its alpha allows
	println(uint8(r))                                  // want `shift it right by 8.*likely`
}

type Bits interface{ Read(n int) uint64 }

func Asked(r Bits) {
	println(uint8(r.Read(3))) // unlikely: it needs the call to return more than it was asked for
	println(uint8(r.Read(9))) // want `possible`
}

func Digits(next func() int, given int) {
	println(byte('0' + next())) // unlikely: it needs a number that is far from being a digit
	println(byte('0' + given))  // want `possible`
}

type hidden struct{}

func (hidden) Grow(n int) {
	println(uint64(n)) // unlikely: no source in the code goes as low as -1
	println(uint8(n))  // want `possible`
}

func Grow(n int) { println(uint64(n)) } // want `possible`
