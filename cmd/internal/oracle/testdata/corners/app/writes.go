package app

import (
	"slices"
	"sort"
	"strings"
)

// Each function changes a value in a way that is easy to overlook.

func LoopCopies(n int) (r uint8) {
	var fs []func()
	for i := 0; i < 3; i++ {
		fs = append(fs, func() { r = uint8(i); i += 200 })
	}
	for range 3 {
		for _, f := range fs {
			f()
		}
	}
	return
}

func LoopCopyInCond() (r uint8) {
	var f func()
	for i := 0; func() bool { f = func() { r = uint8(i) }; return i < 300 }(); i += 100 {
		f()
	}
	f()
	return
}

func GotoCapture(n int) (r uint8) {
	x := 1
	var f func()
again:
	if f != nil {
		f()
		return
	}
	f = func() { r = uint8(x) }
	x = n
	goto again
}

func SortWrites(s []int) uint8 {
	if s[0] < 0 || s[0] > 255 {
		return 0
	}
	sort.Ints(s)
	return uint8(s[0])
}

func ReverseWrites(s []int) uint8 {
	if s[0] < 0 || s[0] > 255 {
		return 0
	}
	slices.Reverse(s)
	return uint8(s[0])
}

func Callback(s string) uint8 {
	n := 0
	strings.IndexFunc(s, func(r rune) bool { n += 100; return false })
	return uint8(n)
}

func ArrayPointer(s []int) uint8 {
	s[0] = 1
	*(*[2]int)(s) = [2]int{300, 300}
	return uint8(s[0])
}

type myInt int

func NamedPointer(p *int) uint8 {
	*p = 1
	set((*myInt)(p))
	return uint8(*p)
}

func set(p *myInt) { *p = 300 }

type box[T any] struct{ v T }

func (b *box[T]) put(v T) { b.v = v }

type pair struct{ x, y int }

func GenericField(n int) uint8 {
	b := &box[pair]{pair{1, 2}}
	if b.v.x > 5 || b.v.x < 0 {
		return 0
	}
	b.put(pair{n, n})
	return uint8(b.v.x)
}

func GenericInt(n int) uint8 {
	b := &box[int]{1}
	b.put(n)
	return uint8(b.v)
}

func get(p *int) int { return *p }

func Repeated(n int) uint8 {
	x := 1
	for range 3 {
		if get(&x) > 255 || get(&x) < 0 {
			return 0
		}
		x = n
		_ = uint8(get(&x))
	}
	return 0
}

func first(s []int) int { return s[0] }

func RepeatedLiteral(n int) uint8 {
	s := []int{1, 2}
	if first(s) > 255 || first(s) < 0 {
		return 0
	}
	s[0] = n
	return uint8(first(s))
}

func LiteralElement(n int) uint8 {
	s := []int{1, 2}
	t := s[:1]
	t[0] = n
	return uint8(s[0])
}

func size(m map[int]int) int { return len(m) }

func RepeatedMap(n int) int {
	m := map[int]int{1: 2}
	if size(m) == 0 {
		return 0
	}
	delete(m, 1)
	return n / size(m)
}

func Select(n int) uint8 {
	c := make(chan int, 1)
	c <- n
	x := 1
	p := &x
	select {
	case *p = <-c:
	default:
	}
	return uint8(x)
}

func ChanLen() int {
	c := make(chan int, 1)
	c <- 1
	if len(c) == 0 {
		return 0
	}
	<-c
	return 1 / len(c)
}

func RangeMapWrite(m map[int]int) int {
	if len(m) == 0 {
		return 0
	}
	for k := range m {
		delete(m, k)
	}
	return 1 / len(m)
}

func ZeroSized(n int) int32 {
	s := make([]struct{}, n)
	return int32(len(s) >> 30)
}

func ZeroSizedAppend(n int) int {
	s := make([]struct{}, n)
	return len(s) + 1
}

func RangeArrayCopy(n int) (r uint8) {
	a := [2]int{1, 2}
	for i, v := range a {
		a[1] = n
		r = uint8(v) + uint8(a[i])
	}
	return
}

func RangeArrayPointer(n int) (r uint8) {
	a := [2]int{1, 2}
	for _, v := range &a {
		a[1] = n
		r = uint8(v)
	}
	return
}

type counter int

func (c *counter) add(n int) { *c += counter(n) }

func BoundMethod(n int) uint8 {
	var c counter
	f := c.add
	c = 1
	f(n)
	return uint8(c)
}

type inner struct{ n int }

func (i *inner) store(n int) { i.n = n }

type outer struct{ *inner }

func Promoted(n int) uint8 {
	o := outer{&inner{1}}
	o.store(2)
	outer.store(o, n)
	return uint8(o.n)
}

func StringSwap(s string) int {
	if s == "" {
		return 0
	}
	s = min(s, "")
	return 1 / len(s)
}

func Runes(s string) int {
	r := []rune(s)
	return len(s) - len(string(r))
}

func RuneCap(s string) uint { b := []byte(s); return uint(len(s) - cap(b)) }

func NestedAppend(s []int, n int) uint8 {
	s[1] = 1
	grow(s[:1], n)
	return uint8(s[1])
}

func grow[S ~[]E, E any](s S, e E) { _ = append(s, e) }

func AppendString(b []byte) int8 {
	b[1] = 1
	_ = append(b[:1], "\xff"...)
	return int8(b[1])
}

func DeferredBuiltin(s []int) int {
	s[0] = 1
	func() { defer clear(s) }()
	return 1 / s[0]
}

func TypeSwitch(n int) uint8 {
	x := 1
	var a any = &x
	switch p := a.(type) {
	case *int:
		*p = n
	}
	return uint8(x)
}

func FloatKey(n int) uint8 {
	m := map[any]int{}
	m[1] = 1
	m[n] = 300
	return uint8(m[1])
}

func ArrayInMap(n int) uint8 {
	m := map[int][2]int{0: {1, 2}}
	if m[0][0] > 3 || m[0][0] < 0 {
		return 0
	}
	m[0] = [2]int{n, n}
	return uint8(m[0][0])
}

var nested = [][]int{{1, 2}, {3, 4}}

func NestedTable(n int) uint8 {
	for _, row := range nested {
		row[0] = n
	}
	return uint8(nested[0][0])
}

var byName = map[int][]int{1: {1, 2}}

func MapTable(n int) uint8 {
	if row, ok := byName[1]; ok {
		row[0] = n
	}
	return uint8(byName[1][0])
}

var rowsTable = [2]struct{ s []int }{{[]int{1}}, {[]int{2}}}

func CopiedTable(n int) uint8 {
	c := rowsTable
	c[0].s[0] = n
	return uint8(rowsTable[0].s[0])
}

var arrays = [2][2]int{{1, 2}, {3, 4}}

func SlicedTable(n int) uint8 {
	copy(arrays[0][:], []int{n})
	return uint8(arrays[0][0])
}
