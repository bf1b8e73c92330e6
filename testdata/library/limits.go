package library

import (
	"container/list"
	"reflect"
	"strconv"
	"unsafe"
)

func ShortText(s string) (uint8, uint8, int8, uint8, uint8) {
	hex, _ := strconv.ParseUint(s[1:3], 16, 64)
	longer, _ := strconv.ParseUint(s[1:4], 16, 64)
	signed, _ := strconv.Atoi(s[:2])
	named, _ := strconv.ParseUint(s[:2], 0, 64)
	return uint8(hex), uint8(longer), int8(signed), uint8(signed), uint8(named) // want `longer is in \[0, 4095\]` `signed is in \[-9, 99\]`
}

func AnyBase(s string, base int) uint8 {
	n, _ := strconv.ParseUint(s[:2], base, 64)
	return uint8(n) // want `n is in \[0, 1295\]`
}

func Reflected(v, other reflect.Value) (int16, uint8) {
	switch v.Kind() {
	case reflect.Int8, reflect.Int16:
		return int16(v.Int()), 0
	case reflect.Int32:
		return int16(v.Int()), 0 // want `truncate`
	case reflect.Uint8:
		return 0, uint8(v.Uint()) + uint8(other.Uint()) // want `other`
	}
	return 0, 0
}

func RunesOfString(s string) (sum uint32) {
	letters := []rune(s)
	for _, r := range letters[1:] {
		sum += uint32(r)
	}
	return sum + uint32(len(string(letters))&1)
}

func RunesChanged(s string, change func([]rune)) (uint32, uint32) {
	written, shared := []rune(s), []rune(s)
	written[1:][0] = -1
	change(shared)
	return uint32(written[1]), uint32(shared[0]) // want `written` `shared`
}

func Viewed(p *byte, n uint16) (uint16, uint8) {
	return uint16(len(unsafe.Slice(p, n))), uint8(len(unsafe.String(p, n))) // want `uint8`
}

type Queue struct{ small, large chan int }

func NewQueue(n uint8) *Queue { return &Queue{make(chan int, n), make(chan int, 256)} }

func (q *Queue) Waiting() (uint8, uint8, uint8) {
	return uint8(len(q.small)), uint8(cap(q.small)), uint8(len(q.large)) // want `q.large`
}

// Removing an element after Init makes the length -1.
func Listed(l *list.List) uint { return uint(l.Len()) } // want `change sign`
