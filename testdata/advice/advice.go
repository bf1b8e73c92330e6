// Package advice has findings that one directive would prove, and some that none would.
package advice

import "time"

type Config struct {
	Size  int
	Count int
	Alone int
	Skip  int
	Name  string
}

func (c *Config) Size32() uint32 {
	return uint32(c.Size) // want `; or declare //bitrange:range Size in \[1, 1<<32-1\] on the field, which proves this and 2 other findings \(conversion`
}

func (c Config) Size64() uint64 {
	return uint64(c.Size) // want `range Size in \[1, 1<<32-1\]`
}

func Pages(c *Config, n uint8) int {
	return int(n) / c.Size // want `range Size in \[1, 1<<32-1\]`
}

func (c *Config) Counts() (uint64, uint) {
	return uint64(c.Count), // want `range Count in \[0, \+inf\] on the field, which proves this and 1 other finding \(`
		uint(c.Count / 2) // want `range Count in \[0, \+inf\]`
}

func (c *Config) One() uint64 {
	return uint64(c.Alone) // want `^[^/]*$`
}

// No range of Skip proves what also depends on n.
func (c *Config) Mixed(n, m int) (uint64, uint64) {
	return uint64(c.Skip + n), // want `^[^/]*$`
		uint64(c.Skip + m) // want `^[^/]*$`
}

func (c *Config) Lengths() (uint8, uint16) {
	return uint8(len(c.Name) + 1), // want `range len\(Name\) in \[0, 254\] on the field`
		uint16(len(c.Name)) // want `range len\(Name\) in \[0, 254\]`
}

func (c *Config) Code(code int) (uint8, uint64) {
	return uint8(code), // want `range code in \[0, 63\] on Config.Code, which`
		1 << code // want `range code in \[0, 63\]`
}

func Header(b []byte) (byte, byte) {
	return b[1], // want `range len\(b\) in \[6, \+inf\] on Header`
		b[5] // want `range len\(b\) in \[6, \+inf\]`
}

type Kind int

const (
	Plain Kind = iota
	Packed
	Sealed
)

func Byte(k Kind) byte {
	return byte(k) // want `range Kind in \[Plain, Sealed\] on the type`
}

func Name(kinds []Kind) (name string) {
	for _, k := range kinds {
		name = [...]string{"plain", "packed", "sealed"}[k] // want `range Kind in \[Plain, Sealed\]`
	}
	return name
}

type Bytes int64

func (b Bytes) Unsigned() uint64 {
	return uint64(b) // want `range Bytes in \[0, \+inf\] on the type`
}

func Total(f func() Bytes) uint64 {
	return uint64(f()) // want `range Bytes in \[0, \+inf\]`
}

// Another package's type cannot be given a range here.
func Foreign(a, b time.Duration) (uint64, uint64) {
	return uint64(a), // want `^[^/]*$`
		uint64(b) // want `^[^/]*$`
}

// A declaration would not be true of a field that is set to -1.
type cursor struct{ at int }

func (c *cursor) Move(to int) { c.at = to }
func (c *cursor) Reset()      { c.at = -1 }

func (c *cursor) At() (uint, uint64) {
	return uint(c.at), // want `^[^/]*$`
		uint64(c.at) // want `^[^/]*$`
}

// A range on this type would bring more findings than it proves.
type Offset int64

func Gaps(a, b, c Offset) (Offset, Offset) { return a - b, b - c }

func Start(f func() Offset) (uint64, uint64) {
	return uint64(f()), // want `^[^/]*$`
		uint64(f()) // want `^[^/]*$`
}

// Only a width of 0 or 1 would prove these.
type Grid struct{ Width int }

func (g *Grid) Starts(top, bottom uint32) (uint32, uint32) {
	return uint32(int(top) * g.Width), // want `^[^/]*$`
		uint32(int(bottom) * g.Width) // want `^[^/]*$`
}
