// Package direct has the ways into a range that one instruction shows.
package direct

import (
	"errors"
	"fmt"
	"math"
	"sync/atomic"
)

//bitrange:range n in [0, 255]
//bitrange:range len(name) in [1, 255]
//bitrange:range return in [0, 63]
func Slot(n int, name string) int {
	return (int(uint8(n)) + int(uint8(len(name))) + 100/len(name)) % 64
}

func Arguments(n int, name string) {
	Slot(-1, "a") // want `-1 breaks a declared range: it is -1 but n of Slot is declared in \[0, 255\]`
	Slot(1, "")   // want `the length is 0 but len\(name\) of Slot`
	Slot(n, "a")  // want `n may break .* check that it is at least 0 and at most 255, or declare a range on n too \(range, possible\)`
	Slot(1, name) // want `len\(name\) of Slot`
	if 0 <= n && n < 256 && name != "" && len(name) < 256 {
		Slot(n, name)
		go Slot(n, name)
		defer Slot(n, name)
		go Slot(n+1, name)    // want `it is in \[1, 256\]`
		defer Slot(n-1, name) // want `it is in \[-1, 254\]`
	}
}

func FaultsStayApart(n int) uint8 {
	Slot(n, "a")    // want `n of Slot`
	return uint8(n) // want `conversion`
}

//bitrange:range len(list) in [1, +inf]
func Mean(list ...int) int { return 100 / len(list) }

func Variadic(list []int) {
	Mean(1, 2)
	Mean()        // want `the length is 0`
	Mean(list...) // want `len\(list\) of Mean`
}

//bitrange:range return in [0, 9]
func Digit(n int) int {
	if n < 0 {
		return -1 // want `-1 breaks .* the result of Digit`
	}
	if n < 100 {
		return n % 10
	}
	return n % 11 // want `it is in \[0, 10\]`
}

func Result(n int) uint8 { return uint8(Digit(n)) }

//bitrange:range size in [1, math.MaxInt8]
func Named(n int) (size int, err error) {
	if n > 100 {
		return // want `it is 0|the value is 0`
	}
	size = 8
	return
}

//bitrange:range size in [0, 9]
func Deferred(n int) (size int) {
	defer func() { size = n }() // The function may recover, for all that is known of it.
	return 1                    // want `size of Deferred`
}

//bitrange:range size in [0, 9]
func Unlocks(unlock func()) (size int) {
	defer unlock()
	size = 3
	return 4
}

//bitrange:range size in [0, 9]
func Recovers(f func()) (size int) {
	defer func() { recover() }()
	size = -1 // want `size of Recovers`
	f()
	return 4
}

//bitrange:range return in [1, 9]
func RecoversZero(f func()) int { // want `after a recovered panic`
	defer func() { recover() }()
	f()
	return 4
}

type Buffer struct {
	//bitrange:range Used in [0, 100]
	Used int
	low  int    //bitrange:range low in [-inf, 0]
	Tag  string //bitrange:range len(Tag) in [0, 8]
	Hits int64  //bitrange:range Hits in [0, +inf]
}

func (b *Buffer) Read() (uint8, uint8, uint) {
	return uint8(b.Used), uint8(len(b.Tag)), uint(-(b.low % 9))
}
func (b Buffer) ReadCopy() uint8     { return uint8(b.Used) }
func Selected(f func() Buffer) uint8 { return uint8(f().Used) }

func (b *Buffer) Stores(n int, tag string) {
	b.Used = n // want `b.Used = n may break .* Buffer.Used is declared in \[0, 100\]`
	b.Used++   // want `the value is in \[1, 101\]`
	b.Used = 5
	b.Used--
	b.Tag = tag // want `len\(Buffer.Tag\)`
	b.Tag = "12345678"
	b.Tag += "9" // want `breaks`
	b.low = 1    // want `breaks`
	b.Hits++     // want `unlikely, as it needs 64-bit arithmetic to overflow`
	b.Hits -= 2  // want `check that it is not negative \(range, possible\)`
}

func (b *Buffer) Guarded() {
	if b.Used < 100 {
		b.Used++
	}
}

func Literals(n int) []Buffer {
	_ = Buffer{Used: 101} // want `Used: 101 breaks`
	return []Buffer{
		{Used: 100},
		{Used: n},      // want `Used: n may break`
		{-1, 0, "", 0}, // want `-1 breaks`
	}
}

type Outer struct {
	*Buffer
	list [2]Buffer
}

func (o Outer) Promoted(n int) uint8 {
	o.list[1].Used = n // want `Buffer.Used`
	o.Used = n         // want `Buffer.Used`
	return uint8(o.list[0].Used)
}

func (b *Buffer) Atomic(n int64) uint64 {
	atomic.StoreInt64(&b.Hits, 1)
	atomic.StoreInt64(&b.Hits, n) // want `Buffer.Hits`
	atomic.CompareAndSwapInt64(&b.Hits, n, 0)
	atomic.AddInt64(&b.Hits, n) // want `a store through this pointer`
	return uint64(atomic.LoadInt64(&b.Hits))
}

//bitrange:range Workers in [1, 64]
var Workers = 4

var (
	//bitrange:range limit in [0, 9]
	limit = 10 // want `breaks`
	depth = 3  //bitrange:range depth in [1, 9]
)

func Variables(n int) uint8 {
	share := uint8(100 / Workers)
	Workers = n // want `Workers is declared in \[1, 64\]`
	Workers, depth = 64, 9
	limit = 9
	return share
}

//bitrange:range Kind in [Plain, Sealed]
type Kind int

const (
	Plain Kind = iota
	Packed
	Sealed
	numKinds
	Invalid Kind = -1
)

func Use(k Kind, p *Kind, list []Kind, m map[int]Kind, c chan Kind, x any, f func() Kind) {
	println(uint8(k), uint8(*p), uint8(m[0]), uint8(<-c), uint8(x.(Kind)), uint8(f()))
	for _, k := range list {
		println(uint8(k))
	}
	for _, k := range m {
		println(uint8(k))
	}
	func() { println(uint8(k)) }()
}

func Convert(n int, f float64) (Kind, Kind, Kind) {
	return Kind(n), // want `Kind\(n\) may break .* Kind is declared in \[Plain, Sealed\] \(that is \[0, 2\]\)`
		Kind(n & 1),
		Kind(f) // want `\(range` `\(float`
}

func Moved(n int) uint8 {
	k := Kind(n) // want `Kind\(n\) may break`
	return uint8(k)
}

func Dropped(n int) {
	_ = Kind(n)          // want `Kind\(n\) may break`
	fmt.Println(Kind(n)) // want `Kind\(n\) may break`
}

func ConvertThenTest(n int) (Kind, error) {
	k := Kind(n)
	if k < Plain || k >= numKinds {
		return 0, fmt.Errorf("no kind %d (%d)", k, int(k))
	}
	return k, nil
}

func HalfTested(n int) (Kind, error) {
	k := Kind(n) // want `check that it is not negative`
	if k >= numKinds {
		return 0, errors.New("no such kind")
	}
	return k, nil
}

func Arithmetic(k, j Kind) []Kind {
	return []Kind{
		k + 1, // want `k \+ 1 may break .* it is in \[1, 3\]`
		(k + 1) % numKinds,
		k - j, // want `it is in \[-2, 2\]`
		max(k-j, Plain),
		min(k+1, Sealed),
		-k,     // want `-k may break`
		^k,     // want `\^k breaks`
		k << 1, // want `k << 1 may break`
		k >> 1,
		k | j, // want `k \| j may break`
		k & j,
	}
}

func Increment(k Kind) Kind {
	k++ // want `k\+\+ may break`
	return k
}

func Wrap(k Kind) Kind {
	if k++; k > Sealed {
		k = Plain
	}
	return k
}

func take(Kind) {}

func Loops(last Kind) {
	for k := Plain; k <= Sealed; k++ {
		take(k)
	}
	for k := Plain; k <= numKinds; k++ { // want `k\+\+ may break`
		take(k)
	}
	for k := range numKinds {
		take(k)
	}
	for k := range last {
		take(k)
	}
	for k := range Kind(4) { // want `may break`
		take(k)
	}
}

func Constants(k Kind, m map[Kind]bool, c chan Kind) Kind {
	if k == Invalid || k >= numKinds || m[Invalid] {
		take(Sealed)
	}
	take(numKinds) // want `numKinds breaks a declared range: it is 3`
	take(7)        // want `7 breaks`
	m[7] = true    // want `breaks`
	c <- Invalid   // want `breaks`
	var j Kind = 9 // want `breaks`
	take(j)
	return Invalid // want `Invalid breaks`
}

func Sentinel(list []Kind) {
	found := Invalid
	for _, k := range list {
		found = k
	}
	if found != Invalid {
		take(found)
	}
}

func SentinelUsed(list []Kind) {
	found := Invalid // want `found := Invalid may break|found may break`
	for _, k := range list {
		found = k
	}
	take(found)
}

func Captured(n, m int) func() {
	k, j := Kind(n), Kind(m) // want `Kind\(m\) may break`
	if k < Plain || k > Sealed || j < Plain {
		return nil
	}
	return func() { take(k); take(j) }
}

//bitrange:range Count in [0, +inf]
type Count int64

func Sum(a, b, c Count) (Count, Count, uint64) {
	if a < b {
		return a + b + c, // want `unlikely, as it needs 64-bit arithmetic to overflow`
			a - b, // want `a - b breaks`
			uint64(c)
	}
	return a - b, a / 2, 0
}

//bitrange:range len(Name) in [1, 16]
type Name string

func Names(n Name, s string) []Name {
	println(uint8(len(n)))
	if len(s) > 0 && len(s) <= 16 {
		return []Name{Name(s), "short"}
	}
	return []Name{
		Name(s), // want `len\(Name\)`
		n + n,   // want `the length is in \[2, 32\]`
		n[1:],   // want `the length is in \[0, 15\]`
		"",      // want `breaks`
	}
}

type Narrow struct {
	Kind Kind //bitrange:range Kind in [Packed, Sealed]
}

func (n *Narrow) Set(k Kind) int {
	share := 100 / int(n.Kind)
	if k != Plain {
		n.Kind = k
	}
	n.Kind = k // want `Narrow.Kind`
	return share
}

type Level int

//bitrange:range l in [0, 7]
func (l Level) Mask() uint8 { return 1 << l }

func Receiver(l Level) uint8 {
	return l.Mask() | (l & 7).Mask() // want `l of Level.Mask`
}

var _ = math.MaxInt8
