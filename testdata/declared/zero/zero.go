// Package zero has the ways by which a zero value enters a range that excludes it.
package zero

import (
	"errors"
	"fmt"
	"os"
	"sync"
)

type Page struct {
	mu   sync.Mutex
	Size int //bitrange:range Size in [512, 1<<24]
	Name string
}

type Plain struct {
	Size int //bitrange:range Size in [512, 1<<24]
	Name string
}

//bitrange:range Rank in [1, 9]
type Rank int

func (p *Page) Count(n int) int { return n / p.Size }
func take(Rank)                 {}
func takePlain(Plain)           {}
func other()                    { os.Getwd() }

func Var() *Page {
	var p Page // want `p breaks a declared range: it starts as zero but Page.Size`
	return &p
}

func New() *Page     { return new(Page) }        // want `new\(Page\) breaks`
func Literal() *Page { return &Page{Name: "a"} } // want `what it leaves out is zero`
func Empty() Plain   { return Plain{} }          // want `what it leaves out is zero`
func Whole() *Page   { return &Page{Size: 512} }

func Scalar() {
	var r Rank // want `r breaks .* starts as zero`
	take(r)
}

func Dropped(n int) {
	var r, s, t Rank // want `r breaks` `s breaks`
	_ = r
	println(n / int(s))
	t = 1
	_ = t
	_ = Plain{}          // want `what it leaves out`
	_ = Plain{Name: "a"} // want `what it leaves out`
	_ = Plain{Size: 512}
}

func Printed(m map[int]Rank) {
	fmt.Println(m[0]) // want `key is missing`
	if r := m[1]; r == 0 {
		fmt.Println(r)
	}
}

func Bare() (r Rank) { return } // want `Rank`

func Assigned(big bool) {
	var r, s Rank // want `s may break`
	if r = 1; big {
		r, s = 9, 9
	}
	take(r)
	take(s)
}

func Filled(big bool) *Page {
	p := new(Page)
	p.mu.Lock()
	other()
	if big {
		p.Size = 1 << 20
	} else {
		p.Size = 512
	}
	other()
	return p
}

func HalfFilled(big bool) *Page {
	p := new(Page) // want `may break`
	if big {
		p.Size = 1 << 20
	}
	return p
}

func ReadFirst() *Page {
	p := &Page{} // want `breaks`
	p.Count(1)
	p.Size = 512
	return p
}

var all []*Page

func SharedFirst() {
	p := &Page{} // want `breaks`
	all = append(all, p)
	p.Size = 512
}

func FilledInLoop(n int) {
	for range n {
		p := &Page{}
		p.Size = 512
		all = append(all, p)
	}
}

func StoredAfterSharing(n int) {
	p := &Page{Size: 512}
	for range 2 {
		p.Size = n // want `p.Size = n may break`
		if p.Size < 512 || p.Size > 1<<24 {
			return
		}
		all = append(all, p)
	}
}

func Defaulted(size uint16) *Page {
	p := &Page{Size: int(size)}
	if p.Size < 512 {
		p.Size = 4096
	}
	return p
}

func (p *Page) reset()           { p.Size = 4096; p.Name = string(make([]byte, p.Size)) }
func (p *Page) name(name string) { p.Name = name }
func (p *Page) maybe(big bool) {
	if big {
		p.Size = 4096
	}
}

func Helpers() *Page {
	p := new(Page)
	p.name("a")
	p.reset()
	return p
}

func HelperMayNot(big bool) *Page {
	p := new(Page) // want `may break`
	p.maybe(big)
	return p
}

type Book struct {
	Cover Plain
	Rank
}

func Nested() *Book     { return &Book{Cover: Plain{Size: 512}, Rank: 1} }
func NestedZero() *Book { return &Book{} } // want `Plain.Size .* and Rank has a range too`

func Overwrite(p *Plain) {
	*p = Plain{Size: 512}
	*p = Plain{Name: "a"} // want `what it leaves out`
}

func Lookup(m map[string]Rank, plains map[string]Plain) int {
	take(m["a"]) // want `it is zero if the key is missing`
	if r, ok := m["b"]; ok {
		take(r)
	}
	if r := m["c"]; r != 0 {
		take(r)
	}
	if r, ok := m["d"]; !ok { // want `key is missing`
		take(r)
	}
	if p, ok := plains["e"]; ok {
		takePlain(p)
		return 1 / p.Size
	}
	return 1 / plains["f"].Size // want `key is missing`
}

func Fallback(m map[string]Rank) {
	r, ok := m["a"]
	if !ok {
		r = 1
	}
	take(r)
}

func Assert(x, y any) {
	take(x.(Rank))
	if r, ok := x.(Rank); ok {
		take(r)
	}
	switch r := x.(type) {
	case Rank:
		take(r)
	}
	r, _ := y.(Rank) // want `if the assertion fails`
	take(r)
}

func Receive(c chan Rank, done chan bool) {
	take(<-c) // want `once the channel is closed`
	for r := range c {
		take(r)
	}
	select {
	case r, ok := <-c:
		if ok {
			take(r)
		}
	case <-done:
	}
	select { // want `once the channel is closed`
	case r := <-c:
		take(r)
	case <-done:
	}
}

var ErrBad = errors.New("bad")

func Parse(n int) (Plain, error) {
	switch {
	case n < 512:
		return Plain{}, ErrBad
	case n > 1<<24:
		return Plain{}, errors.New("too big")
	case n == 1000:
		return Plain{}, nil // want `what it leaves out`
	}
	return Plain{Size: n}, nil
}

func Find(n int) (Rank, bool) {
	switch n {
	case 1:
		return 1, true
	case 2:
		return 0, true // want `0 breaks`
	case 3:
		return -1, false // want `-1 breaks`
	}
	return 0, false
}

func PassOn(n int) (Plain, error) { return Parse(n) }

func Callers(n int, parse func() (Plain, error)) {
	if p, err := Parse(n); err == nil {
		takePlain(p)
	}
	p, _ := parse() // want `may be zero if it fails`
	takePlain(p)
	if r, ok := Find(n); ok {
		take(r)
	}
}

func Recovered() (r Rank) { // want `after a recovered panic`
	defer func() { recover() }()
	other()
	return 1
}

func Found(ranks func(func(Rank) bool)) Rank {
	for r := range ranks {
		return r
	}
	return 1
}

func Last(ranks func(func(Rank) bool)) (last Rank) { // want `starts as zero`
	for last = range ranks {
	}
	return last
}

func Index(r Rank, names [9]string) (string, Rank) {
	return names[r-1], r - 1 // want `r - 1 may break`
}

func Locked(mu *sync.Mutex) Rank {
	mu.Lock()
	defer mu.Unlock()
	return 1
}

func Make(n uint8, from []Rank) [][]Rank {
	looped := make([]Rank, n)
	for i := range looped {
		looped[i] = 1
	}
	counted := make([]Rank, n)
	for i := 0; i < len(counted); i++ {
		counted[i] = 1
	}
	ranged := make([]Rank, len(from))
	for i := range len(from) {
		ranged[i] = from[i]
	}
	mapped := make([]Rank, len(from))
	for i, r := range from {
		mapped[i] = r
	}
	copied := make([]Rank, len(from))
	copy(copied, from)
	pair := make([]Rank, 2)
	pair[0], pair[1] = 1, 2
	return [][]Rank{looped, counted, ranged, mapped, copied, pair, append(make([]Rank, 0, n), from...), make([]Rank, 0, 8), {1, 2}}
}

func MakeWrongly(n uint8, from []Rank) [][]Rank {
	skipped := make([]Rank, n) // want `leaves elements zero`
	for i := range skipped {
		if i > 0 {
			skipped[i] = 1
		}
	}
	broken := make([]Rank, n) // want `leaves elements zero`
	for i := range broken {
		if broken[i] = 1; i > 3 {
			break
		}
	}
	late := make([]Rank, n) // want `leaves elements zero`
	for i := 1; i < len(late); i++ {
		late[i] = 1
	}
	read := make([]Rank, n) // want `leaves elements zero`
	for i := range read {
		read[i] = read[0]
	}
	short := make([]Rank, n) // want `leaves elements zero`
	copy(short, from)
	pair := make([]Rank, 2) // want `leaves elements zero`
	pair[0] = 1
	return [][]Rank{skipped, broken, late, read, short, pair,
		make([]Rank, 8), // want `leaves elements zero`
		{2: 1},          // want `leaves elements zero`
	}
}

func Arrays() ([2]Rank, [2]Rank, [2]Rank, [2]Rank) {
	var filled [2]Rank
	for i := range filled {
		filled[i] = 1
	}
	var half [2]Rank // want `starts as zero`
	half[0] = 1
	return filled, half, [2]Rank{1, 2}, [2]Rank{1} // want `leaves elements zero`
}

func Reslice(list []Rank, m map[int]Rank, n int) {
	clear(m)
	clear(list) // want `leaves elements zero`
	if 0 <= n && n <= len(list) {
		_, _ = list[:n], list[n:]
	}
	_ = list[:cap(list)] // want `beyond the length may be zero .*append \(range`
}

var (
	Unset   Rank  // want `Unset may break .* give it an initial value`
	Set     Rank  = 1
	NoPage  Plain // want `Plain.Size`
	OnePage = Plain{Size: 512}
	Pointer *Plain
	inInit  Rank
	tooLate Rank // want `may be read while it is still zero`
	maybe   Rank // want `give it an initial value`

	//bitrange:range count in [1, 9]
	count int // want `count is declared in`
)

type reader interface{ read() Rank }
type early struct{}

func (early) read() Rank { return viaMethod }

var (
	first     = reader(early{}).read()
	viaMethod = Rank(len(os.Args)&7 + 1) // want `may be read while it is still zero`
	inOrder   = Rank(len(os.Args)&7 + 1)
)

func readLate() { take(tooLate) }

func init() {
	inInit = 2
	readLate()
	tooLate = 2
	if len(os.Args) > 1 {
		maybe = 1
	}
}
