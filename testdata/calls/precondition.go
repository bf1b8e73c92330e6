package calls

import (
	"errors"
	"fmt"
)

// What every caller of an unexported function shows holds at its entry.

type Limits struct{ Depth int }

type Letter struct {
	Grade  int
	Pages  []string
	Limits *Limits
	Count  int
}

func (l *Letter) sheets() uint8 { return uint8(len(l.Pages)) }

func (l *Letter) throughAnother() uint8 { return l.sheets() }

func (l *Letter) oneCallerForgets() uint8 { return uint8(len(l.Pages)) } // want `conversion`

func (l *Letter) afterAnotherField() uint8 {
	l.Count = 0
	return uint8(len(l.Pages))
}

func (l *Letter) afterAppending(other *Letter) uint8 {
	other.Pages = append(other.Pages, "")
	return uint8(len(l.Pages)) // want `conversion`
}

func (l *Letter) afterSomeCall(f func(), call bool) uint8 {
	if call {
		f()
	}
	return uint8(len(l.Pages)) // want `conversion`
}

func (l *Letter) beforeSomeCall(f func(), call bool) uint8 {
	if call {
		f()
		return 0
	}
	return uint8(len(l.Pages))
}

func (l *Letter) inLoop(n int) (sum uint8) {
	for range n {
		sum |= uint8(len(l.Pages)) // want `conversion`
		l.Pages = append(l.Pages, "")
	}
	return sum
}

func (l *Letter) deferred() { println(uint8(len(l.Pages))) } // want `conversion`

func (l *Letter) asValue() uint8 { return uint8(len(l.Pages)) } // want `conversion`

func (l *Letter) recursive(n int) uint8 {
	size := uint8(len(l.Pages)) // want `conversion`
	if n > 0 {
		l.Pages = append(l.Pages, "")
		return l.recursive(n - 1)
	}
	return size
}

func (l *Letter) ofAnother() uint8 { return uint8(len(l.Pages)) } // want `conversion`

func (l Letter) byValue() uint8 { return uint8(len(l.Pages)) }

func (l *Letter) Guarded(other *Letter, f func(), which int) uint8 {
	if len(l.Pages) > 255 {
		return l.oneCallerForgets()
	}
	switch which {
	case 0:
		return l.sheets() | l.throughAnother() | l.oneCallerForgets() | l.asValue() | other.ofAnother() | l.byValue()
	case 1:
		return l.afterAnotherField()
	case 2:
		return l.afterAppending(other)
	case 3:
		return l.afterSomeCall(f, other == nil)
	case 4:
		return l.beforeSomeCall(f, other == nil)
	case 5:
		return l.inLoop(other.Count)
	case 6:
		return l.recursive(other.Count)
	}
	defer l.deferred()
	l.Pages = other.Pages
	return 0
}

var AsValue = (*Letter).asValue

func (l *Letter) depth() uint8 { return uint8(l.Limits.Depth) }

func (l *Letter) depthOfNew(limits *Limits) uint8 {
	l.Limits = limits
	return uint8(l.Limits.Depth) // want `conversion`
}

func (l *Letter) Nested(limits *Limits) uint8 {
	if l.Limits.Depth < 0 || l.Limits.Depth > 9 {
		return 0
	}
	return l.depth() | l.depthOfNew(limits)
}

// Relations between parameters.

func remaining(s []byte, i int) uint { return uint(len(s) - 1 - i) }

func remainingAtEnd(s []byte, i int) uint { return uint(len(s) - 1 - i) } // want `conversion`

func Relations(s []byte) (sum uint) {
	for i := range s {
		sum |= remaining(s, i) | remainingAtEnd(s, i)
	}
	return sum | remaining([]byte("ab"), 1) | remainingAtEnd(s, len(s))
}

// A validator, with getters that allow for nil.

type Request struct{ Port, Other, Odd uint32 }

func (r *Request) GetPort() uint32 {
	if r != nil {
		return r.Port
	}
	return 0
}

func (r *Request) GetOther() uint32 {
	if r == nil {
		return 0
	}
	return r.Other
}

func (r *Request) GetOdd() uint32 {
	if r == nil {
		return 1 << 20
	}
	return r.Odd
}

func checkRequest(r *Request) error {
	if port := r.GetPort(); port > 0xffff {
		return fmt.Errorf("port %d", port)
	}
	if r.GetOther() == 0 {
		return errors.New("no other")
	}
	return nil
}

func ports(r *Request) (uint16, uint16, uint32) {
	return uint16(r.GetPort()),
		uint16(r.GetOther()), // want `conversion`
		10 / r.GetOther()
}

func Validated(r *Request) (uint16, uint16, uint32) {
	if checkRequest(r) != nil {
		return 0, 0, 0
	}
	return ports(r)
}

func NilIsNotZero(r *Request) uint16 {
	if r != nil && r.Odd > 9 {
		return 0
	}
	return uint16(r.GetOdd()) // want `conversion`
}

type share struct{ parts int }

func (s *share) get() int {
	if s == nil {
		return 0
	}
	return s.parts
}

func NilBelowRange(none bool) int {
	s := &share{3}
	if none {
		s = nil
	}
	return 10 / s.get() // want `divide`
}

// Package variables, and the lengths of maps.

var Limit int

type Index struct{ Names map[string]int }

func (x *Index) sizes() (uint8, uint8) { return uint8(len(x.Names)), uint8(Limit) }

func (x *Index) sizesLater(name string) (uint8, uint8) {
	x.Names[name] = 0
	Limit++
	return uint8(len(x.Names)), // want `conversion`
		uint8(Limit) // want `conversion`
}

func (x *Index) Sizes(name string) {
	if len(x.Names) < 256 && 0 <= Limit && Limit < 256 {
		x.sizes()
		x.sizesLater(name)
	}
}

// Getters and validators that follow a pointer.

type Envelope struct{ Request, Reply *Request }

func (e *Envelope) GetRequest() *Request {
	if e != nil {
		return e.Request
	}
	return nil
}

func (e *Envelope) Either() *Request {
	if e.Reply != nil {
		return e.Reply
	}
	return e.Request
}

func (e *Envelope) check() error {
	if e.GetRequest().GetPort() > 0xffff {
		return errors.New("no port")
	}
	return nil
}

func (e *Envelope) checkThenSwap() bool {
	ok := e.Request.Port <= 0xffff
	e.Request = e.Reply
	return ok
}

func (e *Envelope) port() uint16 { return uint16(e.GetRequest().GetPort()) }

func (e *Envelope) Ports() (uint16, uint16, uint16) {
	if e.check() != nil {
		return 0, 0, 0
	}
	checked, either := e.port(), uint16(e.Either().Port) // want `Either`
	e.Request = e.Reply
	return checked, either, uint16(e.GetRequest().GetPort()) // want `conversion`
}

func (e *Envelope) Swapped() uint16 {
	if !e.checkThenSwap() {
		return 0
	}
	return uint16(e.Request.Port) // want `conversion`
}

func (e *Envelope) relay() bool {
	if e.check() == nil {
		return true
	}
	return false
}

// A nil error is no nil pointer.
func (e *Envelope) Relayed() uint8 {
	if !e.relay() {
		return 0
	}
	return uint8(e.Request.Port) // want `conversion`
}
