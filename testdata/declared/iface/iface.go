// Package iface declares ranges on the methods of interfaces.
package iface

import (
	"bytes"
	"time"

	"fixtures/declared/lib"
)

type Store interface {
	//bitrange:range return in [0, 255]
	Size() int
	Put(n int) //bitrange:range n in [0, 7]
}

func Calls(s Store, n int) uint8 {
	s.Put(7)
	s.Put(n)   // want `n of Store.Put`
	_ = s.Size // Its result is simply not assumed.
	put := s.Put
	put(8) // want `8 breaks`
	return uint8(s.Size())
}

type Good struct{}

func (Good) Size() int { return 8 }

//bitrange:range n in [0, 9]
func (Good) Put(n int) { println(uint8(n)) }

type Bad struct{}

func (Bad) Size() int { return -1 }         // want `-1 breaks .* the result of Store.Size`
func (Bad) Put(n int) { println(uint8(n)) } // want `conversion`

type Picky struct{ Good }

//bitrange:range n in [0, 3]
func (Picky) Put(n int) {}

type Unrelated struct{}

func (Unrelated) Size() int { return -1 }

type Embeds struct{ Store }

type Loose interface {
	Size() int
	Put(n int)
}

type Wider interface {
	Store
	Close()
}

func Conversions(s Store, l Loose, w Wider) ([]Store, []Loose) {
	return []Store{
			Good{}, &Good{}, Bad{}, Embeds{s}, w,
			Picky{}, // want `calls through the interface are not checked but n of Picky.Put`
			l,       // want `the method behind the interface may return any value`
		}, []Loose{
			Bad{},
			Good{}, // want `n of Good.Put`
			s,      // want `n of Store.Put`
		}
}

func Assertions(x any, s Store) {
	_ = s.(Wider)
	_ = x.(Good)
	_ = x.(Store)                 // want `declared range`
	_ = x.(interface{ Put(int) }) // want `calls through the interface are not checked`
	_ = x.(interface{ Put(string) })
}

type sealed interface {
	//bitrange:range return in [0, 9]
	depth() int
}

func (Good) depth() int { return 9 }
func (Bad) depth() int  { return 10 } // want `the result of sealed.depth`

func Sealed(x any) uint8 { return uint8(x.(sealed).depth()) }

type Clock interface {
	Hour() int //bitrange:range return in [0, 23]
}

type Sized interface {
	Len() int //bitrange:range return in [0, 99]
}

func Foreign(t time.Time, b *bytes.Buffer) (Clock, Sized, Sized, Sized) {
	return t,
		b, // want `the result of Sized.Len`
		lib.Short{},
		lib.Long{} // want `the result of Sized.Len`
}

func size[S Sized](s S) uint8 { return uint8(s.Len()) }

func Constraint() uint8 {
	return size(lib.Short{}) |
		size(lib.Long{}) // want `the result of Sized.Len`
}
