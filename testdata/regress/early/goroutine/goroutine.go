// Package goroutine reads later variables in a goroutine that never returns.
package goroutine

import "runtime"

type source interface{ next() [3]uint8 }

type lanes struct{}

func (lanes) next() [3]uint8 {
	return [3]uint8{
		uint8(before - 1),
		uint8(after - 1),    // want `conversion`
		uint8(computed - 1), // want `conversion`
	}
}

func serve(s source, c chan [3]uint8) {
	for {
		c <- s.next()
		<-c
	}
}

func generate(s source) chan [3]uint8 {
	c := make(chan [3]uint8)
	go serve(s, c)
	return c
}

func block() *[8]byte {
	runtime.Gosched()
	return nil
}

var (
	before   = min(runtime.NumCPU(), 8)
	First    = <-generate(lanes{})
	after    = min(runtime.NumCPU(), 8)
	computed = len(block())
)
